//! Work that leaves the interpreter free, and that Ctrl-C ends.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use polyopt::{CancelHandle, Method, Options, safe_memory_limit};
use pyo3::prelude::*;

use crate::errors::{bad_input, internal};
use crate::log::Listener;

/// How often signals are looked at.
const POLL_INTERVAL: Duration = Duration::from_millis(20);
/// As much as the main thread of the command has.
const STACK_BYTES: usize = 8 << 20;

/// The attributes of the package's `Settings`, which it has validated.
#[derive(FromPyObject)]
pub(crate) struct Settings {
    method: String,
    seed: u64,
    threads: Option<usize>,
    time_limit: Option<f64>,
    memory_limit: Option<usize>,
    proof_effort: Option<f64>,
    verbose: u8,
}

impl Settings {
    /// Runs a job that obeys these settings, and cancels it on Ctrl-C.
    pub(crate) fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&Options) -> PyResult<T> + Send + 'static,
    ) -> PyResult<T> {
        let cancel = CancelHandle::new();
        let options = self.options()?.cancel_handle(&cancel);
        let listener = Listener::at(self.verbose);
        let result = wait(
            py,
            move || job(&options),
            || listener.as_ref().map_or(Ok(()), |own| own.deliver(py)),
        );
        cancel.cancel();
        result
    }

    fn options(&self) -> PyResult<Options> {
        let duration = |seconds: f64| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let method: Method = self.method.parse().map_err(bad_input)?;
        let options =
            Options::new().method(method).seed(self.seed).threads(self.threads.unwrap_or(0));
        let options = self.time_limit.map(duration).into_iter().fold(options, Options::time_limit);
        let options =
            self.proof_effort.map(duration).into_iter().fold(options, Options::proof_effort);
        Ok(self
            .memory_limit
            .or_else(safe_memory_limit)
            .into_iter()
            .fold(options, Options::memory_limit))
    }
}

/// Runs a job with no limits, and cancels it on Ctrl-C.
pub(crate) fn run_cancellable<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce(&Options) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let cancel = CancelHandle::new();
    let options = Options::new().cancel_handle(&cancel);
    let result = run(py, move || job(&options));
    cancel.cancel();
    result
}

/// Runs a job that cannot be cancelled. After Ctrl-C it ends by itself, unseen.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce() -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    wait(py, job, || Ok(()))
}

/// The job has a thread of its own, which also keeps a panic away from Python.
fn wait<T: Send + 'static>(
    py: Python<'_>,
    job: impl FnOnce() -> PyResult<T> + Send + 'static,
    meanwhile: impl Fn() -> PyResult<()>,
) -> PyResult<T> {
    let (sender, mut receiver) = mpsc::channel();
    let worker =
        thread::Builder::new().stack_size(STACK_BYTES).spawn(move || drop(sender.send(job())));
    let worker =
        worker.map_err(|error| internal(format_args!("cannot start a thread: {error}")))?;
    loop {
        let waiting = &mut receiver;
        let received = py.detach(move || waiting.recv_timeout(POLL_INTERVAL));
        meanwhile()?;
        match received {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            Err(RecvTimeoutError::Disconnected) => {
                let panic = worker.join().err();
                let text = panic.as_ref().and_then(|own| {
                    own.downcast_ref::<String>()
                        .map(String::as_str)
                        .or(own.downcast_ref::<&str>().copied())
                });
                return Err(internal(format_args!(
                    "internal error: {}",
                    text.unwrap_or("a thread was lost")
                )));
            }
        }
    }
}
