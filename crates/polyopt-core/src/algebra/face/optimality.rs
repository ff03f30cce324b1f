//! What a minimiser must satisfy along a variable that no equation ties down.
//!
//! On a face that is linear these rules alone solve a quadratic objective, by elimination.

use super::{Condition, Face};

/// What the rules conclude about one variable.
enum Conclusion {
    Nothing,
    NoMinimiser,
    /// The undecided inequality at this position is active.
    Active(usize),
    /// This derivative of the objective is zero.
    Stationary(Condition),
}

impl Face {
    /// Adds one equation that every minimiser on the face satisfies and says whether it did, or
    /// gives `None` if there is no minimiser.
    pub(super) fn apply_optimality_conditions(&mut self) -> Option<bool> {
        for variable in self.objective.variables().to_vec() {
            if self.unknowns[variable].is_integer
                || self.equations.iter().any(|e| e.involves(variable))
            {
                continue;
            }
            let equation = match self.conclude(variable) {
                Conclusion::Nothing => continue,
                Conclusion::NoMinimiser => return None,
                Conclusion::Active(position) => self.undecided.remove(position),
                Conclusion::Stationary(slope) => slope,
            };
            self.add_equation(equation);
            return Some(true);
        }
        Some(false)
    }

    fn conclude(&self, variable: usize) -> Conclusion {
        let derivative =
            |condition: &Condition| Condition::new(condition.polynomial().derivative(variable));
        let slope = derivative(&self.objective);
        let slopes = slope.range(&self.unknowns);
        let mut obstacles =
            (0..self.undecided.len()).filter(|&i| self.undecided[i].involves(variable));
        if !slopes.contains_zero() {
            // The objective falls one way, so some inequality that falls that way must stop it.
            let may_stop = |&i: &usize| {
                (derivative(&self.undecided[i]).range(&self.unknowns) * slopes).high >= 0.0
            };
            return match obstacles.filter(may_stop).collect::<Vec<_>>()[..] {
                [] => Conclusion::NoMinimiser,
                [only] => Conclusion::Active(only),
                _ => Conclusion::Nothing,
            };
        }
        let (first, second) = (obstacles.next(), obstacles.next());
        // Where the objective is only flat, a minimiser can slide until an inequality stops it,
        // and is then found on that smaller face.
        let is_concave = || {
            let curvature = derivative(&slope).range(&self.unknowns).high;
            curvature < 0.0 || curvature == 0.0 && self.unknowns[variable].range.is_bounded()
        };
        if second.is_none() && is_concave() {
            return first.map_or(Conclusion::NoMinimiser, Conclusion::Active);
        }
        if first.is_none() && slope.polynomial().degree() == 1 {
            return Conclusion::Stationary(Condition::new(
                slope.polynomial().clone().primitive_part(),
            ));
        }
        Conclusion::Nothing
    }
}
