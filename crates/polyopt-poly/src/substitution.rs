//! Evaluation, substitution and changes of coordinates.

use std::collections::BTreeMap;

use polyopt_modular::interrupt::spend;

use crate::{Coefficient, Monomial, Polynomial};

impl<C: Coefficient> Polynomial<C> {
    /// The value at a point.
    ///
    /// # Panics
    /// If a variable that occurs has no coordinate.
    pub fn evaluate(&self, point: &[C]) -> C {
        let mut sum = C::ZERO;
        for (monomial, coefficient) in &self.terms {
            let mut term = coefficient.clone();
            for (variable, exponent) in monomial.powers() {
                term *= &power(&point[variable], exponent);
            }
            let bits = term.bits();
            spend((1 + monomial.powers().len() as u64) * (20 + C::cost_of_product(bits / 2, bits)));
            sum += &term;
        }
        sum
    }

    /// The non-zero coefficients of the powers of one variable, by increasing exponent.
    pub fn coefficients_in(&self, variable: usize) -> Vec<(u32, Self)> {
        spend(100 + 60 * self.terms.len() as u64);
        let mut parts: BTreeMap<u32, Self> = BTreeMap::new();
        for (m, c) in &self.terms {
            let part = parts.entry(m.exponent(variable)).or_default();
            part.terms.push((m.without(variable), c.clone()));
        }
        parts.into_iter().collect()
    }

    /// Replaces one variable by a polynomial.
    ///
    /// # Panics
    /// If the degree of the result does not fit in 32 bits.
    pub fn substitute(&self, variable: usize, image: &Self) -> Self {
        if let Some(value) = image.as_constant() {
            let terms = self.terms.iter().map(|(m, c)| match m.exponent(variable) {
                0 => (m.clone(), c.clone()),
                exponent => (m.without(variable), c.times(&power(&value, exponent))),
            });
            return Self::from_terms(terms);
        }
        horner(self.coefficients_in(variable), image)
    }

    /// Replaces every variable `i` by `images[i]` at once: a change of coordinates.
    ///
    /// # Panics
    /// If a variable that occurs has no image, or the degree does not fit in 32 bits.
    pub fn compose(&self, images: &[Self]) -> Self {
        let Some(last) = self.variable_bound().checked_sub(1) else { return self.clone() };
        let parts = self.coefficients_in(last).into_iter();
        horner(parts.map(|(e, part)| (e, part.compose(images))).collect(), &images[last])
    }

    /// Replaces each variable `v` by the variable `rename(v)`.
    pub fn rename(&self, rename: impl Fn(usize) -> usize) -> Self {
        Self::from_terms(self.terms.iter().map(|(m, c)| (m.rename(&rename), c.clone())))
    }

    /// The polynomial with one term.
    pub fn term(monomial: Monomial, coefficient: C) -> Self {
        Self::from_terms([(monomial, coefficient)])
    }
}

/// The sum of `part * base^exponent` over parts given by increasing exponent.
fn horner<C: Coefficient>(
    mut parts: Vec<(u32, Polynomial<C>)>,
    base: &Polynomial<C>,
) -> Polynomial<C> {
    let mut sum = Polynomial::zero();
    while let Some((exponent, part)) = parts.pop() {
        let gap = exponent - parts.last().map_or(0, |next| next.0);
        sum = if sum.is_zero() { part } else { sum + part };
        if gap > 0 {
            sum = sum * base.pow(gap);
        }
    }
    sum
}

fn power<C: Coefficient>(base: &C, exponent: u32) -> C {
    match exponent {
        0 => C::ONE,
        1 => base.clone(),
        _ => {
            let half = power(base, exponent / 2);
            spend(C::cost_of_product(half.bits(), half.bits()));
            let square = half.times(&half);
            if exponent % 2 == 1 { square.times(base) } else { square }
        }
    }
}
