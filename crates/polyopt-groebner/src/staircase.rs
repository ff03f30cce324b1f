//! What the leading monomials of a basis say: the dimension, and the standard monomials.

use polyopt_modular::interrupt::{cost, reserve, spend};

use crate::monomials::{MonomialId, divides};
use crate::order::BlockOrder;
use crate::tape::{Row, Tape};

/// The leading monomials of a minimal basis. Lucky primes agree on them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Staircase {
    variables: Vec<usize>,
    corners: Vec<Vec<u32>>,
}

impl Staircase {
    pub(crate) fn of(basis: &[Row], order: &BlockOrder, tape: &Tape) -> Self {
        spend(basis.len() as u64 * (200 + cost::of_keeping(4 * tape.table.variables())));
        let corners = basis.iter().map(|row| tape.table.exponents(row.lead()).to_vec()).collect();
        Self { variables: order.variables().collect(), corners }
    }

    /// The dimension of the set of zeros, or `None` if it is empty. It is the size of the largest
    /// set of variables of which no corner is a product.
    pub(crate) fn dimension(&self) -> Option<usize> {
        let support =
            |corner: &Vec<u32>| self.variables.iter().copied().filter(|&v| corner[v] > 0).collect();
        let mut supports: Vec<Vec<usize>> = self.corners.iter().map(support).collect();
        supports.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        supports.dedup();
        let unreachable = self.variables.len() + 1;
        self.variables.len().checked_sub(smallest_cover(supports, unreachable))
    }

    /// The monomials that no corner divides, starting with 1. They must be finitely many.
    pub(crate) fn standard_monomials(&self, tape: &mut Tape) -> Vec<MonomialId> {
        let mut standard = vec![MonomialId::ONE];
        for &variable in &self.variables {
            let corners: Vec<_> =
                self.corners.iter().filter(|corner| corner[variable] > 0).collect();
            for index in 0..standard.len() {
                let mut exponents = tape.table.exponents(standard[index]).to_vec();
                exponents[variable] += 1;
                spend(40 + 5 * corners.len() as u64);
                while !corners.iter().any(|corner| divides(corner, &exponents)) {
                    spend(40 + 5 * corners.len() as u64);
                    reserve(standard.len() * size_of_val(&exponents[..]));
                    standard.push(tape.table.intern(&exponents));
                    exponents[variable] += 1;
                }
            }
        }
        standard
    }
}

/// The size of the smallest set that meets each of `sets`, or `bound` if that is less.
fn smallest_cover(mut sets: Vec<Vec<usize>>, bound: usize) -> usize {
    spend(50 + 40 * sets.len() as u64);
    let mut forced = 0;
    while let Some(&element) = sets.iter().find(|set| set.len() == 1).map(|set| &set[0]) {
        spend(5 * sets.len() as u64);
        sets.retain(|set| !set.contains(&element));
        forced += 1;
    }
    let Some(shortest) = sets.iter().min_by_key(|set| set.len()) else { return forced.min(bound) };
    let Some(&element) = shortest.first().filter(|_| forced + 1 < bound) else { return bound };
    let missed = sets.iter().filter(|set| !set.contains(&element)).cloned().collect();
    let with = 1 + smallest_cover(missed, bound - forced - 1);
    sets.iter_mut().for_each(|set| set.retain(|&other| other != element));
    forced + smallest_cover(sets, with)
}
