//! The infimum over a union of cases, as their answers come in.

use std::sync::Arc;

use polyopt_poly::QPolynomial;
use polyopt_roots::{RealAlgebraic, RealPoint};

use super::candidate::Candidate;
use super::context::Context;
use super::cutoff::Cutoff;
use super::infimum::Infimum;
use super::model::Model;
use super::patch::Patch;
use crate::incumbent::Incumbent;

/// The infimum of a relaxation, which no point of the cases within it beats.
pub(super) struct Floor {
    pub(super) value: RealAlgebraic,
    is_attained: bool,
}

impl Floor {
    /// `None` unless the infimum is finite.
    pub(super) fn of(relaxed: &Infimum, objective: &QPolynomial) -> Option<Self> {
        match relaxed {
            Infimum::Attained(point) => {
                Some(Self { value: point.value_of(objective), is_attained: true })
            }
            Infimum::NotAttained { value, .. } => {
                Some(Self { value: value.clone(), is_attained: false })
            }
            Infimum::Unbounded(_) | Infimum::Infeasible => None,
        }
    }
}

/// The best of the cases so far.
pub(super) struct Standing {
    whole: Arc<Patch>,
    best: Incumbent<Candidate>,
    /// The least infimum that is not attained, with a feasible point.
    limit: Option<(RealAlgebraic, RealPoint)>,
}

impl Standing {
    pub(super) fn new(model: &Model) -> Self {
        let whole = Arc::new(Patch::whole(model.variables.len(), model.objective.clone()));
        Self { whole, best: Incumbent::default(), limit: None }
    }

    pub(super) fn offer(&mut self, context: Context<'_>, infimum: Infimum) {
        infimum.feasible_point().into_iter().for_each(|point| context.report(point));
        match infimum {
            Infimum::Attained(point) => {
                self.best.extend(Candidate::least(&self.whole, vec![point], Cutoff::Unlimited))
            }
            Infimum::NotAttained { value, witness }
                if self.limit.as_ref().is_none_or(|limit| value < limit.0) =>
            {
                self.limit = Some((value, witness));
            }
            _ => {}
        }
    }

    pub(super) fn cutoff(&self) -> Cutoff {
        let by_limit =
            self.limit.iter().map(|limit| Cutoff::AtMost(limit.0.enclosure(64).f64_bounds().1));
        self.best
            .best()
            .map(Candidate::cutoff)
            .into_iter()
            .chain(by_limit)
            .fold(Cutoff::Unlimited, Cutoff::meet)
    }

    /// Whether nothing above a floor can change the answer.
    pub(super) fn reaches(&self, Floor { value, is_attained }: &Floor) -> bool {
        self.best.best().is_some_and(|best| best.compare_with(value).is_le())
            || self
                .limit
                .as_ref()
                .is_some_and(|(limit, _)| limit < value || limit == value && !is_attained)
    }

    pub(super) fn into_infimum(self) -> Infimum {
        let best = self.best.into_best();
        match self
            .limit
            .filter(|limit| best.as_ref().is_none_or(|best| best.compare_with(&limit.0).is_gt()))
        {
            Some((value, witness)) => Infimum::NotAttained { value, witness },
            None => best.map_or(Infimum::Infeasible, |best| Infimum::Attained(best.into_point())),
        }
    }
}
