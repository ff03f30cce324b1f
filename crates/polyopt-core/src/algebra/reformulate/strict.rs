//! Strict constraints, which leave the feasible set open.
//!
//! A helper variable z with `g z = 1` closes it again, by sending the zeros of g to infinity. That
//! costs a variable and the proofs of attainment, so each constraint is first relaxed, and gets a
//! helper only if the answer then breaks it.

use polyopt_roots::RealPoint;

use super::closure::is_limit_of_feasible_points;
use crate::Witness;
use crate::algebra::context::Context;
use crate::algebra::cutoff::Cutoff;
use crate::algebra::error::Result;
use crate::algebra::infimum::Infimum;
use crate::algebra::model::{MARGIN_BITS, Model, Sign, truncate};
use crate::algebra::{infinity, route};

pub(super) fn minimize(context: Context<'_>, model: &Model) -> Result<Infimum> {
    if model.strict_constraints().is_empty() {
        return route::minimize(context, &model.relaxed());
    }
    if context.plan.argues_at_infinity
        && let Some(direction) = infinity::search_direction(context, model)?
    {
        return Ok(Infimum::Unbounded(Witness::Direction(direction)));
    }
    let without_helpers = |point: &RealPoint| truncate(point, model.variables.len());
    let on_feasible = |point: &RealPoint| {
        if model.broken_strict_constraints(point).is_empty() {
            context.report(&without_helpers(point));
        }
    };
    let infimum = enforce_as_needed(context.with_listener(&on_feasible), model)?;
    Ok(infimum.map_points(without_helpers))
}

/// The infimum, with the helpers that it took still in its points.
fn enforce_as_needed(context: Context<'_>, model: &Model) -> Result<Infimum> {
    let mut enforced = Vec::new();
    loop {
        let infimum = route::minimize(context, &model.close(&enforced))?;
        let missing = in_need_of_helpers(model, &infimum, &enforced);
        if missing.is_empty() {
            return with_checkable_witness(context, model, infimum);
        }
        enforced.extend(&missing);
        if context.plan.spares_helpers
            && let Some(infimum) = settle_by_relaxation(context, model, &infimum, &enforced)?
        {
            return Ok(infimum);
        }
        context.explain(format_args!(
            "{} strict constraints matter: giving each a helper variable",
            missing.len()
        ));
    }
}

/// The relaxed constraints that keep an infimum from being the model's.
fn in_need_of_helpers(model: &Model, infimum: &Infimum, enforced: &[usize]) -> Vec<usize> {
    match infimum {
        Infimum::Infeasible => Vec::new(),
        Infimum::Attained(point) => model.broken_strict_constraints(point),
        _ => model.strict_constraints().into_iter().filter(|i| !enforced.contains(i)).collect(),
    }
}

/// A direction with helper variables in it proves nothing that a user could check.
fn with_checkable_witness(
    context: Context<'_>,
    model: &Model,
    infimum: Infimum,
) -> Result<Infimum> {
    Ok(match infimum {
        Infimum::Unbounded(Witness::Direction(_)) => {
            Infimum::Unbounded(Witness::FeasiblePoint(context.feasible_point(model)?))
        }
        infimum => infimum,
    })
}

/// The answer, if the infimum of a relaxation can be shown to be the model's.
fn settle_by_relaxation(
    context: Context<'_>,
    model: &Model,
    relaxed: &Infimum,
    enforced: &[usize],
) -> Result<Option<Infimum>> {
    let Infimum::Attained(point) = relaxed else {
        return confirm_with_margin(context, model, relaxed);
    };
    if !is_limit_of_feasible_points(model, point, context.engine.seed()) {
        return Ok(None);
    }
    context.explain(format_args!(
        "the optimum without the strict constraints is a limit of feasible points"
    ));
    attain(context, model, point, enforced.to_vec()).map(Some)
}

/// The feasible set lies between its relaxation and any tightening. If the relaxed infimum is not
/// attained and a tightening has the same one, that settles it with no helper variable.
fn confirm_with_margin(
    context: Context<'_>,
    model: &Model,
    relaxed: &Infimum,
) -> Result<Option<Infimum>> {
    if model.with_sign(Sign::Positive).next().is_none() {
        return Ok(None);
    }
    let tightened = context.infimum(&model.with_margin(MARGIN_BITS[0]))?;
    let is_same = match (relaxed, &tightened) {
        (Infimum::Unbounded(_), Infimum::Unbounded(_)) => true,
        (Infimum::NotAttained { value: a, .. }, Infimum::NotAttained { value: b, .. }) => a == b,
        _ => false,
    };
    if is_same {
        context
            .explain(format_args!("the optimum is the same well inside the strict inequalities"));
    }
    Ok(is_same.then_some(tightened))
}

/// Decides whether the infimum, which is known to be the value at `limit`, is attained. Only
/// minimisers matter now, so no curve is needed.
fn attain(
    context: Context<'_>,
    model: &Model,
    limit: &RealPoint,
    mut enforced: Vec<usize>,
) -> Result<Infimum> {
    let value = limit.simplified().value_of(&model.objective);
    let cutoff = Cutoff::AtMost(value.enclosure(64).f64_bounds().1);
    loop {
        let least = context.least_below(&model.close(&enforced), cutoff)?;
        let Some(point) = least.filter(|point| point.value_of(&model.objective) == value) else {
            return Ok(Infimum::NotAttained { value, witness: context.feasible_point(model)? });
        };
        let missing = model.broken_strict_constraints(&point);
        if missing.is_empty() {
            return Ok(Infimum::Attained(point));
        }
        enforced.extend(missing);
    }
}
