//! Finitely many points among which is a minimiser, if there is one.

use polyopt_groebner::Engine;
use polyopt_poly::ZPolynomial;
use polyopt_roots::{RealAlgebraic, RealPoint, real_roots_of_square_free};

use crate::Stratification;
use crate::distance::ends_of_distance_curve;
use crate::error::Result;
use crate::samples::real_sample_points;
use crate::system::{Stratum, System};
use crate::variety::{generic_hyperplane, real_solutions};

/// Removing levels adds an equation of about this degree at most. Past it, that is unlikely to be
/// cheaper than the distance curve that it may save.
const HIGHEST_DEGREE_OF_LEVELS: usize = 16;

/// Real points of a variety. With those of `continua` they meet every closed connected set of
/// local extrema of a function.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Candidates {
    /// The points that were cheap to find.
    pub points: Vec<RealPoint>,
    /// Infinite sets of critical points, which matter only if their values are low enough.
    pub continua: Vec<Continuum>,
}

/// The critical points of a stratum that lie on the same levels as infinitely many others.
#[derive(Clone, Debug)]
pub struct Continuum {
    function: ZPolynomial,
    stratum: Stratum,
    lowest_value: RealAlgebraic,
}

impl Continuum {
    /// A lower bound on the function at its real points.
    pub fn lowest_value(&self) -> &RealAlgebraic {
        &self.lowest_value
    }

    /// Real points that meet each of its closed connected sets of local extrema.
    pub fn points(&self, engine: &Engine) -> Result<Vec<RealPoint>> {
        ends_of_distance_curve(engine, &self.stratum, &self.function)
    }
}

impl Stratification {
    /// The candidates for the extrema of a function on the variety.
    pub fn candidates(&self, engine: &Engine, function: &ZPolynomial) -> Result<Candidates> {
        let mut candidates = Candidates { points: self.rest.clone(), continua: Vec::new() };
        for stratum in &self.strata {
            if function.degree() == 0 {
                candidates.points.extend(real_sample_points(engine, stratum)?);
                continue;
            }
            let gradient = function.gradient(stratum.variety.variables);
            if let Some(points) = stratum.points_where_normal(engine, gradient)? {
                candidates.points.extend(points);
            } else if let Some((points, lowest)) =
                split_critical_set(engine, &stratum.critical_system(function), function)?
            {
                let continuum = |lowest_value| Continuum {
                    function: function.clone(),
                    stratum: stratum.clone(),
                    lowest_value,
                };
                candidates.points.extend(points);
                candidates.continua.extend(lowest.map(continuum));
            } else {
                candidates.points.extend(ends_of_distance_curve(engine, stratum, function)?);
            }
        }
        Ok(candidates)
    }
}

/// The function is constant on each component of the critical set, and a generic hyperplane meets
/// just those that are infinite. Gives the critical points off their levels, and their lowest
/// real value.
fn split_critical_set(
    engine: &Engine,
    critical: &System,
    function: &ZPolynomial,
) -> Result<Option<(Vec<RealPoint>, Option<RealAlgebraic>)>> {
    let hyperplane = generic_hyperplane(
        &mut engine.seed().with_label("hyperplane").random(),
        critical.coordinates,
    );
    let values = engine.image(&critical.with(hyperplane).ideal(), function)?;
    let Some(values) =
        values.filter(|v| v.degree() * function.degree() as usize <= HIGHEST_DEGREE_OF_LEVELS)
    else {
        return Ok(None);
    };
    let levels = values.to_multivariate(0).compose(std::slice::from_ref(function));
    let others = real_solutions(engine, &critical.ideal().saturate(&levels), critical.coordinates)?;
    Ok(others.map(|points| (points, real_roots_of_square_free(&values).into_iter().next())))
}
