//! Letting a job run for a counted amount of work.

use std::sync::Arc;

use super::ledger::Ledger;
use super::{Interrupt, WATCH};

/// The allowance of a job whose threads all watch its [`interrupt`](Self::interrupt). They block in
/// [`spend`](super::spend) while the job is overdrawn, until it is granted more or stopped.
#[derive(Clone, Debug)]
pub struct Meter {
    interrupt: Interrupt,
    ledger: Arc<Ledger>,
}

impl Meter {
    /// A meter with no allowance yet. Its job also obeys the interrupt that this thread watches,
    /// and that one's spare memory.
    pub fn under_this_thread() -> Self {
        let watched = WATCH.with_borrow(|watch| watch.as_ref().map(|watch| watch.state.clone()));
        let ledger = Arc::<Ledger>::default();
        let state = watched.unwrap_or_else(|| Interrupt::default().0).dependant(ledger.clone());
        Self { interrupt: Interrupt(state), ledger }
    }

    /// What the job's threads watch. Raising it stops this job alone.
    pub fn interrupt(&self) -> &Interrupt {
        &self.interrupt
    }

    /// Adds to the allowance. At `u64::MAX` it has no limit.
    pub fn grant(&self, units: u64) {
        self.ledger.grant(units);
    }

    /// Declares that the job has ended.
    pub fn end(&self) {
        self.ledger.end();
    }

    /// Waits until the job has ended, is overdrawn or is stopped. Says whether it was not stopped
    /// and takes more units in all than it has been granted, which no schedule of threads changes.
    #[must_use]
    pub fn wait_for_overdraft(&self) -> bool {
        self.ledger.wait()
    }

    /// The units spent so far. Until the job has ended, that depends on the schedule.
    pub fn spent(&self) -> u64 {
        self.ledger.total()
    }
}
