//! Linear combinations of polynomials.

use std::collections::BTreeMap;

use malachite::base::num::arithmetic::traits::{DivExact, Gcd};
use malachite::{Integer, Rational};
use polyopt_modular::interrupt::checkpoint;

use crate::{Monomial, QPolynomial, ZPolynomial};

/// The combinations of some polynomials with rational weights. They vanish wherever those do.
#[derive(Clone, Debug, Default)]
pub struct LinearSpan {
    /// A basis, by its leading monomials, which all differ.
    rows: BTreeMap<Monomial, ZPolynomial>,
}

impl LinearSpan {
    /// Adds a polynomial, and says whether it was outside the span.
    pub fn insert(&mut self, polynomial: &QPolynomial) -> bool {
        let mut rest = polynomial.to_primitive();
        while let Some((lead, coefficient)) = rest.terms().first() {
            let Some(row) = self.rows.get(lead) else {
                self.rows.insert(lead.clone(), rest);
                return true;
            };
            rest = cancel(&rest, coefficient, row).0.primitive_part();
        }
        false
    }

    /// The least polynomial that differs from this one by a member of the span. So it is zero for
    /// a member, and a variable's value if the span fixes that.
    pub fn reduce(&self, polynomial: &QPolynomial) -> QPolynomial {
        let (mut rest, denominator) = polynomial.clear_denominators();
        let mut scale = Rational::from(1) / Rational::from(denominator);
        for (lead, row) in self.rows.iter().rev() {
            let coefficient = rest.coefficient(lead);
            if coefficient != 0 {
                let (multiple, factor) = cancel(&rest, &coefficient, row);
                let Some((_, before)) = multiple.terms().first().cloned() else {
                    return QPolynomial::zero();
                };
                rest = multiple.primitive_part();
                scale *= Rational::from_integers(before.div_exact(&rest.terms()[0].1), factor);
            }
        }
        rest.to_rational().scale(&scale)
    }
}

impl<'a> FromIterator<&'a QPolynomial> for LinearSpan {
    fn from_iter<I: IntoIterator<Item = &'a QPolynomial>>(polynomials: I) -> Self {
        let mut span = Self::default();
        for polynomial in polynomials {
            span.insert(polynomial);
        }
        span
    }
}

/// Takes from a multiple of the polynomial enough of the row to cancel its term with this
/// coefficient, which has the row's leading monomial. Also returns the multiple.
fn cancel(
    polynomial: &ZPolynomial,
    coefficient: &Integer,
    row: &ZPolynomial,
) -> (ZPolynomial, Integer) {
    checkpoint();
    let lead = &row.terms()[0].1;
    let common = Integer::from(lead.unsigned_abs_ref().gcd(coefficient.unsigned_abs_ref()));
    let (factor, other) = (lead.div_exact(&common), -coefficient.div_exact(&common));
    ([polynomial.scale(&factor), row.scale(&other)].into_iter().sum(), factor)
}

#[cfg(test)]
mod tests {
    use polyopt_modular::Seed;

    use super::*;

    #[test]
    fn linear_equations_reduce_each_variable_to_its_value() {
        let mut random = Seed::new(1).random();
        let mut draw =
            || [0; 4].map(|_| Rational::from_signeds(random.nonzero(99), random.nonzero(9)));
        for _ in 0..50 {
            let point = draw();
            let through = |form: QPolynomial| &form - QPolynomial::constant(form.evaluate(&point));
            let equations = [0; 4].map(|_| through(QPolynomial::linear_form(draw())));
            let mut span: LinearSpan = equations.iter().collect();
            assert!(!span.insert(&through(QPolynomial::linear_form(draw()))));
            for (variable, value) in point.iter().enumerate() {
                let (x, square) =
                    (QPolynomial::variable(variable), QPolynomial::variable(0).pow(2));
                assert_eq!(
                    span.reduce(&(x + &square)),
                    square + QPolynomial::constant(value.clone())
                );
            }
        }
    }
}
