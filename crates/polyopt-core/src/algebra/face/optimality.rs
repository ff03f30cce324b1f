//! What a minimiser must satisfy along a variable that no equation ties down.
//!
//! On a face that is linear these rules alone solve a quadratic objective, by elimination.

use polyopt_modular::interrupt::spend;

use super::Face;
use super::shared_polynomial::SharedPolynomial;
use crate::algebra::change::{Change, Pruned};

/// What the rules conclude about one variable.
enum Conclusion {
    Nothing,
    NoMinimiser,
    /// The undecided inequality at this position is active.
    Active(usize),
    /// This derivative of the objective is zero.
    Stationary(SharedPolynomial),
}

/// Adds one equation that every minimiser on the face satisfies.
pub(super) fn apply_optimality_conditions(face: &mut Face) -> Result<Change, Pruned> {
    for variable in face.constraints.objective.variables().to_vec() {
        spend(4 * face.constraints.count());
        if face.unknowns[variable].is_integer
            || face.constraints.equations.iter().any(|e| e.involves(variable))
        {
            continue;
        }
        let equation = match conclude(face, variable) {
            Conclusion::Nothing => continue,
            Conclusion::NoMinimiser => return Err(Pruned),
            Conclusion::Active(position) => face.constraints_mut().undecided.remove(position),
            Conclusion::Stationary(slope) => slope,
        };
        face.constraints_mut().add_equation(equation);
        return Ok(Change::Changed);
    }
    Ok(Change::Unchanged)
}

fn conclude(face: &Face, variable: usize) -> Conclusion {
    let derivative =
        |p: &SharedPolynomial| SharedPolynomial::new(p.polynomial().derivative(variable));
    let slope = derivative(&face.constraints.objective);
    let slopes = slope.range(&face.unknowns);
    let undecided = &face.constraints.undecided;
    let mut obstacles = (0..undecided.len()).filter(|&i| undecided[i].involves(variable));
    if !slopes.contains_zero() {
        // The objective falls one way, so some inequality that falls that way must stop it.
        let may_stop =
            |&i: &usize| (derivative(&undecided[i]).range(&face.unknowns) * slopes).high >= 0.0;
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
        let curvature = derivative(&slope).range(&face.unknowns).high;
        curvature < 0.0 || curvature == 0.0 && face.unknowns[variable].range.is_bounded()
    };
    if second.is_none() && is_concave() {
        return first.map_or(Conclusion::NoMinimiser, Conclusion::Active);
    }
    if first.is_none() && slope.polynomial().degree() == 1 {
        let equation = SharedPolynomial::new(slope.polynomial().clone().primitive_part());
        // A slope in integers alone is not eliminated, and would be added again and again.
        if !face.constraints.equations.contains(&equation) {
            return Conclusion::Stationary(equation);
        }
    }
    Conclusion::Nothing
}

#[cfg(test)]
mod tests {
    use polyopt_formats::{Format, read_problem};

    use crate::{Options, Outcome, solve};

    #[test]
    fn a_slope_in_integers_alone_is_set_to_zero_once() {
        let text = b"minimize x*(a - b) + y^2 subject to y > a, a = b\nbinary a, b";
        let outcome = solve(&read_problem(text, Format::Pop).unwrap().problem, &Options::new());
        let Ok(Outcome::NotAttained { value, .. }) = outcome else { panic!("{outcome:?}") };
        assert_eq!(value.to_string(), "0");
    }
}
