//! Makes one measurement: writes the input, times the solver and judges its answer.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};

use anyhow::{Context, Result};
use indicatif::ProgressBar;
use polyopt::Problem;
use tempfile::TempDir;

use super::check::{self, Finding};
use super::models::{self, Bracket, scip};
use super::process::{Process, Usage};
use super::programs::Programs;
use super::results::{Ending, Measurement, Results, Solver};
use super::rows::{Row, Table};
use super::{msolve, qepcad, report, z3};

/// A short run is repeated until it has had this many runs or this much time.
const MOST_RUNS: usize = 5;
const REPEAT_SECONDS: f64 = 3.0;

pub(super) struct Job {
    pub(super) row: Row,
    pub(super) solver: Solver,
    pub(super) threads: u16,
    pub(super) limit: f64,
}

impl Job {
    pub(super) fn produces(&self, measurement: &Measurement) -> bool {
        let Measurement { table, row, solver, threads, .. } = measurement;
        (*table, row, *solver, *threads)
            == (self.row.table, &self.row.name, self.solver, self.threads)
    }
}

/// The best of a command's runs.
struct Timing {
    usage: Usage,
    runs: usize,
    ending: Ending,
    bracket: Option<Bracket>,
}

/// How a command is timed.
struct Clock {
    limit: f64,
    /// How much longer a solver that keeps the limit by itself may live.
    grace: f64,
    /// Reads the solver's own time from its output, to stand for that of the process.
    own: Option<fn(&str) -> Option<f64>>,
}

pub(super) struct Runner<'a> {
    programs: &'a Programs,
    pub(super) results: &'a mut Results,
    saved: &'a Path,
    progress: ProgressBar,
    scratch: TempDir,
}

impl<'a> Runner<'a> {
    pub(super) fn new(
        programs: &'a Programs,
        results: &'a mut Results,
        saved: &'a Path,
        progress: ProgressBar,
    ) -> Result<Self> {
        Ok(Self { programs, results, saved, progress, scratch: TempDir::new()? })
    }

    /// Measures and saves a job, unless that is done. A time-out is tried again at a higher limit.
    pub(super) fn measure(&mut self, job: &Job) -> Result<()> {
        let Job { row, solver, threads, limit } = job;
        let stands = |m: &Measurement| m.ending != Ending::TimedOut || m.seconds >= *limit;
        if self.results.get(row, *solver, *threads).is_some_and(stands) {
            return Ok(());
        }
        let label = format!("{} {} ×{threads}", row.id(), solver.name());
        self.progress.set_message(label.clone());
        let Timing { usage, runs, ending, bracket } = match solver {
            Solver::Msolve => self.msolve(job),
            Solver::Z3 => self.z3(job),
            Solver::Qepcad => self.qepcad(job),
            Solver::Scip => self.scip(job),
            _ if row.table == Table::Models => self.polyopt_on_model(job),
            _ => self.polyopt(job),
        }
        .with_context(|| label.clone())?;
        let measurement = Measurement {
            table: row.table,
            row: row.name.clone(),
            size: row.size,
            solver: *solver,
            threads: *threads,
            seconds: usage.seconds,
            runs,
            peak_bytes: usage.peak_bytes,
            ending,
            bracket,
            sitting: self.results.sittings.len() - 1,
        };
        let (time, reason) = (report::time(Some(&measurement)), report::reason(&measurement));
        self.progress.suspend(|| eprintln!("{label}: {time} {}", reason.unwrap_or_default()));
        self.results.forget(|old| job.produces(old));
        self.results.measurements.push(measurement);
        self.results.save(self.saved)
    }

    fn polyopt(&self, job: &Job) -> Result<Timing> {
        let text = job.row.text(self.results.seed)?;
        let mut command = Command::new(self.programs.path(job.solver)?);
        command.arg("solve").arg(self.write("problem.pop", &text)?).arg("--json");
        command.args(["--threads", &job.threads.to_string()]);
        let proof = (job.solver == Solver::Proved).then(|| self.scratch.path().join("proof"));
        match job.solver {
            Solver::Cheap | Solver::Proved => command.args(["--polynomials", "cheap"]),
            method => command.args(["--method", method.name()]),
        };
        proof.iter().for_each(|path| _ = command.arg("--proof").arg(path));
        self.time(command, job.limit, |json| {
            let proof = proof.map(fs::read).transpose()?;
            check::judge(
                &job.row,
                self.results.seed,
                &Problem::parse(&text)?,
                json.as_bytes(),
                proof.as_deref(),
            )
        })
    }

    fn polyopt_on_model(&self, job: &Job) -> Result<Timing> {
        let (program, model) = (self.programs.path(job.solver)?, job.row.file()?);
        let command = models::polyopt::command(program, model, job.threads, job.limit);
        let clock = Clock { limit: job.limit, grace: models::polyopt::GRACE_SECONDS, own: None };
        self.time_by(command, clock, |status, output| {
            let complaint = self.complaint()?;
            Ok(status.code().and_then(|code| models::polyopt::judge(code, output, &complaint)))
        })
    }

    fn scip(&self, job: &Job) -> Result<Timing> {
        let (python, model) = (self.programs.path(job.solver)?, job.row.file()?);
        let command = scip::command(python, self.scratch.path(), model, job.limit)?;
        let (grace, own) = (scip::GRACE_SECONDS, Some(scip::seconds as _));
        self.time_by(command, Clock { limit: job.limit, grace, own }, |status, output| {
            Ok(status.success().then(|| scip::judge(output)))
        })
    }

    fn msolve(&mut self, job: &Job) -> Result<Timing> {
        let program = self.programs.path(job.solver)?;
        let instance = job.row.instance(self.results.seed).context("msolve takes random rows")?;
        let form = match self.results.forms.get(&job.row.name) {
            Some(&form) => form,
            None => msolve::faster_form(program, &instance, self.scratch.path(), job.limit)?,
        };
        self.results.forms.insert(job.row.name.clone(), form);
        let input = self.write("system.ms", &instance.to_msolve(form))?;
        let command = msolve::command(program, &input, job.threads);
        self.time(command, job.limit, |output| Ok(msolve::judge(&instance, form, output)))
    }

    fn z3(&self, job: &Job) -> Result<Timing> {
        let input = self.write("problem.smt2", &z3::input(&self.problem(job)?))?;
        let command = z3::command(self.programs.path(job.solver)?, &input);
        self.time(command, job.limit, |text| Ok(z3::judge(text, &Finding::expected(&job.row)?)))
    }

    fn qepcad(&self, job: &Job) -> Result<Timing> {
        let input = self.write("problem.qepcad", &qepcad::input(&self.problem(job)?))?;
        let (program, expected) = (self.programs.path(job.solver)?, Finding::expected(&job.row)?);
        let time = |cells| {
            let command = qepcad::command(program, &input, cells, job.limit);
            self.time(command, job.limit, |output| Ok(qepcad::judge(output, &expected)))
        };
        let [small, large] = qepcad::HEAP_CELLS;
        let timing = time(small)?;
        if self.read("output")?.contains(qepcad::HEAP_IS_FULL) { time(large) } else { Ok(timing) }
    }

    fn problem(&self, job: &Job) -> Result<Problem> {
        Ok(Problem::parse(&job.row.text(self.results.seed)?)?)
    }

    fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.scratch.path().join(name);
        fs::write(&path, text)?;
        Ok(path)
    }

    fn read(&self, name: &str) -> Result<String> {
        Ok(String::from_utf8_lossy(&fs::read(self.scratch.path().join(name))?).into_owned())
    }

    /// The line of the last run's standard error that says what went wrong.
    fn complaint(&self) -> Result<String> {
        let errors = self.read("errors")?;
        let names_error = |line: &&str| line.starts_with("error") || line.contains("Error: ");
        Ok(errors.lines().find(names_error).or(errors.lines().next()).unwrap_or_default().into())
    }

    /// Times a command that is killed at the limit, and has an answer only if it succeeds.
    fn time(
        &self,
        command: Command,
        limit: f64,
        judge: impl FnOnce(&str) -> Result<Ending>,
    ) -> Result<Timing> {
        self.time_by(command, Clock { limit, grace: 0.0, own: None }, |status, output| {
            Ok(if status.success() { Some((judge(output)?, None)) } else { None })
        })
    }

    /// Runs a command, judges its output, and repeats it if it was right and short.
    /// `judge` gives `None` for an exit status that means failure.
    fn time_by(
        &self,
        mut command: Command,
        Clock { limit, grace, own }: Clock,
        judge: impl FnOnce(ExitStatus, &str) -> Result<Option<(Ending, Option<Bracket>)>>,
    ) -> Result<Timing> {
        let [output, errors] = ["output", "errors"].map(|name| self.scratch.path().join(name));
        let mut run = || -> Result<(Usage, f64)> {
            let process = Process::start(&mut command, &output, &errors)?;
            let usage = process.finish_within(limit + grace)?;
            let seconds = own.and_then(|read| read(&self.read("output").ok()?));
            let seconds = seconds.unwrap_or(usage.seconds).min(limit);
            Ok((Usage { seconds, ..usage }, usage.seconds))
        };
        let (mut usage, mut spent) = run()?;
        let (ending, bracket) = match usage.status {
            None => (Ending::TimedOut, None),
            Some(status) => match judge(status, &self.read("output")?)? {
                Some((Ending::Answered { .. }, _)) if usage.seconds >= limit => {
                    (Ending::TimedOut, None)
                }
                Some(verdict) => verdict,
                None => (Ending::Failed(format!("{status} {}", self.complaint()?)), None),
            },
        };
        if ending == Ending::TimedOut {
            usage.seconds = limit;
        }
        let (mut runs, is_right) = (1, matches!(ending, Ending::Answered { .. }));
        while is_right && runs < MOST_RUNS && spent < REPEAT_SECONDS {
            let (again, wall_seconds) = run()?;
            (runs, spent) = (runs + 1, spent + wall_seconds);
            let failure = again.status.filter(|status| !status.success() && again.seconds < limit);
            if let Some(status) = failure {
                let ending = Ending::Failed(format!("{status} when repeated"));
                return Ok(Timing { usage, runs, ending, bracket });
            }
            usage.seconds = usage.seconds.min(again.seconds);
            usage.peak_bytes = usage.peak_bytes.max(again.peak_bytes);
        }
        Ok(Timing { usage, runs, ending, bracket })
    }
}
