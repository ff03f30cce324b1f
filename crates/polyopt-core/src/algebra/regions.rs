//! The least point of a problem whose minimisers have been located in some boxes.
//!
//! A box names the inequalities that can be active in it, and the others are never branched on.
//! Boxes that name the same ones have the same faces, so they are solved together.

use std::collections::BTreeMap;

use polyopt_groebner::Engine;
use polyopt_interval::Range;
use polyopt_modular::Seed;
use polyopt_roots::RealPoint;

use super::bounds::Unknown;
use super::context::Context;
use super::cutoff::Cutoff;
use super::error::Result;
use super::face::{Compactness, Face, most_promising_last};
use super::model::{Model, check_integer_bounds};
use super::plan::Plan;
use super::search;
use super::side_questions::Solver;
use crate::{Method, Problem};

/// The best candidate point of the closed relaxation (`>` read as `>=`, and `!=` dropped) whose
/// minimised objective may meet the cutoff.
///
/// Each region is a finite range for each variable. If the relaxation's infimum meets the cutoff
/// and is attained, and every minimiser or a symmetric image of it lies in a region, the result is
/// a minimiser. Otherwise it is some point of the relaxation or `None`. Only integers are held to
/// their regions, and they need no other bounds.
pub(crate) fn least_in_regions(
    problem: &Problem,
    regions: &[Vec<Range>],
    cutoff: Cutoff,
    seed: Seed,
) -> Result<Option<RealPoint>> {
    let problem = &problem.expanded();
    let Some(model) = Model::with_any_integers(problem) else { return Ok(None) };
    let roots = merged_faces(problem, &model, regions)?;
    let engine = Engine::new(seed);
    let context = Context::new(&engine, Plan::of(Method::Auto), &Solver).aside();
    let least = search::least_point(context, most_promising_last(roots), cutoff)?;
    Ok(least.map(|point| point.simplified()))
}

/// A face for each set of inactive inequalities and of integer ranges, on the hull of its boxes.
fn merged_faces(problem: &Problem, model: &Model, regions: &[Vec<Range>]) -> Result<Vec<Face>> {
    let root = Face::root(&model.relaxed(), Compactness::Known);
    let mut hulls: BTreeMap<_, Vec<Unknown>> = BTreeMap::new();
    for unknowns in regions.iter().filter_map(|region| intersect(&model.variables, region)) {
        check_integer_bounds(problem, &unknowns)?;
        let integers = unknowns.iter().filter(|unknown| unknown.is_integer);
        let ranges: Vec<_> = integers.map(|u| (u.range.low as i64, u.range.high as i64)).collect();
        let inactive = root.with_box(unknowns.clone()).positive_inequalities();
        hulls
            .entry((inactive, ranges))
            .and_modify(|hull| widen(hull, &unknowns))
            .or_insert(unknowns);
    }
    let face = |((inactive, _), hull): ((Vec<usize>, _), _)| {
        // An inequality that is positive on each box need not be so on their hull.
        let mut face = root.with_box(hull);
        face.deactivate(&inactive);
        face
    };
    Ok(hulls.into_iter().map(face).collect())
}

fn intersect(unknowns: &[Unknown], region: &[Range]) -> Option<Vec<Unknown>> {
    assert_eq!(region.len(), unknowns.len(), "a region has a range for each variable");
    unknowns.iter().zip(region).map(|(unknown, &range)| unknown.within(range)).collect()
}

fn widen(hull: &mut [Unknown], other: &[Unknown]) {
    for (Unknown { range, .. }, other) in hull.iter_mut().zip(other) {
        *range =
            Range { low: range.low.min(other.range.low), high: range.high.max(other.range.high) };
    }
}

#[cfg(test)]
mod tests {
    use polyopt_formats::{Format, read_problem};

    use super::*;

    fn parse(text: &str) -> Problem {
        read_problem(text.as_bytes(), Format::Pop).unwrap().problem
    }

    fn region(ends: &[(f64, f64)]) -> Vec<Range> {
        ends.iter().map(|&(low, high)| Range { low, high }).collect()
    }

    /// A square, cut into equal boxes.
    fn grid(low: f64, high: f64, cuts: u32) -> Vec<Vec<Range>> {
        let end = |i: u32| low + (high - low) * f64::from(i) / f64::from(cuts);
        let cell = |k: u32| region(&[k / cuts, k % cuts].map(|i| (end(i), end(i + 1))));
        (0..cuts * cuts).map(cell).collect()
    }

    fn least(text: &str, regions: &[Vec<Range>], bound: f64) -> Option<String> {
        let problem = parse(text);
        let point = least_in_regions(&problem, regions, Cutoff::AtMost(bound), Seed::new(0));
        point.unwrap().map(|point| point.value_of(problem.objective()).simplified().to_string())
    }

    #[test]
    fn a_tie_with_the_cutoff_is_found_in_the_relaxation() {
        let text = "minimize (x - 1)^4 + (x - y)^2 + 3 subject to x < 1, x != y";
        let regions = [region(&[(0.5, 1.5), (0.5, 1.5)])];
        assert_eq!(least(text, &regions, 3.0).as_deref(), Some("3"));
        assert_eq!(least(text, &regions, 2.9), None);
        assert_eq!(least(text, &[], 3.0), None);
    }

    #[test]
    fn the_cutoff_is_on_the_minimised_objective() {
        let text = "maximize x + y subject to x^2 + y^2 <= 1, x >= 0, y >= 0";
        assert_eq!(least(text, &grid(0.0, 1.0, 4), -1.4).as_deref(), Some("sqrt(2)"));
        assert_eq!(least(text, &grid(0.0, 1.0, 4), -1.5), None);
    }

    #[test]
    fn regions_bound_integers() {
        let text = "minimize (2*k - 7)^2 + (x - k)^2 + k\ninteger k";
        let around = |low, high| region(&[(low, high), (-9.0, 9.0)]);
        assert_eq!(least(text, &[around(-5.5, 0.5), around(1.5, 6.0)], 9.0).as_deref(), Some("4"));
        assert_eq!(least(text, &[around(3.2, 3.8), around(3.5, 6.0)], 9.0).as_deref(), Some("5"));
    }

    #[test]
    fn thousands_of_regions_merge_by_their_active_sets() {
        let text = "minimize x*y + x subject to x^2 + y^2 >= 1, x^2 <= 4, y^2 <= 4";
        let (problem, regions) = (parse(text), grid(-2.0, 2.0, 64));
        let model = Model::with_any_integers(&problem).unwrap();
        // The inside, the disc, the two pairs of sides, and the corners.
        assert_eq!(merged_faces(&problem, &model, &regions).unwrap().len(), 5);
        assert_eq!(least(text, &regions, 0.0).as_deref(), Some("-6"));
    }

    #[test]
    fn an_inequality_that_is_positive_on_each_box_is_not_branched_on() {
        let problem = parse("minimize x^4 - 8*x^2 + x subject to x^2 >= 1");
        let model = Model::with_any_integers(&problem).unwrap();
        let regions = [region(&[(-3.0, -1.5)]), region(&[(1.5, 3.0)])];
        let faces = merged_faces(&problem, &model, &regions).unwrap();
        assert!(matches!(&faces[..], [face] if !face.has_undecided()));
    }
}
