//! A face that is a union of closed cases: the values of its integers, or the factors of an equation.
//!
//! Where limits at infinity matter, the tree of faces can decide only once it has all its leaves.
//! A case is a problem by itself. Its answer comes at once, ends the search if it is unbounded, and
//! cuts off others.

use std::sync::Arc;

use polyopt_modular::interrupt::spend;

use super::context::Context;
use super::cutoff::Cutoff;
use super::error::Result;
use super::face::{Face, presolve, split_discrete};
use super::infimum::Infimum;
use super::model::Model;
use super::search;
use super::standing::{Floor, Standing};
use super::turns::{Part, Turns};

/// Integers are relaxed if one has this many values, and all together the second number. Fewer
/// are sooner tried one by one.
const WIDE_RANGE: f64 = 8.0;
const MANY_POINTS: [f64; 2] = [40.0, 20_000.0];

/// The turns that a relaxation may take.
const TURNS_PER_RELAXATION: u64 = 25;

/// Relaxations that may fail to cut anything off, at first and for each one that does.
const FIRST_CREDIT: u32 = 12;
const CREDIT_PER_CUT: u32 = 3;

/// Solves a presolved face that does not split.
pub(super) type Solve = fn(Context<'_>, Face) -> Result<Infimum>;

type Node = (Face, Option<Arc<Floor>>);

/// Whether a presolved face is better solved here than by the tree.
pub(super) fn is_worth_splitting(face: &Face) -> bool {
    has_wide_integers(face) || !face.is_compact() && split_discrete(face).is_some()
}

fn has_wide_integers(face: &Face) -> bool {
    let points: f64 = face.integer_counts().product();
    face.integer_counts().any(|count| count >= WIDE_RANGE)
        && points >= MANY_POINTS[usize::from(face.is_compact())]
}

/// The infimum of a model, from its root.
pub(super) fn minimize(
    context: Context<'_>,
    model: &Model,
    root: Face,
    solve: Solve,
) -> Result<Infimum> {
    context.explain(format_args!("solving the cases of integers and factors one by one"));
    let standing = Standing::new(model);
    let mut cases = Cases { context, standing, stack: vec![(root, None)], credit: FIRST_CREDIT };
    let mut turns = Turns::new();
    loop {
        if turns.has_room()
            && let Some(((face, floor), cutoff)) = cases.next()?
        {
            let (case, is_compact) = (face.clone(), face.is_compact());
            let task = move |context: Context<'_>| match is_compact {
                true => Ok(search::least_point(context, vec![case], cutoff)?
                    .map_or(Infimum::Infeasible, Infimum::Attained)),
                false => solve(context, case),
            };
            turns.add((face, floor), Part::new(context.aside(), task)?);
        }
        if turns.is_empty() {
            return Ok(cases.standing.into_infimum());
        }
        let Some((_, infimum)) = turns.step(|_, point| context.report(&point)) else { continue };
        match infimum? {
            unbounded @ Infimum::Unbounded(_) => return Ok(unbounded),
            infimum => cases.standing.offer(context, infimum),
        }
        turns.retain(|node| narrowed(&cases.standing, node).is_some());
    }
}

struct Cases<'a> {
    context: Context<'a>,
    standing: Standing,
    /// No cutoff has narrowed these faces, so each is a closed set with its own infimum.
    stack: Vec<Node>,
    credit: u32,
}

impl Cases<'_> {
    /// The next case that may matter. A compact one matters only within the cutoff.
    fn next(&mut self) -> Result<Option<(Node, Cutoff)>> {
        while let Some(mut node) = self.stack.pop() {
            spend(1000);
            let is_open = presolve(&mut node.0, Cutoff::Unlimited).is_ok();
            let Some(narrowed) = is_open.then(|| narrowed(&self.standing, &node)).flatten() else {
                continue;
            };
            let is_wide = self.credit > 0 && has_wide_integers(&narrowed);
            if narrowed.is_compact() && !is_wide {
                return Ok(Some(((narrowed, node.1), self.standing.cutoff())));
            }
            // With nothing to cut against, only a first floor is of use.
            let is_due = self.credit == FIRST_CREDIT && node.1.is_none()
                || self.standing.cutoff() != Cutoff::Unlimited;
            if is_wide && is_due && self.is_cut_by_relaxation(&mut node)? {
                continue;
            }
            match split_discrete(&node.0) {
                Some(children) => {
                    self.stack.extend(children.into_iter().map(|child| (child, node.1.clone())))
                }
                None => return Ok(Some((node, Cutoff::Unlimited))),
            }
        }
        Ok(None)
    }

    /// Raises the node's floor, and says whether it no longer matters.
    fn is_cut_by_relaxation(&mut self, (face, floor): &mut Node) -> Result<bool> {
        let relaxed = face.to_model().without_integrality();
        let task = move |context: Context<'_>| {
            Ok(match context.infimum(&relaxed)? {
                Infimum::Infeasible => None,
                infimum => Some(Floor::of(&infimum, &relaxed.objective)),
            })
        };
        let is_cut = match Part::new(self.context, task)?.within(TURNS_PER_RELAXATION)? {
            Some(None) => true,
            Some(Some(Some(found))) => self.standing.reaches(floor.insert(Arc::new(found))),
            _ => false,
        };
        tracing::debug!(is_cut, has_floor = floor.is_some(), "relaxed the integers");
        self.credit = if is_cut { self.credit + CREDIT_PER_CUT } else { self.credit - 1 };
        Ok(is_cut)
    }
}

/// The face with only the points that can change the answer, unless it has none.
fn narrowed(standing: &Standing, (face, floor): &Node) -> Option<Face> {
    let mut narrowed = face.clone();
    let is_reached = floor.as_ref().is_some_and(|floor| standing.reaches(floor));
    (!is_reached && presolve(&mut narrowed, standing.cutoff()).is_ok()).then_some(narrowed)
}
