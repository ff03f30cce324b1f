//! Recovering a vector of rationals from its images modulo many primes.
//!
//! A few random combinations of the entries, the probes, reveal the common denominator as soon as
//! there are primes enough. Only then are the entries themselves remaindered, once, and the result
//! is checked on primes that took no part in it.
//!
//! In a long vector, the last entries are probed first. The highest coefficients of a monic
//! polynomial have most of the denominator, and far shorter numerators than the others.

mod collection;
mod images;
mod lattice;
mod multiple;

use std::sync::{Mutex, PoisonError};

use malachite::base::num::basic::traits::One;
use malachite::{Integer, Natural, Rational};
use rayon::prelude::*;

use crate::interrupt::{Interrupted, checkpoint, is_watched, parallel_map, tally};
use crate::{PrimeField, Primes};
use collection::{Collection, Delivery};

/// A vector of rationals over their least common denominator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lifted {
    /// The entries times the denominator.
    pub numerators: Vec<Integer>,
    /// The least common denominator.
    pub denominator: Natural,
}

impl Lifted {
    /// The entries in lowest terms.
    pub fn to_rationals(&self) -> Vec<Rational> {
        let denominator = Integer::from(&self.denominator);
        self.numerators.par_iter().map(|n| Rational::from_integers_ref(n, &denominator)).collect()
    }

    /// Whether this vector reduces to `image` in the field.
    pub fn reduces_to(&self, field: &PrimeField, image: &[u32]) -> bool {
        let mut scaled = image.to_vec();
        field.scale(&mut scaled, field.reduce_integer(&Integer::from(&self.denominator)));
        field.reduce_integers(&self.numerators) == scaled
    }
}

/// Why a vector could not be lifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LiftError {
    /// Many primes in a row gave no image.
    NoImages,
    /// The numbers are too long for the supply of primes.
    OutOfPrimes,
}

impl std::fmt::Display for LiftError {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(match self {
            Self::NoImages => "the computation failed modulo many primes in a row",
            Self::OutOfPrimes => "the numbers are too long for the supply of primes",
        })
    }
}

impl std::error::Error for LiftError {}

/// The rational vector of which `image` gives the reduction modulo each prime, or `None` for a
/// prime that it knows to be bad. Primes run in parallel. Images of different lengths are kept
/// apart, so a bad prime may also show itself by its length.
///
/// Images are taken, and what they [`spend`](crate::interrupt::spend) is counted, in the order of
/// their primes. Those that other threads computed past the deciding one play no part.
///
/// The result is probabilistic: it agrees with at least one prime that was not used to find it.
pub fn lift(
    primes: Primes,
    image: impl Fn(PrimeField) -> Option<Vec<u32>> + Sync,
) -> Result<Lifted, LiftError> {
    lift_from([], primes, image)
}

/// [`lift`] for a vector that is known to exist, where the caller has no error to return. If the
/// primes run out, it unwinds to [`Interrupt::catch`](crate::interrupt::Interrupt::catch), which
/// gives [`Interrupted::OutOfPrimes`].
///
/// # Panics
/// If many primes in a row give no image, or if they run out on a thread that watches no interrupt.
pub fn lift_or_stop(
    primes: Primes,
    image: impl Fn(PrimeField) -> Option<Vec<u32>> + Sync,
) -> Lifted {
    lift(primes, image).unwrap_or_else(|error| {
        if error == LiftError::OutOfPrimes && is_watched() {
            std::panic::resume_unwind(Box::new(Interrupted::OutOfPrimes));
        }
        panic!("{error}")
    })
}

/// [`lift`], starting from images that are already known, modulo primes not in `primes`.
pub fn lift_from(
    known: impl IntoIterator<Item = (PrimeField, Vec<u32>)>,
    primes: Primes,
    image: impl Fn(PrimeField) -> Option<Vec<u32>> + Sync,
) -> Result<Lifted, LiftError> {
    let workers = vec![(); rayon::current_num_threads()];
    let mut shared = Mutex::new(Collection::new(known, primes, workers.len()));
    loop {
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let work = |_: &()| loop {
            checkpoint();
            let Some((turn, field)) = lock().next_prime() else { return };
            let (residues, units) = tally(|| image(field));
            lock().deliver(turn, Delivery { field, residues, units });
        };
        if lock().wants_primes() {
            parallel_map(&workers, work);
        }
        if let Some(end) = shared.get_mut().unwrap_or_else(PoisonError::into_inner).conclude() {
            return end;
        }
    }
}

impl Default for Lifted {
    /// The empty vector.
    fn default() -> Self {
        Self { numerators: Vec::new(), denominator: Natural::ONE }
    }
}
