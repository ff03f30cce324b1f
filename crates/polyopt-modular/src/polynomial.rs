//! Dense univariate polynomials over a prime field.

use std::ops::Range;

use crate::PrimeField;
use crate::interrupt::{cost, spend};

/// Coefficients of a product that are computed together: one tile of the combination kernel.
const PRODUCT_TILE: usize = 32;

/// A polynomial over a [`PrimeField`], which each operation is given.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ModPoly {
    /// Constant term first, with no trailing zero.
    coefficients: Vec<u32>,
}

impl ModPoly {
    /// The polynomial with these reduced coefficients, constant term first.
    pub fn from_coefficients(mut coefficients: Vec<u32>) -> Self {
        trim(&mut coefficients);
        Self { coefficients }
    }

    /// The monic polynomial of degree `sums.len()` whose roots' `k`-th powers add up to
    /// `sums[k - 1]`, by Newton's identities. `None` if the prime is not above that degree.
    pub fn from_power_sums(sums: &[u32], field: &PrimeField) -> Option<Self> {
        let (degree, prime) = (sums.len(), field.prime());
        spend(40 * degree as u64 + cost::of_kernel(degree * degree / 2));
        let mut inverses = vec![0, 1];
        for k in 2..=u32::try_from(degree).ok().filter(|&degree| degree < prime)? {
            inverses.push(field.mul(prime - prime / k, inverses[(prime % k) as usize]));
        }
        let mut coefficients = vec![1; degree + 1];
        for k in 1..=degree {
            let sum = field.dot(&coefficients[degree - k + 1..], sums);
            coefficients[degree - k] = field.neg(field.mul(sum, inverses[k]));
        }
        Some(Self { coefficients })
    }

    /// The zero polynomial.
    pub fn zero() -> Self {
        Self::default()
    }

    /// The constant 1.
    pub fn one() -> Self {
        Self { coefficients: vec![1] }
    }

    /// The variable.
    pub fn x() -> Self {
        Self { coefficients: vec![0, 1] }
    }

    /// The coefficients, constant term first, with no trailing zero.
    pub fn coefficients(&self) -> &[u32] {
        &self.coefficients
    }

    /// The degree, which is 0 for every constant.
    pub fn degree(&self) -> usize {
        self.coefficients.len().saturating_sub(1)
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The last coefficient, or 0 for the zero polynomial.
    pub fn leading_coefficient(&self) -> u32 {
        self.coefficients.last().copied().unwrap_or(0)
    }

    /// The value at a point.
    pub fn evaluate(&self, point: u32, field: &PrimeField) -> u32 {
        spend(5 * self.coefficients.len() as u64);
        self.coefficients.iter().rev().fold(0, |sum, &c| field.add(field.mul(sum, point), c))
    }

    /// `self + factor * other`.
    pub fn add_multiple(mut self, other: &Self, factor: u32, field: &PrimeField) -> Self {
        spend(cost::of_kernel(4 * other.coefficients.len()));
        self.coefficients.resize(self.coefficients.len().max(other.coefficients.len()), 0);
        field.add_multiple(&mut self.coefficients, &other.coefficients, factor);
        Self::from_coefficients(self.coefficients)
    }

    /// The sum.
    pub fn add(&self, other: &Self, field: &PrimeField) -> Self {
        self.clone().add_multiple(other, 1, field)
    }

    /// The difference.
    pub fn sub(&self, other: &Self, field: &PrimeField) -> Self {
        self.clone().add_multiple(other, field.neg(1), field)
    }

    /// The product with a constant.
    pub fn scale(&self, factor: u32, field: &PrimeField) -> Self {
        let mut coefficients = self.coefficients.clone();
        field.scale(&mut coefficients, factor);
        Self::from_coefficients(coefficients)
    }

    /// The multiple with leading coefficient 1, or zero.
    pub fn monic(&self, field: &PrimeField) -> Self {
        self.scale(field.inverse(self.leading_coefficient()).unwrap_or(0), field)
    }

    /// The product.
    pub fn mul(&self, other: &Self, field: &PrimeField) -> Self {
        let length = self.degree() + other.degree() + 1;
        Self::from_coefficients(product(field, &self.coefficients, &other.coefficients, 0..length))
    }

    /// The derivative.
    pub fn derivative(&self, field: &PrimeField) -> Self {
        let terms = (0..).zip(&self.coefficients).skip(1);
        Self::from_coefficients(terms.map(|(k, &c)| field.mul(field.reduce(k), c)).collect())
    }

    /// The quotient and the remainder. Division by zero leaves the whole polynomial as remainder.
    pub fn div_rem(&self, divisor: &Self, field: &PrimeField) -> (Self, Self) {
        let mut remainder = self.coefficients.clone();
        let quotient = divide(field, &mut remainder, &divisor.coefficients);
        (Self::from_coefficients(quotient), Self { coefficients: remainder })
    }

    /// The monic product of the distinct irreducible factors, for a degree below the prime.
    pub fn square_free_part(&self, field: &PrimeField) -> Self {
        self.div_rem(&self.gcd(&self.derivative(field), field), field).0.monic(field)
    }

    /// The polynomial part of `self * (sequence[0]/x + sequence[1]/x^2 + ...)`: if the sequence
    /// obeys this recurrence, that series is the result divided by `self`.
    pub fn series_numerator(&self, sequence: &[u32], field: &PrimeField) -> Self {
        let degree = self.degree();
        let mut head: Vec<u32> = sequence.iter().take(degree).copied().collect();
        head.resize(degree, 0);
        head.reverse();
        Self::from_coefficients(product(field, &self.coefficients, &head, degree..2 * degree))
    }
}

fn trim(coefficients: &mut Vec<u32>) {
    while coefficients.pop_if(|c| *c == 0).is_some() {}
}

/// The coefficients of `a * b` in a range, at the cost of those alone.
pub(crate) fn product(field: &PrimeField, a: &[u32], b: &[u32], wanted: Range<usize>) -> Vec<u32> {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let reversed: Vec<u32> = short.iter().rev().copied().collect();
    let padded = [&[0; PRODUCT_TILE], long, &[0; PRODUCT_TILE]].concat();
    spend(100 + long.len() as u64 / 2);
    let mut result = vec![0; wanted.len().next_multiple_of(8)];
    for (start, tile) in (wanted.start..).step_by(PRODUCT_TILE).zip(result.chunks_mut(PRODUCT_TILE))
    {
        // The terms of the short factor that reach this tile.
        let first = (start + 1).saturating_sub(long.len());
        let end = short.len().min(start + tile.len());
        if first < end {
            spend(cost::of_kernel(tile.len() * (end - first)));
            let factors = &reversed[short.len() - end..short.len() - first];
            field.add_combination(tile, factors, &padded[PRODUCT_TILE + start + 1 - end..], 1);
        }
    }
    result.truncate(wanted.len());
    result
}

/// Subtracts `short * long` in one pass over the target.
fn subtract_product(field: &PrimeField, target: &mut Vec<u32>, short: &[u32], long: &[u32]) {
    if short.is_empty() || long.is_empty() {
        return;
    }
    let length = short.len() + long.len() - 1;
    spend(60 + cost::of_kernel(length * (short.len() + 4)));
    let factors: Vec<u32> = short.iter().rev().map(|&c| field.neg(c)).collect();
    let mut padded = vec![0; length + short.len() - 1];
    padded[short.len() - 1..length].copy_from_slice(long);
    target.resize(target.len().max(length), 0);
    field.add_combination(&mut target[..length], &factors, &padded, 1);
    trim(target);
}

/// Leaves the remainder in `dividend` and returns the quotient.
fn divide(field: &PrimeField, dividend: &mut Vec<u32>, divisor: &[u32]) -> Vec<u32> {
    let Some((&lead, lower)) = divisor.split_last() else { return Vec::new() };
    let inverse = field.inverse(lead).expect("a leading coefficient is not zero");
    let mut quotient = vec![0; dividend.len().saturating_sub(lower.len())];
    let reach = quotient.len().saturating_sub(1);
    let descending: Vec<u32> = lower.iter().rev().take(reach).copied().collect();
    spend(200);
    for k in (0..quotient.len()).rev() {
        spend(cost::of_kernel(descending.len().min(quotient.len() - k)));
        let known = field.dot(&quotient[k + 1..], &descending);
        quotient[k] = field.mul(field.sub(dividend[k + lower.len()], known), inverse);
    }
    if quotient.len() <= PRODUCT_TILE {
        subtract_product(field, dividend, &quotient, divisor);
    } else {
        dividend.truncate(lower.len());
        field.add_multiple(
            dividend,
            &product(field, &quotient, lower, 0..lower.len()),
            field.neg(1),
        );
        trim(dividend);
    }
    quotient
}
