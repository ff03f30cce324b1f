//! Compares the objective at a point with an algebraic number.

use std::cmp::Ordering;
use std::slice;

use polyopt_poly::{QPolynomial, Rational};
use polyopt_problem::{ExactPoint, Problem};
use polyopt_roots::{RealAlgebraic, RealPoint};

use crate::feasibility::compare_at;
use crate::horner::is_proved_root;

/// The precisions at which two numbers that were not proved equal are told apart.
const SEPARATION_BITS: [u64; 3] = [1 << 9, 1 << 12, 1 << 15];
/// A first look at this precision settles most false claims before any algebra.
const FIRST_LOOK_BITS: u64 = 128;

/// How the objective at the point compares with the value; `None` if the two are neither proved
/// equal nor far enough apart to tell.
pub(crate) fn compare_objective(
    point: &RealPoint,
    problem: &Problem,
    value: &RealAlgebraic,
) -> Option<Ordering> {
    if let [constant, lead] = value.polynomial().coefficients() {
        let excess = problem.written_objective()
            + QPolynomial::constant(Rational::from_integers_ref(constant, lead));
        return ExactPoint::Algebraic(point.clone()).sign_of(problem.graph(), &excess);
    }
    let objective = problem.objective();
    let separate = |bits| {
        let (taken, stated) = (point.enclosure_of(objective, bits), value.enclosure(bits));
        let less = (taken.high() < stated.low()).then_some(Ordering::Less);
        less.or((taken.low() > stated.high()).then_some(Ordering::Greater))
    };
    separate(FIRST_LOOK_BITS)
        .or_else(|| is_proved_equal(point, objective, value).then_some(Ordering::Equal))
        .or_else(|| SEPARATION_BITS.into_iter().find_map(separate))
}

/// The value is the only root of its polynomial in its interval, so any root in there is it.
fn is_proved_equal(point: &RealPoint, objective: &QPolynomial, value: &RealAlgebraic) -> bool {
    let interval = value.interval();
    compare_at(point, objective, interval.low()).is_ge()
        && compare_at(point, objective, interval.high()).is_le()
        && is_proved_root(value.polynomial(), &point.map(slice::from_ref(objective)))
}
