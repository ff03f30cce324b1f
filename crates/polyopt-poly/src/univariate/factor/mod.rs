//! Factoring over the integers by Zassenhaus's method, within a budget.
//!
//! The degrees of the factors modulo a few primes often prove a polynomial irreducible. Otherwise
//! the factors modulo one prime are lifted to a power of it, and their products are tried.

mod hensel;
mod pattern;
mod recombine;

use malachite::Integer;
use malachite::base::num::arithmetic::traits::CheckedSqrt;
use polyopt_modular::{PrimeField, Random, Seed};

use super::UnivariatePolynomial;
use hensel::LiftedFactors;
use pattern::Pattern;
use recombine::Recombination;

/// Patterns compared before lifting. Five leave no possible degree for most irreducible inputs.
const PATTERNS: usize = 5;
/// Lifting grows with the height and a pattern does not, so each so many bits allow one more.
const BITS_PER_PATTERN: u64 = 200;
/// Primes tried in all, so that an input which is not square-free modulo most of them ends.
const MOST_PRIMES: usize = 40;
/// The precision of the search for linear and quadratic factors, which finds heights up to half.
const SMALL_FACTOR_BITS: u64 = 512;

/// A primitive factor of positive degree with a positive leading coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The factor.
    pub polynomial: UnivariatePolynomial,
    /// Whether it has been proved irreducible.
    pub is_irreducible: bool,
}

impl Factor {
    /// A factor about which nothing is known but what its degree and discriminant show.
    fn unexamined(polynomial: UnivariatePolynomial) -> Self {
        let is_irreducible = match polynomial.coefficients() {
            [_, _] => true,
            [c, b, a] => {
                let discriminant: Integer = b * b - ((a * c) << 2u32);
                discriminant < 0u32 || discriminant.checked_sqrt().is_none()
            }
            _ => false,
        };
        Self { polynomial, is_irreducible }
    }

    fn irreducible(polynomial: UnivariatePolynomial) -> Self {
        Self { polynomial, is_irreducible: true }
    }
}

/// Work still allowed, in products of machine words.
struct Budget(u64);

impl Budget {
    /// Spends the product of `factors`, or nothing if there is not that much left.
    fn spend(&mut self, factors: &[usize]) -> Option<()> {
        let cost = factors.iter().try_fold(1u64, |cost, &f| cost.checked_mul(f as u64))?;
        self.0 = self.0.checked_sub(cost)?;
        Some(())
    }
}

impl UnivariatePolynomial {
    /// Pairwise coprime factors whose product is the [square-free part](Self::square_free_part),
    /// by increasing degree. A constant has none.
    ///
    /// `budget` limits the work, in about as many products of machine words; the result depends on
    /// it and never on the clock. A full factorisation in degree n takes at least 16 n^3. With less,
    /// but at least 100 n^2, only linear and quadratic factors of up to 250 bits are sought.
    pub fn factors_within(&self, budget: u64) -> Vec<Factor> {
        if self.degree() == 0 {
            return Vec::new();
        }
        let whole = Factor::unexamined(self.square_free_part());
        if whole.is_irreducible {
            return vec![whole];
        }
        let (polynomial, budget) = (&whole.polynomial, &mut Budget(budget));
        let mut random = polynomial.seed(Seed::default()).random();
        let found = all_factors(polynomial, budget, &mut random)
            .or_else(|| small_factors(polynomial, budget, &mut random));
        let mut factors = found.unwrap_or_else(|| vec![whole]);
        factors.sort_by(|a, b| a.polynomial.0.cmp(&b.polynomial.0));
        factors
    }

    /// Whether the degrees of its factors modulo the first so many primes of 15 bits prove it
    /// irreducible. Each prime takes about 3 n^3 products, and a dozen nearly always suffice.
    pub fn is_irreducible_by_degrees(&self, primes: usize) -> bool {
        let fields = (1 << 14..1 << 15).filter_map(PrimeField::new).take(primes);
        let mut possible = vec![true; self.degree() + 1];
        let mut patterns = fields.filter_map(|field| Pattern::new(self, field, self.degree() / 2));
        self.degree() > 0 && patterns.any(|pattern| leaves_no_factor(&mut possible, &pattern))
    }
}

/// Strikes out the degrees that a pattern rules out, and says whether no proper one is left.
fn leaves_no_factor(possible: &mut [bool], pattern: &Pattern) -> bool {
    possible.iter_mut().zip(pattern.subset_degrees()).for_each(|(kept, is)| *kept &= is);
    !possible[1..possible.len() - 1].contains(&true)
}

/// The full factorisation, or the part of it that recombination reaches within the budget.
fn all_factors(
    polynomial: &UnivariatePolynomial,
    budget: &mut Budget,
    random: &mut Random,
) -> Option<Vec<Factor>> {
    let degree = polynomial.degree();
    budget.spend(&[16, degree, degree, degree])?;
    let mut possible = vec![true; degree + 1];
    let mut seen = Vec::new();
    let count = PATTERNS + (polynomial.height_bits() / BITS_PER_PATTERN).min(10) as usize;
    for pattern in patterns(polynomial, degree / 2, random).take(count) {
        if leaves_no_factor(&mut possible, &pattern) {
            return Some(vec![Factor::irreducible(polynomial.clone())]);
        }
        seen.push(pattern);
    }
    let pattern = seen.into_iter().min_by_key(Pattern::factor_count)?;
    let bits = polynomial.factor_height_bits() + recombine::SPARE_BITS;
    let lifted = LiftedFactors::new(polynomial, &pattern, bits, budget, random)?;
    Some(Recombination::new(polynomial, lifted, possible).complete(budget))
}

/// The linear and quadratic factors of modest height, and their cofactor.
fn small_factors(
    polynomial: &UnivariatePolynomial,
    budget: &mut Budget,
    random: &mut Random,
) -> Option<Vec<Factor>> {
    budget.spend(&[100, polynomial.degree(), polynomial.degree()])?;
    let pattern = patterns(polynomial, 2, random).next()?;
    let lifted = LiftedFactors::new(polynomial, &pattern, SMALL_FACTOR_BITS, budget, random)?;
    Some(Recombination::new(polynomial, lifted, vec![true; 3]).partial(budget))
}

/// The patterns at random primes of 15 bits: short enough to make the Frobenius map cheap, and
/// long enough that few divide the discriminant.
fn patterns(
    polynomial: &UnivariatePolynomial,
    highest_degree: usize,
    random: &mut Random,
) -> impl Iterator<Item = Pattern> {
    let candidates = std::iter::repeat_with(|| random.in_range(1 << 14..=(1 << 15) - 1) as u32 | 1);
    let fields = candidates.filter_map(PrimeField::new).take(MOST_PRIMES);
    fields.filter_map(move |field| Pattern::new(polynomial, field, highest_degree))
}
