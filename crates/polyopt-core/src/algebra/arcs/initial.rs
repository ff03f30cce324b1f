//! Feasible arcs from initial forms.
//!
//! On the arc `x_i = c_i t^(w_i)`, as t grows, a polynomial is led by its terms of the highest
//! weight: its initial form, taken at c. Where that is not zero it gives the sign. If the forms
//! that are zero have independent gradients, c can be moved by ever less to give each any sign.

use polyopt_groebner::Engine;
use polyopt_interval::Range;
use polyopt_modular::Random;
use polyopt_polar::Variety;
use polyopt_poly::{Monomial, PolynomialMatrix, QPolynomial, ZPolynomial};
use polyopt_roots::RealPoint;

use super::trial::{Sieve, draw_point, to_rationals};
use crate::algebra::bounds::Unknown;
use crate::algebra::error::Result;
use crate::algebra::model::Sign;

/// The points that are tried for one choice of weights, and the slices if there are equations.
const POINTS: u64 = 150;
const SLICES: u64 = 8;

/// Exact tests cost far more than the sieve, so only this many of the points get one.
const MOST_TESTS: usize = 8;

/// What the coefficients c of an arc must meet.
pub(super) struct InitialForms<'a> {
    unknowns: Vec<Unknown>,
    weights: &'a [i32],
    constraints: Vec<(ZPolynomial, Sign)>,
    /// These must vanish at c, and need not on the arc.
    limits: Vec<ZPolynomial>,
}

impl<'a> InitialForms<'a> {
    /// An integer must have the weight 0.
    pub(super) fn new(
        unknowns: &[Unknown],
        weights: &'a [i32],
        constraints: &[(ZPolynomial, Sign)],
    ) -> Self {
        let coefficient = |(own, &weight): (&Unknown, &i32)| match weight {
            0 => *own,
            _ => Unknown { range: Range::ALL, ..*own },
        };
        let unknowns = unknowns.iter().zip(weights).map(coefficient).collect();
        let constraints =
            constraints.iter().map(|(g, sign)| (initial(g, weights).1, *sign)).collect();
        Self { unknowns, weights, constraints, limits: Vec::new() }
    }

    /// Asks that a polynomial fall without end, unless the weights rule that out.
    pub(super) fn falling(mut self, polynomial: &ZPolynomial) -> Option<Self> {
        let (weight, form) = initial(polynomial, self.weights);
        self.constraints.insert(0, (-form, Sign::Positive));
        (weight > 0).then_some(self)
    }

    /// Asks that some polynomials tend to zero.
    pub(super) fn vanishing(mut self, polynomials: &[ZPolynomial]) -> Self {
        for (weight, form) in polynomials.iter().map(|own| initial(own, self.weights)) {
            match weight {
                ..0 => {}
                0 => self.limits.push(form),
                _ => self.constraints.push((form, Sign::Zero)),
            }
        }
        self
    }

    /// Whether some small coefficients, or the solutions on a slice through them, give an arc.
    pub(super) fn has_arc(&self, engine: &Engine, random: &mut Random) -> Result<bool> {
        let equations = self.constraints.iter().filter(|own| own.1 == Sign::Zero).map(|own| &own.0);
        let equations = Vec::from_iter(equations.chain(&self.limits).map(ZPolynomial::to_rational));
        if equations.iter().any(|own| own.degree() == 0) {
            return Ok(false);
        }
        let sieve = Sieve::new(&self.constraints);
        let points = (0..POINTS).map(|trial| draw_point(&self.unknowns, trial, random));
        let passed = points.filter(|point| sieve.passes(point)).take(MOST_TESTS);
        if passed
            .filter_map(|point| to_rationals(&point))
            .any(|c| self.hold_at(&RealPoint::from_rationals(c)))
        {
            return Ok(true);
        }
        for slice in 0..if equations.is_empty() { 0 } else { SLICES } {
            if self
                .points_on_slice(engine, &equations, slice, random)?
                .iter()
                .any(|c| self.hold_at(c))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Frees one variable of each equation, and fixes the others at small values.
    fn points_on_slice(
        &self,
        engine: &Engine,
        equations: &[QPolynomial],
        trial: u64,
        random: &mut Random,
    ) -> Result<Vec<RealPoint>> {
        let Some(fixed) = to_rationals(&draw_point(&self.unknowns, trial, random)) else {
            return Ok(Vec::new());
        };
        let (mut images, mut free) =
            (Vec::from_iter(fixed.into_iter().map(QPolynomial::constant)), 0);
        for equation in equations {
            let mut choices = equation.variables();
            choices.retain(|&v| !self.unknowns[v].is_integer && images[v].degree() == 0);
            if let Some(&chosen) = choices.get(random.below(choices.len() as u64) as usize) {
                (images[chosen], free) = (QPolynomial::variable(free), free + 1);
            }
        }
        let slice =
            Variety::new(free, equations.iter().map(|own| own.compose(&images).to_primitive()));
        Ok(slice.finite_points(engine)?.iter().flatten().map(|point| point.map(&images)).collect())
    }

    fn hold_at(&self, point: &RealPoint) -> bool {
        let mut active = Vec::new();
        for (form, sign) in &self.constraints {
            match point.sign_of(form) {
                std::cmp::Ordering::Equal => active.push(form),
                other if sign.admits(other) => {}
                _ => return false,
            }
        }
        let movable = (0..self.unknowns.len()).filter(|&v| !self.unknowns[v].is_integer);
        let gradient = |form: &&ZPolynomial| movable.clone().map(|v| form.derivative(v)).collect();
        self.limits.iter().all(|form| point.sign_of(form).is_eq())
            && PolynomialMatrix::from_rows(active.iter().map(gradient).collect())
                .minors(active.len())
                .iter()
                .any(|minor| point.sign_of(minor).is_ne())
    }
}

/// The highest weight of a term, and the terms that have it.
fn initial(polynomial: &ZPolynomial, weights: &[i32]) -> (i64, ZPolynomial) {
    let weigh =
        |m: &Monomial| m.powers().map(|(v, e)| i64::from(weights[v]) * i64::from(e)).sum::<i64>();
    let top = polynomial.terms().iter().map(|(m, _)| weigh(m)).max().unwrap_or(i64::MIN);
    (
        top,
        ZPolynomial::from_terms(
            polynomial.terms().iter().filter(|(m, _)| weigh(m) == top).cloned(),
        ),
    )
}
