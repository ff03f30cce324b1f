//! The problems that are left when one alternative of each `or` is chosen.
//!
//! The polynomial form defines every operation at every point, poles included. A selection has only
//! those that its own alternatives use, and only where they are defined.

use std::collections::BTreeSet;

use polyopt_poly::QPolynomial;
use polyopt_problem::{ExactPoint, Formula, Graph, Posing};
use polyopt_roots::RealPoint;

use crate::Problem;

/// With more selections, switches and their bounds do better.
const MOST_SELECTIONS: usize = 64;

/// Every selection, if the problem has an `or` and they are few. Their feasible sets make up its own.
pub(crate) fn selections(posed: &Problem) -> Option<Vec<Problem>> {
    let mut bare = posed.posing().clone();
    let disjunctions = std::mem::take(&mut bare.disjunctions);
    let count =
        disjunctions.iter().try_fold(1usize, |n, own| n.checked_mul(alternatives(own).len()))?;
    (2..=MOST_SELECTIONS).contains(&count).then_some(())?;
    let select = |mut number: usize| {
        let mut posing = bare.clone();
        for choices in disjunctions.iter().map(alternatives) {
            posing.require(choices[number % choices.len()].clone());
            number /= choices.len();
        }
        Problem::from_posing(without_unused_operations(posing)).ok()
    };
    (0..count).map(select).collect()
}

/// A point of a selection with the values of all the posed operations, unless those are too large.
pub(crate) fn with_all_operations(posed: &Problem, point: &RealPoint) -> Option<RealPoint> {
    match posed.at(&ExactPoint::Algebraic(point.clone())).ok()?.completed() {
        ExactPoint::Algebraic(point) => Some(point),
        ExactPoint::Isolated(_) => None,
    }
}

fn alternatives(formula: &Formula) -> &[Formula] {
    match formula {
        Formula::Any(parts) => parts,
        only => std::slice::from_ref(only),
    }
}

/// The variables, and the atoms that the objective or a constraint depends on.
fn used_atoms(posing: &Posing) -> Vec<usize> {
    let outer = posing.comparisons().map(|own| &own.polynomial).chain([&posing.objective]);
    let mut waiting = Vec::from_iter(outer.flat_map(QPolynomial::variables));
    let mut used = BTreeSet::from_iter(0..posing.variables.len());
    while let Some(atom) = waiting.pop() {
        if used.insert(atom) {
            let arguments = posing.operation(atom).into_iter().flat_map(|own| own.arguments());
            waiting
                .extend(arguments.chain(posing.graph.node(atom)).flat_map(QPolynomial::variables));
        }
    }
    used.into_iter().collect()
}

fn without_unused_operations(mut posing: Posing) -> Posing {
    let used = used_atoms(&posing);
    let renamed =
        |own: &QPolynomial| own.rename(|atom| used.partition_point(|&other| other < atom));
    posing.operations = used.iter().filter_map(|&atom| posing.operation(atom).cloned()).collect();
    let mut graph = Graph::new(posing.variables.len() + posing.operations.len());
    for node in used.iter().filter_map(|&atom| posing.graph.node(atom)) {
        graph.push(renamed(node));
    }
    posing.graph = graph;
    let constraints = posing.constraints.iter_mut().map(|own| &mut own.polynomial);
    let disjunctions = posing.disjunctions.iter_mut().flat_map(Formula::expressions_mut);
    let arguments = posing.operations.iter_mut().flat_map(|own| own.arguments_mut());
    for own in constraints.chain(disjunctions).chain(arguments).chain([&mut posing.objective]) {
        *own = renamed(own);
    }
    posing
}
