//! Intervals of any precision, rounded outwards.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use malachite::Float;
use malachite::base::num::basic::traits::{Infinity, NegativeInfinity, One, Zero};
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::{self, Ceiling, Floor};
use polyopt_modular::interrupt::checkpoint;
use polyopt_poly::{QPolynomial, Rational};
use polyopt_roots::Interval;

use crate::Range;

/// A closed interval with binary floating-point ends. A result has the greater of its operands'
/// precisions.
#[derive(Clone, Debug)]
pub struct PreciseRange {
    pub(crate) low: Float,
    pub(crate) high: Float,
    precision: u64,
}

impl PreciseRange {
    /// The least range of `precision` bits that holds a number.
    pub fn of_rational(value: &Rational, precision: u64) -> Self {
        let (low, order) = Float::from_rational_prec_round_ref(value, precision, Floor);
        let high = match order {
            Ordering::Equal => low.clone(),
            _ => Float::from_rational_prec_round_ref(value, precision, Ceiling).0,
        };
        Self { low, high, precision }
    }

    /// The least range of `precision` bits that holds an interval.
    pub fn of_interval(interval: &Interval, precision: u64) -> Self {
        let end = |value, mode| Float::from_rational_prec_round_ref(value, precision, mode).0;
        Self { low: end(interval.low(), Floor), high: end(interval.high(), Ceiling), precision }
    }

    pub(crate) fn exactly(value: Float, precision: u64) -> Self {
        Self { low: value.clone(), high: value, precision }
    }

    pub(crate) fn within(radius: Float, precision: u64) -> Self {
        Self { low: -&radius, high: radius, precision }
    }

    /// Encloses a polynomial, given an enclosure of each of its variables.
    pub fn of_polynomial<'a>(
        polynomial: &QPolynomial,
        variable: impl Fn(usize) -> &'a Self,
        precision: u64,
    ) -> Self {
        checkpoint();
        let terms = polynomial.terms().iter().map(|(monomial, coefficient)| {
            monomial.powers().fold(Self::of_rational(coefficient, precision), |term, power| {
                match power {
                    (index, 1) => &term * variable(index),
                    (index, exponent) => &term * &variable(index).pow(exponent),
                }
            })
        });
        terms.fold(Self::exactly(Float::ZERO, precision), |sum, term| &sum + &term)
    }

    /// The same interval with rational ends, unless it has overflowed.
    pub fn to_interval(&self) -> Option<Interval> {
        let end = |value| Rational::try_from(value).ok();
        Some(Interval::between(end(&self.low)?, end(&self.high)?))
    }

    /// The least range of doubles that holds it.
    pub fn to_range(&self) -> Range {
        if !self.is_finite() {
            return Range::ALL;
        }
        Range {
            low: f64::rounding_from(&self.low, Floor).0,
            high: f64::rounding_from(&self.high, Ceiling).0,
        }
    }

    /// The sign that all its numbers share, if they do.
    pub fn sign(&self) -> Option<Ordering> {
        let sign = self.low.partial_cmp(&0u32)?;
        (self.high.partial_cmp(&0u32) == Some(sign)).then_some(sign)
    }

    pub(crate) fn is_finite(&self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    pub(crate) fn middle(&self) -> Float {
        self.low.add_prec_ref_ref(&self.high, self.precision).0 >> 1u32
    }

    /// The greatest absolute value.
    pub(crate) fn magnitude(&self) -> Float {
        let opposite = -&self.low;
        if !self.is_finite() {
            Float::INFINITY
        } else if opposite > self.high {
            opposite
        } else {
            self.high.clone()
        }
    }

    fn pow(&self, exponent: u32) -> Self {
        match exponent {
            0 => Self::exactly(Float::ONE, self.precision),
            1 => self.clone(),
            _ => {
                let half = self.pow(exponent / 2);
                let mut square = &half * &half;
                if square.low < 0u32 {
                    square.low = Float::ZERO;
                }
                if exponent % 2 == 1 { &square * self } else { square }
            }
        }
    }

    /// Combines two ranges end by end. After an overflow nothing is known.
    fn combine(&self, other: &Self, end: impl Fn(u64, RoundingMode) -> Float) -> Self {
        let precision = self.precision.max(other.precision);
        if self.is_finite() && other.is_finite() {
            Self { low: end(precision, Floor), high: end(precision, Ceiling), precision }
        } else {
            Self { low: Float::NEGATIVE_INFINITY, high: Float::INFINITY, precision }
        }
    }

    fn end(&self, is_high: bool) -> &Float {
        if is_high { &self.high } else { &self.low }
    }
}

impl Neg for &PreciseRange {
    type Output = PreciseRange;
    fn neg(self) -> PreciseRange {
        PreciseRange { low: -&self.high, high: -&self.low, precision: self.precision }
    }
}

impl Add for &PreciseRange {
    type Output = PreciseRange;
    fn add(self, other: Self) -> PreciseRange {
        self.combine(other, |precision, mode| {
            let (a, b) = (self.end(mode == Ceiling), other.end(mode == Ceiling));
            a.add_prec_round_ref_ref(b, precision, mode).0
        })
    }
}

impl Sub for &PreciseRange {
    type Output = PreciseRange;
    fn sub(self, other: Self) -> PreciseRange {
        self.add(&-other)
    }
}

impl Mul for &PreciseRange {
    type Output = PreciseRange;
    fn mul(self, other: Self) -> PreciseRange {
        self.combine(other, |precision, mode| {
            let is_high = mode == Ceiling;
            // With one factor fixed, its sign says which end of the other gives the extreme.
            let extreme = |fixed: &Float, range: &PreciseRange| {
                let end = range.end(is_high == (*fixed >= 0u32));
                fixed.mul_prec_round_ref_ref(end, precision, mode).0
            };
            if other.low >= 0u32 || other.high <= 0u32 {
                return extreme(self.end(is_high == (other.low >= 0u32)), other);
            }
            let (a, b) = (extreme(&self.low, other), extreme(&self.high, other));
            if (a > b) == is_high { a } else { b }
        })
    }
}

#[cfg(test)]
mod tests {
    use malachite::base::num::arithmetic::traits::Pow;
    use polyopt_modular::Seed;

    use super::*;

    #[test]
    fn every_operation_encloses_the_exact_result() {
        let mut random = Seed::new(1).random();
        for _ in 0..3000 {
            let mut draw = || {
                let mut ends = [0; 3].map(|_| Rational::from_signeds(random.in_range(-9..=9), 7));
                ends.sort();
                let interval = Interval::between(ends[0].clone(), ends[2].clone());
                (PreciseRange::of_interval(&interval, 8), ends[random.below(3) as usize].clone())
            };
            let ((a, x), (b, y)) = (draw(), draw());
            let holds = |range: PreciseRange, value| range.to_interval().unwrap().contains(&value);
            assert!(holds(&a + &b, &x + &y) && holds(&a - &b, &x - &y));
            assert!(holds(&a * &b, &x * &y), "{a:?} {b:?}");
            assert!((0..6).all(|exponent| holds(a.pow(exponent), (&x).pow(u64::from(exponent)))));
        }
    }
}
