//! The search through the faces of the feasible set.
//!
//! Faces are taken from a stack in rounds of a fixed size. A round runs in parallel against the
//! best value known when it began, so the answer does not depend on the number of threads.

use std::sync::Arc;

use polyopt_polar::Stratification;
use polyopt_roots::RealPoint;
use rayon::prelude::*;

use super::candidate::Candidate;
use super::cutoff::Cutoff;
use super::decision::{Source, find_infimum};
use super::face::{
    Compactness, Face, is_ruled_out_by_bisection, presolve, split_discrete, split_on_inequality,
};
use super::model::ClosedModel;
use super::patch::Patch;
use super::{Context, Infimum, Result, paper};
use crate::Method;

/// Large enough to keep threads busy, and small enough that the search dives for a first bound.
const FACES_PER_ROUND: usize = 32;

/// A face with nothing left to branch on, whose infimum may be a limit at infinity.
struct OpenLeaf {
    face: Face,
    patch: Arc<Patch>,
    strata: Stratification,
}

#[derive(Default)]
struct Findings {
    /// Still to be visited, the first last.
    children: Vec<Face>,
    best: Option<Candidate>,
    open_leaves: Vec<OpenLeaf>,
}

impl Findings {
    fn cutoff(&self) -> Cutoff {
        self.best.as_ref().map_or(Cutoff::Unlimited, |best| Cutoff::Below(best.upper_bound()))
    }
}

pub(super) fn minimize(context: Context<'_>, root: Face) -> Result<Infimum> {
    if let Some(infimum) = by_polar_curves(context, &root)? {
        return Ok(infimum);
    }
    let findings = search(context, root, Cutoff::Unlimited)?;
    let cutoff = findings.cutoff();
    let curves_of = |mut leaf: OpenLeaf| -> Result<Vec<Source>> {
        // The final bound may close a leaf that was open when it was visited.
        if presolve(&mut leaf.face, cutoff).is_err() || leaf.face.is_compact() {
            return Ok(Vec::new());
        }
        let curves = leaf.strata.distance_curves(context.engine, &leaf.patch.function())?;
        Ok(curves.into_iter().map(|curves| Source { patch: leaf.patch.clone(), curves }).collect())
    };
    let sources: Vec<Vec<Source>> =
        findings.open_leaves.into_par_iter().map(curves_of).collect::<Result<_>>()?;
    let sources: Vec<Source> = sources.into_iter().flatten().collect();
    match sources.len() {
        0 => context.explain(format_args!("critical points settle the problem")),
        count => context.explain(format_args!("using distance curves on {count} strata")),
    }
    find_infimum(context, findings.best, &sources)
}

/// The best candidate point that is not above `cutoff`: a minimiser, if there is one below it.
pub(super) fn least_below(
    context: Context<'_>,
    model: &ClosedModel,
    cutoff: Cutoff,
) -> Result<Option<RealPoint>> {
    let root = Face::root(model, Compactness::Known);
    Ok(search(context, root, cutoff)?.best.map(Candidate::into_point))
}

/// Solves a problem without inequalities by the paper's curves, which have the lowest degrees.
fn by_polar_curves(context: Context<'_>, root: &Face) -> Result<Option<Infimum>> {
    if context.method != Method::Auto || root.is_compact() || !root.is_variety() {
        return Ok(None);
    }
    let (patch, variety) = root.to_patch();
    let Some(regular) = Stratification::new(context.engine, &variety)?.as_regular() else {
        context.explain(format_args!(
            "the equations are not a regular complete intersection, so polar curves may not apply"
        ));
        return Ok(None);
    };
    context.explain(format_args!("the equations meet assumption R: using polar curves"));
    paper::on_regular_variety(context, &Arc::new(patch), &regular).map(Some)
}

fn search(context: Context<'_>, root: Face, ceiling: Cutoff) -> Result<Findings> {
    let mut all = Findings::default();
    // Each face with its share of the tree, which only the progress display uses.
    let mut stack = vec![(root, 1.0)];
    let mut visited = 0;
    while !stack.is_empty() {
        let round = stack.split_off(stack.len().saturating_sub(FACES_PER_ROUND));
        visited += round.len();
        let cutoff = all.cutoff().meet(ceiling);
        let visit = |(face, share): (Face, f64)| (visit(context, face, cutoff), share);
        for (found, share) in round.into_par_iter().with_max_len(1).map(visit).collect::<Vec<_>>() {
            let found = found?;
            let share = share / found.children.len().max(1) as f64;
            stack.extend(found.children.into_iter().map(|child| (child, share)));
            all.open_leaves.extend(found.open_leaves);
            if let Some(candidate) =
                found.best.filter(|candidate| candidate.beats(all.best.as_ref()))
            {
                candidate.report(context);
                all.best = Some(candidate);
            }
        }
        if context.is_main {
            let left = (1000.0 * stack.iter().map(|(_, share)| share).sum::<f64>()).ceil() as u64;
            tracing::trace!(target: "polyopt::progress", stage = "of the faces", done = 1000 - left.min(1000), total = 1000u64);
        }
    }
    context.explain(format_args!("visited {visited} faces of the feasible set"));
    Ok(all)
}

fn visit(context: Context<'_>, mut face: Face, cutoff: Cutoff) -> Result<Findings> {
    if presolve(&mut face, cutoff).is_err() {
        return Ok(Findings::default());
    }
    if let Some(children) = split_discrete(&face) {
        return Ok(Findings { children, ..Findings::default() });
    }
    let least = |patch: &Arc<Patch>, points| Candidate::least(patch, points, cutoff);
    if face.has_undecided() {
        if face.may_be_finite() {
            if is_ruled_out_by_bisection(&face, cutoff) {
                return Ok(Findings::default());
            }
            let (patch, variety) = face.to_patch();
            if let Some(points) = variety.finite_points(context.engine)? {
                return Ok(Findings {
                    best: least(&Arc::new(patch), points),
                    ..Findings::default()
                });
            }
            face.note_infinite();
        }
        return Ok(Findings { children: split_on_inequality(face), ..Findings::default() });
    }
    if is_ruled_out_by_bisection(&face, cutoff) {
        return Ok(Findings::default());
    }
    let (patch, variety) = face.to_patch();
    let patch = Arc::new(patch);
    if face.is_point() {
        return Ok(Findings {
            best: least(&patch, vec![RealPoint::from_rationals(Vec::new())]),
            ..Findings::default()
        });
    }
    let strata = Stratification::new(context.engine, &variety)?;
    let best = best_candidate(context, &patch, &strata, cutoff)?;
    let is_open = !face.is_compact() && patch.objective.degree() > 0;
    let open_leaves = is_open.then_some(OpenLeaf { face, patch, strata }).into_iter().collect();
    Ok(Findings { children: Vec::new(), best, open_leaves })
}

fn best_candidate(
    context: Context<'_>,
    patch: &Arc<Patch>,
    strata: &Stratification,
    cutoff: Cutoff,
) -> Result<Option<Candidate>> {
    let candidates = strata.candidates(context.engine, &patch.function())?;
    let mut best = Candidate::least(patch, candidates.points, cutoff);
    for continuum in candidates.continua {
        let bound = patch.objective_value(continuum.lowest_value());
        let may_improve = cutoff.admits(bound.enclosure(64).f64_bounds().0)
            && best.as_ref().is_none_or(|best| best.compare_with(&bound).is_gt());
        if may_improve {
            let found = Candidate::least(patch, continuum.points(context.engine)?, cutoff);
            best = found.filter(|found| found.beats(best.as_ref())).or(best);
        }
    }
    Ok(best)
}
