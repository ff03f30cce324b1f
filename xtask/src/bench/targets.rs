//! The speed targets, each with its measured figure.

use super::report::{bytes, duration, figure};
use super::results::{Measurement, Results, Solver};
use super::rows::{Row, Table};

/// Below this, msolve's time is mostly its start-up.
const COMPARED_FROM_SECONDS: f64 = 0.2;

/// One figure for each row that a target is about. A run with no answer has an infinite time.
struct Sample {
    figures: Vec<(f64, String)>,
    missing: usize,
}

/// What a row gives to a target.
enum Entry {
    Figure(f64),
    Exempt,
}

impl Sample {
    /// `entry` is `None` for a row that lacks a measurement.
    fn of(table: Table, entry: impl Fn(&Row) -> Option<Entry>) -> Self {
        let mut sample = Self { figures: Vec::new(), missing: 0 };
        for row in table.rows() {
            match entry(&row) {
                Some(Entry::Figure(figure)) => sample.figures.push((figure, row.name)),
                Some(Entry::Exempt) => {}
                None => sample.missing += 1,
            }
        }
        sample.figures.sort_by(|a, b| a.0.total_cmp(&b.0));
        sample
    }

    fn line(&self, target: &str, measured: Option<(String, bool)>) -> [String; 3] {
        let Some((figure, is_met)) = measured else {
            return [target.into(), String::new(), "not measured".into()];
        };
        let word = if is_met { "met" } else { "**missed**" };
        let verdict = match self.missing {
            0 => word.into(),
            missing => format!("{word} so far; rows not run: {missing}"),
        };
        [target.into(), figure, verdict]
    }

    /// A target that every row must meet.
    fn each(&self, target: &str, bound: Bound, show: fn(f64) -> String) -> [String; 3] {
        let (worst, passes): (_, &dyn Fn(f64) -> bool) = match bound {
            Bound::AtMost(bound) => (self.figures.last(), &move |figure| figure <= bound),
            Bound::AtLeast(bound) => (self.figures.first(), &move |figure| figure >= bound),
        };
        let (all, good) = (self.figures.len(), self.figures.iter().filter(|f| passes(f.0)).count());
        let describe = |(worst, row): &(f64, String)| {
            let worst = if worst.is_normal() { show(*worst) } else { "no answer".into() };
            (format!("{good} of {all} rows; worst {worst} ({row})"), good == all)
        };
        self.line(target, worst.map(describe))
    }

    fn geometric_mean(&self, target: &str, bound: f64) -> [String; 3] {
        let count = self.figures.len();
        let mean = (self.figures.iter().map(|f| f.0.ln()).sum::<f64>() / count as f64).exp();
        let shown = if mean.is_finite() { figure(mean) } else { "unknown".into() };
        self.line(
            target,
            (count > 0).then(|| (format!("{shown} over {count} rows"), mean <= bound)),
        )
    }
}

#[derive(Clone, Copy)]
enum Bound {
    AtMost(f64),
    AtLeast(f64),
}

/// The lines of the table of targets: target, figure and verdict.
pub(super) fn lines(results: &Results) -> Vec<[String; 3]> {
    let mut lines = [1, 2].map(|threads| against_msolve(results, threads)).concat();
    lines.extend(without_polynomials(results));
    lines.extend([Table::Bounded, Table::Large].map(|table| {
        let time =
            |row: &Row| Some(Entry::Figure(seconds(results, results.widest(row, Solver::Proved)?)));
        let target = format!("{}: every row solved and proved within 60 s", table.name());
        Sample::of(table, time).each(&target, Bound::AtMost(60.0), duration)
    }));
    lines.extend([scaling(results), memory(results)]);
    lines.extend(against_the_paper(results));
    lines
}

fn seconds(results: &Results, run: &Measurement) -> f64 {
    run.solved_in().filter(|_| !results.is_disputed(run)).unwrap_or(f64::INFINITY)
}

fn against_msolve(results: &Results, threads: u16) -> [[String; 3]; 2] {
    let ratios = Sample::of(Table::Bounded, |row| {
        let ours = seconds(results, results.get(row, Solver::Auto, threads)?);
        let theirs = results.get(row, Solver::Msolve, threads)?.needs()?;
        let counts = theirs >= COMPARED_FROM_SECONDS;
        Some(if counts { Entry::Figure(ours / theirs) } else { Entry::Exempt })
    });
    let subject = format!("bounded ×{threads}: time over msolve's, where that is 0.2 s or more,");
    let (mean, worst) = if threads == 1 { (0.13, 0.25) } else { (0.5, 1.0) };
    [
        ratios.geometric_mean(&format!("{subject} at most {mean} in the geometric mean"), mean),
        ratios.each(&format!("{subject} never above {worst}"), Bound::AtMost(worst), figure),
    ]
}

fn without_polynomials(results: &Results) -> [[String; 3]; 2] {
    let ours = |row: &Row| Some(seconds(results, results.get(row, Solver::Cheap, 1)?));
    let ratios = Sample::of(Table::Bounded, |row| {
        let theirs = results.get(row, Solver::Msolve, 1)?.needs()?;
        Some(if theirs >= 5.0 { Entry::Figure(ours(row)? / theirs) } else { Entry::Exempt })
    });
    let times = Sample::of(Table::Bounded, |row| ours(row).map(Entry::Figure));
    let over_msolve = "bounded, cheap ×1: time over msolve's, where that is 5 s or more,";
    [
        times.each("bounded, cheap ×1: every row under 1 s", Bound::AtMost(1.0), duration),
        ratios.geometric_mean(&format!("{over_msolve} at most 0.01 in the geometric mean"), 0.01),
    ]
}

fn scaling(results: &Results) -> [String; 3] {
    let gains = Sample::of(Table::Bounded, |row| {
        let one = results.get(row, Solver::Auto, 1)?.solved_in()?;
        let two = seconds(results, results.get(row, Solver::Auto, 2)?);
        Some(if one > 2.0 { Entry::Figure(one / two) } else { Entry::Exempt })
    });
    let target = "bounded: two threads 1.7 times as fast as one, on rows over 2 s";
    gains.each(target, Bound::AtLeast(1.7), figure)
}

fn memory(results: &Results) -> [String; 3] {
    let peaks = Sample::of(Table::Bounded, |row| {
        let ours = results.of_row(row).into_iter().filter(|run| run.solver == Solver::Auto);
        let finished = ours.filter(|run| run.finding().is_some());
        Some(Entry::Figure(finished.filter_map(|run| run.peak_bytes).max()? as f64))
    });
    peaks.each("bounded: peak memory under 2 GB", Bound::AtMost(2e9), bytes)
}

fn against_the_paper(results: &Results) -> [[String; 3]; 4] {
    let time = |row: &Row, solver| Some(seconds(results, results.widest(row, solver)?));
    let shortcut = Sample::of(Table::Dense, |row| {
        let finding = results.widest(row, Solver::Auto)?.finding();
        let is_bounded = finding.is_some_and(|finding| finding.status != "unbounded");
        Some(if is_bounded { Entry::Exempt } else { Entry::Figure(time(row, Solver::Auto)?) })
    });
    let polar = Sample::of(Table::Dense, |row| {
        Some(Entry::Figure(time(row, Solver::Polar)? / (row.paper_seconds? / 50.0).max(1.0)))
    });
    let applications = Sample::of(Table::Applications, |row| {
        Some(Entry::Figure(row.paper_seconds? / time(row, Solver::Auto)?))
    });
    let slowest = Sample::of(Table::Applications, |row| time(row, Solver::Auto).map(Entry::Figure));
    [
        slowest.each("applications: each under 1 s", Bound::AtMost(1.0), duration),
        shortcut.each("dense, auto: every unbounded row under 1 s", Bound::AtMost(1.0), duration),
        polar.each(
            "dense, polar: every row 50 times as fast as the paper, or under 1 s",
            Bound::AtMost(1.0),
            |share| format!("{} of its allowance", figure(share)),
        ),
        applications.each(
            "applications: each 10 times as fast as the paper",
            Bound::AtLeast(10.0),
            figure,
        ),
    ]
}
