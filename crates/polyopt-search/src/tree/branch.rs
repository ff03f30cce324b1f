//! Choosing where to split a box.

use polyopt_interval::{Gate, Range, Scalar};
use polyopt_numeric::Status;

use super::visit::{Solved, Visitor};
use crate::program::Side;
use crate::relaxation::{Binding, Relaxation};

/// A value this near to an integer is not worth a split.
pub(super) const INTEGRAL: f64 = 1e-6;
/// Observations of a variable and side after which their mean is trusted.
const RELIABLE: u32 = 2;
/// The candidates that one node may try out, and the pivots of each trial.
const MOST_TRIALS: usize = 8;
const TRIAL_PIVOTS: usize = 30;
/// A range narrower than this share of its ends is not split again.
const FINEST_SHARE: f64 = 1e-12;
/// Nor is an unbounded one that starts beyond this. Integers are exact well past it.
const FARTHEST_SPLIT: f64 = 1e14;

/// Two ranges for a gate that together hold all its values.
pub(super) struct Split {
    pub(super) gate: usize,
    pub(super) parts: [Range; 2],
    /// What each part's gain in bound will be measured against.
    pub(super) distances: [f64; 2],
    /// The part to visit first.
    pub(super) first: Side,
}

/// The gain in bound for a unit of distance that splitting each gate has brought.
#[derive(Clone, Default)]
pub(super) struct Pseudocosts {
    gates: Vec<[(f64, u32); 2]>,
}

pub(super) type Observation = (usize, Side, f64);

impl Pseudocosts {
    pub(super) fn observe(&mut self, (gate, side, gain): Observation) {
        if self.gates.len() <= gate {
            self.gates.resize(gate + 1, Default::default());
        }
        let (sum, count) = &mut self.gates[gate][side as usize];
        (*sum, *count) = (*sum + gain, *count + 1);
    }

    fn of(&self, gate: usize, side: Side) -> (Option<f64>, u32) {
        let (sum, count) = self.gates.get(gate).map_or((0.0, 0), |sides| sides[side as usize]);
        ((count > 0).then(|| sum / f64::from(count)), count)
    }
}

impl Visitor<'_> {
    /// `None` if no range can be split any further.
    pub(super) fn choose_split(
        &mut self,
        ranges: &[Range],
        solved: Option<&Solved<'_>>,
        is_tied: bool,
    ) -> Option<Split> {
        let guided = solved.and_then(|solved| {
            self.on_fraction(ranges, solved)
                .or_else(|| self.on_violation(ranges, solved).filter(|_| !is_tied))
        });
        guided.or_else(|| self.on_widest(ranges, solved.map(|solved| &solved.relaxation)))
    }

    fn on_fraction(&mut self, ranges: &[Range], solved: &Solved<'_>) -> Option<Split> {
        let relaxation = &solved.relaxation;
        let is_fractional =
            |&v: &usize| (relaxation.value(v) - relaxation.value(v).round()).abs() > INTEGRAL;
        let splits = self.shared.program.integers().filter(is_fractional).filter_map(|variable| {
            let value = relaxation.value(variable);
            let distances = [value - value.floor(), value.ceil() - value];
            let first = if distances[0] < 0.4 { Side::Low } else { Side::High };
            Some(Split { distances, first, ..self.at(variable, ranges[variable], value)? })
        });
        let gap = (self.shared.standing.cutoff.ceiling - relaxation.objective())
            .min(relaxation.objective().abs().max(1.0));
        let floor = 1e-6 * gap.abs();
        let score = |gains: [f64; 2]| gains[0].max(floor) * gains[1].max(floor);
        let estimate = |split: &Split| {
            Side::BOTH.map(|side| {
                self.costs.of(split.gate, side).0.unwrap_or(gap) * split.distances[side as usize]
            })
        };
        let mut scored: Vec<(f64, Split)> =
            splits.map(|split| (score(estimate(&split)), split)).collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut trials, is_choice) = (0, scored.len() > 1);
        for (known, split) in &mut scored {
            if is_choice
                && trials < MOST_TRIALS
                && Side::BOTH.iter().any(|&side| self.costs.of(split.gate, side).1 < RELIABLE)
            {
                trials += 1;
                *known = score(Side::BOTH.map(|side| self.try_out(relaxation, split, side, gap)));
            }
        }
        scored
            .into_iter()
            .reduce(|best, next| if next.0 > best.0 { next } else { best })
            .map(|(_, split)| split)
    }

    /// The gain of a few pivots in one part.
    fn try_out(&mut self, relaxation: &Relaxation<'_>, split: &Split, side: Side, gap: f64) -> f64 {
        let mut trial = relaxation.clone();
        trial.restrict(split.gate, split.parts[side as usize]);
        let gain =
            match trial.pivot(self.shared.standing.cutoff.ceiling, TRIAL_PIVOTS, &mut self.work) {
                Status::Infeasible | Status::AboveCutoff => gap,
                _ => (trial.objective() - relaxation.objective()).max(0.0).min(gap),
            };
        self.observe(split.gate, side, gain / split.distances[side as usize].max(0.05));
        gain
    }

    fn on_violation(&mut self, ranges: &[Range], solved: &Solved<'_>) -> Option<Split> {
        let blame = self.blame(ranges, solved);
        blame.into_iter().find_map(|(gate, _)| {
            self.near(gate, ranges[gate], Some(solved.relaxation.value(gate)))
        })
    }

    /// The inputs and linear sums whose widths keep the bound down, the worst first.
    pub(super) fn blame(&mut self, ranges: &[Range], solved: &Solved<'_>) -> Vec<(usize, f64)> {
        let (lifted, relaxation) = (self.shared.lifted, &solved.relaxation);
        self.work.ranges(2 * ranges.len());
        let mut weights = vec![0.0; ranges.len()];
        solved.minorant.weights().for_each(|(gate, weight)| weights[gate] += weight);
        for (binding, multiplier) in relaxation.bindings() {
            let Binding::Cut(cut) = binding else { continue };
            cut.for_each_bounded_gate(lifted, |gate, size| {
                weights[gate] += multiplier.abs() * size
            });
        }
        let heaviest = lifted
            .nonlinear_gates()
            .iter()
            .map(|&gate| weights[gate] * self.shared.scale(gate))
            .fold(1e-300, f64::max);
        let mut scores = vec![0.0; ranges.len()];
        for &gate in lifted.nonlinear_gates() {
            let (truth, is_convex_side) = match *lifted.gate(gate) {
                Gate::Product(a, b) => (relaxation.value(a) * relaxation.value(b), false),
                Gate::Power(base, exponent) => {
                    let (truth, bend) =
                        (relaxation.value(base).power(exponent), ranges[base].pow(exponent - 2));
                    (truth, (bend * Range::exactly(truth - relaxation.value(gate))).low >= 0.0)
                }
                _ => continue,
            };
            let error = (truth - relaxation.value(gate)).abs();
            if error > 1e-9 * ranges[gate].width().min(truth.abs().max(1.0)) {
                // More tangents would mend the convex side without a split.
                let weight = weights[gate] + 1e-3 * heaviest / self.shared.scale(gate);
                scores[gate] = error * weight * if is_convex_side { 0.02 } else { 1.0 };
            }
        }
        self.pass_down(&mut scores, ranges);
        let mut blamed: Vec<_> =
            scores.into_iter().enumerate().filter(|&(_, score)| score > 0.0).collect();
        blamed.sort_by(|a, b| b.1.total_cmp(&a.1));
        blamed
    }

    /// Hands each gate's score to its operands, down to the gates that can be split.
    fn pass_down(&self, scores: &mut [f64], ranges: &[Range]) {
        let lifted = self.shared.lifted;
        let share = |gate: usize| (ranges[gate].width() / self.shared.scale(gate)).min(1e6);
        for gate in (lifted.circuit.inputs()..scores.len()).rev() {
            if scores[gate] == 0.0 || lifted.is_linear(gate) {
                continue;
            }
            let parts: Vec<(usize, f64)> = match lifted.gate(gate) {
                Gate::Sum { terms, .. } => terms
                    .iter()
                    .map(|(g, c)| (*g, (c.approximate() * ranges[*g].width()).abs().min(1e100)))
                    .collect(),
                other => other.operands().map(|operand| (operand, share(operand))).collect(),
            };
            let (score, largest) = (
                std::mem::take(&mut scores[gate]),
                parts.iter().fold(1e-300, |a, part| part.1.max(a)),
            );
            parts.into_iter().for_each(|(operand, part)| scores[operand] += score * part / largest);
        }
    }

    /// Unbounded ranges go first, and then integers. It makes sure that boxes shrink to points.
    fn on_widest(
        &mut self,
        ranges: &[Range],
        relaxation: Option<&Relaxation<'_>>,
    ) -> Option<Split> {
        let (program, lifted) = (self.shared.program, self.shared.lifted);
        let urgency = |&variable: &usize| {
            let range = ranges[variable];
            let is_curved = |&user: &usize| {
                !matches!(lifted.gate(user), Gate::Sum { .. })
                    || !lifted.circuit.users(user).is_empty()
            };
            let is_curved = lifted.circuit.users(variable).iter().any(is_curved);
            let is_integer = program.unknowns[variable].is_integer;
            match range.is_bounded() {
                false if is_curved || is_integer => (3, -range.nearest_zero().abs()),
                false => (0, -range.nearest_zero().abs()),
                true => (
                    u8::from(is_curved || is_integer) + u8::from(is_integer),
                    range.width() / self.shared.scale(variable),
                ),
            }
        };
        let open = (0..program.size()).filter(|&v| program.unknowns[v].fixed_value().is_none());
        let mut order: Vec<_> = open
            .filter(|&v| {
                !lifted.circuit.users(v).is_empty()
                    || v == lifted.objective.relaxed.gate
                    || program.unknowns[v].is_integer
            })
            .collect();
        order.sort_by(|a, b| {
            urgency(b).0.cmp(&urgency(a).0).then(urgency(b).1.total_cmp(&urgency(a).1))
        });
        let first = *order.first()?;
        let mut splits =
            order.into_iter().map(|v| self.near(v, ranges[v], relaxation.map(|r| r.value(v))));
        // A range that has run off to infinity will never be closed by splitting the others.
        if ranges[first].is_bounded() { splits.flatten().next() } else { splits.next()? }
    }

    /// A split near a value, and clear of the ends and of the best point.
    fn near(&self, gate: usize, range: Range, value: Option<f64>) -> Option<Split> {
        let best = self.shared.standing.best.as_ref().map(|best| best.gates[gate]);
        let value = value.filter(|value| value.is_finite()).unwrap_or_else(|| range.middle());
        let size = range.nearest_zero().abs().max(best.map_or(0.0, f64::abs)).max(1.0);
        let window = Range::within(1e3 * size).meet(range).filter(|_| range.width() > 1e5 * size);
        let mut point = match (range.low.is_finite(), range.high.is_finite()) {
            (false, false) => best.map_or(0.0, |best| best - size),
            (true, false) => range.low.max(0.0) + 3.0 * size,
            (false, true) => range.high.min(0.0) - 3.0 * size,
            _ if self.shared.lifted.circuit.is_integer(gate) && window.is_none() => value,
            _ => {
                let range = window.unwrap_or(range);
                (0.75 * value + 0.25 * range.middle())
                    .max(range.low + 0.2 * range.width())
                    .min(range.high - 0.2 * range.width())
            }
        };
        if self.shared.lifted.circuit.is_integer(gate) {
            point =
                if point.round() < range.middle() { point.round() } else { point.round() - 1.0 };
        } else if let Some(best) =
            best.filter(|best| range.is_bounded() && (best - point).abs() < 0.08 * range.width())
        {
            // A minimiser on the cut would keep both parts alive.
            point = best + 0.08 * range.width() * if best < range.middle() { 1.0 } else { -1.0 };
        }
        let is_low_first = if range.is_bounded() { value <= point } else { range.low.is_finite() };
        Some(Split {
            first: if is_low_first { Side::Low } else { Side::High },
            ..self.at(gate, range, point)?
        })
    }

    fn at(&self, gate: usize, range: Range, point: f64) -> Option<Split> {
        let (end, start) = if self.shared.lifted.circuit.is_integer(gate) {
            let end = point.floor().min(range.high - 1.0).max(range.low);
            Some((end, end + 1.0)).filter(|_| range.width() >= 1.0 && end.abs() < FARTHEST_SPLIT)?
        } else {
            let is_wide = range.width()
                > FINEST_SHARE * range.nearest_zero().abs().max(self.shared.scale(gate).min(1.0));
            let is_inside = range.low < point
                && point < range.high
                && (range.is_bounded() || point.abs() < FARTHEST_SPLIT);
            (is_wide && is_inside).then_some((point, point))?
        };
        let parts = [Range { high: end, ..range }, Range { low: start, ..range }];
        Some(Split { gate, parts, distances: [0.0; 2], first: Side::Low })
    }
}
