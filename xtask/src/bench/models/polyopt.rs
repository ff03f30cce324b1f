//! polyopt on a GAMS model.

use std::path::Path;
use std::process::Command;

use polyopt::Rational;
use serde::Deserialize;

use super::Bracket;
use crate::bench::check::{Finding, Value};
use crate::bench::results::Ending;

/// How long after its limit polyopt may take to write what it has found.
pub(in crate::bench) const GRACE_SECONDS: f64 = 2.0;
const EXIT_REFUSED: i32 = 2;
const EXIT_STOPPED: i32 = 3;

/// What answers of every format and stopped records have in common.
#[derive(Deserialize)]
struct Record {
    sense: String,
    status: String,
    value: Option<Value>,
    reason: Option<String>,
    best_feasible: Option<Value>,
    bound: Option<String>,
}

impl Record {
    fn bracket(&self) -> Bracket {
        use malachite::base::num::conversion::traits::RoundingFrom;
        use malachite::base::rounding_modes::RoundingMode::Nearest;
        let bound = self.bound.as_ref().and_then(|bound| bound.parse::<Rational>().ok());
        Bracket {
            maximizes: self.sense.starts_with("max"),
            best: self.best_feasible.as_ref().and_then(|best| best.decimal.parse().ok()),
            bound: bound.map(|bound| f64::rounding_from(bound, Nearest).0),
        }
    }
}

pub(in crate::bench) fn command(program: &Path, model: &Path, threads: u16, limit: f64) -> Command {
    let mut command = Command::new(program);
    command.arg("solve").arg(model).args(["--format", "gams", "--json", "--polynomials", "cheap"]);
    command.args(["--threads", &threads.to_string(), "--time-limit", &limit.to_string()]);
    command
}

/// `None` if the exit code is that of a failure.
pub(in crate::bench) fn judge(
    code: i32,
    output: &str,
    complaint: &str,
) -> Option<(Ending, Option<Bracket>)> {
    Some(match (code, serde_json::from_str::<Record>(output)) {
        (0, Ok(Record { status, value, .. })) => {
            let finding = Finding { status, value: value.map(|value| value.decimal) };
            (Ending::Answered { finding, check: String::new() }, None)
        }
        (0, Err(error)) => (Ending::Failed(format!("unreadable answer: {error}")), None),
        (EXIT_REFUSED, _) => (Ending::Refused(complaint.into()), None),
        (EXIT_STOPPED, Ok(record)) => {
            let ending = match record.reason.as_deref() {
                Some("time_limit") | None => Ending::TimedOut,
                Some(reason) => Ending::Unknown(reason.replace('_', " ")),
            };
            (ending, Some(record.bracket()))
        }
        // A run that is stopped while it reads or writes leaves no whole record.
        (EXIT_STOPPED, Err(_)) if complaint.contains("memory") => {
            (Ending::Unknown("memory limit".into()), None)
        }
        (EXIT_STOPPED, Err(_)) => (Ending::TimedOut, None),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::super::tests::answered;
    use super::*;

    #[test]
    fn reads_an_answer_without_polynomials() {
        let json =
            r#"{"format":2,"sense":"minimize","status":"attained","value":{"decimal":"1.5"}}"#;
        assert_eq!(judge(0, json, ""), Some((answered("attained", Some("1.5")), None)));
    }

    #[test]
    fn a_stopped_run_keeps_its_best_value_and_bound() {
        let json = r#"{"sense":"maximize","status":"stopped","reason":"time_limit",
            "best_feasible":{"decimal":"-2.5"},"bound":"-7/4"}"#;
        let bracket = Bracket { maximizes: true, best: Some(-2.5), bound: Some(-1.75) };
        assert_eq!(judge(3, json, ""), Some((Ending::TimedOut, Some(bracket))));
        assert_eq!(judge(3, "{\"sense", ""), Some((Ending::TimedOut, None)));
    }

    #[test]
    fn a_refusal_is_no_failure() {
        assert_eq!(judge(2, "", "log"), Some((Ending::Refused("log".into()), None)));
        assert_eq!(judge(1, "", "internal error"), None);
        assert!(matches!(judge(0, "", ""), Some((Ending::Failed(_), None))));
    }
}
