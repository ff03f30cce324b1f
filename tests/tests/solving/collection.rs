//! The problems of `problems/`, against `expected.json`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use polyopt::{Method, Options};
use polyopt_tests::crosscheck::Status;
use serde_json::Value;

use crate::case::{Case, Expected, assert_solved, near, parse};

/// It costs more than all the paper's other problems together, so it is solved once, on its own.
const COSTLY: &str = "vor1";
const GROUPS: [&str; 6] = ["paper", "degenerate", "real", "hard", "posed", "stuck"];

fn directory() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("problems")
}

fn entries() -> BTreeMap<String, Value> {
    serde_json::from_str(&fs::read_to_string(directory().join("expected.json")).unwrap()).unwrap()
}

fn load(name: &str, entry: &Value) -> Case {
    let status = match entry["status"].as_str() {
        Some("attained") => Status::Attained,
        Some("not_attained") => Status::NotAttained,
        Some("unbounded") => Status::Unbounded,
        Some("infeasible") => Status::Infeasible,
        other => panic!("{name} has the status {other:?}"),
    };
    let expected = match entry["value"].as_str() {
        Some(decimal) => near(status, decimal, entry["digits"].as_i64().unwrap()),
        None => Expected(status, None),
    };
    let text = fs::read_to_string(directory().join(format!("{name}.pop"))).unwrap();
    Case { name: name.to_owned(), problem: parse(&text), expected }
}

fn group(group: &str) -> Vec<Case> {
    let entries = entries();
    let members = entries.iter().filter(|(name, entry)| entry["group"] == group && *name != COSTLY);
    members.map(|(name, entry)| load(name, entry)).collect()
}

#[test]
fn every_file_has_an_answer_in_a_tested_group() {
    let paths = fs::read_dir(directory()).unwrap().map(|entry| entry.unwrap().file_name());
    let files: BTreeSet<_> =
        paths.filter_map(|name| Some(name.to_str()?.strip_suffix(".pop")?.to_owned())).collect();
    let mut tested = entries();
    tested.retain(|_, entry| GROUPS.iter().any(|group| entry["group"] == *group));
    assert_eq!(files, tested.into_keys().collect());
}

#[test]
fn paper() {
    assert_solved(&group("paper"), Options::new());
}

#[test]
fn paper_by_polar() {
    assert_solved(&group("paper"), Options::new().method(Method::Polar));
}

#[test]
fn paper_with_twenty_seeds() {
    let cases = group("paper");
    for seed in 1..=20 {
        assert_solved(&cases, Options::new().seed(seed));
    }
}

#[test]
fn vor1() {
    let cases = [load(COSTLY, &entries()[COSTLY])];
    assert_solved(&cases, Options::new());
    assert_solved(&cases, Options::new().method(Method::Polar));
}

#[test]
fn degenerate() {
    assert_solved(&group("degenerate"), Options::new());
}

#[test]
fn degenerate_by_distance() {
    assert_solved(&group("degenerate"), Options::new().method(Method::Distance));
}

#[test]
fn real() {
    assert_solved(&group("real"), Options::new());
}

#[test]
fn real_by_algebra() {
    assert_solved(&group("real"), Options::new().method(Method::Algebra));
}

#[test]
fn hard() {
    for case in group("hard") {
        case.assert_solved_cheaply();
    }
}

#[test]
fn posed() {
    for case in group("posed") {
        match case.expected.0 {
            Status::Attained => case.assert_solved_cheaply(),
            _ => assert_solved(&[case], Options::new()),
        }
    }
}

#[test]
fn stuck() {
    for method in [Method::Auto, Method::Algebra] {
        assert_solved(&group("stuck"), Options::new().method(method));
    }
}
