//! The polynomials of a face, which know nothing of its box.

use std::sync::Arc;

use polyopt_interval::Range;
use polyopt_modular::interrupt::spend;
use polyopt_polar::Variety;
use polyopt_poly::{Integer, Monomial, QPolynomial, Rational, ZPolynomial};

use super::definition::Definition;
use super::shared_polynomial::SharedPolynomial;
use crate::algebra::bounds::{Enclosure, Unknown};
use crate::algebra::cutoff::Cutoff;
use crate::algebra::model::{ClosedModel, Model, Sign};
use crate::algebra::patch::Patch;

#[derive(Clone, Debug)]
pub(super) struct Constraints {
    /// The objective is this over `denominator`, which is positive.
    pub(super) objective: SharedPolynomial,
    pub(super) denominator: Integer,
    pub(super) equations: Vec<SharedPolynomial>,
    /// Inequalities `g >= 0` that may or may not be active.
    pub(super) undecided: Vec<SharedPolynomial>,
    /// Inequalities that are `g > 0` on the face.
    pub(super) inactive: Vec<SharedPolynomial>,
    /// The variables that are left.
    pub(super) live: Vec<usize>,
    /// The others, in the order in which they were eliminated.
    definitions: Vec<Arc<Definition>>,
    /// The variables along which the slope has been set to zero.
    pub(super) stationary: Vec<usize>,
    /// Whether the equations as they stand were found to have infinitely many solutions.
    pub(super) is_known_infinite: bool,
}

impl Constraints {
    pub(super) fn of(ClosedModel { model, never_zero }: &ClosedModel) -> Self {
        let with_sign = |sign| model.with_sign(sign).cloned().map(SharedPolynomial::new);
        let (objective, denominator) = model.objective.clear_denominators();
        let (inactive, undecided) =
            with_sign(Sign::NonNegative).partition(|g| never_zero.contains(g.polynomial()));
        Self {
            objective: SharedPolynomial::new(objective),
            denominator: denominator.into(),
            equations: with_sign(Sign::Zero).collect(),
            undecided,
            inactive,
            live: (0..model.variables.len()).collect(),
            definitions: Vec::new(),
            stationary: Vec::new(),
            is_known_infinite: false,
        }
    }

    fn variable_count(&self) -> usize {
        self.live.len() + self.definitions.len()
    }

    /// The number of equations and inequalities.
    pub(super) fn count(&self) -> u64 {
        (self.equations.len() + self.undecided.len() + self.inactive.len()) as u64
    }

    pub(super) fn inequalities(&self) -> impl Iterator<Item = &SharedPolynomial> {
        self.inactive.iter().chain(&self.undecided)
    }

    /// Every constraint, and the objective.
    pub(super) fn polynomials(&self) -> impl Iterator<Item = &SharedPolynomial> {
        self.equations.iter().chain(self.inequalities()).chain([&self.objective])
    }

    /// A number that the objective's numerator is below at every point of interest.
    pub(super) fn ceiling(&self, cutoff: Cutoff) -> f64 {
        let bound = cutoff.strict_bound();
        if bound.is_finite() {
            (Range::exactly(bound) * Range::of_integer(&self.denominator)).high
        } else {
            bound
        }
    }

    /// Every polynomial with the range that it must lie in at a point of interest.
    pub(super) fn requirements(
        &self,
        cutoff: Cutoff,
    ) -> impl Iterator<Item = (&Enclosure, Range)> + Clone {
        let high = self.ceiling(cutoff);
        let cut = (high < f64::INFINITY).then_some((&self.objective, Range { high, ..Range::ALL }));
        let equations = self.equations.iter().map(|equation| (equation, Range::ZERO));
        let inequalities =
            self.undecided.iter().chain(&self.inactive).map(|g| (g, Range::NON_NEGATIVE));
        let all = cut.into_iter().chain(equations).chain(inequalities);
        all.map(|(polynomial, target)| (polynomial.enclosure(), target))
    }

    pub(super) fn add_equation(&mut self, equation: SharedPolynomial) {
        self.equations.push(equation);
        self.is_known_infinite = false;
    }

    pub(super) fn replace_equation(
        &mut self,
        position: usize,
        others: impl IntoIterator<Item = SharedPolynomial>,
    ) {
        self.equations.splice(position..=position, others);
        self.is_known_infinite = false;
    }

    /// Eliminates a variable.
    pub(super) fn substitute(&mut self, definition: Definition) {
        spend(200 + 8 * self.count());
        let variable = definition.variable;
        let constraints =
            self.equations.iter_mut().chain(&mut self.undecided).chain(&mut self.inactive);
        for constraint in constraints.filter(|constraint| constraint.involves(variable)) {
            let (multiple, _) = definition.apply(constraint.polynomial());
            *constraint = SharedPolynomial::new(multiple.primitive_part());
        }
        if self.objective.involves(variable) {
            let (numerator, factor) = definition.apply(self.objective.polynomial());
            self.set_objective(numerator, factor);
        }
        self.live.retain(|&v| v != variable);
        self.definitions.push(Arc::new(definition));
        self.is_known_infinite = false;
    }

    /// Replaces the objective's numerator by `numerator / factor`, in lowest terms.
    pub(super) fn set_objective(&mut self, mut numerator: ZPolynomial, factor: Integer) {
        if factor != 1 {
            // The denominator rides along as the coefficient of an unused variable, so that it
            // shares in the removal of the common factor.
            let spare = Monomial::power(self.variable_count(), 1);
            let joined = (numerator + ZPolynomial::term(spare.clone(), &self.denominator * factor))
                .primitive_part();
            self.denominator = joined.coefficient(&spare);
            numerator = joined - ZPolynomial::term(spare, self.denominator.clone());
        }
        self.objective = SharedPolynomial::new(numerator);
    }

    /// A polynomial with the live variables numbered from 0.
    fn renumber(&self, shared: &SharedPolynomial) -> ZPolynomial {
        if self.definitions.is_empty() {
            return shared.polynomial().clone();
        }
        shared.polynomial().rename(|variable| self.live.partition_point(|&v| v < variable))
    }

    fn renumbered_objective(&self) -> QPolynomial {
        self.renumber(&self.objective)
            .map_coefficients(|c| Rational::from_integers_ref(c, &self.denominator))
    }

    pub(super) fn to_patch(&self) -> (Patch, Variety) {
        let mut embedding = vec![QPolynomial::zero(); self.variable_count()];
        for (position, &variable) in self.live.iter().enumerate() {
            embedding[variable] = QPolynomial::variable(position);
        }
        for definition in self.definitions.iter().rev() {
            embedding[definition.variable] = definition.value().compose(&embedding);
        }
        let inequalities = self.inequalities().map(|g| self.renumber(g)).collect();
        let variety =
            Variety::new(self.live.len(), self.equations.iter().map(|e| self.renumber(e)));
        (Patch { objective: self.renumbered_objective(), inequalities, embedding }, variety)
    }

    pub(super) fn to_model(&self, unknowns: &[Unknown]) -> Model {
        let equations = self.equations.iter().map(|e| (self.renumber(e), Sign::Zero));
        let inequalities = self.inequalities().map(|g| (self.renumber(g), Sign::NonNegative));
        Model {
            variables: self.live.iter().map(|&v| unknowns[v]).collect(),
            objective: self.renumbered_objective(),
            constraints: equations.chain(inequalities).collect(),
        }
    }
}
