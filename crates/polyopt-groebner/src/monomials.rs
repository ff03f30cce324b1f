//! Interned monomials. Each is stored once and named by a number.

use hashbrown::HashTable;
use polyopt_modular::Seed;
use polyopt_modular::interrupt::{cost, spend};
use polyopt_poly::Monomial;

use crate::GroebnerError;

/// Scratch space that stays off the heap in all but the widest rings.
type Exponents = smallvec::SmallVec<[u32; 36]>;

/// A monomial of a [`MonomialTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct MonomialId(u32);

impl MonomialId {
    pub(crate) const ONE: Self = Self(0);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// One bit for each of some conditions "this exponent is above that number". A divisor's bits are
/// a subset of its multiple's, which settles most divisibility tests in one instruction.
#[derive(Clone, Copy)]
pub(crate) struct DivisorMask(u64);

impl DivisorMask {
    pub(crate) fn may_divide(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub(crate) fn of_lcm(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

pub(crate) struct MonomialTable {
    variables: usize,
    /// `variables` exponents for each monomial.
    exponents: Vec<u32>,
    /// A linear function of the exponents, so the hash of a product is the sum of the hashes.
    hashes: Vec<u64>,
    masks: Vec<DivisorMask>,
    hash_weights: Vec<u64>,
    index: HashTable<MonomialId>,
}

impl MonomialTable {
    pub(crate) fn new(variables: usize) -> Self {
        let mut random = Seed::default().random();
        let mut table = Self {
            variables,
            exponents: Vec::new(),
            hashes: Vec::new(),
            masks: Vec::new(),
            hash_weights: (0..variables).map(|_| random.bits()).collect(),
            index: HashTable::with_capacity(64),
        };
        table.intern(&vec![0; variables]);
        table
    }

    pub(crate) fn variables(&self) -> usize {
        self.variables
    }

    pub(crate) fn len(&self) -> usize {
        self.hashes.len()
    }

    pub(crate) fn exponents(&self, id: MonomialId) -> &[u32] {
        &self.exponents[id.index() * self.variables..][..self.variables]
    }

    pub(crate) fn mask(&self, id: MonomialId) -> DivisorMask {
        self.masks[id.index()]
    }

    pub(crate) fn degree(&self, id: MonomialId) -> u64 {
        degree(self.exponents(id))
    }

    pub(crate) fn divides(&self, divisor: MonomialId, multiple: MonomialId) -> bool {
        self.mask(divisor).may_divide(self.mask(multiple))
            && divides(self.exponents(divisor), self.exponents(multiple))
    }

    pub(crate) fn intern(&mut self, exponents: &[u32]) -> MonomialId {
        let products =
            exponents.iter().zip(&self.hash_weights).map(|(&e, w)| w.wrapping_mul(e.into()));
        let hash = products.fold(0, u64::wrapping_add);
        self.find(hash, exponents.iter().copied()).unwrap_or_else(|| {
            self.exponents.extend(exponents);
            self.register(hash)
        })
    }

    pub(crate) fn intern_sparse(&mut self, monomial: &Monomial) -> MonomialId {
        let mut exponents: Exponents = smallvec::smallvec![0; self.variables];
        monomial.powers().for_each(|(variable, exponent)| exponents[variable] = exponent);
        self.intern(&exponents)
    }

    pub(crate) fn to_sparse(&self, id: MonomialId) -> Result<Monomial, GroebnerError> {
        Monomial::from_exponents(self.exponents(id)).map_err(|_| GroebnerError::DegreeOverflow)
    }

    #[inline]
    pub(crate) fn product(
        &mut self,
        a: MonomialId,
        b: MonomialId,
    ) -> Result<MonomialId, GroebnerError> {
        let hash = self.hashes[a.index()].wrapping_add(self.hashes[b.index()]);
        let sums = self.exponents(a).iter().zip(self.exponents(b)).map(|(x, y)| x.wrapping_add(*y));
        match self.find(hash, sums) {
            Some(known) => Ok(known),
            None => self.new_product(a, b, hash),
        }
    }

    fn new_product(
        &mut self,
        a: MonomialId,
        b: MonomialId,
        hash: u64,
    ) -> Result<MonomialId, GroebnerError> {
        if self.degree(a) + self.degree(b) > u64::from(u32::MAX) {
            return Err(GroebnerError::DegreeOverflow);
        }
        for variable in 0..self.variables {
            self.exponents.push(self.exponents(a)[variable] + self.exponents(b)[variable]);
        }
        Ok(self.register(hash))
    }

    /// `multiple / divisor`, which must be a monomial.
    pub(crate) fn quotient(&mut self, multiple: MonomialId, divisor: MonomialId) -> MonomialId {
        let pairs = self.exponents(multiple).iter().zip(self.exponents(divisor));
        let exponents: Exponents = pairs.map(|(m, d)| m - d).collect();
        self.intern(&exponents)
    }

    #[inline]
    fn find(&self, hash: u64, exponents: impl Iterator<Item = u32> + Clone) -> Option<MonomialId> {
        let same = |&id: &MonomialId| {
            let differences = self.exponents(id).iter().zip(exponents.clone()).map(|(a, b)| a ^ b);
            self.hashes[id.index()] == hash && differences.fold(0, |any, bits| any | bits) == 0
        };
        self.index.find(hash, same).copied()
    }

    /// Gives a number to the exponents that were just appended.
    fn register(&mut self, hash: u64) -> MonomialId {
        // The exponents, the hash, the mask and a place in the index.
        spend(cost::of_keeping(4 * self.variables + 24));
        let id =
            MonomialId(u32::try_from(self.len()).expect("memory runs out before 2^32 monomials"));
        let bits = (64 / self.variables.max(1)).clamp(1, 32) as u32;
        let thresholds = (0..).zip(self.exponents(id)).map(|(variable, &exponent): (u32, _)| {
            ((1u64 << exponent.min(bits)) - 1).rotate_left(variable * bits)
        });
        self.masks.push(DivisorMask(thresholds.fold(0, |mask, set| mask | set)));
        self.hashes.push(hash);
        self.index.insert_unique(hash, id, |other| self.hashes[other.index()]);
        id
    }
}

pub(crate) fn degree(exponents: &[u32]) -> u64 {
    exponents.iter().map(|&e| u64::from(e)).sum()
}

pub(crate) fn divides(divisor: &[u32], multiple: &[u32]) -> bool {
    divisor.iter().zip(multiple).all(|(d, m)| d <= m)
}
