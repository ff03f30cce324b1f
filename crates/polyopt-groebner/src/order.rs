//! Monomial orders.

use crate::monomials::{MonomialId, MonomialTable};

/// An order on monomials, in which variable 0 is the largest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MonomialOrder {
    /// The graded reverse lexicographic order.
    #[default]
    Graded,
    /// The graded order on the first so many variables, with ties broken by the graded order on
    /// the others. The basis elements that are free of the first generate the elimination ideal.
    Elimination(usize),
    /// The lexicographic order. The basis of a finite set ends with a polynomial in the last
    /// variable alone. Its numbers are often far longer than those of a parametrization.
    Lexicographic,
}

/// Blocks of variables, compared one after another in the graded reverse lexicographic order.
/// Variables in no block do not occur.
#[derive(Clone, Debug)]
pub(crate) struct BlockOrder {
    blocks: Vec<Vec<usize>>,
}

impl BlockOrder {
    /// Blocks, and the variables in each, go from the largest to the smallest.
    pub(crate) fn new(blocks: impl IntoIterator<Item = Vec<usize>>) -> Self {
        Self { blocks: blocks.into_iter().filter(|block| !block.is_empty()).collect() }
    }

    pub(crate) fn of(order: MonomialOrder, variables: usize) -> Self {
        let split = match order {
            MonomialOrder::Graded => 0,
            MonomialOrder::Elimination(count) => count.min(variables),
            MonomialOrder::Lexicographic => return Self::new((0..variables).map(|v| vec![v])),
        };
        Self::new([(0..split).collect(), (split..variables).collect()])
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = usize> + '_ {
        self.blocks.iter().flatten().copied()
    }

    /// Sorts items from the largest monomial to the smallest.
    pub(crate) fn sort_descending<T: Copy>(
        &self,
        items: &mut [T],
        table: &MonomialTable,
        monomial: impl Fn(T) -> MonomialId,
    ) {
        // Within a block, the sums of ever shorter prefixes of the exponents compare as the order does.
        let width = self.variables().count();
        let mut keys = Vec::with_capacity(items.len() * width);
        for &item in &*items {
            let exponents = table.exponents(monomial(item));
            for block in &self.blocks {
                let mut sum: u32 = block.iter().map(|&v| exponents[v]).sum();
                for &variable in block.iter().rev() {
                    keys.push(sum);
                    sum -= exponents[variable];
                }
            }
        }
        let key = |position: usize| &keys[position * width..][..width];
        let mut ranked: Vec<(usize, T)> = items.iter().copied().enumerate().collect();
        ranked.sort_unstable_by(|a, b| key(b.0).cmp(key(a.0)));
        items.iter_mut().zip(ranked).for_each(|(slot, (_, item))| *slot = item);
    }
}
