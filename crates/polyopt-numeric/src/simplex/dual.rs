//! The dual simplex method, with steepest edges, Harris's ratio test and bound flips.

use super::{DUAL_TOLERANCE, PRIMAL_TOLERANCE, SMALLEST_PIVOT, Simplex, Status};
use crate::dense::dot;

/// A nonbasic variable whose move would help the leaving one.
struct Candidate {
    column: usize,
    /// The sizes of its entry and of its reduced cost.
    entry: f64,
    cost: f64,
    /// How far it can move, with the sign of the move.
    room: f64,
}

impl Simplex {
    pub(super) fn run_dual(&mut self, cutoff: f64, most_pivots: usize) -> Status {
        self.make_dual_feasible();
        for _ in 0..most_pivots {
            let Some(row) = self.leaving_row() else { return Status::Optimal };
            if self.objective() > cutoff {
                return Status::AboveCutoff;
            }
            let Some(column) = self.entering_column(row) else {
                self.blocked_row = Some(row);
                return Status::Infeasible;
            };
            let leaving = self.variables[self.basic[row]];
            let bound = leaving.value.max(leaving.low).min(leaving.high);
            self.shift(column, (bound - leaving.value) / self.row(row)[column]);
            self.variables[self.basic[row]].value = bound;
            self.exchange(row, column);
        }
        Status::Unfinished
    }

    fn leaving_row(&mut self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        for row in 0..self.basic.len() {
            let shortfall = self.variables[self.basic[row]].shortfall();
            // A row's weight is at least 1, so most rows are ruled out without it.
            if shortfall.abs() > PRIMAL_TOLERANCE && shortfall * shortfall > best_score {
                let score = shortfall * shortfall / (1.0 + dot(self.row(row), self.row(row)));
                self.operations += self.nonbasic.len() as u64;
                if score > best_score {
                    (best, best_score) = (Some(row), score);
                }
            }
        }
        best
    }

    /// Flips the cheapest variables while that is not enough, and returns the one that then is.
    fn entering_column(&mut self, row: usize) -> Option<usize> {
        let shortfall = self.variables[self.basic[row]].shortfall();
        let candidate = |(column, &entry): (usize, &f64)| {
            (entry.abs() > SMALLEST_PIVOT).then_some(())?;
            let variable = &self.variables[self.nonbasic[column]];
            let rises = entry * shortfall > 0.0;
            let room = if rises { variable.high } else { variable.low } - variable.value;
            let cost = (self.costs[column] * room.signum()).max(0.0);
            (room != 0.0).then_some(Candidate { column, entry: entry.abs(), cost, room })
        };
        let mut candidates: Vec<_> =
            self.row(row).iter().enumerate().filter_map(candidate).collect();
        let (mut missing, mut flips) = (shortfall.abs(), Vec::new());
        while !candidates.is_empty() {
            self.operations += 16 * candidates.len() as u64;
            let ratios = candidates.iter().map(|c| (c.cost + DUAL_TOLERANCE) / c.entry);
            let limit = ratios.fold(f64::INFINITY, f64::min);
            let is_near = |c: &Candidate| c.cost <= limit * c.entry;
            let near = candidates.iter().filter(|c| is_near(c));
            let steadiest = near.clone().max_by(|a, b| a.entry.total_cmp(&b.entry))?.column;
            missing -= near.map(|c| c.entry * c.room.abs()).sum::<f64>();
            if missing <= PRIMAL_TOLERANCE {
                flips.into_iter().for_each(|flip: Candidate| self.flip(flip.column, flip.room));
                return Some(steadiest);
            }
            flips.extend(candidates.extract_if(.., |c| is_near(c)));
        }
        None
    }

    /// Moves a nonbasic variable exactly onto the bound that is `room` away.
    pub(super) fn flip(&mut self, column: usize, room: f64) {
        self.shift(column, room);
        let variable = &mut self.variables[self.nonbasic[column]];
        variable.value = if room > 0.0 { variable.high } else { variable.low };
    }
}
