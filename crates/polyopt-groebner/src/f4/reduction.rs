//! The sparse half of the linear algebra: remainders of the targets by the reducers.

use hashbrown::HashMap;
use polyopt_modular::interrupt::{cost, reserve, spend};
use polyopt_modular::{Aligned, PrimeField, SparseTriangle};

use crate::tape::Row;

/// A matrix row whose entry in `columns[k]` is coefficient `start + k` of the store.
#[derive(Clone)]
pub(super) struct PlacedRow {
    pub(super) start: u32,
    pub(super) columns: Vec<u32>,
}

/// A matrix as positions only, which is the same for every lucky prime.
pub(crate) struct Reduction {
    /// Transposed, so that reducing a target is a forward substitution.
    pub(super) reducers: SparseTriangle,
    pub(super) targets: Vec<PlacedRow>,
    pub(super) pivots: usize,
    pub(super) free: usize,
    /// Whether each target also has a 1 in a column of its own: the first in the last.
    pub(super) is_tagged: bool,
}

impl Reduction {
    /// Rows with no reducers, each followed by its row of a reversed identity matrix. The echelon
    /// form has the linear relations among them in those last columns.
    pub(crate) fn tagged(rows: &[&Row]) -> Self {
        let mut columns = HashMap::new();
        let mut place = |row: &&Row| {
            spend(20 * row.monomials.len() as u64);
            let column = |&monomial| {
                let next = columns.len() as u32;
                *columns.entry(monomial).or_insert(next)
            };
            PlacedRow { start: row.start, columns: row.monomials.iter().map(column).collect() }
        };
        let targets = rows.iter().map(&mut place).collect();
        let free = columns.len() + rows.len();
        Self { reducers: SparseTriangle::default(), targets, pivots: 0, free, is_tagged: true }
    }

    /// The target that a column of a [tagged](Self::tagged) matrix belongs to, if any.
    pub(crate) fn target_of(&self, column: usize) -> Option<usize> {
        Some(self.free - 1 - column).filter(|&target| target < self.targets.len())
    }

    pub(super) fn target_count(&self) -> usize {
        self.targets.len()
    }

    /// The remainders, one after another.
    pub(crate) fn remainders(&self, field: &PrimeField, store: &[u32]) -> Vec<u32> {
        spend(cost::of_buffer(self.targets.len() * self.free * size_of::<u32>()));
        reserve(8 * self.targets.len() * self.free);
        let mut all = Vec::with_capacity(self.targets.len() * self.free);
        self.for_each_remainder(field, store, |remainder| all.extend_from_slice(remainder));
        all
    }

    /// Reduces the targets in blocks, one in each vector lane, so a reducer is read once a block.
    pub(super) fn for_each_remainder(
        &self,
        field: &PrimeField,
        store: &[u32],
        mut visit: impl FnMut(&[u32]),
    ) {
        let mut values = Aligned::default();
        let mut remainders = Vec::new();
        let blocks = self.targets.len().div_ceil(SparseTriangle::MAX_WIDTH).max(1);
        let block_size = self.targets.len().div_ceil(blocks).next_multiple_of(8).max(8);
        spend(200 + cost::of_buffer((self.pivots + 2 * self.free) * block_size * size_of::<u32>()));
        for (first, block) in (0..).step_by(block_size).zip(self.targets.chunks(block_size)) {
            let width = block.len().next_multiple_of(8);
            let entries: usize = block.iter().map(|target| target.columns.len()).sum();
            spend((entries + block.len() * self.free) as u64);
            values.resize(0);
            values.resize((self.pivots + self.free) * width);
            let values = &mut *values;
            for (lane, target) in block.iter().enumerate() {
                for (&column, &entry) in target.columns.iter().zip(&store[target.start as usize..])
                {
                    values[column as usize * width + lane] = entry;
                }
                if self.is_tagged {
                    values[(self.free - 1 - first - lane) * width + lane] = 1;
                }
            }
            self.reducers.solve(field, store, values, width);
            remainders.resize(block.len() * self.free, 0);
            for (column, lanes) in values[self.pivots * width..].chunks(width).enumerate() {
                for (lane, &entry) in lanes[..block.len()].iter().enumerate() {
                    remainders[lane * self.free + column] = entry;
                }
            }
            (0..block.len()).for_each(|lane| visit(&remainders[lane * self.free..][..self.free]));
        }
    }
}
