//! Whether an exact result and a floating-point one can both be right.

use super::Bracket;
use super::scip::{FEASIBILITY_TOLERANCE, GAP, INFEASIBLE_OR_UNBOUNDED};
use crate::bench::check::Finding;
use crate::bench::results::Measurement;

/// SCIP's value may be off by its gap, and again by its slack in the objective's equation.
pub(super) const TOLERANCE: f64 = GAP + FEASIBILITY_TOLERANCE;

/// Whether the runs contradict each other. The bounds of a stopped run count as claims too.
pub(super) fn disagree(ours: &Measurement, scip: &Measurement) -> bool {
    match (ours.finding(), &ours.bracket, scip.finding(), &scip.bracket) {
        (Some(ours), _, Some(scip), _) => !findings_agree(ours, scip),
        (Some(finding), _, _, Some(bracket)) | (_, Some(bracket), Some(finding), _) => {
            excludes(bracket, finding)
        }
        (_, Some(a), _, Some(b)) => beats(a, a.best, b.bound) || beats(a, b.best, a.bound),
        _ => false,
    }
}

pub(super) fn value(finding: &Finding) -> Option<f64> {
    finding.value.as_ref()?.parse().ok()
}

/// Relative for large values, and absolute for those below 1.
pub(super) fn difference(a: f64, b: f64) -> f64 {
    (a - b).abs() / a.abs().max(b.abs()).max(1.0)
}

/// SCIP cannot tell whether an infimum is attained, so equal values are enough.
fn findings_agree(ours: &Finding, scip: &Finding) -> bool {
    match (value(ours), value(scip)) {
        (Some(a), Some(b)) => difference(a, b) <= TOLERANCE,
        (None, None) => ours.status == scip.status || scip.status == INFEASIBLE_OR_UNBOUNDED,
        _ => false,
    }
}

fn excludes(bracket: &Bracket, finding: &Finding) -> bool {
    let (optimum, Bracket { best, bound, .. }) = (value(finding), bracket);
    match finding.status.as_str() {
        "infeasible" => best.is_some(),
        "unbounded" => bound.is_some(),
        INFEASIBLE_OR_UNBOUNDED => best.is_some() && bound.is_some(),
        _ => beats(bracket, *best, optimum) || beats(bracket, optimum, *bound),
    }
}

/// Whether `a` is clearly better than `b`, in the sense of a bracket's model.
fn beats(Bracket { maximizes, .. }: &Bracket, a: Option<f64>, b: Option<f64>) -> bool {
    a.zip(b).is_some_and(|(a, b)| (a > b) == *maximizes && difference(a, b) > TOLERANCE)
}

#[cfg(test)]
mod tests {
    use super::super::tests::{answered, run};
    use super::*;
    use crate::bench::results::{Ending, Solver};

    fn found(status: &str, value: Option<&str>) -> Measurement {
        run("m", Solver::Auto, 1.0, answered(status, value))
    }

    fn stopped(maximizes: bool, best: Option<f64>, bound: Option<f64>) -> Measurement {
        let bracket = Some(Bracket { maximizes, best, bound });
        Measurement { bracket, ..run("m", Solver::Auto, 1.0, Ending::TimedOut) }
    }

    #[test]
    fn answers_agree_within_the_tolerance() {
        let optimal = |value| found("optimal", Some(value));
        assert!(!disagree(&found("attained", Some("1000")), &optimal("1000.001")));
        assert!(disagree(&found("attained", Some("1000")), &optimal("1000.01")));
        assert!(!disagree(&found("not_attained", Some("0")), &optimal("-1e-6")));
        assert!(disagree(&found("unbounded", None), &optimal("-1e9")));
        assert!(disagree(&found("unbounded", None), &found("infeasible", None)));
        assert!(!disagree(&found("unbounded", None), &found(INFEASIBLE_OR_UNBOUNDED, None)));
    }

    #[test]
    fn a_stopped_run_can_contradict_the_other() {
        let five = found("attained", Some("5"));
        assert!(!disagree(&five, &stopped(false, Some(6.0), Some(4.0))));
        assert!(disagree(&five, &stopped(false, Some(4.0), None)));
        assert!(!disagree(&five, &stopped(true, Some(4.0), None)));
        assert!(disagree(&stopped(false, None, Some(6.0)), &five));
        assert!(disagree(&found("infeasible", None), &stopped(false, Some(1.0), None)));
        assert!(disagree(&stopped(false, None, Some(2.0)), &stopped(false, Some(1.0), None)));
    }
}
