//! Feasible points by trial, which finds most sets that have an inside at once.

use polyopt_interval::Range;
use polyopt_modular::interrupt::spend;
use polyopt_modular::{Random, Seed};
use polyopt_poly::{Rational, ZPolynomial};
use polyopt_roots::RealPoint;

use crate::algebra::bounds::{Enclosure, Unknown};
use crate::algebra::model::{Model, Sign};

/// They take a millisecond or two in a few variables.
const TRIALS: u64 = 2000;

/// A feasible point with short coordinates, if one is hit. The simplest are tried first.
pub(in crate::algebra) fn point_by_trial(model: &Model, seed: Seed) -> Option<RealPoint> {
    let is_real = |&v: &usize| !model.variables[v].is_integer;
    if model.with_sign(Sign::Zero).any(|equation| equation.variables().iter().any(is_real)) {
        return None;
    }
    let (mut random, sieve) = (seed.with_label("trials").random(), Sieve::new(&model.constraints));
    (0..TRIALS).find_map(|trial| {
        let point = draw_point(&model.variables, trial, &mut random);
        let exact = RealPoint::from_rationals(sieve.passes(&point).then(|| to_rationals(&point))??);
        model.constraints.iter().all(|(g, sign)| sign.admits(exact.sign_of(g))).then_some(exact)
    })
}

/// Constraints in floating point, which turn most points away for next to nothing.
pub(super) struct Sieve(Vec<(Enclosure, Sign)>);

impl Sieve {
    pub(super) fn new(constraints: &[(ZPolynomial, Sign)]) -> Self {
        let signed = constraints.iter().filter(|(_, sign)| *sign != Sign::NonZero);
        Self(signed.map(|(g, sign)| (Enclosure::new(g), *sign)).collect())
    }

    /// Whether the point may meet the constraints, or lie on their border.
    pub(super) fn passes(&self, point: &[Unknown]) -> bool {
        self.0.iter().all(|(enclosure, sign)| {
            let range = enclosure.range(point);
            range.high >= 0.0 && (*sign != Sign::Zero || range.low <= 0.0)
        })
    }
}

/// A box that is one point. Later trials go further out and further in.
pub(super) fn draw_point(unknowns: &[Unknown], trial: u64, random: &mut Random) -> Vec<Unknown> {
    spend(100 + 40 * unknowns.len() as u64);
    let spread = random.in_range(0..=(trial + 1).ilog2().into()).max(trial.min(1) as i64);
    unknowns.iter().map(|own| draw(own, spread, random)).collect()
}

pub(super) fn to_rationals(point: &[Unknown]) -> Option<Vec<Rational>> {
    point.iter().map(|own| Rational::try_from(own.range.low).ok()).collect()
}

/// A value in an unknown's range, at a distance of up to about `2^spread` from its nearest to zero.
fn draw(unknown: &Unknown, spread: i64, random: &mut Random) -> Unknown {
    let Range { low, high } = unknown.range;
    let reach = random.in_range(0..=(spread - 1).max(0));
    let scale = 2f64.powi(random.in_range(-reach..=reach) as i32);
    let step = random.in_range(-spread.min(7)..=spread.min(7)) as f64 * scale;
    let centre = 0f64.clamp(low, high).round();
    let value = if (low..=high).contains(&(centre + step)) { centre + step } else { centre - step };
    let value = if unknown.is_integer { value.round().clamp(low, high) } else { value };
    Unknown { range: Range { low: value, high: value }, ..*unknown }
}
