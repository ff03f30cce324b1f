//! The normal form of a problem: a minimisation with integer constraints of four kinds.

use std::cmp::Ordering;

use polyopt_interval::Range;
use polyopt_poly::{Integer, QPolynomial, ZPolynomial};
use polyopt_roots::RealPoint;

use super::bounds::{Enclosure, Unknown, propagate};
use super::change::Pruned;
use super::error::Result;
use crate::{Domain, Problem, Refusal, Relation, Sense, SolveError};

/// Integers up to here are exact in floating point, with room for the arithmetic of branching.
const LARGEST_INTEGER_BOUND: f64 = (1u64 << 50) as f64;

/// The margins, as powers of 1/2, by which strict inequalities are tightened in turn.
pub(super) const MARGIN_BITS: [u32; 3] = [2, 12, 48];

#[derive(Clone, Debug, Default)]
pub(super) struct Model {
    pub(super) variables: Vec<Unknown>,
    pub(super) objective: QPolynomial,
    pub(super) constraints: Vec<(ZPolynomial, Sign)>,
}

/// A model with no strict constraint.
pub(super) struct ClosedModel {
    pub(super) model: Model,
    /// Inequalities of the model that are known not to be active.
    pub(super) never_zero: Vec<ZPolynomial>,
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
        let Some(model) = Self::with_any_integers(problem) else { return Ok(None) };
        check_integer_bounds(problem, &model.variables)?;
        Ok(Some(model))
    }

    /// [`new`](Self::new), for a caller that bounds the integers itself.
    pub(super) fn with_any_integers(problem: &Problem) -> Option<Self> {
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
            model.require(polynomial, sign)?;
        }
        model.narrow_ranges().is_ok().then_some(model)
    }

    /// Adds a constraint, unless it is constant. `None` if it is then false.
    fn require(&mut self, polynomial: ZPolynomial, sign: Sign) -> Option<()> {
        match polynomial.as_constant() {
            Some(value) => sign.admits(value.cmp(&Integer::from(0))).then_some(())?,
            None => self.constraints.push((polynomial, sign)),
        }
        Some(())
    }

    fn narrow_ranges(&mut self) -> std::result::Result<(), Pruned> {
        let target = |sign| match sign {
            Sign::Zero => Range::ZERO,
            Sign::NonNegative | Sign::Positive => Range::NON_NEGATIVE,
            Sign::NonZero => Range::ALL,
        };
        let requirements: Vec<_> =
            self.constraints.iter().map(|(p, sign)| (Enclosure::new(p), target(*sign))).collect();
        propagate(
            &mut self.variables,
            requirements.iter().map(|(enclosure, target)| (enclosure, *target)),
        )
    }

    pub(super) fn with_sign(&self, wanted: Sign) -> impl Iterator<Item = &ZPolynomial> {
        self.constraints
            .iter()
            .filter(move |(_, sign)| *sign == wanted)
            .map(|(polynomial, _)| polynomial)
    }

    /// The positions of the strict constraints.
    pub(super) fn strict_constraints(&self) -> Vec<usize> {
        (0..self.constraints.len()).filter(|&i| self.constraints[i].1.is_strict()).collect()
    }

    /// The positions of the strict constraints that a point breaks.
    pub(super) fn broken_strict_constraints(&self, point: &RealPoint) -> Vec<usize> {
        let is_broken = |&i: &usize| {
            let (polynomial, sign) = &self.constraints[i];
            sign.is_strict() && !sign.admits(point.sign_of(polynomial))
        };
        (0..self.constraints.len()).filter(is_broken).collect()
    }

    /// The model with the strict constraints in `enforced` closed by helpers and the others relaxed.
    /// A helper is a new variable z. Each `g != 0` gets `g z = 1`, and so does a lone `g > 0`.
    /// Several of those share one helper, with `g z >= 1`: the inverse of their common margin.
    pub(super) fn close(&self, enforced: &[usize]) -> ClosedModel {
        let (variables, objective) = (self.variables.clone(), self.objective.clone());
        let mut model = Self { variables, objective, constraints: Vec::new() };
        let is_shared =
            enforced.iter().filter(|&&i| self.constraints[i].1 == Sign::Positive).count() > 1;
        let (mut never_zero, mut inverse_margin) = (Vec::new(), None);
        for (position, (polynomial, sign)) in self.constraints.iter().enumerate() {
            if enforced.contains(&position) {
                let (helper, relation) = match sign {
                    Sign::Positive => (
                        *inverse_margin
                            .get_or_insert_with(|| model.add_helper(Range::NON_NEGATIVE)),
                        if is_shared { Sign::NonNegative } else { Sign::Zero },
                    ),
                    _ => (model.add_helper(Range::ALL), Sign::Zero),
                };
                let product = ZPolynomial::variable(helper) * polynomial;
                model.constraints.push((product - ZPolynomial::one(), relation));
                never_zero.push(polynomial.clone());
            }
            match sign {
                Sign::NonZero => {}
                Sign::Positive => model.constraints.push((polynomial.clone(), Sign::NonNegative)),
                _ => model.constraints.push((polynomial.clone(), *sign)),
            }
        }
        ClosedModel { model, never_zero }
    }

    fn add_helper(&mut self, range: Range) -> usize {
        self.variables.push(Unknown { range, ..Unknown::FREE });
        self.variables.len() - 1
    }

    /// The model with its integers free to take any real value in their ranges.
    pub(super) fn without_integrality(self) -> Self {
        let mut relaxed = self.without_enclosures();
        for (variable, unknown) in relaxed.variables.iter_mut().enumerate() {
            if std::mem::take(&mut unknown.is_integer) {
                let above =
                    |end: f64| ZPolynomial::variable(variable) - ZPolynomial::constant(end as i64);
                let sides = [above(unknown.range.low), -above(unknown.range.high)];
                relaxed.constraints.extend(sides.map(|side| (side, Sign::NonNegative)));
            }
        }
        relaxed
    }

    /// Forgets the ranges of the real variables, which may rest on a cutoff or on integrality.
    pub(super) fn without_enclosures(mut self) -> Self {
        self.variables
            .iter_mut()
            .filter(|own| !own.is_integer)
            .for_each(|own| *own = Unknown::FREE);
        self
    }

    /// The model with `g > 0` relaxed to `g >= 0`, and `g != 0` dropped.
    pub(super) fn relaxed(&self) -> ClosedModel {
        self.close(&[])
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

    /// The part of the model where some polynomials vanish.
    pub(super) fn on_zeros_of(&self, polynomials: &[ZPolynomial]) -> Self {
        let mut part = self.clone();
        part.constraints.extend(polynomials.iter().map(|own| (own.clone(), Sign::Zero)));
        part
    }

    /// The part of the model where an integer has a value, unless it is plainly empty.
    pub(super) fn with_value(&self, variable: usize, value: i64) -> Option<Self> {
        let image = QPolynomial::constant(value);
        let objective = self.objective.substitute(variable, &image);
        let mut part =
            Self { variables: self.variables.clone(), objective, constraints: Vec::new() };
        part.variables[variable].range = Range { low: value as f64, high: value as f64 };
        for (polynomial, sign) in &self.constraints {
            let left = polynomial.to_rational().substitute(variable, &image).to_primitive();
            part.require(left, *sign)?;
        }
        part.narrow_ranges().is_ok().then_some(part)
    }

    /// The same constraints with nothing to minimise.
    pub(super) fn feasibility(&self) -> Self {
        Self { objective: QPolynomial::zero(), ..self.clone() }
    }
}

/// Refuses a box whose integers cannot be branched on.
pub(super) fn check_integer_bounds(problem: &Problem, unknowns: &[Unknown]) -> Result<()> {
    for (unknown, variable) in
        unknowns.iter().zip(problem.variables()).filter(|(u, _)| u.is_integer)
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
