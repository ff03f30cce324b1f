//! The counts that a run reports.

use std::collections::BTreeMap;
use std::fmt;
use std::time::Duration;

use polyopt_tests::crosscheck::{Check, Examination, Family, Fault, Status};

use super::oracle::{Question, Verdict};

/// The last column counts the problems with no first answer.
const STATUSES: [Option<Status>; 5] = [
    Some(Status::Attained),
    Some(Status::NotAttained),
    Some(Status::Unbounded),
    Some(Status::Infeasible),
    None,
];
const FAULTS: [Fault; 3] = [Fault::Disagreement, Fault::Error, Fault::Timeout];

#[derive(Default)]
pub(super) struct Tally {
    outcomes: BTreeMap<Family, [u64; STATUSES.len()]>,
    checks: BTreeMap<Check, CheckCounts>,
    /// The proofs that were checked, those of the whole answer, and those of its bound.
    proofs: BTreeMap<Status, [u64; 3]>,
    verdicts: BTreeMap<Question, [u64; 3]>,
    /// Problems by their least favourable verdict.
    judged: [u64; 3],
    pub(super) stalls: u64,
}

#[derive(Default)]
struct CheckCounts {
    made: u64,
    faults: [u64; FAULTS.len()],
    time: Duration,
}

impl Tally {
    pub(super) fn add(
        &mut self,
        family: Family,
        examination: &Examination,
        verdicts: &[(Question, Verdict)],
    ) {
        let status = examination.answer.as_ref().map(Status::of);
        let column = STATUSES.iter().position(|&s| s == status).expect("all are listed");
        self.outcomes.entry(family).or_default()[column] += 1;
        if let Some((status, [is_whole, has_bound])) = status.zip(examination.proved) {
            let counts = self.proofs.entry(status).or_default().iter_mut();
            counts.zip([true, is_whole, has_bound]).for_each(|(count, is)| *count += u64::from(is));
        }
        for &(check, time) in &examination.made {
            let counts = self.checks.entry(check).or_default();
            counts.made += 1;
            counts.time += time;
        }
        for finding in &examination.findings {
            self.stalls += u64::from(super::is_stall(finding));
            self.checks.entry(finding.check).or_default().faults[finding.fault as usize] += 1;
        }
        for &(question, verdict) in verdicts {
            self.verdicts.entry(question).or_default()[verdict as usize] += 1;
        }
        if let Some(worst) = verdicts.iter().map(|&(_, verdict)| verdict).max() {
            self.judged[worst as usize] += 1;
        }
    }

    pub(super) fn count(&self, fault: Fault) -> u64 {
        self.checks.values().map(|counts| counts.faults[fault as usize]).sum()
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        heading(
            out,
            "Family",
            ["attained", "not attained", "unbounded", "infeasible", "no answer"],
        )?;
        for (family, counts) in &self.outcomes {
            row(out, &format!("{family:?}"), counts)?;
        }
        let total = |column: usize| self.outcomes.values().map(|row| row[column]).sum::<u64>();
        row(out, "All", (0..STATUSES.len()).map(total))?;

        heading(out, "Check", ["made", "disagreements", "errors", "time-outs", "milliseconds"])?;
        for (check, CheckCounts { made, faults: [wrong, errors, late], time }) in &self.checks {
            let time = time.as_millis() as u64;
            row(out, &format!("{check:?}"), [made, wrong, errors, late, &time])?;
        }
        heading(out, "Proofs", ["checked", "whole answer", "its bound", "% whole"])?;
        let all = [0, 1, 2].map(|column| self.proofs.values().map(|counts| counts[column]).sum());
        let by_status = self.proofs.iter().map(|(status, counts)| (format!("{status:?}"), *counts));
        for (label, [checked, whole, bound]) in by_status.chain([("All".into(), all)]) {
            row(out, &label, [checked, whole, bound, 100 * whole / checked.max(1)])?;
        }

        if !self.verdicts.is_empty() {
            heading(out, "Z3", ["confirmed", "undecided", "refuted"])?;
            for (question, counts) in &self.verdicts {
                row(out, &format!("{question:?}"), counts)?;
            }
            row(out, "Whole answers", self.judged)?;
        }
        let [wrong, errors, late] = FAULTS.map(|fault| self.count(fault));
        writeln!(
            out,
            "\n{wrong} disagreements, {errors} errors or panics, {late} time-outs, of which {} are stalls",
            self.stalls
        )
    }
}

fn heading<const N: usize>(
    out: &mut fmt::Formatter<'_>,
    label: &str,
    columns: [&str; N],
) -> fmt::Result {
    writeln!(out)?;
    row(out, label, columns)
}

fn row(
    out: &mut fmt::Formatter<'_>,
    label: &str,
    cells: impl IntoIterator<Item = impl fmt::Display>,
) -> fmt::Result {
    write!(out, "{label:<15}")?;
    cells.into_iter().try_for_each(|cell| write!(out, "{cell:>14}"))?;
    writeln!(out)
}
