//! Parts of a problem that take turns, so that a hard one cannot keep an easy one from its answer.
//!
//! A turn is counted work, and is charged to the job that holds the parts. So the order in which
//! they end does not depend on the threads.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use polyopt_modular::interrupt::spend;
use polyopt_roots::RealPoint;

use super::context::Context;
use super::error::Result;
use crate::memory::{affordable_threads, affords_turns};
use crate::metered::Metered;

/// About 4 ms, within which most small parts end.
pub(super) const TURN: u64 = 4_000_000;

/// Each part that is under way holds threads and memory.
const MOST_UNDER_WAY: usize = 16;

/// A task that runs for a turn at a time.
pub(super) struct Part<T> {
    state: State<T>,
    charged: u64,
    /// The last feasible point that it has reported.
    latest: Arc<Mutex<Option<RealPoint>>>,
}

enum State<T> {
    Metered(Metered<T>),
    /// With no room for more threads, the first turn lasts to the end.
    Inline(Option<Box<dyn FnOnce() -> Result<T> + Send>>),
}

impl<T: Send + 'static> Part<T> {
    pub(super) fn new(
        context: Context<'_>,
        task: impl FnOnce(Context<'_>) -> Result<T> + Send + 'static,
    ) -> Result<Self> {
        let (task, latest) = (context.bind(task), Arc::<Mutex<_>>::default());
        let slot = latest.clone();
        let job = move || {
            task(&|point| {
                *slot.lock().unwrap_or_else(PoisonError::into_inner) = Some(point.clone())
            })
        };
        let state = match affords_turns() {
            true => State::Metered(Metered::start(job)?),
            false => State::Inline(Some(Box::new(job))),
        };
        Ok(Self { state, charged: 0, latest })
    }

    /// The result, if the task ends within this turn.
    pub(super) fn advance(&mut self) -> Option<Result<T>> {
        let job = match &mut self.state {
            State::Inline(task) => return task.take().map(|task| task()),
            State::Metered(job) => job,
        };
        let result = job.advance(TURN);
        let total = if result.is_some() { job.spent() } else { self.charged + TURN };
        spend(total.saturating_sub(std::mem::replace(&mut self.charged, total)));
        result
    }

    /// The result of a task that only saves work, if it comes within so many turns.
    pub(super) fn within(mut self, turns: u64) -> Result<Option<T>> {
        let turns = if matches!(self.state, State::Inline(_)) { 0 } else { turns };
        (0..turns).find_map(|_| self.advance()).transpose()
    }

    fn take_point(&self) -> Option<RealPoint> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

/// Parts under way, each with a key.
pub(super) struct Turns<K, T>(VecDeque<(K, Part<T>)>);

impl<K, T: Send + 'static> Turns<K, T> {
    pub(super) fn new() -> Self {
        Self(VecDeque::new())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn has_room(&self) -> bool {
        self.0.len() < MOST_UNDER_WAY.min(affordable_threads() / 4).max(1)
    }

    /// Adds a part, which has the next turn.
    pub(super) fn add(&mut self, key: K, part: Part<T>) {
        self.0.push_front((key, part));
    }

    /// Stops the parts whose keys fail a test.
    pub(super) fn retain(&mut self, mut keep: impl FnMut(&K) -> bool) {
        self.0.retain(|(key, _)| keep(key));
    }

    /// Gives the next part its turn, and returns its result if it has ended. Which feasible points
    /// the listener hears of depends on the threads.
    pub(super) fn step(
        &mut self,
        on_feasible: impl FnOnce(&K, RealPoint),
    ) -> Option<(K, Result<T>)> {
        let (key, mut part) = self.0.pop_front()?;
        let result = part.advance();
        if let Some(point) = part.take_point() {
            on_feasible(&key, point);
        }
        if result.is_none() {
            self.0.push_back((key, part));
            return None;
        }
        Some(key).zip(result)
    }
}
