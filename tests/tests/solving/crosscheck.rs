//! The quick part of `cargo xtask crosscheck`, and proof that its checks can fail.

use std::collections::{BTreeMap, HashSet};

use polyopt::{
    Answer, Constraint, Options, Problem, QPolynomial, Relation, SolveError, StopReason,
};
use polyopt_tests::crosscheck::{Check, Draft, Examiner, Family, Fault, Solver, Status, shrink};

use crate::case::{PATIENCE, parse};

#[test]
fn random_problems_pass_every_check_and_have_every_outcome() {
    const COUNT: u64 = 150;
    let (mut outcomes, mut made) = (BTreeMap::new(), BTreeMap::new());
    let small = Family::ALL.into_iter().filter(|family| family.checks() == Check::COMPARISONS);
    for (seed, family) in (0..COUNT).zip(small.cycle()) {
        let problem = family.draw(seed);
        let examination = Examiner::new(seed, PATIENCE).examine(&problem, family.checks());
        assert!(examination.findings.is_empty(), "{problem}{:#?}", examination.findings);
        *outcomes.entry(Status::of(&examination.answer.unwrap())).or_insert(0) += 1;
        examination.made.iter().for_each(|&(check, _)| *made.entry(check).or_insert(0) += 1);
    }
    // Whether the search is stopped depends on the clock.
    made.remove(&Check::SearchBound);
    assert_eq!((outcomes.len(), made.len()), (4, 1 + Check::COMPARISONS.len()));
    assert!(outcomes.values().all(|&count| count >= COUNT / 15), "{outcomes:?}");
    assert!(made.values().all(|&count| count >= COUNT / 15), "{made:?}");
}

#[test]
fn problems_with_operations_pass_their_checks_and_have_every_outcome() {
    let mut outcomes = HashSet::new();
    for (seed, family) in (0..150).zip(Family::WITH_OPERATIONS.into_iter().cycle()) {
        let problem = family.draw(seed);
        let examination = Examiner::new(seed, PATIENCE).examine(&problem, family.checks());
        assert!(examination.findings.is_empty(), "{problem}{:#?}", examination.findings);
        outcomes.insert(Status::of(&examination.answer.unwrap()) as u8);
    }
    assert_eq!(outcomes.len(), 4);
}

#[test]
fn tangled_problems_pass_their_checks_and_have_every_outcome() {
    let mut outcomes = HashSet::new();
    for (seed, family) in (0..200).zip(Family::TANGLED.into_iter().cycle()) {
        let problem = family.draw(seed);
        // The plain method has none of the shortcuts, and can afford two variables.
        let plain: &[Check] = if problem.variables().len() <= 2 { &[Check::Distance] } else { &[] };
        let examination =
            Examiner::new(seed, PATIENCE).examine(&problem, &[family.checks(), plain].concat());
        assert!(examination.findings.is_empty(), "{problem}{:#?}", examination.findings);
        outcomes.insert(Status::of(&examination.answer.unwrap()) as u8);
    }
    assert_eq!(outcomes.len(), 4);
}

#[test]
fn the_routes_agree_on_larger_problems() {
    let mut searched = 0;
    let larger = Family::ALL.into_iter().filter(|family| family.is_larger());
    for (seed, family) in (0..30).zip(larger.cycle()) {
        let problem = family.draw(seed);
        let examination = Examiner::new(seed, PATIENCE).examine(&problem, family.checks());
        assert!(examination.findings.is_empty(), "{problem}{:#?}", examination.findings);
        searched += examination.made.iter().filter(|(check, _)| *check == Check::Search).count();
    }
    assert!(searched >= 20, "the search settles only {searched}");
}

#[test]
fn polar_and_distance_agree_on_random_equations() {
    let mut accepted = 0;
    for seed in 1000..1100 {
        let problem = Family::Equations.draw(seed);
        let checks = [Check::Distance, Check::Polar];
        let examination = Examiner::new(seed, PATIENCE).examine(&problem, &checks);
        assert!(examination.findings.is_empty(), "{problem}{:#?}", examination.findings);
        accepted += examination.made.iter().filter(|(check, _)| *check == Check::Polar).count();
    }
    assert!(accepted >= 75, "polar accepts only {accepted}");
}

#[test]
fn drawn_problems_repeat_and_cover_the_input_language() {
    let draw = |seed| Family::of_seed(seed).draw(seed);
    let problems: Vec<_> = (0..2000).map(draw).collect();
    assert_eq!(problems[77].as_ref(), draw(77).as_ref());
    let sizes: HashSet<_> = problems.iter().map(|p| p.variables().len()).collect();
    assert!((1..=8).all(|n| sizes.contains(&n)) && sizes.iter().all(|&n| n <= 8));
    let senses: HashSet<_> = problems.iter().map(Problem::sense).collect();
    let domains: HashSet<_> =
        problems.iter().flat_map(|p| p.variables()).map(|v| v.domain).collect();
    let constraints = problems.iter().flat_map(|p| p.constraints());
    let relations: HashSet<_> = constraints.map(|c| c.relation).collect();
    assert_eq!((senses.len(), domains.len(), relations.len()), (2, 3, 6));
}

/// Gives infeasible points.
fn closes_strict_inequalities(problem: &Problem, options: &Options) -> Result<Answer, SolveError> {
    let mut draft = Draft::of(problem);
    for constraint in draft.constraints.iter_mut().filter(|c| c.relation == Relation::Greater) {
        constraint.relation = Relation::GreaterOrEqual;
    }
    draft.build().solve_with(options)
}

/// Gives feasible points that are not the best, which `check` alone cannot see.
fn misses_half_the_space(problem: &Problem, options: &Options) -> Result<Answer, SolveError> {
    let mut draft = Draft::of(problem);
    draft.constraints.push(Constraint::new(QPolynomial::variable(0), Relation::GreaterOrEqual));
    draft.build().solve_with(options)
}

fn faults(solver: Solver, seed: u64, problem: &Problem) -> Vec<(Check, Fault)> {
    let examiner = Examiner { solver, seed, time_limit: PATIENCE };
    let findings = examiner.examine(problem, &Check::COMPARISONS).findings;
    findings.iter().map(|finding| (finding.check, finding.fault)).collect()
}

#[test]
fn a_feasible_point_that_is_not_the_best_is_caught() {
    let problem = parse("minimize x subject to x^2 <= 2");
    let found: Vec<_> = (0..8).flat_map(|s| faults(misses_half_the_space, s, &problem)).collect();
    assert!(found.contains(&(Check::Affine, Fault::Disagreement)), "{found:?}");
    assert!(found.contains(&(Check::Search, Fault::Disagreement)), "{found:?}");
}

#[test]
fn errors_panics_and_time_outs_are_told_apart() {
    let table: [(Solver, Fault); 3] = [
        (|_, _| Err(SolveError::Internal("broken".into())), Fault::Error),
        (|_, _| panic!("broken on purpose"), Fault::Error),
        (|_, _| Err(SolveError::Stopped(StopReason::TimeLimit.into())), Fault::Timeout),
    ];
    for (solver, fault) in table {
        assert_eq!(faults(solver, 0, &parse("minimize x^2")), [(Check::Baseline, fault)]);
    }
}

#[test]
fn a_wrong_answer_is_caught_and_shrinks_to_its_cause() {
    let fails = |problem: &Problem| {
        let examiner =
            Examiner { solver: closes_strict_inequalities, seed: 0, time_limit: PATIENCE };
        let findings = examiner.examine(problem, &[]).findings;
        findings.iter().any(|finding| finding.fault == Fault::Disagreement)
    };
    let problem = parse(
        "maximize 7 - 3*x^2 - 2*y^2 - (z - 1)^2 + b\n\
         subject to 2*x + 3*y > 5, z <= 4, x^2 + y^2 <= 50\nbinary b",
    );
    assert!(fails(&problem));
    let small = shrink(&problem, fails);
    assert!(fails(&small));
    let text = small.to_string();
    assert_eq!((small.variables().len(), small.constraints().len()), (1, 1), "{text}");
    assert!(text.len() < 40, "{text}");
}
