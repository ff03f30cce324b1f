//! Handing out primes to threads, and taking their images back in the same order.

use std::collections::VecDeque;

use super::images::{Guess, Images};
use super::{LiftError, Lifted};
use crate::interrupt::{cost, spend};
use crate::{PrimeField, Primes};

/// A bad prime is a rare accident, so this many in a row show a fault in the computation itself.
const MOST_FAILURES_IN_A_ROW: usize = 12;

/// How many primes for each thread may be out behind one whose thread has stalled. This bounds
/// the work that is not counted yet.
const LEAD_PER_THREAD: usize = 8;

/// Finding a prime, and the bookkeeping of its image.
const UNITS_PER_PRIME: u64 = 3000;

pub(super) struct Delivery {
    pub(super) field: PrimeField,
    pub(super) residues: Option<Vec<u32>>,
    /// What computing the image cost.
    pub(super) units: u64,
}

pub(super) struct Collection {
    primes: Primes,
    has_no_more_primes: bool,
    /// A place for each prime that is out, from turn number `taken` on.
    waiting: VecDeque<Option<Delivery>>,
    taken: usize,
    most_waiting: usize,
    /// Set when a thread finds no place. All then leave and start again, so that none need block.
    is_congested: bool,
    by_length: Vec<Images>,
    failures: usize,
    /// Set once no more primes are wanted: a guess for one group of images, or a failure.
    end: Option<Result<(usize, Guess), LiftError>>,
}

impl Collection {
    pub(super) fn new(
        known: impl IntoIterator<Item = (PrimeField, Vec<u32>)>,
        primes: Primes,
        threads: usize,
    ) -> Self {
        let mut collection = Self {
            primes,
            has_no_more_primes: false,
            waiting: VecDeque::new(),
            taken: 0,
            most_waiting: LEAD_PER_THREAD * threads,
            is_congested: false,
            by_length: Vec::new(),
            failures: 0,
            end: None,
        };
        known.into_iter().for_each(|(field, residues)| collection.accept(field, Some(residues)));
        collection
    }

    pub(super) fn wants_primes(&self) -> bool {
        self.end.is_none() && !self.is_congested
    }

    /// A prime to work on, after its turn.
    pub(super) fn next_prime(&mut self) -> Option<(usize, PrimeField)> {
        self.is_congested |= self.waiting.len() >= self.most_waiting;
        if !self.wants_primes() {
            return None;
        }
        let field = self.primes.next();
        self.has_no_more_primes = field.is_none();
        let next = (self.taken + self.waiting.len(), field?);
        self.waiting.push_back(None);
        Some(next)
    }

    pub(super) fn deliver(&mut self, turn: usize, delivery: Delivery) {
        self.waiting[turn - self.taken] = Some(delivery);
        self.take_in_order();
    }

    /// The result, unless more primes are needed. Every prime that is out must have come back.
    pub(super) fn conclude(&mut self) -> Option<Result<Lifted, LiftError>> {
        self.is_congested = false;
        while let Some(end) = self.end.take() {
            let confirmed = end.map(|(group, guess)| self.by_length[group].confirm(&guess));
            if let Some(result) = confirmed.transpose() {
                return Some(result);
            }
            self.take_in_order();
        }
        self.has_no_more_primes.then_some(Err(LiftError::OutOfPrimes))
    }

    fn take_in_order(&mut self) {
        while self.end.is_none()
            && let Some(delivery) = self.waiting.front_mut().and_then(Option::take)
        {
            self.waiting.pop_front();
            self.taken += 1;
            spend(delivery.units.saturating_add(UNITS_PER_PRIME));
            self.accept(delivery.field, delivery.residues);
        }
    }

    fn accept(&mut self, field: PrimeField, residues: Option<Vec<u32>>) {
        let Some(residues) = residues else {
            self.failures += 1;
            if self.failures >= MOST_FAILURES_IN_A_ROW {
                self.end.get_or_insert(Err(LiftError::NoImages));
            }
            return;
        };
        spend(cost::of_keeping(size_of_val(&residues[..])));
        self.failures = 0;
        let known = self.by_length.iter().position(|images| images.length() == residues.len());
        let group = known.unwrap_or_else(|| {
            self.by_length.push(Images::new(residues.len()));
            self.by_length.len() - 1
        });
        self.by_length[group].push(field, residues);
        if self.end.is_none() {
            self.end = self.by_length[group].guess().map(|guess| Ok((group, guess)));
        }
    }
}
