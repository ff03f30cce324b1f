//! The table `models`: folders of GAMS models, solved by polyopt and by SCIP.

mod compare;
pub(super) mod plot;
pub(super) mod polyopt;
pub(super) mod report;
pub(super) mod scip;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

use super::results::{Ending, Measurement, Results, Solver};
use super::rows::Row;

/// The default limit of one run.
pub(super) const SECONDS: f64 = 10.0;

/// What the report needs besides the measurements, so that it can do without the files.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Collection {
    limit: f64,
    models: BTreeMap<String, Model>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Model {
    folder: String,
    /// As declared, with the objective variable.
    variables: usize,
}

impl Collection {
    pub(super) fn add(&mut self, rows: &[Row], limit: f64) -> Result<()> {
        let is_comparable = self.models.is_empty() || self.limit == limit;
        ensure!(is_comparable, "the saved run has --time-limit {}", self.limit);
        self.limit = limit;
        for row in rows {
            let file = row.file()?;
            let text = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
            let variables = count_variables(&String::from_utf8_lossy(&text));
            let folder = file.parent().map(folder_name).unwrap_or_default();
            self.models.insert(row.name.clone(), Model { folder, variables });
        }
        Ok(())
    }
}

/// How far a run had come when it was stopped.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Bracket {
    maximizes: bool,
    /// The value at the best feasible point.
    best: Option<f64>,
    /// What no feasible point can beat.
    bound: Option<f64>,
}

/// A model with its runs.
struct Entry<'a> {
    name: &'a str,
    model: &'a Model,
    ours: Option<&'a Measurement>,
    scip: Option<&'a Measurement>,
}

impl<'a> Entry<'a> {
    /// The models that either solver has run on.
    fn all(results: &'a Results) -> Vec<Self> {
        let entry = |(name, model): (&'a String, _)| {
            let row = Row::model(name.clone(), None);
            let [ours, scip] = [Solver::Auto, Solver::Scip].map(|s| results.widest(&row, s));
            ours.or(scip).map(|_| Self { name, model, ours, scip })
        };
        results.collection.models.iter().filter_map(entry).collect()
    }

    /// A solver's run, unless the model never reached it.
    fn attempt(&self, solver: Solver) -> Option<&'a Measurement> {
        let run = if solver.is_peer() { self.scip } else { self.ours };
        run.filter(|run| !matches!(run.ending, Ending::Untranslated(_)))
    }

    fn solved_in(&self, solver: Solver) -> Option<f64> {
        self.attempt(solver)?.solved_in()
    }
}

/// The solvers that were given any of the models, with their names.
fn contenders(entries: &[Entry]) -> Vec<(Solver, &'static str)> {
    let ran = |solver| entries.iter().any(|entry| entry.attempt(solver).is_some());
    let all = [(Solver::Auto, "polyopt"), (Solver::Scip, "SCIP")];
    all.into_iter().filter(|contender| ran(contender.0)).collect()
}

/// The `.gms` files of some folders, in the order of their names.
pub(super) fn rows(folders: &[PathBuf]) -> Result<Vec<Row>> {
    let mut files = BTreeMap::<String, PathBuf>::new();
    for folder in folders {
        let unreadable = || format!("cannot read the folder {}", folder.display());
        let listing = fs::canonicalize(folder).and_then(fs::read_dir).with_context(unreadable)?;
        let mut found = false;
        for entry in listing {
            let file = entry.with_context(unreadable)?.path();
            if file.is_file() && file.extension().is_some_and(|e| e.eq_ignore_ascii_case("gms")) {
                found = true;
                let name = file.file_stem().unwrap_or_default().to_string_lossy().into_owned();
                if let Some(other) = files.insert(name, file.clone()).filter(|old| *old != file) {
                    bail!("{} and {} have the same name", other.display(), file.display());
                }
            }
        }
        ensure!(found, "{} has no .gms file", folder.display());
    }
    Ok(files.into_iter().map(|(name, file)| Row::model(name, Some(file))).collect())
}

pub(super) fn folder_name(folder: &Path) -> String {
    folder.file_name().unwrap_or(folder.as_os_str()).to_string_lossy().into_owned()
}

/// Counts the declared names, which also works on a model that a solver refuses.
fn count_variables(text: &str) -> usize {
    let (mut code, mut in_comment) = (String::new(), false);
    for line in text.to_lowercase().lines() {
        in_comment = line.starts_with("$ontext") || in_comment && !line.starts_with("$offtext");
        if !in_comment && !line.starts_with(['*', '$']) {
            code.extend([line, "\n"]);
        }
    }
    let lists = code.split(';').filter_map(|statement| {
        let is_keyword = |word: &&str| matches!(*word, "variable" | "variables");
        let keyword = statement.split_whitespace().take(2).find(is_keyword)?;
        Some(statement.split_once(keyword)?.1)
    });
    let entries = lists.flat_map(|list| list.split([',', '\n']));
    entries.filter_map(|entry| entry.split_whitespace().next()).collect::<BTreeSet<_>>().len()
}

#[cfg(test)]
mod tests {
    use super::super::check::Finding;
    use super::super::rows::Table;
    use super::*;

    pub(super) fn answered(status: &str, value: Option<&str>) -> Ending {
        let finding = Finding { status: status.into(), value: value.map(String::from) };
        Ending::Answered { finding, check: String::new() }
    }

    pub(super) fn run(name: &str, solver: Solver, seconds: f64, ending: Ending) -> Measurement {
        Measurement {
            table: Table::Models,
            row: name.into(),
            size: None,
            solver,
            threads: 1,
            seconds,
            runs: 1,
            peak_bytes: None,
            ending,
            bracket: None,
            sitting: 0,
        }
    }

    pub(super) fn results() -> Results {
        let mut results = Results::new(1);
        results.collection.limit = 9.9;
        for name in ["a", "b", "c"] {
            let model = Model { folder: "set".into(), variables: 2 };
            results.collection.models.insert(name.into(), model);
        }
        results.measurements = vec![
            run("a", Solver::Auto, 0.3, answered("attained", Some("1"))),
            run("a", Solver::Scip, 0.1, answered("optimal", Some("0.99"))),
            run("b", Solver::Auto, 0.01, Ending::Refused("log".into())),
            run("b", Solver::Scip, 0.7, answered("infeasible", None)),
            run("c", Solver::Auto, 1.9, answered("unbounded", None)),
            run("c", Solver::Scip, 0.2, Ending::Untranslated("sets".into())),
        ];
        results
    }

    #[test]
    fn a_variable_counts_once_however_often_it_is_declared() {
        let text = "* Variables a;\n$onText\nVariables b;\n$offText\n\
            Variables x1,x2\n  ,obj the cost;\nPositive Variable X1;\nEquations e;";
        assert_eq!(count_variables(text), 3);
    }

    #[test]
    fn folders_need_models_with_names_of_their_own() {
        let scratch = [(); 2].map(|()| tempfile::TempDir::new().unwrap());
        let [first, second] = scratch.each_ref().map(|folder| folder.path().to_owned());
        for name in ["b.gms", "a.GMS", "notes.txt"] {
            fs::write(first.join(name), "").unwrap();
        }
        let found = rows(&[first.clone(), first.clone()]).unwrap();
        assert_eq!(found.iter().map(|row| &row.name).collect::<Vec<_>>(), ["a", "b"]);
        let error = || rows(&[first.clone(), second.clone()]).unwrap_err().to_string();
        assert!(error().ends_with("has no .gms file"));
        fs::write(second.join("b.gms"), "").unwrap();
        assert!(error().ends_with("have the same name"));
    }
}
