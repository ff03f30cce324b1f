//! Kernels on dense vectors.

use super::dispatch;
use super::lanes::{Lanes, Octet};
use crate::PrimeField;

/// Octets summed at once: their eight registers leave AVX2 as many for the operands.
const TILE: usize = 4;

impl PrimeField {
    /// The sum of `a[i] * b[i]` over the shorter of the two.
    pub fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        let length = a.len().min(b.len());
        let per_fold = self.products_per_fold;
        dispatch!(self, |lanes| dots(lanes, self, [a], &b[..length], per_fold)[0])
    }

    /// [`dot`](Self::dot) where `words` are not reduced.
    pub(crate) fn dot_with_words(&self, residues: &[u32], words: &[u32]) -> u32 {
        let per_fold = (u32::MAX / self.prime() - 1).max(1) as usize;
        dispatch!(self, |lanes| dots(lanes, self, [residues], words, per_fold)[0])
    }

    /// Sets `product[i]` to the dot product of `vector` and row `i` of `matrix`, whose rows lie
    /// one after another. Fastest when the length of `vector` is a multiple of 8.
    ///
    /// # Panics
    /// If the matrix has too few rows.
    pub fn matrix_times_vector(&self, product: &mut [u32], matrix: &[u32], vector: &[u32]) {
        let row = |i: usize| &matrix[i * vector.len()..][..vector.len()];
        let per_fold = self.products_per_fold;
        dispatch!(self, |lanes| {
            let (tiles, rest) = product.as_chunks_mut::<TILE>();
            let done = tiles.len() * TILE;
            for (i, tile) in (0..).step_by(TILE).zip(tiles) {
                let rows = [row(i), row(i + 1), row(i + 2), row(i + 3)];
                *tile = dots(lanes, self, rows, vector, per_fold);
            }
            for (i, entry) in (done..).zip(rest) {
                *entry = dots(lanes, self, [row(i)], vector, per_fold)[0];
            }
        })
    }

    /// Adds `factor * source[i]` to `target[i]`, over the shorter of the two.
    pub fn add_multiple(&self, target: &mut [u32], source: &[u32], factor: u32) {
        let length = target.len().min(source.len());
        if self.has_short_sums() {
            self.add_short_multiple(&mut target[..length], &source[..length], factor);
        } else {
            self.add_combination(&mut target[..length], &[factor], source, 0);
        }
    }

    /// Multiplies every entry by `factor`.
    pub fn scale(&self, vector: &mut [u32], factor: u32) {
        dispatch!(self, |lanes| {
            let (octets, rest) = vector.as_chunks_mut::<8>();
            for octet in octets {
                let product =
                    lanes.multiply_add(lanes.zero(), lanes.load(octet), lanes.splat(factor));
                *octet = lanes.reduce(product, self);
            }
            for entry in rest {
                *entry = self.mul(*entry, factor);
            }
        })
    }

    /// Adds the sum of `factors[k] * rows[k * stride + i]` over all `k` to each `target[i]`.
    ///
    /// # Panics
    /// If `rows` is too short for that.
    pub fn add_combination(
        &self,
        target: &mut [u32],
        factors: &[u32],
        rows: &[u32],
        stride: usize,
    ) {
        if factors.is_empty() {
            return;
        }
        if target.len() < 8 {
            for (i, entry) in target.iter_mut().enumerate() {
                let products = factors.iter().enumerate().map(|(k, &c)| (c, rows[k * stride + i]));
                *entry = self.add(*entry, self.scalar_dot(products));
            }
            return;
        }
        dispatch!(self, |lanes| {
            // A ragged end is covered by a last octet that overlaps the one before. It is
            // computed first, from the old values, and stored last.
            let last = target.len() - 8;
            let mut ending = None;
            if !last.is_multiple_of(8) {
                let mut octet = [*target.last_chunk::<8>().expect("eight entries or more")];
                combine(lanes, self, &mut octet, factors, &rows[last..], stride);
                ending = Some(octet[0]);
            }
            let (tiles, octets) = target.as_chunks_mut::<8>().0.as_chunks_mut::<TILE>();
            let mut rows = rows;
            for tile in tiles {
                combine(lanes, self, tile, factors, rows, stride);
                rows = &rows[8 * TILE..];
            }
            if let Some(three) = octets.first_chunk_mut::<3>() {
                combine(lanes, self, three, factors, rows, stride);
            } else if let Some(two) = octets.first_chunk_mut::<2>() {
                combine(lanes, self, two, factors, rows, stride);
            } else if let Some(one) = octets.first_chunk_mut::<1>() {
                combine(lanes, self, one, factors, rows, stride);
            }
            if let Some(octet) = ending {
                target[last..].copy_from_slice(&octet);
            }
        })
    }

    #[inline]
    fn scalar_dot(&self, pairs: impl Iterator<Item = (u32, u32)>) -> u32 {
        let sum: u128 = pairs.map(|(a, b)| u128::from(u64::from(a) * u64::from(b))).sum();
        let high = (sum >> 64) as u64 * u64::from(self.radix_squared);
        self.reduce(high + u64::from(self.reduce(sum as u64)))
    }
}

/// The dot products of several rows with one vector, which is read once.
#[inline(always)]
fn dots<L: Lanes, const N: usize>(
    lanes: L,
    field: &PrimeField,
    rows: [&[u32]; N],
    vector: &[u32],
    per_fold: usize,
) -> [u32; N] {
    let (octets, rest) = vector.as_chunks::<8>();
    let mut sums = [lanes.zero(); N];
    let mut start = 0;
    while start < octets.len() {
        let run = &octets[start..octets.len().min(start + per_fold)];
        let mut row_runs: [&[Octet]; N] = [&[]; N];
        for r in 0..N {
            row_runs[r] = &rows[r].as_chunks::<8>().0[start..][..run.len()];
        }
        for (i, octet) in run.iter().enumerate() {
            let shared = lanes.load(octet);
            for r in 0..N {
                sums[r] = lanes.multiply_add(sums[r], lanes.load(&row_runs[r][i]), shared);
            }
        }
        for sum in &mut sums {
            *sum = lanes.fold(*sum, field);
        }
        start += run.len();
    }
    let mut results = [0; N];
    for r in 0..N {
        let mut total: u64 = lanes.reduce(sums[r], field).iter().map(|&x| u64::from(x)).sum();
        if !rest.is_empty() {
            let ends = rows[r][8 * octets.len()..].iter().copied().zip(rest.iter().copied());
            total += u64::from(field.scalar_dot(ends));
        }
        results[r] = field.reduce(total);
    }
    results
}

#[inline(always)]
fn combine<L: Lanes, const N: usize>(
    lanes: L,
    field: &PrimeField,
    target: &mut [Octet; N],
    factors: &[u32],
    rows: &[u32],
    stride: usize,
) {
    let mut sums = [lanes.zero(); N];
    for i in 0..N {
        sums[i] = lanes.multiply_add(sums[i], lanes.load(&target[i]), lanes.splat(1));
    }
    let mut offset = 0;
    for (number, run) in factors.chunks(field.products_per_fold).enumerate() {
        if number > 0 {
            for sum in &mut sums {
                *sum = lanes.fold(*sum, field);
            }
        }
        for &factor in run {
            let row = rows[offset..offset + 8 * N].as_chunks::<8>().0;
            let factor = lanes.splat(factor);
            for i in 0..N {
                sums[i] = lanes.multiply_add(sums[i], lanes.load(&row[i]), factor);
            }
            offset += stride;
        }
    }
    for i in 0..N {
        target[i] = lanes.reduce(sums[i], field);
    }
}
