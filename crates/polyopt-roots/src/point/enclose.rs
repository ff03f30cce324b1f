//! Enclosures, signs and decimals at a point, in ball arithmetic.

use std::cmp::Ordering;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::Sign;
use malachite::{Integer, Rational};
use polyopt_modular::interrupt::{Cached, cost, spend};
use polyopt_modular::{Primes, Seed};
use polyopt_poly::{Coefficient, Polynomial, QPolynomial, UnivariatePolynomial, ZPolynomial};

use super::form::{Exact, Form};
use super::{Parametrization, RealPoint, quotient_ring};
use crate::ball::Ball;
use crate::evaluate::{evaluate, with_rising_precision};
use crate::memo::Memo;
use crate::{Interval, PARALLEL_DEGREE, decimal, map_in_order};

/// Bits of the coordinates on a first try: enough for a 64-bit enclosure of a modest polynomial.
const FIRST_PRECISION: u64 = 128;
/// Bits past those asked for, to cover the size of the terms and their rounding.
const GUARD_BITS: u64 = 24;

/// What ball arithmetic has found at one point. Each entry depends on its key alone.
#[derive(Default)]
pub(super) struct Balls {
    /// The bits that cancellation takes from the denominator. The numerators lose about as many.
    loss: Cached<u64>,
    /// By precision.
    denominators: Memo<u64, Ball>,
    /// By precision and index.
    coordinates: Memo<(u64, usize), Ball>,
}

impl RealPoint {
    /// An interval of width at most `2^-bits` that holds the value of a polynomial.
    pub fn enclosure_of(&self, polynomial: &QPolynomial, bits: u64) -> Interval {
        if let Some(coordinates) = &self.0.rationals {
            return Interval::point(polynomial.evaluate(coordinates));
        }
        let first = (bits + GUARD_BITS).next_multiple_of(64).max(FIRST_PRECISION);
        with_rising_precision(first, |precision| {
            let ball = self.ball_of(polynomial, precision, |c| Ball::around(c, precision))?;
            (ball.radius == 0u32 || ball.width_log() <= -(bits as i64)).then(|| ball.to_interval())
        })
    }

    /// How the value of a polynomial compares with 0. The answer is proved, even when it is 0.
    pub fn sign_of(&self, polynomial: &ZPolynomial) -> Ordering {
        if let Some(coordinates) = &self.0.rationals {
            return polynomial.to_rational().evaluate(coordinates).sign();
        }
        let attempt = |precision| {
            self.ball_of(polynomial, precision, |c: &Integer| Ball::exact(c.clone(), 0))?.sign()
        };
        let set = &self.0.set;
        let vanishes = || {
            let zeros =
                set.zeros.get_or(polynomial, || Arc::new(set.factor_where_zero(polynomial)));
            self.root().is_root_of_factor(&zeros)
        };
        attempt(FIRST_PRECISION)
            .or_else(|| vanishes().then_some(Ordering::Equal))
            .unwrap_or_else(|| with_rising_precision(2 * FIRST_PRECISION, attempt))
    }

    /// A coordinate as [`RealAlgebraic::to_decimal`](crate::RealAlgebraic::to_decimal) writes it,
    /// without the cost of finding its polynomial.
    pub fn coordinate_decimal(&self, index: usize, significant_digits: usize) -> String {
        if let Some(coordinates) = &self.0.rationals {
            return decimal::of_rational(&coordinates[index], significant_digits);
        }
        let variable = QPolynomial::variable(index);
        let equals = |value: &Rational| self.has_coordinate(index, value);
        decimal::of_enclosed(significant_digits, |bits| self.enclosure_of(&variable, bits), equals)
    }

    fn ball_of<C: Coefficient>(
        &self,
        polynomial: &Polynomial<C>,
        precision: u64,
        convert: impl Fn(&C) -> Ball,
    ) -> Option<Ball> {
        let variables = polynomial.variables();
        let coordinates = self.coordinate_balls(&variables, precision)?;
        let mut sum = Ball::exact(Integer::from(0), 0);
        let product = 250 + cost::of_product(precision, precision);
        for (monomial, coefficient) in polynomial.terms() {
            let products: u32 = monomial.powers().map(|(_, exponent)| exponent.ilog2() + 1).sum();
            spend(u64::from(products + 1) * product);
            let term =
                monomial.powers().fold(convert(coefficient), |term, (variable, exponent)| {
                    let coordinate = &coordinates[variables.partition_point(|&v| v < variable)];
                    term.mul(&coordinate.pow(exponent, precision), precision)
                });
            sum = sum.add(term, precision);
        }
        Some(sum)
    }

    /// Some coordinates to about `precision` bits, unless the denominator is in doubt.
    fn coordinate_balls(&self, indices: &[usize], precision: u64) -> Option<Vec<Ball>> {
        let balls = &self.0.balls;
        let cached = indices.iter().map(|&index| balls.coordinates.get(&(precision, index)));
        if let Some(all) = cached.collect() {
            return Some(all);
        }
        let working = precision + *balls.loss.get_or(|| self.measure_loss());
        let root = self.root().ball(working);
        let denominator =
            balls.denominators.get_or(&precision, || evaluate(self.denominator(), &root, working));
        denominator.sign()?;
        let large = self.root().polynomial().degree() >= PARALLEL_DEGREE;
        Some(map_in_order(large, indices, |&index| {
            balls.coordinates.get_or(&(precision, index), || {
                let numerator = evaluate(&self.numerators()[index], &root, working);
                numerator.div(&denominator, precision).expect("the denominator has a sign")
            })
        }))
    }

    fn measure_loss(&self) -> u64 {
        let first = 48 + self.denominator().degree() as u64 / 2;
        with_rising_precision(first, |precision| {
            let value = evaluate(self.denominator(), &self.root().ball(precision), precision);
            value.sign().map(|_| {
                if value.radius == 0u32 {
                    0
                } else {
                    (precision as i64 - value.accuracy()).max(0) as u64
                }
            })
        })
    }
}

impl Parametrization {
    /// The factor of the defining polynomial at whose roots a function vanishes. One prime mostly
    /// shows that it is 1, and spares the products over the integers.
    fn factor_where_zero(&self, function: &ZPolynomial) -> UnivariatePolynomial {
        let form = Form::new(function, function.degree());
        let mut primes = Primes::new(self.polynomial().seed(Seed::default()));
        let coprime =
            primes.find_map(|field| quotient_ring(self.polynomial(), field)).is_some_and(|ring| {
                let (image, _) = form.evaluate(&ring, &self.denominator, &self.numerators);
                ring.modulus().gcd(&image, ring.field()).degree() == 0
            });
        if coprime {
            return UnivariatePolynomial::one();
        }
        self.polynomial().gcd(&form.evaluate(&Exact, &self.denominator, &self.numerators).0)
    }
}
