//! The primal simplex method, for a feasible basis whose objective has changed.

use super::{DUAL_TOLERANCE, PRIMAL_TOLERANCE, SMALLEST_PIVOT, Simplex, Status};

impl Simplex {
    pub(super) fn run_primal(&mut self, most_pivots: usize) -> Status {
        for _ in 0..most_pivots {
            let Some((column, room)) = self.improving_column() else { return Status::Optimal };
            match self.blocking_row(column, room) {
                None => self.flip(column, room),
                Some((row, bound)) => {
                    let leaving = self.basic[row];
                    let step = (bound - self.variables[leaving].value) / self.row(row)[column];
                    self.shift(column, step);
                    self.variables[leaving].value = bound;
                    self.exchange(row, column);
                }
            }
        }
        Status::Unfinished
    }

    /// The column with the steepest cost, and how far it can move that way.
    fn improving_column(&self) -> Option<(usize, f64)> {
        let costs = self.costs.iter().enumerate().filter(|(_, cost)| cost.abs() > DUAL_TOLERANCE);
        let moves = costs.map(|(column, &cost)| {
            let variable = &self.variables[self.nonbasic[column]];
            (column, if cost > 0.0 { variable.low } else { variable.high } - variable.value)
        });
        let steepness = |column: usize| self.costs[column].abs();
        moves
            .filter(|(_, room)| *room != 0.0)
            .max_by(|a, b| steepness(a.0).total_cmp(&steepness(b.0)))
    }

    /// Of the rows that stop the move at about the same point, the steadiest, with its bound.
    fn blocking_row(&mut self, column: usize, room: f64) -> Option<(usize, f64)> {
        self.operations += 8 * (self.basic.len() + self.nonbasic.len()) as u64;
        let stops = (0..self.basic.len()).filter_map(|row| {
            let rate =
                Some(self.row(row)[column] * room.signum()).filter(|r| r.abs() > SMALLEST_PIVOT)?;
            let variable = &self.variables[self.basic[row]];
            let bound = if rate > 0.0 { variable.high } else { variable.low };
            Some((row, bound, rate.abs(), ((bound - variable.value) / rate).max(0.0)))
        });
        let stops: Vec<_> = stops.collect();
        let limits = stops.iter().map(|&(.., rate, step)| step + PRIMAL_TOLERANCE / rate);
        let limit = limits.fold(room.abs(), f64::min);
        let near = stops.into_iter().filter(|&(.., step)| step <= limit && step < room.abs());
        near.max_by(|a, b| a.2.total_cmp(&b.2)).map(|(row, bound, ..)| (row, bound))
    }
}
