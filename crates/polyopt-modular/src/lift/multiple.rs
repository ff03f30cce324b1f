//! A probe times most of its denominator, which leaves a fraction n/c with a short c.
//!
//! Once the modulus is longer than n c, the remainder is very nearly some k/c of it, and a huge
//! quotient in Euclid's algorithm gives c away. The lattice would need a share of n's length more.

use malachite::base::num::arithmetic::traits::{AddMulAssign, DivAssignRem, DivRound};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use malachite::{Integer, Natural};

use super::images::Guess;
use crate::PrimeField;
use crate::interrupt::spend;

/// A quotient has this many bits by chance about once in 2^32.
const HUGE_BITS: u64 = 32;

pub(super) struct Multiple {
    denominator: Integer,
    /// The probe times that, modulo the product of the primes so far.
    remainder: Integer,
    modulus: Integer,
    prime_count: usize,
}

impl Multiple {
    pub(super) fn new(denominator: Natural) -> Self {
        Self {
            denominator: denominator.into(),
            remainder: Integer::ZERO,
            modulus: Integer::ONE,
            prime_count: 0,
        }
    }

    pub(super) fn prime_count(&self) -> usize {
        self.prime_count
    }

    /// Adds the probe's residue modulo one more prime.
    pub(super) fn impose(&mut self, field: &PrimeField, probe: u32) {
        spend(300 + 2 * self.prime_count as u64);
        let known = field.reduce_integers([&self.denominator, &self.remainder, &self.modulus]);
        let error = field.sub(field.mul(probe, known[0]), known[1]);
        let step = field.mul(error, field.inverse(known[2]).expect("the primes are distinct"));
        self.remainder.add_mul_assign(&self.modulus, Integer::from(step));
        self.modulus *= Integer::from(field.prime());
        self.prime_count += 1;
    }

    /// The whole denominator, if only a short factor was missing and the primes are enough.
    pub(super) fn guess(&self) -> Option<Guess> {
        let cofactor = self.cofactor()?;
        let scaled = &self.remainder * Integer::from(&cofactor);
        let numerator = &scaled - (&scaled).div_round(&self.modulus, Nearest).0 * &self.modulus;
        let denominator = self.denominator.unsigned_abs_ref() * cofactor;
        let numerator_bits = numerator.significant_bits().max(denominator.significant_bits());
        Some(Guess { denominator, numerator_bits })
    }

    /// The first steps of Euclid's algorithm need only the leading bits.
    fn cofactor(&self) -> Option<Natural> {
        // What is missing is mostly powers of small primes, a few bits for each entry.
        let most_bits = 64 + self.denominator.significant_bits() / 8;
        spend(most_bits * (40 + most_bits / 32));
        let dropped = self.modulus.significant_bits().saturating_sub(2 * (most_bits + HUGE_BITS));
        let [mut larger, mut smaller] =
            [&self.modulus, &self.remainder].map(|n| n.unsigned_abs_ref() >> dropped);
        let (mut before, mut cofactor) = (Natural::ZERO, Natural::ONE);
        while larger.significant_bits() <= smaller.significant_bits() + HUGE_BITS {
            (smaller != 0u32 && cofactor.significant_bits() <= most_bits).then_some(())?;
            let remainder = larger.div_assign_rem(&smaller);
            before.add_mul_assign(&cofactor, larger);
            (larger, smaller, before, cofactor) = (smaller, remainder, cofactor, before);
        }
        Some(cofactor)
    }
}
