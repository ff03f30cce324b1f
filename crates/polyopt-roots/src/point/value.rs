//! The exact value of a polynomial at a point.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};

use malachite::{Integer, Rational};
use polyopt_modular::interrupt::unmetered;
use polyopt_modular::{Lifted, PrimeField, Primes, QuotientRing, Seed, lift, lift_or_stop};
use polyopt_poly::{Monomial, QPolynomial, UnivariatePolynomial};

use super::digits::Digits;
use super::form::{Exact, Form, Ring};
use super::{Parametrization, RealPoint};
use crate::RealAlgebraic;
use crate::number::Defining;

/// Up to this degree, a function of a quadratic number is expanded over the integers. The expansion
/// grows with the square of the degree; the bound is a cautious estimate.
const EXPANDED_DEGREE: u32 = 16;

impl RealPoint {
    /// The exact value of a polynomial, not [simplified](RealAlgebraic::simplified).
    ///
    /// The value's polynomial is lifted from its images modulo primes, which is probabilistic: it
    /// must agree with a further prime, and have a root in a 64-bit enclosure of the value. It is
    /// computed once for all the points from one call of [`real_points`](crate::real_points).
    pub fn value_of(&self, polynomial: &QPolynomial) -> RealAlgebraic {
        if let Some(coordinates) = &self.0.rationals {
            return polynomial.evaluate(coordinates).into();
        }
        if let Some(constant) = polynomial.as_constant() {
            return constant.into();
        }
        let set = &self.0.set;
        let affine = set.as_affine_in_parameter(polynomial);
        if affine.as_ref().is_some_and(|(slope, offset)| *slope == 1u32 && *offset == 0u32) {
            return self.root().clone();
        }
        let values = set.values.get_or(polynomial, || {
            Defining::new(match affine {
                Some((slope, offset)) => affine_image(set.polynomial(), &slope, &offset),
                None => set.polynomial_of_values(polynomial),
            })
        });
        RealAlgebraic::locate(&values, |bits| self.enclosure_of(polynomial, bits))
            .expect("the polynomial of the values has the value as a root")
    }
}

/// The polynomial whose roots are `slope * u + offset` for the roots `u` of `q`.
fn affine_image(
    q: &UnivariatePolynomial,
    slope: &Rational,
    offset: &Rational,
) -> UnivariatePolynomial {
    let inverse = RealPoint::from_rationals(vec![Rational::from(1) / slope, -offset / slope]);
    let [a, b] = [0, 1].map(|i| inverse.numerators()[i].coefficient(0));
    q.compose_affine(a, b, inverse.denominator().coefficient(0)).primitive_part()
}

/// The square-free polynomial whose roots are `top(u) / bottom(u)` for the two roots `u` of `q`.
fn quadratic_image(
    q: &UnivariatePolynomial,
    top: &UnivariatePolynomial,
    bottom: &UnivariatePolynomial,
) -> UnivariatePolynomial {
    // Adding one multiple of q to both makes their degrees, and so their scalings, the same.
    let padding =
        q * UnivariatePolynomial::variable().pow(top.degree().max(bottom.degree()) as u32);
    let [top, bottom] = [top, bottom].map(|p| (p + &padding).pseudo_remainder(q));
    // The resultant of q and t bottom - top = r + s u.
    let [r, s] = [0, 1].map(|i| {
        UnivariatePolynomial::from_iter([-top.coefficient(i), bottom.coefficient(i).clone()])
    });
    let [c, b, a] = [0, 1, 2].map(|i| q.coefficient(i));
    ((&r * &r).scale(a) - (r * &s).scale(b) + (&s * &s).scale(c)).square_free_part()
}

impl Parametrization {
    /// The slope and offset of a function that is affine in a coordinate equal to the parameter.
    fn as_affine_in_parameter(&self, function: &QPolynomial) -> Option<(Rational, Rational)> {
        let [variable] = function.variables()[..] else { return None };
        (function.degree() == 1 && self.is_parameter(&self.numerators[variable])).then(|| {
            [Monomial::power(variable, 1), Monomial::one()].map(|m| function.coefficient(&m)).into()
        })
    }

    /// Whether `numerator - u * denominator` is a constant multiple of the defining polynomial.
    fn is_parameter(&self, numerator: &UnivariatePolynomial) -> bool {
        let q = self.polynomial();
        let difference = |i: usize| match i.checked_sub(1) {
            Some(below) => numerator.coefficient(i) - self.denominator.coefficient(below),
            None => numerator.coefficient(0).clone(),
        };
        let multiple =
            Rational::from_integers(difference(q.degree()), q.leading_coefficient().clone());
        let top = Integer::from_sign_and_abs_ref(multiple >= 0u32, multiple.numerator_ref());
        let bottom = Integer::from(multiple.denominator_ref());
        let last = q.degree().max(numerator.degree()).max(self.denominator.degree() + 1);
        (0..=last).all(|i| difference(i) * &bottom == q.coefficient(i) * &top)
    }

    /// The square-free polynomial whose roots are the function's values at all complex roots.
    fn polynomial_of_values(&self, function: &QPolynomial) -> UnivariatePolynomial {
        let (cleared, scale) = function.clear_denominators();
        let (form, scale) = (Form::new(&cleared, cleared.degree()), Integer::from(scale));
        if self.polynomial().degree() == 2 && cleared.degree() <= EXPANDED_DEGREE {
            let (top, bottom) = form.evaluate(&Exact, &self.denominator, &self.numerators);
            return quadratic_image(self.polynomial(), &top, &bottom.scale(&scale));
        }
        // One square-free image proves the values distinct, and spares the later primes a gcd.
        // Which primes those are depends on the threads, so the gcd is not counted.
        let distinct = AtomicBool::new(false);
        let [modulus, denominator] = [self.polynomial(), &self.denominator].map(Digits::of);
        let digits = |v: usize| (v, Digits::of(&self.numerators[v]));
        let numerators = BTreeMap::from_iter(cleared.variables().into_iter().map(digits));
        let image = |field: PrimeField| {
            let modulus = Some(modulus.reduce(field))
                .filter(|own| own.degree() == self.polynomial().degree());
            let ring = QuotientRing::new(&modulus?, field)?;
            let embed = |own: &Digits<'_>| ring.reduced(own.reduce(field));
            let value = form.quotient(&ring, embed(&denominator), |v| embed(&numerators[&v]))?;
            let value = value.scale(field.inverse(field.reduce_integer(&scale))?, &field);
            let mut image = ring.characteristic_polynomial(&value)?;
            if !distinct.load(Ordering::Relaxed) {
                image = unmetered(|| image.square_free_part(&field));
                distinct.fetch_or(image.degree() == ring.modulus().degree(), Ordering::Relaxed);
            }
            Some(image.coefficients().to_vec())
        };
        let seed = cleared.terms().iter().fold(self.seed(), |seed, (_, c)| seed.with_integer(c));
        let bits = (u64::from(cleared.degree()) + 1) * (self.polynomial().height_bits() + 64);
        let lifted = Primes::for_transforms(self.polynomial().degree(), bits, seed)
            .and_then(|primes| lift_and_check(primes, seed, image))
            .unwrap_or_else(|| lift_or_stop(Primes::new(seed), image));
        UnivariatePolynomial::from_coefficients(lifted.numerators)
    }

    /// A seed that depends on every coefficient.
    pub(super) fn seed(&self) -> Seed {
        let all = self.numerators.iter().chain([self.polynomial(), &self.denominator]);
        all.fold(Seed::default(), |seed, polynomial| polynomial.seed(seed))
    }
}

/// Lifts from primes of a special form. They are few, so an ordinary prime must confirm the result.
fn lift_and_check(
    primes: Primes,
    seed: Seed,
    image: impl Fn(PrimeField) -> Option<Vec<u32>> + Sync,
) -> Option<Lifted> {
    let lifted = lift(primes, &image).ok()?;
    let field = Primes::new(seed.with_label("check")).next()?;
    lifted.reduces_to(&field, &image(field)?).then_some(lifted)
}
