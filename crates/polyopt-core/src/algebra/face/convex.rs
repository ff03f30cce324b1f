//! A strictly convex quadratic objective on a linear face.
//!
//! Its free minimiser bounds the face from below exactly, where intervals see little, and shows
//! which inequality is worth branching on.

use malachite::base::num::arithmetic::traits::Square;
use polyopt_poly::Rational;

use super::Face;
use super::constraints::Constraints;
use super::definition::Definition;
use super::shared_polynomial::SharedPolynomial;
use crate::algebra::change::{Change, Pruned};
use crate::algebra::cutoff::Cutoff;
use crate::algebra::quadratic::free_minimiser;

/// Reduces the face to its free minimiser, if no other point can be the answer.
pub(super) fn apply_convexity(face: &mut Face, cutoff: Cutoff) -> Result<Change, Pruned> {
    face.most_violated = None;
    let Constraints { objective, denominator, equations, undecided, inactive, live, .. } =
        &*face.constraints;
    let applies = objective.polynomial().degree() == 2
        && equations.is_empty()
        && objective.variables() == live
        && face.is_real();
    let Some(point) = applies.then(|| free_minimiser(objective.polynomial(), live)).flatten()
    else {
        return Ok(Change::Unchanged);
    };
    let value = |p: &SharedPolynomial| p.polynomial().to_rational().evaluate(&point);
    if value(objective) / Rational::from(denominator) >= cutoff.strict_bound() {
        return Err(Pruned);
    }
    let violations = undecided.iter().map(|g| (value(g), g)).filter(|(value, _)| *value < 0u32);
    face.most_violated =
        violations.max_by_key(|(value, g)| squared_distance(value, g)).map(|(_, g)| g.clone());
    // Under linear inequalities that it meets, any other point can move towards it and gain.
    let is_polyhedral = undecided.iter().all(|g| g.polynomial().degree() == 1);
    if face.most_violated.is_some() || !(is_polyhedral || inactive.iter().all(|g| value(g) > 0u32))
    {
        return Ok(Change::Unchanged);
    }
    tracing::trace!("a free minimiser solves a face");
    for variable in live.clone() {
        face.constraints_mut().substitute(Definition::constant(variable, &point[variable]));
    }
    Ok(Change::Changed)
}

/// How far a point is from a linear inequality's boundary; a rough guide for any other.
fn squared_distance(value: &Rational, inequality: &SharedPolynomial) -> Rational {
    let slopes =
        inequality.polynomial().terms().iter().filter(|(monomial, _)| monomial.degree() > 0);
    value.square() / slopes.map(|(_, c)| Rational::from(c).square()).sum::<Rational>()
}
