//! Ruling out a face by halving its box, which is often far cheaper than solving its equations.

use polyopt_interval::Range;

use super::Face;
use super::constraints::Constraints;
use super::shared_polynomial::SharedPolynomial;
use crate::algebra::bounds::{Enclosure, Unknown, propagate};
use crate::algebra::cutoff::Cutoff;

/// A box costs microseconds, and a dense system with N solutions more than N^2 of them.
const BOXES_PER_SQUARED_SOLUTION: f64 = 0.25;

/// Sparse systems have far fewer solutions than their degrees suggest, so the budget is capped at
/// about the cost of a small Gröbner basis.
const MOST_BOXES: f64 = 256.0;

/// A box that survives at this share of the first one's size most likely holds a point of interest.
const FINEST_SHARE: f64 = 1e-4;

/// Whether bounds on small boxes show that the face has no minimiser that meets the cutoff.
pub(in crate::algebra) fn is_ruled_out_by_bisection(face: &Face, cutoff: Cutoff) -> bool {
    let budget = (BOXES_PER_SQUARED_SOLUTION * expected_solutions(&face.constraints).powi(2))
        .min(MOST_BOXES) as usize;
    if budget < 4 || !face.is_compact() || !face.is_bounded() {
        return false;
    }
    let necessary = free_optimality_conditions(&face.constraints);
    let requirements = face
        .constraints
        .requirements(cutoff)
        .chain(necessary.iter().map(|(enclosure, target)| (enclosure, *target)));
    let mut boxes = vec![face.unknowns.clone()];
    for _ in 0..budget {
        let Some(mut unknowns) = boxes.pop() else { return true };
        if propagate(&mut unknowns, requirements.clone()).is_err() {
            continue;
        }
        let Some(halves) = halve(face, unknowns) else { return false };
        boxes.extend(halves);
    }
    boxes.is_empty()
}

/// Cuts across the variable that has shrunk least, unless the box is too fine.
fn halve(face: &Face, unknowns: Vec<Unknown>) -> Option<[Vec<Unknown>; 2]> {
    let width = |range: Range| range.high - range.low;
    let shares = face
        .constraints
        .live
        .iter()
        .map(|&v| (width(unknowns[v].range) / width(face.unknowns[v].range), v));
    let (_, variable) =
        shares.filter(|&(share, _)| share > FINEST_SHARE).max_by(|a, b| a.0.total_cmp(&b.0))?;
    let Range { low, high } = unknowns[variable].range;
    let middle = (low / 2.0 + high / 2.0).clamp(low, high);
    let mut halves = [unknowns.clone(), unknowns];
    halves[0][variable].range.high = middle;
    halves[1][variable].range.low = middle;
    Some(halves)
}

/// Along a variable that nothing ties down, the slope is zero and the curvature is not negative.
fn free_optimality_conditions(constraints: &Constraints) -> Vec<(Enclosure, Range)> {
    let is_free = |&&v: &&usize| {
        !constraints.equations.iter().chain(&constraints.undecided).any(|c| c.involves(v))
    };
    let conditions =
        constraints.objective.variables().iter().filter(is_free).flat_map(|&variable| {
            let slope = constraints.objective.polynomial().derivative(variable);
            [
                (Enclosure::new(&slope.derivative(variable)), Range::NON_NEGATIVE),
                (Enclosure::new(&slope), Range::ZERO),
            ]
        });
    conditions.collect()
}

/// A rough count of the critical points, which only sets the budget.
fn expected_solutions(constraints: &Constraints) -> f64 {
    let degree = |p: &SharedPolynomial| f64::from(p.polynomial().degree());
    let highest =
        constraints.equations.iter().map(degree).fold(degree(&constraints.objective), f64::max);
    let freedom = constraints.live.len().saturating_sub(constraints.equations.len());
    let choices: f64 =
        (1..=constraints.equations.len()).map(|k| (freedom + k) as f64 / k as f64).product();
    constraints.equations.iter().map(degree).product::<f64>()
        * (highest - 1.0).powi(freedom as i32)
        * choices
}
