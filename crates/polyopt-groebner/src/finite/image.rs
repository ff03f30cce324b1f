//! The values of a function on a set of zeros, as its minimal polynomial modulo the ideal.

use std::sync::Arc;

use polyopt_modular::{ModPoly, PrimeField, Seed};
use polyopt_poly::{Monomial, UnivariatePolynomial, ZPolynomial};

use super::krylov::{Algebra, Multiplication};
use crate::engine::Lesson;
use crate::f4::{groebner_basis, has_common_zero};
use crate::order::BlockOrder;
use crate::relations::Relations;
use crate::staircase::Staircase;
use crate::tape::{Row, Tape};
use crate::trace::Trace;
use crate::{Engine, GroebnerError, Ideal};

/// Where a minimal polynomial is found.
enum Minimal {
    /// In a quotient of finite dimension, by Wiedemann's method.
    Recurrence(Multiplication, Seed),
    /// In the store, as descending exponents with their positions.
    Relation(Vec<(usize, usize)>),
}

impl Engine {
    /// The square-free polynomial whose roots are the values of `function` on the ideal's zeros,
    /// or `None` if those are infinitely many.
    pub fn image(
        &self,
        ideal: &Ideal,
        function: &ZPolynomial,
    ) -> Result<Option<UnivariatePolynomial>, GroebnerError> {
        let fingerprint = ideal.fingerprint(std::slice::from_ref(function))?;
        let (seed, order) = (self.seed_for(fingerprint), ideal.ambient_order(ideal.variables()));
        let generic_level = Arc::new(function - ZPolynomial::constant(seed.random().bits()));
        let (length, lifted) = self.learn_and_lift(fingerprint, ideal.width() + 1, |tape| {
            let generators = ideal.ambient_generators(tape)?;
            let basis = groebner_basis(tape, generators, &order)?;
            let staircase = Staircase::of(&basis, &order, tape);
            let (minimal, polynomial) = if staircase.dimension() == Some(0) {
                let standard = staircase.standard_monomials(tape);
                let algebra = Algebra { basis: &basis, order: &order, standard, coordinates: 0 };
                let mut product = algebra.multiplication(tape, &Arc::new(function.clone()))?;
                let polynomial = product.learn(&tape.field, &tape.store, seed).minimal;
                (Minimal::Recurrence(product, seed), polynomial)
            } else if has_common_zero(tape, &basis, &order, std::slice::from_ref(&generic_level))? {
                // A function with infinitely many values takes all but finitely many.
                return Ok(Lesson { shape: None, numbers: None });
            } else {
                let terms = first_relation(tape, &basis, &order, function)?;
                let polynomial = from_terms(&terms, &tape.store);
                (Minimal::Relation(terms), polynomial)
            };
            let image = polynomial.square_free_part(&tape.field).coefficients().to_vec();
            let read = move |field: &PrimeField, trace: &Trace| {
                let polynomial = minimal.read(field, &trace.replay(field)?)?;
                Some(polynomial.square_free_part(field).coefficients().to_vec())
            };
            Ok(Lesson { shape: Some(image.len()), numbers: Some((image, read)) })
        })?;
        Ok(length.map(|_| UnivariatePolynomial::from_coefficients(lifted.numerators)))
    }
}

impl Minimal {
    fn read(&self, field: &PrimeField, store: &[u32]) -> Option<ModPoly> {
        match self {
            Self::Recurrence(product, seed) => Some(product.replay(field, store, *seed)?.minimal),
            Self::Relation(terms) => Some(from_terms(terms, store)),
        }
    }
}

/// The first linear relation among the function's powers, which must have one. The tape's last
/// variable t stands for the function.
fn first_relation(
    tape: &mut Tape,
    basis: &[Row],
    order: &BlockOrder,
    function: &ZPolynomial,
) -> Result<Vec<(usize, usize)>, GroebnerError> {
    let value = tape.table.variables() - 1;
    // With t above all other variables, t - f and the basis are a basis. A reducer's leading
    // coefficient is never read, so any entry of the store may stand for it.
    let (lead, tail) = (Monomial::power(value, 1), tape.input(&Arc::new(-function)));
    let monomials = [&[tape.table.intern_sparse(&lead)], &tail.monomials[..]].concat().into();
    let basis = [basis, &[Row { start: tail.start - 1, monomials }]].concat();
    let order = BlockOrder::new([vec![value], order.variables().collect()]);
    let mut relations = Relations::new(tape, &basis, &order, BlockOrder::new([vec![value]]))?;
    relations.exhaust(tape, value)?;
    let relation = relations.polynomials(tape).remove(0);
    let exponents = relation.monomials.iter().map(|&m| tape.table.degree(m) as usize);
    Ok(exponents.zip(relation.span()).collect())
}

fn from_terms(terms: &[(usize, usize)], store: &[u32]) -> ModPoly {
    let mut coefficients = vec![0; terms[0].0 + 1];
    terms.iter().for_each(|&(exponent, position)| coefficients[exponent] = store[position]);
    ModPoly::from_coefficients(coefficients)
}
