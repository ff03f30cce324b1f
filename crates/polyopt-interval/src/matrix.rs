//! Dense matrices, and what can be proved of all the matrices inside one of ranges.

use std::ops::{Div, Index, IndexMut, Mul, SubAssign};

use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::comparison::traits::PartialOrdAbs;
use polyopt_modular::interrupt::checkpoint;

use crate::Range;

/// A dense matrix, indexed by row and column.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix<T> {
    rows: usize,
    columns: usize,
    entries: Vec<T>,
}

impl<T> Matrix<T> {
    /// The matrix whose entry in row `i` and column `j` is `entry(i, j)`.
    pub fn from_fn(rows: usize, columns: usize, mut entry: impl FnMut(usize, usize) -> T) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            entries.extend((0..columns).map(|j| entry(i, j)));
        }
        Self { rows, columns, entries }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One row.
    pub fn row(&self, row: usize) -> &[T] {
        &self.entries[row * self.columns..][..self.columns]
    }

    /// The entries, row by row.
    pub fn into_entries(self) -> Vec<T> {
        self.entries
    }

    /// The matrix of a function's values at the entries.
    pub fn map<U>(&self, map: impl FnMut(&T) -> U) -> Matrix<U> {
        let entries = self.entries.iter().map(map).collect();
        Matrix { rows: self.rows, columns: self.columns, entries }
    }
}

impl<T: Clone> Matrix<T> {
    /// The transpose.
    pub fn transposed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self[(j, i)].clone())
    }

    /// The entries in these rows and columns.
    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Self {
        Self::from_fn(rows.len(), columns.len(), |i, j| self[(rows[i], columns[j])].clone())
    }

    /// A guess at the inverse of a square matrix, by Gauss-Jordan elimination in floating point.
    pub(crate) fn approximate_inverse(&self) -> Option<Self>
    where
        T: Zero + One + PartialEq + PartialOrdAbs + SubAssign,
        for<'a> &'a T: Mul<Output = T> + Div<Output = T>,
    {
        let size = self.rows;
        let larger = |a: &T, b: &T| a.partial_cmp_abs(b).unwrap_or(std::cmp::Ordering::Less);
        let divide = |row: &mut [T], by: T| {
            (by != T::ZERO).then(|| row.iter_mut().for_each(|entry| *entry = &*entry / &by))
        };
        let mut rows: Vec<Vec<T>> = Vec::with_capacity(size);
        for i in 0..size {
            let unit = (0..size).map(|j| if i == j { T::ONE } else { T::ZERO });
            let mut row: Vec<T> = self.row(i).iter().cloned().chain(unit).collect();
            // Pivots are compared across rows, whose scales mean nothing.
            divide(&mut row, self.row(i).iter().max_by(|a, b| larger(a, b))?.clone())?;
            rows.push(row);
        }
        for k in 0..size {
            checkpoint();
            let best = (k..size).max_by(|&a, &b| larger(&rows[a][k], &rows[b][k]))?;
            rows.swap(k, best);
            let mut pivot_row = std::mem::take(&mut rows[k]);
            let pivot = pivot_row[k].clone();
            divide(&mut pivot_row[k..], pivot)?;
            let support: Vec<usize> = (k..2 * size).filter(|&j| pivot_row[j] != T::ZERO).collect();
            for row in rows.iter_mut().filter(|row| row.get(k).is_some_and(|e| *e != T::ZERO)) {
                let factor = row[k].clone();
                support.iter().for_each(|&j| row[j] -= &factor * &pivot_row[j]);
            }
            rows[k] = pivot_row;
        }
        let entries = rows.into_iter().flat_map(|row| row.into_iter().skip(size)).collect();
        Some(Self { rows: size, columns: size, entries })
    }
}

impl Matrix<Range> {
    /// Encloses the products.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::from_fn(self.rows, other.columns, |_, _| Range::ZERO);
        for i in 0..self.rows {
            for (k, &factor) in self.row(i).iter().enumerate() {
                add_multiple(product.row_mut(i), factor, other.row(k));
            }
        }
        product
    }

    /// A matrix of single numbers near the inverse of this square matrix's middle.
    pub fn preconditioner(&self) -> Option<Self> {
        self.entries.iter().all(|entry| entry.is_bounded()).then_some(())?;
        let inverse = self.map(|entry| entry.middle()).approximate_inverse()?;
        inverse.entries.iter().all(|entry| entry.is_finite()).then_some(())?;
        Some(inverse.map(|&entry| Range::exactly(entry)))
    }

    /// Proves that every matrix A in this square one is regular, and encloses the solutions of
    /// A X = B for every B in `right`.
    pub fn solve(&self, right: &Self) -> Option<Self> {
        let preconditioner = self.preconditioner()?;
        let (mut left, mut right) = (preconditioner.times(self), preconditioner.times(right));
        for k in 0..self.rows {
            checkpoint();
            let pivot = Some(left[(k, k)]).filter(|pivot| !pivot.contains_zero())?;
            let divided = |row: &[Range]| row.iter().map(|e| e.divide(pivot)).collect::<Vec<_>>();
            let (tail, solution) = (divided(&left.row(k)[k + 1..]), divided(right.row(k)));
            for i in (0..self.rows).filter(|&i| i != k) {
                let factor = -left[(i, k)];
                add_multiple(&mut left.row_mut(i)[k + 1..], factor, &tail);
                add_multiple(right.row_mut(i), factor, &solution);
            }
            left.row_mut(k)[k + 1..].copy_from_slice(&tail);
            right.row_mut(k).copy_from_slice(&solution);
        }
        Some(right)
    }

    /// Whether every symmetric matrix in this one is proved positive semidefinite. Only the lower
    /// triangle is read. Apart from rows that are zero off the diagonal, it must be definite.
    ///
    /// A Cholesky factor L is guessed for a shifted middle, and the proof is that the diagonal of
    /// A − L Lᵀ dominates.
    pub fn is_positive_semidefinite(&self) -> bool {
        let entry = |i: usize, j: usize| self[(i.max(j), i.min(j))];
        if !(0..self.rows).all(|i| entry(i, i).low >= 0.0) {
            return false;
        }
        let is_coupled = |&i: &usize| (0..self.rows).any(|j| i != j && entry(i, j) != Range::ZERO);
        let kept: Vec<usize> = (0..self.rows).filter(is_coupled).collect();
        let scales: Vec<f64> = kept.iter().map(|&i| 1.0 / entry(i, i).low.sqrt()).collect();
        if !scales.iter().all(|scale| scale.is_normal()) {
            return false;
        }
        let scaled = Self::from_fn(kept.len(), kept.len(), |i, j| {
            let entry = entry(kept[i], kept[j]);
            let entry = if i == j { Range::exactly(entry.low) } else { entry };
            entry * Range::exactly(scales[i]) * Range::exactly(scales[j])
        });
        scaled.shifted_cholesky().is_some_and(|factor| scaled.dominates(&factor))
    }

    fn shifted_cholesky(&self) -> Option<Matrix<f64>> {
        let size = self.rows;
        let rounding = 4.0 * f64::EPSILON * ((size + 2) * (size + 2)) as f64;
        let mut factor = Matrix::from_fn(size, size, |_, _| 0.0);
        for i in 0..size {
            let spread: f64 = self.row(i).iter().map(|entry| entry.width() / 2.0).sum();
            for j in 0..=i {
                let known: f64 = (0..j).map(|k| factor[(i, k)] * factor[(j, k)]).sum();
                let rest = self[(i, j)].middle() - known;
                let entry =
                    if i == j { (rest - spread - rounding).sqrt() } else { rest / factor[(j, j)] };
                factor[(i, j)] = Some(entry).filter(|entry| entry.is_finite())?;
            }
        }
        Some(factor)
    }

    fn dominates(&self, factor: &Matrix<f64>) -> bool {
        let mut margins = vec![Range::ZERO; self.rows];
        for i in 0..self.rows {
            for j in 0..=i {
                let products = factor.row(i)[..=j].iter().zip(factor.row(j));
                let rest = products.fold(self[(i, j)], |rest, (&a, &b)| {
                    rest - Range::exactly(a) * Range::exactly(b)
                });
                if i == j {
                    margins[i] = margins[i] + rest;
                } else {
                    let size = Range::within(rest.magnitude());
                    (margins[i], margins[j]) = (margins[i] + size, margins[j] + size);
                }
            }
        }
        margins.iter().all(|margin| margin.low >= 0.0)
    }

    fn row_mut(&mut self, row: usize) -> &mut [Range] {
        &mut self.entries[row * self.columns..][..self.columns]
    }
}

fn add_multiple(target: &mut [Range], factor: Range, source: &[Range]) {
    if factor != Range::ZERO {
        for (entry, &other) in target.iter_mut().zip(source).filter(|(_, s)| **s != Range::ZERO) {
            *entry = *entry + factor * other;
        }
    }
}

impl<T> Index<(usize, usize)> for Matrix<T> {
    type Output = T;

    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &T {
        &self.entries[row * self.columns + column]
    }
}

impl<T> IndexMut<(usize, usize)> for Matrix<T> {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut T {
        &mut self.entries[row * self.columns + column]
    }
}

#[cfg(test)]
mod tests {
    use polyopt_modular::{Random, Seed};
    use polyopt_poly::{Rational, SymmetricMatrix};

    use super::*;

    /// A range that has the number at one end.
    fn blur(value: f64, random: &mut Random) -> Range {
        let other = value + random.in_range(-2..=2) as f64 / 16.0;
        Range { low: value.min(other), high: value.max(other) }
    }

    #[test]
    fn solutions_of_inner_systems_are_enclosed() {
        let (mut random, mut solved) = (Seed::new(1).random(), 0);
        for _ in 0..500 {
            let a = Matrix::from_fn(4, 4, |_, _| random.in_range(-9..=9) as f64);
            let x = Matrix::from_fn(4, 2, |_, _| Range::exactly(random.in_range(-9..=9) as f64));
            let b = a.map(|&entry| Range::exactly(entry)).times(&x);
            if let Some(found) = a.map(|&entry| blur(entry, &mut random)).solve(&b) {
                assert!(found.entries.iter().zip(&x.entries).all(|(f, x)| x.is_inside(*f)));
                solved += 1;
            }
        }
        assert!(solved > 300, "{solved}");
        assert_eq!(Matrix::from_fn(2, 2, |_, _| Range::ONE).preconditioner(), None);
    }

    #[test]
    fn semidefiniteness_agrees_with_exact_elimination() {
        let (mut random, mut proved) = (Seed::new(1).random(), 0);
        for _ in 0..2000 {
            let root = Matrix::from_fn(3, 4, |_, _| Range::exactly(random.in_range(-2..=2) as f64));
            let (gram, shift) = (root.times(&root.transposed()), random.below(2) as f64);
            let a =
                Matrix::from_fn(3, 3, |i, j| gram[(i, j)].low - if i == j { shift } else { 0.0 });
            if a.map(|&entry| blur(entry, &mut random)).is_positive_semidefinite() {
                let exact =
                    SymmetricMatrix::from_fn(3, |i, j| Rational::try_from(a[(i, j)]).unwrap());
                assert!(exact.eliminate(3).is_some(), "{a:?}");
                proved += 1;
            }
        }
        assert!((800..1900).contains(&proved), "{proved}");
    }
}
