//! Proves that α = A(u)/B(u) is a root of a polynomial P, for an algebraic number u.
//!
//! Expanding P(A/B) multiplies the size of the data by the square of P's degree. The partial sums
//! of Horner's rule, s₀ = lead(P) and sₖ₊₁ = sₖ α + (next coefficient), stay small instead: when α
//! is a root they are algebraic integers, so that sₖ = Wₖ(u)/g'(u) for u's polynomial g and integer
//! polynomials Wₖ about as tall as P and g together.
//!
//! The Wₖ are guessed modulo primes. The proof does not depend on how they were found: each step
//! of Horner's rule is verified over Z as an exact division by g, and the last sum must be zero.

use std::iter;

use polyopt_modular::{Lifted, ModPoly, PrimeField, Primes, QuotientRing, Seed, lift};
use polyopt_poly::{Integer, UnivariatePolynomial};
use polyopt_roots::RealPoint;
use rayon::prelude::*;

/// The primes that vote on the degree of a gcd, which an unlucky one can only overstate.
const VOTING_PRIMES: usize = 3;
/// The primes tried for those votes. A usable one divides no leading coefficient or resultant.
const TRIED_PRIMES: usize = 50;

/// Whether `polynomial` vanishes at the first coordinate of a point. `true` is a proof.
pub(crate) fn is_proved_root(polynomial: &UnivariatePolynomial, point: &RealPoint) -> bool {
    let (root, numerator, denominator) =
        (point.root(), &point.numerators()[0], point.denominator());
    let claim = RootClaim { polynomial, numerator, denominator };
    let Some(g) = claim.guess_factor(root.polynomial()) else { return false };
    root.sign_of(&g).is_eq()
        && root.sign_of(&g.derivative()).is_ne()
        && claim.guess_partial_sums(&g).is_some_and(|sums| claim.verify(&g, &sums))
}

/// P(A/B) = 0.
struct RootClaim<'a> {
    polynomial: &'a UnivariatePolynomial,
    numerator: &'a UnivariatePolynomial,
    denominator: &'a UnivariatePolynomial,
}

impl RootClaim<'_> {
    fn primes(&self) -> Primes {
        let data = [self.polynomial, self.numerator, self.denominator];
        let coefficients = data.into_iter().flat_map(UnivariatePolynomial::coefficients);
        Primes::new(coefficients.fold(Seed::default(), Seed::with_integer))
    }

    /// W₀, W₁, ... modulo `modulus` and a prime, or `None` if the prime is of no use.
    fn partial_sums_modulo(
        &self,
        modulus: &UnivariatePolynomial,
        field: PrimeField,
    ) -> Option<Vec<ModPoly>> {
        let reduced = Some(modulus.reduce(field)).filter(|m| m.degree() == modulus.degree())?;
        let ring = QuotientRing::new(&reduced, field)?;
        let inverse = ring.inverse(&ring.reduce(&self.denominator.reduce(field)))?;
        let alpha = ring.mul(&ring.reduce(&self.numerator.reduce(field)), &inverse);
        let derivative = reduced.derivative(&field);
        let mut sum = ModPoly::zero();
        let sums = self.polynomial.coefficients().iter().rev().map(|coefficient| {
            let coefficient = field.reduce_integer(coefficient);
            sum = ring.mul(&sum, &alpha).add_multiple(&derivative, coefficient, &field);
            sum.clone()
        });
        Some(sums.collect())
    }

    /// The factor of `q` at whose roots the claim seems to hold, unless that is constant.
    fn guess_factor(&self, q: &UnivariatePolynomial) -> Option<UnivariatePolynomial> {
        let factor_modulo = |field: PrimeField| {
            Some(self.partial_sums_modulo(q, field)?.last()?.gcd(&q.reduce(field), &field))
        };
        let votes = self.primes().take(TRIED_PRIMES).filter_map(factor_modulo).take(VOTING_PRIMES);
        let degree = votes.map(|factor| factor.degree()).min().filter(|&degree| degree > 0)?;
        if degree == q.degree() {
            return Some(q.clone());
        }
        let image = |field: PrimeField| {
            let factor = factor_modulo(field).filter(|factor| factor.degree() == degree)?;
            Some(factor.coefficients().to_vec())
        };
        let monic = lift(self.primes(), image).ok()?;
        Some(UnivariatePolynomial::from_coefficients(monic.numerators).primitive_part())
    }

    fn guess_partial_sums(&self, g: &UnivariatePolynomial) -> Option<Vec<UnivariatePolynomial>> {
        let image = |field: PrimeField| {
            let sums = self.partial_sums_modulo(g, field)?;
            let padded = sums.iter().flat_map(|sum| {
                sum.coefficients().iter().copied().chain(iter::repeat(0)).take(g.degree())
            });
            Some(padded.collect())
        };
        let Lifted { numerators, .. } = lift(self.primes(), image).ok()?;
        let sums = numerators.chunks(g.degree()).map(<[Integer]>::to_vec);
        Some(sums.map(UnivariatePolynomial::from_coefficients).collect())
    }

    /// Proves the claim at every root of `g` at which neither g' nor B vanishes.
    fn verify(&self, g: &UnivariatePolynomial, sums: &[UnivariatePolynomial]) -> bool {
        let coefficients: Vec<_> = self.polynomial.coefficients().iter().rev().collect();
        let derivative = g.derivative();
        let is_framed = sums.len() == coefficients.len()
            && sums.len() >= 2
            && sums[0] == derivative.scale(coefficients[0])
            && sums[sums.len() - 1].is_zero();
        if !is_framed {
            return false;
        }
        // Step k holds if and only if this, over g', is sₖ₋₁ α.
        let product = |k: usize| &sums[k] - &derivative.scale(coefficients[k]);
        let step_holds = |k: usize, a: &UnivariatePolynomial, b: &UnivariatePolynomial| {
            (&(&product(k) * b) - &(&sums[k - 1] * a)).checked_div(g).is_some()
        };
        // The first step proves α = product(1) / W₀, which is far smaller than A / B.
        let small_numerator = product(1);
        step_holds(1, self.numerator, self.denominator)
            && (2..sums.len()).into_par_iter().all(|k| step_holds(k, &small_numerator, &sums[0]))
    }
}

#[cfg(test)]
mod tests {
    use polyopt_poly::QPolynomial;
    use polyopt_roots::{RealAlgebraic, real_roots};

    use super::*;

    fn polynomial(coefficients: impl IntoIterator<Item = i64>) -> UnivariatePolynomial {
        UnivariatePolynomial::from_coefficients(coefficients.into_iter().map(Into::into).collect())
    }

    /// Expands P(A/B) in full.
    fn is_root_plainly(claim: &RootClaim<'_>, root: &RealAlgebraic) -> bool {
        let (mut sum, mut power) = (UnivariatePolynomial::zero(), UnivariatePolynomial::one());
        for coefficient in claim.polynomial.coefficients().iter().rev() {
            sum = &(&sum * claim.numerator) + &power.scale(coefficient);
            power = &power * claim.denominator;
        }
        root.sign_of(&sum).is_eq()
    }

    #[test]
    fn agrees_with_plain_expansion_on_reducible_polynomials() {
        let mut random = Seed::new(1).random();
        let mut draw = |degree| polynomial((0..=degree).map(|_| random.nonzero(9)));
        let mut verdicts = [0, 0];
        for _ in 0..20 {
            let (q, a, b) = (&draw(3) * &draw(5), draw(6), draw(4));
            let mut roots = real_roots(&q);
            roots.retain(|root| root.sign_of(&b).is_ne());
            let Some(first) = roots.first() else { continue };
            let at = |root: &RealAlgebraic| {
                RealPoint::new(root.clone(), b.clone(), vec![a.clone()]).unwrap()
            };
            let value = at(first).value_of(&QPolynomial::variable(0)).simplified();
            let claim =
                RootClaim { polynomial: value.polynomial(), numerator: &a, denominator: &b };
            for root in &roots {
                let verdict = is_proved_root(claim.polynomial, &at(root));
                assert_eq!(verdict, is_root_plainly(&claim, root));
                verdicts[usize::from(verdict)] += 1;
            }
        }
        assert!(verdicts.iter().all(|&count| count >= 10), "{verdicts:?}");
    }

    #[test]
    fn a_wrong_guess_is_no_proof() {
        // 1 + u is a root of t^3 - 3t^2 + 3t - 3 when u^3 = 2.
        let (g, p) = (polynomial([-2, 0, 0, 1]), polynomial([-3, 3, -3, 1]));
        let (a, b) = (polynomial([1, 1]), polynomial([1]));
        let claim = RootClaim { polynomial: &p, numerator: &a, denominator: &b };
        let sums = claim.guess_partial_sums(&g).unwrap();
        assert!(claim.verify(&g, &sums));
        for k in 0..sums.len() {
            let mut wrong = sums.clone();
            wrong[k] = &wrong[k] + &b;
            assert!(!claim.verify(&g, &wrong));
        }
    }
}
