//! From a graded basis to the lexicographic one.

use polyopt_poly::Monomial;

use crate::f4::groebner_basis;
use crate::order::BlockOrder;
use crate::relations::Relations;
use crate::staircase::Staircase;
use crate::tape::{Row, Tape};
use crate::{GroebnerError, MonomialOrder};

/// A minimal basis in the first `variables` variables, by descending leading monomial. The tape
/// must have one variable more.
pub(crate) fn lexicographic_basis(
    tape: &mut Tape,
    generators: Vec<Row>,
    variables: usize,
) -> Result<Vec<Row>, GroebnerError> {
    let graded = BlockOrder::of(MonomialOrder::Graded, variables);
    let basis = groebner_basis(tape, generators, &graded)?;
    if Staircase::of(&basis, &graded, tape).dimension() > Some(0) {
        return by_homogenising(tape, &basis, variables);
    }
    let target = BlockOrder::of(MonomialOrder::Lexicographic, variables);
    let mut relations = Relations::new(tape, &basis, &graded, target)?;
    (0..variables).rev().try_for_each(|variable| relations.exhaust(tape, variable))?;
    Ok(relations.polynomials(tape))
}

/// On homogeneous input F4 goes degree by degree in any order, and no reduction raises a degree.
fn by_homogenising(
    tape: &mut Tape,
    graded: &[Row],
    variables: usize,
) -> Result<Vec<Row>, GroebnerError> {
    let mut homogeneous = Vec::new();
    for row in graded {
        let degree = tape.table.degree(row.lead());
        let pad = |&monomial: &_| {
            let missing = (degree - tape.table.degree(monomial)) as u32;
            let padding = tape.table.intern_sparse(&Monomial::power(variables, missing));
            tape.table.product(monomial, padding)
        };
        let monomials = row.monomials.iter().map(pad).collect::<Result<_, _>>()?;
        homogeneous.push(Row { start: row.start, monomials });
    }
    let order = BlockOrder::of(MonomialOrder::Lexicographic, variables + 1);
    let mut minimal: Vec<Row> = Vec::new();
    // A divisor comes before its multiples.
    for row in groebner_basis(tape, homogeneous, &order)?.into_iter().rev() {
        let unpad = |&monomial: &_| {
            let mut exponents = tape.table.exponents(monomial).to_vec();
            exponents[variables] = 0;
            tape.table.intern(&exponents)
        };
        let row = Row { start: row.start, monomials: row.monomials.iter().map(unpad).collect() };
        if !minimal.iter().any(|smaller| tape.table.divides(smaller.lead(), row.lead())) {
            minimal.push(row);
        }
    }
    minimal.reverse();
    Ok(minimal)
}
