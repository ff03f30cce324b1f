//! Stopping a long computation from another thread.
//!
//! Long loops call [`checkpoint`]. On a thread that watches an [`Interrupt`], it unwinds once the
//! interrupt is raised, up to [`Interrupt::catch`]; rayon carries the unwinding across threads.
//! This keeps a rare event out of every signature. No panic hook runs and nothing is printed.
//! In a program built with `panic = "abort"`, checkpoints do nothing.
//!
//! Long loops also [`spend`] units of work, which lets a [`Meter`] pause them. What a whole
//! computation spends does not depend on its threads, as long as work that a race may repeat is
//! [`Cached`] or [`unmetered`].

mod cached;
pub mod cost;
mod ledger;
mod meter;
mod spending;

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak};

pub use cached::Cached;
pub use meter::Meter;
pub(crate) use spending::tally;
pub use spending::{is_metered, join, parallel_map, spend, unmetered};

use ledger::{Ledger, Purse};

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

struct Watch {
    state: Arc<State>,
    purse: Option<Purse>,
}

/// Why a computation was abandoned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interrupted {
    /// [`Interrupt::raise`] was called.
    Raised,
    /// It was about to allocate more than [`Interrupt::set_spare_memory`] allows.
    OutOfMemory,
    /// Its numbers are too long for the supply of primes: see [`lift_or_stop`](crate::lift_or_stop).
    OutOfPrimes,
}

/// A flag shared between a computation and whoever may stop it.
#[derive(Clone, Debug)]
pub struct Interrupt(Arc<State>);

#[derive(Debug)]
struct State {
    reason: OnceLock<Interrupted>,
    spare_memory: Arc<AtomicUsize>,
    /// The count of work, if this is a meter's interrupt.
    ledger: Option<Arc<Ledger>>,
    /// The interrupts of the meters that obey this one.
    dependants: Mutex<Vec<Weak<State>>>,
}

impl State {
    fn new(spare_memory: Arc<AtomicUsize>, ledger: Option<Arc<Ledger>>) -> Arc<Self> {
        Arc::new(Self {
            reason: OnceLock::new(),
            spare_memory,
            ledger,
            dependants: Mutex::default(),
        })
    }

    fn stop(&self, reason: Interrupted) {
        let reason = *self.reason.get_or_init(|| reason);
        self.ledger.iter().for_each(|ledger| ledger.stop());
        lock(&self.dependants)
            .iter()
            .filter_map(Weak::upgrade)
            .for_each(|state| state.stop(reason));
    }

    /// A metered state that stops when this one does, and has the same memory to spare.
    fn dependant(&self, ledger: Arc<Ledger>) -> Arc<Self> {
        let state = Self::new(self.spare_memory.clone(), Some(ledger));
        let mut dependants = lock(&self.dependants);
        dependants.retain(|other| other.strong_count() > 0);
        dependants.push(Arc::downgrade(&state));
        self.reason.get().into_iter().for_each(|&reason| state.stop(reason));
        state
    }
}

impl Default for Interrupt {
    fn default() -> Self {
        Self(State::new(Arc::new(usize::MAX.into()), None))
    }
}

impl Interrupt {
    /// Makes the checkpoints of the current thread obey this interrupt from now on.
    pub fn watch_on_this_thread(&self) {
        WATCH.set(Some(Watch {
            state: self.0.clone(),
            purse: self.0.ledger.as_ref().map(Purse::open),
        }));
    }

    /// Stops every watching thread at its next checkpoint.
    pub fn raise(&self) {
        self.0.stop(Interrupted::Raised);
    }

    /// Sets the largest number of bytes that [`reserve`] grants.
    pub fn set_spare_memory(&self, bytes: usize) {
        self.0.spare_memory.store(bytes, Ordering::Relaxed);
    }

    /// Runs a computation to its end or its interruption. Real panics pass through.
    pub fn catch<T>(computation: impl FnOnce() -> T) -> Result<T, Interrupted> {
        catch_unwind(AssertUnwindSafe(computation)).map_err(|payload| {
            payload.downcast::<Interrupted>().map_or_else(|other| resume_unwind(other), |why| *why)
        })
    }
}

/// Unwinds if this thread watches an interrupt that has been raised.
#[inline]
pub fn checkpoint() {
    reserve(0);
}

/// A [`checkpoint`] before a large allocation, which also unwinds if `bytes` are not to spare.
#[inline]
pub fn reserve(bytes: usize) {
    checkpoint_after(|Watch { state, .. }| {
        if bytes > state.spare_memory.load(Ordering::Relaxed) {
            // The other threads must stop too, and for the same reason.
            state.stop(Interrupted::OutOfMemory);
        }
    });
}

/// Whether someone stands ready to catch an interruption of this thread.
pub(crate) fn is_watched() -> bool {
    cfg!(panic = "unwind") && WATCH.with_borrow(Option::is_some)
}

#[inline]
fn checkpoint_after(action: impl FnOnce(&Watch)) {
    let reason = WATCH.with_borrow(|watch| {
        let watch = watch.as_ref()?;
        action(watch);
        watch.state.reason.get().copied()
    });
    if let Some(reason) = reason.filter(|_| cfg!(panic = "unwind")) {
        resume_unwind(Box::new(reason));
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
