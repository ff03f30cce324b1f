//! Candidate points and curves from the faces of the feasible set, and their way to the decision.

mod leaf;
mod progress;
mod tree;
mod visit;

use polyopt_roots::RealPoint;
use rayon::prelude::*;

pub(super) use leaf::Leaf;

use super::candidate::Candidate;
use super::context::Context;
use super::cutoff::Cutoff;
use super::decision::find_infimum;
use super::error::Result;
use super::face::Face;
use super::infimum::Infimum;
use crate::Witness;

pub(super) fn minimize(context: Context<'_>, root: Face) -> Result<Infimum> {
    let findings = tree::search(context, vec![root], Cutoff::Unlimited)?;
    if let Some(face) = findings.unbounded {
        context.explain(format_args!("unbounded: the objective falls without end on a face"));
        return Ok(Infimum::Unbounded(witness_on(context, &face)?));
    }
    decide(context, findings.best, findings.open_leaves)
}

/// The evidence for an unbounded face. A direction in its coordinates would mean nothing to the user.
pub(super) fn witness_on(context: Context<'_>, face: &Face) -> Result<Witness> {
    let point = context.feasible_point(&face.to_model().without_enclosures())?;
    Ok(Witness::FeasiblePoint(face.to_patch().0.embed(&point)))
}

/// [`minimize`] for a root that is a leaf, and is stratified already.
pub(super) fn minimize_on_leaf(context: Context<'_>, leaf: Leaf) -> Result<Infimum> {
    let best = leaf.best_candidate(context.engine, Cutoff::Unlimited)?;
    best.iter().for_each(|best| context.report(&best.in_model()));
    decide(context, best, vec![leaf])
}

/// The best candidate point of some faces that may meet the cutoff. Limits at infinity are ignored.
pub(super) fn least_point(
    context: Context<'_>,
    roots: Vec<Face>,
    cutoff: Cutoff,
) -> Result<Option<RealPoint>> {
    Ok(tree::search(context, roots, cutoff)?.best.map(Candidate::into_point))
}

fn decide(
    context: Context<'_>,
    best: Option<Candidate>,
    open_leaves: Vec<Leaf>,
) -> Result<Infimum> {
    let curves: Vec<_> = open_leaves
        .into_par_iter()
        .map(|leaf| leaf.into_curves(context.engine, best.as_ref()))
        .collect();
    let mut sources = Vec::new();
    for curves in curves {
        sources.extend(curves?);
    }
    match sources.len() {
        0 => context.explain(format_args!("critical points settle the problem")),
        count => context.explain(format_args!("using distance curves on {count} strata")),
    }
    find_infimum(context, best, &sources)
}
