//! Jobs that run for a counted amount of work at a time, so that routes can take turns.

#[cfg(test)]
mod tests;

use std::sync::mpsc::{self, Receiver};

use polyopt_modular::interrupt::{Meter, checkpoint};
use rayon::ThreadPool;

use crate::memory::ExtraThreads;
use crate::workers::{run_to_end, start_workers, stopped};
use crate::{SolveError, StopReason};

/// A job on threads of its own, which pauses when it has spent what it was granted.
///
/// Whether it ends within an allowance is the same on any machine and number of threads. How far
/// it has come at a pause is not. Dropping it stops the job, which then unwinds in the background.
pub(crate) struct Metered<T> {
    meter: Meter,
    pool: ThreadPool,
    _threads: ExtraThreads,
    /// The job, until the first advance.
    unstarted: Option<Box<dyn FnOnce() + Send>>,
    result: Receiver<Result<T, SolveError>>,
}

impl<T: Send + 'static> Metered<T> {
    /// Prepares a job with as many threads as the current pool, under the limits of the run that
    /// the calling thread works for.
    pub(crate) fn start(
        job: impl FnOnce() -> Result<T, SolveError> + Send + 'static,
    ) -> Result<Self, SolveError> {
        let threads = ExtraThreads::claim(rayon::current_num_threads())
            .ok_or_else(|| stopped(StopReason::MemoryLimit))?;
        let meter = Meter::under_this_thread();
        let pool = start_workers(threads.count(), meter.interrupt())?;
        let ((sender, result), shared) = (mpsc::channel(), meter.clone());
        let run = move || {
            // Sending fails only when the job has been dropped, and then nobody wants the result.
            drop(sender.send(run_to_end(job)));
            shared.end();
        };
        Ok(Self { meter, pool, _threads: threads, unstarted: Some(Box::new(run)), result })
    }

    /// Grants more units and waits. `None` means that the whole job takes more than all that it
    /// has been granted. The result is given once.
    ///
    /// This is a checkpoint: it unwinds if the caller's run is stopped meanwhile.
    pub(crate) fn advance(&mut self, units: u64) -> Option<Result<T, SolveError>> {
        self.meter.grant(units);
        if let Some(job) = self.unstarted.take() {
            self.pool.spawn(job);
        }
        let is_overdrawn = self.meter.wait_for_overdraft();
        checkpoint();
        let lost = |_| Err(SolveError::Internal("the result of a job was lost".into()));
        (!is_overdrawn).then(|| self.result.recv().unwrap_or_else(lost))
    }
}

impl<T> Metered<T> {
    /// All that the job has spent, once it has ended.
    pub(crate) fn spent(&self) -> u64 {
        self.meter.spent()
    }
}

impl<T> Drop for Metered<T> {
    fn drop(&mut self) {
        self.meter.interrupt().raise();
    }
}
