//! Runs the solver on its own threads while the calling thread enforces the limits.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use polyopt_modular::Seed;
use polyopt_modular::interrupt::Interrupt;
use polyopt_roots::RealPoint;

use crate::incumbent::{Contender, Incumbent};
use crate::memory::MemoryBudget;
use crate::metered::Metered;
use crate::workers::{run_to_end, start_workers, stopped};
use crate::{BestFeasible, Options, Outcome, Problem, Sense, SolveError, StopReason, algebra};

/// How often the limits are looked at. Threads that fill memory at a few GB/s overshoot by tens
/// of megabytes, and a look costs some microseconds.
const POLL_INTERVAL: Duration = Duration::from_millis(5);
/// The precision promised by [`BestFeasible::value`].
const BEST_VALUE_BITS: u64 = 64;

/// Finds the infimum or supremum of a problem, and whether it is attained.
///
/// When a limit of the options stops the run, this returns within a few milliseconds. The worker
/// threads then unwind and free their memory in the background.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, SolveError> {
    let lookout = Arc::new(Lookout::new(problem.clone()));
    let (shared, method, seed) = (lookout.clone(), options.method, Seed::new(options.seed));
    let job =
        move || algebra::optimize(&shared.problem, method, seed, &|point| shared.offer(point));
    supervise(options, || Metered::start(job)?.finish()).map_err(|mut error| {
        if let SolveError::Stopped(stopped) = &mut error {
            stopped.best = lookout.best().map(Box::new);
        }
        error
    })
}

/// At least one point in each connected component of the feasible set, so none exactly when the
/// problem is infeasible. The objective and the options' method play no part.
pub fn sample_points(problem: &Problem, options: &Options) -> Result<Vec<RealPoint>, SolveError> {
    let (problem, seed) = (problem.clone(), Seed::new(options.seed));
    supervise(options, move || algebra::sample_points(&problem, seed))
}

/// Runs a job on a pool of its own. Its [`Metered`] jobs obey the same limits.
pub(crate) fn supervise<T: Send + 'static>(
    options: &Options,
    job: impl FnOnce() -> Result<T, SolveError> + Send + 'static,
) -> Result<T, SolveError> {
    let deadline = options.deadline_from(Instant::now());
    let interrupt = Interrupt::default();
    let pool = start_workers(options.thread_count(), &interrupt)?;
    let memory = MemoryBudget::new(options.memory_limit);
    let enforce_limits = || {
        let spare = spare_memory_within_limits(options, deadline, &memory).map_err(|reason| {
            interrupt.raise();
            stopped(reason)
        });
        spare.map(|bytes| interrupt.set_spare_memory(bytes))
    };
    enforce_limits()?;
    let (sender, receiver) = mpsc::channel();
    // Sending fails only when the run has been stopped, and then nobody wants the result.
    pool.spawn(move || drop(sender.send(run_to_end(job))));
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => enforce_limits()?,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(SolveError::Internal("the worker threads were lost".into()));
            }
        }
    }
}

fn spare_memory_within_limits(
    options: &Options,
    deadline: Option<Instant>,
    memory: &MemoryBudget,
) -> Result<usize, StopReason> {
    if options.cancel.as_ref().is_some_and(|handle| handle.is_cancelled()) {
        return Err(StopReason::Cancelled);
    }
    if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
        return Err(StopReason::TimeLimit);
    }
    memory.spare().ok_or(StopReason::MemoryLimit)
}

/// Keeps the best feasible point for a run that is stopped.
struct Lookout {
    problem: Problem,
    incumbent: Mutex<Incumbent<Sighting>>,
}

/// A feasible point. Its value is enclosed on arrival, so stopping computes nothing.
struct Sighting {
    found: BestFeasible,
    sense: Sense,
}

impl Contender for Sighting {
    fn beats(&self, other: &Self) -> bool {
        let (mine, theirs) = (&self.found.value, &other.found.value);
        match self.sense {
            Sense::Minimize => mine.high() < theirs.high(),
            Sense::Maximize => mine.low() > theirs.low(),
        }
    }
}

impl Lookout {
    fn new(problem: Problem) -> Self {
        Self { problem, incumbent: Mutex::default() }
    }

    fn incumbent(&self) -> MutexGuard<'_, Incumbent<Sighting>> {
        self.incumbent.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn offer(&self, point: &RealPoint) {
        let value = point.enclosure_of(self.problem.objective(), BEST_VALUE_BITS);
        let found = BestFeasible::new(point.clone(), value);
        self.incumbent().offer(Sighting { found, sense: self.problem.sense() });
    }

    fn best(&self) -> Option<BestFeasible> {
        self.incumbent().best().map(|best| best.found.clone())
    }
}

#[cfg(test)]
mod tests {
    use polyopt_modular::interrupt::{checkpoint, reserve};
    use polyopt_poly::{QPolynomial, Rational};

    use super::*;
    use crate::{CancelHandle, Domain, Variable};

    fn spin() -> Result<(), SolveError> {
        loop {
            checkpoint();
            std::thread::yield_now();
        }
    }

    fn reason(result: Result<(), SolveError>) -> StopReason {
        match result {
            Err(SolveError::Stopped(stopped)) => stopped.reason,
            other => panic!("expected a stop, got {other:?}"),
        }
    }

    #[test]
    fn a_time_limit_stops_the_run_and_then_its_workers() {
        let (alive, watcher) = mpsc::channel::<()>();
        let result = supervise(&Options::new().time_limit(Duration::from_millis(20)), move || {
            let _alive = alive;
            rayon::join(spin, spin).0
        });
        assert_eq!(reason(result), StopReason::TimeLimit);
        assert!(watcher.recv().is_err(), "unwinding drops the sender");
    }

    #[test]
    fn cancelling_does_not_wait_for_a_busy_worker() {
        let handle = CancelHandle::new();
        let (release, blocked) = mpsc::channel::<()>();
        let result = supervise(&Options::new().cancel_handle(&handle), move || {
            handle.cancel();
            blocked.recv().map_err(|error| SolveError::Internal(error.to_string()))
        });
        assert_eq!(reason(result), StopReason::Cancelled);
        drop(release);
    }

    #[test]
    fn the_memory_limit_covers_use_and_reservations() {
        let used = supervise(&Options::new().memory_limit(1), spin);
        assert_eq!(reason(used), StopReason::MemoryLimit);
        let reserved = supervise(&Options::new().memory_limit(usize::MAX / 4), || {
            reserve(usize::MAX / 2);
            Ok(())
        });
        assert_eq!(reason(reserved), StopReason::MemoryLimit);
    }

    #[test]
    fn a_panic_is_an_internal_error() {
        let result = supervise::<()>(&Options::new(), || panic!("broken {}", "invariant"));
        assert_eq!(result.unwrap_err().to_string(), "internal error: broken invariant");
    }

    #[test]
    fn the_job_gets_the_threads_asked_for() {
        let threads = supervise(&Options::new().threads(3), || Ok(rayon::current_num_threads()));
        assert_eq!(threads.unwrap(), 3);
    }

    #[test]
    fn the_incumbent_follows_the_sense() {
        for (sense, expected) in [(Sense::Minimize, -2), (Sense::Maximize, 5)] {
            let variables = vec![Variable::new("x", Domain::Real)];
            let problem = Problem::new(variables, sense, QPolynomial::variable(0), vec![]);
            let lookout = Lookout::new(problem.unwrap());
            for x in [1, 5, -2, 3] {
                lookout.offer(&RealPoint::from_rationals(vec![Rational::from(x)]));
            }
            let best = lookout.best().unwrap();
            assert_eq!(best.point.as_rationals(), Some(vec![Rational::from(expected)]));
        }
    }
}
