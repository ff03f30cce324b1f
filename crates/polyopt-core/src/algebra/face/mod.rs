//! A face of the feasible set: a model in which some inequalities are decided.
//!
//! Each feasible point lies on exactly one leaf of the tree of faces, which its active
//! inequalities name. Presolve keeps every point of a face that could be the answer.
//!
//! A [`Face`] is a light node: a box over [`Constraints`] that it shares with its relatives until
//! one of them changes these. The rules that act on a face are functions in the other modules.

mod bisection;
mod branching;
mod constraints;
mod convex;
mod definition;
mod optimality;
mod presolve;
mod shared_polynomial;
mod substitution;

use std::sync::Arc;

use polyopt_interval::Range;
use polyopt_polar::Variety;

pub(super) use bisection::is_ruled_out_by_bisection;
pub(super) use branching::{most_promising_last, split_discrete, split_on_inequality};
pub(super) use presolve::presolve;

use super::bounds::Unknown;
use super::model::{ClosedModel, Model};
use super::patch::Patch;
use constraints::Constraints;
use shared_polynomial::SharedPolynomial;

#[derive(Clone, Debug)]
pub(super) struct Face {
    constraints: Arc<Constraints>,
    /// The box that holds every point of interest.
    unknowns: Vec<Unknown>,
    pub(super) compactness: Compactness,
    /// An undecided inequality that presolve found likely to be active.
    most_violated: Option<SharedPolynomial>,
}

/// Whether only a minimiser can hold the infimum, as when the sublevel sets that matter are compact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Compactness {
    /// Not known, and not to be looked into.
    Unknown,
    /// To be taken as known once the box is bounded.
    OnceBounded,
    Known,
}

impl Face {
    /// The whole feasible set.
    pub(super) fn root(closed: &ClosedModel, compactness: Compactness) -> Self {
        Self {
            constraints: Arc::new(Constraints::of(closed)),
            unknowns: closed.model.variables.clone(),
            compactness,
            most_violated: None,
        }
    }

    /// The same constraints on another box.
    pub(super) fn with_box(&self, unknowns: Vec<Unknown>) -> Self {
        let (constraints, compactness) = (self.constraints.clone(), self.compactness);
        Self { constraints, unknowns, compactness, most_violated: None }
    }

    /// The constraints, copied first if another face shares them.
    fn constraints_mut(&mut self) -> &mut Constraints {
        Arc::make_mut(&mut self.constraints)
    }

    /// About the memory that a copy takes, if it changes its constraints.
    pub(super) fn size_in_bytes(&self) -> usize {
        let lists = self.constraints.count() as usize + self.unknowns.len();
        size_of::<Self>()
            + size_of::<Constraints>()
            + size_of_val(&self.unknowns[..])
            + lists * size_of::<usize>()
    }

    pub(super) fn is_compact(&self) -> bool {
        self.compactness == Compactness::Known
    }

    pub(super) fn eliminated_count(&self) -> usize {
        self.unknowns.len() - self.constraints.live.len()
    }

    pub(super) fn has_undecided(&self) -> bool {
        !self.constraints.undecided.is_empty()
    }

    pub(super) fn is_point(&self) -> bool {
        self.constraints.live.is_empty()
    }

    fn is_bounded(&self) -> bool {
        self.constraints.live.iter().all(|&v| self.unknowns[v].range.is_bounded())
    }

    fn is_real(&self) -> bool {
        self.constraints.live.iter().all(|&v| !self.unknowns[v].is_integer)
    }

    /// The number of values of each integer that is left.
    pub(super) fn integer_counts(&self) -> impl Iterator<Item = f64> {
        let unknowns = self.constraints.live.iter().map(|&v| self.unknowns[v]);
        unknowns.filter(|own| own.is_integer).map(|own| own.range.high - own.range.low + 1.0)
    }

    /// Encloses a positive multiple of the objective on the box.
    fn objective_range(&self) -> Range {
        self.constraints.objective.range(&self.unknowns)
    }

    /// The positions of the undecided inequalities that the box shows to be positive.
    pub(super) fn positive_inequalities(&self) -> Vec<usize> {
        let undecided = &self.constraints.undecided;
        (0..undecided.len()).filter(|&i| undecided[i].range(&self.unknowns).low > 0.0).collect()
    }

    /// Decides that the undecided inequalities at these increasing positions are not active.
    pub(super) fn deactivate(&mut self, positions: &[usize]) {
        for (removed, position) in positions.iter().enumerate() {
            let constraints = self.constraints_mut();
            constraints.inactive.push(constraints.undecided.remove(position - removed));
        }
    }

    /// Whether equations that do not split define the face alone, and leave something to minimise.
    pub(super) fn is_variety(&self) -> bool {
        let constraints = &*self.constraints;
        self.is_real()
            && constraints.inequalities().next().is_none()
            && constraints.equations.iter().all(|equation| equation.parts().is_none())
            && constraints.objective.polynomial().degree() > 0
    }

    /// Whether it is worth asking if the equations have finitely many solutions, or none.
    pub(super) fn may_be_finite(&self) -> bool {
        let Constraints { equations, live, is_known_infinite, .. } = &*self.constraints;
        !is_known_infinite && equations.len() >= live.len().clamp(1, 2)
    }

    /// Records that the equations have infinitely many complex solutions.
    pub(super) fn note_infinite(&mut self) {
        self.constraints_mut().is_known_infinite = true;
    }

    /// The face in its live variables alone.
    pub(super) fn to_patch(&self) -> (Patch, Variety) {
        self.constraints.to_patch()
    }

    /// The closure of the face as a model in its live variables.
    pub(super) fn to_model(&self) -> Model {
        self.constraints.to_model(&self.unknowns)
    }
}
