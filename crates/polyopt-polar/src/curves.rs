//! Curves that meet every level set of a function, whichever way they were made.

use polyopt_groebner::Engine;
use polyopt_poly::{Rational, UnivariatePolynomial, ZPolynomial};
use polyopt_roots::{RealAlgebraic, RealPoint, real_roots_of_square_free};

use rayon::prelude::*;

use crate::error::{Result, collect_all};
use crate::polar::NoetherTest;
use crate::system::{Stratum, System};
use crate::variety::count_and_solve;

/// Curves on a smooth set that meet every closed component of almost every real level set of a
/// function, and so come as near to its infimum as the set does.
#[derive(Clone, Debug)]
pub struct Curves {
    pub(crate) function: ZPolynomial,
    pub(crate) stratum: Stratum,
    /// The cheapest first.
    pub(crate) curves: Vec<Curve>,
    breakpoints: Vec<RealAlgebraic>,
    /// A polynomial that vanishes at the critical values, if one was computed.
    pub(crate) critical_values: Option<UnivariatePolynomial>,
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// Its equations. They may have more solutions on a critical level.
    pub(crate) system: System,
    /// What must hold on a level for the curves to meet all of its components.
    pub(crate) noether: Option<NoetherTest>,
}

/// What the curves show about one level set.
#[derive(Clone, Debug)]
pub enum Level {
    /// A real point on it that was accepted.
    Point(RealPoint),
    /// No closed component of it consists of acceptable points.
    Empty,
    /// The value is one of finitely many for which the curves prove nothing. Try another.
    Special,
}

impl Curves {
    pub(crate) fn new(
        function: &ZPolynomial,
        stratum: &Stratum,
        curves: Vec<Curve>,
        values: &[UnivariatePolynomial],
    ) -> Self {
        let breakpoints = values.iter().flat_map(real_roots_of_square_free).collect();
        Self {
            function: function.clone(),
            stratum: stratum.clone(),
            curves,
            breakpoints,
            critical_values: None,
        }
    }

    /// Real numbers, in no order, at which the function may begin to take values: its limits at
    /// infinity on the curves, and any critical values for which no point was computed.
    pub fn breakpoints(&self) -> &[RealAlgebraic] {
        &self.breakpoints
    }

    /// Looks for an acceptable real point at which the function takes a value. This is the
    /// paper's IsEmpty: a generic level has a real point exactly when the curves have one on it.
    pub fn search_level(
        &self,
        engine: &Engine,
        value: &Rational,
        accept: impl Fn(&RealPoint) -> bool,
    ) -> Result<Level> {
        let mut counts = Vec::new();
        for Curve { system, .. } in &self.curves {
            let level = system.on_level(&self.function, value).ideal();
            let Some((count, points)) = count_and_solve(engine, &level, system.coordinates)? else {
                return Ok(Level::Special);
            };
            if let Some(point) = points.into_iter().find(&accept) {
                return Ok(Level::Point(point));
            }
            counts.push(count);
        }
        if self.is_critical(engine, value)? {
            return Ok(Level::Special);
        }
        let tests = self.curves.par_iter().zip(counts).filter_map(|(curve, count)| {
            Some(curve.noether.as_ref()?.holds_on_level(engine, &self.function, value, Some(count)))
        });
        Ok(if collect_all(tests)?.contains(&false) { Level::Special } else { Level::Empty })
    }

    fn is_critical(&self, engine: &Engine, value: &Rational) -> Result<bool> {
        if let Some(values) = &self.critical_values {
            return Ok(values.sign_at(value).is_eq());
        }
        let critical = self.stratum.critical_system(&self.function).on_level(&self.function, value);
        Ok(engine.dimension(&critical.ideal())?.is_some())
    }

    /// Adds the critical values to the breakpoints.
    pub(crate) fn with_critical_values(mut self, values: UnivariatePolynomial) -> Self {
        self.breakpoints.extend(real_roots_of_square_free(&values));
        Self { critical_values: Some(values), ..self }
    }
}

/// The paper's SetOfNonProperness: a polynomial whose roots are the limits of the function at
/// infinity on a curve. `None` if its generic level is infinite, as on a surface.
pub(crate) fn set_of_non_properness(
    engine: &Engine,
    function: &ZPolynomial,
    curve: &System,
) -> Result<Option<UnivariatePolynomial>> {
    Ok(engine.values_of_non_properness(&curve.ideal(), curve.coordinates, function)?)
}
