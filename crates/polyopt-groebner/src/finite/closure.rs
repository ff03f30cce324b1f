//! The points at which the closure of a curve's projection meets a set.
//!
//! The polynomials that vanish on the projection are found degree by degree. Long before they
//! define it, they leave only finitely many points of the set.

use std::sync::Arc;

use polyopt_poly::ZPolynomial;

use super::{Parametrization, Solutions};
use crate::f4::{groebner_basis, has_common_zero};
use crate::order::BlockOrder;
use crate::relations::Relations;
use crate::staircase::Staircase;
use crate::tape::{Row, Tape};
use crate::{Engine, GroebnerError, Ideal};

impl Engine {
    /// Finitely many common zeros of `equations`, among which are all that lie in the closure of the
    /// projection of `curve` on its first `coordinates` variables. The equations use no others.
    ///
    /// This is much faster than parametrizing a sum with [`Ideal::project`]. It gives `None` if the
    /// curve has a higher dimension than 1, or if infinitely many of the zeros lie on its projection.
    pub fn meet_closure(
        &self,
        curve: &Ideal,
        coordinates: usize,
        equations: &[ZPolynomial],
    ) -> Result<Option<Parametrization>, GroebnerError> {
        curve.check_coordinates(coordinates)?;
        Ideal::new(coordinates, []).fingerprint(equations)?;
        let (fingerprint, curve) = (curve.fingerprint(equations)?, curve.faithful());
        let mut random = self.seed_for(fingerprint).with_label("hyperplane").random();
        let hyperplane = ZPolynomial::linear_form((0..coordinates).map(|_| random.bits().into()))
            + ZPolynomial::constant(random.bits());
        let sliced = Vec::from_iter(equations.iter().cloned().chain([hyperplane]).map(Arc::new));
        let ambient = curve.ambient_order(coordinates);
        let solutions =
            self.parametrize_basis(fingerprint, curve.width(), coordinates, |tape| {
                let generators = curve.ambient_generators(tape)?;
                let basis = groebner_basis(tape, generators, &ambient)?;
                if Staircase::of(&basis, &ambient, tape).dimension() > Some(1)
                    || has_common_zero(tape, &basis, &ambient, &sliced)?
                {
                    return Ok((basis, ambient.clone()));
                }
                let kept = BlockOrder::new([curve.ranked(0..coordinates)]);
                let relations = Relations::new(tape, &basis, &ambient, kept.clone())?;
                Ok((until_finite(tape, relations, &kept, &sliced[..equations.len()])?, kept))
            })?;
        Ok(match solutions {
            Solutions::Finite(points) => Some(points),
            Solutions::Infinite { .. } => None,
        })
    }
}

/// A basis of the equations and of the relations up to the first degree that leaves finitely many zeros.
fn until_finite(
    tape: &mut Tape,
    mut relations: Relations<'_>,
    order: &BlockOrder,
    equations: &[Arc<ZPolynomial>],
) -> Result<Vec<Row>, GroebnerError> {
    let (mut layer, mut tried) = (relations.standard(), None);
    loop {
        if tried.replace(relations.count()) != Some(relations.count()) {
            let basis = tape.attempt(|tape| {
                let mut generators = relations.polynomials(tape);
                generators.extend(equations.iter().map(|equation| tape.input(equation)));
                let basis = groebner_basis(tape, generators, order)?;
                Ok((Staircase::of(&basis, order, tape).dimension() <= Some(0)).then_some(basis))
            })?;
            if let Some(basis) = basis {
                return Ok(basis);
            }
        }
        layer = relations.extend(tape, &layer, 0..order.variables().count())?;
        relations.sift(tape);
        relations.retain_standard(tape, &mut layer);
    }
}
