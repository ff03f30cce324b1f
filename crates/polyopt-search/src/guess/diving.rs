//! Making a fractional point integral, one variable at a time.

use polyopt_interval::Range;

use super::{Finder, Guess, NEARLY_FEASIBLE};
use crate::work::Work;

/// A dive solves the relaxed problem again at most about this often.
const SOLVES_PER_DIVE: usize = 6;

impl Finder<'_> {
    /// Rounds the integers from the surest on, with propagation, and then solves for the rest.
    pub(crate) fn round(&self, ranges: &[Range], point: &[f64], work: &mut Work) -> Option<Guess> {
        let (mut ranges, mut point) = (ranges.to_vec(), point.to_vec());
        while let Some(variable) = self.surest(&ranges, &point) {
            self.fix(&mut ranges, &mut point, variable, work)?;
        }
        self.finish(&ranges, point, work)
    }

    /// Like [`Self::round`], but follows the local minimiser as the integers are fixed.
    pub(crate) fn dive(&self, start: &[f64], work: &mut Work) -> Option<Guess> {
        let (mut ranges, mut point) = (self.root.to_vec(), start.to_vec());
        let (interval, mut moves) =
            (self.program.integers().count().div_ceil(SOLVES_PER_DIVE), usize::MAX);
        while self.surest(&ranges, &point).is_some() {
            if moves >= interval {
                let mut bounds = self.bounds(&point);
                self.program.integers().for_each(|v| bounds[v] = [ranges[v].low, ranges[v].high]);
                let found = self.minimize(&bounds, &point, work);
                (point, moves) =
                    (Some(found).filter(|f| f.violation <= 1e3 * NEARLY_FEASIBLE)?.point, 0);
            }
            let variable = self.surest(&ranges, &point)?;
            let before = point[variable];
            self.fix(&mut ranges, &mut point, variable, work)?;
            moves += usize::from((point[variable] - before).abs() > 1e-6);
        }
        self.finish(&ranges, point, work)
    }

    fn finish(&self, ranges: &[Range], mut point: Vec<f64>, work: &mut Work) -> Option<Guess> {
        self.program.integers().for_each(|variable| point[variable] = ranges[variable].low);
        self.polish(&point, work)
    }

    fn surest(&self, ranges: &[Range], point: &[f64]) -> Option<usize> {
        let doubt = |&variable: &usize| (point[variable] - point[variable].round()).abs();
        let open = self.program.integers().filter(|&variable| !ranges[variable].is_point());
        open.min_by(|a, b| doubt(a).total_cmp(&doubt(b)))
    }

    /// Fixes a variable at the nearest integer, or else at one beside it.
    fn fix(
        &self,
        ranges: &mut Vec<Range>,
        point: &mut [f64],
        variable: usize,
        work: &mut Work,
    ) -> Option<()> {
        let (range, wanted) = (ranges[variable], point[variable]);
        let nearest =
            Some(wanted.round().max(range.low).min(range.high)).filter(|k| k.is_finite())?;
        let towards = if wanted >= nearest { 1.0 } else { -1.0 };
        [nearest, nearest + towards, nearest - towards].into_iter().find_map(|value| {
            let mut narrower = ranges.clone();
            narrower[variable] = range.meet(Range::exactly(value))?;
            self.lifted.propagate(&mut narrower, [variable], work).ok()?;
            (*ranges, point[variable]) = (narrower, value);
            Some(())
        })
    }
}
