//! The order in which faces are searched.
//!
//! Faces are taken from a stack in rounds of a fixed size. A round runs in parallel against the
//! best value known when it began, so the answer does not depend on the number of threads.

use rayon::prelude::*;

use super::leaf::Leaf;
use super::progress::{self, Share};
use super::visit::{Visit, visit};
use crate::algebra::candidate::Candidate;
use crate::algebra::context::Context;
use crate::algebra::cutoff::Cutoff;
use crate::algebra::error::Result;
use crate::algebra::face::Face;
use crate::incumbent::Incumbent;

/// Large enough to keep threads busy, and small enough that the search dives for a first bound.
const FACES_PER_ROUND: usize = 32;

pub(super) struct Findings {
    pub(super) best: Option<Candidate>,
    /// The leaves whose infimum may be a limit at infinity.
    pub(super) open_leaves: Vec<Leaf>,
    /// A face on which the objective is unbounded, which has ended the search.
    pub(super) unbounded: Option<Face>,
}

/// Searches the trees below some faces, the last first.
pub(super) fn search(context: Context<'_>, roots: Vec<Face>, cutoff: Cutoff) -> Result<Findings> {
    let (mut incumbent, mut open_leaves) = (Incumbent::default(), Vec::new());
    let mut stack: Vec<(Face, Share)> = Share::WHOLE.divide_among(roots).collect();
    let mut visited = 0;
    while !stack.is_empty() {
        let round = stack.split_off(stack.len().saturating_sub(FACES_PER_ROUND));
        visited += round.len();
        let cutoff = incumbent.best().map_or(cutoff, |best| Candidate::cutoff(best).meet(cutoff));
        let visit = |(face, share): (Face, Share)| (visit(context, face, cutoff), share);
        for (found, share) in round.into_par_iter().with_max_len(1).map(visit).collect::<Vec<_>>() {
            match found? {
                Visit::Pruned => {}
                Visit::Unbounded(face) => {
                    return Ok(Findings { best: None, open_leaves, unbounded: Some(face) });
                }
                Visit::Split(children) => stack.extend(share.divide_among(children)),
                Visit::Solved { best, open_leaf } => {
                    open_leaves.extend(open_leaf.map(|leaf| *leaf));
                    if let Some(better) = best.and_then(|best| incumbent.offer(best)) {
                        context.report(&better.in_model());
                    }
                }
            }
        }
        if context.is_main() {
            progress::report(stack.iter().map(|(_, share)| *share));
        }
    }
    context.explain(format_args!("visited {visited} faces of the feasible set"));
    Ok(Findings { best: incumbent.into_best(), open_leaves, unbounded: None })
}
