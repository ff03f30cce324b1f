//! Newton's method in high precision. It only guesses: Krawczyk's test has the last word.

use malachite::Float;
use malachite::base::num::arithmetic::traits::Abs;
use malachite::base::num::basic::traits::{One, Zero};

use super::system::{Inversion, System, apply, exponent_above, moved};
use crate::PreciseRange;

/// The working precision.
pub(super) const POLISH_BITS: u64 = 384;
/// A step below 2^-this, relative to coordinates of at least 1, ends the iteration.
const SETTLED_BITS: i64 = 230;

/// How much work a guess is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conditioning {
    /// The guess is close, and doubles can invert the Jacobian.
    Fair,
    /// Neither need hold. Steps are damped, and each takes a cubic number of long operations.
    Poor,
}

/// A point at which the steps have become tiny.
pub(super) fn polish(
    system: &System,
    start: &[f64],
    conditioning: Conditioning,
) -> Option<Vec<Float>> {
    // From nine digits, quadratic convergence needs six steps. A singular zero gains a bit a step.
    let (inversion, steps, most_halvings) = match conditioning {
        Conditioning::Fair => (Inversion::Doubles, 14, 0),
        Conditioning::Poor => (Inversion::Bits(POLISH_BITS), 48, 20),
    };
    let mut point: Vec<Float> = start.iter().map(|&value| Float::from(value)).collect();
    let mut values = system.values_at(&point, POLISH_BITS);
    for _ in 0..steps {
        let inverse = system.inverse_at(&point, inversion)?;
        let step = apply(&inverse, &values, POLISH_BITS);
        let size = relative_size(&step, &point);
        if exponent_above(&size) < -SETTLED_BITS {
            return Some(moved(&point, &step, 0, POLISH_BITS));
        }
        // Deuflhard's test: the next step, measured with the same inverse, must be shorter.
        (point, values) = (0..=most_halvings).find_map(|halvings| {
            let trial = moved(&point, &step, halvings, POLISH_BITS);
            let values = system.values_at(&trial, POLISH_BITS);
            let next = relative_size(&apply(&inverse, &values, POLISH_BITS), &point);
            (next < size).then_some((trial, values))
        })?;
    }
    None
}

fn relative_size(step: &[PreciseRange], point: &[Float]) -> Float {
    let larger = |a: Float, b: Float| if b > a { b } else { a };
    let shares =
        step.iter().zip(point).map(|(step, x)| step.magnitude() / larger(Float::ONE, x.abs()));
    shares.fold(Float::ZERO, larger)
}
