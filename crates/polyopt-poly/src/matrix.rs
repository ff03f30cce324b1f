//! Matrices of polynomials: Jacobians and their minors.

use std::collections::BTreeMap;

use polyopt_modular::interrupt::{cost, spend};

use crate::{Coefficient, Polynomial};

/// A matrix of polynomials.
#[derive(Clone, PartialEq, Eq)]
pub struct PolynomialMatrix<C> {
    rows: Vec<Vec<Polynomial<C>>>,
}

/// The non-zero minors on one set of rows, by their increasing list of columns.
type Minors<C> = BTreeMap<Vec<usize>, Polynomial<C>>;

impl<C: Coefficient> PolynomialMatrix<C> {
    /// The matrix with these rows. A row shorter than the others ends in zeros.
    pub fn from_rows(rows: Vec<Vec<Polynomial<C>>>) -> Self {
        Self { rows }
    }

    /// The matrix with one row for each function: its gradient in the first `variables` variables.
    pub fn jacobian(functions: &[Polynomial<C>], variables: usize) -> Self {
        Self::from_rows(functions.iter().map(|f| f.gradient(variables)).collect())
    }

    /// The rows.
    pub fn rows(&self) -> &[Vec<Polynomial<C>>] {
        &self.rows
    }

    /// The non-zero minors of one size, by rows and then columns in lexicographic order.
    /// The one minor of size 0 is 1.
    pub fn minors(&self, size: usize) -> Vec<Polynomial<C>> {
        let mut found = Vec::new();
        collect_minors(
            &self.rows,
            size,
            Minors::from([(Vec::new(), Polynomial::one())]),
            &mut found,
        );
        found
    }
}

/// Extends the minors on the rows chosen so far by every choice of `missing` more from `rows`.
fn collect_minors<C: Coefficient>(
    rows: &[Vec<Polynomial<C>>],
    missing: usize,
    minors: Minors<C>,
    found: &mut Vec<Polynomial<C>>,
) {
    if missing == 0 || minors.is_empty() {
        return found.extend(minors.into_values());
    }
    for next in 0..(rows.len() + 1).saturating_sub(missing) {
        collect_minors(&rows[next + 1..], missing - 1, expand(&minors, &rows[next]), found);
    }
}

/// Laplace expansion along a new last row, in which each smaller minor is computed only once.
fn expand<C: Coefficient>(minors: &Minors<C>, row: &[Polynomial<C>]) -> Minors<C> {
    let mut larger = Minors::new();
    for (columns, minor) in minors {
        spend(50 + 3 * row.len() as u64);
        for (column, entry) in row.iter().enumerate().filter(|(_, entry)| !entry.is_zero()) {
            let Err(position) = columns.binary_search(&column) else { continue };
            let mut key = columns.clone();
            key.insert(position, column);
            let sum = larger.entry(key).or_default();
            let product = minor * entry;
            let before = size_of_val(sum.terms());
            *sum =
                if (columns.len() - position) % 2 == 0 { &*sum + product } else { &*sum - product };
            spend(200 + cost::of_keeping(2 * size_of_val(sum.terms()).saturating_sub(before)));
        }
    }
    larger.retain(|_, minor| !minor.is_zero());
    larger
}

impl<C: Coefficient> std::fmt::Debug for PolynomialMatrix<C> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.rows.fmt(out)
    }
}
