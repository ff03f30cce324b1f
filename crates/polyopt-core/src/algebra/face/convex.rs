//! A strictly convex quadratic objective on a linear face.
//!
//! Its free minimiser bounds the face from below exactly, where intervals see little, and shows
//! which inequality is worth branching on.

use malachite::base::num::arithmetic::traits::Square;
use polyopt_modular::interrupt::checkpoint;
use polyopt_poly::{Monomial, Rational, ZPolynomial};

use super::substitution::Definition;
use super::{Condition, Face};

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

/// The point, indexed by variable, at which a quadratic is least, if its Hessian is positive definite.
fn free_minimiser(quadratic: &ZPolynomial, variables: &[usize]) -> Option<Vec<Rational>> {
    // Row i is the constant term of a derivative, and its slopes in the first i + 1 variables.
    let row = |i: usize| -> Vec<Rational> {
        let derivative = quadratic.derivative(variables[i]);
        let monomials = [Monomial::one()]
            .into_iter()
            .chain(variables[..=i].iter().map(|&v| Monomial::power(v, 1)));
        monomials.map(|monomial| derivative.coefficient(&monomial).into()).collect()
    };
    if variables.iter().any(|&v| quadratic.coefficient(&Monomial::power(v, 2)) <= 0) {
        return None;
    }
    let mut rows: Vec<Vec<Rational>> = (0..variables.len()).map(row).collect();
    for last in (0..rows.len()).rev() {
        let (earlier, pivot_row) = rows[..=last].split_at_mut(last);
        let (pivot, entries) = pivot_row[0].split_last().filter(|(pivot, _)| **pivot > 0u32)?;
        for (row, coupling) in earlier.iter_mut().zip(&entries[1..]) {
            checkpoint();
            let factor = coupling / pivot;
            row.iter_mut().zip(entries).for_each(|(entry, other)| *entry -= &factor * other);
        }
    }
    let mut point = vec![Rational::from(0); variables.last()? + 1];
    for (row, &variable) in rows.iter().zip(variables) {
        let (pivot, entries) = row.split_last()?;
        let known: Rational =
            entries[1..].iter().zip(variables).map(|(slope, &v)| slope * &point[v]).sum();
        point[variable] = -(known + &entries[0]) / pivot;
    }
    Some(point)
}

#[cfg(test)]
mod tests {
    use polyopt_modular::Seed;

    use super::*;

    #[test]
    fn the_gradient_vanishes_at_the_minimiser() {
        let (mut random, variables) = (Seed::new(1).random(), [0, 2, 3]);
        for _ in 0..50 {
            let mut affine = || {
                let terms =
                    variables.iter().map(|&v| Monomial::power(v, 1)).chain([Monomial::one()]);
                ZPolynomial::from_terms(terms.map(|monomial| (monomial, random.nonzero(9).into())))
            };
            let bowl: ZPolynomial = (0..6).map(|_| affine().pow(2)).sum();
            let point = free_minimiser(&bowl, &variables).unwrap();
            assert!(
                variables.iter().all(|&v| bowl.derivative(v).to_rational().evaluate(&point) == 0)
            );
            let trough = affine().pow(2) + affine().pow(2);
            assert_eq!(free_minimiser(&trough, &variables), None);
        }
    }
}
