//! The best point so far, and the stationary points that are proved to be no better.

use std::cmp::Ordering;
use std::sync::Arc;

use polyopt_interval::{Empty, Enclosure, ExactRange, Range};
use polyopt_poly::{QPolynomial, Rational};
use polyopt_problem::{ExactPoint, Interval};

use crate::close::Centre;
use crate::guess::Guess;
use crate::journal::{Event, Trail};
use crate::lifted::Lifted;
use crate::pin::{Pinned, pin, with_polynomials};
use crate::program::Program;
use crate::symmetry::Symmetry;
use crate::work::Work;

/// Floats whose relative distance is below this may stand for one number. That decides only what is
/// worth trying.
const INDISTINCT: f64 = 1e-6;
/// The precisions at which two values are told apart, before and after exact ways are tried.
const COMPARISON_BITS: [u64; 2] = [400, 4096];
/// Each box looks through the centres, and each guess through those tried.
const MOST_REMEMBERED: usize = 4000;

#[derive(Clone)]
pub(crate) struct Incumbent {
    pub(crate) point: ExactPoint,
    /// The value, if it is known to be rational.
    rational: Option<Rational>,
    pub(crate) value: Interval,
    /// The lifted gates' values there, roughly.
    pub(crate) gates: Vec<f64>,
    centre: Option<Arc<Centre>>,
}

/// A stationary point whose value is not below the best, or its image under a symmetry.
pub(crate) struct Closer {
    pub(crate) centre: Arc<Centre>,
    pub(crate) symmetry: Option<Symmetry>,
    pub(crate) position: Vec<f64>,
}

/// What a point must meet to beat the incumbent.
pub(crate) struct Cutoff {
    /// Its value is strictly below this, once there is anything to beat.
    pub(crate) level: Option<Rational>,
    /// Whether that is the very value to beat, and not just a little above it.
    pub(crate) is_exact: bool,
    /// The level, rounded up.
    pub(crate) value: f64,
    /// Its relaxed objective's gate is at most this, which for an integer is a whole step lower.
    pub(crate) ceiling: f64,
    /// The same for each form of the objective.
    ranges: Result<Vec<(usize, Range)>, Empty>,
}

pub(crate) struct Standing {
    pub(crate) best: Option<Incumbent>,
    pub(crate) cutoff: Cutoff,
    pub(crate) closers: Vec<Closer>,
    /// How often `best` has been replaced.
    pub(crate) changes: u64,
    tried: Vec<Vec<f64>>,
}

fn is_near(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| (a - b).abs() <= (INDISTINCT * a.abs().max(1.0)).min(0.1))
}

impl Cutoff {
    fn below(lifted: &Lifted, value: &Rational, is_exact: bool) -> Self {
        let allowed = lifted.objective.outputs().map(|output| {
            let exact = output.to_gate(&ExactRange::below(value.clone()));
            let exact =
                if lifted.circuit.is_integer(output.gate) { exact.integers()? } else { exact };
            Ok((output.gate, exact.to_range()))
        });
        let ranges: Result<Vec<_>, Empty> = allowed.collect();
        let ceiling = ranges.as_ref().map_or(f64::NEG_INFINITY, |ranges| ranges[0].1.high);
        Self {
            level: Some(value.clone()),
            is_exact,
            value: Range::of_rational(value).high,
            ceiling,
            ranges,
        }
    }

    /// Narrows the objective's gates, and returns those that changed.
    pub(crate) fn apply(
        &self,
        ranges: &mut [Range],
        trail: &mut Trail,
    ) -> Result<Vec<usize>, Empty> {
        let mut changed = Vec::new();
        for &(gate, allowed) in self.ranges.as_ref().map_err(|empty| *empty)? {
            if !ranges[gate].is_inside(allowed) {
                trail.note(|| Event::Cutoff(gate, allowed));
                ranges[gate] = ranges[gate].common(&allowed)?;
                changed.push(gate);
            }
        }
        Ok(changed)
    }
}

impl Standing {
    pub(crate) fn new() -> Self {
        let cutoff = Cutoff {
            level: None,
            is_exact: false,
            value: f64::INFINITY,
            ceiling: f64::INFINITY,
            ranges: Ok(Vec::new()),
        };
        Self { best: None, cutoff, closers: Vec::new(), changes: 0, tried: Vec::new() }
    }

    pub(crate) fn lower_cutoff(&mut self, lifted: &Lifted, value: &Rational, is_exact: bool) {
        if self.cutoff.level.as_ref().is_none_or(|level| value < level) {
            self.cutoff = Cutoff::below(lifted, value, is_exact);
        }
    }

    pub(crate) fn best_closer(&self) -> Option<&Closer> {
        let centre = self.best.as_ref()?.centre.as_ref()?;
        self.closers.iter().find(|closer| Arc::ptr_eq(&closer.centre, centre))
    }

    /// Whether a guess may be better than the incumbent, or tie with it.
    pub(crate) fn is_promising(&self, guess: &Guess) -> bool {
        let value = self.cutoff.value;
        guess.value <= value + INDISTINCT * value.abs().max(1e-3)
            && !self.tried.iter().any(|old| is_near(old, &guess.point))
    }

    /// Makes a guess exact and records what comes of it. Says whether the best value fell.
    pub(crate) fn consider(
        &mut self,
        program: &Program,
        lifted: &Lifted,
        guess: Guess,
        work: &mut Work,
    ) -> bool {
        if !self.is_promising(&guess) {
            return false;
        }
        let found = pin(program, lifted.squares.as_ref(), &guess.point, work);
        tracing::trace!(
            value = guess.value,
            pinned = found.len(),
            stationary = found.iter().any(|p| p.centre.is_some()),
            "a guess"
        );
        if self.tried.len() == MOST_REMEMBERED {
            self.tried.drain(..MOST_REMEMBERED / 2);
        }
        self.tried.push(guess.point);
        found.into_iter().fold(false, |has_fallen, pinned| {
            self.record(program, lifted, pinned, work) | has_fallen
        })
    }

    /// Looks exactly at a point that has no continuous unknown. Says whether the best value fell.
    pub(crate) fn evaluate(
        &mut self,
        program: &Program,
        lifted: &Lifted,
        point: &[f64],
        work: &mut Work,
    ) -> bool {
        pin(program, None, point, work)
            .pop()
            .is_some_and(|pinned| self.record(program, lifted, pinned, work))
    }

    fn record(
        &mut self,
        program: &Program,
        lifted: &Lifted,
        pinned: Pinned,
        work: &mut Work,
    ) -> bool {
        let Pinned { point, centre } = pinned;
        work.long_numbers(4 * program.circuit.gates().len());
        // Two rough guesses often lead to one point, whose tie with itself would be dear to decide.
        if self.best.as_ref().is_some_and(|best| best.centre.is_some() && best.is_at(&point)) {
            return false;
        }
        let rational = point.rational_value(&program.graph, &program.objective);
        let value = rational.clone().map_or_else(
            || point.enclosure_of(&program.graph, &program.objective, 128),
            Interval::point,
        );
        let coordinate =
            |v| point.enclose(&program.graph, &QPolynomial::variable(v), 64).to_range().middle();
        let position: Vec<f64> = (0..program.size()).map(coordinate).collect();
        let new = Incumbent {
            gates: lifted.circuit.evaluate(&position),
            point,
            rational,
            value,
            centre: centre.map(Arc::new),
        };
        #[cfg(test)]
        if crate::sabotage::withholds(&new.value) {
            return false;
        }
        let order = match &self.best {
            None => Some(Ordering::Less),
            Some(best) => new.compare_digits(best, program, COMPARISON_BITS[0]),
        };
        if order.is_none() && self.add_image(program, &position, work) {
            return false;
        }
        let order = order.or_else(|| new.compare_exactly(self.best.as_ref()?, program, work));
        if let Some(centre) =
            new.centre.clone().filter(|_| order.is_some() && self.closers.len() < MOST_REMEMBERED)
        {
            self.closers.push(Closer { centre, symmetry: None, position });
        }
        let has_fallen = order == Some(Ordering::Less);
        // Of two equal points, one with polynomials makes the better answer.
        let is_plainer = |best: &Incumbent| new.plainness() > best.plainness();
        if has_fallen
            || order == Some(Ordering::Equal) && self.best.as_ref().is_some_and(is_plainer)
        {
            self.lower_cutoff(lifted, new.value.high(), new.rational.is_some());
            (self.best, self.changes) = (Some(new), self.changes + 1);
        }
        has_fallen
    }

    /// Adds the incumbent's image near a position as a closer, if a symmetry takes it there.
    fn add_image(&mut self, program: &Program, position: &[f64], work: &mut Work) -> bool {
        let image = self.best.as_ref().and_then(|best| {
            let (centre, from) = (best.centre.clone()?, &best.gates[..position.len()]);
            let symmetry = Symmetry::between(program, [from, position], work)
                .filter(|_| !is_near(from, position))?;
            Some(Closer { centre, symmetry: Some(symmetry), position: position.to_vec() })
        });
        image.map(|closer| self.closers.push(closer)).is_some()
    }
}

impl Incumbent {
    fn is_at(&self, point: &ExactPoint) -> bool {
        let (ExactPoint::Isolated(own), ExactPoint::Isolated(other)) = (&self.point, point) else {
            return false;
        };
        own.coordinates() == other.coordinates() && other.zero().coincides_with(own.zero())
    }

    fn plainness(&self) -> (bool, bool) {
        (self.rational.is_some(), matches!(self.point, ExactPoint::Algebraic(_)))
    }

    fn compare_digits(&self, other: &Self, program: &Program, bits: u64) -> Option<Ordering> {
        let order = |a: &Interval, b: &Interval| {
            Interval::between(a.low() - b.high(), a.high() - b.low()).sign()
        };
        let finer = |side: &Self| side.point.enclosure_of(&program.graph, &program.objective, bits);
        order(&self.value, &other.value).or_else(|| order(&finer(self), &finer(other)))
    }

    fn compare_exactly(
        &self,
        other: &Self,
        program: &Program,
        work: &mut Work,
    ) -> Option<Ordering> {
        let mut value = |side: &Self| match &side.rational {
            Some(rational) => Some(rational.clone().into()),
            None => {
                Some(with_polynomials(&side.point, work)?.value_of(program.expanded_objective()?))
            }
        };
        let exact = value(other).and_then(|theirs| Some(value(self)?.cmp(&theirs)));
        exact.or_else(|| self.compare_digits(other, program, COMPARISON_BITS[1]))
    }
}
