//! An infimum that is approached on the border of strict inequalities.
//!
//! Give them a common margin s in [0, 1], and minimise f - εs. If that minimum has s = 0, every
//! feasible point is strictly above it. If feasible points also come near to its minimiser, it is
//! the infimum. The problem with the margin is closed, so the search can solve it.

use std::cmp::Ordering;

use polyopt_poly::{QPolynomial, Rational};
use polyopt_problem::HelperNames;
use polyopt_roots::RealPoint;

use super::contest::Field;
use super::side::{Attempt, Side};
use super::{Result, Run};
use crate::metered::Metered;
use crate::{Constraint, Domain, Outcome, Problem, Relation, Sense, Variable, algebra};

/// ε, as a power of 1/2. It must be below the multipliers of the strict constraints, and well above
/// the rounding of floats. A feasible point is sought with this margin too.
const REWARD_BITS: u64 = 12;

#[derive(Default)]
pub(super) enum Border {
    #[default]
    Waiting,
    Margin(Box<Side>),
    /// Whether the minimiser is a limit of feasible points.
    Limit(Metered<bool>, RealPoint),
    Witness(Box<Side>, RealPoint),
    Retired,
}

impl Border {
    pub(super) fn advance(&mut self, run: &Run, work: u64) -> Result<Option<Outcome>> {
        let (problem, count) = (&run.problem, run.problem.variables().len());
        let side = |problem: &Problem| Side::new(run, problem, Field::SearchAlone).map(Box::new);
        let own =
            |point: &RealPoint| point.map(&Vec::from_iter((0..count).map(QPolynomial::variable)));
        *self = match self {
            Self::Retired => return Ok(None),
            Self::Waiting => with_margin(problem)
                .map_or(Ok(Self::Retired), |own| side(&own).map(Self::Margin))?,
            Self::Margin(contest) => match contest.advance(work)? {
                Attempt::Running => return Ok(None),
                Attempt::Done(Outcome::Infeasible) => return Ok(Some(Outcome::Infeasible)),
                Attempt::Done(Outcome::Attained { point, .. })
                    if point.sign_of(&QPolynomial::variable(count).to_primitive()).is_eq() =>
                {
                    let (limit, kept) = (own(&point), own(&point));
                    Self::Limit(
                        run.job(move |run| algebra::is_limit(&run.problem, &limit, run.seed))?,
                        kept,
                    )
                }
                _ => Self::Retired,
            },
            Self::Limit(job, limit) => match Attempt::of(job.advance(work))? {
                Attempt::Running => return Ok(None),
                Attempt::Done(true) => Self::Witness(
                    Box::new(Side::new(run, &inside(problem), Field::Both)?),
                    limit.clone(),
                ),
                _ => Self::Retired,
            },
            Self::Witness(contest, limit) => match contest.advance(work)? {
                Attempt::Running => return Ok(None),
                Attempt::Done(Outcome::Attained { point: witness, .. }) => {
                    tracing::info!("the optimum lies on the border of the strict inequalities");
                    return Ok(Some(Outcome::NotAttained {
                        value: run.value_at(limit).simplified(),
                        witness,
                    }));
                }
                _ => Self::Retired,
            },
        };
        Ok(None)
    }
}

/// The constraint with a margin, if it is a strict inequality.
fn tightened(constraint: &Constraint, margin: &QPolynomial) -> Option<Constraint> {
    match constraint.relation {
        Relation::Greater => {
            Some(Constraint::new(&constraint.polynomial - margin, Relation::GreaterOrEqual))
        }
        Relation::Less => {
            Some(Constraint::new(&constraint.polynomial + margin, Relation::LessOrEqual))
        }
        _ => None,
    }
}

/// The margin is its last variable. It has no `!=`.
fn with_margin(problem: &Problem) -> Option<Problem> {
    let is_real = |&v: &usize| problem.variables()[v].domain == Domain::Real;
    let is_open = |own: &Constraint| {
        matches!(own.relation, Relation::Greater | Relation::Less)
            && problem.graph().variables_of(&own.polynomial).iter().any(is_real)
    };
    problem.written_constraints().iter().any(is_open).then_some(())?;
    let (mut posing, margin) =
        (problem.posing().clone(), QPolynomial::variable(problem.variables().len()));
    posing.add_variables([Variable::new(
        HelperNames::beside(problem.variables()).value(0),
        Domain::Real,
    )]);
    let closed = |own: &Constraint| {
        tightened(own, &margin).or_else(|| own.relation.holds(Ordering::Equal).then(|| own.clone()))
    };
    posing.constraints = posing.constraints.iter().filter_map(closed).collect();
    posing.constraints.push(Constraint::new(margin.clone(), Relation::GreaterOrEqual));
    posing.constraints.push(Constraint::new(&margin - QPolynomial::one(), Relation::LessOrEqual));
    let reward =
        Rational::from(if problem.sense() == Sense::Minimize { -1 } else { 1 }) >> REWARD_BITS;
    posing.objective = &posing.objective + margin.scale(&reward);
    Problem::from_posing(posing).ok()
}

/// Any point well inside the strict inequalities.
fn inside(problem: &Problem) -> Problem {
    let margin = QPolynomial::constant(Rational::from(1) >> REWARD_BITS);
    let constraints = problem
        .written_constraints()
        .iter()
        .map(|own| tightened(own, &margin).unwrap_or_else(|| own.clone()));
    problem.with_constraints(constraints.collect()).without_objective()
}
