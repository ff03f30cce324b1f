//! Faugère's F4 modulo one prime.

mod echelon;
mod matrix;
mod pairs;
mod reduction;

use std::sync::Arc;

use polyopt_poly::ZPolynomial;

pub(crate) use echelon::Echelon;
pub(crate) use reduction::Reduction;

use crate::GroebnerError;
use crate::monomials::MonomialId;
use crate::order::BlockOrder;
use crate::tape::{Row, Tape, support_of};
use crate::trace::Step;
use matrix::{Matrix, MatrixBuilder};
use pairs::Pairs;

/// A minimal Gröbner basis, by descending leading monomial. Tails need not be reduced.
pub(crate) fn groebner_basis(
    tape: &mut Tape,
    generators: Vec<Row>,
    order: &BlockOrder,
) -> Result<Vec<Row>, GroebnerError> {
    let mut pairs = Pairs::new(generators, &tape.table);
    while let Some(batch) = pairs.take_lowest() {
        tracing::trace!(target: "polyopt::progress", stage = "Gröbner basis, degree", done = batch.degree, total = 0u64);
        let mut builder = MatrixBuilder::new(&mut tape.table);
        for (lcm, element) in &batch.halves {
            builder.add_half_pair(*lcm, element)?;
        }
        for generator in &batch.generators {
            builder.add_target(generator, MonomialId::ONE)?;
        }
        let matrix = builder.finish(&pairs.minimal_basis(), order)?;
        let mut found = new_elements(tape, &matrix);
        tracing::trace!(batch.degree, size = ?matrix.size(), found = found.len(), "F4 step");
        if let Some(one) = found.pop_if(|row| row.lead() == MonomialId::ONE) {
            return Ok(vec![one]);
        }
        for element in found {
            pairs.insert(element, &mut tape.table);
        }
    }
    let mut basis: Vec<&Row> = pairs.minimal_basis();
    order.sort_descending(&mut basis, &tape.table, Row::lead);
    Ok(basis.into_iter().cloned().collect())
}

/// The rows of the matrix's echelon form that have a new leading monomial, largest first.
fn new_elements(tape: &mut Tape, matrix: &Matrix) -> Vec<Row> {
    let echelon = Echelon::of(&matrix.reduction(), &tape.field, &tape.store);
    let (mut found, supports) = push_rows(tape, &echelon, |column| matrix.free_monomials()[column]);
    if !found.is_empty() {
        let reduction = || matrix.reduction_of(echelon.sources());
        tape.record(|| Step::Echelon { reduction: reduction(), supports });
    }
    found.sort_unstable_by_key(|&(pivot, _)| pivot);
    found.into_iter().map(|(_, row)| row).collect()
}

/// Stores the rows of an echelon form. Gives each after its pivot, and the columns that each uses.
pub(crate) fn push_rows(
    tape: &mut Tape,
    echelon: &Echelon,
    monomial: impl Fn(usize) -> MonomialId,
) -> (Vec<(usize, Row)>, Vec<Vec<u32>>) {
    let push = |row: &[u32]| {
        let support = support_of(row);
        let columns = || support.iter().map(|&column| column as usize);
        let stored = tape.push(columns().map(&monomial).collect(), columns().map(|j| row[j]));
        ((support[0] as usize, stored), support)
    };
    echelon.rows().map(push).unzip()
}

/// The normal forms of rows times monomials. They share one list of monomials, zeros included.
pub(crate) fn normal_forms(
    tape: &mut Tape,
    basis: &[Row],
    order: &BlockOrder,
    multiples: impl IntoIterator<Item = (Row, MonomialId)>,
) -> Result<Vec<Row>, GroebnerError> {
    let mut builder = MatrixBuilder::new(&mut tape.table);
    for (row, multiplier) in multiples {
        builder.add_target(&row, multiplier)?;
    }
    let matrix = builder.finish(&basis.iter().collect::<Vec<_>>(), order)?;
    let reduction = matrix.reduction();
    let remainders = reduction.remainders(&tape.field, &tape.store);
    let monomials: Arc<[MonomialId]> = matrix.free_monomials().into();
    let entries = |i: usize| remainders[i * monomials.len()..][..monomials.len()].iter().copied();
    let rows =
        (0..reduction.target_count()).map(|i| tape.push(monomials.clone(), entries(i))).collect();
    tape.record(|| Step::Remainders(reduction));
    Ok(rows)
}

/// Whether a basis and some more polynomials have a common zero. It leaves nothing on the tape.
pub(crate) fn has_common_zero(
    tape: &mut Tape,
    basis: &[Row],
    order: &BlockOrder,
    others: &[Arc<ZPolynomial>],
) -> Result<bool, GroebnerError> {
    tape.aside(|tape| {
        let generators =
            basis.iter().cloned().chain(others.iter().map(|p| tape.input(p))).collect();
        Ok(groebner_basis(tape, generators, order)?.iter().all(|row| row.lead() != MonomialId::ONE))
    })
}
