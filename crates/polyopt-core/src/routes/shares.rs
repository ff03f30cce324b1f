//! How a turn is shared between the routes.

use polyopt_search::Search;

use crate::{Domain, Polynomials, Problem, Relation};

/// Above this many expected critical points, as a power of 2, the algebra ends only by luck.
const HOPELESS_BITS: f64 = 13.0;

/// What the algebra is granted for a unit of the search's work.
#[derive(Clone, Copy)]
pub(super) struct Shares {
    /// The logarithm of the expected number of critical points on all faces.
    bits: f64,
    /// Whether the algebra must solve the whole problem's system even if the search succeeds.
    is_needed_anyway: bool,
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
        let bits = |degree: f64| f64::from((degree.max(1.0) as u32).pow(2).ilog2()) / 2.0;
        let on_a_face = equations.iter().map(|c| bits(degree(&c.polynomial))).sum::<f64>()
            + freedom as f64 * bits(highest - 1.0);
        let faces = inequalities.len().min(2 * freedom) as f64 / 2.0 + integers as f64;
        let is_needed_anyway =
            polynomials == Polynomials::Always && inequalities.is_empty() && integers == 0;
        Self { bits: on_a_face + faces, is_needed_anyway }
    }

    pub(super) fn algebra(self, search: &Search, search_work: u64) -> u64 {
        // With no point or no bound, the search may be facing a limit at infinity.
        let is_blind = search.improvements() == 0 || search.bound().is_none();
        let (times, over) = match (self.bits > HOPELESS_BITS, is_blind || self.is_needed_anyway) {
            (false, true) => (8, 1),
            (false, false) => (1, 1),
            (true, true) => (1, 3),
            (true, false) => (1, 8),
        };
        search_work * times / over
    }
}
