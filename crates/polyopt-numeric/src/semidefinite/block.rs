//! How a positive semidefinite matrix enters the equations.

use polyopt_modular::interrupt::checkpoint;

use super::normal::Normal;
use super::square::Square;
use crate::dense::add_multiple;

/// Pairs of an equation's number and a coefficient.
pub(super) type Image = Vec<(usize, f64)>;

/// The entries of one slot enter only by their sum, as those of a Gram matrix with one monomial do.
#[derive(Clone, Debug)]
pub(super) struct Block {
    pub(super) size: usize,
    /// The slot of each entry, by rows.
    pub(super) slots: Vec<usize>,
    pub(super) images: Vec<Image>,
}

impl Block {
    /// Adds a multiple of what the matrix contributes to each equation.
    pub(super) fn apply(&self, matrix: &Square, factor: f64, totals: &mut [f64]) {
        let mut sums = vec![0.0; self.images.len()];
        self.slots.iter().zip(matrix.entries()).for_each(|(&slot, entry)| sums[slot] += entry);
        for (image, sum) in self.images.iter().zip(sums) {
            image.iter().for_each(|&(row, weight)| totals[row] += factor * weight * sum);
        }
    }

    pub(super) fn adjoint(&self, duals: &[f64]) -> Square {
        let values: Vec<f64> = self.images.iter().map(|image| weigh(image, duals)).collect();
        Square::from_fn(self.size, |i, j| values[self.slots[i * self.size + j]])
    }

    /// Adds the map z ↦ A(X A*(z) Z) to the normal matrix.
    pub(super) fn add_to(&self, normal: &mut Normal, equations: usize, [x, z]: [&Square; 2]) {
        let (count, half) = (self.images.len(), self.half_between_slots(x, z));
        let mut line = vec![0.0; equations];
        let rows = || self.images.iter().flatten().map(|entry| entry.0);
        let (first, last) = (rows().min().unwrap_or(0), rows().max().unwrap_or(0));
        for (s, image) in self.images.iter().enumerate() {
            checkpoint();
            line[first..=last].fill(0.0);
            for (t, other) in self.images.iter().enumerate() {
                let entry = half[s * count + t] + half[t * count + s];
                other.iter().for_each(|&(row, weight)| line[row] += entry * weight);
            }
            for &(row, weight) in image {
                add_multiple(&mut normal.row_mut(row)[first..], weight, &line[first..]);
            }
        }
    }

    /// A matrix T such that T + Tᵀ is that map between the slots.
    fn half_between_slots(&self, x: &Square, z: &Square) -> Vec<f64> {
        let (size, count) = (self.size, self.images.len());
        let (mut half, mut terms) = (vec![0.0; count * count], vec![0.0; size]);
        for (i, j) in (0..size).flat_map(|i| (i..size).map(move |j| (i, j))) {
            checkpoint();
            let line = &mut half[self.slots[i * size + j] * count..][..count];
            for k in i..size {
                // Entries on a diagonal have no mirror image, and pairs from one row come twice.
                let weight = [1.0, 0.5][usize::from(i == j)] * [1.0, 0.5][usize::from(i == k)];
                let factors = [x[(i, k)], z[(j, k)], x[(j, k)], z[(i, k)]].map(|f| f * weight);
                let [a, b, c, d] = [z.row(j), x.row(i), z.row(i), x.row(j)].map(|row| &row[k..]);
                let terms = &mut terms[k..];
                for (term, (((a, b), c), d)) in terms.iter_mut().zip(a.iter().zip(b).zip(c).zip(d))
                {
                    *term = factors[0] * a + factors[1] * b + factors[2] * c + factors[3] * d;
                }
                terms[0] /= 2.0;
                let slots = &self.slots[k * size + k..];
                terms.iter().zip(slots).for_each(|(term, &slot)| line[slot] += term);
            }
        }
        half
    }

    /// The operations of one step, roughly.
    pub(super) fn operations(&self, equations: usize) -> u64 {
        let (size, terms) = (self.size as u64, self.images.iter().map(Vec::len).sum::<usize>());
        let spreading = terms * (4 * self.images.len() + equations / 3);
        size.pow(4) / 3 + 12 * size.pow(3) + 300 * size.pow(2) + 3000 + spreading as u64
    }
}

pub(super) fn weigh(image: &[(usize, f64)], duals: &[f64]) -> f64 {
    image.iter().map(|&(row, weight)| weight * duals[row]).sum()
}

#[cfg(test)]
mod tests {
    use polyopt_modular::Seed;

    use super::*;

    #[test]
    fn the_normal_matrix_is_the_plain_product() {
        let mut random = Seed::new(5).random();
        let (size, equations) = (5, 11);
        let mut symmetric = || {
            let noise: Vec<f64> = (0..size * size).map(|_| random.nonzero(9) as f64).collect();
            Square::from_fn(size, |i, j| noise[i * size + j] + noise[j * size + i])
        };
        let (x, z) = (symmetric(), symmetric());
        let slots = (0..size * size).map(|k| k / size + k % size).collect();
        let images = (0..9).map(|s| vec![(s + 1, 2.0), (s + 2, s as f64 - 3.0)]).collect();
        let (block, mut normal) = (Block { size, slots, images }, Normal::zero(equations));
        block.add_to(&mut normal, equations, [&x, &z]);
        for i in 0..equations {
            let unit: Vec<f64> = (0..equations).map(|j| f64::from(i == j)).collect();
            let mut plain = vec![0.0; equations];
            block.apply(&x.times(&block.adjoint(&unit)).times(&z), 1.0, &mut plain);
            assert_eq!(normal.row_mut(i), &plain[..=i]);
        }
    }
}
