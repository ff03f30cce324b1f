//! One box: narrow it, bound it, and close it or split it.

use polyopt_interval::{Empty, Enclosure, Range};
use polyopt_numeric::Status;

use super::Shared;
use super::branch::{INTEGRAL, Observation, Pseudocosts};
use super::node::{Node, Origin};
use crate::close::{ExactBox, by_exact_multipliers};
use crate::guess::Guess;
use crate::journal::{Argument, Conclusion, Event, Fork, Trail};
use crate::narrow::{by_growth, by_optimality, by_probing};
use crate::program::Side;
use crate::relaxation::{Minorant, Relaxation};
use crate::standing::Standing;
use crate::work::Work;

/// The relative gap below which floats cannot be expected to part a bound from the best value.
const TIED_GAP: f64 = 1e-9;
/// The relative gap below which a box probably holds a rival of the best point.
const RIVAL_GAP: f64 = 1e-4;

/// How hard a visit tries before it splits.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// Times that the box is bounded and narrowed, while that shrinks it well.
    passes: usize,
    cut_rounds: usize,
    /// The gates most to blame for the bound, whose ranges each pass probes.
    probes: usize,
    /// Whether it also probes every variable of a product or a power.
    probes_all_factors: bool,
}

impl Effort {
    pub(super) const ROOT: Self =
        Self { passes: 12, cut_rounds: 60, probes: 16, probes_all_factors: true };
    const NODE: Self = Self { passes: 4, cut_rounds: 12, probes: 8, probes_all_factors: false };
}

/// An optimal relaxation, with what it proves.
pub(super) struct Solved<'a> {
    pub(super) relaxation: Relaxation<'a>,
    pub(super) minorant: Minorant,
}

pub(super) enum Fate {
    Closed(Trail),
    /// The part to visit first comes first.
    Split([Node; 2]),
    /// It can be neither closed nor split.
    Stuck(Node),
}

/// What one task of a round works with. It changes nothing that others see.
pub(super) struct Visitor<'a> {
    pub(super) shared: &'a Shared<'a>,
    pub(super) costs: Pseudocosts,
    pub(super) observations: Vec<Observation>,
    pub(super) guesses: Vec<Guess>,
    /// Points whose boxes were closed on the promise that they will be looked at exactly.
    pub(super) points: Vec<Vec<f64>>,
    /// The latest solution of a relaxation, as a start for heuristics.
    pub(super) start: Option<Vec<f64>>,
    pub(super) work: Work,
}

impl<'a> Visitor<'a> {
    pub(super) fn new(shared: &'a Shared<'a>, costs: &Pseudocosts) -> Self {
        let (observations, guesses, points, start, work) = Default::default();
        Self { shared, costs: costs.clone(), observations, guesses, points, start, work }
    }

    pub(super) fn observe(&mut self, gate: usize, side: Side, gain: f64) {
        self.costs.observe((gate, side, gain));
        self.observations.push((gate, side, gain));
    }

    pub(super) fn visit(&mut self, mut node: Node) -> Fate {
        let changed = Vec::from_iter(node.origin.map(|origin| origin.gate));
        let inherited = node.bound;
        let Ok(solved) = self.tighten(&mut node, changed, Effort::NODE) else {
            return Fate::Closed(node.trail);
        };
        let is_tied = self.gap(node.bound) <= TIED_GAP;
        let has_risen = node.bound - inherited > TIED_GAP * node.bound.abs();
        node.idle_splits =
            if has_risen || !node.bound.is_finite() { 0 } else { node.idle_splits + 1 };
        let split = self.choose_split(&node.ranges, solved.as_ref(), is_tied);
        self.look_for_points(&node, solved.as_ref(), split.is_none());
        let Some(split) = split else { return Fate::Stuck(node) };
        tracing::trace!(node.depth, node.bound, split.gate, ?split.parts, "splitting a box");
        node.depth += 1;
        node.tied_splits +=
            u32::from(is_tied && !self.shared.lifted.circuit.is_integer(split.gate));
        let mut trails = node.trail.fork(Fork::Gate(split.gate, split.parts));
        Fate::Split([split.first, split.first.opposite()].map(|side| {
            let origin =
                Origin { gate: split.gate, side, distance: split.distances[side as usize] };
            let trail = std::mem::take(&mut trails[side as usize]);
            let mut child = Node { origin: Some(origin), trail, ..node.clone() };
            child.ranges[split.gate] = split.parts[side as usize];
            child
        }))
    }

    /// Narrows and bounds a node, and fails if it holds nothing better than the incumbent.
    pub(super) fn tighten(
        &mut self,
        node: &mut Node,
        mut changed: Vec<usize>,
        effort: Effort,
    ) -> Result<Option<Solved<'a>>, Empty> {
        changed.extend(self.shared.standing.cutoff.apply(&mut node.ranges, &mut node.trail)?);
        self.narrow(node, changed)?;
        for pass in 1.. {
            let before = node.ranges[..self.shared.program.size()].to_vec();
            let exact = self.close(node)?;
            let Some(solved) = self.relax(node, effort)? else { return Ok(None) };
            // Unbounded gates can keep rounded multipliers from proving what exact ones do.
            let optimum = Some(solved.relaxation.objective()).filter(|value| !value.is_nan());
            let optimum = optimum.unwrap_or(f64::MIN).clamp(f64::MIN, f64::MAX);
            let estimate =
                self.shared.lifted.objective.relaxed.of_gate(Range::exactly(optimum)).low;
            if let Some(exact) =
                exact.map(Ok).or_else(|| self.exact_box(node, estimate)).transpose()?
            {
                by_exact_multipliers(
                    self.shared.setting(),
                    &exact,
                    &solved.relaxation.bindings(),
                    &mut node.trail,
                    &mut self.work,
                )
                .inspect_err(|_| tracing::trace!("exact multipliers close a box"))?;
            }
            let mut changed = solved.minorant.narrow(
                &mut node.ranges,
                self.shared.standing.cutoff.ceiling,
                &mut node.trail,
            )?;
            changed.extend(self.probe(node, &solved, effort)?);
            self.narrow(node, changed)?;
            if pass == effort.passes || !has_shrunk(&before, &node.ranges) {
                return Ok(Some(solved));
            }
        }
        Ok(None)
    }

    /// What [`tighten`](Self::tighten) does without a relaxation.
    pub(super) fn narrow_and_close(&mut self, node: &mut Node) -> Result<(), Empty> {
        self.shared.standing.cutoff.apply(&mut node.ranges, &mut node.trail)?;
        self.narrow(node, (0..node.ranges.len()).collect())?;
        self.close(node).map(drop)
    }

    fn narrow(&mut self, node: &mut Node, changed: Vec<usize>) -> Result<(), Empty> {
        let (Shared { program, lifted, .. }, work) = (self.shared, &mut self.work);
        let (ranges, trail) = (&mut node.ranges[..], &mut node.trail);
        trail.note(|| Event::Propagation(changed.clone()));
        lifted.propagate(ranges, changed, work)?;
        let changed = match ranges[..program.size()].iter().all(|range| range.is_bounded()) {
            true => by_optimality(program, lifted, ranges, trail, work)?,
            false => by_growth(lifted, ranges, trail, work)?,
        };
        if !changed.is_empty() {
            trail.note(|| Event::Propagation(changed.clone()));
            lifted.propagate(ranges, changed, work)?;
        }
        program.check_integers(ranges).inspect_err(|_| trail.note(|| Event::Evaluation))?;
        if (0..program.size()).all(|v| {
            program.unknowns[v].fixed_value().is_some()
                || program.unknowns[v].is_integer && ranges[v].is_point()
        }) {
            trail.note(|| Event::Evaluation);
            self.points.push(ranges[..program.size()].iter().map(|range| range.low).collect());
            return Err(Empty);
        }
        let bound = lifted.objective.range(ranges).low;
        self.raise(node, bound)
    }

    fn raise(&self, node: &mut Node, bound: f64) -> Result<(), Empty> {
        node.bound = node.bound.max(bound);
        if node.bound >= self.shared.standing.cutoff.value { Err(Empty) } else { Ok(()) }
    }

    /// The distance from a bound to the best value, relative to the sizes involved.
    fn gap(&self, bound: f64) -> f64 {
        let (Standing { best, cutoff, .. }, output) =
            (self.shared.standing, &self.shared.lifted.objective.relaxed);
        if cutoff.level.is_none() {
            return f64::INFINITY;
        }
        let size = best
            .as_ref()
            .map_or(cutoff.value, |best| output.scale.approximate() * best.gates[output.gate]);
        (cutoff.value - bound) / size.abs().max(1e-3).max(1e-5 * cutoff.value.abs())
    }

    /// Tries the closing arguments that need no relaxation, and returns the exact box if it was made.
    fn close(&mut self, node: &mut Node) -> Result<Option<ExactBox>, Empty> {
        let Shared { program, lifted, standing, .. } = self.shared;
        self.work.floats(8 * standing.closers.len());
        let near = standing
            .closers
            .iter()
            .filter(|closer| is_close(&closer.position, &node.ranges))
            .take(4);
        // Where minimisers spread far, the best point can close a box that is nowhere near it.
        let far = standing.best_closer().filter(|best| {
            self.gap(node.bound) <= TIED_GAP && !is_close(&best.position, &node.ranges)
        });
        for closer in near.chain(far) {
            let preimage = closer.symmetry.as_ref().map(|symmetry| symmetry.preimage(&node.ranges));
            let ranges = preimage.as_ref().unwrap_or(&node.ranges);
            if let Some(way) = closer.centre.closes(program, lifted, ranges, &mut self.work) {
                tracing::trace!(
                    ?way,
                    by_symmetry = closer.symmetry.is_some(),
                    "a centre closes a box"
                );
                let (centre, symmetry) = (closer.centre.clone(), closer.symmetry.clone());
                let argument = node.trail.argument(|| Argument::Closing { centre, symmetry, way });
                return Err(node.trail.close(&argument));
            }
        }
        self.exact_box(node, f64::NEG_INFINITY).transpose()
    }

    /// Exact arithmetic is dear, so a tie that it fails to settle is tried ever more rarely.
    fn exact_box(&mut self, node: &mut Node, estimate: f64) -> Option<Result<ExactBox, Empty>> {
        let cutoff = &self.shared.standing.cutoff;
        let value = cutoff.level.as_ref().filter(|_| cutoff.is_exact)?;
        let is_due = self.gap(node.bound.max(estimate)) <= TIED_GAP
            && (node.tied_splits < 4 || node.tied_splits.is_multiple_of(4));
        is_due.then(|| {
            ExactBox::new(self.shared.lifted, &node.ranges, value, &mut node.trail, &mut self.work)
                .inspect_err(|_| tracing::trace!("exact propagation closes a box"))
        })
    }

    fn relax(&mut self, node: &mut Node, effort: Effort) -> Result<Option<Solved<'a>>, Empty> {
        let (lifted, ceiling) = (self.shared.lifted, self.shared.standing.cutoff.ceiling);
        let output = &lifted.objective.relaxed;
        let mut relaxation = Relaxation::new(self.shared.setting(), &node.ranges, &node.basis);
        let mut cutoff = ceiling;
        let result = loop {
            let status = relaxation.solve(&node.ranges, cutoff, effort.cut_rounds, &mut self.work);
            match relaxation.minorant(
                &node.ranges,
                status,
                (output.gate, Side::Low),
                &mut node.trail,
                &mut self.work,
            ) {
                // Stopping early proved too little.
                Ok(Some(m))
                    if status == Status::AboveCutoff && m.bound(&node.ranges) <= ceiling =>
                {
                    cutoff = f64::INFINITY
                }
                result => break result,
            }
        };
        let bound = match &result {
            Ok(minorant) => {
                minorant.as_ref().map_or(f64::NEG_INFINITY, |minorant| minorant.bound(&node.ranges))
            }
            Err(Empty) => f64::INFINITY,
        };
        if let Some(Origin { gate, side, distance }) =
            node.origin.take().filter(|origin| origin.distance > 0.0)
        {
            let gain = (bound.min(ceiling) - node.relaxed).max(0.0);
            if gain.is_finite() {
                self.observe(gate, side, gain / distance.max(0.05));
            }
        }
        let Some(minorant) = result? else { return Ok(None) };
        let mut above = Range { low: bound, high: f64::INFINITY };
        node.trail.conclude(&minorant.argument, Conclusion::Bounded(output.gate, above));
        above.common(&Range { high: ceiling, ..Range::ALL })?;
        if lifted.circuit.is_integer(output.gate) {
            above = above.integers()?;
        }
        (node.basis, node.relaxed) = (relaxation.basis(), bound);
        self.raise(node, output.of_gate(above).low)?;
        Ok(Some(Solved { relaxation, minorant }))
    }

    fn probe(
        &mut self,
        node: &mut Node,
        solved: &Solved<'a>,
        effort: Effort,
    ) -> Result<Vec<usize>, Empty> {
        let (program, lifted) = (self.shared.program, self.shared.lifted);
        let ranges = &mut node.ranges[..];
        let mut gates: Vec<usize> =
            (0..program.size()).filter(|&v| !ranges[v].is_bounded()).collect();
        if effort.probes_all_factors {
            let operands =
                lifted.nonlinear_gates().iter().flat_map(|&gate| lifted.gate(gate).operands());
            let linear = operands.filter(|&gate| lifted.is_linear(gate));
            gates.extend(linear.flat_map(|gate| lifted.circuit.support(gate)));
        }
        let is_spatial =
            self.is_integral(&solved.relaxation.point()) && program.continuous().next().is_some();
        if is_spatial || effort.probes_all_factors {
            gates.extend(
                self.blame(ranges, solved).into_iter().map(|(gate, _)| gate).take(effort.probes),
            );
        }
        gates.sort_unstable();
        gates.dedup();
        gates.retain(|&gate| !ranges[gate].is_point());
        if gates.is_empty() {
            return Ok(gates);
        }
        let (mut relaxation, objective) =
            (solved.relaxation.clone(), lifted.objective.relaxed.gate);
        relaxation.restrict(objective, ranges[objective]);
        by_probing(
            &mut relaxation,
            ranges,
            &gates,
            effort.cut_rounds / 20,
            &mut node.trail,
            &mut self.work,
        )
    }

    /// Polishes the relaxation's solution if it may be feasible, or near a rival of the best point.
    pub(super) fn look_for_points(
        &mut self,
        node: &Node,
        solved: Option<&Solved<'_>>,
        is_last_chance: bool,
    ) {
        let Shared { program, standing, .. } = self.shared;
        let middle = || node.ranges[..program.size()].iter().map(|range| range.middle()).collect();
        let point: Vec<f64> = solved.map_or_else(middle, |solved| solved.relaxation.point());
        if self.is_integral(&point) {
            let is_known =
                standing.closers.iter().any(|closer| is_close(&closer.position, &node.ranges))
                    || self.guesses.iter().any(|guess| is_close(&guess.point, &node.ranges));
            let is_settled = program.integers().all(|v| node.ranges[v].is_point());
            let is_due = match self.gap(node.bound) {
                gap if gap <= TIED_GAP => node.tied_splits.is_multiple_of(4),
                gap if gap <= RIVAL_GAP => node.depth.is_multiple_of(2),
                // A bound that splitting no longer raises is probably the value of a point.
                _ => {
                    node.idle_splits >= 4
                        && node.idle_splits.is_power_of_two()
                        && node.bound > self.shared.lifted.floor()
                }
            };
            self.work.floats(20 * program.circuit.gates().len());
            if is_settled && !is_known && (is_due || is_last_chance) || self.seems_better(&point) {
                let found = self.shared.finder().polish(&point, &mut self.work);
                self.guesses.extend(found.filter(|guess| standing.is_promising(guess)));
            }
        }
        self.start = Some(point);
    }

    fn is_integral(&self, point: &[f64]) -> bool {
        self.shared.program.integers().all(|v| (point[v] - point[v].round()).abs() <= INTEGRAL)
    }

    fn seems_better(&self, point: &[f64]) -> bool {
        let program = self.shared.program;
        let values = program.circuit.evaluate(point);
        let known = self
            .guesses
            .iter()
            .map(|guess| guess.value)
            .fold(self.shared.standing.cutoff.value, f64::min);
        let holds = |(row, &gate): (&crate::program::Row, &usize)| {
            values[gate] >= -1e-5 && (!row.is_equation || values[gate] <= 1e-5)
        };
        values[program.outputs[0]] + 1e-7 * values[program.outputs[0]].abs().max(1.0) < known
            && program.rows.iter().zip(&program.outputs[1..]).all(holds)
    }
}

/// Whether a point is within about a box's own width of it.
fn is_close(point: &[f64], ranges: &[Range]) -> bool {
    point.iter().zip(ranges).all(|(x, range)| {
        let reach = range.width().min(0.5 * x.abs().max(range.nearest_zero().abs()).max(1.0))
            + 1e-7 * x.abs().max(1.0);
        range.low - reach <= *x && *x <= range.high + reach
    })
}

/// Whether the ranges are so much narrower that a new relaxation would be much tighter.
fn has_shrunk(before: &[Range], after: &[Range]) -> bool {
    let open =
        before.iter().zip(after).filter(|(old, _)| old.width() > 1e-10 * old.nearest_zero().abs());
    let (gain, count) = open.fold((0.0, 0.0), |(gain, count), (old, new)| {
        let share = if old.is_bounded() {
            new.width() / old.width()
        } else {
            f64::from(!new.gains_on(old))
        };
        (gain + 1.0 - share, count + 1.0)
    });
    gain > 0.15 * count
}
