//! The stream of primes that multi-modular computations draw from.

use std::collections::VecDeque;
use std::ops::Range;

use hashbrown::HashSet;

use crate::quotient::transform_size;
use crate::{PrimeField, Random, Seed};

/// The top quarter of the 29-bit numbers, which holds over three million primes. At 29 bits a
/// 64-bit sum takes 56 products between folds, against 2 at 31 bits, for 7% more primes.
const RANGE: Range<u64> = (1 << 29) - (1 << 26)..1 << 29;

/// Stopping at a third of the supply keeps the search for an unused prime short.
const MOST_PRIMES: usize = 1 << 20;

/// Distinct random primes of 29 bits. The stream ends after 2^20 of them.
#[derive(Clone, Debug)]
pub struct Primes {
    first: VecDeque<PrimeField>,
    random: Random,
    used: HashSet<u32>,
    supply: usize,
}

impl Primes {
    /// The primes that a seed gives.
    pub fn new(seed: Seed) -> Self {
        Self::starting_with([], seed)
    }

    /// The given fields, then the primes that the seed gives.
    pub fn starting_with(first: impl IntoIterator<Item = PrimeField>, seed: Seed) -> Self {
        let random = seed.with_label("primes").random();
        Self {
            first: first.into_iter().collect(),
            random,
            used: HashSet::new(),
            supply: MOST_PRIMES,
        }
    }

    /// Primes that begin with about `bits` bits' worth for which a [`QuotientRing`](crate::QuotientRing)
    /// of this degree uses transforms, or `None` if those do not pay. Such primes are few, so a
    /// result should be confirmed modulo an ordinary one.
    pub fn for_transforms(degree: usize, bits: u64, seed: Seed) -> Option<Self> {
        const LEAST_PRIME: usize = 1 << 28;
        let (_, order) = transform_size(degree).filter(|size| size.1 <= LEAST_PRIME)?;
        let count = LEAST_PRIME / order;
        let start = seed.random().below(count as u64) as usize;
        let candidates = (start..count).chain(0..start).map(|k| LEAST_PRIME + k * order + 1);
        let fields = candidates.filter_map(|candidate| PrimeField::new(candidate as u32));
        Some(Self::starting_with(fields.take(bits as usize / 20), seed))
    }

    /// The same stream, which ends once it has given so many primes.
    pub fn at_most(self, count: usize) -> Self {
        Self { supply: self.supply.min(count), ..self }
    }
}

impl Iterator for Primes {
    type Item = PrimeField;

    fn next(&mut self) -> Option<PrimeField> {
        while self.used.len() < self.supply {
            let candidate = self.first.pop_front().or_else(|| {
                PrimeField::new(
                    (RANGE.start + self.random.below(RANGE.end - RANGE.start)) as u32 | 1,
                )
            });
            if let Some(field) = candidate.filter(|field| self.used.insert(field.prime())) {
                return Some(field);
            }
        }
        None
    }
}
