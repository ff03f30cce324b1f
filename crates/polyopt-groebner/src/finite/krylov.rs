//! A parametrization modulo one prime, by Wiedemann's method.
//!
//! Take a random linear form l on the quotient algebra and an element u. The sequence l(u^k) has
//! the minimal polynomial of u as its shortest recurrence. Its generating series and that of
//! l(x u^k) have their poles at the values of u, and the ratio of the two there is the value of x.
//!
//! Each step gives l(b u^k) for every standard monomial b. All of these obey the recurrence, and r
//! of them determine it from N + N/r terms, where one takes 2N.

use std::sync::Arc;

use hashbrown::HashMap;
use polyopt_modular::interrupt::spend;
use polyopt_modular::{ModPoly, PanelMatrix, PrimeField, QuotientRing, Seed};
use polyopt_poly::{Monomial, ZPolynomial};

use crate::GroebnerError;
use crate::f4::normal_forms;
use crate::monomials::MonomialId;
use crate::order::BlockOrder;
use crate::tape::{Row, Tape};

/// Terms past those that a recurrence needs, which it must obey too.
const SPARE_TERMS: usize = 2;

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
/// A linear form is held as its values at the standard monomials, followed by its values at the
/// normal forms in `dense_rows`. The indices below point into that vector.
pub(super) struct Multiplication {
    /// Where the coefficients of each normal form start in the store.
    dense_rows: Vec<usize>,
    /// The standard monomial of each of those coefficients.
    dense_columns: Vec<usize>,
    /// The element times each standard monomial.
    products: Vec<usize>,
    /// The wanted variables.
    coordinates: Vec<usize>,
    /// The standard monomials whose sequences give the recurrence, starting with 1.
    probes: Vec<usize>,
    /// The degree of the element's minimal polynomial, and the terms that determine it, once a
    /// prime has shown them.
    lengths: Option<(usize, usize)>,
}

/// The values of a random linear form at the element's powers times other elements.
pub(super) struct Sequences {
    /// The recurrence that they obey, which is the element's minimal polynomial or, for about one
    /// prime in p / degree, a factor of it.
    pub(super) minimal: ModPoly,
    /// How many terms determined that.
    needed: usize,
    of_one: Vec<u32>,
    of_coordinates: Vec<Vec<u32>>,
}

impl Algebra<'_> {
    pub(super) fn multiplication(
        &self,
        tape: &mut Tape,
        element: &Arc<ZPolynomial>,
    ) -> Result<Multiplication, GroebnerError> {
        let size = self.standard.len();
        let position: HashMap<MonomialId, usize> = self.standard.iter().copied().zip(0..).collect();
        spend(150 * self.standard.len() as u64);
        let mut reducible = Vec::new();
        let mut locate = |row: Row, multiplier: MonomialId| {
            let is_plain = row.start == 0 && multiplier == MonomialId::ONE;
            is_plain.then(|| position.get(&row.lead()).copied()).flatten().unwrap_or_else(|| {
                reducible.push((row, multiplier));
                size + reducible.len() - 1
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
        // Multiples of the element give nothing new. A further sequence costs about as much as
        // four rows of the matrix, which makes this number of them the cheapest.
        let probes = (0..size).filter(|i| *i == 0 || !products.contains(i));
        Ok(Multiplication {
            probes: probes.take(1 + rows.len().isqrt() / 2).collect(),
            dense_rows: rows.iter().map(|row| row.start as usize).collect(),
            dense_columns: rows
                .iter()
                .take(1)
                .flat_map(|row| row.monomials.iter())
                .map(|m| position[m])
                .collect(),
            products,
            coordinates,
            lengths: None,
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
        tape.aside(|tape| {
            let mut multiplication = self.generic_multiplication(tape, seed)?;
            let sequences = multiplication.learn(&tape.field, &tape.store, seed);
            Ok(sequences.minimal.square_free_part(&tape.field).degree())
        })
    }
}

impl Multiplication {
    /// The sequences at full length, which show how much of them other primes need.
    pub(super) fn learn(&mut self, field: &PrimeField, store: &[u32], seed: Seed) -> Sequences {
        let sequences = self.sequences(field, store, seed, 2 * self.products.len());
        self.lengths = Some((sequences.minimal.degree(), sequences.needed));
        sequences
    }

    /// The sequences, unless the prime or the random form behaves otherwise than was learnt.
    pub(super) fn replay(
        &self,
        field: &PrimeField,
        store: &[u32],
        seed: Seed,
    ) -> Option<Sequences> {
        let (degree, needed) = self.lengths?;
        let sequences = self.sequences(field, store, seed, needed.max(degree) + SPARE_TERMS);
        (sequences.minimal.degree() == degree && sequences.needed <= needed.max(degree))
            .then_some(sequences)
    }

    fn sequences(&self, field: &PrimeField, store: &[u32], seed: Seed, length: usize) -> Sequences {
        let (matrix, size) = (self.dense_matrix(store), self.products.len());
        let mut random = seed.with_number(field.prime().into()).random();
        let mut form = vec![0; size + matrix.padded_rows()];
        form[..size].fill_with(|| random.below(field.prime().into()) as u32);
        let mut next = form.clone();
        let positions = [&self.probes[..], &self.coordinates].concat();
        let mut sequences = Vec::from_iter(positions.iter().map(|_| Vec::with_capacity(length)));
        for _ in 0..length {
            spend(size as u64 / 2);
            let (at_standard, at_dense) = form.split_at_mut(size);
            matrix.multiply(field, at_dense, at_standard);
            sequences.iter_mut().zip(&positions).for_each(|(sequence, &i)| sequence.push(form[i]));
            next.iter_mut().zip(&self.products).for_each(|(value, &i)| *value = form[i]);
            std::mem::swap(&mut form, &mut next);
        }
        let of_coordinates = sequences.split_off(self.probes.len());
        let (minimal, needed) = ModPoly::common_recurrence(&sequences, field);
        Sequences { minimal, needed, of_one: sequences.swap_remove(0), of_coordinates }
    }

    fn dense_matrix(&self, store: &[u32]) -> PanelMatrix {
        let mut matrix = PanelMatrix::zeros(self.dense_rows.len(), self.products.len());
        for (row, &start) in self.dense_rows.iter().enumerate() {
            let entries = store[start..].iter().copied();
            matrix.set_row(row, self.dense_columns.iter().copied().zip(entries));
        }
        matrix
    }
}

impl Sequences {
    /// The lower coefficients of the monic square-free polynomial q of the element, then for each
    /// coordinate x those of `x q' mod q`. `None` if the prime or the random form is unlucky.
    pub(super) fn parametrize(&self, field: &PrimeField) -> Option<Vec<u32>> {
        let ring = QuotientRing::new(&self.minimal.square_free_part(field), *field)?;
        let numerator =
            |sequence: &[u32]| ring.reduce(&self.minimal.series_numerator(sequence, field));
        let scale =
            ring.mul(&ring.modulus().derivative(field), &ring.inverse(&numerator(&self.of_one))?);
        let count = ring.modulus().degree();
        let mut image = ring.modulus().coefficients()[..count].to_vec();
        for sequence in &self.of_coordinates {
            let end = image.len() + count;
            image.extend(ring.mul(&numerator(sequence), &scale).coefficients());
            image.resize(end, 0);
        }
        Some(image)
    }
}
