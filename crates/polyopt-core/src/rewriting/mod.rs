//! Choosing polynomial problems that have the outcome and the value of one with operations.
//!
//! Each begins with the posed problem's variables. `docs/operations.md` says why each step is right.

mod clearing;
mod fraction;
mod pressure;
mod ranges;
mod scaling;
mod selection;

use polyopt_poly::QPolynomial;
use polyopt_problem::{Operation, Posing};

pub(crate) use self::clearing::{Cleared, has_only_required_divisors};
use self::ranges::{Ranges, Sign, sign};
pub(crate) use self::selection::{selections, with_all_operations};
use crate::{Constraint, Problem, Relation};

/// The forms of a problem. Those of a polynomial problem are the problem itself.
#[derive(Clone)]
pub(crate) struct Forms {
    pub(crate) posed: Problem,
    /// The one that a proof can speak of. Its variables go on with the operations' values.
    pub(crate) provable: Problem,
    /// The same variables with more constraints, if any help.
    pub(crate) strengthened: Option<Problem>,
}

impl Forms {
    pub(crate) fn of(posed: &Problem) -> Self {
        if posed.is_polynomial() {
            return Self { posed: posed.clone(), provable: posed.clone(), strengthened: None };
        }
        let (posing, ranges) = (posed.posing(), Ranges::of(posed.posing()));
        let loose = pressure::may_be_loose(posing, &ranges);
        let provable = without_idle_exclusions(&posed.lowered(|operation| loose[operation]));
        let more: Vec<_> = quotient_signs(posing, &ranges)
            .chain(scaling::normalisation(posing, &ranges))
            .collect();
        let strengthened = (!more.is_empty())
            .then(|| provable.with_constraints([provable.written_constraints(), &more].concat()));
        Self { posed: posed.clone(), provable, strengthened }
    }

    /// The form for the search.
    pub(crate) fn best(&self) -> &Problem {
        self.strengthened.as_ref().unwrap_or(&self.provable)
    }
}

/// Each `!=` may cost the algebra a variable, and most divisors have a known sign.
fn without_idle_exclusions(problem: &Problem) -> Problem {
    let (posing, ranges) = (problem.posing(), Ranges::of(problem.posing()));
    let is_needed =
        |own: &&Constraint| own.relation != Relation::NotEqual || !ranges.imply(posing, own);
    problem.with_constraints(posing.constraints.iter().filter(is_needed).cloned().collect())
}

/// Where dividend and divisor may both vanish, their equation alone leaves a quotient any value.
fn quotient_signs<'a>(
    posing: &'a Posing,
    ranges: &'a Ranges,
) -> impl Iterator<Item = Constraint> + 'a {
    (posing.variables.len()..).zip(&posing.operations).filter_map(|(atom, operation)| {
        let Operation::Quotient(dividend, divisor) = operation else { return None };
        [dividend, divisor]
            .iter()
            .all(|own| ranges.of_expression(own).contains_zero())
            .then_some(())?;
        let relation = match sign(ranges.of_atom(atom))? {
            Sign::Plus => Relation::GreaterOrEqual,
            Sign::Minus => Relation::LessOrEqual,
        };
        Some(Constraint::new(QPolynomial::variable(atom), relation))
    })
}
