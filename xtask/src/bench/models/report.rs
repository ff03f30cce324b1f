//! The runs on models as Markdown.

use std::collections::BTreeSet;

use super::compare::{self, TOLERANCE};
use super::{Entry, contenders};
use crate::bench::report::{self, Cells, bytes, duration, figure, section};
use crate::bench::results::{Ending, Measurement, Results, Solver};

/// Added to every time in a geometric mean, so that the shortest runs do not decide it.
const SHIFT_SECONDS: f64 = 0.1;

pub(in crate::bench) fn summary(results: &Results) -> String {
    let (entries, limit) = (Entry::all(results), results.collection.limit);
    let mut text = report::sittings(results);
    if entries.is_empty() {
        return text + "No model was run.\n";
    }
    if entries.iter().all(|entry| entry.scip.is_none()) {
        text += "\nSCIP was skipped. It runs where `python3` has `pyscipopt`, \
            unless `--solver` leaves it out.\n";
    }
    text += &section("`models`", totals(&entries, limit));
    text += &format!(
        "\nMeans are geometric, shifted by {}. An unsolved model counts as the limit, {}.\n",
        duration(SHIFT_SECONDS),
        duration(limit)
    );
    text + &memory(&entries) + &disagreements(&entries) + &unsolved(&entries)
}

/// A line for each model.
pub(in crate::bench) fn details(results: &Results) -> String {
    let line = |entry: &Entry| {
        let peak = entry.ours.and_then(|run| run.peak_bytes);
        cells([
            ("model", entry.name.into()),
            ("variables", entry.model.variables.to_string()),
            ("status", status(entry.ours)),
            ("value", value(entry.ours)),
            ("time", report::time(entry.ours)),
            ("memory", peak.map(|peak| bytes(peak as f64)).unwrap_or_default()),
            ("SCIP's status", status(entry.scip)),
            ("SCIP's value", value(entry.scip)),
            ("SCIP's time", report::time(entry.scip)),
        ])
    };
    let lines: Vec<Cells> = Entry::all(results).iter().map(line).collect();
    if lines.is_empty() { String::new() } else { section("Model by model", lines) }
}

fn cells<const N: usize>(cells: [(&str, String); N]) -> Cells {
    cells.map(|(heading, cell)| (heading.to_owned(), cell)).into()
}

fn totals(entries: &[Entry], limit: f64) -> Vec<Cells> {
    let those = |keep: &dyn Fn(&Entry) -> bool| -> Vec<&Entry> {
        entries.iter().filter(|entry| keep(entry)).collect()
    };
    let mut sets = vec![("all".to_owned(), those(&|_| true))];
    let folders: BTreeSet<&String> = entries.iter().map(|entry| &entry.model.folder).collect();
    for folder in folders.iter().filter(|_| folders.len() > 1) {
        sets.push((format!("in `{folder}`"), those(&|entry| entry.model.folder == **folder)));
    }
    let given = those(&|entry| entry.attempt(Solver::Scip).is_some());
    if given.len() < entries.len() {
        sets.push(("given to SCIP".into(), given));
    }
    sets.push(("closed by SCIP".into(), those(&|entry| entry.solved_in(Solver::Scip).is_some())));
    sets.retain(|set| !set.1.is_empty());

    let solvers = contenders(entries);
    let line = |(name, set): (String, Vec<&Entry>)| {
        let mut line = cells([("models", name), ("count", set.len().to_string())]);
        for &(solver, name) in &solvers {
            let tried = set.iter().filter_map(|entry| entry.attempt(solver)).count();
            let solved = set.iter().filter_map(|entry| entry.solved_in(solver)).count();
            let of = if tried < set.len() { format!(" of {tried}") } else { String::new() };
            line.push((format!("{name} solves"), format!("{solved}{of}")));
        }
        let means: Vec<_> = solvers.iter().map(|s| shifted_mean(&set, s.0, limit)).collect();
        for ((_, name), mean) in solvers.iter().zip(&means) {
            line.push((format!("{name}'s mean"), mean.map_or("n/a".into(), duration)));
        }
        if let [ours, scip] = means[..] {
            let ratio = ours.zip(scip).map_or("n/a".into(), |(ours, scip)| figure(ours / scip));
            line.push(("polyopt / SCIP".into(), ratio));
        }
        line
    };
    sets.into_iter().map(line).collect()
}

/// `None` unless the solver was given every model, since means over other sets do not compare.
fn shifted_mean(set: &[&Entry], solver: Solver, limit: f64) -> Option<f64> {
    let seconds = |entry: &&Entry| Some(entry.attempt(solver)?.solved_in().unwrap_or(limit));
    let logarithms = set.iter().map(|entry| Some((seconds(entry)? + SHIFT_SECONDS).ln()));
    Some((logarithms.sum::<Option<f64>>()? / set.len() as f64).exp() - SHIFT_SECONDS)
}

fn memory(entries: &[Entry]) -> String {
    let peak = |entry: &Entry| Some((entry.ours?.peak_bytes?, entry.name.to_owned()));
    let mut peaks: Vec<_> = entries.iter().filter_map(peak).collect();
    peaks.sort();
    let Some((most, name)) = peaks.last() else { return String::new() };
    let [most, median] = [*most, peaks[peaks.len() / 2].0].map(|peak| bytes(peak as f64));
    format!("polyopt's peak memory is {median} in the median, and at most {most} ({name}).\n")
}

fn disagreements(entries: &[Entry]) -> String {
    if contenders(entries).len() < 2 {
        return String::new();
    }
    let line = |entry: &Entry| {
        let (ours, scip) = entry.ours.zip(entry.scip).filter(|(a, b)| compare::disagree(a, b))?;
        let [a, b] = [ours, scip].map(|run| compare::value(run.finding()?));
        let difference = a.zip(b).map(|(a, b)| format!("{:.1e}", compare::difference(a, b)));
        let claim = |run| format!("{} {}", status(Some(run)), value(Some(run))).trim().to_owned();
        Some(cells([
            ("model", entry.name.into()),
            ("polyopt", claim(ours)),
            ("SCIP", claim(scip)),
            ("difference", difference.unwrap_or_default()),
        ]))
    };
    let lines: Vec<Cells> = entries.iter().filter_map(line).collect();
    let rule = format!(
        "Values agree within {TOLERANCE:e}, which is SCIP's gap plus its feasibility tolerance.\n\
        The difference is relative, or absolute for values below 1.\n"
    );
    if lines.is_empty() {
        return format!("\n### Disagreements\n\nNone. {rule}");
    }
    format!("{}\n{rule}", section("Disagreements", lines))
}

fn unsolved(entries: &[Entry]) -> String {
    let list = |title: &str, note: &dyn Fn(&Entry) -> Option<String>| {
        let name = |entry: &Entry| Some(format!("{}{}", entry.name, note(entry)?));
        let names: Vec<String> = entries.iter().filter_map(name).collect();
        (!names.is_empty()).then(|| format!("- {title} ({}): {}\n", names.len(), names.join(", ")))
    };
    let why = |run: &Measurement| match report::reason(run) {
        Some(reason) => format!(" (`{}`)", reason.replace('`', "'")),
        None => String::new(),
    };
    let mut lists = Vec::new();
    for (solver, name) in contenders(entries) {
        for ending in ["stopped", "refused", "unknown", "failed"] {
            let note = |entry: &Entry| {
                entry.attempt(solver).filter(|&run| status(Some(run)) == ending).map(why)
            };
            lists.extend(list(&format!("{name}, {ending}"), &note));
        }
    }
    let untranslated =
        |entry: &Entry| entry.scip.filter(|_| entry.attempt(Solver::Scip).is_none()).map(why);
    lists.extend(list("Not translated for SCIP, and not counted against it", &untranslated));
    format!(
        "\n### Unsolved\n\n{}",
        if lists.is_empty() { "None.\n".into() } else { lists.concat() }
    )
}

fn status(run: Option<&Measurement>) -> String {
    match run.map(|run| &run.ending) {
        Some(Ending::Answered { finding, .. }) => finding.status.replace('_', " "),
        Some(Ending::TimedOut) => "stopped".into(),
        _ => report::time(run),
    }
}

/// The optimum, or what a stopped run knew of it.
fn value(run: Option<&Measurement>) -> String {
    let Some(run) = run else { return String::new() };
    let (best, bound) = run.bracket.as_ref().map_or((None, None), |b| (b.best, b.bound));
    let parts = [("", run.finding().and_then(compare::value)), ("best ", best), ("bound ", bound)];
    let show = |(label, number): (&str, Option<f64>)| {
        let rounded: f64 = format!("{:.9e}", number?).parse().ok()?;
        Some(format!("{label}{}", format!("{rounded:?}").trim_end_matches(".0")))
    };
    parts.into_iter().filter_map(show).collect::<Vec<_>>().join(", ")
}

#[cfg(test)]
mod tests {
    use super::super::tests::results;
    use super::*;

    #[test]
    fn means_charge_the_limit_but_not_for_untranslated_models() {
        let text = summary(&results());
        // 0.4 × 10 × 2 = 2³, 0.4 × 10 = 2², and 0.2 × 0.8 = 0.4².
        for line in [
            "| all | 3 | 2 | 2 of 2 | 1.9 s | n/a | n/a |",
            "| closed by SCIP | 2 | 1 | 2 | 1.9 s | 300 ms | 6.33 |",
            "| a | attained 1 | optimal 0.99 | 1.0e-2 |",
            "- polyopt, refused (1): b (`log`)",
            "- Not translated for SCIP, and not counted against it (1): c (`sets`)",
        ] {
            assert!(text.lines().any(|other| other == line), "no `{line}` in\n{text}");
        }
        assert!(!text.contains("skipped"));
    }

    #[test]
    fn says_when_scip_was_skipped() {
        let mut results = results();
        results.forget(|run| run.solver == Solver::Scip);
        let text = summary(&results);
        assert!(text.contains("SCIP was skipped") && text.contains("| all | 3 | 2 | 1.9 s |\n"));
        assert!(!text.contains("Disagreements"));
    }
}
