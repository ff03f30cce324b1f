//! Guessing feasible points and arcs among simple ones, and proving them feasible exactly.
//!
//! An arc settles a limit for the price of a few evaluations, where curves on every face would
//! cost seconds. A miss proves nothing.

mod initial;
mod trial;

use polyopt_groebner::Engine;
use polyopt_modular::Random;
use polyopt_poly::{QPolynomial, Rational, ZPolynomial};

pub(super) use trial::point_by_trial;

use super::bounds::Unknown;
use super::context::Context;
use super::error::Result;
use super::infimum::Infimum;
use super::infinity::{self, Verdict};
use super::model::{Model, Sign};
use super::splitting::squares_above;
use crate::Witness;
use initial::InitialForms;

/// Past these sizes, a random arc hardly ever fits.
pub(crate) const MOST_VARIABLES_FOR_ARCS: usize = 10;
const MOST_TERMS: usize = 1000;

/// The choices of weights for an arc to infinity, and for one to a point.
const WEIGHTS_TO_INFINITY: u64 = 1500;
const WEIGHTS_TO_A_POINT: u64 = 24;

fn is_small<'a>(variables: usize, polynomials: impl Iterator<Item = &'a ZPolynomial>) -> bool {
    variables <= MOST_VARIABLES_FOR_ARCS
        && polynomials.map(|own| own.terms().len()).sum::<usize>() <= MOST_TERMS
}

/// The infimum, if an arc shows that there is none, or that it is a floor which the objective has
/// as a sum of squares.
pub(super) fn settle(context: Context<'_>, model: &Model) -> Result<Option<Infimum>> {
    let (is_closed, objective) =
        (model.strict_constraints().is_empty(), model.objective.to_primitive());
    if !is_small(
        model.variables.len(),
        model.constraints.iter().map(|(g, _)| g).chain([&objective]),
    ) || is_closed && matches!(infinity::quick_verdict(context, model)?, Verdict::Attained(_))
    {
        return Ok(None);
    }
    let mut random = context.engine.seed().with_label("arcs").random();
    let floor = floor_of(context, model)?;
    if let Some((_, roots)) = &floor
        && let Some(point) = context.any_point(&model.on_zeros_of(roots))?
    {
        return Ok(Some(Infimum::Attained(point)));
    }
    for _ in 0..WEIGHTS_TO_INFINITY {
        let weights = weights_to_infinity(model, if floor.is_some() { -1 } else { 1 }, &mut random);
        let forms = InitialForms::new(&model.variables, &weights, &model.constraints);
        let forms = match &floor {
            Some((_, roots)) => Some(forms.vanishing(roots)),
            None => forms.falling(&objective),
        };
        if let Some(forms) = forms
            && forms.has_arc(context.engine, &mut random)?
        {
            context
                .explain(format_args!("an arc with the exponents {weights:?} settles the problem"));
            let witness = context.feasible_point(model)?;
            return Ok(Some(match floor {
                Some((value, _)) => Infimum::NotAttained { value: value.into(), witness },
                None => Infimum::Unbounded(Witness::FeasiblePoint(witness)),
            }));
        }
    }
    Ok(None)
}

/// A number, and polynomials whose squares make up the objective's excess over it.
fn floor_of(context: Context<'_>, model: &Model) -> Result<Option<(Rational, Vec<ZPolynomial>)>> {
    let (objective, zero) = (&model.objective, Rational::from(0));
    let lowered = -(objective.terms().iter().map(|(_, c)| c * c).sum::<Rational>() << 4u32);
    match squares_above(objective, &zero) {
        Some(roots) if roots.iter().all(|root| root.degree() > 0) => {
            return Ok(Some((zero, roots)));
        }
        None if squares_above(objective, &lowered).is_none() => return Ok(None),
        // Squares above some number can vanish only at the objective's own infimum.
        _ => {}
    }
    let free = Model {
        variables: vec![Unknown::FREE; model.variables.len()],
        objective: objective.clone(),
        constraints: Vec::new(),
    };
    let least = match context.infimum(&free)? {
        Infimum::Attained(point) => point.value_of(objective).as_rational(),
        Infimum::NotAttained { value, .. } => value.as_rational(),
        _ => None,
    };
    Ok(least.and_then(|least| squares_above(objective, &least).map(|roots| (least, roots))))
}

/// Often the objective's variables all have the `usual` weight.
fn weights_to_infinity(model: &Model, usual: i32, random: &mut Random) -> Vec<i32> {
    let (is_uniform, in_objective) = (random.below(2) == 0, model.objective.variables());
    let weight = |(variable, unknown): (usize, &Unknown)| {
        let any = [-2, -1, -1, 0, 0, 0, 1, 1, 2, 3][random.below(10) as usize];
        let weight =
            if is_uniform && in_objective.contains(&variable) && any != 0 { usual } else { any };
        let is_barred =
            if weight > 0 { unknown.range.is_bounded() } else { !unknown.range.contains_zero() };
        if unknown.is_integer || is_barred { 0 } else { weight }
    };
    model.variables.iter().enumerate().map(weight).collect()
}

/// Whether an arc is found that meets some constraints, and ends at a point where all are zero.
pub(super) fn reaches_point(
    engine: &Engine,
    constraints: &[(ZPolynomial, Sign)],
    point: &[Rational],
) -> Result<bool> {
    if !is_small(point.len(), constraints.iter().map(|(g, _)| g)) {
        return Ok(false);
    }
    let moved =
        |(v, at): (usize, &Rational)| QPolynomial::variable(v) + QPolynomial::constant(at.clone());
    let images = Vec::from_iter(point.iter().enumerate().map(moved));
    let centred = Vec::from_iter(
        constraints
            .iter()
            .map(|(g, sign)| (g.to_rational().compose(&images).to_primitive(), *sign)),
    );
    let unknowns = vec![Unknown::FREE; images.len()];
    let mut random = engine.seed().with_label("arcs").random();
    for attempt in 0..WEIGHTS_TO_A_POINT {
        let weights =
            Vec::from_iter(images.iter().map(|_| -1 - random.below(attempt % 4 + 1) as i32));
        if InitialForms::new(&unknowns, &weights, &centred).has_arc(engine, &mut random)? {
            return Ok(true);
        }
    }
    Ok(false)
}
