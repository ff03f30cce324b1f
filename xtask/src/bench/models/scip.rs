//! SCIP on a GAMS model. PySCIPOpt has no reader for those, so a Python driver translates them.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use serde::Deserialize;

use super::Bracket;
use crate::bench::check::Finding;
use crate::bench::results::Ending;

/// The relative and the absolute gap at which SCIP stops.
pub(super) const GAP: f64 = 1e-6;
/// SCIP's default for how far a constraint may be violated.
pub(super) const FEASIBILITY_TOLERANCE: f64 = 1e-6;
/// How long starting Python and translating may take, which SCIP is not charged for.
pub(in crate::bench) const GRACE_SECONDS: f64 = 20.0;
/// The status of a model with no optimum, where SCIP has not found out why.
pub(super) const INFEASIBLE_OR_UNBOUNDED: &str = "infeasible_or_unbounded";
/// A script that prints the version, and fails without PySCIPOpt.
pub(in crate::bench) const VERSION_SCRIPT: &str = "import pyscipopt; m = pyscipopt.Model()\n\
    print(m.getMajorVersion(), m.getMinorVersion(), m.getTechVersion(), sep='.')";

/// The script to run, then its modules.
const DRIVER: [(&str, &str); 4] = [
    ("driver.py", include_str!("scip/driver.py")),
    ("gams_expression.py", include_str!("scip/gams_expression.py")),
    ("gams_model.py", include_str!("scip/gams_model.py")),
    ("gams_source.py", include_str!("scip/gams_source.py")),
];

#[derive(Deserialize)]
#[serde(untagged)]
enum Record {
    Untranslated { untranslated: String },
    Ran { status: String, seconds: f64, bracket: Bracket },
}

impl Record {
    /// SCIP's libraries may print around the driver's line.
    fn find(output: &str) -> Option<Self> {
        output.lines().find_map(|line| serde_json::from_str(line).ok())
    }
}

/// Writes the driver to `scratch`, and gives the command that runs it.
pub(in crate::bench) fn command(
    python: &Path,
    scratch: &Path,
    model: &Path,
    limit: f64,
) -> Result<Command> {
    DRIVER.iter().try_for_each(|(name, text)| fs::write(scratch.join(name), text))?;
    let mut command = Command::new(python);
    command.arg(scratch.join(DRIVER[0].0)).arg(model);
    command.args(["--time-limit", &limit.to_string(), "--gap", &GAP.to_string()]);
    // The linear algebra under Ipopt would otherwise take every core.
    command.env("OMP_NUM_THREADS", "1").env("OPENBLAS_NUM_THREADS", "1");
    Ok(command)
}

/// The time of `optimize()`.
pub(in crate::bench) fn seconds(output: &str) -> Option<f64> {
    match Record::find(output)? {
        Record::Ran { seconds, .. } => Some(seconds),
        Record::Untranslated { .. } => None,
    }
}

pub(in crate::bench) fn judge(output: &str) -> (Ending, Option<Bracket>) {
    let (status, bracket) = match Record::find(output) {
        Some(Record::Ran { status, bracket, .. }) => (status, bracket),
        Some(Record::Untranslated { untranslated }) => {
            return (Ending::Untranslated(untranslated), None);
        }
        None => return (Ending::Failed("the driver wrote no record".into()), None),
    };
    let (status, value) = match status.as_str() {
        // A value that SCIP takes for infinite is left out by the driver.
        "optimal" | "gaplimit" => ("optimal", bracket.best.map(|value| format!("{value:?}"))),
        "inforunbd" => (INFEASIBLE_OR_UNBOUNDED, None),
        status @ ("infeasible" | "unbounded") => (status, None),
        "timelimit" => return (Ending::TimedOut, Some(bracket)),
        _ => return (Ending::Unknown(status), Some(bracket)),
    };
    let finding = Finding { status: status.into(), value };
    (Ending::Answered { finding, check: String::new() }, None)
}

#[cfg(test)]
mod tests {
    use super::super::tests::answered;
    use super::*;

    #[test]
    fn tells_closed_from_open_and_untranslated() {
        let bracket = r#"{"maximizes": false, "best": 2.5, "bound": null}"#;
        let output = |status: &str| {
            format!(
                "Ipopt\n{{\"status\": \"{status}\", \"seconds\": 0.25, \"bracket\": {bracket}}}"
            )
        };
        assert_eq!(judge(&output("gaplimit")), (answered("optimal", Some("2.5")), None));
        assert_eq!(judge(&output("unbounded")), (answered("unbounded", None), None));
        let reached = Bracket { maximizes: false, best: Some(2.5), bound: None };
        assert_eq!(judge(&output("timelimit")), (Ending::TimedOut, Some(reached)));
        assert_eq!(seconds(&output("optimal")), Some(0.25));
        assert_eq!(judge(r#"{"untranslated": "set"}"#).0, Ending::Untranslated("set".into()));
    }
}
