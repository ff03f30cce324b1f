//! Sample points of a problem's feasible set.

use polyopt_groebner::Engine;
use polyopt_modular::Seed;
use polyopt_polar::Variety;
use polyopt_poly::{Integer, ZPolynomial};
use polyopt_roots::RealPoint;

use super::error::Result;
use super::model::{Model, Sign, truncate};
use crate::Problem;

/// At least one point in each connected component of the feasible set.
pub(crate) fn sample_points(problem: &Problem, seed: Seed) -> Result<Vec<RealPoint>> {
    let Some(model) = Model::new(problem)? else { return Ok(Vec::new()) };
    let closed = model.close(&model.strict_constraints()).model;
    let points = with_integers_fixed(&Engine::new(seed), &closed, 0)?;
    Ok(points.iter().map(|point| truncate(point, model.variables.len()).simplified()).collect())
}

/// Samples the model at every value of its integer variables from number `first` on.
fn with_integers_fixed(engine: &Engine, model: &Model, first: usize) -> Result<Vec<RealPoint>> {
    let Some(variable) = (first..model.variables.len()).find(|&v| model.variables[v].is_integer)
    else {
        let variety = Variety::new(model.variables.len(), model.with_sign(Sign::Zero).cloned());
        let nonnegative: Vec<_> = model.with_sign(Sign::NonNegative).cloned().collect();
        return Ok(polyopt_polar::sample_points(engine, &variety, &nonnegative)?);
    };
    let range = model.variables[variable].range;
    let mut points = Vec::new();
    for value in range.low as i64..=range.high as i64 {
        let mut fixed = model.clone();
        let equation =
            ZPolynomial::variable(variable) - ZPolynomial::constant(Integer::from(value));
        fixed.constraints.push((equation, Sign::Zero));
        points.extend(with_integers_fixed(engine, &fixed, variable + 1)?);
    }
    Ok(points)
}
