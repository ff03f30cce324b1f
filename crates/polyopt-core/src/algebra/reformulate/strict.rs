//! Strict constraints, which leave the feasible set open.
//!
//! A helper variable z with `g z = 1` closes it again, by sending the zeros of g to infinity. That
//! costs a variable and the proofs of attainment, so each constraint is first relaxed, and is
//! enforced only if the answer then breaks it.

use polyopt_roots::RealPoint;

use super::closure::{is_dense_in_relaxation, is_limit_of_feasible_points};
use super::{values, without_direction};
use crate::Witness;
use crate::algebra::context::Context;
use crate::algebra::cutoff::Cutoff;
use crate::algebra::error::Result;
use crate::algebra::infimum::Infimum;
use crate::algebra::model::{MARGIN_BITS, Model, Sign, truncate};
use crate::algebra::splitting::squares_above;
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
            return without_direction(context, model, infimum);
        }
        enforced.extend(&missing);
        if context.plan.spares_helpers
            && let Some(infimum) = settle_by_relaxation(context, model, &infimum, &enforced)?
        {
            return Ok(infimum);
        }
        context.explain(format_args!(
            "{} strict constraints matter: closing them with helper variables",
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

/// The answer, if the infimum of a relaxation can be shown to be the model's.
fn settle_by_relaxation(
    context: Context<'_>,
    model: &Model,
    relaxed: &Infimum,
    enforced: &[usize],
) -> Result<Option<Infimum>> {
    let Infimum::Attained(point) = relaxed else { return confirm_limit(context, model, relaxed) };
    if !is_limit_of_feasible_points(context.engine, model, point)? {
        return away_from_relaxed_optimum(context, model, point);
    }
    context.explain(format_args!(
        "the optimum without the strict constraints is a limit of feasible points"
    ));
    attain(context, model, point, enforced.to_vec()).map(Some)
}

/// The answer without helpers, where feasible points may stay away from the relaxed optimum.
fn away_from_relaxed_optimum(
    context: Context<'_>,
    model: &Model,
    optimum: &RealPoint,
) -> Result<Option<Infimum>> {
    if model.objective.degree() == 0 {
        return Ok(None);
    }
    if inner_point(context, model)?.is_none() {
        return Ok(Some(Infimum::Infeasible));
    }
    values::integer_to_blame(model, optimum)
        .map(|own| values::minimize(context, model, own))
        .transpose()
}

/// Feasibility alone needs no curves, so it is asked before helpers bring those in.
fn inner_point(context: Context<'_>, model: &Model) -> Result<Option<RealPoint>> {
    let point = context.any_point(model)?;
    if point.is_none() {
        context.explain(format_args!("no margin is small enough for the strict constraints"));
    }
    Ok(point)
}

/// Carries over an infimum that the relaxation does not attain.
fn confirm_limit(
    context: Context<'_>,
    model: &Model,
    relaxed: &Infimum,
) -> Result<Option<Infimum>> {
    let Some(witness) = inner_point(context, model)? else { return Ok(Some(Infimum::Infeasible)) };
    if !is_dense_in_relaxation(context.engine, model)? {
        return confirm_with_margin(context, model, relaxed);
    }
    context.explain(format_args!("feasible points come near to all that the relaxation has"));
    Ok(Some(match relaxed {
        Infimum::NotAttained { value, .. } => {
            Infimum::NotAttained { value: value.clone(), witness }
        }
        _ => Infimum::Unbounded(Witness::FeasiblePoint(witness)),
    }))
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
    if let Some(roots) = value.as_rational().and_then(|own| squares_above(&model.objective, &own)) {
        context.explain(format_args!("a sum of squares names the points that attain it"));
        return Ok(match context.any_point(&model.on_zeros_of(&roots))? {
            Some(point) => Infimum::Attained(point),
            None => Infimum::NotAttained { value, witness: context.feasible_point(model)? },
        });
    }
    if enforced.len() > 1 && model.with_sign(Sign::Positive).next().is_some() {
        let inner = context.least_below(&model.with_margin(MARGIN_BITS[0]).relaxed(), cutoff)?;
        let attains = |point: &RealPoint| {
            model.broken_strict_constraints(point).is_empty()
                && point.value_of(&model.objective) == value
        };
        if let Some(point) = inner.filter(attains) {
            context.explain(format_args!("a point with a margin attains it"));
            return Ok(Infimum::Attained(point));
        }
    }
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
