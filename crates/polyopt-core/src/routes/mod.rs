//! Choosing between the algebra and the search.
//!
//! Neither can tell beforehand whether it will end, so they take turns. A turn is a grant of
//! counted work, never of time, and so the same route wins on any machine and number of threads.

mod arcs;
mod border;
mod contest;
mod detours;
mod escape;
mod finish;
mod polynomials;
mod proving;
mod restore;
mod shares;
mod side;
#[cfg(test)]
mod tests;
mod union;

use std::sync::{Arc, Mutex, PoisonError};

use polyopt_modular::Seed;
use polyopt_problem::{ExactPoint, IsolatedPoint, IsolatedZero};
use polyopt_roots::{RealAlgebraic, RealPoint};
use polyopt_search::Search;

use self::contest::{Contest, Ending, Field, TURN};
use self::detours::Detours;
pub(crate) use self::proving::prove;
use crate::lookout::Lookout;
use crate::metered::Metered;
use crate::rewriting::Forms;
use crate::{Method, Outcome, Polynomials, Problem, Solution, SolveError, algebra, memory};

type Result<T> = std::result::Result<T, SolveError>;

/// One unit of counted work is about a nanosecond.
const MILLISECOND: u64 = 1_000_000;

/// What all routes of a run share.
#[derive(Clone)]
pub(crate) struct Run {
    forms: Forms,
    /// The polynomial form that is worked on.
    problem: Problem,
    pub(crate) seed: Seed,
    pub(crate) lookout: Arc<Lookout>,
    /// The system that was solved last. An answer and its proof often need the same one.
    solved: Arc<Mutex<Option<(IsolatedZero, RealPoint)>>>,
}

/// Whether the search is to take only steps that a proof can repeat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Answer,
    Proof,
}

/// The answer to the posed problem, with the search if that can go on to a proof.
pub(crate) fn solve(
    run: &Run,
    method: Method,
    polynomials: Polynomials,
    purpose: Purpose,
) -> Result<(Solution, Option<Search>)> {
    let field = match method {
        Method::Auto if memory::affords_turns() => Field::Both,
        Method::Search => Field::SearchAlone,
        Method::Auto => return solve(run, Method::Algebra, polynomials, purpose),
        Method::Algebra | Method::Polar | Method::Distance => {
            return Ok((run.restored(Solution::Algebraic(run.by_algebra(method)?))?, None));
        }
    };
    let mut contest = Contest::new(run.clone(), field, polynomials)?;
    contest.is_proving = purpose == Purpose::Proof && run.forms.strengthened.is_none();
    let mut detours = if field == Field::Both {
        Detours::Waiting(polynomials)
    } else {
        Detours::Started(Vec::new())
    };
    let ending = loop {
        let before = contest.granted;
        if let Some(ending) = contest.step()? {
            break ending;
        }
        if let Some(solution) = detours.advance(run, contest.granted - before)? {
            contest.wind_down();
            return Ok((solution, contest.search));
        }
    };
    // Presolve can make the whole problem easier than the point's own system.
    let share = contest.share_beside_own_system();
    drop(detours);
    contest.wind_down();
    let solution = match ending {
        Ending::Answer(outcome) => Solution::Algebraic(outcome),
        Ending::Optimum(point) => {
            run.lookout.offer(&point);
            run.lookout.declare_optimal();
            match point {
                ExactPoint::Algebraic(point) => Solution::Algebraic(run.attained_at(&point)),
                ExactPoint::Isolated(point) => {
                    polynomials::add(run, point, polynomials, contest.algebra, [TURN, share])?
                }
            }
        }
    };
    Ok((run.restored(solution)?, contest.search))
}

impl Run {
    pub(crate) fn new(posed: &Problem, seed: Seed, lookout: Arc<Lookout>) -> Self {
        let forms = Forms::of(posed);
        Self { problem: forms.best().clone(), forms, seed, lookout, solved: Arc::default() }
    }

    /// A run on another problem, with a lookout that nobody reads.
    fn aside(&self, posed: &Problem) -> Self {
        Self::new(posed, self.seed, Arc::new(Lookout::unseen(posed.clone())))
    }

    pub(crate) fn with_polynomials(&self, point: &IsolatedPoint) -> Result<RealPoint> {
        let (zero, memory) =
            (point.zero(), || self.solved.lock().unwrap_or_else(PoisonError::into_inner));
        let known = memory().clone().filter(|(solved, _)| solved == zero);
        let solution =
            known.map_or_else(|| algebra::solve_isolated(zero, self.seed), |known| Ok(known.1))?;
        *memory() = Some((zero.clone(), solution.clone()));
        Ok(solution.map(point.coordinates()))
    }

    fn by_algebra(&self, method: Method) -> Result<Outcome> {
        let listener =
            |point: &RealPoint| self.lookout.offer(&ExactPoint::Algebraic(point.clone()));
        algebra::optimize(&self.problem, method, self.seed, &listener)
    }

    fn job<T: Send + 'static>(
        &self,
        job: impl FnOnce(&Self) -> Result<T> + Send + 'static,
    ) -> Result<Metered<T>> {
        let run = self.clone();
        Metered::start(move || job(&run))
    }

    /// The outcome of a problem that has this optimal point.
    pub(crate) fn attained_at(&self, point: &RealPoint) -> Outcome {
        let point = point.simplified();
        Outcome::Attained { value: self.value_at(&point).simplified(), point }
    }

    fn value_at(&self, point: &RealPoint) -> RealAlgebraic {
        let (graph, objective) = (self.problem.graph(), self.problem.written_objective());
        let rational = ExactPoint::Algebraic(point.clone()).rational_value(graph, objective);
        rational.map_or_else(|| point.value_of(&graph.expand(objective)), Into::into)
    }
}
