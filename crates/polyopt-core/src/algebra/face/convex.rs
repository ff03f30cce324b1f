//! A strictly convex quadratic objective on a linear face.
//!
//! Its free minimiser bounds the face from below exactly, where intervals see little, and shows
//! which inequality is worth branching on.

use malachite::base::num::arithmetic::traits::Square;
use polyopt_poly::Rational;

use super::substitution::Definition;
use super::{Condition, Face};
use crate::algebra::quadratic::free_minimiser;

impl Face {
    /// Says whether the face was reduced to its minimiser, or gives `None` if it has none below
    /// `cutoff`.
    pub(super) fn apply_convexity(&mut self, cutoff: f64) -> Option<bool> {
        self.most_violated = None;
        let applies = self.objective.polynomial().degree() == 2
            && self.equations.is_empty()
            && self.objective.variables() == self.live
            && self.live.iter().all(|&v| !self.unknowns[v].is_integer);
        let Some(point) =
            applies.then(|| free_minimiser(self.objective.polynomial(), &self.live)).flatten()
        else {
            return Some(false);
        };
        let value = |condition: &Condition| condition.polynomial().to_rational().evaluate(&point);
        if value(&self.objective) / Rational::from(&self.denominator) >= cutoff {
            return None;
        }
        let violations =
            self.undecided.iter().map(|g| (value(g), g)).filter(|(value, _)| *value < 0u32);
        self.most_violated =
            violations.max_by_key(|(value, g)| squared_distance(value, g)).map(|(_, g)| g.clone());
        // Under linear inequalities that it meets, any other point can move towards it and gain.
        let is_polyhedral = self.undecided.iter().all(|g| g.polynomial().degree() == 1);
        if self.most_violated.is_some()
            || !(is_polyhedral || self.inactive.iter().all(|g| value(g) > 0u32))
        {
            return Some(false);
        }
        for variable in self.live.clone() {
            self.substitute(Definition::constant(variable, &point[variable]));
        }
        Some(true)
    }
}

/// How far a point is from a linear inequality's boundary; a rough guide for any other.
fn squared_distance(value: &Rational, inequality: &Condition) -> Rational {
    let slopes =
        inequality.polynomial().terms().iter().filter(|(monomial, _)| monomial.degree() > 0);
    value.square() / slopes.map(|(_, c)| Rational::from(c).square()).sum::<Rational>()
}
