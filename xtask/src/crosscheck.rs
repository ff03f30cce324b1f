//! Tests the answers to seeded problems against each other and against Z3.

mod oracle;
mod tally;
mod z3;

use std::fs;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use indicatif::ProgressBar;
use polyopt::Problem;
use polyopt_tests::crosscheck::{Check, Examination, Examiner, Family, Fault, Finding, shrink};

use oracle::{Question, Verdict};
use tally::Tally;
use z3::Z3;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// How many problems to draw
    #[arg(long, default_value_t = 2000)]
    count: u64,
    /// The seed of the first problem; the others follow it
    #[arg(long, default_value_t = 0)]
    first_seed: u64,
    /// Draw only problems with quotients, roots, abs, min, max or "or"
    #[arg(long)]
    operations: bool,
    /// Draw only problems that are made to stall the algebra
    #[arg(long, conflicts_with = "operations")]
    stalls: bool,
    /// Solve each problem once, and compare it only with Z3
    #[arg(long)]
    once: bool,
    /// How many problems to work on at once [default: one for each core]
    #[arg(long)]
    jobs: Option<NonZeroUsize>,
    /// The limit of each solve, in milliseconds
    #[arg(long, default_value_t = 5000)]
    solve_ms: u64,
    /// The limit of each question to Z3, in milliseconds
    #[arg(long, default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    z3_ms: u64,
    /// The Z3 program, which the Python package z3-solver installs
    #[arg(long, default_value = "z3")]
    z3: PathBuf,
    /// Leave out the comparison with Z3
    #[arg(long)]
    no_z3: bool,
    /// Save stalls as they are; shrinking one takes up to a minute
    #[arg(long)]
    whole_stalls: bool,
    /// Also shrink the time-outs of other methods, and of problems in more than five variables
    #[arg(long)]
    shrink_timeouts: bool,
    /// Where to save the problems that fail or time out
    #[arg(long, default_value = "target/crosscheck")]
    out: PathBuf,
}

/// A time-out of the first solve in at most this many variables is a stall.
const MOST_VARIABLES_OF_A_STALL: usize = 5;
/// A run fails if it has more than one stall for so many problems.
const PROBLEMS_PER_STALL: u64 = 5000;
/// Each step of shrinking a time-out costs the limit, so it gets this share of that.
const SHRINKING_SHARE: u32 = 5;

fn is_stall(finding: &Finding) -> bool {
    (finding.check, finding.fault) == (Check::Baseline, Fault::Timeout)
        && finding.solved.variables().len() <= MOST_VARIABLES_OF_A_STALL
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let jobs = arguments.jobs.map_or_else(std::thread::available_parallelism, Ok)?;
    let has_z3 = !arguments.no_z3 && announce_z3(arguments);
    let (next, tally) = (AtomicU64::new(0), Mutex::new(Tally::default()));
    let (progress, start) = (ProgressBar::new(arguments.count), Instant::now());
    let work = || -> Result<()> {
        let z3 = has_z3.then(|| Z3::new(&arguments.z3, Duration::from_millis(arguments.z3_ms)));
        let mut worker = Worker { arguments, z3, tally: &tally, progress: &progress };
        std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
            .take_while(|&index| index < arguments.count)
            .try_for_each(|index| worker.test(arguments.first_seed.wrapping_add(index)))
    };
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs.get()).map(|_| scope.spawn(work)).collect();
        workers.into_iter().try_for_each(|worker| worker.join().expect("a worker panicked"))
    })?;
    progress.finish_and_clear();
    let tally = tally.into_inner().expect("no worker panicked");
    let (Arguments { count, first_seed, .. }, seconds) = (arguments, start.elapsed().as_secs_f64());
    println!("\n{count} problems from seed {first_seed} in {seconds:.1} s with --jobs {jobs}");
    print!("{tally}");
    let failures = tally.count(Fault::Disagreement) + tally.count(Fault::Error);
    ensure!(failures == 0, "{failures} checks failed: see {}", arguments.out.display());
    ensure!(
        tally.stalls <= count.div_ceil(PROBLEMS_PER_STALL),
        "{} tiny problems stalled: see {}",
        tally.stalls,
        arguments.out.display()
    );
    Ok(())
}

fn announce_z3(arguments: &Arguments) -> bool {
    let version = z3::version(&arguments.z3);
    match &version {
        Ok(version) => println!("{version}, {} ms for each question", arguments.z3_ms),
        Err(error) => println!("Going on without Z3 (pip install z3-solver): {error:#}"),
    }
    version.is_ok()
}

struct Worker<'a> {
    arguments: &'a Arguments,
    z3: Option<Z3>,
    tally: &'a Mutex<Tally>,
    progress: &'a ProgressBar,
}

impl Worker<'_> {
    fn test(&mut self, seed: u64) -> Result<()> {
        let families: &[Family] = match self.arguments {
            Arguments { operations: true, .. } => &Family::WITH_OPERATIONS,
            Arguments { stalls: true, .. } => &Family::TANGLED,
            _ => &Family::ALL,
        };
        let family = families[(seed % families.len() as u64) as usize];
        let problem = family.draw(seed);
        let examiner = Examiner::new(seed, Duration::from_millis(self.arguments.solve_ms));
        // Z3 decides next to nothing in five variables or more.
        let comparisons = if self.arguments.once { &[] } else { family.checks() };
        let checks =
            [comparisons, if family.is_larger() { &[] } else { &[Check::Oracle] }].concat();
        let (examination, verdicts) = self.examine(&examiner, &problem, &checks)?;
        self.tally.lock().expect("no worker panicked").add(family, &examination, &verdicts);
        // One wrong answer fails many checks, and the first of each kind tells the story.
        for fault in [Fault::Disagreement, Fault::Error, Fault::Timeout] {
            if let Some(finding) = examination.findings.iter().find(|f| f.fault == fault) {
                let (small, finding) = self.shrunk(&examiner, &problem, finding);
                self.save(&examiner, &small, &finding)?;
            }
        }
        self.progress.inc(1);
        Ok(())
    }

    fn examine(
        &mut self,
        examiner: &Examiner,
        problem: &Problem,
        checks: &[Check],
    ) -> Result<(Examination, Vec<(Question, Verdict)>)> {
        let mut examination = examiner.examine(problem, checks);
        let (Some(z3), Some(answer), true) =
            (&mut self.z3, &examination.answer, checks.contains(&Check::Oracle))
        else {
            return Ok((examination, Vec::new()));
        };
        let start = Instant::now();
        let verdicts = oracle::judge(z3, problem, answer)?;
        examination.made.push((Check::Oracle, start.elapsed()));
        if let Some((question, _)) = verdicts.iter().find(|(_, v)| *v == Verdict::Refuted) {
            examination.findings.push(Finding {
                check: Check::Oracle,
                fault: Fault::Disagreement,
                message: format!("Z3 refutes {question:?} of the answer\n{answer}"),
                solved: problem.clone(),
                run: examiner.baseline(),
            });
        }
        Ok((examination, verdicts))
    }

    /// The smallest problem found on which the same check goes wrong in the same way.
    fn shrunk(
        &mut self,
        examiner: &Examiner,
        problem: &Problem,
        finding: &Finding,
    ) -> (Problem, Finding) {
        if finding.fault != Fault::Timeout {
            return self.shrunk_by(examiner, problem, finding);
        }
        if self.arguments.shrink_timeouts || is_stall(finding) && !self.arguments.whole_stalls {
            let hasty = Examiner { time_limit: examiner.time_limit / SHRINKING_SHARE, ..*examiner };
            let (small, last) = self.shrunk_by(&hasty, problem, finding);
            if !examiner.examine(&small, &[finding.check]).findings.is_empty() {
                return (small, last);
            }
        }
        (problem.clone(), finding.clone())
    }

    fn shrunk_by(
        &mut self,
        examiner: &Examiner,
        problem: &Problem,
        finding: &Finding,
    ) -> (Problem, Finding) {
        let (check, fault, mut last) = (finding.check, finding.fault, finding.clone());
        let small = shrink(problem, |candidate| {
            // Dropping the bound of an integer makes a refusal, which is no smaller case of a bug.
            if !oracle::has_plain_bounds(candidate) {
                return false;
            }
            let asked = if check == Check::SearchBound { Check::Search } else { check };
            let examined = self.examine(examiner, candidate, &[asked]);
            let mut findings = examined.into_iter().flat_map(|(found, _)| found.findings);
            findings.find(|f| (f.check, f.fault) == (check, fault)).map(|f| last = f).is_some()
        });
        (small, last)
    }

    /// Writes the problem that was being solved, with the one it came from in a comment.
    fn save(&self, examiner: &Examiner, original: &Problem, finding: &Finding) -> Result<()> {
        let Finding { check, fault, message, solved, run } = finding;
        let name = format!("{fault:?}-{check:?}-{}.pop", examiner.seed).to_lowercase();
        let mut notes = format!("polyopt solve {name} {run}\n{}\n", message.trim_end());
        if *fault == Fault::Disagreement && !matches!(check, Check::Baseline | Check::Oracle) {
            notes += &format!("The first answer is from {} on\n{original:#}", examiner.baseline());
        }
        let comments: String = notes.lines().map(|line| format!("# {line}\n")).collect();
        let path = self.arguments.out.join(name);
        fs::create_dir_all(&self.arguments.out)
            .and_then(|()| fs::write(&path, format!("{comments}{solved:#}")))
            .with_context(|| format!("cannot write {}", path.display()))?;
        self.progress.suspend(|| println!("saved {}", path.display()));
        Ok(())
    }
}
