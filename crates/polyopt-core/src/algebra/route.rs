//! Choosing the cheapest sound way to solve a model with no strict constraint.

use super::face::Face;
use super::infinity::{self, Verdict};
use super::model::Model;
use super::{Context, Infimum, Result, blocks, tree};
use crate::{Method, Witness};

pub(super) fn minimize(context: Context<'_>, model: &Model, mut root: Face) -> Result<Infimum> {
    if context.method != Method::Auto {
        return tree::minimize(context, root);
    }
    root.uses_bounds_as_proof = true;
    let mut verdict = infinity::glance(context, model)?;
    if root.presolve(f64::INFINITY).is_none() {
        context.explain(format_args!("presolve: the constraints contradict each other"));
        return Ok(Infimum::Infeasible);
    }
    if root.eliminated_count() > 0 {
        context.explain(format_args!("presolve: {} variables eliminated", root.eliminated_count()));
    }
    if matches!(verdict, Verdict::Unknown) {
        verdict = look_closer(context, model, &root)?;
    }
    match verdict {
        Verdict::Unbounded(witness) => {
            context.explain(format_args!(
                "unbounded: the objective falls without end along a branch at infinity"
            ));
            return Ok(Infimum::Unbounded(witness));
        }
        Verdict::Attained(reason) => {
            context.explain(format_args!(
                "the optimum is attained if the problem is feasible: {reason}"
            ));
            root.is_compact = true;
        }
        Verdict::Unknown => context.explain(format_args!(
            "the leading forms prove nothing, so limits at infinity may matter"
        )),
    }
    tree::minimize(context, root)
}

/// The costly tests at infinity, which run on what presolve has left.
fn look_closer(context: Context<'_>, model: &Model, root: &Face) -> Result<Verdict> {
    let reduced = root.to_model();
    if reduced.objective == model.objective && reduced.constraints == model.constraints {
        return infinity::examine(context, model);
    }
    let verdict = match infinity::glance(context, &reduced)? {
        Verdict::Unknown => infinity::examine(context, &reduced)?,
        verdict => verdict,
    };
    Ok(match verdict {
        // The direction is in presolve's coordinates, which mean nothing to the user.
        Verdict::Unbounded(_) => {
            Verdict::Unbounded(Witness::FeasiblePoint(blocks::feasible_point(context, model)?))
        }
        verdict => verdict,
    })
}
