//! Simultaneous rational reconstruction, one prime at a time.
//!
//! The integer vectors (d, n_1, ..., n_k) with n_j = d a_j modulo every prime so far form a
//! lattice, in which the true denominator and numerators are one fixed vector while all others
//! grow. A reduced basis is kept. Each prime cuts out a sublattice, whose reduction is found in
//! floating point as a matrix of words and applied exactly. A basis vector that already satisfies
//! the next prime is the one sought.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;

use super::images::Guess;
use crate::PrimeField;
use crate::interrupt::spend;

/// The largest dimension: the denominator and seven probes.
const MAX_DIMENSION: usize = 8;
/// Lovász's constant. A loose one suffices, since the sought vector soon stands far apart.
const SWAP_BELOW: f64 = 0.6;
/// Far above the few hundred steps that a prime takes; ends a search that rounding has misled.
const MOST_STEPS: usize = 5000;

type Words = [i64; MAX_DIMENSION];
type Floats = [f64; MAX_DIMENSION];

pub(super) struct Lattice {
    basis: Vec<Vec<Integer>>,
    prime_count: usize,
}

impl Lattice {
    pub(super) fn new(probes: usize) -> Self {
        assert!(probes < MAX_DIMENSION);
        let unit = |i| (0..=probes).map(|j| Integer::from(u8::from(i == j))).collect();
        Self { basis: (0..=probes).map(unit).collect(), prime_count: 0 }
    }

    pub(super) fn prime_count(&self) -> usize {
        self.prime_count
    }

    /// Adds the congruences of one more prime, unless a basis vector satisfies them already.
    pub(super) fn impose(&mut self, field: &PrimeField, probes: &[u32]) -> Option<Guess> {
        // The reduction in floating point, and its exact product with the basis.
        spend((self.basis.len() as u64).pow(3) * (120 + self.prime_count as u64 / 2));
        let residues = field.reduce_integers(self.basis.iter().flatten());
        let errors_of = |row: &[u32]| -> Vec<u32> {
            row[1..].iter().zip(probes).map(|(&n, &a)| field.sub(n, field.mul(row[0], a))).collect()
        };
        let errors: Vec<Vec<u32>> = residues.chunks(self.basis.len()).map(errors_of).collect();
        if let Some(row) = errors.iter().position(|row| row.iter().all(|&e| e == 0))
            && self.basis[row][0] != 0
        {
            let numerator_bits = self.basis[row].iter().map(|n| n.significant_bits()).max()?;
            let denominator = self.basis[row][0].unsigned_abs_ref().clone();
            return Some(Guess { denominator, numerator_bits });
        }
        let mut transform = sublattice(field, errors);
        reduce(&mut transform, &self.approximate());
        self.basis = transform.iter().map(|weights| self.combination(weights)).collect();
        self.prime_count += 1;
        None
    }

    fn combination(&self, weights: &Words) -> Vec<Integer> {
        let mut sum = vec![Integer::ZERO; self.basis.len()];
        for (&weight, row) in weights.iter().zip(&self.basis) {
            let weight = Integer::from(weight);
            sum.iter_mut().zip(row).for_each(|(total, entry)| total.add_mul_assign(entry, &weight));
        }
        sum
    }

    /// The basis up to a common scale. Rows too long for floating point are shortened.
    fn approximate(&self) -> Vec<Floats> {
        let bits = |row: &Vec<Integer>| row.iter().map(|n| n.significant_bits()).max().unwrap_or(0);
        let shortest = self.basis.iter().map(bits).min().unwrap_or(0);
        let approximate_row = |row: &Vec<Integer>| {
            let dropped = bits(row).saturating_sub(60);
            let scale = 2f64.powi((dropped - shortest.saturating_sub(60)).min(200) as i32);
            let mut floats = Floats::default();
            for (float, entry) in floats.iter_mut().zip(row) {
                *float = i64::wrapping_from(&(entry >> dropped)) as f64 * scale;
            }
            floats
        };
        self.basis.iter().map(approximate_row).collect()
    }
}

/// A basis of the integer combinations of the rows of `errors` that vanish in the field.
fn sublattice(field: &PrimeField, mut errors: Vec<Vec<u32>>) -> Vec<Words> {
    let size = errors.len();
    let unit = |i: usize| std::array::from_fn(|j| u32::from(i == j));
    let mut rows: Vec<[u32; MAX_DIMENSION]> = (0..size).map(unit).collect();
    for probe in 0..size - 1 {
        let Some(pivot) = (0..size).rev().find(|&i| errors[i][probe] != 0) else { continue };
        let pivot_errors = std::mem::replace(&mut errors[pivot], vec![0; size - 1]);
        let pivot_row = std::mem::replace(&mut rows[pivot], unit(pivot).map(|e| e * field.prime()));
        let inverse = field.inverse(pivot_errors[probe]).expect("the pivot is not zero");
        for (row, row_errors) in rows.iter_mut().zip(&mut errors).filter(|(_, e)| e[probe] != 0) {
            let factor = field.neg(field.mul(row_errors[probe], inverse));
            field.add_multiple(row_errors, &pivot_errors, factor);
            field.add_multiple(row, &pivot_row, factor);
        }
    }
    rows.into_iter().map(|row| row.map(i64::from)).collect()
}

/// LLL reduction of the rows of `transform * basis`. Every step is unimodular, so rounding can
/// spoil the quality of the result but never the lattice.
fn reduce(transform: &mut [Words], basis: &[Floats]) {
    let dot = |a: &Floats, b: &Floats| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    let subtract = |a: &mut Floats, b: &Floats, factor: f64| {
        a.iter_mut().zip(b).for_each(|(x, y)| *x -= factor * y);
    };
    let expand = |weights: &Words| {
        let mut vector = Floats::default();
        weights.iter().zip(basis).for_each(|(&w, row)| subtract(&mut vector, row, -w as f64));
        vector
    };
    let mut vectors = [Floats::default(); MAX_DIMENSION];
    let mut orthogonal = [Floats::default(); MAX_DIMENSION];
    let mut norms = Floats::default();
    let mut k = 0;
    for _ in 0..MOST_STEPS {
        if k == transform.len() {
            return;
        }
        let mut vector = expand(&transform[k]);
        for j in (0..k).rev() {
            let multiple = (dot(&vector, &orthogonal[j]) / norms[j]).round() as i64;
            if let Some(row) = checked_subtract(&transform[k], &transform[j], multiple) {
                transform[k] = row;
                subtract(&mut vector, &vectors[j], multiple as f64);
            }
        }
        vectors[k] = expand(&transform[k]);
        orthogonal[k] = vectors[k];
        let mut along_previous = 0.0;
        for j in 0..k {
            let (direction, factor) =
                (orthogonal[j], dot(&orthogonal[k], &orthogonal[j]) / norms[j]);
            subtract(&mut orthogonal[k], &direction, factor);
            along_previous = factor * factor * norms[j];
        }
        norms[k] = dot(&orthogonal[k], &orthogonal[k]);
        if k > 0 && norms[k] + along_previous < SWAP_BELOW * norms[k - 1] {
            transform.swap(k, k - 1);
            k -= 1;
        } else {
            k += 1;
        }
    }
}

/// `a - multiple * b`, unless that changes nothing or leaves 62 bits.
fn checked_subtract(a: &Words, b: &Words, multiple: i64) -> Option<Words> {
    if multiple == 0 {
        return None;
    }
    let mut result = *a;
    for (entry, &other) in result.iter_mut().zip(b) {
        *entry = entry
            .checked_sub(other.checked_mul(multiple)?)
            .filter(|e| e.unsigned_abs() < 1 << 62)?;
    }
    Some(result)
}
