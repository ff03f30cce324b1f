//! Reading, solving and checking a problem.

use std::fmt;
use std::io::BufRead;
use std::str::FromStr;
use std::sync::Arc;

use polyopt_formats::{
    AnyClaim, read_any_answer, read_problem_with, write_pop, write_pop_with_brackets,
};

use crate::model::ModelId;
use crate::point::Names;
use crate::{
    Answer, CheckReport, Constraint, Diagnostic, FalseClaim, Format, Formula, IsolatedAnswer,
    MalformedAnswer, Method, Operation, Options, Point, Polynomials, Proof, ProofError,
    QPolynomial, ReadOptions, Report, Sense, Solution, SolveError, Stopped, Variable,
};

/// An objective and constraints. Parse one, read one, or build one with a
/// [`Model`](crate::Model). `Display` writes it in the `.pop` format: expanded, or with `{:#}` as it
/// was written.
#[derive(Clone, Debug)]
pub struct Problem {
    inner: polyopt_core::Problem,
    pub(crate) names: Arc<Names>,
    warnings: Vec<Diagnostic>,
}

/// Why an answer did not pass [`Problem::check`] or [`Problem::check_proof`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The text is not a JSON answer.
    #[error("malformed answer: {0}")]
    Malformed(MalformedAnswer),
    /// The answer says something that does not hold.
    #[error("the check fails: {0}")]
    False(FalseClaim),
    /// The proof is not accepted. The answer may still be right.
    #[error("{0}")]
    Proof(ProofError),
}

impl Problem {
    /// Parses the `.pop` format, such as `minimize x + y subject to x^2 + y^2 = 1`.
    pub fn parse(text: &str) -> Result<Self, Diagnostic> {
        Self::read(text.as_bytes(), Format::Pop)
    }

    /// Reads the contents of a file, in any common text encoding.
    pub fn read(bytes: &[u8], format: Format) -> Result<Self, Diagnostic> {
        Self::read_with(bytes, format, &ReadOptions::new())
    }

    /// [`read`](Self::read) with options.
    ///
    /// ```
    /// use polyopt::{Format, Problem, ReadOptions};
    ///
    /// let options = ReadOptions::new().fractions(true);
    /// let problem = Problem::read_with(b"minimize 0.333333333333333*x", Format::Pop, &options)?;
    /// assert_eq!(problem.to_string(), "minimize 1/3*x\n");
    /// # Ok::<(), polyopt::Diagnostic>(())
    /// ```
    pub fn read_with(
        bytes: &[u8],
        format: Format,
        options: &ReadOptions,
    ) -> Result<Self, Diagnostic> {
        let parsed = read_problem_with(bytes, format, options)?;
        Ok(Self { warnings: parsed.warnings, ..parsed.problem.into() })
    }

    /// [`read_with`](Self::read_with), which stops at the time limit, the memory limit or the cancel
    /// handle of `limits`. The outer result says whether it came to an end.
    ///
    /// ```
    /// use polyopt::{CancelHandle, Format, Options, Problem, ReadOptions, SolveError};
    ///
    /// let handle = CancelHandle::new();
    /// let limits = Options::new().cancel_handle(&handle);
    /// let read = || Problem::read_within(b"minimize x^2", Format::Pop, &ReadOptions::new(), &limits);
    /// assert_eq!(read()??.variables().len(), 1);
    /// handle.cancel();
    /// assert!(matches!(read(), Err(SolveError::Stopped(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_within(
        bytes: &[u8],
        format: Format,
        options: &ReadOptions,
        limits: &Options,
    ) -> Result<Result<Self, Diagnostic>, SolveError> {
        // One byte past the limit is enough to be refused.
        let bytes = bytes[..bytes.len().min(crate::limits::MAX_FILE_BYTES + 1)].to_vec();
        let options = options.clone();
        let read =
            polyopt_core::within_limits(limits, move || Self::read_with(&bytes, format, &options));
        let nameless = Arc::new(Names { variables: Vec::new(), model: None });
        read.map_err(|error| error.map_point(|point| Point::new(&nameless, point)))
    }

    pub(crate) fn new(inner: polyopt_core::Problem, model: Option<ModelId>) -> Self {
        let variables = inner.variables().iter().map(|v| v.name.clone()).collect();
        Self { inner, names: Arc::new(Names { variables, model }), warnings: Vec::new() }
    }

    /// What the reader accepted but found suspicious, such as `xy` beside `x` and `y`.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The unknowns. Variable `i` of each polynomial is the `i`-th of them, and any past those are
    /// the values of the [`operations`](Self::operations).
    pub fn variables(&self) -> &[Variable] {
        self.inner.variables()
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.inner.sense()
    }

    /// The function to optimise. The problem is expanded on the first call of this or of
    /// [`constraints`](Self::constraints).
    pub fn objective(&self) -> &QPolynomial {
        self.inner.objective()
    }

    /// The conditions that a feasible point meets, beside its variables' domains.
    pub fn constraints(&self) -> &[Constraint] {
        self.inner.constraints()
    }

    /// The constraints that have an `or`.
    pub fn disjunctions(&self) -> &[Formula] {
        self.inner.disjunctions()
    }

    /// The quotients, roots and other functions that are not polynomial.
    pub fn operations(&self) -> &[Operation] {
        self.inner.operations()
    }

    /// Finds the global optimum exactly, on all cores and with no limits.
    pub fn solve(&self) -> Result<Answer, SolveError> {
        self.solve_with(&Options::default())
    }

    /// Finds the global optimum exactly, or stops at a limit of the options.
    pub fn solve_with(&self, options: &Options) -> Result<Answer, SolveError> {
        let outcome = self.named(polyopt_core::solve(&self.inner, options))?;
        Ok(Answer::new(self.sense(), &self.names, outcome))
    }

    /// [`solve_with`](Self::solve_with), with the choice of doing without polynomials that would be
    /// dear. With [`Polynomials::Cheap`] it reaches far larger problems, and is just as exact.
    pub fn solve_for(
        &self,
        polynomials: Polynomials,
        options: &Options,
    ) -> Result<Solution, SolveError> {
        Ok(self.solution(self.named(polyopt_core::solve_for(&self.inner, polynomials, options))?))
    }

    /// [`solve_for`](Self::solve_for), with a proof for [`check_proof`](Self::check_proof). What
    /// rests on Gröbner bases alone stays [unproved](Proof::unproved).
    ///
    /// ```
    /// use polyopt::{Options, Polynomials, Problem};
    ///
    /// let problem = Problem::parse("minimize x^4 - 3x^2 + x")?;
    /// let (solution, proof) = problem.prove(Polynomials::Cheap, &Options::new())?;
    /// assert!(proof.is_complete());
    /// assert!(problem.check_proof(solution.to_json(), proof.as_ref())?.is_complete());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prove(
        &self,
        polynomials: Polynomials,
        options: &Options,
    ) -> Result<(Solution, Proof), SolveError> {
        let (solution, proof) =
            self.named(polyopt_core::prove(&self.inner, polynomials, options))?;
        Ok((self.solution(solution), proof))
    }

    fn solution(&self, found: polyopt_core::Solution) -> Solution {
        match found {
            polyopt_core::Solution::Algebraic(outcome) => {
                Solution::Algebraic(Answer::new(self.sense(), &self.names, outcome))
            }
            polyopt_core::Solution::Isolated(optimum) => {
                Solution::Isolated(IsolatedAnswer::new(self.clone(), optimum))
            }
        }
    }

    /// At least one point in each connected component of the feasible set. The objective plays no
    /// part.
    pub fn sample_points(&self) -> Result<Vec<Point>, SolveError> {
        self.sample_points_with(&Options::default())
    }

    /// [`sample_points`](Self::sample_points) with a seed, threads and limits.
    pub fn sample_points_with(&self, options: &Options) -> Result<Vec<Point>, SolveError> {
        let points = self.named(polyopt_core::sample_points(&self.inner, options))?;
        Ok(points.into_iter().map(|point| Point::new(&self.names, point)).collect())
    }

    /// Whether any point meets the constraints.
    pub fn is_feasible(&self) -> Result<bool, SolveError> {
        self.is_feasible_with(&Options::default())
    }

    /// [`is_feasible`](Self::is_feasible) with a seed, threads and limits.
    pub fn is_feasible_with(&self, options: &Options) -> Result<bool, SolveError> {
        let flat = self.inner.without_objective();
        // With nothing to improve, the search ends at its first point.
        let found = polyopt_core::solve_for(
            &flat,
            Polynomials::Cheap,
            &options.clone().method(Method::Auto),
        );
        Ok(!matches!(
            self.named(found)?,
            polyopt_core::Solution::Algebraic(polyopt_core::Outcome::Infeasible)
        ))
    }

    /// Checks a JSON answer with exact arithmetic, without the solver. The report says what was
    /// proved and what was not, such as that no feasible point is better.
    ///
    /// ```
    /// # use polyopt::{CheckError, Problem};
    /// let problem = Problem::parse("minimize x^4 - x")?;
    /// let json = problem.solve()?.to_json();
    /// println!("{}", problem.check(&json)?);
    ///
    /// let other = Problem::parse("minimize x^4 - 2x")?;
    /// assert!(matches!(other.check(&json), Err(CheckError::False(_))));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check(&self, json: impl AsRef<[u8]>) -> Result<CheckReport, CheckError> {
        let report = match read_any_answer(json.as_ref()).map_err(CheckError::Malformed)? {
            AnyClaim::Algebraic(claim) => polyopt_check::check(&self.inner, &claim),
            AnyClaim::Isolated(claim) => polyopt_check::check_isolated(&self.inner, &claim),
        };
        report.map_err(CheckError::False)
    }

    /// [`check`](Self::check) with the help of a proof, which is verified as it is read. The report
    /// [is complete](CheckReport::is_complete) if the whole answer is proved, optimality included.
    pub fn check_proof(
        &self,
        json: impl AsRef<[u8]>,
        proof: impl BufRead,
    ) -> Result<CheckReport, CheckError> {
        let claim = read_any_answer(json.as_ref()).map_err(CheckError::Malformed)?;
        let theorem = polyopt_check::check_proof(&self.inner, proof).map_err(CheckError::Proof)?;
        let report = match claim {
            AnyClaim::Algebraic(claim) => theorem.check(&claim),
            AnyClaim::Isolated(claim) => theorem.check_isolated(&claim),
        };
        report.map_err(CheckError::False)
    }

    /// What a stopped run of this problem had found, as text or JSON and marked as no optimum.
    pub fn report_stop(&self, stopped: &Stopped) -> Report {
        Report::new(self.sense(), &self.names, Err(stopped.clone().map_point(Point::into_whole)))
    }

    pub(crate) fn named<T>(
        &self,
        result: Result<T, polyopt_core::SolveError>,
    ) -> Result<T, SolveError> {
        result.map_err(|error| error.map_point(|point| Point::new(&self.names, point)))
    }
}

impl FromStr for Problem {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        Self::parse(text)
    }
}

impl From<polyopt_core::Problem> for Problem {
    fn from(problem: polyopt_core::Problem) -> Self {
        Self::new(problem, None)
    }
}

impl AsRef<polyopt_core::Problem> for Problem {
    fn as_ref(&self) -> &polyopt_core::Problem {
        &self.inner
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write = if out.alternate() { write_pop_with_brackets } else { write_pop };
        out.write_str(&write(&self.inner))
    }
}
