//! The images of one rational vector, and its recovery from them.

use malachite::base::num::arithmetic::traits::{DivExactAssign, Gcd};
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::unsigned_vector::UnsignedVector;
use malachite::natural_vector::NaturalVector;
use malachite::{Integer, Natural, Rational};

use super::Lifted;
use super::lattice::Lattice;
use super::multiple::Multiple;
use crate::interrupt::{checkpoint, cost, parallel_map, spend};
use crate::{PrimeField, Random, Seed};

/// Below this many primes the lattice costs more than the primes that it could save.
const LATTICE_FROM: usize = 16;

/// With k probes, entries of h bits need (1 + 1/k) h bits of primes, and each prime costs the
/// lattice (k + 1)^3 long operations. Long vectors come from costly images, so they get more.
fn probe_count(length: usize) -> usize {
    if length < 1000 { 4 } else { 7 }
}

/// The last entries that are probed first, in a vector of at least twice as many.
const TAIL: usize = 24;

/// Small primes that every probe may lose from the denominator by chance: 2^8 3^4 5^2 7.
const SMALL_FACTORS: u32 = 3_628_800;

/// Entries that one task remainders, which bounds the time between checkpoints.
const ENTRIES_PER_TASK: usize = 128;

/// What the probes suggest about the vector.
pub(super) struct Guess {
    pub(super) denominator: Natural,
    /// The length of the probes' longest numerator over that denominator.
    pub(super) numerator_bits: u64,
}

pub(super) struct Images {
    fields: Vec<PrimeField>,
    residues: Vec<Vec<u32>>,
    /// One row of weights for each probe.
    weights: Vec<Vec<u32>>,
    random: Random,
    /// The first entry that the lattice's probes include.
    start: usize,
    lattice: Option<Lattice>,
    /// The first probe times the denominator of the last entries.
    multiple: Option<Multiple>,
    /// The number of images from which the lattice is used.
    lattice_from: usize,
    /// The number of images at which Euclid's algorithm is next tried.
    next_euclid: usize,
}

impl Images {
    pub(super) fn new(length: usize) -> Self {
        let mut images = Self {
            fields: Vec::new(),
            residues: Vec::new(),
            weights: vec![vec![0; length]; probe_count(length)],
            random: Seed::default().random(),
            start: if length >= 2 * TAIL { length - TAIL } else { 0 },
            lattice: None,
            multiple: None,
            lattice_from: LATTICE_FROM,
            next_euclid: 2,
        };
        images.draw_probes();
        images
    }

    pub(super) fn length(&self) -> usize {
        self.weights[0].len()
    }

    pub(super) fn push(&mut self, field: PrimeField, residues: Vec<u32>) {
        self.fields.push(field);
        self.residues.push(residues);
        tracing::trace!(target: "polyopt::progress", stage = "lifting, prime", done = self.fields.len() as u64, total = 0u64);
    }

    fn draw_probes(&mut self) {
        self.weights.iter_mut().flatten().for_each(|w| *w = 1 + self.random.below(64) as u32);
    }

    /// The probes of the entries from `start` on.
    fn probes(&self, image: usize, start: usize) -> Vec<u32> {
        let (field, residues) = (&self.fields[image], &self.residues[image][start..]);
        self.weights.iter().map(|w| field.dot(&w[start..], residues)).collect()
    }

    /// A denominator that was found without the last image.
    pub(super) fn guess(&mut self) -> Option<Guess> {
        let count = self.fields.len();
        // The lattice is guided by floating point, so Euclid's algorithm backs it up.
        if count >= self.next_euclid {
            self.next_euclid = if count < LATTICE_FROM { count + 1 + count / 4 } else { 2 * count };
            if let Some(guess) = self.guess_by_euclid() {
                return Some(guess);
            }
        }
        if self.start > 0 {
            self.multiple = Some(Multiple::new(self.guess_by_lattice()?.denominator));
            // The other entries may have more of a denominator, and only the lattice finds a long one.
            (self.start, self.lattice, self.lattice_from) = (0, None, count + count / 4);
        }
        self.guess_by_multiple().or_else(|| self.guess_by_lattice())
    }

    fn guess_by_lattice(&mut self) -> Option<Guess> {
        (self.fields.len() >= self.lattice_from).then_some(())?;
        let mut lattice = self.lattice.take().unwrap_or_else(|| Lattice::new(self.weights.len()));
        let guess = (lattice.prime_count()..self.fields.len())
            .find_map(|image| lattice.impose(&self.fields[image], &self.probes(image, self.start)));
        self.lattice = Some(lattice);
        guess
    }

    fn guess_by_multiple(&mut self) -> Option<Guess> {
        let multiple = self.multiple.as_mut()?;
        for image in multiple.prime_count()..self.fields.len() - 1 {
            let field = &self.fields[image];
            multiple.impose(field, field.dot(&self.weights[0], &self.residues[image]));
        }
        multiple.guess()
    }

    fn guess_by_euclid(&self) -> Option<Guess> {
        let (check, fields) = self.fields.split_last()?;
        let (probes, modulus) = (remainder(fields, |i| self.probes(i, 0)), product(fields));
        let mut denominator = Natural::ONE;
        let mut whole_bits = 0;
        for (probe, expected) in probes.into_iter().zip(self.probes(fields.len(), 0)) {
            spend(cost::of_gcd(modulus.significant_bits()));
            let before = check.reduce_integer(&Integer::from(&denominator));
            let scaled = Rational::reconstruct(probe * &denominator % &modulus, modulus.clone())?;
            if check.reduce_rational(&scaled)? != check.mul(expected, before) {
                return None;
            }
            denominator *= scaled.denominator_ref();
            let bits = scaled.numerator_ref().significant_bits() + 1;
            whole_bits = whole_bits.max(bits.saturating_sub(denominator.significant_bits()));
        }
        Some(Guess { numerator_bits: whole_bits + denominator.significant_bits(), denominator })
    }

    /// The vector, if the guess is right. If it is not, later guesses use other probes.
    pub(super) fn confirm(&mut self, guess: &Guess) -> Option<Lifted> {
        let lifted = self.recover(guess, SMALL_FACTORS).or_else(|| self.recover(guess, 1));
        match &lifted {
            Some(lifted) => tracing::debug!(
                "lifted {} numbers of about {} bits from {} primes",
                lifted.numerators.len(),
                guess.numerator_bits,
                self.fields.len()
            ),
            None => {
                self.draw_probes();
                (self.start, self.lattice, self.multiple, self.lattice_from) =
                    (0, None, None, LATTICE_FROM);
            }
        }
        lifted
    }

    fn recover(&self, guess: &Guess, cofactor: u32) -> Option<Lifted> {
        let denominator = Integer::from(&guess.denominator * Natural::from(cofactor));
        // Spare bits cover an entry that is longer than every probe.
        let mut wanted = guess.numerator_bits as f64 + f64::from(cofactor).log2() + 16.0;
        let enough = self.fields.iter().position(|field| {
            wanted -= f64::from(field.prime()).log2();
            wanted < 0.0
        });
        let used = enough.map_or(usize::MAX, |last| last + 1).min(self.fields.len() - 1);
        let fields = &self.fields[..used];
        let scales: Vec<u32> = fields.iter().map(|f| f.reduce_integer(&denominator)).collect();
        let modulus = product(fields);
        let half = &modulus >> 1u32;
        let starts: Vec<usize> = (0..self.length()).step_by(ENTRIES_PER_TASK).collect();
        let numerators = parallel_map(&starts, |&start| {
            let entries = remainder(fields, |i| {
                let mut part =
                    self.residues[i][start..self.length().min(start + ENTRIES_PER_TASK)].to_vec();
                fields[i].scale(&mut part, scales[i]);
                part
            });
            entries
                .into_iter()
                .map(|n| if n > half { -Integer::from(&modulus - n) } else { Integer::from(n) })
                .collect::<Vec<_>>()
        });
        let lifted = lowest_terms(numerators.into_iter().flatten().collect(), denominator);
        let fresh = self.fields.len() - 1;
        lifted.reduces_to(&self.fields[fresh], &self.residues[fresh]).then_some(lifted)
    }
}

fn product(fields: &[PrimeField]) -> Natural {
    fields.iter().map(|field| Natural::from(field.prime())).product()
}

/// The Chinese remainders of the vectors that `image` gives for each position in `fields`.
fn remainder(fields: &[PrimeField], image: impl Fn(usize) -> Vec<u32>) -> Vec<Natural> {
    let moduli: Vec<_> = fields.iter().map(|field| field.prime().into()).collect();
    let widen = |i| UnsignedVector { elements: image(i).into_iter().map(Into::into).collect() };
    let residues: Vec<_> = (0..fields.len()).map(widen).collect();
    let (count, bits) = (fields.len() as u64, 29 * fields.len() as u64);
    let entries = residues.first().map_or(0, |image| image.elements.len() as u64);
    spend((entries + 8) * (100 + 25 * count + 2 * cost::of_product(bits, bits)));
    NaturalVector::multi_crt(&moduli, &residues).expect("the primes are distinct").elements
}

fn lowest_terms(mut numerators: Vec<Integer>, denominator: Integer) -> Lifted {
    let mut denominator = denominator.unsigned_abs_ref().clone();
    spend(cost::of_gcd(denominator.significant_bits()));
    // Starting from the sum makes the common factor short at once.
    let mut common = (&denominator).gcd(numerators.iter().sum::<Integer>().unsigned_abs_ref());
    for numerator in &numerators {
        checkpoint();
        if common == 1u32 {
            return Lifted { numerators, denominator };
        }
        common = (numerator.unsigned_abs_ref() % &common).gcd(common);
    }
    denominator.div_exact_assign(&common);
    let common = Integer::from(common);
    numerators.iter_mut().for_each(|n| n.div_exact_assign(&common));
    Lifted { numerators, denominator }
}
