//! Gomory's mixed-integer cuts, derived in outward-rounded arithmetic.
//!
//! A row of the tableau suggests multipliers. They give an exact equation between an integer gate
//! and slacks that are not negative, and rounding that equation cuts off the fractional solution.

use polyopt_interval::{Range, Scalar};

use super::{Combination, Linear, Relaxation, Source};
use crate::program::Side;
use crate::work::Work;

/// A value nearer than this to an integer gives a cut with wild coefficients.
const LEAST_FRACTION: f64 = 0.02;
/// Terms that can move a cut less than this share of its largest term are replaced by their bounds.
const NEGLIGIBLE: f64 = 1e-6;

/// `coefficient * slack`, where the slack is `form`, which is not negative.
struct Slack {
    coefficient: Range,
    form: Linear<Range>,
    is_integer: bool,
}

impl Relaxation<'_> {
    /// Cuts that hold at every integer point of the box and that the solution breaks, deepest first.
    pub(crate) fn rounding_cuts(&self, ranges: &[Range], work: &mut Work) -> Vec<Linear<f64>> {
        let lifted = self.setting.lifted;
        let is_fractional = |&&gate: &&usize| {
            lifted.circuit.is_integer(gate)
                && (self.value(gate) - self.value(gate).round()).abs() > LEAST_FRACTION
        };
        let mut found = Vec::new();
        for &gate in lifted.relaxed_gates.iter().filter(is_fractional) {
            work.ranges(20 * ranges.len());
            let Some(cut) = self.round(gate, ranges) else { continue };
            if self.relative_violation(&cut).is_some() {
                let value: f64 = cut.terms.iter().map(|&(gate, c)| c * self.value(gate)).sum();
                let length: f64 = cut.terms.iter().map(|(_, c)| c * c).sum();
                found.push(((value + cut.constant) / length.sqrt(), cut));
            }
        }
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        found.into_iter().map(|(_, cut)| cut).collect()
    }

    fn round(&self, gate: usize, ranges: &[Range]) -> Option<Linear<f64>> {
        let (slacks, top) = self.tableau_row(gate, ranges)?;
        // Now gate + Σ coefficient · slack <= top.
        let fraction = Range::exactly(top) - Range::exactly(top.floor());
        (LEAST_FRACTION / 2.0..1.0 - LEAST_FRACTION / 2.0).contains(&fraction.low).then_some(())?;
        let mut parts = Vec::new();
        for Slack { coefficient, form, is_integer } in &slacks {
            let whole = Range::exactly(if *is_integer { coefficient.low.floor() } else { 0.0 });
            let rest = Range::exactly(coefficient.low) - whole;
            let excess =
                if *is_integer { (rest - fraction).low.max(0.0) } else { rest.low.min(0.0) };
            let rounded = whole + Range::exactly(excess).divide(Range::ONE - fraction);
            parts.push((
                Source::Cut(form),
                Range::exactly(rounded.is_bounded().then_some(rounded.low)?),
            ));
        }
        let cut = Combination::of(self.setting.lifted, Some((gate, -Range::ONE)), &parts);
        tidy(&cut.coefficients, cut.constant + Range::exactly(top.floor()), ranges)
    }

    /// Slacks and a number `top` such that `gate + Σ coefficient · slack <= top`.
    fn tableau_row(&self, gate: usize, ranges: &[Range]) -> Option<(Vec<Slack>, f64)> {
        let lifted = self.setting.lifted;
        let sources = self.sources(&self.simplex.dependence(self.position(gate))?);
        sources.iter().all(|(_, multiplier)| multiplier.is_finite()).then_some(())?;
        let multipliers: Vec<_> =
            sources.iter().map(|(source, y)| (*source, Range::exactly(*y))).collect();
        let row = Combination::of(lifted, Some((gate, Range::ONE)), &multipliers);
        let (mut slacks, mut top) = (Vec::new(), row.constant);
        for (source, multiplier) in multipliers {
            if let Source::Cut(form) = source {
                slacks.push(Slack {
                    coefficient: -multiplier,
                    form: form.clone(),
                    is_integer: false,
                });
            }
        }
        for (other, &coefficient) in
            row.coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero())
        {
            let range = ranges[other];
            if range.is_point() || coefficient.magnitude() * range.width() < NEGLIGIBLE {
                top = top + coefficient * range;
                continue;
            }
            let is_nearer_low = self.value(other) - range.low <= range.high - self.value(other);
            let side = if is_nearer_low { Side::Low } else { Side::High };
            let end = Range::exactly(Some(side.of(range)).filter(|end| end.is_finite())?);
            let sign = Range::exactly(side.inward());
            top = top + coefficient * end;
            slacks.push(Slack {
                coefficient: -(coefficient * sign),
                form: Linear { terms: smallvec::smallvec![(other, sign)], constant: -(sign * end) },
                is_integer: lifted.circuit.is_integer(other) && end.low.fract() == 0.0,
            });
        }
        let is_finite =
            top.high.is_finite() && slacks.iter().all(|slack| slack.coefficient.is_bounded());
        is_finite.then_some((slacks, top.high))
    }
}

/// A cut with floats for coefficients that follows, in the box, from one with ranges.
fn tidy(coefficients: &[Range], mut constant: Range, ranges: &[Range]) -> Option<Linear<f64>> {
    let terms = || coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero());
    terms().all(|(gate, c)| c.is_bounded() && ranges[gate].is_bounded()).then_some(())?;
    let sway = |(gate, c): (usize, &Range)| c.magnitude() * ranges[gate].width();
    let least = NEGLIGIBLE * terms().map(sway).fold(0.0, f64::max);
    let mut kept = smallvec::SmallVec::new();
    for (gate, coefficient) in terms() {
        let simple = if sway((gate, coefficient)) > least { coefficient.middle() } else { 0.0 };
        constant = constant + (*coefficient - Range::exactly(simple)) * ranges[gate];
        kept.extend((simple != 0.0).then_some((gate, simple)));
    }
    constant.high.is_finite().then_some(Linear { terms: kept, constant: constant.high })
}
