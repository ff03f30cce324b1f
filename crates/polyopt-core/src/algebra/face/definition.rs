//! A variable as a polynomial in the others.

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use polyopt_poly::{Integer, Monomial, QPolynomial, Rational, ZPolynomial};

/// `variable = numerator / denominator`, with a positive denominator.
#[derive(Debug)]
pub(super) struct Definition {
    pub(super) variable: usize,
    numerator: ZPolynomial,
    denominator: Integer,
}

impl Definition {
    pub(super) fn constant(variable: usize, value: &Rational) -> Self {
        let (numerator, denominator) = QPolynomial::constant(value.clone()).clear_denominators();
        Self { variable, numerator, denominator: denominator.into() }
    }

    /// Solves an equation for a variable that occurs in one term, alone and to the first power.
    pub(super) fn from_equation(equation: &ZPolynomial, variable: usize) -> Option<Self> {
        let mut occurrences =
            equation.terms().iter().filter(|(monomial, _)| monomial.exponent(variable) > 0);
        let (monomial, coefficient) =
            occurrences.next().filter(|(monomial, _)| monomial.degree() == 1)?;
        occurrences.next().is_none().then(|| {
            let rest = equation - ZPolynomial::term(monomial.clone(), coefficient.clone());
            let numerator = if *coefficient < 0 { rest } else { -rest };
            Self { variable, numerator, denominator: coefficient.abs() }
        })
    }

    pub(super) fn is_affine(&self) -> bool {
        self.numerator.degree() <= 1
    }

    pub(super) fn value(&self) -> QPolynomial {
        self.numerator.map_coefficients(|c| Rational::from_integers_ref(c, &self.denominator))
    }

    /// The polynomial after the substitution, times the positive number that is also returned.
    pub(super) fn apply(&self, polynomial: &ZPolynomial) -> (ZPolynomial, Integer) {
        if self.denominator == 1 {
            return (polynomial.substitute(self.variable, &self.numerator), Integer::from(1));
        }
        let degree = polynomial.degree_in(self.variable);
        let power = |exponent: u32| (&self.denominator).pow(exponent.into());
        let terms = polynomial
            .terms()
            .iter()
            .map(|(m, c)| (m.clone(), c * power(degree - m.exponent(self.variable))));
        (ZPolynomial::from_terms(terms).substitute(self.variable, &self.numerator), power(degree))
    }

    pub(super) fn degree_after(&self, monomial: &Monomial) -> u64 {
        let exponent = u64::from(monomial.exponent(self.variable));
        u64::from(monomial.degree()) - exponent + exponent * u64::from(self.numerator.degree())
    }
}
