//! Feasible points, and exact comparison of the objective at them.

use std::cmp::Ordering;
use std::sync::Arc;

use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use polyopt_modular::interrupt::spend;
use polyopt_poly::{QPolynomial, Rational};
use polyopt_roots::{Interval, RealAlgebraic, RealPoint};
use rayon::prelude::*;

use super::cutoff::Cutoff;
use super::patch::Patch;
use super::splitting::squares_above;
use crate::incumbent::{Contender, Incumbent};

/// Precisions, in bits, at which intervals try to part two values before exact arithmetic does.
const PRECISIONS: [u64; 2] = [64, 320];

/// A feasible point with an enclosure of the objective there.
pub(super) struct Candidate {
    patch: Arc<Patch>,
    point: RealPoint,
    enclosure: Interval,
}

impl Candidate {
    /// The first of the best feasible points. Those that plainly miss the cutoff are skipped.
    pub(super) fn least(
        patch: &Arc<Patch>,
        points: Vec<RealPoint>,
        cutoff: Cutoff,
    ) -> Option<Self> {
        spend(2000 * points.len() as u64);
        let enclose = |point: RealPoint| {
            let enclosure = point.enclosure_of(&patch.objective, PRECISIONS[0]);
            Self { patch: patch.clone(), point, enclosure }
        };
        let mut candidates: Vec<Self> = points.into_par_iter().map(enclose).collect();
        candidates.retain(|candidate| cutoff.admits(candidate.enclosure.f64_bounds().0));
        // Going upwards spares the feasibility tests of all that cannot win.
        candidates.sort_by(|a, b| a.enclosure.low().cmp(b.enclosure.low()));
        let mut incumbent = Incumbent::<Self>::default();
        for candidate in candidates {
            if incumbent
                .best()
                .is_some_and(|best| best.enclosure.high() < candidate.enclosure.low())
            {
                break;
            }
            if patch.admits(&candidate.point) {
                incumbent.offer(candidate);
            }
        }
        incumbent.into_best()
    }

    pub(super) fn compare_with(&self, number: &RealAlgebraic) -> Ordering {
        self.compare(|bits| number.enclosure(bits), || number.clone())
    }

    fn compare(
        &self,
        enclose: impl Fn(u64) -> Interval,
        exact: impl FnOnce() -> RealAlgebraic,
    ) -> Ordering {
        for bits in PRECISIONS {
            spend(500);
            let (mine, theirs) = (self.enclose(bits), enclose(bits));
            if mine.high() < theirs.low() {
                return Ordering::Less;
            }
            if theirs.high() < mine.low() {
                return Ordering::Greater;
            }
            if mine.low() == mine.high() && theirs.low() == theirs.high() {
                return Ordering::Equal;
            }
        }
        self.value().cmp(&exact())
    }

    pub(super) fn enclose(&self, bits: u64) -> Interval {
        if bits <= PRECISIONS[0] {
            self.enclosure.clone()
        } else {
            self.point.enclosure_of(&self.patch.objective, bits)
        }
    }

    fn value(&self) -> RealAlgebraic {
        self.point.value_of(&self.patch.objective)
    }

    /// Whether a function is seen to be a sum of squares above a simple number that is no less than this value.
    pub(super) fn is_never_beaten_by(&self, function: &QPolynomial) -> bool {
        let simple = Rational::simplest_rational_in_closed_interval(
            self.enclosure.low(),
            self.enclosure.high(),
        );
        squares_above(function, &simple).is_some()
            && self
                .point
                .sign_of(&(&self.patch.objective - QPolynomial::constant(simple)).to_primitive())
                .is_le()
    }

    /// A cutoff that every better point meets.
    pub(super) fn cutoff(&self) -> Cutoff {
        Cutoff::Below(self.enclosure.f64_bounds().1)
    }

    /// The point in the model's variables, over its parameter as it stands.
    pub(super) fn in_model(&self) -> RealPoint {
        self.point.map(&self.patch.embedding)
    }

    /// The point in the model's variables, as the answer shows it.
    pub(super) fn into_point(self) -> RealPoint {
        self.patch.embed(&self.point)
    }
}

impl Contender for Candidate {
    fn beats(&self, other: &Self) -> bool {
        self.compare(|bits| other.enclose(bits), || other.value()).is_lt()
    }
}
