//! Equations that are products.
//!
//! Where both factors of `p q = 0` vanish, so does its gradient, and no closing argument applies.
//! So it becomes `b p = 0` and `(1 - b) q = 0` with a new binary b, and each branch is regular.

use malachite::base::num::arithmetic::traits::CheckedSqrt;
use polyopt_poly::{Monomial, QPolynomial, Rational, SymmetricMatrix};
use polyopt_problem::Graph;

use super::presolve::{Draft, radical};
use super::{Row, Unknown};
use crate::lifted::quadratic_entry;

/// A quadratic in more variables is hardly ever a product unless it is written as one.
const MOST_VARIABLES_TO_FACTOR: usize = 8;

/// Replaces the equations that are products, and returns them.
pub(super) fn split_products(draft: &mut Draft) -> Vec<Row> {
    let can_split = |draft: &Draft, row: &Row| {
        let is_continuous = |factor: &QPolynomial| {
            draft.graph.variables_of(factor).into_iter().any(|v| draft.unknowns[v].is_continuous())
        };
        row.is_equation
            .then(|| factors(&draft.graph, &row.expression))?
            .filter(|f| f.iter().all(is_continuous))
    };
    let products: Vec<usize> =
        (0..draft.rows.len()).filter(|&i| can_split(draft, &draft.rows[i]).is_some()).collect();
    if products.is_empty() {
        return Vec::new();
    }
    let first = draft.unknowns.len();
    let binary = Unknown { low: Some(0.into()), high: Some(1.into()), is_integer: true };
    draft.unknowns.resize(first + products.len(), binary);
    draft.rebuild();
    let mut replaced = Vec::new();
    for (choice, position) in (first..).map(QPolynomial::variable).zip(products) {
        let Some([p, q]) = can_split(draft, &draft.rows[position]) else { continue };
        let mut bracket = |sum: QPolynomial| {
            if sum.terms().len() > 1 { QPolynomial::variable(draft.graph.push(sum)) } else { sum }
        };
        let pairs = [(choice.clone(), p), (QPolynomial::one() - choice, q)];
        let [first, second] = pairs
            .map(|(b, factor)| Row { expression: bracket(b) * bracket(factor), is_equation: true });
        replaced.push(std::mem::replace(&mut draft.rows[position], first));
        draft.rows.push(second);
    }
    replaced
}

/// Two expressions, one of which vanishes exactly where this one does.
fn factors(graph: &Graph, expression: &QPolynomial) -> Option<[QPolynomial; 2]> {
    let terms = expression.terms();
    let least = |atom| terms.iter().map(|(monomial, _)| monomial.exponent(atom)).min().unwrap_or(0);
    if let Some((atom, _)) = terms.first()?.0.powers().find(|&(atom, _)| least(atom) > 0) {
        let common = Monomial::power(atom, least(atom));
        let divided = terms.iter().filter_map(|(m, c)| Some((m.checked_div(&common)?, c.clone())));
        let rest = QPolynomial::from_terms(divided);
        let rest = if let [(only, _)] = rest.terms() { radical(only) } else { rest };
        return Some([QPolynomial::variable(atom), rest]);
    }
    let is_small = graph.degree(expression) == 2
        && graph.variables_of(expression).len() <= MOST_VARIABLES_TO_FACTOR;
    is_small.then(|| linear_factors(&graph.expand(expression)))?
}

/// By the quadratic formula in a variable that has a square, if the discriminant is a square.
fn linear_factors(quadratic: &QPolynomial) -> Option<[QPolynomial; 2]> {
    let variable = quadratic.variables().into_iter().find(|&v| quadratic.degree_in(v) == 2)?;
    let slope = quadratic.derivative(variable);
    let lead = quadratic.coefficient(&Monomial::power(variable, 2));
    let discriminant = slope.pow(2) - quadratic.scale(&(lead * Rational::from(4)));
    let mut atoms: Vec<_> =
        discriminant.variables().into_iter().map(|v| Monomial::power(v, 1)).collect();
    atoms.push(Monomial::one());
    let matrix = SymmetricMatrix::from_fn(atoms.len(), |i, j| {
        quadratic_entry(&discriminant, &atoms[i], &atoms[j])
    });
    let [square] = &matrix.eliminate(atoms.len())?.squares[..] else { return None };
    let root = QPolynomial::from_terms(atoms.into_iter().zip(square.form.iter().cloned()));
    let root = root.scale(&(&square.weight).checked_sqrt()?);
    Some([&slope - &root, slope + root])
}
