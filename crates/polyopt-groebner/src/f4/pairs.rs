//! The growing basis and its critical pairs, pruned by Gebauer and Möller's criteria.

use polyopt_modular::interrupt::{cost, spend};

use crate::monomials::{DivisorMask, MonomialId, MonomialTable, degree, divides};
use crate::tape::Row;

struct Pair {
    lcm: MonomialId,
    mask: DivisorMask,
    degree: u64,
    elements: [usize; 2],
}

/// The work of one degree.
pub(super) struct Batch {
    pub(super) degree: u64,
    /// Basis elements, each to be multiplied up to the lcm of a pair that it is in.
    pub(super) halves: Vec<(MonomialId, Row)>,
    pub(super) generators: Vec<Row>,
}

pub(super) struct Pairs {
    elements: Vec<Row>,
    /// The elements whose leading monomial no other's divides.
    minimal: Vec<usize>,
    pairs: Vec<Pair>,
    /// Input that waits for its degree, when more of the basis is there to reduce it.
    generators: Vec<(u64, Row)>,
}

impl Pairs {
    pub(super) fn new(generators: Vec<Row>, table: &MonomialTable) -> Self {
        let with_degree =
            |row: Row| Some((row.monomials.iter().map(|&m| table.degree(m)).max()?, row));
        let generators = generators.into_iter().filter_map(with_degree).collect();
        Self { elements: Vec::new(), minimal: Vec::new(), pairs: Vec::new(), generators }
    }

    pub(super) fn minimal_basis(&self) -> Vec<&Row> {
        self.minimal.iter().map(|&i| &self.elements[i]).collect()
    }

    /// Removes the pairs and generators of the lowest degree.
    pub(super) fn take_lowest(&mut self) -> Option<Batch> {
        spend(3 * self.pairs.len() as u64);
        let degrees = self.pairs.iter().map(|pair| pair.degree);
        let degree = degrees.chain(self.generators.iter().map(|(degree, _)| *degree)).min()?;
        let lowest = self.pairs.extract_if(.., |pair| pair.degree == degree);
        let mut halves: Vec<_> =
            lowest.flat_map(|pair| pair.elements.map(|i| (pair.lcm, i))).collect();
        // The first of each lcm becomes the reducer, so it should be the shortest.
        halves.sort_unstable_by_key(|&(lcm, i)| (lcm, self.elements[i].monomials.len(), i));
        halves.dedup();
        Some(Batch {
            degree,
            halves: halves.into_iter().map(|(lcm, i)| (lcm, self.elements[i].clone())).collect(),
            generators: self.generators.extract_if(.., |g| g.0 == degree).map(|g| g.1).collect(),
        })
    }

    /// Adds an element whose leading monomial is a multiple of no other's.
    pub(super) fn insert(&mut self, element: Row, table: &mut MonomialTable) {
        spend((200 + 3 * self.pairs.len() + self.minimal.len() * (50 + table.variables())) as u64);
        let lead = element.lead();
        self.drop_chained_pairs(lead, table);
        self.add_pairs(lead, table);
        self.minimal.retain(|&i| !table.divides(lead, self.elements[i].lead()));
        self.minimal.push(self.elements.len());
        self.elements.push(element);
    }

    /// Drops each old pair that follows from two smaller pairs with the new element.
    fn drop_chained_pairs(&mut self, lead: MonomialId, table: &MonomialTable) {
        let (mask, exponents) = (table.mask(lead), table.exponents(lead));
        self.pairs.retain(|pair| {
            let lcm = || table.exponents(pair.lcm);
            let has_same_lcm = |&i: &usize| {
                let other = table.exponents(self.elements[i].lead());
                other.iter().zip(exponents).map(|(a, b)| a.max(b)).eq(lcm())
            };
            !mask.may_divide(pair.mask)
                || !divides(exponents, lcm())
                || pair.elements.iter().any(has_same_lcm)
        });
    }

    /// Pairs the new element with one partner for each minimal lcm, unless the two are coprime.
    fn add_pairs(&mut self, lead: MonomialId, table: &mut MonomialTable) {
        let width = table.variables();
        let mut lcms = Vec::with_capacity(self.minimal.len() * width);
        let mut candidates = Vec::with_capacity(self.minimal.len());
        for &partner in &self.minimal {
            let (other, start) = (self.elements[partner].lead(), lcms.len());
            lcms.extend(
                table.exponents(lead).iter().zip(table.exponents(other)).map(|(a, b)| *a.max(b)),
            );
            let degree = degree(&lcms[start..]);
            let overlap = degree < table.degree(lead) + table.degree(other);
            candidates.push((
                degree,
                overlap,
                start,
                partner,
                table.mask(lead).of_lcm(table.mask(other)),
            ));
        }
        // Divisors come before their multiples, and coprime pairs before others with their lcm.
        candidates.sort_unstable_by_key(|&(degree, overlap, start, ..)| (degree, overlap, start));
        let mut kept: Vec<(DivisorMask, &[u32])> = Vec::new();
        for (degree, overlap, start, partner, mask) in candidates {
            spend(kept.len() as u64 / 2);
            let lcm = &lcms[start..start + width];
            if kept.iter().any(|(smaller, other)| smaller.may_divide(mask) && divides(other, lcm)) {
                continue;
            }
            kept.push((mask, lcm));
            if overlap {
                spend(cost::of_keeping(size_of::<Pair>()));
                let elements = [partner, self.elements.len()];
                self.pairs.push(Pair { lcm: table.intern(lcm), mask, degree, elements });
            }
        }
    }
}
