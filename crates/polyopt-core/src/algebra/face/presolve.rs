//! Simplifying a face until nothing changes.

use polyopt_modular::interrupt::checkpoint;
use polyopt_poly::{Rational, ZPolynomial};

use super::substitution::Definition;
use super::{Condition, Face, Range, propagate};

impl Face {
    /// Simplifies the face, keeping its points with a value below `cutoff`. `None` means that it
    /// has none that could be the answer.
    pub(crate) fn presolve(&mut self, cutoff: f64) -> Option<()> {
        loop {
            checkpoint();
            self.drop_trivial_constraints()?;
            if self.eliminate_defined_variable() {
                continue;
            }
            self.narrow_box(cutoff)?;
            let changed = self.fix_settled_variables()
                || self.merge_opposite_inequalities()?
                || self.reduce_objective()
                || (self.is_compact
                    && (self.apply_optimality_conditions()? || self.apply_convexity(cutoff)?));
            if !changed {
                return Some(());
            }
        }
    }

    fn drop_trivial_constraints(&mut self) -> Option<()> {
        drop_constants(&mut self.equations, |value| *value == 0)?;
        drop_constants(&mut self.undecided, |value| *value >= 0)?;
        drop_constants(&mut self.inactive, |value| *value > 0)
    }

    /// A number that the objective's numerator does not pass where the objective is below `cutoff`.
    fn ceiling(&self, cutoff: f64) -> f64 {
        if cutoff.is_finite() {
            (Range::exactly(cutoff) * Range::of_integer(&self.denominator)).high
        } else {
            cutoff
        }
    }

    /// Every condition on a point below `cutoff`, with the range that it must lie in.
    pub(super) fn requirements(
        &self,
        cutoff: f64,
    ) -> impl Iterator<Item = (&Condition, Range)> + Clone {
        let high = self.ceiling(cutoff);
        let cut = (high < f64::INFINITY).then_some((&self.objective, Range { high, ..Range::ALL }));
        let equations = self.equations.iter().map(|equation| (equation, Range::ZERO));
        let inequalities =
            self.undecided.iter().chain(&self.inactive).map(|g| (g, Range::NON_NEGATIVE));
        cut.into_iter().chain(equations).chain(inequalities)
    }

    fn narrow_box(&mut self, cutoff: f64) -> Option<()> {
        let mut narrowed = std::mem::take(&mut self.unknowns);
        let survives = propagate(&mut narrowed, self.requirements(cutoff));
        self.unknowns = narrowed;
        survives?;
        let unknowns = &self.unknowns;
        let cannot_improve =
            cutoff.is_finite() && self.objective.range(unknowns).low >= self.ceiling(cutoff);
        if cannot_improve || self.inactive.iter().any(|g| g.range(unknowns).high <= 0.0) {
            return None;
        }
        self.inactive.extend(self.undecided.extract_if(.., |g| g.range(unknowns).low > 0.0));
        self.is_compact |=
            self.uses_bounds_as_proof && self.live.iter().all(|&v| unknowns[v].range.is_bounded());
        Some(())
    }

    /// Fixes the variables that the box pins down, and a real one that only inactive inequalities
    /// see: if moving it ever meets one of them, a smaller face has an equally good point.
    fn fix_settled_variables(&mut self) -> bool {
        let before = self.live.len();
        for variable in self.live.clone() {
            let unknown = self.unknowns[variable];
            let is_in = |conditions: &[Condition]| conditions.iter().any(|c| c.involves(variable));
            let matters = self.objective.involves(variable)
                || is_in(&self.equations)
                || is_in(&self.undecided)
                || unknown.is_integer && is_in(&self.inactive);
            if unknown.range.low == unknown.range.high || !matters {
                let value = Rational::try_from(0f64.clamp(unknown.range.low, unknown.range.high));
                self.substitute(Definition::constant(
                    variable,
                    &value.expect("the clamped value is finite"),
                ));
            }
        }
        self.live.len() < before
    }

    /// Turns `g >= 0` with `-g >= 0` into an equation, and settles other repeats.
    fn merge_opposite_inequalities(&mut self) -> Option<bool> {
        let is_same_up_to_sign = |g: &Condition, h: &Condition| g == h || g.is_opposite_of(h);
        if self.inactive.iter().any(|g| self.equations.iter().any(|e| is_same_up_to_sign(g, e))) {
            return None;
        }
        let mut merged = false;
        for g in std::mem::take(&mut self.undecided) {
            if self.inactive.iter().any(|h| g.is_opposite_of(h)) {
                return None;
            }
            if let Some(opposite) = self.undecided.iter().position(|h| g.is_opposite_of(h)) {
                self.undecided.remove(opposite);
                self.add_equation(g);
                merged = true;
            } else if !self.undecided.contains(&g)
                && !self.inactive.contains(&g)
                && !self.equations.iter().any(|e| is_same_up_to_sign(&g, e))
            {
                self.undecided.push(g);
            }
        }
        Some(merged)
    }

    /// Replaces the objective by its remainder modulo the equations, if that has a lower degree.
    fn reduce_objective(&mut self) -> bool {
        let objective = self.objective.polynomial();
        let Some((lead, _)) = objective.terms().first() else { return false };
        let divides_lead = |e: &Condition| lead.checked_div(&e.polynomial().terms()[0].0).is_some();
        if !self.equations.iter().any(divides_lead) {
            return false;
        }
        let equations: Vec<_> =
            self.equations.iter().map(|e| e.polynomial().to_rational()).collect();
        let remainder = objective.to_rational().remainder(&equations);
        let is_lower = remainder.degree() < objective.degree();
        if is_lower {
            let (numerator, factor): (ZPolynomial, _) = remainder.clear_denominators();
            self.set_objective(numerator, factor.into());
        }
        is_lower
    }
}

/// Removes the constant conditions, or gives `None` if one of them fails.
fn drop_constants(
    conditions: &mut Vec<Condition>,
    holds: impl Fn(&polyopt_poly::Integer) -> bool,
) -> Option<()> {
    let mut constants = conditions.extract_if(.., |condition| condition.variables().is_empty());
    constants
        .all(|condition| condition.polynomial().as_constant().is_some_and(|value| holds(&value)))
        .then_some(())
}
