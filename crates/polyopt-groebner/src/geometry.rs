//! The dimension of a set of zeros, and its position at infinity.

use std::sync::Arc;

use polyopt_poly::ZPolynomial;

use crate::f4::groebner_basis;
use crate::order::BlockOrder;
use crate::staircase::Staircase;
use crate::tape::{Row, Tape};
use crate::{Engine, GroebnerError, Ideal};

impl Engine {
    /// The dimension of the set of complex zeros, or `None` if it is empty.
    pub fn dimension(&self, ideal: &Ideal) -> Result<Option<usize>, GroebnerError> {
        self.measure(ideal, |staircase, _| staircase.dimension())
    }

    /// The number of complex zeros, counted with multiplicity, or `None` if it is infinite.
    pub fn count_solutions(&self, ideal: &Ideal) -> Result<Option<usize>, GroebnerError> {
        self.measure(ideal, |staircase, tape| match staircase.dimension() {
            None => Some(0),
            Some(0) => Some(staircase.standard_monomials(tape).len()),
            Some(_) => None,
        })
    }

    fn measure<T: PartialEq + Send>(
        &self,
        ideal: &Ideal,
        measure: impl Fn(&Staircase, &mut Tape) -> T + Sync,
    ) -> Result<T, GroebnerError> {
        let (fingerprint, ideal) = (ideal.fingerprint(&[])?, ideal.faithful());
        let order = ideal.ambient_order(ideal.variables());
        let (measured, _) = self.decide(fingerprint, ideal.width(), |tape| {
            let generators = ideal.ambient_generators(tape)?;
            let basis = groebner_basis(tape, generators, &order)?;
            let staircase = Staircase::of(&basis, &order, tape);
            Ok((measure(&staircase, tape), staircase))
        })?;
        Ok(measured)
    }

    /// Whether the leading forms of `functions` have no common zero where the ideal's zeros meet
    /// infinity. Then the functions are a finite, and so proper, map on those zeros. With the
    /// first d variables of an ideal of dimension d, this is the test of Noether position.
    pub fn is_noether_position(
        &self,
        ideal: &Ideal,
        functions: &[ZPolynomial],
    ) -> Result<bool, GroebnerError> {
        let fingerprint = ideal.fingerprint(functions)?;
        let order = BlockOrder::new([ideal.ranked(0..ideal.variables())]);
        let nonconstant = functions.iter().filter(|function| function.degree() > 0);
        let forms: Vec<_> = nonconstant.map(|function| Arc::new(function.leading_form())).collect();
        self.decide(fingerprint, ideal.width(), |tape| {
            let generators = ideal.generators(tape)?;
            let basis = groebner_basis(tape, generators, &order)?;
            let mut cone: Vec<Row> = basis.iter().map(|row| leading_form(row, tape)).collect();
            cone.extend(forms.iter().map(|form| tape.input(form)));
            let basis = groebner_basis(tape, cone, &order)?;
            Ok(Staircase::of(&basis, &order, tape).dimension() <= Some(0))
        })
    }
}

/// The terms of highest degree of an element of a graded basis.
fn leading_form(row: &Row, tape: &Tape) -> Row {
    let degree = tape.table.degree(row.lead());
    row.terms(0..row.monomials.partition_point(|&m| tape.table.degree(m) == degree))
}
