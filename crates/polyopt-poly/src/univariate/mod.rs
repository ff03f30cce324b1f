//! Dense polynomials in one variable over the integers.

mod division;
mod factor;
mod gcd;
mod shift;

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use malachite::base::num::arithmetic::traits::{CanonicalPrimitivePart, Pow, Sign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{Derivative, Polynomial as _};
use malachite::integer_polynomial::IntegerPolynomial;
use malachite::{Integer, Rational};
use polyopt_modular::interrupt::{checkpoint, cost, reserve, spend};
use polyopt_modular::{ModPoly, PrimeField, Seed};

use crate::{Monomial, ZPolynomial};
pub use factor::Factor;

/// Up to this many coefficients, Horner's rule evaluates; longer lists are split in halves, which
/// balances the products. Any small value does.
const HORNER_LENGTH: usize = 16;

/// A dense polynomial in one variable over the integers.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct UnivariatePolynomial(IntegerPolynomial);

impl UnivariatePolynomial {
    /// The polynomial with these coefficients, constant term first.
    pub fn from_coefficients(coefficients: Vec<Integer>) -> Self {
        Self(IntegerPolynomial::from_coefficients_asc(coefficients))
    }

    /// The zero polynomial.
    pub fn zero() -> Self {
        Self::default()
    }

    /// The constant 1.
    pub fn one() -> Self {
        Self::constant(1)
    }

    /// A constant.
    pub fn constant(value: impl Into<Integer>) -> Self {
        Self::from_coefficients(vec![value.into()])
    }

    /// The variable itself.
    pub fn variable() -> Self {
        Self(IntegerPolynomial::x())
    }

    /// The primitive polynomial of degree 1 with this root.
    pub fn with_root(root: &Rational) -> Self {
        let constant = Integer::from_sign_and_abs(*root <= 0u32, root.to_numerator());
        Self::from_coefficients(vec![constant, root.to_denominator().into()])
    }

    /// The same polynomial, unless a variable other than `variable` occurs.
    pub fn from_multivariate(polynomial: &ZPolynomial, variable: usize) -> Option<Self> {
        if polynomial.terms().iter().any(|(m, _)| m.exponent(variable) != m.degree()) {
            return None;
        }
        let length = polynomial.degree() as usize + 1;
        reserve(length.saturating_mul(size_of::<Integer>()));
        let mut coefficients = vec![Integer::ZERO; length];
        for (monomial, coefficient) in polynomial.terms() {
            coefficients[monomial.degree() as usize] = coefficient.clone();
        }
        Some(Self::from_coefficients(coefficients))
    }

    /// The same polynomial in the variable with this number.
    pub fn to_multivariate(&self, variable: usize) -> ZPolynomial {
        let terms = (0..).zip(self.coefficients()).filter(|(_, c)| **c != 0u32);
        ZPolynomial::from_terms(terms.map(|(e, c)| (Monomial::power(variable, e), c.clone())))
    }

    /// The coefficients, constant term first. The last is not zero, so 0 has none.
    pub fn coefficients(&self) -> &[Integer] {
        self.0.coefficients_asc()
    }

    /// The coefficients, constant term first.
    pub fn into_coefficients(self) -> Vec<Integer> {
        self.0.into_coefficients_asc()
    }

    /// The coefficient of one power, which is 0 past the degree.
    pub fn coefficient(&self, exponent: usize) -> &Integer {
        self.0.coefficient(exponent as u64)
    }

    /// The coefficient of the highest power, or 0 for the zero polynomial.
    pub fn leading_coefficient(&self) -> &Integer {
        self.0.leading_coefficient()
    }

    /// The degree, which is 0 for every constant.
    pub fn degree(&self) -> usize {
        self.coefficients().len().saturating_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients().is_empty()
    }

    /// The number of bits in the largest coefficient.
    pub fn height_bits(&self) -> u64 {
        self.coefficients().iter().map(|c| c.significant_bits()).max().unwrap_or(0)
    }

    /// The bits in all coefficients, if each had `height`.
    fn packed_bits(&self, height: u64) -> u64 {
        self.coefficients().len() as u64 * height
    }

    /// Pays for multiplying or dividing each coefficient by a number with so many bits.
    fn spend_on_coefficients(&self, bits: u64) {
        spend(self.coefficients().len() as u64 * cost::of_product(self.height_bits(), bits));
    }

    fn spend_on_sum(&self, other: &Self) {
        self.spend_on_coefficients(1);
        other.spend_on_coefficients(1);
    }

    fn spend_on_product(&self, other: &Self) {
        let heights = [self, other].map(Self::height_bits);
        let terms = (self.coefficients().len() * other.coefficients().len()) as u64;
        let schoolbook = terms.saturating_mul(cost::of_product(heights[0], heights[1]));
        let [a, b] = [self, other].map(|p| p.packed_bits(heights[0] + heights[1] + 16));
        spend(
            schoolbook
                .min(cost::of_product(a, b))
                .saturating_add(cost::of_buffer((a + b) as usize / 8)),
        );
    }

    /// The product with a constant.
    pub fn scale(&self, factor: &Integer) -> Self {
        self.spend_on_coefficients(factor.significant_bits());
        Self::from_coefficients(self.coefficients().iter().map(|c| c * factor).collect())
    }

    /// A power, with 0^0 = 1.
    pub fn pow(&self, exponent: u32) -> Self {
        Self((&self.0).pow(u64::from(exponent)))
    }

    /// The derivative.
    pub fn derivative(&self) -> Self {
        Self((&self.0).derivative())
    }

    /// The multiple with coprime coefficients and a positive leading one. Zero stays zero.
    pub fn primitive_part(&self) -> Self {
        spend(cost::of_gcd(self.height_bits()));
        self.spend_on_coefficients(1);
        Self((&self.0).canonical_primitive_part())
    }

    /// The value at a rational number.
    pub fn evaluate(&self, point: &Rational) -> Rational {
        let scale = point.denominator_ref().pow(self.degree() as u64);
        Rational::from_integers(self.cleared_value(point), scale.into())
    }

    /// How the value at a rational number compares with 0.
    pub fn sign_at(&self, point: &Rational) -> Ordering {
        self.cleared_value(point).sign()
    }

    /// The value at a point, times the point's denominator to the degree.
    fn cleared_value(&self, point: &Rational) -> Integer {
        let numerator = Integer::from_sign_and_abs_ref(*point >= 0u32, point.numerator_ref());
        self.spend_on_coefficients(self.packed_bits(point.significant_bits()) / 8);
        homogeneous_value(self.coefficients(), &numerator, &point.denominator_ref().into())
    }

    /// The image modulo a prime, which has a lower degree if the prime divides the leading term.
    pub fn reduce(&self, field: PrimeField) -> ModPoly {
        ModPoly::from_coefficients(field.reduce_integers(self.coefficients()))
    }

    /// A seed that depends on `origin` and on every coefficient.
    pub fn seed(&self, origin: Seed) -> Seed {
        spend(self.packed_bits(self.height_bits() + 128) / 16);
        self.coefficients().iter().fold(origin, Seed::with_integer)
    }

    /// Shows the polynomial as `3*t^2 - 1`, with the variable called `name`.
    pub fn display_with(&self, name: &str) -> impl fmt::Display + use<> {
        self.to_multivariate(0).display_with(&[name]).to_string()
    }
}

/// The sum of `c[i] * x^i * y^(n - i)`, where `n` is the last index.
fn homogeneous_value(coefficients: &[Integer], x: &Integer, y: &Integer) -> Integer {
    if coefficients.len() > HORNER_LENGTH {
        checkpoint();
        let (low, high) = coefficients.split_at(coefficients.len() / 2);
        return homogeneous_value(low, x, y) * y.pow(high.len() as u64)
            + homogeneous_value(high, x, y) * x.pow(low.len() as u64);
    }
    let Some((last, rest)) = coefficients.split_last() else { return Integer::ZERO };
    let mut power = Integer::ONE;
    rest.iter().rev().fold(last.clone(), |sum, coefficient| {
        power *= y;
        sum * x + coefficient * &power
    })
}

impl<T: Into<Integer>> FromIterator<T> for UnivariatePolynomial {
    /// Collects coefficients, constant term first.
    fn from_iter<I: IntoIterator<Item = T>>(coefficients: I) -> Self {
        Self::from_coefficients(coefficients.into_iter().map(Into::into).collect())
    }
}

impl fmt::Display for UnivariatePolynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display_with("x").fmt(out)
    }
}

impl fmt::Debug for UnivariatePolynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl Neg for UnivariatePolynomial {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Neg for &UnivariatePolynomial {
    type Output = UnivariatePolynomial;
    fn neg(self) -> UnivariatePolynomial {
        UnivariatePolynomial(-&self.0)
    }
}

/// Implements an operator on all four mixes of owned and borrowed operands.
macro_rules! operator {
    ($trait:ident, $method:ident, $spend:ident) => {
        operator!($trait, $method, $spend, [], []);
        operator!($trait, $method, $spend, [], [&]);
        operator!($trait, $method, $spend, [&], []);
        operator!($trait, $method, $spend, [&], [&]);
    };
    ($trait:ident, $method:ident, $spend:ident, [$($left:tt)?], [$($right:tt)?]) => {
        impl $trait<$($right)? UnivariatePolynomial> for $($left)? UnivariatePolynomial {
            type Output = UnivariatePolynomial;
            fn $method(self, other: $($right)? UnivariatePolynomial) -> UnivariatePolynomial {
                self.$spend(&other);
                UnivariatePolynomial($trait::$method($($left)? self.0, $($right)? other.0))
            }
        }
    };
}

operator!(Add, add, spend_on_sum);
operator!(Sub, sub, spend_on_sum);
operator!(Mul, mul, spend_on_product);
