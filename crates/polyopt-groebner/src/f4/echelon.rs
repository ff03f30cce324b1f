//! The dense half of the linear algebra: the reduced echelon form of the remainders.
//!
//! All multipliers of a row are found first, so that the row is then updated in one pass with
//! one reduction for each entry.

use polyopt_modular::interrupt::{cost, reserve, spend};
use polyopt_modular::{Aligned, PrimeField};

use super::Reduction;

/// Multipliers found by one call of the vector kernel.
const OCTET: usize = 8;

pub(crate) struct Echelon {
    field: PrimeField,
    /// The length of a row, padded with zeros to whole octets.
    width: usize,
    /// Monic rows in order of arrival, each zero at the pivots of those before it.
    rows: Aligned,
    pivots: Vec<usize>,
    /// The target that each row came from.
    sources: Vec<usize>,
    /// The rows' entries at the pivots, in panels: `at_pivots[k / 8][j * 8 + k % 8]` is the entry
    /// of row `j` at pivot `k`, for `j < k`.
    at_pivots: Vec<Vec<u32>>,
    /// For each panel, minus the inverse of the triangle where it meets its own rows.
    inverses: Vec<[[u32; OCTET]; OCTET]>,
    is_pivot: Vec<bool>,
    /// Every column before this one is a pivot, so its final entries are known without work.
    first_free: usize,
}

impl Echelon {
    pub(crate) fn of(reduction: &Reduction, field: &PrimeField, store: &[u32]) -> Self {
        let width = reduction.free.next_multiple_of(OCTET).max(OCTET);
        let mut echelon = Self {
            field: *field,
            width,
            rows: Aligned::default(),
            pivots: Vec::new(),
            sources: Vec::new(),
            at_pivots: Vec::new(),
            inverses: Vec::new(),
            is_pivot: vec![false; width + 1],
            first_free: 0,
        };
        let mut source = 0;
        reduction.for_each_remainder(field, store, |remainder| {
            if remainder.iter().any(|&entry| entry != 0) {
                echelon.insert(remainder, source);
            }
            source += 1;
        });
        echelon.reduce_upwards();
        echelon
    }

    pub(crate) fn rank(&self) -> usize {
        self.pivots.len()
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[u32]> {
        self.rows.chunks(self.width)
    }

    pub(crate) fn pivots(&self) -> &[usize] {
        &self.pivots
    }

    pub(super) fn sources(&self) -> &[usize] {
        &self.sources
    }

    fn insert(&mut self, remainder: &[u32], source: usize) {
        reserve(self.rows.len() * size_of::<u32>());
        let multipliers = self.multipliers(remainder);
        let (start, skipped) = (self.rows.len(), self.first_free / OCTET * OCTET);
        let products = self.rank() * (self.width.saturating_sub(skipped) + self.rank() / 2 + 100);
        spend(200 + 2 * self.width as u64 + cost::of_kernel(products));
        self.rows.resize(start + self.width);
        let (earlier, row) = self.rows.split_at_mut(start);
        row[..remainder.len()].copy_from_slice(remainder);
        if start > 0 {
            row[..skipped].fill(0);
            self.field.add_combination(
                &mut row[skipped..],
                &multipliers,
                &earlier[skipped..],
                self.width,
            );
        }
        let Some(pivot) = row.iter().position(|&entry| entry != 0) else {
            return self.rows.resize(start);
        };
        let inverse = self.field.inverse(row[pivot]).expect("the pivot is not zero");
        self.field.scale(&mut row[pivot / OCTET * OCTET..], inverse);
        self.register(pivot, source);
    }

    fn register(&mut self, pivot: usize, source: usize) {
        let rank = self.rank();
        let cost_of_rows = |count| cost::of_buffer(count * self.width * size_of::<u32>());
        spend(cost_of_rows(rank + 1) - cost_of_rows(rank));
        if rank.is_multiple_of(OCTET) {
            self.at_pivots.push(vec![0; (rank + OCTET) * OCTET]);
            self.inverses.push(Default::default());
        }
        for j in 0..rank {
            self.at_pivots[rank / OCTET][j * OCTET + rank % OCTET] =
                self.rows[j * self.width + pivot];
        }
        let (field, k, inverse) = (&self.field, rank % OCTET, &mut self.inverses[rank / OCTET]);
        let triangle = &self.at_pivots[rank / OCTET][(rank - k) * OCTET..];
        for (i, row) in inverse.iter_mut().enumerate().take(k) {
            let products = (i..k).map(|j| field.mul(row[j], triangle[j * OCTET + k]));
            row[k] = products.fold(0, |sum, product| field.sub(sum, product));
        }
        inverse[k][k] = field.neg(1);
        self.pivots.push(pivot);
        self.sources.push(source);
        self.is_pivot[pivot] = true;
        while self.is_pivot[self.first_free] {
            self.first_free += 1;
        }
    }

    /// The multiples of the rows whose sum with `remainder` is zero at every pivot.
    fn multipliers(&self, remainder: &[u32]) -> Vec<u32> {
        let field = &self.field;
        let mut multipliers = Vec::with_capacity(self.rank());
        for ((pivots, panel), inverse) in
            self.pivots.chunks(OCTET).zip(&self.at_pivots).zip(&self.inverses)
        {
            let mut entries = [0; OCTET];
            entries.iter_mut().zip(pivots).for_each(|(entry, &pivot)| *entry = remainder[pivot]);
            field.add_combination(&mut entries, &multipliers, panel, OCTET);
            let mut found = [0; OCTET];
            field.add_combination(&mut found, &entries, inverse.as_flattened(), OCTET);
            multipliers.extend_from_slice(&found[..pivots.len()]);
        }
        multipliers
    }

    /// Clears each row at the pivots of the later ones, which by then are fully reduced.
    fn reduce_upwards(&mut self) {
        let skipped = self.first_free / OCTET * OCTET;
        for k in (0..self.rank().saturating_sub(1)).rev() {
            spend(
                60 + cost::of_kernel((self.rank() - k) * (self.width.saturating_sub(skipped) + 12)),
            );
            let (row, later) = self.rows[k * self.width..].split_at_mut(self.width);
            let multipliers: Vec<u32> =
                self.pivots[k + 1..].iter().map(|&pivot| self.field.neg(row[pivot])).collect();
            self.field.add_combination(
                &mut row[skipped..],
                &multipliers,
                &later[skipped..],
                self.width,
            );
            row[..skipped].fill(0);
            row[self.pivots[k]] = 1;
        }
    }
}
