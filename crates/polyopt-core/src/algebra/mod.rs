//! The exact route by algebra. `docs/method.md` explains why each step is right.
//!
//! A model goes one way, and no stage imports an earlier one: [`reformulate`] makes it closed and
//! connected, [`route`] follows the [`Plan`] to the cheapest sound search, [`search`] finds
//! candidate points and curves on its faces, and [`decision`] reads the outcome off them. A stage
//! that needs another model solved asks its [`Context`].

mod arcs;
mod bounds;
mod candidate;
mod cases;
mod change;
mod context;
mod cutoff;
mod decision;
mod error;
mod face;
mod infimum;
mod infinity;
mod isolated;
mod model;
mod paper;
mod patch;
mod plan;
mod quadratic;
mod reformulate;
mod regions;
mod route;
mod samples;
mod search;
mod side_questions;
mod splitting;
mod standing;
mod turns;

use polyopt_groebner::Engine;
use polyopt_modular::Seed;
use polyopt_modular::interrupt::unmetered;
use polyopt_roots::RealPoint;

pub(crate) use arcs::MOST_VARIABLES_FOR_ARCS;
pub(crate) use context::Listener;
pub(crate) use isolated::solve_isolated;
pub(crate) use samples::sample_points;
pub(crate) use {cutoff::Cutoff, regions::least_in_regions};

use crate::{Method, Outcome, Problem, Sense};
use context::Context;
use error::Result;
use infimum::Infimum;
use model::Model;
use plan::Plan;
use side_questions::Solver;

/// Solves a problem on the current thread pool. The listener's work is [`unmetered`].
pub(crate) fn optimize(
    problem: &Problem,
    method: Method,
    seed: Seed,
    on_feasible: Listener<'_>,
) -> Result<Outcome> {
    let (engine, problem) = (Engine::new(seed), &problem.expanded());
    let listener = |point: &RealPoint| unmetered(|| on_feasible(point));
    let context = Context::new(&engine, Plan::of(method), &Solver).with_listener(&listener);
    let infimum = if context.plan.follows_the_paper {
        paper::optimize(context, problem)?
    } else if let Some(model) = Model::new(problem)? {
        reformulate::minimize(context, &model)?
    } else {
        context.explain(format_args!("presolve: the constraints contradict each other"));
        Infimum::Infeasible
    };
    Ok(outcome(problem, infimum))
}

/// Solves a small problem if a simple arc shows its answer.
pub(crate) fn by_arcs(problem: &Problem, seed: Seed) -> Result<Option<Outcome>> {
    let (engine, problem) = (Engine::new(seed), &problem.expanded());
    let Some(model) = Model::new(problem)? else { return Ok(None) };
    let context = Context::new(&engine, Plan::of(Method::Auto), &Solver);
    Ok(arcs::settle(context, &model)?.map(|infimum| outcome(problem, infimum)))
}

fn outcome(problem: &Problem, infimum: Infimum) -> Outcome {
    tracing::trace!(target: "polyopt::progress", stage = "computing the exact value", done = 0u64, total = 0u64);
    match infimum.map_points(RealPoint::simplified) {
        Infimum::Attained(point) => {
            Outcome::Attained { value: point.value_of(problem.objective()).simplified(), point }
        }
        Infimum::NotAttained { value, witness } => {
            let value = if problem.sense() == Sense::Maximize { -value } else { value };
            Outcome::NotAttained { value: value.simplified(), witness }
        }
        Infimum::Unbounded(witness) => Outcome::Unbounded { witness },
        Infimum::Infeasible => Outcome::Infeasible,
    }
}

/// Whether feasible points are shown to come arbitrarily near to a point that breaks only strict
/// constraints, each by being zero there.
pub(crate) fn is_limit(problem: &Problem, point: &RealPoint, seed: Seed) -> Result<bool> {
    let Some(model) = Model::with_any_integers(&problem.expanded()) else { return Ok(false) };
    reformulate::is_limit_of_feasible_points(&Engine::new(seed), &model, point)
}
