//! Answers that may do without polynomials.

use std::fmt;

use crate::{
    Answer, IsolatedNumber, IsolatedSolution, Options, Problem, Report, Sense, SolveError,
};

/// What [`Problem::solve_for`] gives. Both kinds are exact, and `Display` says either in words.
///
/// ```
/// use polyopt::{Options, Polynomials, Problem};
///
/// let problem = Problem::parse("minimize x^4 - x")?;
/// let solution = problem.solve_for(Polynomials::Cheap, &Options::new())?;
/// assert_eq!(solution.value_decimal(8).unwrap(), "-0.47247039");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub enum Solution {
    /// Any of the four outcomes, with its polynomials.
    Algebraic(Answer),
    /// An optimum that is attained, without them.
    Isolated(IsolatedAnswer),
}

impl Solution {
    /// The infimum or supremum, if it is finite, with this many significant digits.
    pub fn value_decimal(&self, digits: usize) -> Option<String> {
        match self {
            Self::Algebraic(answer) => Some(answer.value()?.to_decimal(digits.max(1))),
            Self::Isolated(answer) => Some(answer.value().to_decimal(digits)),
        }
    }

    /// The infimum or supremum, if it is finite, as a floating-point number.
    pub fn value_f64(&self) -> Option<f64> {
        match self {
            Self::Algebraic(answer) => Some(answer.value()?.to_f64()),
            Self::Isolated(answer) => Some(answer.value().to_f64()),
        }
    }

    /// An optimal point, if there is one, as floating-point numbers in the variables' order.
    pub fn point_f64(&self) -> Option<Vec<f64>> {
        match self {
            Self::Algebraic(answer) => Some(answer.point()?.to_f64()),
            Self::Isolated(answer) => {
                Some(answer.iter().map(|(_, number)| number.to_f64()).collect())
            }
        }
    }

    /// The answer with its polynomials. If they are missing, finding them obeys the options' limits.
    pub fn with_polynomials(&self, options: &Options) -> Result<Answer, SolveError> {
        match self {
            Self::Algebraic(answer) => Ok(answer.clone()),
            Self::Isolated(answer) => answer.with_polynomials(options),
        }
    }

    /// The JSON answer, in format 1 with polynomials and in format 2 without.
    pub fn to_json(&self) -> String {
        self.report().to_json()
    }

    /// The written forms, for choosing the digits or streaming a large answer.
    pub fn report(&self) -> Report {
        match self {
            Self::Algebraic(answer) => answer.report(),
            Self::Isolated(answer) => answer.report(),
        }
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report().fmt(out)
    }
}

/// A proved optimum whose point is the only solution of a square system in a box. That gives its
/// numbers to any number of digits, and no polynomial for them.
#[derive(Clone, Debug)]
pub struct IsolatedAnswer {
    problem: Problem,
    optimum: IsolatedSolution,
}

impl IsolatedAnswer {
    pub(crate) fn new(problem: Problem, optimum: IsolatedSolution) -> Self {
        Self { problem, optimum }
    }

    /// Whether the objective was minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.problem.sense()
    }

    /// The minimum or maximum.
    pub fn value(&self) -> &IsolatedNumber {
        self.optimum.value()
    }

    /// The optimal point's coordinate for the variable with this name.
    pub fn get(&self, name: &str) -> Option<&IsolatedNumber> {
        self.iter().find(|(variable, _)| *variable == name).map(|(_, number)| number)
    }

    /// Each variable's name and coordinate.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &IsolatedNumber)> {
        self.problem.names.variables.iter().map(String::as_str).zip(self.optimum.coordinates())
    }

    /// The system and the box that define the point.
    pub fn definition(&self) -> &crate::IsolatedPoint {
        self.optimum.point()
    }

    /// The same value and point with their polynomials. That can take far longer than the optimum
    /// did, so it obeys the options' limits.
    pub fn with_polynomials(&self, options: &Options) -> Result<Answer, SolveError> {
        let found = polyopt_core::find_polynomials(self.problem.as_ref(), &self.optimum, options);
        Ok(Answer::new(self.sense(), &self.problem.names, self.problem.named(found)?))
    }

    /// The written forms, for choosing the digits or streaming a large answer.
    pub fn report(&self) -> Report {
        Report::new(
            self.sense(),
            &self.problem.names,
            Ok(polyopt_core::Solution::Isolated(self.optimum.clone())),
        )
    }
}

impl fmt::Display for IsolatedAnswer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report().fmt(out)
    }
}
