//! Two points over one parameter.
//!
//! For all but finitely many integers k, `w = u + k v` takes distinct values on the pairs of complex
//! roots. The sums of `x w^m` over all pairs, for a coordinate x, determine x as a function of w. By
//! the binomial theorem they are a product of exponential series of sums over u and over v alone.

use malachite::Rational;
use polyopt_modular::interrupt::spend;
use polyopt_modular::{ModPoly, PrimeField, Primes, lift_or_stop};
use polyopt_poly::{QPolynomial, UnivariatePolynomial};

use super::simplify::{join_coefficients, split_coefficients};
use super::{Parametrization, RealPoint, quotient_ring};
use crate::number::Defining;
use crate::{Interval, RealAlgebraic};

impl RealPoint {
    /// The point with the coordinates of this one and then those of `other`.
    ///
    /// Unless one point is rational or their parameters are equal, the degrees multiply, and the new
    /// parametrization comes from lifting, which is probabilistic.
    pub fn concatenate(&self, other: &Self) -> Self {
        self.concatenate_cheaply(other).unwrap_or_else(|| {
            let (first, second) = (self.simplified(), other.simplified());
            first
                .concatenate_cheaply(&second)
                .unwrap_or_else(|| first.over_sum_of_parameters(&second))
        })
    }

    fn concatenate_cheaply(&self, other: &Self) -> Option<Self> {
        let constants =
            |point: &Self| Some(point.as_rationals()?.into_iter().map(QPolynomial::constant));
        let variables = |point: &Self| (0..point.dimension()).map(QPolynomial::variable);
        if let Some(tail) = constants(other) {
            return Some(self.map(&variables(self).chain(tail).collect::<Vec<_>>()));
        }
        if let Some(head) = constants(self) {
            return Some(other.map(&head.chain(variables(other)).collect::<Vec<_>>()));
        }
        if self.root() != other.root() {
            return None;
        }
        let one = UnivariatePolynomial::one();
        let (mine, theirs) = (self.denominator(), other.denominator());
        let (left, right) = if mine == theirs { (&one, &one) } else { (theirs, mine) };
        let numerators = self
            .numerators()
            .iter()
            .map(|n| n * left)
            .chain(other.numerators().iter().map(|n| n * right));
        Self::new(self.root().clone(), mine * left, numerators.collect()).ok()
    }

    fn over_sum_of_parameters(&self, other: &Self) -> Self {
        let (first, second) = (&*self.0.set, &*other.0.set);
        let seed = second.polynomial().seed(first.seed());
        let (multiple, _) = (1..)
            .zip(Primes::new(seed.with_label("separation")))
            .find(|&(multiple, field)| product_image(first, second, multiple, field).is_some())
            .expect("all but finitely many sums separate the pairs of roots");
        let lifted =
            lift_or_stop(Primes::new(seed), |field| product_image(first, second, multiple, field));
        let degree = first.polynomial().degree() * second.polynomial().degree();
        let mut polynomials = split_coefficients(&lifted.numerators, degree + 1);
        let q = polynomials.next().unwrap_or_default();
        let enclose = |bits| {
            let [u, v] = [self, other].map(|point| point.root().enclosure(bits + 32));
            let multiple = Rational::from(multiple);
            Interval::between(u.low() + v.low() * &multiple, u.high() + v.high() * &multiple)
        };
        let root = RealAlgebraic::locate(&Defining::new(q.primitive_part()), enclose)
            .expect("the sum of the parameters is a root of its polynomial");
        Self::alone(root, q.derivative(), polynomials.collect())
    }
}

/// The monic polynomial of `u + multiple * v`, then the numerators over its derivative. `None` if
/// the sums are not distinct modulo the prime.
fn product_image(
    first: &Parametrization,
    second: &Parametrization,
    multiple: u32,
    field: PrimeField,
) -> Option<Vec<u32>> {
    let degree = first.polynomial().degree() * second.polynomial().degree();
    let factorials = Factorials::new(2 * degree, field)?;
    let (first_ones, first_coordinates) = exponential_series(first, 1, &factorials)?;
    let (second_ones, second_coordinates) = exponential_series(second, multiple, &factorials)?;
    let q = ModPoly::shortest_recurrence(&factorials.sums(&first_ones, &second_ones), &field);
    if q.degree() != degree {
        return None;
    }
    let pairs = first_coordinates
        .iter()
        .map(|x| (x, &second_ones))
        .chain(second_coordinates.iter().map(|y| (&first_ones, y)));
    let numerators = pairs.map(|(a, b)| q.series_numerator(&factorials.sums(a, b), &field));
    Some(join_coefficients([q.clone()].into_iter().chain(numerators), degree + 1))
}

/// The series of the sums of `x exp(multiple u t)` over the roots u: for x = 1, and for each coordinate.
fn exponential_series(
    set: &Parametrization,
    multiple: u32,
    factorials: &Factorials,
) -> Option<(ModPoly, Vec<ModPoly>)> {
    let (field, length) = (&factorials.field, factorials.values.len());
    let ring = quotient_ring(set.polynomial(), *field)?;
    let series = |numerator: &ModPoly| {
        // The sums of x u^j are the coefficients of numerator / modulus at infinity.
        let shifted =
            ModPoly::from_coefficients([&vec![0; length], numerator.coefficients()].concat());
        let descending = join_coefficients([shifted.div_rem(ring.modulus(), field).0], length);
        let terms = (0..).zip(descending.into_iter().rev()).zip(&factorials.inverses);
        let scaled = terms
            .map(|((j, sum), &inverse)| field.mul(field.mul(sum, inverse), field.pow(multiple, j)));
        ModPoly::from_coefficients(scaled.collect())
    };
    let coordinates = set.numerators_over_derivative(&ring)?.iter().map(series).collect();
    Some((series(&ring.modulus().derivative(field)), coordinates))
}

struct Factorials {
    field: PrimeField,
    values: Vec<u32>,
    inverses: Vec<u32>,
}

impl Factorials {
    fn new(length: usize, field: PrimeField) -> Option<Self> {
        spend(200 * length as u64);
        let mut values = vec![1];
        for i in 1..length {
            values.push(field.mul(values[i - 1], field.reduce(i as u64)));
        }
        let inverses = values.iter().map(|&value| field.inverse(value)).collect::<Option<_>>()?;
        Some(Self { field, values, inverses })
    }

    /// The sequence whose exponential series is the product of two others.
    fn sums(&self, a: &ModPoly, b: &ModPoly) -> Vec<u32> {
        let product = join_coefficients([a.mul(b, &self.field)], self.values.len());
        product.into_iter().zip(&self.values).map(|(c, &value)| self.field.mul(c, value)).collect()
    }
}
