//! Runs the solver on its own threads while the calling thread enforces the limits.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use polyopt_modular::Seed;
use polyopt_modular::interrupt::Interrupt;
use polyopt_poly::QPolynomial;
use polyopt_roots::RealPoint;

use crate::lookout::Lookout;
use crate::memory::MemoryBudget;
use crate::routes::{self, Purpose, Run};
use crate::workers::{run_to_end, start_workers, stopped};
use crate::{
    IsolatedSolution, Options, Outcome, Polynomials, Problem, Proof, Solution, SolveError,
    StopReason, Stopped, algebra,
};

/// How often the limits are looked at. Threads that fill memory at a few GB/s overshoot by tens
/// of megabytes, and a look costs some microseconds.
const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// Finds the infimum or supremum of a problem, and whether it is attained.
///
/// When a limit of the options stops the run, this returns within a few milliseconds. The worker
/// threads then unwind and free their memory in the background.
pub fn solve(problem: &Problem, options: &Options) -> Result<Outcome, SolveError> {
    match solve_for(problem, Polynomials::Always, options)? {
        Solution::Algebraic(outcome) => Ok(outcome),
        Solution::Isolated(_) => {
            Err(SolveError::Internal("an answer lacks its polynomials".into()))
        }
    }
}

/// [`solve`], with the choice of doing without polynomials that would be dear.
pub fn solve_for(
    problem: &Problem,
    polynomials: Polynomials,
    options: &Options,
) -> Result<Solution, SolveError> {
    let method = options.method;
    watch(problem, options, move |run| {
        Ok(routes::solve(run, method, polynomials, Purpose::Answer)?.0)
    })
}

/// [`solve_for`], with a proof of as much of the answer as can be proved.
///
/// If time or memory runs out after the answer is known, it is returned with an empty proof.
pub fn prove(
    problem: &Problem,
    polynomials: Polynomials,
    options: &Options,
) -> Result<(Solution, Proof), SolveError> {
    let (method, effort) = (options.method, options.counted_proof_effort());
    let (sender, answer) = mpsc::channel();
    let result = watch(problem, options, move |run| {
        let (mut solution, search) = routes::solve(run, method, polynomials, Purpose::Proof)?;
        // Sending fails only when the run has been stopped, and then nobody wants the answer.
        drop(sender.send(solution.clone()));
        let proof = routes::prove(run, &mut solution, search, effort)?;
        Ok((solution, proof))
    });
    match (result, answer.try_recv()) {
        (Err(SolveError::Stopped(Stopped { reason, .. })), Ok(solution))
            if reason != StopReason::Cancelled =>
        {
            let gap = format!("anything that the answer does not show by itself: {reason}");
            Ok((solution, Proof::of_nothing(problem).without(gap)))
        }
        (result, _) => result,
    }
}

/// The polynomials of an optimum that [`solve_for`] found for this problem without them.
pub fn find_polynomials(
    problem: &Problem,
    optimum: &IsolatedSolution,
    options: &Options,
) -> Result<Outcome, SolveError> {
    let optimum = optimum.clone();
    watch(problem, options, move |run| {
        run.lookout.offer_isolated(optimum.clone());
        run.lookout.declare_optimal();
        Ok(run.attained_at(&run.with_polynomials(optimum.point())?))
    })
}

/// Supervises a job, and adds what its lookout has seen to a stop.
fn watch<T: Send + 'static>(
    problem: &Problem,
    options: &Options,
    job: impl FnOnce(&Run) -> Result<T, SolveError> + Send + 'static,
) -> Result<T, SolveError> {
    let (problem, seed) = (problem.clone(), Seed::new(options.seed));
    let lookout = Arc::new(Lookout::new(problem.clone()));
    let shared = lookout.clone();
    supervise(options, move || job(&Run::new(&problem, seed, shared))).map_err(
        |error| match error {
            SolveError::Stopped(stopped) => SolveError::Stopped(lookout.report(stopped.reason)),
            error => error,
        },
    )
}

/// At least one point in each connected component of the feasible set, so none exactly when the
/// problem is infeasible. The objective and the options' method play no part.
pub fn sample_points(problem: &Problem, options: &Options) -> Result<Vec<RealPoint>, SolveError> {
    let (problem, seed) = (problem.clone(), Seed::new(options.seed));
    supervise(options, move || {
        let points = algebra::sample_points(&problem.lowered(|_| false), seed)?;
        let kept = Vec::from_iter((0..problem.variables().len()).map(QPolynomial::variable));
        Ok(if problem.is_polynomial() {
            points
        } else {
            points.iter().map(|own| own.map(&kept).simplified()).collect()
        })
    })
}

/// Runs other work of these crates, such as reading a problem, under the options' limits on time and
/// memory and their cancel handle. It returns within a few milliseconds of a stop.
pub fn within_limits<T: Send + 'static>(
    options: &Options,
    job: impl FnOnce() -> T + Send + 'static,
) -> Result<T, SolveError> {
    supervise(&options.clone().threads(1), move || Ok(job()))
}

/// Runs a job on a pool of its own. Its [`Metered`](crate::metered::Metered) jobs obey the same limits.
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

#[cfg(test)]
mod tests {
    use polyopt_modular::interrupt::{checkpoint, reserve};

    use super::*;
    use crate::CancelHandle;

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
    fn running_out_of_primes_is_a_refusal_with_or_without_a_memory_limit() {
        for options in [Options::new(), Options::new().memory_limit(usize::MAX / 4)] {
            let result = supervise(&options, || {
                let primes = polyopt_modular::Primes::new(Seed::new(0)).at_most(5);
                Ok(polyopt_modular::lift_or_stop(primes, |field| Some(vec![field.pow(3, 1000)])))
            });
            let Err(SolveError::Refused(refusal)) = result else { panic!("{result:?}") };
            assert!(refusal.to_string().contains("too long"));
        }
    }

    #[test]
    fn reading_stops_in_every_format() {
        use polyopt_formats::{Format, read_problem};
        let formats = [
            Format::Pop,
            Format::Gams,
            Format::Lp,
            Format::Pip,
            Format::SmtLib,
            Format::Nl,
            Format::Mps,
        ];
        for format in formats {
            let (handle, (sender, went_on)) = (CancelHandle::new(), mpsc::channel());
            let (stopped, told) = mpsc::channel::<()>();
            let result = within_limits(&Options::new().cancel_handle(&handle), move || {
                handle.cancel();
                assert!(told.recv().is_err());
                sender.send(read_problem(b"g3 x\n", format).is_ok())
            });
            assert_eq!(reason(result.map(drop)), StopReason::Cancelled);
            drop(stopped);
            assert!(went_on.recv().is_err(), "{format:?} was read to its end");
        }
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
}
