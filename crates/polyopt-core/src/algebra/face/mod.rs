//! A face of the feasible set: a model in which some inequalities are decided.
//!
//! Each feasible point lies on exactly one leaf of the tree of faces, which its active
//! inequalities name. Presolve keeps every point of a face that could be the answer.

mod bisection;
mod bounds;
mod condition;
mod convex;
mod optimality;
mod presolve;
mod substitution;

use polyopt_polar::Variety;
use polyopt_poly::{Integer, QPolynomial, Rational, ZPolynomial};

pub(super) use bounds::propagate;
pub(super) use condition::Condition;
pub(super) use polyopt_interval::Range;

use super::candidate::Patch;
use super::model::{Model, Sign, Unknown};
use substitution::Definition;

#[derive(Clone, Debug)]
pub(super) struct Face {
    /// The objective is this over `denominator`, which is positive.
    objective: Condition,
    denominator: Integer,
    equations: Vec<Condition>,
    /// Inequalities `g >= 0` that may or may not be active.
    undecided: Vec<Condition>,
    /// Inequalities that are `g > 0` on this face.
    inactive: Vec<Condition>,
    /// The box that holds every point of interest.
    unknowns: Vec<Unknown>,
    /// The variables that are left.
    live: Vec<usize>,
    /// The others, in the order in which they were eliminated.
    definitions: Vec<std::sync::Arc<Definition>>,
    /// Whether the sublevel sets that matter are known to be compact, so that only a minimiser
    /// can hold the infimum.
    pub(super) is_compact: bool,
    /// Whether a bounded box may be taken to show that.
    pub(super) uses_bounds_as_proof: bool,
    /// Whether the equations have changed since they were last found to have infinitely many solutions.
    has_new_equations: bool,
    /// An undecided inequality that presolve found likely to be active.
    most_violated: Option<Condition>,
}

impl Face {
    /// The whole feasible set of a model with no strict constraint.
    pub(super) fn root(model: &Model) -> Self {
        let conditions = |sign| model.with_sign(sign).cloned().map(Condition::new).collect();
        let (objective, denominator) = model.objective.clear_denominators();
        Self {
            objective: Condition::new(objective),
            denominator: denominator.into(),
            equations: conditions(Sign::Zero),
            undecided: conditions(Sign::NonNegative),
            inactive: Vec::new(),
            unknowns: model.variables.clone(),
            live: (0..model.variables.len()).collect(),
            definitions: Vec::new(),
            is_compact: false,
            uses_bounds_as_proof: false,
            has_new_equations: true,
            most_violated: None,
        }
    }

    /// Records that the equations keep these inequalities from being active.
    pub(super) fn rule_out_zeros(&mut self, polynomials: &[&ZPolynomial]) {
        self.inactive
            .extend(self.undecided.extract_if(.., |g| polynomials.contains(&g.polynomial())));
    }

    pub(super) fn eliminated_count(&self) -> usize {
        self.definitions.len()
    }

    pub(super) fn has_undecided(&self) -> bool {
        !self.undecided.is_empty()
    }

    pub(super) fn is_point(&self) -> bool {
        self.live.is_empty()
    }

    /// Whether equations that do not split define the face alone, and leave something to minimise.
    pub(super) fn is_variety(&self) -> bool {
        let is_real = self.live.iter().all(|&v| !self.unknowns[v].is_integer);
        is_real
            && self.undecided.is_empty()
            && self.inactive.is_empty()
            && self.equations.iter().all(|equation| equation.factors().is_none())
            && self.objective.polynomial().degree() > 0
    }

    /// Whether it is worth asking if the equations have finitely many solutions, or none.
    pub(super) fn take_hope_of_finiteness(&mut self) -> bool {
        std::mem::take(&mut self.has_new_equations)
            && self.equations.len() >= self.live.len().clamp(1, 2)
    }

    /// Children for the values of an integer or the factors of an equation, the first last.
    pub(super) fn split_discrete(&self) -> Option<Vec<Self>> {
        let width = |&v: &usize| self.unknowns[v].range.high - self.unknowns[v].range.low;
        let integers = self.live.iter().copied().filter(|&v| self.unknowns[v].is_integer);
        if let Some(variable) = integers.max_by(|a, b| width(a).total_cmp(&width(b)).then(b.cmp(a)))
        {
            let Range { low, high } = self.unknowns[variable].range;
            let middle = ((low + high) / 2.0).floor();
            let halves = [Range { low: middle + 1.0, high }, Range { low, high: middle }];
            let child = |range| {
                let mut child = self.clone();
                child.unknowns[variable].range = range;
                child
            };
            return Some(self.most_promising_last(halves.map(child).into()));
        }
        let (position, factors) =
            self.equations.iter().enumerate().find_map(|(i, e)| Some((i, e.factors()?)))?;
        let child = |factor: &Condition| {
            let mut child = Self { has_new_equations: true, ..self.clone() };
            child.equations[position] = factor.clone();
            child
        };
        Some(factors.iter().rev().map(child).collect())
    }

    fn most_promising_last(&self, mut children: Vec<Self>) -> Vec<Self> {
        let bound = |child: &Self| self.objective.range(&child.unknowns).low;
        children.sort_by(|a, b| bound(b).total_cmp(&bound(a)));
        children
    }

    /// The children on which an undecided inequality is inactive and active: the most violated
    /// one if that is known, or else the simplest.
    pub(super) fn split_on_inequality(mut self) -> Vec<Self> {
        let simplicity = |&i: &usize| {
            let inequality = &self.undecided[i];
            (
                self.most_violated.as_ref() != Some(inequality),
                inequality.polynomial().degree(),
                inequality.variables().len(),
                inequality.variables().first().copied(),
            )
        };
        let Some(simplest) = (0..self.undecided.len()).min_by_key(simplicity) else {
            return Vec::new();
        };
        let inequality = self.undecided.remove(simplest);
        let mut active = self.clone();
        active.add_equation(inequality.clone());
        self.inactive.push(inequality);
        // The active side has fewer dimensions, so it gives a first bound sooner.
        vec![self, active]
    }

    fn add_equation(&mut self, equation: Condition) {
        self.equations.push(equation);
        self.has_new_equations = true;
    }

    fn compress(&self, condition: &Condition) -> ZPolynomial {
        if self.definitions.is_empty() {
            return condition.polynomial().clone();
        }
        condition.polynomial().rename(|variable| self.live.partition_point(|&v| v < variable))
    }

    fn compressed_objective(&self) -> QPolynomial {
        let denominator = &self.denominator;
        self.compress(&self.objective)
            .map_coefficients(|c| Rational::from_integers_ref(c, denominator))
    }

    /// The face in its live variables alone.
    pub(super) fn flatten(&self) -> (Patch, Variety) {
        let mut embedding = vec![QPolynomial::zero(); self.unknowns.len()];
        for (position, &variable) in self.live.iter().enumerate() {
            embedding[variable] = QPolynomial::variable(position);
        }
        for definition in self.definitions.iter().rev() {
            embedding[definition.variable] = definition.value().compose(&embedding);
        }
        let inequalities =
            self.inactive.iter().chain(&self.undecided).map(|g| self.compress(g)).collect();
        let variety =
            Variety::new(self.live.len(), self.equations.iter().map(|e| self.compress(e)));
        (Patch { objective: self.compressed_objective(), inequalities, embedding }, variety)
    }

    /// The closure of the face as a model in its live variables.
    pub(super) fn to_model(&self) -> Model {
        let equations = self.equations.iter().map(|e| (self.compress(e), Sign::Zero));
        let inequalities = self
            .inactive
            .iter()
            .chain(&self.undecided)
            .map(|g| (self.compress(g), Sign::NonNegative));
        Model {
            variables: self.live.iter().map(|&v| self.unknowns[v]).collect(),
            objective: self.compressed_objective(),
            constraints: equations.chain(inequalities).collect(),
        }
    }
}
