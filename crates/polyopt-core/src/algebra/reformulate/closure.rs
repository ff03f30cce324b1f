//! Proofs that a point of the relaxed set is a limit of points that meet the strict constraints.

use std::cmp::Ordering;

use polyopt_groebner::{Engine, Ideal};
use polyopt_poly::{PolynomialMatrix, ZPolynomial};
use polyopt_roots::RealPoint;

use super::germ::Germ;
use crate::algebra::arcs::reaches_point;
use crate::algebra::error::Result;
use crate::algebra::model::{Model, Sign};

/// Random rays tried, in all coordinates and then in a few. A miss costs only time, since helper
/// variables then decide.
const RAYS: u64 = 48;

/// Past this many variables, the minors of a Jacobian can outnumber what a proof here is worth.
const MOST_VARIABLES_FOR_MINORS: usize = 16;

/// With more inequalities than this, their subsets are too many to test.
const MOST_INEQUALITIES: usize = 7;

/// For a feasible model, whether all but finitely many points of the relaxed set are shown to be
/// limits of feasible ones. The two then share any infimum that the relaxed set does not attain.
pub(super) fn is_dense_in_relaxation(engine: &Engine, model: &Model) -> Result<bool> {
    if model.variables.iter().any(|unknown| unknown.is_integer) {
        return Ok(false);
    }
    // The segment from a feasible point to any other of a polyhedron is feasible almost everywhere.
    if model.constraints.iter().all(|(g, sign)| g.degree() == 1 || *sign == Sign::NonZero) {
        return Ok(true);
    }
    // With no equation, regular points are limits of inner ones, and no polynomial vanishes on those.
    let is_solid = model.with_sign(Sign::Zero).next().is_none();
    let needs_inside = is_solid && model.with_sign(Sign::NonZero).next().is_some();
    let matters = |sign: Sign| sign != Sign::Zero && !(is_solid && sign == Sign::NonZero);
    let others = Vec::from_iter(model.constraints.iter().filter(|(_, sign)| matters(*sign)));
    let count = model.variables.len();
    if others.len() > MOST_INEQUALITIES || count > MOST_VARIABLES_FOR_MINORS {
        return Ok(false);
    }
    for subset in 1..1u32 << others.len() {
        let chosen =
            || others.iter().enumerate().filter(|(i, _)| subset >> i & 1 == 1).map(|own| own.1);
        if needs_inside || chosen().any(|(_, sign)| sign.is_strict()) {
            let active = Vec::from_iter(
                model.with_sign(Sign::Zero).chain(chosen().map(|own| &own.0)).cloned(),
            );
            let minors = PolynomialMatrix::jacobian(&active, count).minors(active.len());
            if engine.dimension(&Ideal::new(count, [active, minors].concat()))? > Some(0) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Whether feasible points can be shown to come arbitrarily near to a point of the relaxed set.
pub(in crate::algebra) fn is_limit_of_feasible_points(
    engine: &Engine,
    model: &Model,
    point: &RealPoint,
) -> Result<bool> {
    let Some(germ) = Germ::at(model, point) else { return Ok(false) };
    let Germ { constraints, point } = &germ;
    let has_ray = |ray: u64| {
        let mut random = engine.seed().with_label("ray").with_number(ray).random();
        let step = |_| if ray >= RAYS && random.below(2) == 0 { 0 } else { random.nonzero(9) };
        let steps = Vec::from_iter((0..point.dimension()).map(step));
        constraints.iter().all(|(g, sign)| sign.admits(first_sign(g, &steps, point)))
    };
    if constraints.is_empty() || has_independent_gradients(&germ) || (0..2 * RAYS).any(has_ray) {
        return Ok(true);
    }
    point.simplified().rationals().map_or(Ok(false), |own| reaches_point(engine, constraints, own))
}

/// Then the constraints are local coordinates, and can take any small values.
fn has_independent_gradients(Germ { constraints, point }: &Germ) -> bool {
    let polynomials = Vec::from_iter(constraints.iter().map(|(g, _)| g.clone()));
    point.dimension() <= MOST_VARIABLES_FOR_MINORS
        && PolynomialMatrix::jacobian(&polynomials, point.dimension())
            .minors(polynomials.len())
            .iter()
            .any(|minor| point.sign_of(minor).is_ne())
}

/// Near its start, a polynomial on a ray has the sign of its first derivative that is not zero.
fn first_sign(g: &ZPolynomial, steps: &[i64], start: &RealPoint) -> Ordering {
    let along = |g: &ZPolynomial| {
        let parts = g.variables().into_iter().map(|v| g.derivative(v).scale(&steps[v].into()));
        Some(parts.sum::<ZPolynomial>()).filter(|derivative| !derivative.is_zero())
    };
    let mut signs = std::iter::successors(along(g), along).map(|own| start.sign_of(&own));
    signs.find(|sign| sign.is_ne()).unwrap_or(Ordering::Equal)
}
