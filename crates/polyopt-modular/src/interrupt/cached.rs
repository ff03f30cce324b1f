//! A value that threads share, and that is paid for once.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{is_metered, unmetered};

/// A value that is computed when first needed.
///
/// No lock is held meanwhile, since the computation may run other tasks on its thread, pause or
/// unwind. Several threads may thus compute the value, and the first is kept. The first metered
/// caller always computes it and nobody else is charged, so a race leaves the count as it is.
#[derive(Debug)]
pub struct Cached<T> {
    value: OnceLock<T>,
    has_payer: AtomicBool,
}

impl<T> Default for Cached<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), has_payer: AtomicBool::new(false) }
    }
}

impl<T> Cached<T> {
    /// The value, if [`get_or`](Self::get_or) would compute nothing.
    pub fn get(&self) -> Option<&T> {
        self.value.get().filter(|_| self.has_payer.load(Relaxed) || !is_metered())
    }

    /// The value, for which every caller must give the same computation.
    pub fn get_or(&self, compute: impl FnOnce() -> T) -> &T {
        self.get().unwrap_or_else(|| {
            let pays = is_metered() && !self.has_payer.swap(true, Relaxed);
            let value = if pays { compute() } else { unmetered(compute) };
            self.value.get_or_init(|| value)
        })
    }
}
