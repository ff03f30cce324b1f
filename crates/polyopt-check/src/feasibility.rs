//! Whether a point meets the domains and constraints of a problem.

use std::cmp::Ordering;

use polyopt_poly::{QPolynomial, Rational};
use polyopt_problem::{Domain, ExactPoint, NotFeasible, Problem, Requirement};
use polyopt_roots::RealPoint;

use crate::verdict::FalseClaim;

pub(crate) fn check_feasible(problem: &Problem, point: &ExactPoint) -> Result<(), FalseClaim> {
    point.prove_feasible(problem).map_err(|fault| {
        let (requirement, is, does) = match fault {
            NotFeasible::Breaks(requirement) => (requirement, "is not", "does not hold"),
            NotFeasible::Undecided(requirement) => {
                (requirement, "cannot be shown to be", "cannot be shown to hold from the system")
            }
        };
        FalseClaim(match requirement {
            Requirement::Constraint(index) => {
                format!("{} {does}", describe_constraint(problem, index))
            }
            Requirement::Domain(index) => {
                let variable = &problem.variables()[index];
                let wanted =
                    if variable.domain == Domain::Binary { "0 or 1" } else { "an integer" };
                format!("`{}` {is} {wanted}", variable.name)
            }
        })
    })
}

/// How the value of a polynomial at a point compares with a rational number.
pub(crate) fn compare_at(
    point: &RealPoint,
    polynomial: &QPolynomial,
    bound: &Rational,
) -> Ordering {
    point.sign_of(&(polynomial - QPolynomial::constant(bound.clone())).to_primitive())
}

/// Names a constraint by its position, and by its text if that fits on a line.
pub(crate) fn describe_constraint(problem: &Problem, index: usize) -> String {
    const LONGEST_SHOWN: usize = 60;
    const MOST_STEPS: u64 = 10_000;
    let names: Vec<_> = problem.variables().iter().map(|v| v.name.as_str()).collect();
    let (graph, constraint) = (problem.graph(), &problem.written_constraints()[index]);
    let is_quick = graph.expansion_steps(&constraint.polynomial) <= MOST_STEPS;
    let left =
        is_quick.then(|| graph.expand(&constraint.polynomial).display_with(&names).to_string());
    let Some(left) = left.filter(|left| left.len() <= LONGEST_SHOWN) else {
        return format!("constraint {}", index + 1);
    };
    format!("constraint {} (`{left} {} 0`)", index + 1, constraint.relation.symbol())
}
