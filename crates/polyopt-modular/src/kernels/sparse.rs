//! Forward substitution in a sparse triangular system, on many right-hand sides at once.
//!
//! Each unknown is gathered from the earlier ones, so its sums stay in registers and are stored
//! once. Scattering each unknown into the later ones would load and store for every product.

use super::dispatch;
use super::lanes::{Lanes, Octet};
use crate::PrimeField;
use crate::interrupt::{checkpoint, cost, reserve, spend};

/// The shape of a unit lower-triangular matrix. Its entries are positions in a separate table of
/// coefficients, so one shape serves every prime.
#[derive(Clone, Debug, Default)]
pub struct SparseTriangle {
    /// Row `i` is `entries[starts[i]..starts[i + 1]]`.
    starts: Vec<usize>,
    entries: Vec<Entry>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    column: u32,
    coefficient: u32,
}

impl SparseTriangle {
    /// The most right-hand sides that [`solve`](Self::solve) takes at once.
    pub const MAX_WIDTH: usize = 32;

    /// A matrix of `size` rows, from its first columns. A column is given as `(first, rows)`:
    /// its entry in `rows[k]`, which lies below the diagonal, is coefficient `first + k`.
    pub fn from_columns<'a>(
        size: usize,
        columns: impl Iterator<Item = (u32, &'a [u32])> + Clone,
    ) -> Self {
        let mut starts = vec![0; size + 1];
        for (_, rows) in columns.clone() {
            checkpoint();
            rows.iter().for_each(|&row| starts[row as usize + 1] += 1);
        }
        for row in 0..size {
            starts[row + 1] += starts[row];
        }
        spend(cost::of_keeping(starts[size] * size_of::<Entry>() + size_of_val(&starts[..])));
        reserve(starts[size] * size_of::<Entry>());
        let mut entries = vec![Entry::default(); starts[size]];
        let mut next = starts.clone();
        for (column, (first, rows)) in (0..).zip(columns) {
            checkpoint();
            for (coefficient, &row) in (first..).zip(rows) {
                debug_assert!(row > column, "entries lie below the diagonal");
                entries[next[row as usize]] = Entry { column, coefficient };
                next[row as usize] += 1;
            }
        }
        Self { starts, entries }
    }

    /// The number of entries below the diagonal.
    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    /// Overwrites right-hand sides with solutions. Entry `i` of side `s` is `values[i * width + s]`.
    ///
    /// # Panics
    /// Unless `width` is 8, 16, 24 or 32, and the slices are long enough.
    pub fn solve(
        &self,
        field: &PrimeField,
        coefficients: &[u32],
        values: &mut [u32],
        width: usize,
    ) {
        let octets = values.as_chunks_mut::<8>().0;
        dispatch!(field, |lanes| match width {
            8 => self.substitute::<_, 1>(lanes, field, coefficients, octets.as_chunks_mut().0),
            16 => self.substitute::<_, 2>(lanes, field, coefficients, octets.as_chunks_mut().0),
            24 => self.substitute::<_, 3>(lanes, field, coefficients, octets.as_chunks_mut().0),
            32 => self.substitute::<_, 4>(lanes, field, coefficients, octets.as_chunks_mut().0),
            _ => panic!("the width is 8, 16, 24 or 32"),
        })
    }

    #[inline(always)]
    fn substitute<L: Lanes, const N: usize>(
        &self,
        lanes: L,
        field: &PrimeField,
        coefficients: &[u32],
        values: &mut [[Octet; N]],
    ) {
        let leading_zeros = values.iter().take_while(|value| **value == [[0; 8]; N]).count();
        let skipped = self.starts.get(leading_zeros).map_or(self.entries.len(), |&start| start);
        spend(((self.entries.len() - skipped) * (N + 1) + 4 * N * values.len()) as u64);
        for (row, ends) in self.starts.windows(2).enumerate().skip(leading_zeros) {
            if row % 1024 == 0 {
                checkpoint();
            }
            let entries = &self.entries[ends[0]..ends[1]];
            if entries.is_empty() {
                continue;
            }
            let mut sums = [lanes.zero(); N];
            for (number, run) in entries.chunks(field.products_per_fold).enumerate() {
                if number > 0 {
                    for sum in &mut sums {
                        *sum = lanes.fold(*sum, field);
                    }
                }
                for entry in run {
                    let factor = lanes.splat(coefficients[entry.coefficient as usize]);
                    let known = &values[entry.column as usize];
                    for i in 0..N {
                        sums[i] = lanes.multiply_add(sums[i], lanes.load(&known[i]), factor);
                    }
                }
            }
            for (octet, sum) in values[row].iter_mut().zip(sums) {
                for (value, subtrahend) in octet.iter_mut().zip(lanes.reduce(sum, field)) {
                    *value = field.sub(*value, subtrahend);
                }
            }
        }
    }
}
