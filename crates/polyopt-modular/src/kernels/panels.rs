//! A dense matrix that multiplies many vectors, one after another.

use super::Aligned;
use crate::PrimeField;
use crate::interrupt::{cost, reserve, spend};

/// The rows of a panel: as many as the combination kernel sums in registers.
const HEIGHT: usize = 32;

/// A matrix of residues in panels of 32 rows, each stored by columns. A product reads it once from
/// start to end, and reduces each entry of the result once.
#[derive(Clone, Debug)]
pub struct PanelMatrix {
    /// With zero rows added up to a multiple of 8.
    rows: usize,
    columns: usize,
    entries: Aligned,
}

impl PanelMatrix {
    /// The matrix of zeros.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let rows = rows.next_multiple_of(8);
        let bytes = rows * columns * size_of::<u32>();
        spend(500 + bytes as u64 / 4 + cost::of_buffer(bytes));
        reserve(bytes);
        Self { rows, columns, entries: Aligned::zeros(rows * columns) }
    }

    /// The length of a product: the number of rows, rounded up to a multiple of 8.
    pub fn padded_rows(&self) -> usize {
        self.rows
    }

    /// Sets some entries of a row, each given after its column.
    ///
    /// # Panics
    /// If one is outside the matrix.
    pub fn set_row(&mut self, row: usize, entries: impl IntoIterator<Item = (usize, u32)>) {
        let first = row / HEIGHT * HEIGHT;
        let height = HEIGHT.min(self.rows - first);
        let panel = &mut self.entries[first * self.columns..][..height * self.columns];
        for (column, entry) in entries {
            panel[column * height + row - first] = entry;
        }
    }

    /// Writes the product with a vector.
    ///
    /// # Panics
    /// Unless `product` has the [padded length](Self::padded_rows), and `vector` an entry for each column.
    pub fn multiply(&self, field: &PrimeField, product: &mut [u32], vector: &[u32]) {
        assert_eq!((product.len(), vector.len()), (self.rows, self.columns));
        spend(cost::of_kernel(self.entries.len() / 2));
        product.fill(0);
        for (first, part) in (0..).step_by(HEIGHT).zip(product.chunks_mut(HEIGHT)) {
            field.add_combination(part, vector, &self.entries[first * self.columns..], part.len());
        }
    }
}
