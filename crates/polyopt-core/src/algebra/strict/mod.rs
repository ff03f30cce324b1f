//! Strict constraints, which leave the feasible set open.
//!
//! A helper variable z with `g z = 1` closes it again, by sending the zeros of g to infinity. That
//! costs a variable and the proofs of attainment, so each constraint is first relaxed, and gets a
//! helper only if the answer then breaks it.

mod closure;

use polyopt_roots::RealPoint;

use super::cutoff::Cutoff;
use super::model::{Model, Sign, truncate};
use super::{Context, Infimum, Result, blocks, infinity, route, tree};
use crate::{Method, Witness};

pub(super) fn minimize(context: Context<'_>, model: &Model) -> Result<Infimum> {
    let strict = model.strict_constraints();
    if strict.is_empty() {
        return route::minimize(context, &model.relaxed());
    }
    if context.method == Method::Auto
        && let Some(direction) = infinity::search_direction(context, model)?
    {
        return Ok(Infimum::Unbounded(Witness::Direction(direction)));
    }
    let visible = |point: &RealPoint| truncate(point, model.variables.len());
    let on_feasible = |point: &RealPoint| {
        if model.broken_strict_constraints(point).is_empty() {
            (context.on_feasible)(&visible(point));
        }
    };
    let context = Context { on_feasible: &on_feasible, ..context };
    let mut enforced = Vec::new();
    loop {
        let infimum = match route::minimize(context, &model.close(&enforced))? {
            // A direction with helper variables in it proves nothing that a user could check.
            Infimum::Unbounded(Witness::Direction(_)) if enforced.len() == strict.len() => {
                Infimum::Unbounded(Witness::FeasiblePoint(blocks::feasible_point(context, model)?))
            }
            infimum => infimum,
        };
        let missing = match &infimum {
            Infimum::Infeasible => Vec::new(),
            Infimum::Attained(point) => model.broken_strict_constraints(point),
            _ => strict.iter().copied().filter(|i| !enforced.contains(i)).collect(),
        };
        if missing.is_empty() {
            return Ok(infimum.map_points(visible));
        }
        if let Infimum::Attained(point) = &infimum
            && context.method == Method::Auto
            && closure::is_limit_of_feasible_points(model, point, context.engine.seed())
        {
            context.explain(format_args!(
                "the optimum without the strict constraints is a limit of feasible points"
            ));
            enforced.extend(missing);
            return Ok(attain(context, model, point, enforced)?.map_points(visible));
        }
        if context.method == Method::Auto
            && let Some(infimum) = confirm_with_margin(context, model, &infimum)?
        {
            context.explain(format_args!(
                "the optimum is the same well inside the strict inequalities"
            ));
            return Ok(infimum);
        }
        context.explain(format_args!(
            "{} strict constraints matter: giving each a helper variable",
            missing.len()
        ));
        enforced.extend(missing);
    }
}

/// The feasible set lies between its relaxation and any tightening. If the relaxed infimum is not
/// attained and a tightening has the same one, that settles it with no helper variable.
fn confirm_with_margin(
    context: Context<'_>,
    model: &Model,
    relaxed: &Infimum,
) -> Result<Option<Infimum>> {
    if matches!(relaxed, Infimum::Attained(_)) || model.with_sign(Sign::Positive).next().is_none() {
        return Ok(None);
    }
    let tightened = minimize(context.aside(), &model.with_margin(blocks::MARGIN_BITS[0]))?;
    let is_same = match (relaxed, &tightened) {
        (Infimum::Unbounded(_), Infimum::Unbounded(_)) => true,
        (Infimum::NotAttained { value: a, .. }, Infimum::NotAttained { value: b, .. }) => a == b,
        _ => false,
    };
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
        let least = tree::least_below(context.aside(), &model.close(&enforced), cutoff)?;
        let Some(point) = least.filter(|point| point.value_of(&model.objective) == value) else {
            return Ok(Infimum::NotAttained {
                value,
                witness: blocks::feasible_point(context, model)?,
            });
        };
        let missing = model.broken_strict_constraints(&point);
        if missing.is_empty() {
            return Ok(Infimum::Attained(point));
        }
        enforced.extend(missing);
    }
}
