//! The simplex method on a dense tableau, for small linear programs that change a little at a time.
//!
//! Every variable has two bounds, and a row is one more variable, defined by earlier ones. Inside,
//! each is shifted and scaled to its own range, so that tolerances shrink with the box.

mod dual;
mod primal;

use crate::dense::{add_multiple, dot, largest};

/// The scaled stand-in for an infinite bound. With it any basis can be made dual feasible.
const FAR: f64 = 1e7;
/// The scaled violation of a bound that passes as none.
const PRIMAL_TOLERANCE: f64 = 1e-9;
/// The same for the sign of a reduced cost.
const DUAL_TOLERANCE: f64 = 1e-10;
/// Smaller entries are never pivots.
const SMALLEST_PIVOT: f64 = 1e-9;
/// Smaller entries are rounding noise, and dropping them keeps the tableau sparse.
const NOISE: f64 = 1e-15;

/// A variable of a linear program.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    low: f64,
    high: f64,
    typical: f64,
}

impl Column {
    /// A variable between two bounds, which may be infinite.
    pub fn new(low: f64, high: f64) -> Self {
        Self { low, high, typical: 1.0 }
    }

    /// Says how large its values are likely to be, where its bounds do not.
    #[must_use]
    pub fn typically(self, size: f64) -> Self {
        Self { typical: size.abs().max(1.0), ..self }
    }

    /// The origin and the unit. The unit is zero if the variable is as good as fixed.
    fn frame(self) -> (f64, f64) {
        let (origin, width) = (0f64.max(self.low).min(self.high), self.high - self.low);
        let size = self.typical.max(origin.abs());
        if width <= 1e-14 * origin.abs() || width < 1e-150 {
            (origin, 0.0)
        } else if width < 1e150 {
            // A unit far below the origin would put the tolerance below its rounding.
            (origin, width.min((1e3 * size).max(1e-4 * width)).max(1e-5 * origin.abs()))
        } else {
            (origin, size)
        }
    }
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The point is feasible and the multipliers match it. An unbounded program ends far out.
    Optimal,
    /// The multipliers show that no point is feasible.
    Infeasible,
    /// The multipliers show that the objective is above the cutoff.
    AboveCutoff,
    /// The pivots ran out.
    Unfinished,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    Row(usize),
    Column(usize),
    /// A fixed column, or a row that was dropped.
    Outside,
}

/// The true value is `origin + unit * value`, and the bounds are scaled likewise.
#[derive(Clone, Copy, Debug)]
struct Variable {
    origin: f64,
    unit: f64,
    low: f64,
    high: f64,
    value: f64,
    /// A size that the scaled value cannot pass.
    reach: f64,
    place: Place,
}

impl Variable {
    fn scaled(&self, bound: f64) -> f64 {
        ((bound - self.origin) / self.unit).max(-self.reach).min(self.reach)
    }

    /// Positive if it is below its range, and negative if above.
    fn shortfall(&self) -> f64 {
        (self.low - self.value).max(0.0) + (self.high - self.value).min(0.0)
    }
}

/// A linear program with a basis. Variables are numbered in order: the columns, and then the rows.
#[derive(Clone, Debug)]
pub struct Simplex {
    variables: Vec<Variable>,
    /// Row `i` gives `basic[i]` as a combination of the `nonbasic` variables.
    tableau: Vec<f64>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
    /// The objective, as one more row with a frame of its own.
    costs: Vec<f64>,
    objective_frame: (f64, f64),
    /// The row that could not be made feasible, if the last solve ended so.
    blocked_row: Option<usize>,
    operations: u64,
}

impl Simplex {
    /// A program with no rows and no objective.
    pub fn new(columns: impl IntoIterator<Item = Column>) -> Self {
        let (mut variables, mut nonbasic) = (Vec::new(), Vec::new());
        for column in columns {
            let ((origin, unit), place) = (column.frame(), Place::Outside);
            let mut new =
                Variable { origin, unit, low: 0.0, high: 0.0, value: 0.0, reach: FAR, place };
            if unit > 0.0 {
                (new.low, new.high) = (new.scaled(column.low), new.scaled(column.high));
                (new.reach, new.place) = (new.high.max(-new.low), Place::Column(nonbasic.len()));
                nonbasic.push(variables.len());
            }
            variables.push(new);
        }
        let (tableau, basic, costs) = (Vec::new(), Vec::new(), vec![0.0; nonbasic.len()]);
        let objective_frame = (0.0, 0.0);
        Self {
            variables,
            tableau,
            basic,
            nonbasic,
            costs,
            objective_frame,
            blocked_row: None,
            operations: 0,
        }
    }

    /// Adds the variable `constant + Σ coefficient · variable` with its bounds, and returns it.
    pub fn add_row(
        &mut self,
        terms: &[(usize, f64)],
        constant: f64,
        [low, high]: [f64; 2],
    ) -> usize {
        let (row, (origin, unit)) = self.combine(terms);
        let (origin, place) = (origin + constant, Place::Outside);
        let mut new = Variable { origin, unit, low: 0.0, high: 0.0, value: 0.0, reach: 0.0, place };
        if unit > 0.0 {
            let reaches = terms
                .iter()
                .map(|&(v, c)| (c * self.variables[v].unit).abs() * self.variables[v].reach);
            new.reach = 1.0 + reaches.sum::<f64>() / unit;
            (new.low, new.high) = (new.scaled(low), new.scaled(high));
            new.value =
                row.iter().zip(&self.nonbasic).map(|(a, &v)| a * self.variables[v].value).sum();
            new.place = Place::Row(self.basic.len());
            self.basic.push(self.variables.len());
            self.tableau.extend(row);
        }
        self.variables.push(new);
        self.variables.len() - 1
    }

    /// Drops a row that is basic, and says whether it is gone. No later row may use it.
    pub fn drop_if_basic(&mut self, variable: usize) -> bool {
        if let Place::Row(row) = self.variables[variable].place {
            let (width, last) = (self.nonbasic.len(), self.basic.len() - 1);
            self.tableau.copy_within(last * width.., row * width);
            self.tableau.truncate(last * width);
            self.variables[self.basic[last]].place = Place::Row(row);
            self.basic.swap_remove(row);
            self.variables[variable].place = Place::Outside;
            self.blocked_row = None;
        }
        self.variables[variable].place == Place::Outside
    }

    /// Replaces a variable's bounds by others within those that it began with.
    pub fn set_bounds(&mut self, variable: usize, [low, high]: [f64; 2]) {
        let own = &mut self.variables[variable];
        if own.place == Place::Outside {
            return;
        }
        (own.low, own.high) = (own.scaled(low), own.scaled(high));
        if let Place::Column(column) = own.place {
            let shortfall = own.shortfall();
            self.shift(column, shortfall);
        }
    }

    /// Sets the combination of variables to minimise.
    pub fn set_objective(&mut self, terms: &[(usize, f64)]) {
        (self.costs, self.objective_frame) = self.combine(terms);
    }

    /// Pivots until the variables that are `wanted` are nonbasic, as far as that is stable.
    pub fn start_from(&mut self, wanted: &[usize]) {
        let mut is_wanted = vec![false; self.variables.len()];
        wanted.iter().for_each(|&variable| is_wanted[variable] = true);
        // Later rows are the sparser ones, so taking them first keeps the tableau sparse for longer.
        for row in (0..self.basic.len()).rev() {
            if !is_wanted[self.basic[row]] {
                continue;
            }
            let entries = self.row(row).iter().enumerate().filter(|(_, entry)| entry.abs() > 1e-7);
            let free = entries.filter(|&(column, _)| !is_wanted[self.nonbasic[column]]);
            if let Some((column, _)) = free.max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
                self.exchange(row, column);
            }
        }
        self.make_dual_feasible();
    }

    /// Minimises the objective, or stops once it is plainly above `cutoff`.
    pub fn solve(&mut self, cutoff: f64, most_pivots: usize) -> Status {
        self.blocked_row = None;
        let is_within =
            |variable: &Variable| variable.shortfall().abs() <= 100.0 * PRIMAL_TOLERANCE;
        if self.basic.iter().all(|&variable| is_within(&self.variables[variable])) {
            let status = self.run_primal(most_pivots);
            if status != Status::Optimal {
                return status;
            }
        }
        self.run_dual(cutoff, most_pivots)
    }

    /// The value of a variable.
    pub fn value(&self, variable: usize) -> f64 {
        let Variable { origin, unit, value, .. } = self.variables[variable];
        origin + unit * value
    }

    /// The violation of a variable's bounds that passes as none.
    pub fn tolerance(&self, variable: usize) -> f64 {
        PRIMAL_TOLERANCE * self.variables[variable].unit
    }

    /// The value of the objective.
    pub fn objective(&self) -> f64 {
        let values = self.nonbasic.iter().map(|&variable| self.variables[variable].value);
        let scaled: f64 = values.zip(&self.costs).map(|(value, cost)| value * cost).sum();
        self.objective_frame.0 + self.objective_frame.1 * scaled
    }

    /// The variables that the others are expressed in.
    pub fn nonbasic(&self) -> &[usize] {
        &self.nonbasic
    }

    /// Weights y of variables z such that Σ y z is the objective plus a constant. The bounds on
    /// each z then bound the objective. After [`Status::Infeasible`] the sum is a constant that
    /// those bounds put out of reach.
    pub fn multipliers(&self) -> Vec<(usize, f64)> {
        let Some(row) = self.blocked_row else {
            return self.unscaled(&self.costs, self.objective_frame.1);
        };
        let blocked = &self.variables[self.basic[row]];
        let sign = blocked.shortfall().signum();
        let mut weights = self.unscaled(self.row(row), -sign);
        weights.push((self.basic[row], sign / blocked.unit));
        weights
    }

    /// Weights of nonbasic variables whose sum is a basic one plus a constant.
    pub fn dependence(&self, variable: usize) -> Option<Vec<(usize, f64)>> {
        let Variable { place: Place::Row(row), unit, .. } = self.variables[variable] else {
            return None;
        };
        Some(self.unscaled(self.row(row), unit))
    }

    /// The arithmetic operations since this was last called.
    pub fn take_operations(&mut self) -> u64 {
        std::mem::take(&mut self.operations)
    }

    fn row(&self, row: usize) -> &[f64] {
        &self.tableau[row * self.nonbasic.len()..][..self.nonbasic.len()]
    }

    fn unscaled(&self, row: &[f64], unit: f64) -> Vec<(usize, f64)> {
        let entries = self.nonbasic.iter().zip(row).filter(|(_, entry)| entry.abs() > 10.0 * NOISE);
        entries.map(|(&v, entry)| (v, entry * unit / self.variables[v].unit)).collect()
    }

    /// A combination of variables in terms of the nonbasic ones, with its origin and unit.
    fn combine(&mut self, terms: &[(usize, f64)]) -> (Vec<f64>, (f64, f64)) {
        let origin: f64 = terms.iter().map(|&(v, c)| c * self.variables[v].origin).sum();
        let unit = largest(terms.iter().map(|&(v, c)| c * self.variables[v].unit));
        let mut row = vec![0.0; self.nonbasic.len()];
        if !unit.is_normal() || !origin.is_finite() {
            return (row, (origin, 0.0));
        }
        for &(variable, coefficient) in terms {
            let factor = coefficient * self.variables[variable].unit / unit;
            match self.variables[variable].place {
                Place::Row(other) => {
                    add_multiple(&mut row, factor, self.row(other));
                    self.operations += row.len() as u64;
                }
                Place::Column(column) => row[column] += factor,
                Place::Outside => {}
            }
        }
        self.operations += 4 * row.len() as u64;
        (row, (origin, unit))
    }

    /// Moves a nonbasic variable, and the basic ones with it.
    fn shift(&mut self, column: usize, step: f64) {
        if step == 0.0 {
            return;
        }
        self.variables[self.nonbasic[column]].value += step;
        let entries = self.tableau.iter().skip(column).step_by(self.nonbasic.len());
        for (&variable, entry) in self.basic.iter().zip(entries) {
            self.variables[variable].value += step * entry;
        }
        self.operations += 4 * self.basic.len() as u64;
    }

    /// Swaps the basic variable of a row with the nonbasic one of a column.
    fn exchange(&mut self, row: usize, column: usize) {
        let width = self.nonbasic.len();
        let (before, rest) = self.tableau.split_at_mut(row * width);
        let (pivot_row, after) = rest.split_at_mut(width);
        let factor = -1.0 / std::mem::replace(&mut pivot_row[column], -1.0);
        pivot_row.iter_mut().for_each(|entry| *entry *= factor);
        let rows = before.chunks_exact_mut(width).chain(after.chunks_exact_mut(width));
        for other in rows.chain([&mut self.costs[..]]) {
            let factor = std::mem::take(&mut other[column]);
            if factor.abs() > NOISE {
                add_multiple(other, factor, pivot_row);
                self.operations += width as u64;
            }
        }
        self.operations += 4 * (self.basic.len() + width) as u64;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
        self.variables[self.basic[row]].place = Place::Row(row);
        self.variables[self.nonbasic[column]].place = Place::Column(column);
    }

    /// Puts each nonbasic variable at the bound that its cost asks for, and works out the others.
    fn make_dual_feasible(&mut self) {
        let mut values = Vec::with_capacity(self.nonbasic.len());
        for (&variable, &cost) in self.nonbasic.iter().zip(&self.costs) {
            let Variable { low, high, value, .. } = &mut self.variables[variable];
            if cost.abs() > DUAL_TOLERANCE {
                *value = if cost > 0.0 { *low } else { *high };
            } else if *value != *low && *value != *high || value.abs() >= FAR {
                // Nothing pushes it, so it takes the nearer bound, or stays put if it has none.
                let nearer = if low.abs() <= high.abs() { *low } else { *high };
                *value = if nearer.abs() < FAR { nearer } else { 0.0 };
            }
            values.push(*value);
        }
        for row in 0..self.basic.len() {
            self.variables[self.basic[row]].value = dot(self.row(row), &values);
        }
        self.operations += self.tableau.len() as u64;
    }
}
