//! Guessing good points in floating point.

mod diving;
mod functions;

use polyopt_interval::Range;
use polyopt_modular::Random;
use polyopt_numeric::{LocalPoint, LocalSolver};

pub(crate) use self::functions::Functions;
use crate::lifted::Lifted;
use crate::program::Program;
use crate::work::Work;

/// The scaled violation up to which a point is worth trying to make exact.
const NEARLY_FEASIBLE: f64 = 1e-7;
/// A local solve stays within this multiple of its start, or it is chasing an unbounded objective.
const FARTHEST: f64 = 1e9;

/// A point that seems feasible. Nothing is known of it until it is pinned.
#[derive(Clone, Debug)]
pub(crate) struct Guess {
    pub(crate) point: Vec<f64>,
    pub(crate) value: f64,
}

pub(crate) struct Finder<'a> {
    pub(crate) program: &'a Program,
    pub(crate) lifted: &'a Lifted,
    pub(crate) functions: &'a Functions,
    /// The box of the whole search.
    pub(crate) root: &'a [Range],
}

impl Finder<'_> {
    /// A local minimiser near a start, whose integers are rounded and then kept.
    pub(crate) fn polish(&self, start: &[f64], work: &mut Work) -> Option<Guess> {
        let mut bounds = self.bounds(start);
        self.program
            .integers()
            .for_each(|v| bounds[v] = [start[v].round().max(bounds[v][0]).min(bounds[v][1]); 2]);
        let is_whole = self.program.integers().all(|v| bounds[v][0].fract() == 0.0);
        let found = self.minimize(&bounds, start, work);
        (is_whole && found.violation <= NEARLY_FEASIBLE)
            .then_some(Guess { point: found.point, value: found.value })
    }

    /// A point at which all residuals vanish, if the objective is a sum of squares.
    pub(crate) fn without_residuals(
        &self,
        residuals: &Functions,
        start: &[f64],
        work: &mut Work,
    ) -> Option<Guess> {
        let mut bounds = self.bounds(start);
        self.program.integers().for_each(|v| bounds[v] = [start[v].round(); 2]);
        let found = LocalSolver::new(residuals, &residuals.requirements, &bounds)
            .most_steps(250)
            .satisfy(start);
        residuals.charge(&found, work);
        let value = self.program.circuit.evaluate(&found.point)[self.program.outputs[0]];
        (found.violation <= NEARLY_FEASIBLE).then_some(Guess { point: found.point, value })
    }

    /// A start for the attempt with this number: first the plainest points, and then random ones.
    pub(crate) fn start(&self, attempt: u64, random: &mut Random) -> Vec<f64> {
        let spread = [1.0, 3.0, 1.0, 10.0, 0.3, 100.0][attempt as usize % 6];
        let coordinate = |range: &Range| {
            let (share, anchor) =
                (random.below(1 << 53) as f64 / (1u64 << 53) as f64, range.nearest_zero());
            let is_narrow =
                range.is_bounded() && (attempt % 2 == 1 || range.width() <= 2.0 * spread);
            let near = Range { low: anchor - spread, high: anchor + spread }
                .meet(*range)
                .unwrap_or(*range);
            match (attempt, if is_narrow { *range } else { near }) {
                // A little noise keeps the first starts off the saddles that symmetry makes.
                (0, _) => anchor + 1e-2 * (share - 0.3),
                (1, _) if range.is_bounded() => range.low + range.width() * (0.45 + 0.1 * share),
                (1, within) => within.high - 0.05 * share,
                (_, within) => within.low + share * within.width(),
            }
        };
        self.root[..self.program.size()].iter().map(coordinate).collect()
    }

    fn minimize(&self, bounds: &[[f64; 2]], start: &[f64], work: &mut Work) -> LocalPoint {
        let solver = LocalSolver::new(self.functions, &self.functions.requirements, bounds);
        let is_flat = self.program.objective.degree() == 0;
        let found = if is_flat { solver.satisfy(start) } else { solver.minimize(start) };
        self.functions.charge(&found, work);
        found
    }

    /// The true bounds, within a margin around the search's box. Its ends are no constraints, so a
    /// minimiser must not rest on them.
    fn bounds(&self, start: &[f64]) -> Vec<[f64; 2]> {
        let bound = |((unknown, range), x): ((&crate::program::Unknown, &Range), &f64)| {
            let own = unknown.range();
            if unknown.fixed_value().is_some() {
                return [own.low; 2];
            }
            let size = range.nearest_zero().abs().max(1.0);
            let margin =
                if unknown.is_integer { 0.0 } else { range.width().min(size) / 2.0 + 1e-3 * size };
            let far = FARTHEST * size.max(x.abs().min(FARTHEST));
            [
                (range.low - margin).max(own.low).max(-far),
                (range.high + margin).min(own.high).min(far),
            ]
        };
        self.program.unknowns.iter().zip(self.root).zip(start).map(bound).collect()
    }
}
