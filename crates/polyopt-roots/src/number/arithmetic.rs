//! Sums, differences, products and quotients.

use std::borrow::Borrow;
use std::iter::{Product, Sum};
use std::ops::{Add, Div, Mul, Sub};

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;
use polyopt_poly::{QPolynomial, UnivariatePolynomial};

use super::{Defining, RealAlgebraic};
use crate::evaluate::with_rising_precision;
use crate::{Interval, RealPoint};

impl RealAlgebraic {
    /// The quotient, unless the divisor is zero. The `/` operator panics where this gives `None`.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        Some(self * divisor.reciprocal()?)
    }

    /// One over the number, unless that is zero.
    pub fn reciprocal(&self) -> Option<Self> {
        if let Some(value) = self.as_rational() {
            return (value != 0u32).then(|| value.reciprocal().into());
        }
        let reversed: UnivariatePolynomial =
            self.polynomial().coefficients().iter().rev().cloned().collect();
        let enclose = |bits| {
            with_rising_precision(bits, |finer| {
                let own = Some(self.enclosure(finer)).filter(|own| own.sign().is_some())?;
                let inverse = Interval::between(own.low().reciprocal(), own.high().reciprocal());
                (inverse.width() << bits <= 1u32).then_some(inverse)
            })
        };
        let defining = Defining::with_knowledge(reversed.primitive_part(), self.is_known_minimal());
        Self::locate(&defining, enclose)
    }

    /// A power, with 0^0 = 1.
    pub fn pow(&self, exponent: u32) -> Self {
        RealPoint::from_number(self).value_of(&QPolynomial::variable(0).pow(exponent)).simplified()
    }

    /// The value of a polynomial in this number and another.
    fn combine(&self, other: &Self, function: &QPolynomial) -> Self {
        let pair = RealPoint::from_number(self).concatenate(&RealPoint::from_number(other));
        pair.value_of(function).simplified()
    }
}

/// Implements an operator on all four mixes of owned and borrowed operands.
macro_rules! operator {
    ($trait:ident, $method:ident, $function:expr) => {
        operator!($trait, $method, $function, RealAlgebraic, RealAlgebraic);
        operator!($trait, $method, $function, RealAlgebraic, &RealAlgebraic);
        operator!($trait, $method, $function, &RealAlgebraic, RealAlgebraic);
        operator!($trait, $method, $function, &RealAlgebraic, &RealAlgebraic);
    };
    ($trait:ident, $method:ident, $function:expr, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = RealAlgebraic;

            /// The result is [simplified](RealAlgebraic::simplified). Its polynomial is lifted
            /// as in [`RealPoint::value_of`], which is probabilistic.
            fn $method(self, other: $right) -> RealAlgebraic {
                $function(self.borrow(), other.borrow())
            }
        }
    };
}

/// The operation on two numbers that a function does on two variables.
fn by(
    function: fn(QPolynomial, QPolynomial) -> QPolynomial,
) -> impl Fn(&RealAlgebraic, &RealAlgebraic) -> RealAlgebraic {
    move |a, b| a.combine(b, &function(QPolynomial::variable(0), QPolynomial::variable(1)))
}

fn quotient(a: &RealAlgebraic, b: &RealAlgebraic) -> RealAlgebraic {
    a.checked_div(b).expect("the divisor is not zero")
}

operator!(Add, add, by(Add::add));
operator!(Sub, sub, by(Sub::sub));
operator!(Mul, mul, by(Mul::mul));
operator!(Div, div, quotient);

impl<T: Borrow<Self>> Sum<T> for RealAlgebraic {
    fn sum<I: Iterator<Item = T>>(summands: I) -> Self {
        summands.fold(Rational::from(0).into(), |sum: Self, summand| sum + summand.borrow())
    }
}

impl<T: Borrow<Self>> Product<T> for RealAlgebraic {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(Rational::from(1).into(), |product: Self, factor| product * factor.borrow())
    }
}
