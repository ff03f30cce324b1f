//! The `Bounds` section, and the default of 0 to infinity.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Pow;
use malachite::base::num::comparison::traits::PartialOrdAbs;
use polyopt_problem::Relation;

use super::lexer::Kind;
use super::{Parser, mirrored};
use crate::read::bounds::{Bound, add_bounds};
use crate::read::fault::{Fault, Result, Span, brief};

/// Programs that write this format stand 10 to this power, or more, for infinity.
const INFINITE_EXPONENT: u64 = 20;

/// The bounds that the file states for one variable.
#[derive(Clone, Default)]
pub(super) struct Stated {
    lower: Option<Bound>,
    upper: Option<(Bound, Span)>,
}

impl Parser<'_> {
    /// `x free`, `x <= 1`, `0 <= x` or `0 <= x <= 1`.
    pub(super) fn bound_line(&mut self) -> Result<()> {
        let first = self.token.span;
        let leading = match self.token.kind {
            Kind::Name if !self.at_infinity() => None,
            _ => Some((self.bound()?, self.relation()?)),
        };
        let variable = self.listed_variable()?;
        if let Some((bound, relation)) = &leading {
            self.state(variable, mirrored(*relation), bound.clone(), first);
            match self.token.kind {
                Kind::Relation(_) => self.check_range(*relation)?,
                _ => return Ok(()),
            }
        } else if self.at_word("free") {
            self.advance();
            self.state(variable, Relation::GreaterOrEqual, Bound::MinusInfinity, first);
            self.state(variable, Relation::LessOrEqual, Bound::PlusInfinity, first);
            return Ok(());
        }
        let relation = self.relation()?;
        let bound = self.bound()?;
        self.state(variable, relation, bound, first);
        Ok(())
    }

    fn state(&mut self, variable: usize, relation: Relation, bound: Bound, first: Span) {
        if variable >= self.bounds.len() {
            self.bounds.resize(variable + 1, Stated::default());
        }
        if relation != Relation::LessOrEqual {
            self.bounds[variable].lower = Some(bound.clone());
        }
        if relation != Relation::GreaterOrEqual {
            self.bounds[variable].upper = Some((bound, first.to(self.previous)));
        }
    }

    pub(super) fn at_infinity(&self) -> bool {
        self.at_word("inf") || self.at_word("infinity")
    }

    /// A signed number or infinity.
    pub(super) fn bound(&mut self) -> Result<Bound> {
        let is_negative = self.signs();
        if self.at_infinity() {
            self.advance();
            return Ok(Bound::infinity(is_negative));
        }
        let size = self.number()?;
        if size.gt_abs(&u64::MAX) && size >= Rational::from(10u32).pow(INFINITE_EXPONENT) {
            let message = format!("`{}` is read as infinity", brief(self.previous.of(self.text)));
            let hint = "in this format, so is every bound or right side of 1e20 or more";
            self.builder.warn(Fault::new(self.previous, message).hint(hint));
            return Ok(Bound::infinity(is_negative));
        }
        Ok(Bound::Finite(if is_negative { -size } else { size }))
    }

    pub(super) fn add_all_bounds(&mut self) -> Result<()> {
        self.bounds.resize(self.builder.variables.len(), Stated::default());
        for (variable, Stated { lower, upper }) in self.bounds.drain(..).enumerate() {
            let (upper, span) = upper.unwrap_or((Bound::PlusInfinity, Span::default()));
            if lower.is_none() && upper < Bound::ZERO {
                let message = "this upper bound is below the default lower bound of 0";
                let hint = "programs disagree on what that means: write `-inf <= x <= -1`";
                return Err(Fault::new(span, message).hint(hint));
            }
            add_bounds(self.builder, variable, lower.unwrap_or(Bound::ZERO), upper)?;
        }
        Ok(())
    }
}
