//! Shorter descriptions of a point.

use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Pow};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use malachite::{Integer, Natural, Rational};
use polyopt_modular::interrupt::{cost, spend};
use polyopt_modular::{ModPoly, PrimeField, Primes, QuotientRing, lift_or_stop};
use polyopt_poly::{QPolynomial, UnivariatePolynomial};

use super::form::Ring;
use super::{Parametrization, RealPoint, quotient_ring};

/// Pseudo-division lengthens coefficients by the divisor's height at each step. Past this many bits
/// in all, and two steps, the short form over the derivative is worth lifting instead.
const PSEUDO_DIVISION_BITS: u64 = 256;

/// Where `q` may be reducible, coordinates are recognised as rational from enclosures of this many
/// bits, if their denominators have at most a third as many.
const GUESS_BITS: u64 = 96;

impl RealPoint {
    /// The same point over the [simplified](crate::RealAlgebraic::simplified) root, with numerators
    /// and denominator of lower degree than its polynomial.
    ///
    /// If all coordinates are rational, `q` gets degree 1. That can be missed only when the minimal
    /// polynomial is not found and a coordinate's denominator is over 32 bits long. Long numerators
    /// are reduced by lifting, which is probabilistic.
    pub fn simplified(&self) -> Self {
        if self.0.rationals.is_some() {
            return self.clone();
        }
        let root = self.root().simplified();
        if root.as_linear_root().is_some() {
            return Self::at(root, &self.0.set);
        }
        if !root.is_known_minimal()
            && let Some(coordinates) = self.guess_rationals()
        {
            return Self::from_rationals(coordinates);
        }
        let (denominator, numerators) = self.0.set.reduced_modulo(root.polynomial());
        match numerators.iter().map(|numerator| ratio(numerator, &denominator)).collect() {
            Some(coordinates) => Self::from_rationals(coordinates),
            None => Self::alone(root, denominator, numerators),
        }
    }

    fn guess_rationals(&self) -> Option<Vec<Rational>> {
        let guess = |index| {
            let enclosure = self.enclosure_of(&QPolynomial::variable(index), GUESS_BITS);
            let simplest =
                Rational::simplest_rational_in_closed_interval(enclosure.low(), enclosure.high());
            (simplest.denominator_ref().significant_bits() <= GUESS_BITS / 3).then_some(simplest)
        };
        let guesses: Vec<Rational> = (0..self.dimension()).map(guess).collect::<Option<_>>()?;
        guesses
            .iter()
            .enumerate()
            .all(|(i, guess)| self.has_coordinate(i, guess))
            .then_some(guesses)
    }
}

/// The quotient of two polynomials, if it is constant.
fn ratio(numerator: &UnivariatePolynomial, denominator: &UnivariatePolynomial) -> Option<Rational> {
    let (top, bottom) = (numerator.leading_coefficient(), denominator.leading_coefficient());
    let mut exponents = 0..=numerator.degree().max(denominator.degree());
    exponents
        .all(|i| numerator.coefficient(i) * bottom == denominator.coefficient(i) * top)
        .then(|| Rational::from_integers_ref(top, bottom))
}

impl Parametrization {
    /// A denominator and numerators of lower degree than a factor, with the same values at its roots.
    fn reduced_modulo(
        &self,
        factor: &UnivariatePolynomial,
    ) -> (UnivariatePolynomial, Vec<UnivariatePolynomial>) {
        let steps =
            |p: &UnivariatePolynomial| (p.degree() + 1).saturating_sub(factor.degree()) as u64;
        let all = || self.numerators.iter().chain([&self.denominator]);
        let most = all().map(steps).max().unwrap_or(0);
        let mut reduced: Vec<_> = if most <= 2
            || most * factor.height_bits() <= PSEUDO_DIVISION_BITS
        {
            let lead = factor.leading_coefficient();
            all().map(|p| p.pseudo_remainder(factor).scale(&lead.pow(most - steps(p)))).collect()
        } else {
            self.lifted_modulo(factor)
        };
        remove_content(&mut reduced);
        (reduced.pop().unwrap_or_default(), reduced)
    }

    /// The numerators over a multiple of the factor's derivative, and then that denominator.
    fn lifted_modulo(&self, factor: &UnivariatePolynomial) -> Vec<UnivariatePolynomial> {
        let image = |field: PrimeField| {
            let numerators = self.numerators_over_derivative(&quotient_ring(factor, field)?)?;
            let lead = field.reduce_integer(factor.leading_coefficient());
            Some(join_coefficients(
                numerators.iter().map(|n| n.scale(lead, &field)),
                factor.degree(),
            ))
        };
        let lifted = lift_or_stop(Primes::new(self.seed()), image);
        let denominator = factor.derivative().scale(&lifted.denominator.into());
        split_coefficients(&lifted.numerators, factor.degree()).chain([denominator]).collect()
    }

    /// Each coordinate times the derivative of the ring's monic modulus.
    pub(super) fn numerators_over_derivative(&self, ring: &QuotientRing) -> Option<Vec<ModPoly>> {
        let inverse = ring.inverse(&ring.embed(&self.denominator))?;
        let weight = ring.mul(&inverse, &ring.modulus().derivative(ring.field()));
        Some(self.numerators.iter().map(|n| ring.mul(&ring.embed(n), &weight)).collect())
    }
}

/// The coefficients of the polynomials in turn, each padded to `length`.
pub(super) fn join_coefficients(
    polynomials: impl IntoIterator<Item = ModPoly>,
    length: usize,
) -> Vec<u32> {
    let mut flat = Vec::new();
    for polynomial in polynomials {
        let end = flat.len() + length;
        flat.extend(polynomial.coefficients());
        flat.resize(end, 0);
    }
    flat
}

pub(super) fn split_coefficients(
    flat: &[Integer],
    length: usize,
) -> impl Iterator<Item = UnivariatePolynomial> {
    flat.chunks(length).map(|part| UnivariatePolynomial::from_coefficients(part.to_vec()))
}

/// Divides the polynomials by the gcd of all their coefficients.
fn remove_content(polynomials: &mut [UnivariatePolynomial]) {
    let mut content = Natural::ZERO;
    for coefficient in polynomials.iter().flat_map(UnivariatePolynomial::coefficients) {
        spend(cost::of_gcd(content.significant_bits()));
        content = content.gcd(coefficient.unsigned_abs_ref());
        if content == 1u32 {
            return;
        }
    }
    let content = Integer::from(content);
    for polynomial in polynomials {
        *polynomial = polynomial.coefficients().iter().map(|c| c.div_exact(&content)).collect();
    }
}
