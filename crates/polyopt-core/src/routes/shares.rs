//! How a turn is shared between the routes.

use polyopt_search::{Search, is_dense};

use super::MILLISECOND;
use crate::{Domain, Polynomials, Problem, Relation};

/// Expected critical points, as powers of 2. Up to the first the algebra mostly ends within
/// seconds, and past the second only by luck. Read off the public models and the paper's tables.
const EASY_BITS: f64 = 13.0;
const CONCEIVABLE_BITS: f64 = 20.0;
/// The algebra goes first with this much, within which it ends on most small problems.
pub(super) const HEAD_START: u64 = 12 * MILLISECOND;
/// A search that has gone on this long is no longer the favourite, and its rival's share is whole.
const LONG_SEARCH: u64 = 20_000 * MILLISECOND;

/// The count is far too high for some sparse problems, which a short try finds out.
const HOPE_OF_LUCK: u64 = 250 * MILLISECOND;
/// By now sums of squares have mostly given a dense problem its point and its bound.
const BLIND_FOR_LONG: u64 = 100 * MILLISECOND;

/// The largest share, in sixteenths.
const ALL_BUT_ALONE: u64 = 1024;

/// What the algebra is granted beside the search.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    /// The logarithm of the expected number of critical points on all faces.
    bits: f64,
    /// Whether the algebra must solve the whole problem's system even if the search succeeds,
    /// unless the optimum happens to have a low degree.
    is_needed_anyway: bool,
    /// Whether an equation is written with most of its possible terms, which makes that luck rare.
    has_dense_equation: bool,
}

impl Shares {
    pub(super) fn of(problem: &Problem, polynomials: Polynomials) -> Self {
        let (graph, constraints) = (problem.graph(), problem.written_constraints());
        let degree = |polynomial| f64::from(graph.degree(polynomial));
        let (equations, inequalities): (Vec<_>, Vec<_>) =
            constraints.iter().partition(|c| c.relation == Relation::Equal);
        let reals =
            problem.variables().iter().filter(|variable| variable.domain == Domain::Real).count();
        let (integers, freedom) =
            (problem.variables().len() - reals, reals.saturating_sub(equations.len()));
        let highest = constraints
            .iter()
            .map(|c| degree(&c.polynomial))
            .fold(degree(problem.written_objective()), f64::max);
        // Bézout's count, in whole bits so that no platform's logarithm matters.
        let bits = |degree: f64| f64::from(u64::from(degree.max(1.0) as u32).pow(2).ilog2()) / 2.0;
        let on_a_face = equations.iter().map(|c| bits(degree(&c.polynomial))).sum::<f64>()
            + freedom as f64 * bits(highest - 1.0);
        let faces = inequalities.len().min(2 * freedom) as f64 / 2.0 + integers as f64;
        let is_needed_anyway =
            polynomials == Polynomials::Always && inequalities.is_empty() && integers == 0;
        let has_dense_equation = equations.iter().any(|c| is_dense(&c.polynomial));
        Self { bits: on_a_face + faces, is_needed_anyway, has_dense_equation }
    }

    /// What the algebra gets after the [`HEAD_START`], before the search is prepared.
    pub(super) fn second_start(self) -> u64 {
        let starts = if self.has_dense_equation { 70 } else { 30 };
        if self.is_needed_anyway && self.bits <= CONCEIVABLE_BITS { starts * HEAD_START } else { 0 }
    }

    fn is_bound_to_win(self, search: &Search) -> bool {
        self.is_needed_anyway && search.is_dense()
    }

    /// The algebra's turn after one on the system of an optimum that the search has found.
    pub(super) fn beside_own_system(self, search: &Search, turn: u64, spent: u64) -> u64 {
        match self.is_bound_to_win(search) {
            true => turn * ALL_BUT_ALONE / 16,
            false => self.algebra(search, turn, spent).max(turn / 2),
        }
    }

    /// The algebra's turn after one of the search, which has spent so much in all.
    pub(super) fn algebra(self, search: &Search, turn: u64, spent: u64) -> u64 {
        // With no point or no bound, the search may be facing a limit at infinity.
        let is_blind = search.visited() > 1 && (search.improvements() == 0 || !search.has_bound());
        let sixteenths = match (is_blind || self.is_needed_anyway, self.bits) {
            // Dense polynomials have all the critical points that they can, with long coefficients.
            _ if search.is_dense()
                && !self.is_needed_anyway
                && !(is_blind && spent > BLIND_FOR_LONG) =>
            {
                1
            }
            // The search can then spare the algebra only by the luck of a low degree.
            (true, ..=CONCEIVABLE_BITS)
                if self.is_bound_to_win(search) && spent <= BLIND_FOR_LONG =>
            {
                ALL_BUT_ALONE
            }
            (true, ..=CONCEIVABLE_BITS) => 256,
            (true, _) if spent <= HOPE_OF_LUCK => 32,
            (true, _) => 4,
            (false, ..=EASY_BITS) => 16,
            (false, ..=CONCEIVABLE_BITS) => 6,
            (false, _) => 2,
        };
        turn * sixteenths.max(16 * spent.min(LONG_SEARCH) / LONG_SEARCH) / 16
    }
}
