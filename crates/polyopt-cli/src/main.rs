//! The `polyopt` command.

mod arguments;
mod failure;
mod input;
mod plot;
mod terminal;
mod watchdog;

use std::fs;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use polyopt::{CheckError, Options, Problem, Report, Solution, SolveError, safe_memory_limit};

use crate::arguments::{Arguments, CheckArguments, Command, Limits, SolveArguments};
use crate::failure::{Exit, Failure};
use crate::watchdog::{Stage, Watchdog};

fn main() -> ExitCode {
    let start = Instant::now();
    let result = match Arguments::parse().command {
        Command::Solve(arguments) => solve(&arguments, start),
        Command::Check(arguments) => check(&arguments, start),
    };
    result.map_or_else(|failure| failure.report().into(), |()| ExitCode::SUCCESS)
}

fn solve(arguments: &SolveArguments, start: Instant) -> Result<(), Failure> {
    let watchdog = Watchdog::start(arguments.limits.deadline(start));
    terminal::listen(arguments.verbose, start);
    let problem = input::load_problem(&arguments.source(), arguments.format)?;
    if arguments.plot.is_some() {
        plot::require_drawable(&problem)?;
    }
    watchdog.enter(Stage::Solving);
    let result = problem.solve_for(arguments.polynomials(), &options(arguments, start, &watchdog));
    terminal::clear_progress();
    match result {
        Ok(answer) => deliver(&problem, &answer, arguments, &watchdog),
        Err(SolveError::Stopped(stopped)) => {
            print_report(&problem.report_stop(&stopped), arguments.json)?;
            Err(Failure::stopped(stopped.reason))
        }
        Err(SolveError::Refused(refusal)) => Err(Failure::new(Exit::BadInput, refusal)),
        Err(error) => Err(Failure::new(Exit::Failed, error)),
    }
}

fn options(arguments: &SolveArguments, start: Instant, watchdog: &Watchdog) -> Options {
    let mut options = Options::new()
        .method(arguments.method)
        .seed(arguments.seed)
        .threads(arguments.limits.threads())
        .cancel_handle(watchdog.cancel_handle());
    if let Some(deadline) = arguments.limits.deadline(start) {
        options = options.deadline(deadline);
    }
    if let Some(bytes) = arguments.memory_limit.or_else(safe_memory_limit) {
        options = options.memory_limit(bytes);
    }
    options
}

fn deliver(
    problem: &Problem,
    answer: &Solution,
    arguments: &SolveArguments,
    watchdog: &Watchdog,
) -> Result<(), Failure> {
    watchdog.enter(Stage::Writing(None));
    share_threads(&arguments.limits)?;
    watchdog.enter(Stage::Writing(answer.value_f64()));
    print_report(&answer.report().digits(arguments.digits as usize), arguments.json)?;
    let Some(path) = &arguments.plot else { return Ok(()) };
    watchdog.enter(Stage::Plotting);
    fs::write(path, plot::draw(problem, answer)?).map_err(|error| {
        Failure::new(Exit::BadInput, format_args!("cannot write {}: {error}", path.display()))
    })
}

fn check(arguments: &CheckArguments, start: Instant) -> Result<(), Failure> {
    let watchdog = Watchdog::start(arguments.limits.deadline(start));
    let (problem_source, answer_source) = arguments.sources()?;
    let problem = input::load_problem(&problem_source, arguments.format)?;
    let json = answer_source.read(u64::MAX)?;
    share_threads(&arguments.limits)?;
    watchdog.enter(Stage::Checking);
    match problem.check(json) {
        Ok(report) => print(|out| writeln!(out, "{report}")),
        Err(CheckError::Malformed(fault)) => {
            let message = format_args!("{answer_source} is not a valid answer: {fault}");
            Err(Failure::new(Exit::BadInput, message))
        }
        Err(error) => Err(Failure::new(Exit::Failed, error)),
    }
}

/// Gives the work outside the solver as many threads as the solver had, counting this one.
fn share_threads(limits: &Limits) -> Result<(), Failure> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(limits.threads()).use_current_thread();
    pool.build_global()
        .map_err(|error| Failure::new(Exit::Failed, format_args!("cannot start threads: {error}")))
}

fn print_report(report: &Report, json: bool) -> Result<(), Failure> {
    print(|out| if json { report.write_json(out) } else { writeln!(out, "{report}") })
}

/// Writes to standard output. A reader that closes the pipe has had all that it wants.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = io::stdout();
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::new(Exit::Failed, format_args!("cannot write the answer: {error}")))
        }
        _ => Ok(()),
    }
}
