//! The children of a face. Each list has the child to visit first at its end.

use polyopt_interval::Range;

use super::Face;
use super::shared_polynomial::SharedPolynomial;

/// Children for the values of an integer or the parts of an equation's zeros.
pub(in crate::algebra) fn split_discrete(face: &Face) -> Option<Vec<Face>> {
    halve_widest_integer(face).or_else(|| split_equation(face))
}

fn halve_widest_integer(face: &Face) -> Option<Vec<Face>> {
    let width = |&v: &usize| face.unknowns[v].range.high - face.unknowns[v].range.low;
    let integers = face.constraints.live.iter().copied().filter(|&v| face.unknowns[v].is_integer);
    let variable = integers.max_by(|a, b| width(a).total_cmp(&width(b)).then(b.cmp(a)))?;
    let Range { low, high } = face.unknowns[variable].range;
    let middle = ((low + high) / 2.0).floor();
    let halves = [Range { low: middle + 1.0, high }, Range { low, high: middle }];
    let child = |range| {
        let mut child = face.clone();
        child.unknowns[variable].range = range;
        child
    };
    Some(most_promising_last(halves.map(child).into()))
}

fn split_equation(face: &Face) -> Option<Vec<Face>> {
    let mut equations = face.constraints.equations.iter().enumerate();
    let (position, parts) = equations.find_map(|(i, e)| Some((i, e.parts()?)))?;
    tracing::debug!(
        "an equation falls into {} parts with {} equations",
        parts.len(),
        parts.iter().flatten().count()
    );
    let child = |part: &Vec<SharedPolynomial>| {
        let mut child = face.clone();
        child.constraints_mut().replace_equation(position, part.iter().cloned());
        child
    };
    Some(parts.iter().rev().map(child).collect())
}

/// Orders faces that have one objective by its lower bounds.
pub(in crate::algebra) fn most_promising_last(faces: Vec<Face>) -> Vec<Face> {
    let mut bounded: Vec<_> =
        faces.into_iter().map(|face| (face.objective_range().low, face)).collect();
    bounded.sort_by(|a, b| b.0.total_cmp(&a.0));
    bounded.into_iter().map(|(_, face)| face).collect()
}

/// The children on which an undecided inequality is inactive and active: the most violated one if
/// that is known, or else the simplest.
pub(in crate::algebra) fn split_on_inequality(mut face: Face) -> Vec<Face> {
    let undecided = &face.constraints.undecided;
    let simplicity = |&i: &usize| {
        let inequality = &undecided[i];
        (
            face.most_violated.as_ref() != Some(inequality),
            inequality.polynomial().degree(),
            inequality.variables().len(),
            inequality.variables().first().copied(),
        )
    };
    let Some(simplest) = (0..undecided.len()).min_by_key(simplicity) else { return Vec::new() };
    let inequality = face.constraints_mut().undecided.remove(simplest);
    let mut active = face.clone();
    active.constraints_mut().add_equation(inequality.clone());
    face.constraints_mut().inactive.push(inequality);
    // The active side has fewer dimensions, so it gives a first bound sooner.
    vec![face, active]
}
