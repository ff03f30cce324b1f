//! The threads of a job, and the ways in which it can end.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use polyopt_modular::interrupt::{Interrupt, Interrupted};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{SolveError, StopReason};

/// Stolen jobs pile up on a worker's stack, so it gets far more than the usual 2 MiB. Only the
/// part that is touched takes memory.
const STACK_BYTES: usize = 32 << 20;

pub(crate) fn start_workers(
    threads: usize,
    interrupt: &Interrupt,
) -> Result<ThreadPool, SolveError> {
    let interrupt = interrupt.clone();
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(STACK_BYTES)
        .thread_name(|index| format!("polyopt-{index}"))
        .start_handler(move |_| interrupt.watch_on_this_thread())
        .build()
        .map_err(|error| SolveError::Internal(format!("cannot start worker threads: {error}")))
}

pub(crate) fn run_to_end<T>(job: impl FnOnce() -> Result<T, SolveError>) -> Result<T, SolveError> {
    match catch_unwind(AssertUnwindSafe(|| Interrupt::catch(job))) {
        Ok(Ok(result)) => result,
        Ok(Err(Interrupted::OutOfMemory)) => Err(stopped(StopReason::MemoryLimit)),
        Ok(Err(_)) => Err(stopped(StopReason::Cancelled)),
        Err(panic) => Err(SolveError::Internal(panic_message(&*panic).to_owned())),
    }
}

fn panic_message(panic: &(dyn Any + Send)) -> &str {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("the solver panicked")
}

pub(crate) fn stopped(reason: StopReason) -> SolveError {
    SolveError::Stopped(reason.into())
}
