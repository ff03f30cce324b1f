//! Sparse multivariate polynomials: construction and inspection.

use std::fmt;

use malachite::base::num::arithmetic::traits::{DivExact, Gcd, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};
use polyopt_modular::interrupt::{cost, spend};

use crate::coefficient::sealed::Sealed;
use crate::{Coefficient, Monomial};

/// A polynomial over the integers.
pub type ZPolynomial = Polynomial<Integer>;
/// A polynomial over the rationals.
pub type QPolynomial = Polynomial<Rational>;

/// A sparse polynomial in variables numbered from 0.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial<C> {
    /// By strictly decreasing monomial, with no zero coefficient.
    pub(crate) terms: Vec<(Monomial, C)>,
}

impl<C> Default for Polynomial<C> {
    fn default() -> Self {
        Self { terms: Vec::new() }
    }
}

impl<C: Coefficient> Polynomial<C> {
    /// The zero polynomial.
    pub fn zero() -> Self {
        Self::default()
    }

    /// The constant 1.
    pub fn one() -> Self {
        Self::constant(C::ONE)
    }

    /// A constant.
    pub fn constant(value: impl Into<C>) -> Self {
        Self::from_terms([(Monomial::one(), value.into())])
    }

    /// One variable.
    pub fn variable(index: usize) -> Self {
        Self { terms: vec![(Monomial::power(index, 1), C::ONE)] }
    }

    /// The linear form whose coefficient of variable `i` is the `i`-th item.
    pub fn linear_form(coefficients: impl IntoIterator<Item = C>) -> Self {
        let terms = coefficients.into_iter().enumerate();
        Self::from_terms(terms.map(|(i, c)| (Monomial::power(i, 1), c)))
    }

    /// The sum of terms, which may repeat and come in any order.
    pub fn from_terms(terms: impl IntoIterator<Item = (Monomial, C)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        spend(40 + 50 * terms.len() as u64 + cost::of_buffer(size_of_val(&terms[..])));
        // The stable sort merges runs, and callers mostly pass a few sorted ones.
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|repeat, kept| {
            let same = repeat.0 == kept.0;
            if same {
                kept.1 += &repeat.1;
            }
            same
        });
        terms.retain(|(_, c)| *c != C::ZERO);
        Self { terms }
    }

    /// The non-zero terms, by decreasing monomial.
    pub fn terms(&self) -> &[(Monomial, C)] {
        &self.terms
    }

    /// The non-zero terms, by decreasing monomial.
    pub fn into_terms(self) -> Vec<(Monomial, C)> {
        self.terms
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<C> {
        (self.degree() == 0).then(|| self.coefficient(&Monomial::one()))
    }

    /// The coefficient of a monomial.
    pub fn coefficient(&self, monomial: &Monomial) -> C {
        let position = self.terms.binary_search_by(|(m, _)| monomial.cmp(m));
        position.map_or(C::ZERO, |i| self.terms[i].1.clone())
    }

    /// The total degree, which is 0 for every constant.
    pub fn degree(&self) -> u32 {
        self.terms.first().map_or(0, |(m, _)| m.degree())
    }

    /// The highest exponent of one variable.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.terms.iter().map(|(m, _)| m.exponent(variable)).max().unwrap_or(0)
    }

    /// The variables that occur, in increasing order.
    pub fn variables(&self) -> Vec<usize> {
        spend(30 + 25 * self.terms.len() as u64);
        let mut variables: Vec<_> = self.occurrences().collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// One more than the highest variable that occurs, or 0 for a constant.
    pub fn variable_bound(&self) -> usize {
        self.occurrences().max().map_or(0, |v| v + 1)
    }

    fn occurrences(&self) -> impl Iterator<Item = usize> + '_ {
        self.terms.iter().flat_map(|(m, _)| m.powers().map(|(v, _)| v))
    }

    /// The bits in the longest coefficient.
    pub(crate) fn height_bits(&self) -> u64 {
        self.terms.iter().map(|(_, c)| c.bits()).max().unwrap_or(0)
    }

    /// The terms of highest total degree.
    pub fn leading_form(&self) -> Self {
        let degree = self.degree();
        Self { terms: self.terms.iter().take_while(|t| t.0.degree() == degree).cloned().collect() }
    }

    /// Applies a function to every coefficient.
    pub fn map_coefficients<D: Coefficient>(&self, map: impl Fn(&C) -> D) -> Polynomial<D> {
        spend(40 + self.terms.len() as u64 * (40 + self.height_bits() / 8));
        let terms = self.terms.iter().map(|(m, c)| (m.clone(), map(c)));
        Polynomial { terms: terms.filter(|(_, c)| *c != D::ZERO).collect() }
    }

    /// Shows the polynomial as `3*x^2*y - 1/2`, with variable `i` called `names[i]`, or `xi` past
    /// the end of the list.
    pub fn display_with<'a, S: AsRef<str>>(&'a self, names: &'a [S]) -> impl fmt::Display + 'a {
        Named { polynomial: self, names }
    }
}

impl ZPolynomial {
    /// This polynomial divided by the positive gcd of its coefficients.
    pub fn primitive_part(mut self) -> Self {
        let mut content = Natural::ZERO;
        for (_, c) in &self.terms {
            spend(cost::of_product(content.significant_bits(), c.bits()) * 4);
            content = content.gcd(c.unsigned_abs_ref());
            if content == 1u32 {
                return self;
            }
        }
        let content = Integer::from(content);
        for (_, c) in &mut self.terms {
            *c = (&*c).div_exact(&content);
        }
        self
    }

    /// The same polynomial over the rationals.
    pub fn to_rational(&self) -> QPolynomial {
        self.map_coefficients(|c| Rational::from(c))
    }
}

impl QPolynomial {
    /// An integer polynomial and the least positive denominator that give this one as a quotient.
    pub fn clear_denominators(&self) -> (ZPolynomial, Natural) {
        let common = self.terms.iter().fold(Natural::ONE, |l, (_, c)| l.lcm(c.denominator_ref()));
        let numerator = self.map_coefficients(|c| {
            let size = (&common).div_exact(c.denominator_ref()) * c.numerator_ref();
            Integer::from_sign_and_abs(*c >= 0u32, size)
        });
        (numerator, common)
    }

    /// The positive multiple of this polynomial whose coefficients are coprime integers.
    pub fn to_primitive(&self) -> ZPolynomial {
        self.clear_denominators().0.primitive_part()
    }
}

struct Named<'a, C, S> {
    polynomial: &'a Polynomial<C>,
    names: &'a [S],
}

impl<C: Coefficient, S: AsRef<str>> fmt::Display for Named<'_, C, S> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.polynomial.is_zero() {
            return out.write_str("0");
        }
        for (position, (monomial, coefficient)) in self.polynomial.terms.iter().enumerate() {
            let negative = *coefficient < C::ZERO;
            out.write_str(match (position, negative) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            let size = if negative { -coefficient.clone() } else { coefficient.clone() };
            let mut separator = "";
            if size != C::ONE || monomial.degree() == 0 {
                write!(out, "{size}")?;
                separator = "*";
            }
            for (variable, exponent) in monomial.powers() {
                match self.names.get(variable) {
                    Some(name) => write!(out, "{separator}{}", name.as_ref())?,
                    None => write!(out, "{separator}x{variable}")?,
                }
                if exponent > 1 {
                    write!(out, "^{exponent}")?;
                }
                separator = "*";
            }
        }
        Ok(())
    }
}

impl<C: Coefficient> fmt::Display for Polynomial<C> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display_with::<&str>(&[]).fmt(out)
    }
}

impl<C: Coefficient> fmt::Debug for Polynomial<C> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
