//! Values and signs of univariate polynomials at a limited precision, with rigorous errors.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::DivisibleBy;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};
use polyopt_modular::interrupt::{checkpoint, cost, spend};
use polyopt_poly::UnivariatePolynomial;

use crate::ball::Ball;

/// Binary places of the logarithm of an argument. Its error is multiplied by the degree.
const LOG_PLACES: u32 = 14;

/// A ball that holds the polynomial's values on `x`, with rounding errors of about `2^-precision`
/// times the largest term.
///
/// This is Horner's rule in fixed point. The unit at step `i` is the final unit divided by a bound
/// on `|x|^i`, so each of the two truncations in a step costs less than one final unit, and
/// neither long coefficients nor negligible terms cost anything.
pub(crate) fn evaluate(polynomial: &UnivariatePolynomial, x: &Ball, precision: u64) -> Ball {
    let coefficients = polynomial.coefficients();
    let reach = x.centre.unsigned_abs_ref() + &x.radius;
    if coefficients.len() <= 1 || reach == 0u32 {
        return Ball::exact(polynomial.coefficient(0).clone(), 0);
    }
    let log = i128::from(upper_log(&reach)) + (i128::from(x.exponent) << LOG_PLACES);
    let power_log = |i: usize| -((-log * i as i128) >> LOG_PLACES) as i64;
    let terms = coefficients.iter().enumerate().filter(|(_, c)| **c != 0u32);
    let largest = terms.map(|(i, c)| c.significant_bits() as i64 + power_log(i)).max().unwrap_or(0);
    let exponent = largest - precision as i64;
    let step = 70 + cost::of_product(precision, x.centre.significant_bits());
    spend((coefficients.len() as u64 + 4) * step);
    let (mut sum, mut unit) = (Integer::ZERO, 0);
    for (i, coefficient) in coefficients.iter().enumerate().rev() {
        if i % 16 == 0 {
            checkpoint();
        }
        let next_unit = exponent - power_log(i);
        sum *= &x.centre;
        sum >>= next_unit - unit - x.exponent;
        sum += coefficient >> next_unit;
        unit = next_unit;
    }
    // Term i moves by at most i * 2^largest * radius / reach as x ranges over the ball.
    let length = Natural::from(coefficients.len());
    let movement = (&x.radius * &length * &length) << precision >> reach.significant_bits();
    Ball { centre: sum, radius: movement + (length << 1u32) + Natural::from(1u32), exponent }
}

/// An upper bound on `log2(value) * 2^LOG_PLACES`, by squaring with upward rounding.
fn upper_log(value: &Natural) -> i64 {
    let mut log = value.significant_bits() as i64 - 1;
    // The value is at most mantissa * 2^(log - 30), and the mantissa at most 2^31.
    let mut mantissa = u64::wrapping_from(&(value >> (log - 30))) + 1;
    for _ in 0..LOG_PLACES {
        mantissa = (mantissa * mantissa).div_ceil(1 << 30);
        let carry = mantissa > 1 << 31;
        mantissa = mantissa.div_ceil(1 << u32::from(carry));
        log = 2 * log + i64::from(carry);
    }
    log + 1
}

/// Whether a rational number is a root. Most that are not fail the rational root test at once.
pub(crate) fn is_root(polynomial: &UnivariatePolynomial, x: &Rational) -> bool {
    polynomial.leading_coefficient().unsigned_abs_ref().divisible_by(x.denominator_ref())
        && polynomial.coefficient(0).unsigned_abs_ref().divisible_by(x.numerator_ref())
        && polynomial.checked_div(&UnivariatePolynomial::with_root(x)).is_some()
}

/// The exact sign at a rational number, at no more precision than it needs.
pub(crate) fn sign_at(polynomial: &UnivariatePolynomial, x: &Rational) -> Ordering {
    let attempt = |bits| evaluate(polynomial, &Ball::around(x, bits), bits).sign();
    attempt(128)
        .or_else(|| is_root(polynomial, x).then_some(Ordering::Equal))
        .unwrap_or_else(|| with_rising_precision(256, attempt))
}

/// The first success of `attempt` at `first` bits, twice that, and so on.
pub(crate) fn with_rising_precision<T>(first: u64, mut attempt: impl FnMut(u64) -> Option<T>) -> T {
    let mut bits = first;
    loop {
        checkpoint();
        if let Some(result) = attempt(bits) {
            return result;
        }
        bits *= 2;
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Pow;
    use polyopt_modular::Seed;

    use super::*;
    use crate::ball::tests::{ends, random_ball};

    #[test]
    fn values_hold_the_exact_ones_at_any_precision() {
        let mut random = Seed::new(1).random();
        for round in 0..2000 {
            // Positive coefficients make the rounding errors add up.
            let least = if round % 2 == 0 { 0 } else { -999 };
            let coefficient = |_| Integer::from(random.in_range(least..=999)) << random.below(40);
            let polynomial: UnivariatePolynomial = (0..round % 30).map(coefficient).collect();
            let x = random_ball(&mut random);
            let value = evaluate(&polynomial, &x, 1 + random.below(150)).to_interval();
            assert!(ends(&x).iter().all(|end| value.contains(&polynomial.evaluate(end))));
        }
    }

    #[test]
    fn logarithms_are_tight_upper_bounds() {
        for value in [1, 2, 3, 1000, (1 << 31) - 1, 1 << 31, (1 << 31) + 1, u64::MAX] {
            let value = Natural::from(value);
            let exact = ((&value).pow(1 << LOG_PLACES) - Natural::from(1u32)).significant_bits();
            assert!((0..=1).contains(&(upper_log(&value) - exact as i64)), "{value}");
        }
    }
}
