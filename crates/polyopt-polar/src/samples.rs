//! A point in every connected component.

use polyopt_groebner::Engine;
use polyopt_poly::ZPolynomial;
use polyopt_roots::RealPoint;
use rayon::prelude::*;

use crate::distance::{offsets_from, random_centre};
use crate::error::{Result, collect_all, until_generic};
use crate::system::Stratum;
use crate::{Stratification, Variety};

/// Points of a real variety at which each of `nonnegative` is at least 0, with at least one in
/// every connected component of that set. The list is empty exactly when the set is.
///
/// The work grows with the number of subsets of the inequalities that can vanish together.
pub fn sample_points(
    engine: &Engine,
    variety: &Variety,
    nonnegative: &[ZPolynomial],
) -> Result<Vec<RealPoint>> {
    // Asking the engine first reports a variable that the ring lacks.
    engine.contains(&Variety::new(variety.variables, []).ideal(), nonnegative)?;
    let mut points = on_faces(engine, variety, nonnegative)?;
    points.retain(|point| nonnegative.iter().all(|g| point.sign_of(g).is_ge()));
    Ok(points)
}

/// Samples the variety, and each of its intersections with the zeros of some of `boundaries`.
fn on_faces(
    engine: &Engine,
    variety: &Variety,
    boundaries: &[ZPolynomial],
) -> Result<Vec<RealPoint>> {
    let stratification = Stratification::new(engine, variety)?;
    let mut points = stratification.sample_points(engine)?;
    if !stratification.strata.is_empty() {
        let face = |i: usize| {
            on_faces(engine, &variety.with([boundaries[i].clone()]), &boundaries[i + 1..])
        };
        let faces = collect_all((0..boundaries.len()).into_par_iter().map(face))?;
        points.extend(faces.into_iter().flatten());
    }
    Ok(points)
}

impl Stratification {
    /// At least one point in each connected component of the real variety.
    pub fn sample_points(&self, engine: &Engine) -> Result<Vec<RealPoint>> {
        let mut points = self.rest.clone();
        for stratum in &self.strata {
            points.extend(real_sample_points(engine, stratum)?);
        }
        Ok(points)
    }
}

/// The paper's RealSamplePoints: the critical points of the distance to a random centre. They
/// meet each component of the stratum that is closed, since it has a nearest point.
pub(crate) fn real_sample_points(engine: &Engine, stratum: &Stratum) -> Result<Vec<RealPoint>> {
    let variables = stratum.variety.variables;
    until_generic(engine, "centre", |draw| {
        stratum.points_where_normal(engine, offsets_from(&random_centre(draw, variables)))
    })
}
