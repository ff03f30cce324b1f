//! Choosing the cheapest sound way that the plan allows for a closed model.

use std::sync::Arc;

use polyopt_polar::Stratification;

use super::context::Context;
use super::cutoff::Cutoff;
use super::error::Result;
use super::face::{Compactness, Face, presolve};
use super::infimum::Infimum;
use super::infinity::{self, Verdict};
use super::model::ClosedModel;
use super::search::{self, Leaf};
use super::{cases, paper};

pub(super) fn minimize(context: Context<'_>, closed: &ClosedModel) -> Result<Infimum> {
    if !context.plan.argues_at_infinity {
        return search::minimize(context, Face::root(closed, Compactness::Unknown));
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
        let reduced = root.to_model();
        verdict =
            if reduced.objective == model.objective && reduced.constraints == model.constraints {
                infinity::full_verdict(context, model)?
            } else {
                verdict_on_face(context, &root)?
            };
    }
    if let Some(unbounded) = apply_verdict(context, verdict, &mut root) {
        return Ok(unbounded);
    }
    if cases::is_worth_splitting(&root) {
        return cases::minimize(context, model, root, on_case);
    }
    on_face(context, root)
}

fn on_case(context: Context<'_>, mut face: Face) -> Result<Infimum> {
    let verdict = verdict_on_face(context, &face)?;
    apply_verdict(context, verdict, &mut face).map_or_else(|| on_face(context, face), Ok)
}

/// The answer if the face is unbounded. Otherwise the face learns whether it is compact.
fn apply_verdict(context: Context<'_>, verdict: Verdict, face: &mut Face) -> Option<Infimum> {
    match verdict {
        Verdict::Unbounded(witness) => {
            context.explain(format_args!(
                "unbounded: the objective falls without end along a branch at infinity"
            ));
            return Some(Infimum::Unbounded(witness));
        }
        Verdict::Attained(reason) => {
            context.explain(format_args!(
                "the optimum is attained if the problem is feasible: {reason}"
            ));
            face.compactness = Compactness::Known;
        }
        Verdict::Unknown => context.explain(format_args!(
            "the leading forms prove nothing, so limits at infinity may matter"
        )),
    }
    None
}

fn on_face(context: Context<'_>, face: Face) -> Result<Infimum> {
    if context.plan.prefers_polar_curves && !face.is_compact() && face.is_variety() {
        return on_variety(context, face);
    }
    search::minimize(context, face)
}

/// Solves a face without inequalities by the paper's curves, which have the lowest degrees, if
/// its strata show that they apply. Otherwise it is the tree's only leaf.
fn on_variety(context: Context<'_>, face: Face) -> Result<Infimum> {
    let (patch, variety) = face.to_patch();
    let (patch, strata) = (Arc::new(patch), Stratification::new(context.engine, &variety)?);
    if let Some(regular) = strata.as_regular() {
        context.explain(format_args!("the equations meet assumption R: using polar curves"));
        return paper::on_regular_variety(context, &patch, &regular);
    }
    context.explain(format_args!(
        "the equations are not a regular complete intersection, so polar curves may not apply"
    ));
    search::minimize_on_leaf(context, Leaf { face, patch, strata })
}

/// All tests at infinity, on what presolve has left.
fn verdict_on_face(context: Context<'_>, face: &Face) -> Result<Verdict> {
    let reduced = face.to_model();
    let verdict = match infinity::quick_verdict(context, &reduced)? {
        Verdict::Unknown => infinity::full_verdict(context, &reduced)?,
        verdict => verdict,
    };
    Ok(match verdict {
        Verdict::Unbounded(_) => Verdict::Unbounded(search::witness_on(context, face)?),
        verdict => verdict,
    })
}
