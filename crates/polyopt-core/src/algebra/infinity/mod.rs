//! What the leading forms prove: that the optimum is attained, or that there is none.
//!
//! A sequence that goes to infinity in a sublevel set has a limiting direction in the cone where
//! the leading forms of the equations are 0, those of the inequalities are at least 0, and that of
//! the objective is at most 0. If the cone is only its tip, the sublevel sets are compact.

mod definite;
mod direction;

use polyopt_poly::{Integer, Monomial, ZPolynomial};
use polyopt_roots::RealPoint;

pub(super) use direction::search_direction;

use super::bounds::Unknown;
use super::context::Context;
use super::cutoff::Cutoff;
use super::error::Result;
use super::model::{Model, Sign};
use super::quadratic::is_quadratic_bounded_below;
use crate::Witness;

pub(super) enum Verdict {
    /// A feasible model has a minimiser, for this reason.
    Attained(&'static str),
    Unbounded(Witness),
    Unknown,
}

/// The tests that cost next to nothing.
pub(super) fn quick_verdict(context: Context<'_>, model: &Model) -> Result<Verdict> {
    let mut cone = Cone::of(model);
    if cone.variables.is_empty() {
        return Ok(Verdict::Attained("every variable is bounded"));
    }
    cone.drop_definite_forms(|form| Ok(definite::is_plainly_positive(form)))?;
    if cone.variables.is_empty() {
        return Ok(Verdict::Attained("leading forms are definite"));
    }
    // The theorem of Frank and Wolfe. Minimisers exist, though they may not be a compact set.
    if model.constraints.iter().all(|(g, sign)| g.degree() == 1 && !sign.is_strict())
        && is_quadratic_bounded_below(&model.objective.to_primitive())
    {
        return Ok(Verdict::Attained(
            "a quadratic that is bounded below has a minimum on a polyhedron",
        ));
    }
    let direction = search_direction(context, model)?;
    Ok(direction
        .map_or(Verdict::Unknown, |direction| Verdict::Unbounded(Witness::Direction(direction))))
}

/// The full test, which solves problems in fewer variables.
pub(super) fn full_verdict(context: Context<'_>, model: &Model) -> Result<Verdict> {
    let mut cone = Cone::of(model);
    cone.drop_definite_forms(|form| definite::is_positive(context, form))?;
    if cone.variables.is_empty() {
        return Ok(Verdict::Attained("leading forms are definite"));
    }
    Ok(match cone.find_ray(context, &[1, -1])? {
        None => Verdict::Attained("no sublevel set has a direction at infinity"),
        Some(ray) if direction::proves_unbounded(model, &ray) => {
            Verdict::Unbounded(Witness::Direction(ray))
        }
        Some(_) => Verdict::Unknown,
    })
}

/// A cone that holds every limiting direction of a sublevel set.
struct Cone {
    dimension: usize,
    /// The coordinates that are not known to be 0 on the cone.
    variables: Vec<usize>,
    /// At most 0 on the cone.
    objective: ZPolynomial,
    constraints: Vec<(ZPolynomial, Sign)>,
}

impl Cone {
    fn of(model: &Model) -> Self {
        let is_bounded = |variable: usize| model.variables[variable].range.is_bounded();
        // Bounded variables count as coefficients. A form that has them says nothing for sure.
        let form = |polynomial: &ZPolynomial| {
            let growth = |m: &Monomial| {
                m.powers().filter(|&(v, _)| !is_bounded(v)).map(|(_, e)| e).sum::<u32>()
            };
            let top = polynomial.terms().iter().map(|(m, _)| growth(m)).max().unwrap_or(0);
            let terms: Vec<_> =
                polynomial.terms().iter().filter(|(m, _)| growth(m) == top).cloned().collect();
            let is_sure = top > 0 && terms.iter().all(|(m, _)| m.degree() == top);
            ZPolynomial::from_terms(terms.into_iter().filter(|_| is_sure))
        };
        let closed = model.constraints.iter().filter(|(_, sign)| !sign.is_strict());
        Self {
            dimension: model.variables.len(),
            variables: (0..model.variables.len()).filter(|&v| !is_bounded(v)).collect(),
            objective: form(&model.objective.to_primitive()),
            constraints: closed.map(|(polynomial, sign)| (form(polynomial), *sign)).collect(),
        }
    }

    /// Sets to 0 the variables of each form that must not be positive and yet is definite.
    fn drop_definite_forms(
        &mut self,
        is_positive: impl Fn(&ZPolynomial) -> Result<bool>,
    ) -> Result<()> {
        'restart: loop {
            let negated = self.constraints.iter().map(|(form, _)| -form);
            let equations = self
                .constraints
                .iter()
                .filter(|(_, sign)| *sign == Sign::Zero)
                .map(|(form, _)| form.clone());
            for form in [self.objective.clone()]
                .into_iter()
                .chain(equations)
                .chain(negated)
                .collect::<Vec<_>>()
            {
                if !form.is_zero() && is_positive(&form)? {
                    form.variables().into_iter().for_each(|variable| self.set_to_zero(variable));
                    continue 'restart;
                }
            }
            return Ok(());
        }
    }

    fn set_to_zero(&mut self, variable: usize) {
        self.variables.retain(|&v| v != variable);
        for form in self.constraints.iter_mut().map(|(form, _)| form).chain([&mut self.objective]) {
            *form = form.substitute(variable, &ZPolynomial::zero());
        }
    }

    /// A non-zero point of the cone whose last non-zero coordinate is in `signs`.
    ///
    /// The charts are searched from the smallest. When the smaller ones hold no ray, the cone's
    /// part in the next is compact, so its candidate points decide.
    fn find_ray(&self, context: Context<'_>, signs: &[i64]) -> Result<Option<RealPoint>> {
        for last in 0..self.variables.len() {
            for &sign in signs {
                let pinned = (0..self.dimension)
                    .filter(|v| !self.variables[..last].contains(v))
                    .map(|variable| {
                        let value =
                            Integer::from(if variable == self.variables[last] { sign } else { 0 });
                        (ZPolynomial::variable(variable) - ZPolynomial::constant(value), Sign::Zero)
                    });
                let chart = Model {
                    variables: vec![Unknown::FREE; self.dimension],
                    objective: self.objective.to_rational(),
                    constraints: pinned.chain(self.constraints.iter().cloned()).collect(),
                };
                let least = context.least_below(&chart.relaxed(), Cutoff::AtMost(0.0))?;
                if let Some(ray) = least.filter(|point| point.sign_of(&self.objective).is_le()) {
                    return Ok(Some(ray));
                }
            }
        }
        Ok(None)
    }
}
