//! The threads of a job, and the ways in which it can end.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

use polyopt_groebner::GroebnerError;
use polyopt_modular::interrupt::{Interrupt, Interrupted};
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};
use tracing::Dispatch;

use crate::{SolveError, StopReason};

/// Stolen jobs pile up on a worker's stack, so it gets far more than the usual 2 MiB. Only the
/// part that is touched takes memory.
const STACK_BYTES: usize = 32 << 20;

pub(crate) fn start_workers(
    threads: usize,
    interrupt: &Interrupt,
) -> Result<ThreadPool, SolveError> {
    // A subscriber that the caller has set for its own thread hears the workers too.
    let listener = tracing::dispatcher::get_default(Dispatch::clone);
    let spawn = |worker: ThreadBuilder| {
        let (interrupt, listener) = (interrupt.clone(), listener.clone());
        let thread = thread::Builder::new().name(format!("polyopt-{}", worker.index()));
        let work = move || {
            interrupt.watch_on_this_thread();
            tracing::dispatcher::with_default(&listener, || worker.run());
        };
        thread.stack_size(STACK_BYTES).spawn(work).map(drop)
    };
    ThreadPoolBuilder::new()
        .num_threads(threads)
        .spawn_handler(spawn)
        .build()
        .map_err(|error| SolveError::Internal(format!("cannot start worker threads: {error}")))
}

pub(crate) fn run_to_end<T>(job: impl FnOnce() -> Result<T, SolveError>) -> Result<T, SolveError> {
    match catch_unwind(AssertUnwindSafe(|| Interrupt::catch(job))) {
        Ok(Ok(result)) => result,
        Ok(Err(Interrupted::OutOfMemory)) => Err(stopped(StopReason::MemoryLimit)),
        Ok(Err(Interrupted::OutOfPrimes)) => Err(GroebnerError::NumbersTooLong.into()),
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
