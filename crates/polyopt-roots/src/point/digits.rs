//! Polynomials that are reduced modulo many primes.

use malachite::base::num::conversion::traits::PowerOf2Digits;
use polyopt_modular::interrupt::spend;
use polyopt_modular::{ModPoly, PanelMatrix, PrimeField};
use polyopt_poly::UnivariatePolynomial;

/// Digits this short are residues modulo every prime of a lift.
const DIGIT_BITS: u64 = 28;

/// A row of digits for each coefficient, so that one product with a vector reduces them all.
pub(super) struct Digits<'a> {
    polynomial: &'a UnivariatePolynomial,
    matrix: PanelMatrix,
    columns: usize,
}

impl<'a> Digits<'a> {
    pub(super) fn of(polynomial: &'a UnivariatePolynomial) -> Self {
        let (coefficients, columns) =
            (polynomial.coefficients(), polynomial.height_bits().div_ceil(DIGIT_BITS) as usize);
        let mut matrix = PanelMatrix::zeros(coefficients.len(), columns);
        for (row, coefficient) in coefficients.iter().enumerate() {
            spend(50 + 4 * columns as u64);
            let digits: Vec<u32> =
                coefficient.unsigned_abs_ref().to_power_of_2_digits_asc(DIGIT_BITS);
            matrix.set_row(row, digits.into_iter().enumerate());
        }
        Self { polynomial, matrix, columns }
    }

    /// The same as [`UnivariatePolynomial::reduce`].
    pub(super) fn reduce(&self, field: PrimeField) -> ModPoly {
        if field.prime() >> DIGIT_BITS == 0 {
            return self.polynomial.reduce(field);
        }
        let mut powers = vec![1];
        while powers.len() < self.columns {
            let (known, step) =
                (powers.len(), field.mul(powers[powers.len() - 1], 1 << DIGIT_BITS));
            powers.extend_from_within(..);
            field.scale(&mut powers[known..], step);
        }
        let mut sizes = vec![0; self.matrix.padded_rows()];
        self.matrix.multiply(&field, &mut sizes, &powers[..self.columns]);
        let signed = self.polynomial.coefficients().iter().zip(sizes);
        ModPoly::from_coefficients(
            signed.map(|(c, size)| if *c < 0 { field.neg(size) } else { size }).collect(),
        )
    }
}

#[cfg(test)]
mod tests {
    use malachite::Integer;
    use polyopt_modular::{Primes, Seed};

    use super::*;

    #[test]
    fn digits_reduce_as_coefficients_do() {
        let mut random = Seed::new(1).random();
        let least = [101, (1 << 28) + 3].map(|prime| PrimeField::new(prime).unwrap());
        for (length, words) in [(0, 1), (1, 1), (7, 2), (33, 5), (70, 90)] {
            let coefficient = |_| {
                let shift = |sum: Integer, _| (sum << 61u32) + Integer::from(random.bits() as i64);
                (0..words).fold(Integer::from(0), shift)
            };
            let polynomial = UnivariatePolynomial::from_iter((0..length).map(coefficient));
            for field in Primes::starting_with(least, Seed::new(2)).take(5) {
                assert_eq!(Digits::of(&polynomial).reduce(field), polynomial.reduce(field));
            }
        }
    }
}
