//! The count of a job's work against its allowance.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::lock;

/// A thread settles its spending once it is this large, about a tenth of a millisecond's worth.
/// Threads then seldom meet at the lock, and a job still pauses promptly.
const SETTLE_AT: u64 = 1 << 17;

#[derive(Debug, Default)]
pub(super) struct Ledger {
    books: Mutex<Books>,
    changed: Condvar,
}

#[derive(Debug, Default)]
struct Books {
    allowance: u64,
    settled: u64,
    unsettled: Vec<Arc<Unsettled>>,
    has_ended: bool,
    is_stopped: bool,
}

/// What one thread has spent since it last settled, on cache lines of its own.
#[derive(Debug, Default)]
#[repr(align(128))]
struct Unsettled(AtomicU64);

impl Books {
    fn is_overdrawn(&self) -> bool {
        self.settled > self.allowance
    }

    fn total(&self) -> u64 {
        self.unsettled
            .iter()
            .map(|units| units.0.load(Relaxed))
            .fold(self.settled, u64::saturating_add)
    }
}

impl Ledger {
    pub(super) fn grant(&self, units: u64) {
        self.change(|books| books.allowance = books.allowance.saturating_add(units));
    }

    pub(super) fn end(&self) {
        self.change(|books| books.has_ended = true);
    }

    pub(super) fn stop(&self) {
        self.change(|books| books.is_stopped = true);
    }

    pub(super) fn total(&self) -> u64 {
        lock(&self.books).total()
    }

    /// Waits for the job to end, overdraw or be stopped, and says whether it needs more units.
    pub(super) fn wait(&self) -> bool {
        let is_running =
            |books: &Books| !(books.has_ended || books.is_stopped || books.is_overdrawn());
        let books = self.wait_while(lock(&self.books), is_running);
        !books.is_stopped && books.total() > books.allowance
    }

    fn change(&self, change: impl FnOnce(&mut Books)) {
        change(&mut lock(&self.books));
        self.changed.notify_all();
    }

    fn wait_while<'a>(
        &self,
        books: MutexGuard<'a, Books>,
        holds: impl Fn(&Books) -> bool,
    ) -> MutexGuard<'a, Books> {
        self.changed.wait_while(books, |books| holds(books)).unwrap_or_else(PoisonError::into_inner)
    }
}

/// One thread's way to spend.
pub(super) struct Purse {
    ledger: Arc<Ledger>,
    unsettled: Arc<Unsettled>,
}

impl Purse {
    pub(super) fn open(ledger: &Arc<Ledger>) -> Self {
        let unsettled = Arc::<Unsettled>::default();
        lock(&ledger.books).unsettled.push(unsettled.clone());
        Self { ledger: ledger.clone(), unsettled }
    }

    #[inline]
    pub(super) fn spend(&self, units: u64) {
        let owed = self.unsettled.0.load(Relaxed).saturating_add(units);
        if owed < SETTLE_AT { self.unsettled.0.store(owed, Relaxed) } else { self.settle(owed) }
    }

    /// Blocks while the job is overdrawn.
    #[cold]
    fn settle(&self, owed: u64) {
        let mut books = lock(&self.ledger.books);
        self.unsettled.0.store(0, Relaxed);
        books.settled = books.settled.saturating_add(owed);
        if books.is_overdrawn() {
            self.ledger.changed.notify_all();
            drop(self.ledger.wait_while(books, |books| books.is_overdrawn() && !books.is_stopped));
        }
    }
}
