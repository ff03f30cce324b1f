//! The modified polar varieties of Greuet and Safey El Din.

use polyopt_groebner::Engine;
use polyopt_poly::{PolynomialMatrix, Rational, UnivariatePolynomial, ZPolynomial};
use polyopt_roots::{RealAlgebraic, RealPoint};
use rayon::prelude::*;

use crate::curves::{Curve, Curves, set_of_non_properness};
use crate::distance::ends_of_distance_curve;
use crate::error::{Result, collect_all, until_generic};
use crate::flag::Flag;
use crate::samples::real_sample_points;
use crate::system::{System, level_equation};
use crate::variety::{generic_combination, generic_hyperplane};
use crate::{GeometryError, RegularVariety, Variety};

/// Points and curves from which the infimum of a function on a variety can be read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LocalExtrema {
    /// Real points of the variety: the critical points if they are finitely many, or else samples.
    pub points: Vec<RealPoint>,
    /// The polar curves. Every local extremum is a value at `points` or one of their breakpoints.
    pub curves: Curves,
    /// The critical set, if it is infinite.
    infinite_critical_set: Option<Variety>,
}

/// The paper's SetContainingLocalExtrema, in coordinates that are drawn until they pass the checks.
pub fn set_containing_local_extrema(
    engine: &Engine,
    function: &ZPolynomial,
    variety: &RegularVariety,
) -> Result<LocalExtrema> {
    let stratum = &variety.stratum;
    let gradient = function.gradient(stratum.variety.variables);
    let (critical_points, curves) = rayon::join(
        || stratum.points_where_normal(engine, gradient.clone()),
        || polar_curves(engine, function, variety),
    );
    let mut extrema = LocalExtrema {
        points: variety.singular_points.clone(),
        curves: curves?,
        infinite_critical_set: None,
    };
    if let Some(points) = critical_points? {
        extrema.points.extend(points);
        return Ok(extrema);
    }
    extrema.points.extend(real_sample_points(engine, stratum)?);
    // By Sard's theorem the critical values are finitely many, however many the points are.
    let values = engine
        .image(&stratum.critical_system(function).ideal(), function)?
        .ok_or(GeometryError::NotGeneric("prime"))?;
    extrema.curves = extrema.curves.with_critical_values(values);
    extrema.infinite_critical_set = Some(stratum.variety.with(stratum.normality_minors(gradient)));
    Ok(extrema)
}

impl LocalExtrema {
    /// Whether a critical point that is not in `points` may have this value.
    pub fn may_attain(&self, value: &RealAlgebraic) -> bool {
        self.curves.critical_values.as_ref().is_some_and(|values| value.sign_of(values).is_eq())
    }

    /// Further real critical points, in batches from the cheapest to the dearest. Together with
    /// `points` they include a minimiser if there is one. There are none if `points` has them all.
    ///
    /// The batches are the paper's sets P(f, F, i), where the closure of the rest of each curve
    /// meets the critical set. The coordinates were checked on generic levels only, so the curves
    /// could pass the minimisers by, and a last batch comes from a distance curve.
    pub fn more_critical_points<'a>(
        &'a self,
        engine: &'a Engine,
    ) -> impl Iterator<Item = Result<Vec<RealPoint>>> + 'a {
        self.infinite_critical_set.iter().flat_map(move |critical| {
            let on_curve = move |curve: &Curve| {
                let minors = &critical.equations[self.curves.stratum.variety.equations.len()..];
                let rest = curve.system.ideal().saturate(&generic_combination(engine, minors));
                Ok(critical.limits_of(engine, &rest)?.unwrap_or_default())
            };
            let nearest =
                move || ends_of_distance_curve(engine, &self.curves.stratum, &self.curves.function);
            self.curves.curves.iter().map(on_curve).chain(std::iter::once_with(nearest))
        })
    }
}

/// The curves C(f, F, i) from i = d down to 1, which is roughly from the cheapest to the dearest.
fn polar_curves(
    engine: &Engine,
    function: &ZPolynomial,
    variety: &RegularVariety,
) -> Result<Curves> {
    until_generic(engine, "change of coordinates", |draw| {
        let flag = Flag::draw(draw, variety.stratum.variety.variables);
        let mut curves = Vec::new();
        for index in (1..=variety.dimension()).rev() {
            let Some(curve) = checked_curve(engine, function, variety, &flag, index)? else {
                return Ok(None);
            };
            curves.push(curve);
        }
        let doubtful = curves.par_iter().filter(|curve| curve.noether.is_some());
        let values = collect_all(
            doubtful.map(|curve| set_of_non_properness(engine, function, &curve.system)),
        )?;
        let values: Option<Vec<UnivariatePolynomial>> = values.into_iter().collect();
        Ok(values.map(|values| Curves::new(function, &variety.stratum, curves, &values)))
    })
}

/// The modified polar variety C(f, F, index), if the coordinates put it in Noether position.
fn checked_curve(
    engine: &Engine,
    function: &ZPolynomial,
    variety: &RegularVariety,
    flag: &Flag,
    index: usize,
) -> Result<Option<Curve>> {
    let base = &variety.stratum.variety;
    let functions = base.equations.iter().chain([function]);
    let rows = functions.map(|f| flag.truncate(&f.gradient(base.variables), index)).collect();
    let polar =
        base.with(PolynomialMatrix::from_rows(rows).minors(variety.stratum.codimension + 1));
    let slices = flag.slices(index - 1);
    let system = System {
        coordinates: base.variables,
        equations: polar.with(slices.iter().cloned()),
        excluded: None,
    };
    // Leading forms with no common zero settle the matter for every level at once.
    if system.is_plainly_proper(engine, function)? {
        return Ok(Some(Curve { system, noether: None }));
    }
    let test = NoetherTest { polar, slices };
    let generic_value = Rational::from(engine.seed().with_label("level").random().bits());
    let holds = test.holds_on_level(engine, function, &generic_value, None)?;
    tracing::debug!(index, holds, "tested Noether position");
    Ok(holds.then_some(Curve { system, noether: Some(test) }))
}

/// The condition that the sliced coordinates are a finite map on a level of a polar variety.
#[derive(Clone, Debug)]
pub(crate) struct NoetherTest {
    polar: Variety,
    slices: Vec<ZPolynomial>,
}

impl NoetherTest {
    /// On a smooth level the polar variety is determinantal, and has the dimension of the number
    /// of slices if generic ones leave it finite. By Bézout's theorem the given slices then miss it
    /// at infinity exactly when they cut out as many points as generic ones. Counting on finite
    /// sets is far cheaper than a basis of the variety itself. `distinct` is the number of
    /// points on the given slices without their multiplicities, if that is known.
    pub(crate) fn holds_on_level(
        &self,
        engine: &Engine,
        function: &ZPolynomial,
        value: &Rational,
        distinct: Option<usize>,
    ) -> Result<bool> {
        if self.slices.is_empty() {
            // All that is asked is a finite level, which whoever solves it finds out.
            return Ok(true);
        }
        let level = self.polar.with([level_equation(function, value)]);
        let count = |slices: Vec<ZPolynomial>| engine.count_solutions(&level.with(slices).ideal());
        let mut random = engine.seed().with_label("slices").random();
        let generic_slice = |_| generic_hyperplane(&mut random, level.variables);
        let given = match distinct {
            Some(_) => distinct,
            None => count(self.slices.clone())?,
        };
        if given.is_none() {
            return Ok(false);
        }
        let generic = count(self.slices.iter().map(generic_slice).collect())?;
        Ok(generic == given || distinct.is_some() && generic == count(self.slices.clone())?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Level;
    use crate::error::Draw;

    #[test]
    fn counting_agrees_with_the_basis_on_noether_position() {
        let (engine, [x, y, z]) = (Engine::default(), [0, 1, 2].map(ZPolynomial::variable));
        let mut verdicts = Vec::new();
        for function in
            [&x * &y + &z, x.pow(2) * &z + y.pow(3), &x * &y * &z, x.pow(2) + y.pow(2) - z.pow(2)]
        {
            for attempt in 0..4 {
                let slices =
                    Flag::draw(&mut Draw { attempt, random: engine.seed().random() }, 3).slices(2);
                let level = polyopt_groebner::Ideal::new(3, [&function - ZPolynomial::constant(7)]);
                let expected = engine.is_noether_position(&level, &slices).unwrap();
                let test = NoetherTest { polar: Variety::new(3, []), slices };
                assert_eq!(
                    test.holds_on_level(&engine, &function, &7.into(), None).unwrap(),
                    expected
                );
                verdicts.push(expected);
            }
        }
        assert!(verdicts.contains(&true) && verdicts.contains(&false));
    }

    /// The levels of x y are hyperbolas, which do not project properly on an axis.
    #[test]
    fn special_coordinates_and_levels_are_detected() {
        let (function, engine) =
            (ZPolynomial::variable(0) * ZPolynomial::variable(1), Engine::default());
        let plane = RegularVariety::check(&engine, &Variety::new(2, [])).unwrap().unwrap();
        let identity = Flag::draw(&mut Draw { attempt: 0, random: engine.seed().random() }, 2);
        assert!(checked_curve(&engine, &function, &plane, &identity, 2).unwrap().is_none());

        let curves = set_containing_local_extrema(&engine, &function, &plane).unwrap().curves;
        let search =
            |value: i32, accept| curves.search_level(&engine, &value.into(), |_| accept).unwrap();
        assert!(matches!(search(-1, true), Level::Point(_)));
        assert!(matches!(search(-1, false), Level::Empty));
        assert!(matches!(search(0, false), Level::Special));
    }
}
