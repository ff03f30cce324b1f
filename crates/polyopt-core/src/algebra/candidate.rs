//! Feasible points, and exact comparison of the objective at them.

use std::cmp::Ordering;
use std::sync::Arc;

use polyopt_poly::{QPolynomial, Rational, ZPolynomial};
use polyopt_roots::{Interval, RealAlgebraic, RealPoint};
use rayon::prelude::*;

use super::Context;

/// Precisions, in bits, at which intervals try to part two values before exact arithmetic does.
const PRECISIONS: [u64; 2] = [64, 320];

/// A part of the feasible set, in coordinates of its own. Its equations are kept elsewhere.
#[derive(Debug)]
pub(super) struct Patch {
    pub(super) objective: QPolynomial,
    /// A solution of the equations is feasible if none of these is negative.
    pub(super) inequalities: Vec<ZPolynomial>,
    /// The model's variables, in the patch's.
    pub(super) embedding: Vec<QPolynomial>,
}

impl Patch {
    pub(super) fn whole(variables: usize, objective: QPolynomial) -> Self {
        Self {
            objective,
            inequalities: Vec::new(),
            embedding: (0..variables).map(QPolynomial::variable).collect(),
        }
    }

    /// The objective times [`scale`](Self::scale), as the geometry needs it.
    pub(super) fn function(&self) -> ZPolynomial {
        self.objective.clear_denominators().0
    }

    pub(super) fn scale(&self) -> Rational {
        self.objective.clear_denominators().1.into()
    }

    /// The objective's value where [`function`](Self::function) has this one.
    pub(super) fn objective_value(&self, value: &RealAlgebraic) -> RealAlgebraic {
        RealPoint::from_number(value)
            .value_of(&QPolynomial::linear_form([Rational::from(1) / self.scale()]))
    }

    pub(super) fn admits(&self, point: &RealPoint) -> bool {
        self.inequalities.iter().all(|inequality| point.sign_of(inequality).is_ge())
    }

    pub(super) fn embed(&self, point: &RealPoint) -> RealPoint {
        let is_linear = self.embedding.iter().all(|image| image.degree() <= 1);
        // Products of coordinates are far cheaper modulo the root's own factor.
        if is_linear { point.map(&self.embedding) } else { point.simplified().map(&self.embedding) }
    }
}

/// A feasible point with an enclosure of the objective there.
pub(super) struct Candidate {
    patch: Arc<Patch>,
    point: RealPoint,
    enclosure: Interval,
}

impl Candidate {
    /// The first of the best feasible points. Those that are plainly above `cutoff` are skipped.
    pub(super) fn least(patch: &Arc<Patch>, points: Vec<RealPoint>, cutoff: f64) -> Option<Self> {
        let enclose = |point: RealPoint| {
            let enclosure = point.enclosure_of(&patch.objective, PRECISIONS[0]);
            Self { patch: patch.clone(), point, enclosure }
        };
        let mut candidates: Vec<Self> = points.into_par_iter().map(enclose).collect();
        candidates.retain(|candidate| candidate.enclosure.f64_bounds().0 <= cutoff);
        // Going upwards spares the feasibility tests of all that cannot win.
        candidates.sort_by(|a, b| a.enclosure.low().cmp(b.enclosure.low()));
        let mut best: Option<Self> = None;
        for candidate in candidates {
            if best.as_ref().is_some_and(|best| best.enclosure.high() < candidate.enclosure.low()) {
                break;
            }
            if patch.admits(&candidate.point) && candidate.beats(best.as_ref()) {
                best = Some(candidate);
            }
        }
        best
    }

    /// Whether the value is strictly lower than the other's, if there is another.
    pub(super) fn beats(&self, other: Option<&Self>) -> bool {
        other.is_none_or(|other| self.compare(|bits| other.enclose(bits), || other.value()).is_lt())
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

    /// A floating-point number that the value does not exceed.
    pub(super) fn upper_bound(&self) -> f64 {
        self.enclosure.f64_bounds().1
    }

    pub(super) fn report(&self, context: Context<'_>) {
        (context.on_feasible)(&self.point.map(&self.patch.embedding));
    }

    /// The point in the model's variables.
    pub(super) fn into_point(self) -> RealPoint {
        self.patch.embed(&self.point)
    }
}
