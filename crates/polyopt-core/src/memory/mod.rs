//! How much memory a run may still take.
//!
//! The system's limits are read from Linux's `/proc` and `/sys`. Elsewhere they count as absent.

mod control_group;

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A memory limit that leaves the system room: three quarters of what is available now, within
/// the limits of the process's control group, as a container, Slurm or systemd sets them. It is
/// `None` where that is unknown, which is everywhere but Linux.
pub fn safe_memory_limit() -> Option<usize> {
    let available =
        read_number("/proc/meminfo", "MemAvailable:").map(|kib| kib.saturating_mul(1024));
    let allowed = control_group::memory_limit(&|path| fs::read_to_string(path).ok());
    available.into_iter().chain(allowed).min().map(|bytes| bytes / 4 * 3)
}

/// A worker maps a 32 MiB stack, and glibc a 64 MiB heap for it.
const MAPPED_PER_THREAD: usize = 96 << 20;

/// With this much address space for each, the workers take a quarter of it.
const BYTES_PER_THREAD: usize = 4 * MAPPED_PER_THREAD;

/// The threads of all [`ExtraThreads`] in the process, whose address space they share.
static EXTRA_THREADS: AtomicUsize = AtomicUsize::new(0);

/// The most worker threads whose stacks and heaps leave room to compute under `ulimit -v`.
pub(crate) fn affordable_threads() -> usize {
    address_space_limit().map_or(usize::MAX, threads_within)
}

/// Whether `ulimit -v` leaves room for the pools of routes that take turns.
pub(crate) fn affords_turns() -> bool {
    address_space_limit().is_none_or(|limit| limit >= 4 * BYTES_PER_THREAD)
}

fn threads_within(address_space: usize) -> usize {
    (address_space / BYTES_PER_THREAD).max(1)
}

/// Room for workers that start during a run.
pub(crate) struct ExtraThreads(usize);

impl ExtraThreads {
    /// As many as are wanted, or as the address space that is still free affords. `None` if it
    /// has no room for one, whose first allocation would then abort.
    pub(crate) fn claim(wanted: usize) -> Option<Self> {
        let free = address_space_limit().map(|limit| limit.saturating_sub(mapped_bytes()));
        if free.is_some_and(|free| free < MAPPED_PER_THREAD) {
            return None;
        }
        let count = wanted.min(free.map_or(usize::MAX, threads_within));
        EXTRA_THREADS.fetch_add(count, Ordering::Relaxed);
        Some(Self(count))
    }

    pub(crate) fn count(&self) -> usize {
        self.0
    }
}

impl Drop for ExtraThreads {
    fn drop(&mut self) {
        EXTRA_THREADS.fetch_sub(self.0, Ordering::Relaxed);
    }
}

fn mapped_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |usage| usage.virtual_mem)
}

fn address_space_limit() -> Option<usize> {
    read_number("/proc/self/limits", "Max address space")
}

/// Ceilings on the memory of the process.
pub(crate) struct MemoryBudget {
    resident: Option<usize>,
    address_space: Option<usize>,
}

impl MemoryBudget {
    /// A budget of `resident` bytes. Under `ulimit -v` it also keeps half of the free address
    /// space in reserve: a growing vector doubles in one step, and a failed allocation aborts.
    pub(crate) fn new(resident: Option<usize>) -> Self {
        let address_space = address_space_limit().map(|limit| mapped_bytes().midpoint(limit));
        Self { resident, address_space }
    }

    /// The bytes left below the nearest ceiling, or `None` if one has been passed.
    pub(crate) fn spare(&self) -> Option<usize> {
        if self.resident.is_none() && self.address_space.is_none() {
            return Some(usize::MAX);
        }
        let usage = memory_stats::memory_stats();
        let (resident, mapped) = usage.map_or((0, 0), |u| (u.physical_mem, u.virtual_mem));
        // What later workers map was never free, so half of it comes out of the reserve.
        let mapped =
            mapped.saturating_sub(EXTRA_THREADS.load(Ordering::Relaxed) * (MAPPED_PER_THREAD / 2));
        let below = |ceiling: Option<usize>, used| ceiling.unwrap_or(usize::MAX).checked_sub(used);
        Some(below(self.resident, resident)?.min(below(self.address_space, mapped)?))
    }
}

fn read_number(path: &str, label: &str) -> Option<usize> {
    number_after(&fs::read_to_string(path).ok()?, label)
}

/// The number that follows `label` at the start of a line; `None` for a word such as "unlimited".
fn number_after(text: &str, label: &str) -> Option<usize> {
    text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_soft_limit_and_ignores_words() {
        let limits = "Max stack size  8388608  unlimited\nMax address space  4096  8192  bytes\n";
        assert_eq!(number_after(limits, "Max address space"), Some(4096));
        assert_eq!(number_after("Max address space  unlimited  1", "Max address space"), None);
        assert_eq!(number_after("max\n", ""), None);
    }
}
