//! The turns of the hunt for an arc that shows a limit.

use super::side::Attempt;
use super::{Result, Run};
use crate::metered::Metered;
use crate::{Outcome, algebra};

#[derive(Default)]
pub(super) enum Arcs {
    #[default]
    Waiting,
    Running(Metered<Option<Outcome>>),
    Retired,
}

impl Arcs {
    pub(super) fn advance(&mut self, run: &Run, work: u64) -> Result<Option<Outcome>> {
        if matches!(self, Self::Waiting)
            && run.problem.variables().len() <= algebra::MOST_VARIABLES_FOR_ARCS
        {
            *self = Self::Running(run.job(|run| algebra::by_arcs(&run.problem, run.seed))?);
        }
        let Self::Running(job) = self else { return Ok(None) };
        let found = match Attempt::of(job.advance(work))? {
            Attempt::Running => return Ok(None),
            Attempt::Done(found) => found,
            Attempt::Retired => None,
        };
        *self = Self::Retired;
        Ok(found)
    }
}
