//! An exact point near a guess, on as many of some equations as are independent there.

use std::collections::BTreeMap;

use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use polyopt_interval::{Conditioning, IsolatedZero, Range, Scalar};
use polyopt_numeric::Independent;
use polyopt_poly::{LinearSpan, Monomial, QPolynomial, Rational};
use polyopt_problem::{ExactPoint, Graph, IsolatedPoint, RealPoint};

use super::recognise::short_rational;
use crate::work::Work;

/// A gradient of which elimination leaves less than this share counts as dependent. Guesses are
/// good to about nine digits, and a singular point's gradients to half of those.
const DEPENDENT_SHARE: f64 = 1e-7;
/// How far, relatively, an unknown that the equations leave free may move to become simple.
const FREE_PLAY: f64 = 1e-9;

/// Equations by falling priority, and what is known of their unknowns.
#[derive(Clone)]
pub(super) struct System {
    pub(super) equations: Vec<QPolynomial>,
    pub(super) fixed: Vec<Option<Rational>>,
    pub(super) guess: Vec<f64>,
}

/// The simplest rational within a relative distance of a float.
pub(super) fn simple_near(value: f64, distance: f64) -> Option<Rational> {
    let reach = distance * value.abs().max(1.0);
    let [low, high] = [value - reach, value + reach].map(|end| Rational::try_from(end).ok());
    Some(Rational::simplest_rational_in_closed_interval(&low?, &high?))
}

impl System {
    /// The point meets the equations that were chosen. The caller must test it against the rest.
    pub(super) fn solve(
        mut self,
        conditioning: Conditioning,
        work: &mut Work,
    ) -> Option<ExactPoint> {
        self.substitute(work);
        match conditioning {
            Conditioning::Fair => self.keep_regular_part(work)?,
            _ => self.keep_span(work)?,
        }
        let point = self.clone().solve_square(conditioning, work)?;
        Some(self.with_rationals_fixed(&point, conditioning, work).unwrap_or(point))
    }

    fn open(&self) -> Vec<usize> {
        (0..self.fixed.len()).filter(|&unknown| self.fixed[unknown].is_none()).collect()
    }

    /// Puts in the fixed unknowns, and fixes each that an equation then gives outright.
    fn substitute(&mut self, work: &mut Work) {
        let graph = Graph::new(self.fixed.len());
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for equation in &mut self.equations {
                let value = |v: usize| Some((v, QPolynomial::constant(self.fixed[v].clone()?)));
                let images: BTreeMap<_, _> =
                    equation.variables().into_iter().filter_map(value).collect();
                if !images.is_empty() {
                    work.long_numbers(3 * equation.terms().len());
                    *equation = graph.expand_with(equation, images);
                }
                if let (&[unknown], 1) = (&equation.variables()[..], equation.degree()) {
                    let value = -equation.coefficient(&Monomial::one()) / &equation.terms()[0].1;
                    let (near, guess) = (Range::of_rational(&value).low, self.guess[unknown]);
                    if (near - guess).abs() <= 1e-3 * guess.abs().max(1.0) {
                        (self.fixed[unknown], has_changed) = (Some(value), true);
                    }
                }
            }
            self.equations.retain(|equation| equation.degree() > 0);
        }
    }

    /// Keeps equations with independent gradients, and rounds the unknowns that they leave free.
    fn keep_regular_part(&mut self, work: &mut Work) -> Option<()> {
        let (mut independent, mut is_determined) =
            (Independent::new(DEPENDENT_SHARE), vec![false; self.fixed.len()]);
        let guess = &self.guess;
        self.equations.retain(|equation| {
            work.long_numbers(equation.terms().len());
            let pivot = scaled_gradient(equation, guess).and_then(|row| independent.offer(row));
            pivot.map(|pivot| is_determined[pivot] = true).is_some()
        });
        for unknown in self.open().into_iter().filter(|&unknown| !is_determined[unknown]) {
            self.fixed[unknown] = Some(simple_near(self.guess[unknown], FREE_PLAY)?);
        }
        self.substitute(work);
        Some(())
    }

    /// Keeps equations that are not combinations of earlier ones, if that leaves a square system.
    fn keep_span(&mut self, work: &mut Work) -> Option<()> {
        if self.equations.len() > self.open().len() {
            let mut span = LinearSpan::default();
            work.long_numbers(
                self.equations.iter().map(|e| e.terms().len()).sum::<usize>()
                    * self.equations.len()
                    / 4,
            );
            self.equations.retain(|equation| span.insert(equation));
            self.equations.truncate(self.open().len());
        }
        (self.equations.len() == self.open().len()).then_some(())
    }

    fn solve_square(mut self, conditioning: Conditioning, work: &mut Work) -> Option<ExactPoint> {
        let open = self.open();
        if self.equations.iter().all(|equation| equation.degree() <= 1) {
            work.long_numbers(
                open.len() * self.equations.iter().map(|e| e.terms().len()).sum::<usize>(),
            );
            let span: LinearSpan = self.equations.iter().collect();
            open.iter().for_each(|&v| {
                self.fixed[v] = span.reduce(&QPolynomial::variable(v)).as_constant()
            });
            return Some(ExactPoint::Algebraic(RealPoint::from_rationals(
                self.fixed.into_iter().collect::<Option<_>>()?,
            )));
        }
        let position = |unknown: usize| open.partition_point(|&other| other < unknown);
        let equations: Vec<_> = self
            .equations
            .iter()
            .map(|e| e.rename(position).to_primitive().to_rational())
            .collect();
        let terms: usize = equations.iter().map(|equation| equation.terms().len()).sum();
        let inversions = if conditioning == Conditioning::Fair { 0 } else { 4 * open.len().pow(3) };
        work.long_numbers(60 * terms + 10 * open.len().pow(2) + inversions);
        let guess: Vec<f64> = open.iter().map(|&unknown| self.guess[unknown]).collect();
        let zero = IsolatedZero::near(equations, &guess, conditioning)?;
        let coordinate = |(unknown, value): (usize, Option<Rational>)| {
            value.map_or_else(|| QPolynomial::variable(position(unknown)), QPolynomial::constant)
        };
        IsolatedPoint::new(zero, self.fixed.into_iter().enumerate().map(coordinate).collect())
            .map(ExactPoint::Isolated)
    }

    /// The same point with the coordinates that look rational made so, if all equations still hold.
    fn with_rationals_fixed(
        &self,
        point: &ExactPoint,
        conditioning: Conditioning,
        work: &mut Work,
    ) -> Option<ExactPoint> {
        let (mut smaller, graph) = (self.clone(), Graph::new(self.fixed.len()));
        for unknown in self.open().into_iter().filter(|_| matches!(point, ExactPoint::Isolated(_)))
        {
            let enclosure = point.enclosure_of(&graph, &QPolynomial::variable(unknown), 192);
            (smaller.fixed[unknown], smaller.guess[unknown]) =
                (short_rational(&enclosure), enclosure.f64_bounds().0);
        }
        (smaller.open().len() < self.open().len()).then_some(())?;
        let found = smaller.solve(conditioning, work)?;
        let holds = |equation| found.sign_of(&graph, equation).is_some_and(|sign| sign.is_eq());
        self.equations.iter().all(holds).then_some(found)
    }
}

/// The gradient by relative changes of the unknowns, unless it is lost in the terms' own sizes.
fn scaled_gradient(equation: &QPolynomial, point: &[f64]) -> Option<Vec<f64>> {
    let (mut gradient, mut size) = (vec![0.0; point.len()], 0f64);
    let largest = equation
        .terms()
        .iter()
        .map(|(_, c)| c)
        .max_by(|a, b| malachite::base::num::comparison::traits::OrdAbs::cmp_abs(*a, *b))?;
    for (monomial, coefficient) in equation.terms() {
        let coefficient = Range::of_rational(&(coefficient / largest)).low;
        for (unknown, exponent) in monomial.powers() {
            let factors =
                monomial.powers().map(|(v, e)| point[v].power(e - u32::from(v == unknown)));
            let slope = coefficient
                * f64::from(exponent)
                * factors.product::<f64>()
                * point[unknown].abs().max(1.0);
            gradient[unknown] += slope;
            size = size.max(slope.abs());
        }
    }
    gradient.iter().any(|slope| slope.abs() > DEPENDENT_SHARE * size).then_some(gradient)
}
