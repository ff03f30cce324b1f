//! The paper's tables and folders of GAMS models, measured on the `polyopt` binary and on its peers.

mod beyond;
mod check;
mod instance;
mod models;
mod msolve;
mod page;
mod plot;
mod process;
mod programs;
mod qepcad;
mod report;
mod results;
mod rows;
mod runner;
mod targets;
mod z3;

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use indicatif::{ProgressBar, ProgressStyle};

use self::instance::Form;
use self::page::Page;
use self::programs::Programs;
use self::results::{Results, Solver};
use self::rows::{Row, Table};
use self::runner::{Job, Runner};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Run every row, however long that takes
    #[arg(long)]
    full: bool,
    /// Run this table only; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    table: Vec<Table>,
    /// A folder of GAMS models, `*.gms`, for `--table models`; may be repeated
    #[arg(long, value_name = "DIR")]
    dir: Vec<PathBuf>,
    /// Run only rows whose TABLE-NAME contains this, such as `bounded-8-2-2` or `vor1`
    #[arg(long, value_name = "TEXT", value_delimiter = ',')]
    rows: Vec<String>,
    /// Also run msolve, Z3 and QEPCAD, where installed
    #[arg(long)]
    peers: bool,
    /// Run only these methods of polyopt or peers
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    solver: Vec<Solver>,
    /// The thread counts of `bounded`; the other tables use the largest [default: 1,2, or 1 for `models`]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    threads: Vec<u16>,
    /// The seed of the random problems
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// The limit of one run [default: 60, or 900 with --full, or 10 for `models`]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<f64>,
    /// The limit of one run of Z3 or QEPCAD
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value_t = 10.0)]
    peer_limit: f64,
    /// The time within which a problem of `beyond` counts as solved
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value_t = 60.0)]
    beyond_limit: f64,
    /// Without --full, start no further row of the paper's tables after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, default_value_t = 300.0)]
    budget: f64,
    /// The polyopt binary to measure [default: a release build of this checkout]
    #[arg(long, visible_alias = "bin", value_name = "PATH")]
    binary: Option<PathBuf>,
    /// Where the Markdown, JSON and SVG go [default: target/bench]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Keep the saved measurements and make the missing ones
    #[arg(long)]
    resume: bool,
    /// Like --resume, but measure polyopt again on the chosen rows
    #[arg(long)]
    redo: bool,
    /// Measure nothing, and report the saved measurements
    #[arg(long)]
    report_only: bool,
    /// Rewrite the generated sections of the pages on benchmarks, and their plot
    #[arg(long)]
    update_docs: bool,
    /// Only write the random rows, and msolve's inputs for them, to a directory
    #[arg(long, value_name = "DIR")]
    write_problems: Option<PathBuf>,
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    let positive = |seconds: &f64| seconds.is_finite() && *seconds > 0.0;
    text.parse().ok().filter(positive).ok_or("expected a positive number of seconds")
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

impl Arguments {
    fn runs_models(&self) -> bool {
        self.wants_table(Table::Models)
    }

    fn validate(&self) -> Result<()> {
        if !self.runs_models() {
            ensure!(self.dir.is_empty(), "--dir needs --table models");
            return Ok(());
        }
        let is_alone = self.table.iter().all(|&table| table == Table::Models);
        ensure!(is_alone, "--table models has a report of its own; run the other tables apart");
        ensure!(self.report_only || !self.dir.is_empty(), "--table models needs --dir DIR");
        ensure!(self.write_problems.is_none(), "--table models has no problems to write");
        Ok(())
    }

    fn wants_row(&self, id: &str) -> bool {
        self.rows.is_empty() || self.rows.iter().any(|text| id.contains(&text.to_lowercase()))
    }

    fn wants_solver(&self, solver: Solver) -> bool {
        let by_default = self.peers || !solver.is_peer() || solver == Solver::Scip;
        let takes_part = Table::ALL
            .iter()
            .chain([&Table::Models])
            .any(|&table| self.wants_table(table) && table.solvers().contains(&solver));
        takes_part && (self.solver.contains(&solver) || self.solver.is_empty() && by_default)
    }

    fn wants_table(&self, table: Table) -> bool {
        let by_default = table != Table::Models && (self.full || table != Table::Beyond);
        self.table.contains(&table) || self.table.is_empty() && by_default
    }

    fn chosen_rows(&self) -> Result<Vec<Row>> {
        let tables = Table::ALL.into_iter().filter(|&table| self.wants_table(table));
        let rows = tables.flat_map(Table::rows).chain(models::rows(&self.dir)?);
        Ok(rows.filter(|row| self.wants_row(&row.id())).collect())
    }

    fn thread_counts(&self) -> &[u16] {
        match self.threads[..] {
            [] if self.runs_models() => &[1],
            [] => &[1, 2],
            _ => &self.threads,
        }
    }

    fn most_threads(&self) -> u16 {
        self.thread_counts().iter().copied().max().unwrap_or(1)
    }

    fn model_limit(&self) -> f64 {
        self.time_limit.unwrap_or(models::SECONDS)
    }

    fn job(&self, row: &Row, solver: Solver, threads: u16) -> Job {
        let (threads, limit) = match solver {
            Solver::Z3 | Solver::Qepcad => (1, self.peer_limit),
            Solver::Scip => (1, self.model_limit()),
            _ if row.table == Table::Models => (threads, self.model_limit()),
            _ if row.table == Table::Beyond => (threads, self.beyond_limit),
            _ => (threads, self.time_limit.unwrap_or(if self.full { 900.0 } else { 60.0 })),
        };
        Job { row: row.clone(), solver, threads, limit }
    }

    /// The runs on fixed rows, cheapest first so that a budget covers as many as it can.
    fn jobs(&self, rows: &[Row], programs: &Programs) -> Vec<Job> {
        let mut jobs = Vec::new();
        for row in rows {
            let most = [self.most_threads()];
            for &threads in if row.table == Table::Bounded { self.thread_counts() } else { &most } {
                let solvers = row.table.solvers().iter().filter(|&&solver| programs.has(solver));
                jobs.extend(solvers.map(|&solver| self.job(row, solver, threads)));
            }
        }
        let cost = |job: &Job| match (job.row.table, job.solver) {
            (Table::Applications | Table::Small, _) | (Table::Dense, Solver::Auto) => 0.0,
            _ => job.row.paper_seconds.unwrap_or(f64::INFINITY),
        };
        jobs.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
        jobs
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    arguments.validate()?;
    if let Some(directory) = &arguments.write_problems {
        return write_problems(arguments, directory);
    }
    let out = arguments.out.clone().unwrap_or_else(|| workspace().join("target/bench"));
    fs::create_dir_all(&out).with_context(|| format!("cannot create {}", out.display()))?;
    let saved = out.join(if arguments.runs_models() { "models.json" } else { "results.json" });
    let continues = (arguments.resume || arguments.redo) && saved.exists();
    let mut results = if continues || arguments.report_only {
        Results::load(&saved)?
    } else {
        Results::new(arguments.seed)
    };
    if !arguments.report_only {
        ensure!(results.seed == arguments.seed, "the saved run has --seed {}", results.seed);
        measure(arguments, &mut results, &saved)?;
    }
    let page = if arguments.runs_models() { Page::models(&results) } else { Page::paper(&results) };
    page?.publish(&out, arguments.update_docs)?;
    let faults = results.faults();
    ensure!(faults.is_empty(), "polyopt failed, or answers differ, on {}", faults.join(", "));
    Ok(())
}

fn measure(arguments: &Arguments, results: &mut Results, saved: &Path) -> Result<()> {
    let rows = arguments.chosen_rows()?;
    if arguments.runs_models() {
        results.collection.add(&rows, arguments.model_limit())?;
    }
    let programs = Programs::find(arguments)?;
    let jobs = arguments.jobs(&rows, &programs);
    let searches = beyond::searches(arguments, &programs);
    ensure!(jobs.len() + searches.len() > 0, "the options leave nothing to run");
    if arguments.redo {
        for job in jobs.iter().filter(|job| !job.solver.is_peer()) {
            results.forget(|measurement| job.produces(measurement));
        }
        for search in searches.iter().filter(|search| !search.solver.is_peer()) {
            results.forget(|m| m.table == Table::Beyond && search.covers(m));
        }
    }
    results.sittings.push(programs.sitting());
    let style = ProgressStyle::with_template("{elapsed_precise} {bar:30} {pos}/{len} {msg}")?;
    let progress = ProgressBar::new((jobs.len() + searches.len()) as u64).with_style(style);
    let mut runner = Runner::new(&programs, results, saved, progress.clone())?;
    let (start, runs_all) = (Instant::now(), arguments.full || arguments.runs_models());
    for row_jobs in jobs.chunk_by(|a, b| a.row.id() == b.row.id()) {
        if runs_all || start.elapsed().as_secs_f64() < arguments.budget {
            row_jobs.iter().try_for_each(|job| runner.measure(job))?;
        }
        progress.inc(row_jobs.len() as u64);
    }
    for search in &searches {
        runner.results.beyond_seconds = arguments.beyond_limit;
        while let Some(size) = search.next_size(runner.results) {
            let row = Row::random(Table::Beyond, size);
            runner.measure(&arguments.job(&row, search.solver, search.threads))?;
        }
        progress.inc(1);
    }
    progress.finish_and_clear();
    results.save(saved)
}

fn write_problems(arguments: &Arguments, directory: &Path) -> Result<()> {
    fs::create_dir_all(directory)?;
    for row in arguments.chosen_rows()? {
        let Some(instance) = row.instance(arguments.seed) else { continue };
        fs::write(directory.join(format!("{}.pop", row.id())), instance.to_pop())?;
        for form in Form::ALL {
            let name = format!("{}.{}.ms", row.id(), form.name());
            fs::write(directory.join(name), instance.to_msolve(form))?;
        }
    }
    Ok(())
}
