//! Other ways to the answer of a problem with quotients or an `or`, which run beside the main contest.

use super::contest::Field;
use super::side::{Attempt, Side};
use super::union::Union;
use super::{Result, Run};
use crate::metered::Metered;
use crate::rewriting::{Cleared, has_only_required_divisors, selections};
use crate::{Outcome, Polynomials, Solution, SolveError, projection};

pub(super) enum Detour {
    Projection(Metered<Option<Solution>>),
    Rewriting(Metered<Option<Cleared>>, Field),
    Contest(Box<Side>, Cleared),
    Union(Box<Union>),
}

/// Most problems are solved before any is started.
pub(super) enum Detours {
    Waiting(Polynomials),
    Started(Vec<Detour>),
}

impl Detours {
    /// Gives each its share of what the main contest has just had.
    pub(super) fn advance(&mut self, run: &Run, work: u64) -> Result<Option<Solution>> {
        let all = match self {
            Self::Waiting(wanted) => Detour::all(run, *wanted)?,
            Self::Started(all) => std::mem::take(all),
        };
        let mut running = Vec::new();
        for mut detour in all {
            match detour.advance(run, work)? {
                Attempt::Done(solution) => return Ok(Some(solution)),
                Attempt::Running => running.push(detour),
                Attempt::Retired => {}
            }
        }
        *self = Self::Started(running);
        Ok(None)
    }
}

impl Detour {
    fn all(run: &Run, wanted: Polynomials) -> Result<Vec<Self>> {
        let union = selections(&run.forms.posed).map(|own| Self::Union(Box::new(Union::new(own))));
        let mut all = Vec::from_iter(union);
        if !has_only_required_divisors(run.forms.posed.posing()) {
            return Ok(all);
        }
        if let Some(parameter) = projection::parameter_of(&run.forms.posed) {
            all.push(Self::Projection(
                run.job(move |run| Ok(projection::solve(&run.forms.posed, parameter, wanted)))?,
            ));
        }
        all.push(Self::Rewriting(
            run.job(|run| Ok(Cleared::common(&run.forms.posed)))?,
            Field::Both,
        ));
        all.push(Self::Rewriting(
            run.job(|run| Ok(Cleared::compact(&run.forms.posed)))?,
            Field::SearchAlone,
        ));
        Ok(all)
    }

    fn advance(&mut self, run: &Run, work: u64) -> Result<Attempt<Solution>> {
        Ok(match self {
            // It ends in polynomial time, which no other route promises.
            Self::Projection(job) => match Attempt::of(job.advance(8 * work))? {
                Attempt::Running => Attempt::Running,
                Attempt::Done(Some(solution)) => {
                    tracing::info!("all variables but one are eliminated: solved on the line");
                    Attempt::Done(solution)
                }
                _ => Attempt::Retired,
            },
            Self::Rewriting(job, field) => match Attempt::of(job.advance(work))? {
                Attempt::Running => Attempt::Running,
                Attempt::Done(Some(cleared)) => {
                    tracing::info!("trying the problem with its denominators cleared as well");
                    *self =
                        Self::Contest(Box::new(Side::new(run, &cleared.problem, *field)?), cleared);
                    Attempt::Running
                }
                _ => Attempt::Retired,
            },
            Self::Union(union) => match union.advance(run, work / 2)? {
                Attempt::Done(outcome) => {
                    tracing::info!("solved for one alternative of each `or` at a time");
                    Attempt::Done(Solution::Algebraic(outcome))
                }
                Attempt::Running => Attempt::Running,
                Attempt::Retired => Attempt::Retired,
            },
            Self::Contest(side, cleared) => match side.advance(work / 2)? {
                Attempt::Done(outcome) => {
                    Attempt::Done(Solution::Algebraic(side.run().uncleared(cleared, outcome)?))
                }
                Attempt::Running => Attempt::Running,
                Attempt::Retired => Attempt::Retired,
            },
        })
    }
}

impl Run {
    /// The posed problem's outcome, from that of this run on a cleared problem.
    pub(super) fn uncleared(&self, cleared: &Cleared, outcome: Outcome) -> Result<Outcome> {
        let lost = || SolveError::Internal("a point was lost in clearing denominators".into());
        self.with_points(outcome, |point| cleared.posed_point(point).ok_or_else(lost))
    }
}
