//! The polynomials in some variables that an ideal holds, by linear algebra on normal forms.
//!
//! This is the method of Faugère, Gianni, Lazard and Mora. It needs only a graded basis, where an
//! elimination order can take gigabytes in three variables.

use hashbrown::HashSet;
use polyopt_poly::Monomial;

use crate::GroebnerError;
use crate::f4::{Echelon, Reduction, normal_forms, push_rows};
use crate::monomials::MonomialId;
use crate::order::BlockOrder;
use crate::tape::{Row, Tape};
use crate::trace::Step;

/// A monomial with its normal form.
#[derive(Clone)]
pub(crate) struct Form {
    monomial: MonomialId,
    remainder: Row,
}

/// Monomials are added in layers that rise in the target order. One whose normal form depends on
/// those of smaller ones leads a relation.
pub(crate) struct Relations<'a> {
    basis: &'a [Row],
    order: &'a BlockOrder,
    target: BlockOrder,
    /// Independent up to `sifted`, and not tested from there on.
    forms: Vec<Form>,
    sifted: usize,
    /// The leading monomials of the relations so far. None divides another.
    corners: Vec<Form>,
}

impl<'a> Relations<'a> {
    /// Starts with the monomial 1, modulo a basis in `order`.
    pub(crate) fn new(
        tape: &mut Tape,
        basis: &'a [Row],
        order: &'a BlockOrder,
        target: BlockOrder,
    ) -> Result<Self, GroebnerError> {
        let one = MonomialId::ONE;
        let remainder = normal_forms(tape, basis, order, [(Row::monomial(one), one)])?.remove(0);
        let forms = vec![Form { monomial: one, remainder }];
        let mut relations = Self { basis, order, target, forms, sifted: 0, corners: Vec::new() };
        relations.sift(tape);
        Ok(relations)
    }

    /// The monomials so far that are not known to lead a relation.
    pub(crate) fn standard(&self) -> Vec<Form> {
        self.forms.clone()
    }

    pub(crate) fn count(&self) -> usize {
        self.corners.len()
    }

    /// Adds the products of a layer with some variables, and gives them as the next layer.
    pub(crate) fn extend(
        &mut self,
        tape: &mut Tape,
        layer: &[Form],
        variables: std::ops::Range<usize>,
    ) -> Result<Vec<Form>, GroebnerError> {
        let (mut seen, mut monomials, mut multiples) = (HashSet::new(), Vec::new(), Vec::new());
        for variable in variables.rev() {
            let factor = tape.table.intern_sparse(&Monomial::power(variable, 1));
            for form in layer {
                let product = tape.table.product(form.monomial, factor)?;
                if seen.insert(product) && !self.is_reducible(tape, product) {
                    monomials.push(product);
                    multiples.push((form.remainder.clone(), factor));
                }
            }
        }
        let remainders = normal_forms(tape, self.basis, self.order, multiples)?;
        let form = |(monomial, row)| Form { monomial, remainder: tape.compact(&row) };
        let layer = Vec::from_iter(monomials.into_iter().zip(remainders).map(form));
        self.forms.extend_from_slice(&layer);
        Ok(layer)
    }

    /// Adds the multiples of all monomials so far by the powers of a variable, until none is
    /// independent. They must be finitely many.
    pub(crate) fn exhaust(
        &mut self,
        tape: &mut Tape,
        variable: usize,
    ) -> Result<(), GroebnerError> {
        let mut layer = self.standard();
        while !layer.is_empty() {
            layer = self.extend(tape, &layer, variable..variable + 1)?;
            // Each test starts afresh, so it waits until there are half as many forms again.
            if 2 * self.forms.len() >= 3 * self.sifted {
                self.sift(tape);
                self.retain_standard(tape, &mut layer);
            }
        }
        self.sift(tape);
        Ok(())
    }

    pub(crate) fn retain_standard(&self, tape: &Tape, layer: &mut Vec<Form>) {
        layer.retain(|form| !self.is_reducible(tape, form.monomial));
    }

    fn is_reducible(&self, tape: &Tape, monomial: MonomialId) -> bool {
        self.corners.iter().any(|corner| tape.table.divides(corner.monomial, monomial))
    }

    /// Finds the corners among the new monomials. It leaves nothing on the tape.
    pub(crate) fn sift(&mut self, tape: &Tape) {
        if self.sifted == self.forms.len() {
            return;
        }
        let (forms, matrix) = self.matrix(tape, self.forms.clone());
        let echelon = Echelon::of(&matrix, &tape.field, &tape.store);
        let dependent: HashSet<usize> =
            echelon.pivots().iter().filter_map(|&column| matrix.target_of(column)).collect();
        self.forms.clear();
        for (position, form) in forms.into_iter().enumerate() {
            if !dependent.contains(&position) {
                self.forms.push(form);
            } else if !self.is_reducible(tape, form.monomial) {
                self.corners.push(form);
            }
        }
        self.sifted = self.forms.len();
    }

    /// The monic relation of each corner, in the standard monomials. The largest comes first.
    pub(crate) fn polynomials(&self, tape: &mut Tape) -> Vec<Row> {
        let (forms, matrix) =
            self.matrix(tape, [&self.forms[..self.sifted], &self.corners].concat());
        let echelon = Echelon::of(&matrix, &tape.field, &tape.store);
        let monomial =
            |column| matrix.target_of(column).map_or(MonomialId::ONE, |i| forms[i].monomial);
        let (mut rows, supports) = push_rows(tape, &echelon, monomial);
        rows.retain(|&(pivot, _)| matrix.target_of(pivot).is_some());
        tape.record(|| Step::Echelon { reduction: matrix, supports });
        rows.into_iter().rev().map(|(_, row)| row).collect()
    }

    /// The forms by rising monomial, and their matrix.
    fn matrix(&self, tape: &Tape, forms: Vec<Form>) -> (Vec<Form>, Reduction) {
        let mut sorted = Vec::from_iter(&forms);
        self.target.sort_descending(&mut sorted, &tape.table, |form| form.monomial);
        sorted.reverse();
        let matrix = Reduction::tagged(&Vec::from_iter(sorted.iter().map(|form| &form.remainder)));
        (sorted.into_iter().cloned().collect(), matrix)
    }
}
