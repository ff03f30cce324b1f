//! What holds at each point of a region that is feasible and good enough.

use polyopt_interval::Range;
use polyopt_poly::Monomial;

use super::chart::{Chart, Enclosed};
use super::moments::HalfSpace;

/// Each pair of half-spaces gives a premise, so only the latest are used.
const MOST_HALF_SPACES: usize = 6;

#[derive(Default)]
pub(super) struct Premises {
    /// These are not negative.
    pub(super) inequalities: Vec<Enclosed>,
    pub(super) equations: Vec<Enclosed>,
}

impl Premises {
    pub(super) fn add(&mut self, premise: Enclosed, is_equation: bool) {
        let list = if is_equation { &mut self.equations } else { &mut self.inequalities };
        list.extend((premise.degree() > 0).then(|| premise.normalised()));
    }

    /// Adds the ends of the chart's box. Two ends go as their product, which implies both.
    pub(super) fn add_walls(&mut self, chart: &Chart<'_>) {
        for (number, axis) in chart.axes.iter().enumerate() {
            let coordinate = Enclosed::from_iter([(Monomial::power(number, 1), Range::ONE)]);
            let sides = [coordinate.above(axis.ends[0]), coordinate.below(axis.ends[1])];
            let wall = sides.into_iter().flatten().reduce(|a, b| a.times(&b));
            wall.into_iter().for_each(|wall| self.add(wall, axis.is_two_valued));
        }
    }

    /// Adds half-spaces. Their products are what bends a nonconvex direction straight.
    pub(super) fn add_half_spaces(&mut self, half_spaces: &[HalfSpace], chart: &Chart<'_>) {
        let latest = half_spaces.iter().rev().take(MOST_HALF_SPACES);
        let slacks: Vec<Enclosed> =
            latest.map(|half| chart.affine(&half.normal, -half.offset)).collect();
        for (k, slack) in slacks.iter().enumerate() {
            let highest = chart.values_of(slack).high;
            let rest = slack.below(Range { low: highest, high: highest });
            self.add(rest.map_or_else(|| slack.clone(), |rest| rest.times(slack)), false);
            slacks[..k].iter().for_each(|other| self.add(other.times(slack), false));
        }
    }

    /// Adds that the target is at most this.
    pub(super) fn add_ceiling(&mut self, target: &Enclosed, top: f64) {
        target
            .below(Range { low: top, high: top })
            .into_iter()
            .for_each(|room| self.add(room, false));
    }
}
