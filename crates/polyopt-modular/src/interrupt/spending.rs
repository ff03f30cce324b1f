//! Charging work to a job, and keeping work off its count.

use std::cell::Cell;

use rayon::prelude::*;

use super::{WATCH, checkpoint_after};

thread_local! {
    /// What the current task has spent, if it is off the count.
    static TALLY: Cell<Option<u64>> = const { Cell::new(None) };
}

/// A [`checkpoint`](super::checkpoint) that counts work. If this thread watches a
/// [`Meter`](super::Meter), it blocks while the job has spent more than its allowance.
///
/// A unit is about a nanosecond of one core in an optimised build. The number must depend on the
/// task's input alone, never on the clock, the threads or what a cache holds.
#[inline]
pub fn spend(units: u64) {
    checkpoint_after(|watch| {
        if let Some(purse) = &watch.purse {
            match TALLY.get() {
                None => purse.spend(units),
                Some(tally) => TALLY.set(Some(tally.saturating_add(units))),
            }
        }
    });
}

/// Whether what this thread spends now is counted.
#[inline]
pub fn is_metered() -> bool {
    TALLY.get().is_none()
        && WATCH.with_borrow(|watch| watch.as_ref().is_some_and(|watch| watch.purse.is_some()))
}

/// Does work that is neither counted nor paused, because it depends on the schedule.
///
/// It must reach other threads only through [`join`] and [`parallel_map`]: rayon alone would count
/// the tasks that are stolen from this thread, and miss those that it steals while it waits.
pub fn unmetered<T>(work: impl FnOnce() -> T) -> T {
    tally(work).0
}

/// [`unmetered`], with the units that the work would have spent outside parallel tasks.
pub(crate) fn tally<T>(work: impl FnOnce() -> T) -> (T, u64) {
    with_tally(Some(0), || (work(), TALLY.get().unwrap_or(0)))
}

/// Rayon's `join`, whose tasks are [`unmetered`] if the caller is.
pub fn join<A: Send, B: Send>(
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    let tally = TALLY.get();
    with_tally(None, || rayon::join(|| with_tally(tally, a), || with_tally(tally, b)))
}

/// Maps in parallel and in order, by tasks that are [`unmetered`] if the caller is.
pub fn parallel_map<T: Sync, U: Send>(items: &[T], map: impl Fn(&T) -> U + Sync) -> Vec<U> {
    let tally = TALLY.get();
    with_tally(None, || items.par_iter().map(|item| with_tally(tally, || map(item))).collect())
}

fn with_tally<T>(tally: Option<u64>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<u64>);
    impl Drop for Restore {
        fn drop(&mut self) {
            TALLY.set(self.0);
        }
    }
    let _restore = Restore(TALLY.replace(tally));
    work()
}
