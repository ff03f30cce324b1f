//! What becomes of one face: it is pruned, split or solved.

use std::sync::Arc;

use polyopt_modular::interrupt::{cost, spend};
use polyopt_polar::Stratification;
use polyopt_roots::RealPoint;

use super::leaf::Leaf;
use crate::algebra::candidate::Candidate;
use crate::algebra::context::Context;
use crate::algebra::cutoff::Cutoff;
use crate::algebra::error::Result;
use crate::algebra::face::{
    Face, is_ruled_out_by_bisection, presolve, split_discrete, split_on_inequality,
};
use crate::algebra::infinity::search_direction;
use crate::algebra::patch::Patch;

pub(super) enum Visit {
    Pruned,
    /// The objective falls without end on it.
    Unbounded(Face),
    /// The children, of which the last is to be visited first.
    Split(Vec<Face>),
    Solved {
        best: Option<Candidate>,
        /// The face, if its infimum may be a limit at infinity.
        open_leaf: Option<Box<Leaf>>,
    },
}

pub(super) fn visit(context: Context<'_>, mut face: Face, cutoff: Cutoff) -> Result<Visit> {
    let engine = context.engine;
    spend(cost::of_keeping(face.size_in_bytes()));
    if presolve(&mut face, cutoff).is_err() {
        return Ok(Visit::Pruned);
    }
    if let Some(children) = split_discrete(&face) {
        return Ok(Visit::Split(children));
    }
    if context.plan.argues_at_infinity
        && !face.is_compact()
        && search_direction(context, &face.to_model())?.is_some()
    {
        return Ok(Visit::Unbounded(face));
    }
    if face.has_undecided() && !face.may_be_finite() {
        return Ok(Visit::Split(split_on_inequality(face)));
    }
    if is_ruled_out_by_bisection(&face, cutoff) {
        tracing::trace!("bisection rules out a face");
        return Ok(Visit::Pruned);
    }
    let (patch, variety) = face.to_patch();
    let patch = Arc::new(patch);
    if face.has_undecided() {
        let Some(points) = variety.finite_points(engine)? else {
            face.note_infinite();
            return Ok(Visit::Split(split_on_inequality(face)));
        };
        return Ok(best_of(&patch, points, cutoff));
    }
    if face.is_point() {
        return Ok(best_of(&patch, vec![RealPoint::from_rationals(Vec::new())], cutoff));
    }
    let leaf = Leaf { face, patch, strata: Stratification::new(engine, &variety)? };
    let best = leaf.best_candidate(engine, cutoff)?;
    Ok(Visit::Solved { best, open_leaf: leaf.is_open().then(|| Box::new(leaf)) })
}

/// Solves a face that has only these points.
fn best_of(patch: &Arc<Patch>, points: Vec<RealPoint>, cutoff: Cutoff) -> Visit {
    Visit::Solved { best: Candidate::least(patch, points, cutoff), open_leaf: None }
}
