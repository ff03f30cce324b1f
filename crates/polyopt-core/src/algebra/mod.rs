//! The solver. `docs/method.md` explains why each step is right.
//!
//! Every route ends in the same [`decision`], fed with candidate points and curves. The paper's
//! route takes them from one regular variety; the others from the faces of a [`tree`].

mod blocks;
mod bounds;
mod candidate;
mod change;
mod cutoff;
mod decision;
mod face;
mod infinity;
mod model;
mod paper;
mod patch;
mod quadratic;
mod route;
mod samples;
mod strict;
mod tree;

use polyopt_groebner::{Engine, GroebnerError};
use polyopt_modular::Seed;
use polyopt_polar::GeometryError;
use polyopt_roots::{RealAlgebraic, RealPoint};

use crate::{Method, Outcome, Problem, Refusal, Sense, SolveError, Witness};
use model::Model;
pub(crate) use samples::sample_points;

type Result<T> = std::result::Result<T, SolveError>;

/// Takes feasible points as they are found.
type Listener<'a> = &'a (dyn Fn(&RealPoint) + Sync);

/// What every stage shares.
#[derive(Clone, Copy)]
struct Context<'a> {
    engine: &'a Engine,
    method: Method,
    on_feasible: Listener<'a>,
    /// Whether the stage works on the user's problem and not on a side question, so that `-v`
    /// should hear of its choices.
    is_main: bool,
}

impl<'a> Context<'a> {
    /// The context of a side question, whose points are no answer to the user's.
    fn aside(self) -> Self {
        Self { on_feasible: &|_| {}, is_main: false, ..self }
    }

    fn explain(&self, message: std::fmt::Arguments<'_>) {
        if self.is_main {
            tracing::info!("{message}");
        } else {
            tracing::debug!("{message}");
        }
    }
}

/// The infimum of a [`Model`], with its evidence.
enum Infimum {
    Attained(RealPoint),
    NotAttained { value: RealAlgebraic, witness: RealPoint },
    Unbounded(Witness),
    Infeasible,
}

impl Infimum {
    fn feasible_point(&self) -> Option<&RealPoint> {
        match self {
            Self::Attained(point)
            | Self::NotAttained { witness: point, .. }
            | Self::Unbounded(Witness::FeasiblePoint(point)) => Some(point),
            Self::Unbounded(_) | Self::Infeasible => None,
        }
    }

    fn map_points(self, map: impl Fn(&RealPoint) -> RealPoint) -> Self {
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

pub(crate) fn optimize(
    problem: &Problem,
    method: Method,
    seed: Seed,
    on_feasible: Listener<'_>,
) -> Result<Outcome> {
    let context = Context { engine: &Engine::new(seed), method, on_feasible, is_main: true };
    let infimum = match method {
        Method::Polar => paper::optimize(context, problem)?,
        Method::Auto | Method::Distance => match Model::new(problem)? {
            Some(model) => blocks::minimize(context, &model)?,
            None => {
                context.explain(format_args!("presolve: the constraints contradict each other"));
                Infimum::Infeasible
            }
        },
    };
    tracing::trace!(target: "polyopt::progress", stage = "computing the exact value", done = 0u64, total = 0u64);
    Ok(match infimum.map_points(RealPoint::simplified) {
        Infimum::Attained(point) => {
            Outcome::Attained { value: point.value_of(problem.objective()).simplified(), point }
        }
        Infimum::NotAttained { value, witness } => {
            let value = if problem.sense() == Sense::Maximize { -value } else { value };
            Outcome::NotAttained { value: value.simplified(), witness }
        }
        Infimum::Unbounded(witness) => Outcome::Unbounded { witness },
        Infimum::Infeasible => Outcome::Infeasible,
    })
}

impl From<GroebnerError> for SolveError {
    fn from(error: GroebnerError) -> Self {
        match error {
            GroebnerError::UnknownVariable { .. } => Self::Internal(error.to_string()),
            _ => Self::Refused(Refusal::TooLarge(error.to_string())),
        }
    }
}

impl From<GeometryError> for SolveError {
    fn from(error: GeometryError) -> Self {
        match error {
            GeometryError::Engine(error) => error.into(),
            _ => Self::Internal(error.to_string()),
        }
    }
}
