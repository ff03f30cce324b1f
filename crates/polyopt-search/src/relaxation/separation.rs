//! Finding the cuts that the relaxation's solution breaks.

use polyopt_interval::{Enclosure, Gate, Range, Scalar};
use smallvec::{SmallVec, smallvec};

use super::{Cut, Linear, Relaxation};
use crate::lifted::PowerPair;
use crate::program::Side::{self, High, Low};
use crate::work::Work;

/// A cut must be broken by this many of the simplex method's tolerances, or it may not be mended.
const CLEAR_VIOLATION: f64 = 8.0;
/// The dense cuts that one round may add.
const MOST_DENSE_CUTS: usize = 24;

impl Relaxation<'_> {
    /// Adds cuts, and says whether there were any.
    pub(super) fn separate(&mut self, ranges: &[Range], work: &mut Work) -> bool {
        let lifted = self.setting.lifted;
        let mut found = Vec::new();
        for &gate in lifted.nonlinear_gates() {
            for choices in self.candidates(gate, ranges) {
                let broken =
                    choices.into_iter().filter_map(|cut| Some((self.violation(cut, ranges)?, cut)));
                found.extend(broken.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cut)| cut));
            }
        }
        for (pair, PowerPair { base, lower: (lower, exponent), .. }) in
            lifted.power_pairs.iter().enumerate()
        {
            let is_negative = if exponent % 2 == 1 {
                self.value(*lower) < 0.0
            } else {
                ranges[*base].high <= 0.0
            };
            let size = Range::NON_NEGATIVE
                .bases(*exponent, &Range::within(self.value(*lower).abs()))
                .map_or(0.0, |r| r.high);
            let reach = self.reach(*base, ranges);
            let cuts = [size.min(reach), size]
                .map(|size| Cut::Mean { pair, at: if is_negative { -size } else { size } });
            found.extend(cuts.into_iter().find(|&cut| self.violation(cut, ranges).is_some()));
        }
        let mut dense: Vec<(f64, Cut)> = Vec::new();
        for (product, row) in lifted.row_products.iter().enumerate() {
            let gaps = row.present.iter().map(|(operand, gate, c)| {
                c.approximate()
                    * (self.value(*gate) - self.value(*operand) * self.value(row.variable))
            });
            let cuts = corners(gaps.sum())
                .into_iter()
                .flatten()
                .map(|sides| Cut::RowCorner { product, sides });
            dense.extend(cuts.filter_map(|cut| Some((self.violation(cut, ranges)?, cut))));
            work.ranges(2 * row.present.len());
        }
        for (index, form) in self.setting.pool.iter().enumerate() {
            dense.extend(
                self.relative_violation(form).map(|violation| (violation, Cut::Pooled(index))),
            );
            work.floats(8 * form.terms.len());
        }
        dense.sort_by(|a, b| b.0.total_cmp(&a.0));
        found.extend(dense.into_iter().take(MOST_DENSE_CUTS).map(|(_, cut)| cut));
        work.ranges(2 * lifted.nonlinear_gates().len() + 16 * found.len());
        self.drop_slack_cuts();
        found.into_iter().filter_map(|cut| self.add(cut, ranges)).count() > 0
    }

    /// Groups of cuts that would move a gate towards its true value. One of each group is enough.
    fn candidates(&self, gate: usize, ranges: &[Range]) -> SmallVec<[SmallVec<[Cut; 2]>; 2]> {
        let lifted = self.setting.lifted;
        match *lifted.gate(gate) {
            Gate::Product(a, b) => {
                let sides = corners(self.value(gate) - self.value(a) * self.value(b));
                smallvec![
                    sides.into_iter().flatten().map(|sides| Cut::Corner { gate, sides }).collect()
                ]
            }
            Gate::Power(base, exponent) => {
                let (at, range) = (self.value(base), ranges[base]);
                let hint = self.setting.hint.map(|hint| hint[base]);
                if lifted.circuit.is_integer(base) && at.fract() != 0.0 {
                    let chord = Cut::Chord { gate, from: at.floor() };
                    if self.violation(chord, ranges).is_some() {
                        return smallvec![smallvec![chord]];
                    }
                }
                let side = if self.value(gate) < at.power(exponent) { Low } else { High };
                let tangent = |at: f64| Cut::Tangent {
                    gate,
                    side,
                    at: touching_point(at, exponent, side, range),
                };
                let reach = self.reach(base, ranges);
                let tame = Some(tangent(at.max(-reach).min(reach)));
                let tame =
                    tame.filter(|&cut| at.abs() > reach && self.violation(cut, ranges).is_some());
                let at_hint =
                    hint.filter(|hint| range.low <= *hint && *hint <= range.high).map(tangent);
                let best =
                    smallvec![tame.unwrap_or_else(|| tangent(at)), Cut::Secant { gate, side }];
                smallvec![best, at_hint.into_iter().collect()]
            }
            Gate::Input | Gate::Sum { .. } => SmallVec::new(),
        }
    }

    /// A solution beyond this gets a cut nearer in if it can, since that one's numbers are tamer.
    fn reach(&self, base: usize, ranges: &[Range]) -> f64 {
        let typical = self.setting.hint.map_or(1.0, |hint| hint[base].abs());
        100.0 * typical.max(ranges[base].nearest_zero().abs()).max(1.0)
    }

    fn violation(&self, cut: Cut, ranges: &[Range]) -> Option<f64> {
        self.relative_violation(&cut.form(self.setting.lifted, self.setting.pool, ranges)?)
    }

    /// By how many tolerances the solution breaks `form >= 0`, if it clearly does.
    pub(super) fn relative_violation(&self, form: &Linear<f64>) -> Option<f64> {
        let (mut value, mut tolerance) = (form.constant, 1e-15 * form.constant.abs());
        for &(gate, coefficient) in &form.terms {
            value += coefficient * self.value(gate);
            tolerance =
                tolerance.max(coefficient.abs() * self.simplex.tolerance(self.position(gate)));
        }
        Some(-value / tolerance)
            .filter(|violation| *violation > CLEAR_VIOLATION && violation.is_finite())
    }

    /// Every row slows every pivot, so cuts go once they far outnumber those that can bind.
    fn drop_slack_cuts(&mut self) {
        let first = self.setting.lifted.relaxed_gates.len();
        if self.cuts.iter().flatten().count() > 3 * self.setting.lifted.nonlinear_gates().len() + 40
        {
            for (variable, cut) in (first..).zip(&mut self.cuts) {
                let is_slack =
                    self.simplex.value(variable) > 1e3 * self.simplex.tolerance(variable);
                if cut.is_some() && is_slack && self.simplex.drop_if_basic(variable) {
                    *cut = None;
                }
            }
        }
    }
}

/// The corners whose planes can help if a product's gate exceeds its true value by `gap`.
fn corners(gap: f64) -> Option<[[Side; 2]; 2]> {
    (gap != 0.0).then_some(if gap < 0.0 {
        [[Low, Low], [High, High]]
    } else {
        [[Low, High], [High, Low]]
    })
}

/// The nearest point at which a tangent clears an odd power's other bend.
fn touching_point(at: f64, exponent: u32, side: Side, range: Range) -> f64 {
    let depth = -side.inward() * side.of(range);
    if exponent.is_multiple_of(2) || depth <= 0.0 {
        return at;
    }
    // Newton's method, from above, for the positive root of (n − 1) tⁿ + n tⁿ⁻¹ = 1.
    let n = f64::from(exponent);
    let share = (0..12).fold(1.0, |t: f64, _| {
        let lower = t.power(exponent - 2);
        t - (((n - 1.0) * t + n) * t * lower - 1.0) / (n * (n - 1.0) * (t + 1.0) * lower)
    });
    side.inward() * (side.inward() * at).max(share * depth * (1.0 + 1e-9))
}
