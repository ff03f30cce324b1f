//! Ruling out a face by halving its box, which is often far cheaper than solving its equations.

use super::{Condition, Face, Range, propagate};
use crate::algebra::model::Unknown;

/// A box costs microseconds, and a dense system with N solutions more than N^2 of them.
const BOXES_PER_SQUARED_SOLUTION: f64 = 0.25;

/// Sparse systems have far fewer solutions than their degrees suggest, so the budget is capped at
/// about the cost of a small Gröbner basis.
const MOST_BOXES: f64 = 256.0;

/// A box that survives at this share of the first one's size most likely holds a point of interest.
const FINEST_SHARE: f64 = 1e-4;

impl Face {
    /// Whether bounds on small boxes show that the face has no minimiser below `cutoff`.
    pub(crate) fn is_ruled_out_by_bisection(&self, cutoff: f64) -> bool {
        let budget = (BOXES_PER_SQUARED_SOLUTION * self.expected_solutions().powi(2))
            .min(MOST_BOXES) as usize;
        if budget < 4
            || !self.is_compact
            || !self.live.iter().all(|&v| self.unknowns[v].range.is_bounded())
        {
            return false;
        }
        let necessary = self.free_optimality_conditions();
        let conditions = self
            .requirements(cutoff)
            .chain(necessary.iter().map(|(condition, target)| (condition, *target)));
        let mut boxes = vec![self.unknowns.clone()];
        for _ in 0..budget {
            let Some(mut unknowns) = boxes.pop() else { return true };
            if propagate(&mut unknowns, conditions.clone()).is_none() {
                continue;
            }
            let Some(halves) = self.halve(unknowns) else { return false };
            boxes.extend(halves);
        }
        boxes.is_empty()
    }

    /// Cuts across the variable that has shrunk least, unless the box is too fine.
    fn halve(&self, unknowns: Vec<Unknown>) -> Option<[Vec<Unknown>; 2]> {
        let width = |range: Range| range.high - range.low;
        let shares = self
            .live
            .iter()
            .map(|&v| (width(unknowns[v].range) / width(self.unknowns[v].range), v));
        let (_, variable) =
            shares.filter(|&(share, _)| share > FINEST_SHARE).max_by(|a, b| a.0.total_cmp(&b.0))?;
        let Range { low, high } = unknowns[variable].range;
        let middle = (low / 2.0 + high / 2.0).clamp(low, high);
        let mut halves = [unknowns.clone(), unknowns];
        halves[0][variable].range.high = middle;
        halves[1][variable].range.low = middle;
        Some(halves)
    }

    /// Along a variable that nothing ties down, the slope is zero and the curvature is not negative.
    fn free_optimality_conditions(&self) -> Vec<(Condition, Range)> {
        let is_free =
            |&&v: &&usize| !self.equations.iter().chain(&self.undecided).any(|c| c.involves(v));
        let conditions = self.objective.variables().iter().filter(is_free).flat_map(|&variable| {
            let slope = self.objective.polynomial().derivative(variable);
            [
                (Condition::new(slope.derivative(variable)), Range::NON_NEGATIVE),
                (Condition::new(slope), Range::ZERO),
            ]
        });
        conditions.collect()
    }

    /// A rough count of the critical points, which only sets the budget.
    fn expected_solutions(&self) -> f64 {
        let degree = |condition: &Condition| f64::from(condition.polynomial().degree());
        let highest = self.equations.iter().map(degree).fold(degree(&self.objective), f64::max);
        let freedom = self.live.len().saturating_sub(self.equations.len());
        let choices: f64 =
            (1..=self.equations.len()).map(|k| (freedom + k) as f64 / k as f64).product();
        self.equations.iter().map(degree).product::<f64>()
            * (highest - 1.0).powi(freedom as i32)
            * choices
    }
}
