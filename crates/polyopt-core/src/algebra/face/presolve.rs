//! Simplifying a face until nothing changes.

use std::collections::BTreeMap;

use polyopt_modular::interrupt::spend;
use polyopt_poly::{Integer, Rational, ZPolynomial};

use super::constraints::Constraints;
use super::convex::apply_convexity;
use super::definition::Definition;
use super::optimality::apply_optimality_conditions;
use super::shared_polynomial::SharedPolynomial;
use super::substitution::eliminate_defined_variable;
use super::{Compactness, Face};
use crate::algebra::bounds::propagate;
use crate::algebra::change::Change::{self, Changed, Unchanged};
use crate::algebra::change::Pruned;
use crate::algebra::cutoff::Cutoff;

/// Simplifies the face, keeping those of its points that could be the answer.
pub(in crate::algebra) fn presolve(face: &mut Face, cutoff: Cutoff) -> Result<(), Pruned> {
    loop {
        spend(200 + 30 * face.constraints.count());
        drop_trivial_constraints(face)?;
        if eliminate_defined_variable(face) == Changed {
            continue;
        }
        narrow_box(face, cutoff)?;
        let changed = fix_settled_variables(face) == Changed
            || merge_opposite_inequalities(face)? == Changed
            || equate_inverses(face) == Changed
            || reduce_objective(face) == Changed
            || face.is_compact()
                && (apply_optimality_conditions(face)? == Changed
                    || apply_convexity(face, cutoff)? == Changed);
        if !changed {
            return Ok(());
        }
    }
}

fn drop_trivial_constraints(face: &mut Face) -> Result<(), Pruned> {
    let shared = &face.constraints;
    if shared.equations.iter().chain(shared.inequalities()).all(|p| !p.variables().is_empty()) {
        return Ok(());
    }
    let constraints = face.constraints_mut();
    drop_constants(&mut constraints.equations, |value| *value == 0)?;
    drop_constants(&mut constraints.undecided, |value| *value >= 0)?;
    drop_constants(&mut constraints.inactive, |value| *value > 0)
}

fn drop_constants(
    polynomials: &mut Vec<SharedPolynomial>,
    holds: impl Fn(&Integer) -> bool,
) -> Result<(), Pruned> {
    let mut constants = polynomials.extract_if(.., |p| p.variables().is_empty());
    let all_hold = constants.all(|p| p.polynomial().as_constant().is_some_and(|c| holds(&c)));
    all_hold.then_some(()).ok_or(Pruned)
}

fn narrow_box(face: &mut Face, cutoff: Cutoff) -> Result<(), Pruned> {
    propagate(&mut face.unknowns, face.constraints.requirements(cutoff))?;
    let ceiling = face.constraints.ceiling(cutoff);
    let cannot_improve = ceiling < f64::INFINITY && face.objective_range().low >= ceiling;
    let range = |g: &SharedPolynomial| g.range(&face.unknowns);
    if cannot_improve || face.constraints.inactive.iter().any(|g| range(g).high <= 0.0) {
        return Err(Pruned);
    }
    face.deactivate(&face.positive_inequalities());
    if face.compactness == Compactness::OnceBounded && face.is_bounded() {
        face.compactness = Compactness::Known;
    }
    Ok(())
}

/// Fixes the variables that the box pins down, and a real one that only inactive inequalities
/// see: if moving it ever meets one of them, a smaller face has an equally good point.
fn fix_settled_variables(face: &mut Face) -> Change {
    let mut change = Unchanged;
    spend(2 * face.constraints.live.len() as u64 * face.constraints.count());
    for variable in face.constraints.live.clone() {
        let (unknown, constraints) = (face.unknowns[variable], &face.constraints);
        let is_in = |list: &[SharedPolynomial]| list.iter().any(|p| p.involves(variable));
        let matters = constraints.objective.involves(variable)
            || is_in(&constraints.equations)
            || is_in(&constraints.undecided)
            || unknown.is_integer && is_in(&constraints.inactive);
        if unknown.range.low == unknown.range.high || !matters {
            let value = Rational::try_from(0f64.clamp(unknown.range.low, unknown.range.high));
            let value = value.expect("the clamped value is finite");
            face.constraints_mut().substitute(Definition::constant(variable, &value));
            change = Changed;
        }
    }
    change
}

/// Turns `g >= 0` with `-g >= 0` into an equation, and settles other repeats.
fn merge_opposite_inequalities(face: &mut Face) -> Result<Change, Pruned> {
    let Constraints { equations, undecided, inactive, .. } = &*face.constraints;
    spend(4 * (undecided.len() + equations.len()) as u64 * face.constraints.count());
    let vanishes = |g: &SharedPolynomial, equations: &[SharedPolynomial]| {
        equations.iter().any(|e| g == e || g.is_opposite_of(e))
    };
    if inactive.iter().any(|g| vanishes(g, equations)) {
        return Err(Pruned);
    }
    let (mut kept, mut merged) = (Vec::new(), Vec::new());
    for g in undecided {
        if inactive.iter().any(|h| g.is_opposite_of(h)) {
            return Err(Pruned);
        }
        if let Some(opposite) = kept.iter().position(|h| g.is_opposite_of(h)) {
            kept.remove(opposite);
            merged.push(g.clone());
        } else if !(kept.contains(g)
            || inactive.contains(g)
            || vanishes(g, equations)
            || vanishes(g, &merged))
        {
            kept.push(g.clone());
        }
    }
    let change = Change::when(!merged.is_empty());
    if kept.len() < undecided.len() {
        let constraints = face.constraints_mut();
        constraints.undecided = kept;
        merged.into_iter().for_each(|equation| constraints.add_equation(equation));
    }
    Ok(change)
}

/// Of two equations `z g = a` and `z h = b`, turns the second into `a h = b g`, which lacks z.
fn equate_inverses(face: &mut Face) -> Change {
    let equations = &face.constraints.equations;
    let mut seen = BTreeMap::new();
    for (position, equation) in equations.iter().enumerate().filter(|_| equations.len() > 1) {
        let Some((z, h, b)) = as_inverse(equation) else { continue };
        if let Some((g, a)) = seen.insert(z, (h.clone(), b.clone())) {
            let difference = SharedPolynomial::new((h * a - g * b).primitive_part());
            face.constraints_mut().replace_equation(position, [difference]);
            return Changed;
        }
    }
    Unchanged
}

/// An equation as `z g + a`, with its last variable z not in g, and a constant a that is not zero.
fn as_inverse(equation: &SharedPolynomial) -> Option<(usize, ZPolynomial, ZPolynomial)> {
    let (&z, ((last, _), others)) =
        equation.variables().last().zip(equation.polynomial().terms().split_last())?;
    (last.degree() == 0 && others.iter().all(|(monomial, _)| monomial.exponent(z) == 1))
        .then_some(())?;
    let [(_, a), (_, g)] = equation.polynomial().coefficients_in(z).try_into().ok()?;
    Some((z, g, a))
}

/// Replaces the objective by its remainder modulo the equations, if that has a lower degree.
fn reduce_objective(face: &mut Face) -> Change {
    let (objective, equations) =
        (face.constraints.objective.polynomial(), &face.constraints.equations);
    let Some((lead, _)) = objective.terms().first() else { return Unchanged };
    if equations.iter().all(|e| lead.checked_div(&e.polynomial().terms()[0].0).is_none()) {
        return Unchanged;
    }
    let equations: Vec<_> = equations.iter().map(|e| e.polynomial().to_rational()).collect();
    let remainder = objective.to_rational().remainder(&equations);
    if remainder.degree() >= objective.degree() {
        return Unchanged;
    }
    let (numerator, factor) = remainder.clear_denominators();
    face.constraints_mut().set_objective(numerator, factor.into());
    Changed
}
