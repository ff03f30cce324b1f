//! The polynomial that several roots share, with what is known about its factors.

use std::sync::Arc;

use polyopt_modular::PrimeField;
use polyopt_modular::interrupt::Cached;
use polyopt_poly::UnivariatePolynomial;

/// Up to this degree a factorisation takes milliseconds, and gets the room it could want.
const ALWAYS_FACTORED_DEGREE: u64 = 64;
/// That room. Only thousands of digits, or dozens of factors modulo every prime, exhaust it.
const GENEROUS_BUDGET: u64 = 1_000_000_000;
/// Past this degree, even the search for linear and quadratic factors takes too long.
const NEVER_FACTORED_DEGREE: u64 = 5000;

/// A polynomial with no rational root has none modulo a third or more of all primes, as a rule, so
/// the 36 primes in this range nearly always hold one.
const SIEVE_RANGE: std::ops::Range<u32> = 30..200;

/// A square-free primitive polynomial with a positive leading coefficient.
pub(crate) struct Defining {
    polynomial: UnivariatePolynomial,
    is_irreducible: bool,
    has_root_modulo_every_prime: Cached<bool>,
    factors: Cached<Vec<Arc<Self>>>,
}

impl Defining {
    pub(crate) fn new(polynomial: UnivariatePolynomial) -> Arc<Self> {
        Self::with_knowledge(polynomial, false)
    }

    pub(crate) fn with_knowledge(
        polynomial: UnivariatePolynomial,
        is_irreducible: bool,
    ) -> Arc<Self> {
        Arc::new(Self {
            is_irreducible: is_irreducible || polynomial.degree() == 1,
            polynomial,
            has_root_modulo_every_prime: Cached::default(),
            factors: Cached::default(),
        })
    }

    pub(crate) fn polynomial(&self) -> &UnivariatePolynomial {
        &self.polynomial
    }

    /// Whether the polynomial has been proved irreducible.
    pub(crate) fn is_irreducible(&self) -> bool {
        self.is_irreducible
    }

    /// Whether no small prime rules out a rational root.
    pub(super) fn may_have_rational_root(&self) -> bool {
        *self.has_root_modulo_every_prime.get_or(|| {
            SIEVE_RANGE.filter_map(PrimeField::new).all(|field| {
                let image = self.polynomial.reduce(field);
                image.degree() < self.polynomial.degree()
                    || (0..field.prime()).any(|x| image.evaluate(x, &field) == 0)
            })
        })
    }

    /// The factors found within the budget, by increasing degree.
    pub(super) fn factors(&self) -> &[Arc<Self>] {
        self.factors.get_or(|| {
            let factors = self.polynomial.factors_within(self.budget()).into_iter();
            factors.map(|f| Self::with_knowledge(f.polynomial, f.is_irreducible)).collect()
        })
    }

    /// Lifting a polynomial of degree n and h bits takes h/29 primes of about 30 n^2.5 products
    /// each, which from degree 64 on is at least 16 times the n^2 h/2 allowed here.
    fn budget(&self) -> u64 {
        match self.polynomial.degree() as u64 {
            ..=ALWAYS_FACTORED_DEGREE => GENEROUS_BUDGET,
            degree @ ..=NEVER_FACTORED_DEGREE => {
                degree * degree * (self.polynomial.height_bits() / 2).max(400)
            }
            _ => 0,
        }
    }
}
