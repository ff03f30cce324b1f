//! Finding the products of lifted factors that are factors over the integers.

use malachite::base::num::arithmetic::traits::Mod;
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::{Integer, Rational};
use polyopt_modular::interrupt::spend;

use super::hensel::{LiftedFactors, residue};
use super::{Budget, Factor};
use crate::{Monomial, QPolynomial, UnivariatePolynomial};

/// Bits of precision past the bound on a factor. A wrong product passes the test on its second
/// coefficient about once in 2 to this power.
pub(super) const SPARE_BITS: u64 = 40;

pub(super) struct Recombination {
    /// The polynomial divided by the factors found so far.
    rest: UnivariatePolynomial,
    /// The first polynomial's leading coefficient, which that of every factor divides.
    lead: Integer,
    modulus: Integer,
    pieces: Vec<Piece>,
    /// Whether a factor of each degree is worth trying.
    possible: Vec<bool>,
    found: Vec<UnivariatePolynomial>,
}

/// A lifted factor that is in no true factor yet.
struct Piece {
    polynomial: UnivariatePolynomial,
    /// Its second coefficient times the lead, as a fraction of the modulus in 64 bits. Over the
    /// pieces of a true factor these sum to nearly a whole number.
    trace: i64,
}

/// A way to guess the true factor that some pieces make.
type Guess = fn(&Recombination, &[usize], &mut Budget) -> Option<UnivariatePolynomial>;

impl Recombination {
    pub(super) fn new(
        polynomial: &UnivariatePolynomial,
        lifted: LiftedFactors,
        possible: Vec<bool>,
    ) -> Self {
        let (lead, modulus) = (polynomial.leading_coefficient().clone(), lifted.modulus);
        let piece = |polynomial: UnivariatePolynomial| {
            let second = (polynomial.coefficient(polynomial.degree() - 1) * &lead).mod_op(&modulus);
            Piece { trace: i64::wrapping_from(&((second << 64u32) / &modulus)), polynomial }
        };
        let pieces = lifted.factors.into_iter().map(piece).collect();
        Self { rest: polynomial.clone(), lead, modulus, pieces, possible, found: Vec::new() }
    }

    /// The factors, given every piece modulo more than twice the bound on a factor. Subsets are
    /// tried by increasing size, so each factor found is irreducible.
    pub(super) fn complete(mut self, budget: &mut Budget) -> Vec<Factor> {
        let mut size = 1;
        while 2 * size <= self.pieces.len()
            && self.extract(size, Self::integral_product, budget).is_some()
        {
            size += 1;
        }
        let last = if budget.0 > 0 { Factor::irreducible } else { Factor::unexamined };
        let rest = (self.rest.degree() > 0).then(|| last(self.rest));
        self.found.into_iter().map(Factor::irreducible).chain(rest).collect()
    }

    /// The factors that one or two pieces make, if their coefficients are short, and what is left.
    pub(super) fn partial(mut self, budget: &mut Budget) -> Vec<Factor> {
        for size in [1, 2] {
            self.extract(size, Self::rational_product, budget);
        }
        let factors = self.found.into_iter().chain([self.rest]);
        factors.filter(|factor| factor.degree() > 0).map(Factor::unexamined).collect()
    }

    /// Divides out the factors made of `size` pieces, or empties the budget and returns `None`.
    fn extract(&mut self, size: usize, guess: Guess, budget: &mut Budget) -> Option<()> {
        let mut subset: Vec<usize> = (0..size).collect();
        while subset[size - 1] < self.pieces.len() {
            spend(100 * size as u64);
            if budget.spend(&[16, size]).is_none() {
                budget.0 = 0;
                return None;
            }
            let degree: usize = subset.iter().map(|&i| self.pieces[i].polynomial.degree()).sum();
            if self.possible.get(degree) == Some(&true)
                && let Some(factor) = guess(self, &subset, budget)
                && let Some(quotient) = self.rest.checked_div(&factor)
            {
                self.rest = quotient;
                self.found.push(factor);
                subset.iter().rev().for_each(|&i| drop(self.pieces.remove(i)));
                subset = (subset[0]..subset[0] + size).collect();
            } else {
                advance(&mut subset, self.pieces.len());
            }
        }
        Some(())
    }

    fn charge_products(&self, count: usize, budget: &mut Budget) {
        let words = self.modulus.unsigned_abs_ref().limb_count() + 8;
        budget.0 = budget.0.saturating_sub(3 * count as u64 * words * words.min(64));
    }

    fn product(&self, start: &Integer, subset: &[usize]) -> UnivariatePolynomial {
        subset.iter().fold(UnivariatePolynomial::constant(start.clone()), |product, &i| {
            residue(&(product * &self.pieces[i].polynomial), &self.modulus)
        })
    }

    fn balanced(&self, residue: Integer) -> Integer {
        if &residue << 1u32 > self.modulus { residue - &self.modulus } else { residue }
    }

    /// The product, unless its second or its constant coefficient rules it out.
    fn integral_product(
        &self,
        subset: &[usize],
        budget: &mut Budget,
    ) -> Option<UnivariatePolynomial> {
        let pieces = || subset.iter().map(|&i| &self.pieces[i]);
        let trace = pieces().fold(0i64, |sum, piece| sum.wrapping_add(piece.trace));
        if trace.unsigned_abs() >> (64 - SPARE_BITS + 1) > 0 {
            return None;
        }
        self.charge_products(subset.len() + 2, budget);
        let constant = self.balanced(pieces().fold(self.lead.clone(), |product, piece| {
            (product * piece.polynomial.coefficient(0)).mod_op(&self.modulus)
        }));
        if constant != 0u32 && self.rest.coefficient(0) * &self.lead % constant != 0u32 {
            return None;
        }
        self.charge_products(subset.len() * self.rest.degree(), budget);
        let coefficients = self.product(&self.lead, subset).into_coefficients().into_iter();
        Some(
            coefficients
                .map(|c| self.balanced(c))
                .collect::<UnivariatePolynomial>()
                .primitive_part(),
        )
    }

    /// The product, with its coefficients read as short fractions.
    fn rational_product(
        &self,
        subset: &[usize],
        budget: &mut Budget,
    ) -> Option<UnivariatePolynomial> {
        self.charge_products(50, budget);
        let product = self.product(&Integer::from(1), subset);
        let terms = (0..).zip(product.coefficients()).map(|(exponent, c)| {
            let fraction =
                Rational::reconstruct_ref(c.unsigned_abs_ref(), self.modulus.unsigned_abs_ref());
            Some((Monomial::power(0, exponent), fraction?))
        });
        let monic = QPolynomial::from_terms(terms.collect::<Option<Vec<_>>>()?);
        UnivariatePolynomial::from_multivariate(&monic.to_primitive(), 0)
    }
}

/// Steps to the next subset of `0..count` in lexicographic order. After the last, it runs past
/// `count`.
fn advance(subset: &mut [usize], count: usize) {
    let size = subset.len();
    let moved = (0..size).rev().find(|&k| subset[k] + size - k < count).unwrap_or(0);
    let start = subset[moved] + 1;
    subset[moved..].iter_mut().zip(start..).for_each(|(slot, index)| *slot = index);
}
