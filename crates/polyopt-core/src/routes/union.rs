//! A problem with an `or`, as the union of the selections of its alternatives.

use std::collections::VecDeque;

use polyopt_roots::RealPoint;

use super::contest::Field;
use super::side::{Attempt, Side};
use super::{Result, Run};
use crate::metered::Metered;
use crate::rewriting::with_all_operations;
use crate::{Outcome, Problem, Refusal, Sense};

/// Each contest that is under way holds threads and memory.
const MOST_UNDER_WAY: usize = 4;

pub(super) struct Union {
    waiting: VecDeque<Problem>,
    under_way: VecDeque<Side>,
    /// The best outcome so far, with the run that found it.
    best: Option<(Outcome, Run)>,
    /// That outcome on its way to the posed problem.
    ending: Option<Metered<Outcome>>,
}

impl Union {
    pub(super) fn new(selections: Vec<Problem>) -> Self {
        Self { waiting: selections.into(), under_way: VecDeque::new(), best: None, ending: None }
    }

    /// Shares some work among the selections. One that ends makes room for the next at once.
    pub(super) fn advance(&mut self, run: &Run, work: u64) -> Result<Attempt<Outcome>> {
        if self.ending.is_none() {
            let share = work / self.under_way.len().max(1) as u64;
            let mut due = std::mem::take(&mut self.under_way);
            while let Some(mut side) = self.next(run, &mut due)? {
                match side.advance(share.max(1))? {
                    Attempt::Running => self.under_way.push_back(side),
                    Attempt::Retired => return Ok(Attempt::Retired),
                    Attempt::Done(outcome) => {
                        if matches!(outcome, Outcome::Unbounded { .. }) {
                            (self.waiting, self.under_way, due) = Default::default();
                        }
                        self.offer(outcome, side.run());
                    }
                }
            }
            if !self.under_way.is_empty() {
                return Ok(Attempt::Running);
            }
            let Some((outcome, finder)) = self.best.take() else {
                return Ok(Attempt::Done(Outcome::Infeasible));
            };
            self.ending = Some(run.job(move |run| finder.widened(&run.forms.posed, outcome))?);
        }
        Attempt::of(self.ending.as_mut().and_then(|job| job.advance(work)))
    }

    fn next(&mut self, run: &Run, due: &mut VecDeque<Side>) -> Result<Option<Side>> {
        if !due.is_empty() || self.under_way.len() == MOST_UNDER_WAY {
            return Ok(due.pop_front());
        }
        self.waiting.pop_front().map(|own| Side::new(run, &own, Field::Both)).transpose()
    }

    fn offer(&mut self, outcome: Outcome, finder: &Run) {
        let sense = finder.problem.sense();
        let best = self.best.as_ref().map_or(&Outcome::Infeasible, |best| &best.0);
        if is_better(&outcome, best, sense) {
            self.best = Some((outcome, finder.clone()));
        }
    }
}

/// Of two equal values, one that is attained is the better.
fn is_better(new: &Outcome, old: &Outcome, sense: Sense) -> bool {
    use Outcome::{Attained, Infeasible, NotAttained, Unbounded};
    match (new, old) {
        (Infeasible, _) | (_, Unbounded { .. }) => false,
        (Unbounded { .. }, _) | (_, Infeasible) => true,
        (
            Attained { value: a, .. } | NotAttained { value: a, .. },
            Attained { value: b, .. } | NotAttained { value: b, .. },
        ) => {
            let order = if sense == Sense::Minimize { a.cmp(b) } else { b.cmp(a) };
            order.is_lt() || order.is_eq() && matches!(old, NotAttained { .. })
        }
    }
}

impl Run {
    /// The posed problem's outcome, from that of this run on its best selection.
    fn widened(&self, posed: &Problem, outcome: Outcome) -> Result<Outcome> {
        let too_large = || Refusal::TooLarge("the other alternatives' operations".into()).into();
        let complete = |point: &RealPoint| with_all_operations(posed, point).ok_or_else(too_large);
        self.with_points(outcome, complete)
    }
}
