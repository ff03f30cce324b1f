//! The sparse half of the linear algebra: remainders of the targets by the reducers.

use polyopt_modular::interrupt::{cost, reserve, spend};
use polyopt_modular::{PrimeField, SparseTriangle};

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
}

impl Reduction {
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
        let mut values = Vec::new();
        let mut remainders = Vec::new();
        let blocks = self.targets.len().div_ceil(SparseTriangle::MAX_WIDTH).max(1);
        let block_size = self.targets.len().div_ceil(blocks).next_multiple_of(8).max(8);
        spend(200 + cost::of_buffer((self.pivots + 2 * self.free) * block_size * size_of::<u32>()));
        for block in self.targets.chunks(block_size) {
            let width = block.len().next_multiple_of(8);
            let entries: usize = block.iter().map(|target| target.columns.len()).sum();
            spend((entries + block.len() * self.free) as u64);
            values.clear();
            values.resize((self.pivots + self.free) * width, 0);
            for (lane, target) in block.iter().enumerate() {
                for (&column, &entry) in target.columns.iter().zip(&store[target.start as usize..])
                {
                    values[column as usize * width + lane] = entry;
                }
            }
            self.reducers.solve(field, store, &mut values, width);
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
