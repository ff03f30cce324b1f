//! Reduced bases, normal forms and membership.

use std::sync::Arc;

use polyopt_modular::PrimeField;
use polyopt_poly::{Integer, Monomial, Polynomial, QPolynomial, ZPolynomial};

use crate::engine::Lesson;
use crate::f4::{groebner_basis, normal_forms};
use crate::lexicographic::lexicographic_basis;
use crate::monomials::MonomialId;
use crate::order::BlockOrder;
use crate::tape::{Row, Tape};
use crate::trace::Trace;
use crate::{Engine, GroebnerError, Ideal, MonomialOrder};

/// The non-zero terms of some polynomials: each a monomial and a position in the store.
type Terms = Vec<Vec<(Monomial, usize)>>;

/// The lexicographic order may need one to homogenise with.
const SPARE_VARIABLES: usize = 1;

impl Engine {
    /// The reduced Gröbner basis over Q: monic, by descending leading monomial in `order`.
    pub fn reduced_basis(
        &self,
        ideal: &Ideal,
        order: MonomialOrder,
    ) -> Result<Vec<QPolynomial>, GroebnerError> {
        self.lift_polynomials(ideal, &[], |tape| reduced_basis(tape, ideal, order))
    }

    /// The reduced Gröbner basis of the ideal's recipe read in a prime field, with coefficients
    /// from 0 to p - 1. Nothing in it is probabilistic.
    pub fn reduced_basis_modulo(
        &self,
        ideal: &Ideal,
        order: MonomialOrder,
        field: PrimeField,
    ) -> Result<Vec<ZPolynomial>, GroebnerError> {
        ideal.fingerprint(&[])?;
        let mut tape = Tape::new(field, ideal.width() + SPARE_VARIABLES);
        let basis = reduced_basis(&mut tape, ideal, order)?;
        let term = |(monomial, position): (Monomial, usize)| {
            (monomial, Integer::from(tape.store[position]))
        };
        Ok(basis
            .into_iter()
            .map(|terms| Polynomial::from_terms(terms.into_iter().map(term)))
            .collect())
    }

    /// The remainders of polynomials by the ideal's basis in `order`.
    pub fn normal_forms(
        &self,
        ideal: &Ideal,
        order: MonomialOrder,
        polynomials: &[ZPolynomial],
    ) -> Result<Vec<QPolynomial>, GroebnerError> {
        self.lift_polynomials(ideal, polynomials, |tape| {
            let (basis, order) = minimal_basis(tape, ideal, order)?;
            let remainders = remainders(tape, &basis, &order, polynomials)?;
            remainders.iter().map(|row| nonzero_terms(tape, row)).collect()
        })
    }

    /// Whether each polynomial is in the ideal.
    pub fn contains(
        &self,
        ideal: &Ideal,
        polynomials: &[ZPolynomial],
    ) -> Result<Vec<bool>, GroebnerError> {
        let fingerprint = ideal.fingerprint(polynomials)?;
        let order = ideal.ambient_order(ideal.variables());
        self.decide(fingerprint, ideal.width(), |tape| {
            let generators = ideal.ambient_generators(tape)?;
            let basis = groebner_basis(tape, generators, &order)?;
            let remainders = remainders(tape, &basis, &order, polynomials)?;
            Ok(remainders
                .iter()
                .map(|row| tape.store[row.span()].iter().all(|&c| c == 0))
                .collect())
        })
    }

    /// Whether `ideal` contains all of `other`, in the same ring.
    pub fn includes(&self, ideal: &Ideal, other: &Ideal) -> Result<bool, GroebnerError> {
        ideal.check_coordinates(other.variables())?;
        let fingerprint =
            ideal.fingerprint(&[])?.with_number(other.fingerprint(&[])?.random().bits());
        let order = ideal.ambient_order(ideal.variables());
        self.decide(fingerprint, ideal.width().max(other.width()), |tape| {
            let generators = ideal.ambient_generators(tape)?;
            let basis = groebner_basis(tape, generators, &order)?;
            let members = other.generators(tape)?.into_iter().map(|row| (row, MonomialId::ONE));
            let remainders = normal_forms(tape, &basis, &order, members)?;
            Ok(remainders.iter().all(|row| tape.store[row.span()].iter().all(|&c| c == 0)))
        })
    }

    fn lift_polynomials(
        &self,
        ideal: &Ideal,
        others: &[ZPolynomial],
        compute: impl Fn(&mut Tape) -> Result<Terms, GroebnerError> + Sync,
    ) -> Result<Vec<QPolynomial>, GroebnerError> {
        let (shape, lifted) = self.learn_and_lift(
            ideal.fingerprint(others)?,
            ideal.width() + SPARE_VARIABLES,
            |tape| {
                let (shape, positions): (Vec<Vec<Monomial>>, Vec<Vec<usize>>) =
                    compute(tape)?.into_iter().map(|terms| terms.into_iter().unzip()).unzip();
                let positions = positions.concat();
                let image = positions.iter().map(|&position| tape.store[position]).collect();
                let read = move |field: &PrimeField, trace: &Trace| {
                    let store = trace.replay(field)?;
                    Some(positions.iter().map(|&position| store[position]).collect())
                };
                Ok(Lesson { shape, numbers: Some((image, read)) })
            },
        )?;
        let mut coefficients = lifted.to_rationals().into_iter();
        let polynomial = |monomials: Vec<Monomial>| {
            Polynomial::from_terms(monomials.into_iter().zip(&mut coefficients))
        };
        Ok(shape.into_iter().map(polynomial).collect())
    }
}

fn reduced_basis(
    tape: &mut Tape,
    ideal: &Ideal,
    order: MonomialOrder,
) -> Result<Terms, GroebnerError> {
    let (basis, order) = minimal_basis(tape, ideal, order)?;
    let tails = basis.iter().map(|row| (row.terms(1..row.monomials.len()), MonomialId::ONE));
    let tails = normal_forms(tape, &basis, &order, tails)?;
    let element = |(row, tail): (&Row, &Row)| {
        Ok([nonzero_terms(tape, &row.terms(0..1))?, nonzero_terms(tape, tail)?].concat())
    };
    basis.iter().zip(&tails).map(element).collect()
}

fn minimal_basis(
    tape: &mut Tape,
    ideal: &Ideal,
    order: MonomialOrder,
) -> Result<(Vec<Row>, BlockOrder), GroebnerError> {
    let (generators, blocks) = (ideal.generators(tape)?, BlockOrder::of(order, ideal.variables()));
    let basis = match order {
        MonomialOrder::Lexicographic => lexicographic_basis(tape, generators, ideal.variables())?,
        _ => groebner_basis(tape, generators, &blocks)?,
    };
    Ok((basis, blocks))
}

fn remainders(
    tape: &mut Tape,
    basis: &[Row],
    order: &BlockOrder,
    polynomials: &[ZPolynomial],
) -> Result<Vec<Row>, GroebnerError> {
    let rows: Vec<_> =
        polynomials.iter().map(|p| (tape.input(&Arc::new(p.clone())), MonomialId::ONE)).collect();
    normal_forms(tape, basis, order, rows)
}

fn nonzero_terms(tape: &Tape, row: &Row) -> Result<Vec<(Monomial, usize)>, GroebnerError> {
    let terms =
        row.monomials.iter().zip(row.span()).filter(|&(_, position)| tape.store[position] != 0);
    terms.map(|(&monomial, position)| Ok((tape.table.to_sparse(monomial)?, position))).collect()
}
