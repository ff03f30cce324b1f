//! Bounds on variables, which become constraints once a file has had its last word on them.

use malachite::Rational;
use malachite::base::num::basic::traits::{One, Zero};
use polyopt_poly::QPolynomial;
use polyopt_problem::{Domain, Relation};

use super::builder::Builder;
use super::fault::{Fault, Result, brief};

/// A rational number or an infinity, in their natural order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Bound {
    MinusInfinity,
    Finite(Rational),
    PlusInfinity,
}

impl Bound {
    pub(super) const ZERO: Self = Self::Finite(Rational::ZERO);
    pub(super) const ONE: Self = Self::Finite(Rational::ONE);

    pub(super) fn infinity(is_negative: bool) -> Self {
        if is_negative { Self::MinusInfinity } else { Self::PlusInfinity }
    }
}

/// Adds `lower <= variable <= upper`, less what is infinite or what being binary already says.
pub(super) fn add_bounds(
    builder: &mut Builder,
    variable: usize,
    lower: Bound,
    upper: Bound,
) -> Result<()> {
    let place = builder.places[variable];
    if lower == Bound::PlusInfinity || upper == Bound::MinusInfinity {
        let name = brief(&builder.variables[variable].name);
        return Err(Fault::new(place, format!("the bounds of `{name}` leave it no finite value")));
    }
    let is_binary = builder.variables[variable].domain == Domain::Binary;
    let sides = if lower == upper {
        [Some((Relation::Equal, lower)), None]
    } else {
        [
            (!is_binary || lower > Bound::ZERO).then_some((Relation::GreaterOrEqual, lower)),
            (!is_binary || upper < Bound::ONE).then_some((Relation::LessOrEqual, upper)),
        ]
    };
    for (relation, bound) in sides.into_iter().flatten() {
        if let Bound::Finite(bound) = bound {
            let (left, right) = (QPolynomial::variable(variable), QPolynomial::constant(bound));
            builder.constrain(left, relation, right, place)?;
        }
    }
    Ok(())
}
