//! Bounds and small boxes from sums of squares.
//!
//! An exact certificate of the minimum would be singular and irrational. These ask for less: a
//! bound just below it, with enough left over to confine every better point to a tiny box.

mod certify;
mod chart;
mod cliques;
mod identity;
mod moments;
mod premises;
#[cfg(test)]
mod tests;

use polyopt_interval::{Empty, Enclosure, Range};
use polyopt_numeric::InteriorPoint;
use polyopt_poly::{Monomial, QPolynomial};

pub(crate) use self::certify::Certificate;
use self::certify::{Margin, Remainder, SLACK};
use self::chart::{Axis, Chart, Enclosed};
use self::identity::Identity;
pub(crate) use self::moments::{HalfSpace, Moments};
use self::premises::{Premises, Scaled};
pub(crate) use self::premises::{Quantity, Walls};
use crate::journal::{Argument, Conclusion, Trail};
use crate::program::Program;
use crate::work::Work;

/// The normal matrix has the square of this many entries.
const MOST_MONOMIALS: f64 = 3300.0;
const HIGHEST_ORDER: u32 = 8;
/// A row with more variables does not make them a clique, unless its terms do.
const WIDEST_LINKED_ROW: usize = 8;
const EXPECTED_STEPS: f64 = 18.0;
/// Up to this cost, rows are made cliques so that their multipliers need not be constants.
const MODEST_COST: u64 = 200_000_000;
/// The premise on the objective is loosened by this, so that the relaxation keeps an interior.
const HEADROOM: f64 = 0.02;
/// With a smaller gap, the good points probably lie close to the centre.
const SMALL_GAP: f64 = 1e-3;

/// The shape of a program's identities.
pub(crate) struct Squares {
    /// Groups of unknowns.
    cliques: Vec<Vec<usize>>,
    /// Of all functions together, multiplied out.
    terms: usize,
    degree: u32,
    is_dense: bool,
}

/// What is asked of a box.
pub(crate) struct Question<'a> {
    pub(crate) order: u32,
    /// They cut the box down to the region that is meant.
    pub(crate) half_spaces: &'a [HalfSpace],
    /// Only this point can be proved the one near which all good points lie.
    pub(crate) centre: &'a [f64],
    /// Points with a higher value are of no interest.
    pub(crate) cutoff: f64,
}

/// What a relaxation proves about a box, and what it suggests.
pub(crate) struct Reply {
    pub(crate) bound: f64,
    /// The distance from the bound to the cutoff, in units of the objective's change across the box.
    pub(crate) gap: f64,
    pub(crate) moments: Moments,
}

/// The monomials up to a degree in so many variables.
fn monomial_count(variables: usize, degree: u32) -> f64 {
    (1..=degree).fold(1.0, |count, k| count * (variables as f64 + f64::from(k)) / f64::from(k))
}

/// Whether a function has a good share of all possible terms in several variables.
pub fn is_dense(function: &QPolynomial) -> bool {
    let (terms, width) = (function.terms().len() as f64, function.variables().len());
    function.degree() >= 2
        && terms >= 20.0
        && terms >= 0.5 * monomial_count(width, function.degree())
}

impl Squares {
    /// `None` if the program is linear, or far too large.
    pub(crate) fn of(program: &Program, work: &mut Work) -> Option<Self> {
        let written = || program.rows.iter().map(|row| &row.expression).chain([&program.objective]);
        let steps = written().map(|function| program.graph.expansion_steps(function));
        let steps = steps.fold(0, u64::saturating_add);
        let degree = written().map(|function| program.graph.degree(function)).max()?;
        (steps <= 100_000 && (2..=2 * HIGHEST_ORDER).contains(&degree)).then_some(())?;
        work.long_numbers(steps as usize);
        let rows: Vec<_> =
            (0..program.rows.len()).map(|k| program.expanded_row(k)).collect::<Option<_>>()?;
        let functions = [&rows[..], &[program.expanded_objective()?]].concat();
        let mut squares = Self {
            cliques: Vec::new(),
            terms: functions.iter().map(|function| function.terms().len()).sum(),
            degree: functions.iter().map(|function| function.degree()).fold(1, u32::max),
            is_dense: functions.iter().any(|function| is_dense(function)),
        };
        for widest in [WIDEST_LINKED_ROW, 0] {
            let terms = functions.iter().flat_map(|function| function.terms());
            let of_terms =
                terms.map(|(monomial, _)| monomial.powers().map(|power| power.0).collect());
            let of_rows = rows.iter().map(|row| row.variables());
            let groups = of_rows.filter(|group| group.len() <= widest).chain(of_terms);
            squares.cliques = cliques::cliques(program.size(), groups);
            if squares.cost(squares.lowest_order()).is_some_and(|cost| cost <= MODEST_COST) {
                break;
            }
        }
        Some(squares)
    }

    pub(crate) fn lowest_order(&self) -> u32 {
        self.degree.div_ceil(2)
    }

    /// Whether linear relaxations, which bound each term by itself, will be very weak.
    pub(crate) fn is_dense(&self) -> bool {
        self.is_dense
    }

    /// The work of one question, roughly, unless it is out of reach.
    pub(crate) fn cost(&self, order: u32) -> Option<u64> {
        let counts = |degree| self.cliques.iter().map(move |c| monomial_count(c.len(), degree));
        let (all, widest) = (counts(2 * order).sum::<f64>(), counts(2 * order).fold(0.0, f64::max));
        let forming =
            counts(order).map(|size| size * size * size * (size / 3.0 + 12.0)).sum::<f64>();
        let step =
            forming + all * (widest * widest / 12.0 + 30.0 * all) + 2e3 * self.terms as f64 + 3e4;
        (all <= MOST_MONOMIALS && order <= HIGHEST_ORDER)
            .then(|| (EXPECTED_STEPS * step / 2.0) as u64)
    }

    /// Bounds the objective on a box, and narrows the unknowns. It fails if no feasible point of
    /// the box has a value below the cutoff.
    pub(crate) fn ask(
        &self,
        program: &Program,
        question: &Question<'_>,
        ranges: &mut [Range],
        trail: &mut Trail,
        work: &mut Work,
    ) -> Result<Reply, Empty> {
        let given = ranges.to_vec();
        let chart = Chart::new(program, &given, question.centre);
        let mut express = |function: Option<&QPolynomial>| {
            chart.express(function.expect("these functions were expanded at the start"), work)
        };
        let target = scaled_objective(express(program.expanded_objective()));
        let [level, unit] = [target.origin, target.unit].map(Range::exactly);
        let in_units = |value: f64| (Range { high: value, ..Range::ALL } - level).divide(unit).high;
        let ceiling = in_units(question.cutoff);
        let mut premises = Premises::default();
        for (k, row) in program.rows.iter().enumerate() {
            premises.add_row(k, express(program.expanded_row(k)), row.is_equation);
        }
        premises.add_walls(&chart);
        premises.add_half_spaces(question.half_spaces, &chart);
        premises.add_ceiling(&target, ceiling + HEADROOM);
        let cliques = self.cliques_in(&chart);
        let identity = Identity::new(&target.polynomial, &premises, &cliques, question.order, work);

        let highest = chart.values_of(&target.polynomial).high;
        let values =
            level + unit * Range { high: highest + SLACK * (1.0 + highest.abs()), ..Range::ALL };
        let plain =
            trail.argument(|| Argument::Squares(Certificate::new(&chart, -1.0 / target.unit)));
        trail.conclude(&plain, Conclusion::Valued(values));
        // Past this value the box is empty. Well short of it, more digits would not close it.
        let goal = in_units(values.high).min(ceiling);
        let point = solve(&identity, work, |point| {
            let spread = point.dual_value - point.value;
            point.value > goal + 1e-6 || spread < 1e-2 * (goal - point.dual_value).min(1.0)
        });
        let (remainder, mut least) = (Remainder::new(&identity, &point, work), f64::NEG_INFINITY);
        let above = |least: f64| level + unit * Range { low: least, ..Range::ALL };
        for margin in [Margin::Thin, Margin::Wide] {
            let bowl = remainder.bowl(margin, &chart, work);
            let certificate = || remainder.certificate(&bowl, &chart, &premises, 1.0 / target.unit);
            let argument = trail.argument(|| Argument::Squares(certificate()));
            trail.conclude(&argument, Conclusion::Valued(above(bowl.constant)));
            for reach in
                bowl.reaches(&identity, &chart, goal).map_err(|_| trail.close(&argument))?
            {
                trail.narrow(&argument, ranges, reach)?;
            }
            least = least.max(bowl.constant);
        }
        // A gap, however small, leaves the Gram matrices singular, and so no margin to narrow with.
        let is_close = ceiling - least < SMALL_GAP && ceiling.abs() < SMALL_GAP;
        if is_close {
            premises.add_ceiling(&target, ceiling + (ceiling - least).max(1e-8));
        }
        let is_loose = |&number: &usize| {
            let Axis { unknown, unit, .. } = chart.axes[number];
            !ranges[unknown].is_bounded() || is_close && ranges[unknown].width() > 0.1 * unit
        };
        let loose: Vec<usize> = (0..chart.axes.len()).filter(is_loose).collect();
        if !loose.is_empty() {
            let target = loose.iter().map(|&k| (Monomial::power(k, 2), -Range::ONE)).collect();
            let identity = Identity::new(&target, &premises, &cliques, question.order, work);
            confine((&identity, &premises), &chart, &loose, ranges, trail, work)?;
        }
        let bound = above(least).low;
        let moments = Moments::of(&identity, &point.duals, &chart, &given[..program.size()]);
        tracing::trace!(
            question.order,
            point.value,
            point.dual_value,
            least,
            goal,
            "sums of squares"
        );
        Ok(Reply { bound, gap: ceiling - least, moments })
    }

    fn cliques_in(&self, chart: &Chart<'_>) -> Vec<Vec<usize>> {
        let axis = |unknown: &usize| chart.axes.binary_search_by_key(unknown, |a| a.unknown).ok();
        self.cliques.iter().map(|clique| clique.iter().filter_map(axis).collect()).collect()
    }
}

/// The objective less its value at the centre, with coefficients of about unit size.
fn scaled_objective(mut polynomial: Enclosed) -> Scaled {
    let (origin, unit) = (polynomial.constant().middle(), polynomial.size());
    polynomial.add(Monomial::one(), -Range::exactly(origin));
    let polynomial = polynomial.scaled(Range::exactly(1.0 / unit));
    Scaled { quantity: Quantity::Objective, origin, unit, polynomial }
}

fn solve(
    identity: &Identity,
    work: &mut Work,
    is_enough: impl Fn(&InteriorPoint) -> bool,
) -> InteriorPoint {
    let point = identity.program().solve(is_enough);
    work.floats(point.operations as usize);
    #[cfg(test)]
    let point = crate::sabotage::corrupt_interior_point(point);
    point
}

/// Narrows some axes by an identity whose target is minus the sum of their squares. Unlike a bound
/// on the objective, that survives several minimisers and a gap.
fn confine(
    (identity, premises): (&Identity, &Premises),
    chart: &Chart<'_>,
    loose: &[usize],
    ranges: &mut [Range],
    trail: &mut Trail,
    work: &mut Work,
) -> Result<(), Empty> {
    let point =
        solve(identity, work, |point| point.dual_value < 0.9 * point.value || point.value > 0.1);
    let remainder = Remainder::new(identity, &point, work);
    let bowl = remainder.bowl(Margin::Thin, chart, work);
    let argument =
        trail.argument(|| Argument::Squares(remainder.certificate(&bowl, chart, premises, 0.0)));
    let squares = Range { high: -bowl.constant, ..Range::ALL };
    let reach = Range::ALL.bases(2, &squares).map_err(|_| trail.close(&argument))?;
    for axis in loose.iter().map(|&number| &chart.axes[number]) {
        trail.narrow(&argument, ranges, (axis.unknown, axis.position(reach)))?;
    }
    Ok(())
}
