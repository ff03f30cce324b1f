//! Distance curves, which need no assumption on the variety.
//!
//! The distance curve of a stratum, for a centre a, is the set of points that are critical for
//! `m f + |x - a|^2 / 2` for some number m. As m grows the minimisers of that function tend to a
//! minimiser of f, or to infinity while f tends to its infimum.

use polyopt_groebner::Engine;
use polyopt_poly::{Integer, PolynomialMatrix, ZPolynomial};
use polyopt_roots::RealPoint;

use crate::Stratification;
use crate::curves::{Curve, Curves, set_of_non_properness};
use crate::error::{Draw, Result, until_generic};
use crate::system::{Stratum, System};

impl Stratification {
    /// The distance curve of each stratum.
    pub fn distance_curves(&self, engine: &Engine, function: &ZPolynomial) -> Result<Vec<Curves>> {
        let positive = |stratum: &&Stratum| stratum.codimension < stratum.variety.variables;
        let curves = self.strata.iter().filter(positive).map(|stratum| {
            until_generic(engine, "centre", |draw| {
                let centre = random_centre(draw, stratum.variety.variables);
                checked_curve(engine, stratum, function, &centre)
            })
        });
        curves.collect()
    }
}

pub(crate) fn random_centre(draw: &mut Draw, variables: usize) -> Vec<Integer> {
    (0..variables).map(|_| draw.integer().into()).collect()
}

/// The vector from the centre to the point: half the gradient of the squared distance.
pub(crate) fn offsets_from(centre: &[Integer]) -> Vec<ZPolynomial> {
    let offset =
        |(i, a): (usize, &Integer)| ZPolynomial::variable(i) - ZPolynomial::constant(a.clone());
    centre.iter().enumerate().map(offset).collect()
}

fn distance_curve(stratum: &Stratum, function: &ZPolynomial, centre: &[Integer]) -> System {
    let variables = stratum.variety.variables;
    let weight = ZPolynomial::variable(variables);
    let terms = function.gradient(variables).into_iter().zip(offsets_from(centre));
    stratum.where_normal(
        terms.map(|(slope, offset)| &weight * slope + offset).collect(),
        variables + 1,
    )
}

/// The curve with its values of non-properness, unless the centre is special.
fn checked_curve(
    engine: &Engine,
    stratum: &Stratum,
    function: &ZPolynomial,
    centre: &[Integer],
) -> Result<Option<Curves>> {
    let system = distance_curve(stratum, function, centre);
    if has_no_limit_at_infinity(engine, stratum, function, centre)? {
        return Ok(Some(Curves::new(
            function,
            stratum,
            vec![Curve { system, noether: None }],
            &[],
        )));
    }
    let Some(values) = set_of_non_properness(engine, function, &system)? else {
        return Ok(None);
    };
    Ok(Some(Curves::new(function, stratum, vec![Curve { system, noether: None }], &[values])))
}

/// The quick test by leading forms, on the curve's equations without the weight m.
fn has_no_limit_at_infinity(
    engine: &Engine,
    stratum: &Stratum,
    function: &ZPolynomial,
    centre: &[Integer],
) -> Result<bool> {
    let variety = &stratum.variety;
    if variety.equations.len() > stratum.codimension {
        return Ok(false);
    }
    let mut rows = variety.jacobian().rows().to_vec();
    rows.extend([function.gradient(centre.len()), offsets_from(centre)]);
    let equations = variety.with(PolynomialMatrix::from_rows(rows).minors(stratum.codimension + 2));
    System { coordinates: centre.len(), equations, excluded: None }
        .is_plainly_proper(engine, function)
}

/// The critical points of the function in the closure of a distance curve.
pub(crate) fn ends_of_distance_curve(
    engine: &Engine,
    stratum: &Stratum,
    function: &ZPolynomial,
) -> Result<Vec<RealPoint>> {
    until_generic(engine, "centre", |draw| {
        ends_for_centre(engine, stratum, function, &random_centre(draw, stratum.variety.variables))
    })
}

fn ends_for_centre(
    engine: &Engine,
    stratum: &Stratum,
    function: &ZPolynomial,
    centre: &[Integer],
) -> Result<Option<Vec<RealPoint>>> {
    let critical = stratum.normality_minors(function.gradient(centre.len()));
    stratum
        .variety
        .with(critical)
        .limits_of(engine, &distance_curve(stratum, function, centre).ideal())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Variety;

    /// Every point of a circle of minimisers is equally far from its middle.
    #[test]
    fn a_special_centre_is_detected_and_redrawn() {
        let ([x, y], engine) = ([0, 1].map(ZPolynomial::variable), Engine::default());
        let function = (x.pow(2) + y.pow(2) - ZPolynomial::constant(3)).pow(2);
        let plane = Stratum { variety: Variety::new(2, []), codimension: 0, boundary: None };
        let origin = vec![Integer::from(0); 2];
        assert!(checked_curve(&engine, &plane, &function, &origin).unwrap().is_none());
        let mut attempts = 0;
        let ends = until_generic(&engine, "centre", |draw| {
            attempts += 1;
            let centre = if draw.attempt == 0 { origin.clone() } else { random_centre(draw, 2) };
            ends_for_centre(&engine, &plane, &function, &centre)
        });
        assert_eq!(attempts, 2);
        assert!(ends.unwrap().iter().any(|point| point.sign_of(&function).is_eq()));
    }
}
