//! Hensel lifting. Each factor is lifted alone, so a few small ones of a large polynomial are cheap.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{Mod, Pow};
use malachite::base::num::logic::traits::SignificantBits;
use polyopt_modular::interrupt::checkpoint;
use polyopt_modular::{ModPoly, PrimeField, Random};

use super::Budget;
use super::pattern::Pattern;
use crate::UnivariatePolynomial;
use crate::univariate::division::subtract_multiple;

/// Monic factors of a polynomial modulo a power of a prime.
pub(super) struct LiftedFactors {
    pub(super) modulus: Integer,
    pub(super) factors: Vec<UnivariatePolynomial>,
}

/// The polynomial to factor, modulo one power of the prime.
struct Stage {
    modulus: Integer,
    target: UnivariatePolynomial,
}

impl LiftedFactors {
    /// The pattern's factors modulo more than `2^bits`, if the budget allows.
    pub(super) fn new(
        polynomial: &UnivariatePolynomial,
        pattern: &Pattern,
        bits: u64,
        budget: &mut Budget,
        random: &mut Random,
    ) -> Option<Self> {
        let words = (bits / 64 + 2) as usize;
        budget.spend(&[3, polynomial.degree(), pattern.total_degree(), words, words.min(64)])?;
        let field = pattern.field;
        let factors = pattern.factors(random);
        if factors.is_empty() {
            return Some(Self { modulus: field.prime().into(), factors: Vec::new() });
        }
        let stages = stages(polynomial, field, bits / u64::from(field.prime().ilog2()) + 1);
        let factors = factors.iter().map(|factor| lift_factor(factor, field, &stages));
        Some(Self { factors: factors.collect::<Option<_>>()?, modulus: stages[0].modulus.clone() })
    }
}

/// The stages from the last to the first, each with at least half the exponent of the one before.
fn stages(polynomial: &UnivariatePolynomial, field: PrimeField, mut exponent: u64) -> Vec<Stage> {
    let mut stages: Vec<Stage> = Vec::new();
    while exponent > 1 {
        let modulus = Integer::from(field.prime()).pow(exponent);
        let target = residue(stages.last().map_or(polynomial, |stage| &stage.target), &modulus);
        stages.push(Stage { modulus, target });
        exponent = exponent.div_ceil(2);
    }
    stages
}

/// Newton's iteration on a factor and on the inverse of its cofactor modulo the factor.
fn lift_factor(
    factor: &ModPoly,
    field: PrimeField,
    stages: &[Stage],
) -> Option<UnivariatePolynomial> {
    let widen = |p: &ModPoly| p.coefficients().iter().copied().collect::<UnivariatePolynomial>();
    let cofactor = stages.last()?.target.reduce(field).div_rem(factor, &field).0;
    let mut inverse = widen(&cofactor.inverse_modulo(factor, &field)?);
    let mut factor = widen(factor);
    let mut known = &Integer::from(field.prime());
    for Stage { modulus, target } in stages.iter().rev() {
        let (cofactor, error) = div_rem(target, &factor, modulus);
        let reduce = |p: UnivariatePolynomial| div_rem(&p, &factor, known).1;
        let unit = reduce(reduce(cofactor) * &inverse);
        inverse = reduce(&inverse * (UnivariatePolynomial::constant(2) - unit));
        factor = residue(&(div_rem(&(error * &inverse), &factor, modulus).1 + &factor), modulus);
        known = modulus;
    }
    Some(factor)
}

pub(super) fn residue(
    polynomial: &UnivariatePolynomial,
    modulus: &Integer,
) -> UnivariatePolynomial {
    polynomial.spend_on_coefficients(modulus.significant_bits());
    polynomial.coefficients().iter().map(|c| c.mod_op(modulus)).collect()
}

/// Division by a monic polynomial modulo an integer.
fn div_rem(
    dividend: &UnivariatePolynomial,
    divisor: &UnivariatePolynomial,
    modulus: &Integer,
) -> (UnivariatePolynomial, UnivariatePolynomial) {
    let tail = &divisor.coefficients()[..divisor.degree()];
    let mut rest = dividend.coefficients().to_vec();
    let mut quotient = Vec::new();
    for position in (0..rest.len().saturating_sub(tail.len())).rev() {
        checkpoint();
        let factor = rest.pop().unwrap_or_default().mod_op(modulus);
        subtract_multiple(&mut rest[position..], tail, &factor);
        quotient.push(factor);
    }
    (quotient.into_iter().rev().collect(), rest.iter().map(|c| c.mod_op(modulus)).collect())
}
