//! The `polyopt` command, for programs that ship it. To solve problems, use the `polyopt` crate.

mod ampl;
mod arguments;
mod failure;
mod input;
mod output_file;
mod plot;
mod terminal;
mod watchdog;

use std::ffi::OsString;
use std::fs;
use std::io::{self, Write};
use std::time::Instant;

use clap::Parser;
use polyopt::{CheckError, Options, Proof, Report, SolveError, Stopped, safe_memory_limit};
pub use polyopt::{Problem, Solution};

use crate::arguments::{Arguments, CheckArguments, Command, Limits, SolveArguments};
use crate::failure::{Exit, Failure};
use crate::output_file::{OutputFile, unwritable};
use crate::watchdog::{Stage, Watchdog};

/// Runs the command, and returns its exit status. The first argument is the program's name.
///
/// It is for one call in a process of its own: it takes over Ctrl-C and the global thread pool, and
/// ends the process on bad usage or at a time limit.
pub fn run(arguments: Vec<OsString>) -> u8 {
    let start = Instant::now();
    let result = match arguments.get(1..).unwrap_or_default() {
        [flag] if flag == "-v" => print(|out| writeln!(out, "{}", ampl::BANNER)),
        [flag] if flag == "-=" => print(ampl::list_options),
        [stub, flag, words @ ..] if flag == "-AMPL" => ampl::solve(stub.as_ref(), words, start),
        _ => match Arguments::parse_from(arguments).command {
            Command::Solve(arguments) => solve(&arguments, start),
            Command::Check(arguments) => check(&arguments, start),
        },
    };
    result.map_or_else(|failure| failure.report() as u8, |()| 0)
}

/// The SVG text that `--plot` writes, or why there is none.
pub fn plot(problem: &Problem, solution: &Solution) -> Result<String, String> {
    let picture = plot::require_drawable(problem).and_then(|()| plot::draw(problem, solution));
    picture.map_err(|failure| failure.text.trim_start_matches("error: ").to_owned())
}

fn solve(arguments: &SolveArguments, start: Instant) -> Result<(), Failure> {
    let watchdog = Watchdog::start(arguments.limits.deadline(start));
    terminal::listen(arguments.verbose, start);
    let problem = input::load_problem(&arguments.source(), &arguments.reading)?;
    if arguments.plot.is_some() {
        plot::require_drawable(&problem)?;
    }
    match optimize(&problem, arguments, start, &watchdog)? {
        Ok((answer, proof)) => {
            print_report(&report(&answer, arguments, &watchdog)?, arguments.json)?;
            watchdog.enter(Stage::WritingProof);
            proof.map_or(Ok(()), |(file, proof)| file.write_proof(&proof))?;
            let Some(path) = &arguments.plot else { return Ok(()) };
            watchdog.enter(Stage::Plotting);
            fs::write(path, plot::draw(&problem, &answer)?).map_err(|error| unwritable(path, error))
        }
        Err(stopped) => {
            print_report(&problem.report_stop(&stopped), arguments.json)?;
            Err(Failure::stopped(stopped.reason))
        }
    }
}

/// An answer, and if one was asked for, its proof and the file for that.
type Solved<'a> = (Solution, Option<(OutputFile<'a>, Proof)>);

/// Runs the solver until it has an answer or is stopped.
fn optimize<'a>(
    problem: &Problem,
    arguments: &'a SolveArguments,
    start: Instant,
    watchdog: &Watchdog,
) -> Result<Result<Solved<'a>, Stopped>, Failure> {
    let create = |path| OutputFile::create(path, "proof", &arguments.source());
    let proof_file = arguments.proof.as_deref().map(create).transpose()?;
    watchdog.enter(Stage::Solving);
    let (polynomials, options) = (arguments.polynomials(), options(arguments, start, watchdog));
    let result = match proof_file {
        Some(file) => problem
            .prove(polynomials, &options)
            .map(|(answer, proof)| (answer, Some((file, proof)))),
        None => problem.solve_for(polynomials, &options).map(|answer| (answer, None)),
    };
    terminal::clear_progress();
    match result {
        Ok(solved) => Ok(Ok(solved)),
        Err(SolveError::Stopped(stopped)) => Ok(Err(stopped)),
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
    arguments.proof_effort.into_iter().fold(options, Options::proof_effort)
}

/// Makes ready to write an answer.
fn report(
    answer: &Solution,
    arguments: &SolveArguments,
    watchdog: &Watchdog,
) -> Result<Report, Failure> {
    watchdog.enter(Stage::Writing(None));
    share_threads(&arguments.limits)?;
    watchdog.enter(Stage::Writing(answer.value_f64()));
    Ok(answer.report().digits(arguments.digits as usize))
}

fn check(arguments: &CheckArguments, start: Instant) -> Result<(), Failure> {
    let watchdog = Watchdog::start(arguments.limits.deadline(start));
    let (problem_source, answer_source, proof_source) = arguments.sources()?;
    let problem = input::load_problem(&problem_source, &arguments.reading)?;
    let json = answer_source.read(u64::MAX)?;
    share_threads(&arguments.limits)?;
    watchdog.enter(Stage::Checking);
    let result = match &proof_source {
        Some(source) => problem.check_proof(json, source.open()?),
        None => problem.check(json),
    };
    match result {
        Ok(report) => {
            print(|out| writeln!(out, "{report}"))?;
            let holds = proof_source.is_none() || report.is_complete();
            holds
                .then_some(())
                .ok_or_else(|| Failure::new(Exit::Failed, "part of the answer is not proved"))
        }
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
