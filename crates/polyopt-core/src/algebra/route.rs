//! Choosing the cheapest sound way to solve a model with no strict constraint.

use super::cutoff::Cutoff;
use super::face::{Compactness, Face, presolve};
use super::infinity::{self, Verdict};
use super::model::{ClosedModel, Model};
use super::{Context, Infimum, Result, blocks, tree};
use crate::{Method, Witness};

pub(super) fn minimize(context: Context<'_>, closed: &ClosedModel) -> Result<Infimum> {
    if context.method != Method::Auto {
        return tree::minimize(context, Face::root(closed, Compactness::Unknown));
    }
    let (model, mut root) = (&closed.model, Face::root(closed, Compactness::OnceBounded));
    let mut verdict = infinity::quick_verdict(context, model)?;
    if presolve(&mut root, Cutoff::Unlimited).is_err() {
        context.explain(format_args!("presolve: the constraints contradict each other"));
        return Ok(Infimum::Infeasible);
    }
    if root.eliminated_count() > 0 {
        context.explain(format_args!("presolve: {} variables eliminated", root.eliminated_count()));
    }
    if matches!(verdict, Verdict::Unknown) {
        verdict = verdict_after_presolve(context, model, &root)?;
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
            root.compactness = Compactness::Known;
        }
        Verdict::Unknown => context.explain(format_args!(
            "the leading forms prove nothing, so limits at infinity may matter"
        )),
    }
    tree::minimize(context, root)
}

/// The costly tests at infinity, which run on what presolve has left.
fn verdict_after_presolve(context: Context<'_>, model: &Model, root: &Face) -> Result<Verdict> {
    let reduced = root.to_model();
    if reduced.objective == model.objective && reduced.constraints == model.constraints {
        return infinity::full_verdict(context, model);
    }
    let verdict = match infinity::quick_verdict(context, &reduced)? {
        Verdict::Unknown => infinity::full_verdict(context, &reduced)?,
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
