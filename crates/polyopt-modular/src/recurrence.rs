//! Linear recurrences, by the algorithm of Berlekamp and Massey as Feng and Tzeng extend it to
//! several sequences.

use crate::interrupt::{cost, spend};
use crate::{ModPoly, PrimeField};

/// The recurrence as it was when one sequence last made its order grow.
struct Fallback {
    coefficients: Vec<u32>,
    order: usize,
    /// How many terms had been read then.
    read: usize,
    inverse_error: u32,
}

impl ModPoly {
    /// The monic polynomial of the shortest linear recurrence that a sequence obeys, by the
    /// Berlekamp-Massey algorithm. It takes 2d terms to determine one of degree d.
    pub fn shortest_recurrence(sequence: &[u32], field: &PrimeField) -> Self {
        Self::common_recurrence(&[sequence], field).0
    }

    /// The monic polynomial of a shortest recurrence that all the sequences obey, each read up to
    /// the length of the shortest. Also the number of terms after which it no longer changed: for
    /// r unrelated sequences and degree d, about d + d/r.
    pub fn common_recurrence(sequences: &[impl AsRef<[u32]>], field: &PrimeField) -> (Self, usize) {
        let length = sequences.iter().map(|own| own.as_ref().len()).min().unwrap_or(0);
        let start = |sequence: &[u32]| {
            let reversed = Vec::from_iter(sequence[..length].iter().rev().copied());
            (reversed, Fallback { coefficients: Vec::new(), order: 0, read: 0, inverse_error: 1 })
        };
        let mut states = Vec::from_iter(sequences.iter().map(|own| start(own.as_ref())));
        let (mut current, mut order, mut needed) = (vec![1], 0, 0);
        let mut spare = Vec::new();
        for read in 1..=length {
            for (reversed, fallback) in &mut states {
                spend(60 + cost::of_kernel(2 * current.len()));
                let error = field.dot(&current, &reversed[length - read..]);
                if read <= order || error == 0 {
                    continue;
                }
                let (age, grown) = (read - fallback.read, read - fallback.read + fallback.order);
                if grown > order {
                    spare.clone_from(&current);
                }
                current.resize(order.max(grown) + 1, 0);
                let factor = field.neg(field.mul(error, fallback.inverse_error));
                field.add_multiple(&mut current[age..], &fallback.coefficients, factor);
                if grown > order {
                    std::mem::swap(&mut fallback.coefficients, &mut spare);
                    (fallback.order, fallback.read, order) = (order, read, grown);
                    fallback.inverse_error = field.inverse(error).expect("the error is not zero");
                }
                needed = read;
            }
        }
        current.reverse();
        (Self::from_coefficients(current), needed)
    }
}
