//! Guessing integer relations, by the lattice reduction of Lenstra, Lenstra and Lovász.

use malachite::base::num::arithmetic::traits::{DivExact, DivRound, Square};
use malachite::base::rounding_modes::RoundingMode::Nearest;
use polyopt_modular::interrupt::checkpoint;
use polyopt_poly::Integer;

/// A basis with its Gram-Schmidt data kept as integers, after de Weger.
struct Lattice {
    basis: Vec<Vec<Integer>>,
    /// `volumes[i]` is the Gram determinant of the first `i` vectors.
    volumes: Vec<Integer>,
    /// `shares[i][j]` is the coefficient of orthogonal vector `j` in vector `i`, times `volumes[j + 1]`.
    shares: Vec<Vec<Integer>>,
}

/// Small weights, not all zero, under which the numbers nearly cancel.
pub(super) fn relation(numbers: &[Integer]) -> Vec<Integer> {
    let size = numbers.len();
    let vector = |(i, number): (usize, &Integer)| {
        (0..size).map(|j| Integer::from(u32::from(i == j))).chain([number.clone()]).collect()
    };
    let mut lattice = Lattice::new(numbers.iter().enumerate().map(vector).collect());
    let mut k = 1;
    while k < size {
        checkpoint();
        lattice.shorten(k, k - 1);
        if lattice.is_out_of_order(k) {
            lattice.swap(k);
            k = (k - 1).max(1);
        } else {
            (0..k - 1).rev().for_each(|j| lattice.shorten(k, j));
            k += 1;
        }
    }
    lattice.basis.swap_remove(0).into_iter().take(size).collect()
}

impl Lattice {
    fn new(basis: Vec<Vec<Integer>>) -> Self {
        let (mut volumes, mut shares) = (vec![Integer::from(1)], Vec::<Vec<Integer>>::new());
        for (i, vector) in basis.iter().enumerate() {
            let mut row: Vec<Integer> = Vec::new();
            for (j, other) in basis[..=i].iter().enumerate() {
                let product: Integer = vector.iter().zip(other).map(|(a, b)| a * b).sum();
                let earlier = shares.get(j).unwrap_or(&row);
                let entry = (0..j).fold(product, |u, k| {
                    (&volumes[k + 1] * u - &row[k] * &earlier[k]).div_exact(&volumes[k])
                });
                row.push(entry);
            }
            volumes.extend(row.pop());
            shares.push(row);
        }
        Self { basis, volumes, shares }
    }

    fn shorten(&mut self, k: usize, j: usize) {
        let multiple = (&self.shares[k][j]).div_round(&self.volumes[j + 1], Nearest).0;
        if multiple == 0 {
            return;
        }
        for rows in [&mut self.basis, &mut self.shares] {
            let (earlier, later) = rows.split_at_mut(k);
            later[0]
                .iter_mut()
                .zip(&earlier[j])
                .for_each(|(entry, other)| *entry -= &multiple * other);
        }
        self.shares[k][j] -= multiple * &self.volumes[j + 1];
    }

    /// Lovász's condition, with the factor 3/4.
    fn is_out_of_order(&self, k: usize) -> bool {
        let swapped =
            &self.volumes[k - 1] * &self.volumes[k + 1] + (&self.shares[k][k - 1]).square();
        swapped * Integer::from(4) < (&self.volumes[k]).square() * Integer::from(3)
    }

    fn swap(&mut self, k: usize) {
        self.basis.swap(k - 1, k);
        let share = self.shares[k].pop().expect("a later vector has shares");
        self.shares.swap(k - 1, k);
        self.shares[k].push(share.clone());
        let [before, between, after] = [k - 1, k, k + 1].map(|i| &self.volumes[i]);
        let volume = (before * after + (&share).square()).div_exact(between);
        for row in &mut self.shares[k + 1..] {
            let old = row[k].clone();
            row[k] = (after * &row[k - 1] - &share * &old).div_exact(between);
            row[k - 1] = (&volume * old + &share * &row[k]).div_exact(after);
        }
        self.volumes[k] = volume;
    }
}

#[cfg(test)]
mod tests {
    use polyopt_modular::Seed;

    use super::*;

    #[test]
    fn a_planted_relation_is_found() {
        let mut random = Seed::new(1).random();
        for size in (2..8).cycle().take(30) {
            let mut weights: Vec<Integer> = (1..size).map(|_| random.nonzero(30).into()).collect();
            let mut long =
                |_| (Integer::from(random.bits()) << 64u32) + Integer::from(random.bits());
            let mut numbers: Vec<Integer> = (1..size).map(&mut long).collect();
            numbers.push(weights.iter().zip(&numbers).map(|(w, x)| w * x).sum());
            weights.push(Integer::from(-1));
            let found = relation(&numbers);
            assert!(found == weights || found.iter().map(|w| -w).eq(weights));
        }
    }
}
