//! Polynomial arithmetic that gives up before it takes long or fills the memory.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Pow, Reciprocal};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;

use crate::limits::{
    MAX_BITS, MAX_DEGREE, MAX_DIGITS, MAX_EXPANSION_STEPS, MAX_OPERATION_DEPTH, MAX_OPERATIONS,
    MAX_TERMS,
};
use crate::{Monomial, QPolynomial};

/// Copying this many words, of a number or of a monomial, counts as one step. This also bounds
/// the memory that a step can take.
const WORDS_PER_STEP: u64 = 8;
/// How much dearer the gcds make arithmetic on fractions than on integers of the same length.
const FRACTION_FACTOR: u64 = 8;

/// Moving or negating this many terms counts as one step.
const MOVES_PER_STEP: u64 = 4;
/// A monomial in more variables than this is allocated, which about doubles the time of a step.
const INLINE_VARIABLES: usize = 3;

type Term = (Monomial, Rational);

/// The limit that an expansion ran into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ExpansionError {
    /// [`MAX_DEGREE`].
    #[error("the degree is above the limit of {MAX_DEGREE}")]
    Degree,
    /// [`MAX_DIGITS`].
    #[error("a number has more digits than the limit of {MAX_DIGITS}")]
    Digits,
    /// [`MAX_TERMS`].
    #[error("there are more terms than the limit of {MAX_TERMS}")]
    Terms,
    /// [`MAX_EXPANSION_STEPS`].
    #[error(
        "the problem is too large once expanded: it passes the limit of {MAX_EXPANSION_STEPS} steps"
    )]
    Steps,
    /// [`MAX_OPERATIONS`].
    #[error(
        "there are more quotients, roots, `abs`, `min` and `max` than the limit of {MAX_OPERATIONS}"
    )]
    Operations,
    /// [`MAX_OPERATION_DEPTH`].
    #[error(
        "quotients, roots, `abs`, `min` and `max` are nested deeper than the limit of {MAX_OPERATION_DEPTH}"
    )]
    OperationDepth,
}

/// A budget of [`MAX_EXPANSION_STEPS`] that a series of sums, products and powers draws on.
///
/// Work on single small terms is free, since the length of the input already bounds it.
#[derive(Clone, Debug)]
pub struct Expansion {
    steps_left: u64,
}

impl Default for Expansion {
    fn default() -> Self {
        Self::new()
    }
}

impl Expansion {
    /// A full budget.
    pub fn new() -> Self {
        Self { steps_left: MAX_EXPANSION_STEPS }
    }

    /// The product of two polynomials.
    pub fn product(
        &mut self,
        left: &QPolynomial,
        right: &QPolynomial,
    ) -> Result<QPolynomial, ExpansionError> {
        check_degree(u64::from(left.degree()) + u64::from(right.degree()))?;
        let (left, right) = (left.terms(), right.terms());
        self.spend((left.len() as u64).saturating_mul(right.len() as u64).saturating_sub(1))?;
        if let ([single], many) | (many, [single]) = (left, right) {
            let terms = many.iter().map(|term| self.term_product(single, term));
            return Ok(QPolynomial::from_terms(terms.collect::<Result<Vec<_>, _>>()?));
        }
        let mut sums = HashMap::with_capacity(left.len().max(right.len()));
        for first in left {
            for second in right {
                let (monomial, coefficient) = self.term_product(first, second)?;
                self.spend(u64::from(monomial.powers().len() > INLINE_VARIABLES))?;
                match sums.entry(monomial) {
                    Entry::Occupied(mut sum) => self.add_to(sum.get_mut(), coefficient)?,
                    Entry::Vacant(place) => {
                        // A new term is stored and later sorted, which costs more than its product.
                        self.spend(2)?;
                        place.insert(coefficient);
                    }
                }
            }
        }
        Ok(QPolynomial::from_terms(sums))
    }

    /// A power of a polynomial, with 0^0 = 1.
    pub fn power(
        &mut self,
        base: &QPolynomial,
        exponent: u32,
    ) -> Result<QPolynomial, ExpansionError> {
        check_degree(u64::from(base.degree()) * u64::from(exponent))?;
        match base.terms() {
            _ if exponent == 0 => Ok(QPolynomial::one()),
            [] => Ok(QPolynomial::zero()),
            [term] => self.term_power(term, exponent),
            terms if exponent <= 2 || terms.iter().all(|term| is_integer(&term.1)) => {
                self.repeated_product(base, exponent)
            }
            terms => {
                // With the denominators out of the way, no step needs a gcd.
                let mut denominator = Rational::ONE;
                for (_, coefficient) in terms {
                    let missing = self.multiply(coefficient, &denominator)?.into_denominator();
                    denominator = self.multiply(&denominator, &missing.into())?;
                }
                let scale = self.raise(&(&denominator).reciprocal(), exponent)?;
                let whole = self.product(base, &QPolynomial::constant(denominator))?;
                let power = self.repeated_product(&whole, exponent)?;
                self.product(&power, &QPolynomial::constant(scale))
            }
        }
    }

    /// Multiplying by the short base again and again beats squaring long results.
    fn repeated_product(
        &mut self,
        base: &QPolynomial,
        factors: u32,
    ) -> Result<QPolynomial, ExpansionError> {
        let mut power = self.copy(base)?;
        for factors_left in (1..u64::from(factors)).rev() {
            // Powers hardly ever shrink, so a hopeless one is known long before its end.
            let pairs = (power.terms().len() as u64).saturating_mul(base.terms().len() as u64);
            if pairs.saturating_mul(factors_left) > self.steps_left {
                return Err(ExpansionError::Steps);
            }
            power = self.product(&power, base)?;
        }
        Ok(power)
    }

    /// Moves the terms of a summand to a list that [`Self::collect`] will add up.
    pub fn append(
        &mut self,
        terms: &mut Vec<Term>,
        summand: QPolynomial,
    ) -> Result<(), ExpansionError> {
        if terms.len() + summand.terms().len() > MAX_TERMS {
            return Err(ExpansionError::Terms);
        }
        self.spend_on_moving(summand.terms().len())?;
        terms.extend(summand.into_terms());
        Ok(())
    }

    /// The sum of terms. Fractions can make it far longer than any of them.
    pub fn collect(&mut self, mut terms: Vec<Term>) -> Result<QPolynomial, ExpansionError> {
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        let mut outcome = Ok(());
        terms.dedup_by(|repeat, kept| {
            let same = repeat.0 == kept.0;
            if same && outcome.is_ok() {
                outcome = self.add_to(&mut kept.1, std::mem::take(&mut repeat.1));
            }
            same
        });
        terms.shrink_to_fit();
        outcome.map(|()| QPolynomial::from_terms(terms))
    }

    /// A copy, for a polynomial that the input writes once and uses again.
    pub fn copy(&mut self, polynomial: &QPolynomial) -> Result<QPolynomial, ExpansionError> {
        let steps = |(m, c): &Term| 1 + (m.powers().len() as u64 + words(c)) / WORDS_PER_STEP;
        self.spend(polynomial.terms().iter().map(steps).sum::<u64>().saturating_sub(1))?;
        Ok(polynomial.clone())
    }

    /// The product of two numbers.
    pub fn multiply(
        &mut self,
        left: &Rational,
        right: &Rational,
    ) -> Result<Rational, ExpansionError> {
        self.spend(arithmetic_steps(left, right))?;
        let product = left * right;
        check_digits(&product)?;
        Ok(product)
    }

    /// A power of a number.
    pub fn raise(&mut self, base: &Rational, exponent: u32) -> Result<Rational, ExpansionError> {
        let least_bits = (longest_part(base) - 1).saturating_mul(u64::from(exponent));
        if least_bits > MAX_BITS {
            return Err(ExpansionError::Digits);
        }
        let power = base.pow(u64::from(exponent));
        check_digits(&power)?;
        self.spend(words(&power) * words(&power).isqrt() / WORDS_PER_STEP / 2)?;
        Ok(power)
    }

    /// Draws the cost of moving or negating this many terms.
    pub fn spend_on_moving(&mut self, terms: usize) -> Result<(), ExpansionError> {
        self.spend(terms as u64 / MOVES_PER_STEP)
    }

    /// Draws this many steps.
    pub fn spend(&mut self, steps: u64) -> Result<(), ExpansionError> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(ExpansionError::Steps)?;
        Ok(())
    }

    /// Draws all that is left.
    pub fn exhaust(&mut self) {
        self.steps_left = 0;
    }

    fn term_product(&mut self, left: &Term, right: &Term) -> Result<Term, ExpansionError> {
        self.spend((left.0.powers().len() + right.0.powers().len()) as u64 / WORDS_PER_STEP)?;
        let monomial = left.0.checked_mul(&right.0).map_err(|_| ExpansionError::Degree)?;
        Ok((monomial, self.multiply(&left.1, &right.1)?))
    }

    fn term_power(&mut self, term: &Term, exponent: u32) -> Result<QPolynomial, ExpansionError> {
        self.spend(term.0.powers().len() as u64 / WORDS_PER_STEP)?;
        let mut monomial = Monomial::one();
        for bit in (0..=exponent.ilog2()).rev() {
            let mut next = monomial.checked_mul(&monomial);
            if exponent >> bit & 1 == 1 {
                next = next.and_then(|square| square.checked_mul(&term.0));
            }
            monomial = next.map_err(|_| ExpansionError::Degree)?;
        }
        Ok(QPolynomial::term(monomial, self.raise(&term.1, exponent)?))
    }

    fn add_to(&mut self, sum: &mut Rational, summand: Rational) -> Result<(), ExpansionError> {
        self.spend(if is_integer(sum) && is_integer(&summand) {
            words(sum).max(words(&summand)) / WORDS_PER_STEP
        } else {
            arithmetic_steps(sum, &summand)
        })?;
        *sum += summand;
        check_digits(sum)
    }
}

fn check_degree(degree: u64) -> Result<(), ExpansionError> {
    if degree > u64::from(MAX_DEGREE) { Err(ExpansionError::Degree) } else { Ok(()) }
}

fn check_digits(number: &Rational) -> Result<(), ExpansionError> {
    if longest_part(number) > MAX_BITS { Err(ExpansionError::Digits) } else { Ok(()) }
}

fn longest_part(number: &Rational) -> u64 {
    number.numerator_ref().significant_bits().max(number.denominator_ref().significant_bits())
}

fn is_integer(number: &Rational) -> bool {
    *number.denominator_ref() == 1u32
}

fn words(number: &Rational) -> u64 {
    number.significant_bits() / 64
}

/// Fast multiplication takes about the longer length times the root of the shorter.
fn arithmetic_steps(left: &Rational, right: &Rational) -> u64 {
    let (a, b) = (words(left), words(right));
    let factor = if is_integer(left) && is_integer(right) { 1 } else { FRACTION_FACTOR };
    a.max(b) * a.min(b).max(1).isqrt() * factor / WORDS_PER_STEP
}
