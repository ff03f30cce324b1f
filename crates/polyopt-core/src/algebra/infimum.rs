//! The answer to a model.

use polyopt_roots::{RealAlgebraic, RealPoint};

use crate::Witness;

/// The infimum of a model, with its evidence.
pub(super) enum Infimum {
    Attained(RealPoint),
    NotAttained { value: RealAlgebraic, witness: RealPoint },
    Unbounded(Witness),
    Infeasible,
}

impl Infimum {
    pub(super) fn feasible_point(&self) -> Option<&RealPoint> {
        match self {
            Self::Attained(point)
            | Self::NotAttained { witness: point, .. }
            | Self::Unbounded(Witness::FeasiblePoint(point)) => Some(point),
            Self::Unbounded(_) | Self::Infeasible => None,
        }
    }

    pub(super) fn map_points(self, map: impl Fn(&RealPoint) -> RealPoint) -> Self {
        match self {
            Self::Attained(point) => Self::Attained(map(&point)),
            Self::NotAttained { value, witness } => {
                Self::NotAttained { value, witness: map(&witness) }
            }
            Self::Unbounded(witness) => {
                Self::Unbounded(witness.with_coordinates(map(witness.coordinates())))
            }
            Self::Infeasible => Self::Infeasible,
        }
    }
}
