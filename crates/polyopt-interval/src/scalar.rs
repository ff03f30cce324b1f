//! The arithmetics that one formula can run in.

use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};

use malachite::base::num::arithmetic::traits::Pow;
use polyopt_poly::Rational;

use crate::Range;

/// A rational number with its floating-point enclosure at hand.
#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    exact: Rational,
    range: Range,
}

impl Constant {
    /// The number.
    pub fn exact(&self) -> &Rational {
        &self.exact
    }

    /// The least range that holds it.
    #[inline]
    pub fn range(&self) -> Range {
        self.range
    }

    /// A float next to it.
    #[inline]
    pub fn approximate(&self) -> f64 {
        self.range.low
    }
}

impl From<Rational> for Constant {
    fn from(exact: Rational) -> Self {
        Self { range: Range::of_rational(&exact), exact }
    }
}

impl Eq for Constant {}

impl Hash for Constant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.exact.hash(state);
    }
}

/// A real number: guessed in `f64`, enclosed in a [`Range`], or known as a [`Rational`].
pub trait Scalar:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// A constant.
    fn of(constant: &Constant) -> Self;

    /// A finite float, taken exactly.
    fn of_float(value: f64) -> Self;

    /// A power, with 0^0 = 1.
    fn power(&self, exponent: u32) -> Self;

    /// Whether it is known to be zero.
    fn is_zero(&self) -> bool;

    /// Whether it is known to be at least zero.
    fn is_nonnegative(&self) -> bool;
}

impl Scalar for f64 {
    #[inline]
    fn of(constant: &Constant) -> Self {
        constant.approximate()
    }

    #[inline]
    fn of_float(value: f64) -> Self {
        value
    }

    /// `powi` may round differently on another platform, and guesses steer the search.
    #[inline]
    fn power(&self, exponent: u32) -> Self {
        (0..u32::BITS - exponent.leading_zeros()).rev().fold(1.0, |result, bit| {
            if exponent >> bit & 1 == 1 { result * result * self } else { result * result }
        })
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    #[inline]
    fn is_nonnegative(&self) -> bool {
        *self >= 0.0
    }
}

impl Scalar for Range {
    #[inline]
    fn of(constant: &Constant) -> Self {
        constant.range
    }

    #[inline]
    fn of_float(value: f64) -> Self {
        Self::exactly(value)
    }

    #[inline]
    fn power(&self, exponent: u32) -> Self {
        self.pow(exponent)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    #[inline]
    fn is_nonnegative(&self) -> bool {
        self.low >= 0.0
    }
}

impl Scalar for Rational {
    fn of(constant: &Constant) -> Self {
        constant.exact.clone()
    }

    fn of_float(value: f64) -> Self {
        Self::try_from(value).expect("the float is finite")
    }

    fn power(&self, exponent: u32) -> Self {
        self.pow(u64::from(exponent))
    }

    fn is_zero(&self) -> bool {
        *self == 0u32
    }

    fn is_nonnegative(&self) -> bool {
        *self >= 0u32
    }
}
