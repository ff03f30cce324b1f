//! What is left of the search, for the algebra to finish.

use std::collections::BTreeSet;

use polyopt_interval::Range;

use super::Tree;
use super::node::Node;
use crate::pin::Restriction;

/// More boxes than this show a search that is far from its end.
const MOST_SURVIVORS: usize = 50_000;

/// Bounded boxes outside which no point is better than the search's best.
///
/// If some point of the closed relaxation is better, then its minimum is attained, and each of its
/// minimisers has an image under a symmetry in one of the boxes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Survivors {
    /// Each has a range for every variable.
    pub boxes: Vec<Vec<Range>>,
    /// The faces that they leave to be solved, at most. It may be astronomical.
    pub faces: f64,
    /// Whether floats can no longer tell any of their bounds from the best value.
    pub is_tied: bool,
}

impl Tree {
    pub(super) fn survivors(&self) -> Option<Survivors> {
        let variables = self.program.problem.variables().len();
        let is_bounded =
            |node: &Node| node.ranges[..variables].iter().all(|range| range.is_bounded());
        (self.queue.len() <= MOST_SURVIVORS && self.open_nodes().all(is_bounded)).then_some(())?;
        let restrictions: Vec<_> =
            Restriction::all(&self.program).filter(|r| !r.is_equation(&self.program)).collect();
        let kind = |node: &Node| {
            let may_bind = |restriction: &Restriction| match *restriction {
                Restriction::Row(row) => self.lifted.rows[row].range(&node.ranges).low <= 0.0,
                Restriction::Bound(v, side) => self.program.unknowns[v]
                    .bound(side)
                    .is_some_and(|b| node.ranges[v].meet(Range::of_rational(b)).is_some()),
            };
            let integers =
                self.program.integers().filter(|&v| v < variables).map(|v| node.ranges[v]);
            let integers: Vec<_> =
                integers.map(|range| (range.low as i64, range.high as i64)).collect();
            (restrictions.iter().map(may_bind).collect::<Vec<_>>(), integers)
        };
        let faces = |(binding, integers): &(Vec<bool>, Vec<(i64, i64)>)| {
            let choices = integers.iter().map(|(low, high)| *high as f64 - *low as f64 + 1.0);
            choices
                .chain(binding.iter().map(|&may_bind| if may_bind { 2.0 } else { 1.0 }))
                .product::<f64>()
        };
        Some(Survivors {
            boxes: self.open_nodes().map(|node| node.ranges[..variables].to_vec()).collect(),
            faces: self.open_nodes().map(kind).collect::<BTreeSet<_>>().iter().map(faces).sum(),
            is_tied: self.root_passes.is_none() && self.queue.iter().all(|node| node.rank() > 0),
        })
    }
}
