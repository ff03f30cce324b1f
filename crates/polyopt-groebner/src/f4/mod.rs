//! Faugère's F4 modulo one prime.

mod echelon;
mod matrix;
mod pairs;
mod reduction;

use std::sync::Arc;

use polyopt_modular::interrupt::{cost, spend};

pub(crate) use echelon::Echelon;
pub(crate) use reduction::Reduction;

use crate::GroebnerError;
use crate::monomials::MonomialId;
use crate::order::BlockOrder;
use crate::tape::{Row, Tape};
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
    let mut found = Vec::new();
    let mut supports = Vec::new();
    for row in echelon.rows() {
        let support: Vec<u32> = (0..).zip(row).filter(|(_, c)| **c != 0).map(|(j, _)| j).collect();
        spend(row.len() as u64 + cost::of_keeping(2 * size_of_val(&support[..])));
        let monomials = support.iter().map(|&j| matrix.free_monomials()[j as usize]).collect();
        found.push((support[0], tape.push(monomials, support.iter().map(|&j| row[j as usize]))));
        supports.push(support);
    }
    if !found.is_empty() {
        let reduction = || matrix.reduction_of(echelon.sources());
        tape.record(|| Step::Echelon { reduction: reduction(), supports });
    }
    found.sort_unstable_by_key(|&(pivot, _)| pivot);
    found.into_iter().map(|(_, row)| row).collect()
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
