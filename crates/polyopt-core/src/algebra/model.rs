//! The normal form of a problem: a minimisation with integer constraints of four kinds.

use std::cmp::Ordering;

use polyopt_poly::{Integer, QPolynomial, ZPolynomial};
use polyopt_roots::RealPoint;

use super::Result;
use super::face::{Condition, Range, propagate};
use crate::{Domain, Problem, Refusal, Relation, Sense, SolveError};

/// Integers up to here are exact in floating point, with room for the arithmetic of branching.
const LARGEST_INTEGER_BOUND: f64 = (1u64 << 50) as f64;

#[derive(Clone, Debug, Default)]
pub(super) struct Model {
    pub(super) variables: Vec<Unknown>,
    pub(super) objective: QPolynomial,
    pub(super) constraints: Vec<(ZPolynomial, Sign)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Unknown {
    /// Encloses its feasible values. For an integer it is finite, and is itself a constraint.
    pub(super) range: Range,
    pub(super) is_integer: bool,
}

impl Unknown {
    pub(super) const FREE: Self = Self { range: Range::ALL, is_integer: false };
}

/// What a constraint asks of its polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Zero,
    NonNegative,
    Positive,
    NonZero,
}

impl Sign {
    pub(super) fn admits(self, sign: Ordering) -> bool {
        match self {
            Self::Zero => sign.is_eq(),
            Self::NonNegative => sign.is_ge(),
            Self::Positive => sign.is_gt(),
            Self::NonZero => sign.is_ne(),
        }
    }

    pub(super) fn is_strict(self) -> bool {
        !self.admits(Ordering::Equal)
    }
}

impl Model {
    /// The normal form, or `None` if the problem is plainly infeasible.
    pub(super) fn new(problem: &Problem) -> Result<Option<Self>> {
        let unknown = |domain| match domain {
            Domain::Binary => Unknown { range: Range { low: 0.0, high: 1.0 }, is_integer: true },
            _ => Unknown { is_integer: domain != Domain::Real, ..Unknown::FREE },
        };
        let mut model = Self {
            variables: problem
                .variables()
                .iter()
                .map(|variable| unknown(variable.domain))
                .collect(),
            objective: minimised_objective(problem),
            constraints: Vec::new(),
        };
        for constraint in problem.constraints() {
            let polynomial = constraint.polynomial.to_primitive();
            let (polynomial, sign) = match constraint.relation {
                Relation::Equal => (polynomial, Sign::Zero),
                Relation::NotEqual => (polynomial, Sign::NonZero),
                Relation::GreaterOrEqual => (polynomial, Sign::NonNegative),
                Relation::Greater => (polynomial, Sign::Positive),
                Relation::LessOrEqual => (-polynomial, Sign::NonNegative),
                Relation::Less => (-polynomial, Sign::Positive),
            };
            match polynomial.as_constant() {
                Some(value) if sign.admits(value.cmp(&Integer::from(0))) => {}
                Some(_) => return Ok(None),
                None => model.constraints.push((polynomial, sign)),
            }
        }
        if model.narrow_ranges().is_none() {
            return Ok(None);
        }
        model.check_integer_bounds(problem)?;
        Ok(Some(model))
    }

    fn narrow_ranges(&mut self) -> Option<()> {
        let target = |sign| match sign {
            Sign::Zero => Range::ZERO,
            Sign::NonNegative | Sign::Positive => Range::NON_NEGATIVE,
            Sign::NonZero => Range::ALL,
        };
        let conditions: Vec<_> = self
            .constraints
            .iter()
            .map(|(p, sign)| (Condition::new(p.clone()), target(*sign)))
            .collect();
        propagate(
            &mut self.variables,
            conditions.iter().map(|(condition, target)| (condition, *target)),
        )
    }

    fn check_integer_bounds(&self, problem: &Problem) -> Result<()> {
        for (unknown, variable) in
            self.variables.iter().zip(problem.variables()).filter(|(u, _)| u.is_integer)
        {
            let name = variable.name.clone();
            if !unknown.range.is_bounded() {
                return Err(SolveError::Refused(Refusal::UnboundedInteger { name }));
            }
            if unknown.range.low.abs().max(unknown.range.high.abs()) > LARGEST_INTEGER_BOUND {
                let reason = format!("the bounds on the integer `{name}` are beyond 2^50");
                return Err(SolveError::Refused(Refusal::TooLarge(reason)));
            }
        }
        Ok(())
    }

    pub(super) fn with_sign(&self, wanted: Sign) -> impl Iterator<Item = &ZPolynomial> {
        self.constraints
            .iter()
            .filter(move |(_, sign)| *sign == wanted)
            .map(|(polynomial, _)| polynomial)
    }

    /// The positions of the strict constraints that a point breaks.
    pub(super) fn broken_strict_constraints(&self, point: &RealPoint) -> Vec<usize> {
        let is_broken = |&i: &usize| {
            let (polynomial, sign) = &self.constraints[i];
            sign.is_strict() && !sign.admits(point.sign_of(polynomial))
        };
        (0..self.constraints.len()).filter(is_broken).collect()
    }

    /// The model with each `g > 0` tightened to `g >= 2^-bits`.
    pub(super) fn with_margin(&self, bits: u32) -> Self {
        let mut tightened = self.clone();
        for (g, sign) in
            tightened.constraints.iter_mut().filter(|(_, sign)| *sign == Sign::Positive)
        {
            *g = g.scale(&(Integer::from(1) << bits)) - ZPolynomial::one();
            *sign = Sign::NonNegative;
        }
        tightened
    }

    /// The same constraints with nothing to minimise.
    pub(super) fn feasibility(&self) -> Self {
        Self { objective: QPolynomial::zero(), ..self.clone() }
    }
}

pub(super) fn minimised_objective(problem: &Problem) -> QPolynomial {
    match problem.sense() {
        Sense::Minimize => problem.objective().clone(),
        Sense::Maximize => -problem.objective(),
    }
}

/// The first `count` coordinates of a point.
pub(super) fn truncate(point: &RealPoint, count: usize) -> RealPoint {
    point.map(&(0..count).map(QPolynomial::variable).collect::<Vec<_>>())
}
