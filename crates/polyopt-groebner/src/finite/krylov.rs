//! A parametrization modulo one prime, by Wiedemann's method.
//!
//! Take a random linear form l on the quotient algebra and an element u. The sequence l(u^k) has
//! the minimal polynomial of u as its shortest recurrence. Its generating series and that of
//! l(x u^k) have their poles at the values of u, and the ratio of the two there is the value of x.

use std::sync::Arc;

use hashbrown::HashMap;
use polyopt_modular::interrupt::{cost, reserve, spend};
use polyopt_modular::{ModPoly, PrimeField, QuotientRing, Seed};
use polyopt_poly::{Monomial, ZPolynomial};

use crate::GroebnerError;
use crate::f4::normal_forms;
use crate::monomials::MonomialId;
use crate::order::BlockOrder;
use crate::tape::{Row, Tape};

/// The quotient by an ideal with finitely many zeros.
pub(super) struct Algebra<'a> {
    pub(super) basis: &'a [Row],
    pub(super) order: &'a BlockOrder,
    /// The monomials that span it, starting with 1.
    pub(super) standard: Vec<MonomialId>,
    /// How many of the first variables are wanted.
    pub(super) coordinates: usize,
}

/// Multiplication by one element, as positions in a store.
///
/// A linear form is held as its values at the standard monomials, padded to `stride`, followed by
/// its values at the normal forms in `dense_rows`. The indices below point into that vector.
pub(super) struct Multiplication {
    stride: usize,
    /// Where the coefficients of each normal form start in the store.
    dense_rows: Vec<usize>,
    /// The standard monomial of each of those coefficients.
    dense_columns: Vec<usize>,
    /// The element times each standard monomial.
    products: Vec<usize>,
    /// The wanted variables.
    coordinates: Vec<usize>,
    /// A bound on the degree of the element's minimal polynomial.
    degree: usize,
}

impl Algebra<'_> {
    pub(super) fn multiplication(
        &self,
        tape: &mut Tape,
        element: &Arc<ZPolynomial>,
    ) -> Result<Multiplication, GroebnerError> {
        let stride = self.standard.len().next_multiple_of(8);
        let position: HashMap<MonomialId, usize> = self.standard.iter().copied().zip(0..).collect();
        spend(150 * self.standard.len() as u64);
        let mut reducible = Vec::new();
        let mut locate = |row: Row, multiplier: MonomialId| {
            let is_plain = row.start == 0 && multiplier == MonomialId::ONE;
            is_plain.then(|| position.get(&row.lead()).copied()).flatten().unwrap_or_else(|| {
                reducible.push((row, multiplier));
                stride + reducible.len() - 1
            })
        };
        let is_monomial = matches!(element.terms(), [(_, coefficient)] if *coefficient == 1);
        let row = tape.input(element);
        let mut products = Vec::new();
        for &monomial in &self.standard {
            products.push(match is_monomial {
                true => locate(
                    Row::monomial(tape.table.product(row.lead(), monomial)?),
                    MonomialId::ONE,
                ),
                false => locate(row.clone(), monomial),
            });
        }
        let variable = |v| Row::monomial(tape.table.intern_sparse(&Monomial::power(v, 1)));
        let coordinates =
            (0..self.coordinates).map(variable).map(|row| locate(row, MonomialId::ONE)).collect();
        let rows = normal_forms(tape, self.basis, self.order, reducible)?;
        Ok(Multiplication {
            stride,
            dense_rows: rows.iter().map(|row| row.start as usize).collect(),
            dense_columns: rows
                .iter()
                .take(1)
                .flat_map(|row| row.monomials.iter())
                .map(|m| position[m])
                .collect(),
            products,
            coordinates,
            degree: self.standard.len(),
        })
    }

    /// Multiplication by a linear form with random 64-bit coefficients.
    pub(super) fn generic_multiplication(
        &self,
        tape: &mut Tape,
        seed: Seed,
    ) -> Result<Multiplication, GroebnerError> {
        let mut random = seed.with_label("generic form").random();
        let form = ZPolynomial::linear_form((0..self.coordinates).map(|_| random.bits().into()));
        self.multiplication(tape, &Arc::new(form))
    }

    /// The number of distinct points, as the number of values of a generic form.
    pub(super) fn count_points(&self, tape: &mut Tape, seed: Seed) -> Result<usize, GroebnerError> {
        let mut count = 0;
        tape.attempt(|tape| {
            let multiplication = self.generic_multiplication(tape, seed)?;
            count = multiplication
                .minimal_polynomial(&tape.field, &tape.store, seed)
                .square_free_part(&tape.field)
                .degree();
            Ok::<Option<()>, GroebnerError>(None)
        })?;
        Ok(count)
    }
}

impl Multiplication {
    /// The element's minimal polynomial or, for about one prime in p / degree, a factor of it.
    pub(super) fn minimal_polynomial(
        &self,
        field: &PrimeField,
        store: &[u32],
        seed: Seed,
    ) -> ModPoly {
        ModPoly::shortest_recurrence(&self.sequences(field, store, seed)[0], field)
    }

    /// Finds the degree of the minimal polynomial, and says whether it is the algebra's dimension.
    pub(super) fn learn_degree(&mut self, field: &PrimeField, store: &[u32], seed: Seed) -> bool {
        self.degree = self.minimal_polynomial(field, store, seed).degree();
        self.degree == self.products.len()
    }

    /// The lower coefficients of the monic square-free polynomial q of the element, then for each
    /// coordinate x those of `x q' mod q`. `None` if the prime or the random form is unlucky.
    pub(super) fn parametrize(
        &self,
        field: &PrimeField,
        store: &[u32],
        seed: Seed,
    ) -> Option<Vec<u32>> {
        let sequences = self.sequences(field, store, seed);
        let minimal = ModPoly::shortest_recurrence(&sequences[0], field);
        if minimal.degree() != self.degree {
            return None;
        }
        let ring = QuotientRing::new(&minimal.square_free_part(field), *field)?;
        let numerator = |sequence: &[u32]| ring.reduce(&minimal.series_numerator(sequence, field));
        let scale =
            ring.mul(&ring.modulus().derivative(field), &ring.inverse(&numerator(&sequences[0]))?);
        let count = ring.modulus().degree();
        let mut image = ring.modulus().coefficients()[..count].to_vec();
        for sequence in &sequences[1..] {
            let end = image.len() + count;
            image.extend(ring.mul(&numerator(sequence), &scale).coefficients());
            image.resize(end, 0);
        }
        Some(image)
    }

    /// The values of a random linear form at the element's powers, then at each coordinate times them.
    fn sequences(&self, field: &PrimeField, store: &[u32], seed: Seed) -> Vec<Vec<u32>> {
        let matrix = self.dense_matrix(store);
        let mut random = seed.with_number(field.prime().into()).random();
        let mut form = vec![0; self.stride + self.dense_rows.len()];
        form[..self.products.len()].fill_with(|| random.below(field.prime().into()) as u32);
        let mut next = form.clone();
        let mut sequences = vec![Vec::new(); 1 + self.coordinates.len()];
        for power in 0..2 * self.degree {
            spend(cost::of_kernel(matrix.len()) + (8 * self.dense_rows.len() + self.stride) as u64);
            let (at_standard, at_dense) = form.split_at_mut(self.stride);
            field.matrix_times_vector(at_dense, &matrix, at_standard);
            sequences[0].push(form[0]);
            if power < self.degree {
                sequences[1..]
                    .iter_mut()
                    .zip(&self.coordinates)
                    .for_each(|(sequence, &i)| sequence.push(form[i]));
            }
            next.iter_mut().zip(&self.products).for_each(|(value, &i)| *value = form[i]);
            std::mem::swap(&mut form, &mut next);
        }
        sequences
    }

    fn dense_matrix(&self, store: &[u32]) -> Vec<u32> {
        let bytes = self.dense_rows.len() * self.stride * size_of::<u32>();
        spend(500 + bytes as u64 / 4 + cost::of_buffer(bytes));
        reserve(bytes);
        let mut matrix = vec![0; self.dense_rows.len() * self.stride];
        for (row, &start) in matrix.chunks_mut(self.stride).zip(&self.dense_rows) {
            self.dense_columns
                .iter()
                .zip(&store[start..])
                .for_each(|(&column, &entry)| row[column] = entry);
        }
        matrix
    }
}
