//! What a minimiser must satisfy along a variable that no equation ties down.
//!
//! On a face that is linear these rules alone solve a quadratic objective, by elimination.

use polyopt_modular::interrupt::spend;

use super::Face;
use super::shared_polynomial::SharedPolynomial;
use crate::algebra::change::{Change, Pruned};

/// Below this degree, repeated factors cost a basis little.
const HIGH_DEGREE: u32 = 5;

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
            Conclusion::Stationary(slope) => {
                face.constraints_mut().stationary.push(variable);
                slope
            }
        };
        tracing::trace!("a condition of optimality adds an equation");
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
    // A slope without the variable leaves it free, and would be added again and again.
    if first.is_none() && !face.constraints.stationary.contains(&variable) && is_simple(&slope) {
        return Conclusion::Stationary(SharedPolynomial::new(
            slope.polynomial().clone().primitive_part(),
        ));
    }
    Conclusion::Nothing
}

/// Whether a slope is linear, or has so many repeated factors that its zeros are far simpler than
/// its degree. Any other equation would only raise the number of critical points.
fn is_simple(slope: &SharedPolynomial) -> bool {
    let degree = slope.polynomial().degree();
    let reduced =
        || Some(slope.parts()?.iter().flatten().map(|own| own.polynomial().degree()).sum::<u32>());
    degree == 1 || degree >= HIGH_DEGREE && reduced().is_some_and(|reduced| 2 * reduced <= degree)
}
