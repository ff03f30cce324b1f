//! Small square matrices.

use std::ops::{Index, IndexMut};

use crate::dense::{Cholesky, add_multiple, dot, solve_lower};

/// A square matrix of floats.
#[derive(Clone, Debug, PartialEq)]
pub struct Square {
    size: usize,
    entries: Vec<f64>,
}

impl Square {
    /// The matrix with these entries, by row and column.
    pub fn from_fn(size: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        Self { size, entries: (0..size * size).map(|k| entry(k / size, k % size)).collect() }
    }

    /// The number of rows.
    pub fn size(&self) -> usize {
        self.size
    }

    /// A lower triangular L with L Lᵀ near this symmetric matrix, if it seems positive definite.
    pub fn factor(&self) -> Option<Self> {
        let entries = Cholesky::of(self.size, |i, j| self[(i, j)])?.into_lower();
        Some(Self { size: self.size, entries })
    }

    /// Solves L x = b, where this is L and lower triangular.
    pub fn solve_lower(&self, right: Vec<f64>) -> Vec<f64> {
        solve_lower(|i| self.row(i), right)
    }

    pub(super) fn scalar(size: usize, diagonal: f64) -> Self {
        Self::from_fn(size, |i, j| if i == j { diagonal } else { 0.0 })
    }

    /// The entries, row by row.
    pub fn entries(&self) -> &[f64] {
        &self.entries
    }

    pub(super) fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.size..][..self.size]
    }

    pub(super) fn plus(mut self, factor: f64, other: &Self) -> Self {
        add_multiple(&mut self.entries, factor, &other.entries);
        self
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let mut product = Self::scalar(self.size, 0.0);
        for (i, row) in product.entries.chunks_mut(self.size).enumerate() {
            (0..self.size).for_each(|k| add_multiple(row, self[(i, k)], other.row(k)));
        }
        product
    }

    pub(super) fn symmetrised(&self) -> Self {
        Self::from_fn(self.size, |i, j| (self[(i, j)] + self[(j, i)]) / 2.0)
    }

    pub(super) fn inner(&self, other: &Self) -> f64 {
        dot(&self.entries, &other.entries)
    }

    /// The inverse of a matrix that seems positive definite.
    pub(super) fn inverse(&self) -> Option<Self> {
        let factor = Cholesky::of(self.size, |i, j| self[(i, j)])?;
        let column = |i| factor.solve((0..self.size).map(|j| f64::from(i == j)).collect());
        let entries = (0..self.size).flat_map(column).collect();
        Some(Self { size: self.size, entries }.symmetrised())
    }

    /// A step of at most `longest` in a direction that seems to keep the matrix positive definite,
    /// within a few percent of the longest such.
    pub(super) fn room(&self, direction: &Self, longest: f64) -> f64 {
        let fits = |step: f64| {
            Cholesky::of(self.size, |i, j| self[(i, j)] + step * direction[(i, j)]).is_some()
        };
        let halves = std::iter::successors(Some(longest), |step| Some(step / 2.0));
        let Some(mut step) = halves.take(20).find(|&step| fits(step)) else { return 0.0 };
        if step < longest {
            for rise in [2.0, 4.0, 8.0, 16.0, 32.0].map(|part| step / part) {
                step += if fits(step + rise) { rise } else { 0.0 };
            }
        }
        step
    }
}

impl Index<(usize, usize)> for Square {
    type Output = f64;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &f64 {
        &self.entries[i * self.size + j]
    }
}

impl IndexMut<(usize, usize)> for Square {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut f64 {
        &mut self.entries[i * self.size + j]
    }
}
