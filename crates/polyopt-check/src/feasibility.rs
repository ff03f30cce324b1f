//! Whether a point meets the domains and constraints of a problem.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::Ceiling;
use polyopt_poly::{QPolynomial, Rational};
use polyopt_problem::{Domain, Problem};
use polyopt_roots::RealPoint;

use crate::verdict::{FalseClaim, require};

pub(crate) fn check_feasible(problem: &Problem, point: &RealPoint) -> Result<(), FalseClaim> {
    for (index, variable) in problem.variables().iter().enumerate() {
        let coordinate = QPolynomial::variable(index);
        let equals = |value: &Rational| compare_at(point, &coordinate, value).is_eq();
        let (holds, wanted) = match variable.domain {
            Domain::Binary => (equals(&0.into()) || equals(&1.into()), "0 or 1"),
            Domain::Integer => {
                let only_candidate = point.enclosure_of(&coordinate, 1).low().ceiling();
                (equals(&only_candidate.into()), "an integer")
            }
            _ => continue,
        };
        require(holds, || format!("`{}` is not {wanted}", variable.name))?;
    }
    for (index, constraint) in problem.constraints().iter().enumerate() {
        let sign = point.sign_of(&constraint.polynomial.to_primitive());
        require(constraint.relation.holds(sign), || {
            format!("{} does not hold", describe_constraint(problem, index))
        })?;
    }
    Ok(())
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
    let names: Vec<_> = problem.variables().iter().map(|v| v.name.as_str()).collect();
    let constraint = &problem.constraints()[index];
    let left = constraint.polynomial.display_with(&names).to_string();
    if left.len() > LONGEST_SHOWN {
        return format!("constraint {}", index + 1);
    }
    format!("constraint {} (`{left} {} 0`)", index + 1, constraint.relation.symbol())
}
