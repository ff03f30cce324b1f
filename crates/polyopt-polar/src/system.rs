//! The equations of critical points on a smooth set.

use polyopt_groebner::{Engine, Ideal};
use polyopt_poly::{Integer, PolynomialMatrix, Rational, ZPolynomial};
use polyopt_roots::RealPoint;

use crate::Variety;
use crate::error::Result;
use crate::pencil::normal_points_of_quadric;
use crate::variety::real_solutions;

/// The part of a variety at which its Jacobian has rank `codimension`, which is the greatest that
/// it takes. It is smooth, and of that codimension unless it is empty.
#[derive(Clone, Debug)]
pub(crate) struct Stratum {
    pub(crate) variety: Variety,
    pub(crate) codimension: usize,
    /// A polynomial that is zero on the rest of the variety, if there is any.
    pub(crate) boundary: Option<ZPolynomial>,
}

/// Equations in a point's coordinates and in helper variables, off the zeros of `excluded`.
#[derive(Clone, Debug)]
pub(crate) struct System {
    pub(crate) coordinates: usize,
    pub(crate) equations: Variety,
    pub(crate) excluded: Option<ZPolynomial>,
}

impl Stratum {
    /// The points at which `covector` is normal to the stratum. It may use variables up to `variables`.
    pub(crate) fn where_normal(&self, covector: Vec<ZPolynomial>, variables: usize) -> System {
        let is_complete_intersection = self.variety.equations.len() == self.codimension;
        let equations =
            if is_complete_intersection && self.variety.has_many_minors(self.codimension + 1) {
                Variety::new(
                    variables + self.codimension,
                    self.variety.multiplier_conditions(covector, variables),
                )
            } else {
                Variety::new(variables, self.normality_minors(covector))
            };
        System {
            coordinates: self.variety.variables,
            equations: equations.with(self.variety.equations.iter().cloned()),
            excluded: self.boundary.clone(),
        }
    }

    /// The real points at which a covector in the coordinates is normal to the stratum, if the
    /// complex ones are finitely many. They may include some of its boundary.
    pub(crate) fn points_where_normal(
        &self,
        engine: &Engine,
        covector: Vec<ZPolynomial>,
    ) -> Result<Option<Vec<RealPoint>>> {
        if let ([equation], 1) = (&self.variety.equations[..], self.codimension)
            && let Some(points) = normal_points_of_quadric(engine.seed(), equation, &covector)
        {
            return Ok(Some(points));
        }
        self.where_normal(covector, self.variety.variables).solve(engine)
    }

    /// The critical points of a function on the stratum.
    pub(crate) fn critical_system(&self, function: &ZPolynomial) -> System {
        self.where_normal(function.gradient(self.variety.variables), self.variety.variables)
    }

    /// The minors that vanish where `covector` is normal to the stratum, and on its boundary.
    pub(crate) fn normality_minors(&self, covector: Vec<ZPolynomial>) -> Vec<ZPolynomial> {
        let mut rows = self.variety.jacobian().rows().to_vec();
        rows.push(covector);
        PolynomialMatrix::from_rows(rows).minors(self.codimension + 1)
    }
}

impl System {
    pub(crate) fn ideal(&self) -> Ideal {
        let ideal = self.equations.ideal();
        self.excluded.as_ref().map_or_else(|| ideal.clone(), |excluded| ideal.saturate(excluded))
    }

    /// Whether leading forms alone show that the function is proper on the solutions.
    pub(crate) fn is_plainly_proper(
        &self,
        engine: &Engine,
        function: &ZPolynomial,
    ) -> Result<bool> {
        let polynomials =
            self.equations.equations.iter().chain([function]).filter(|p| p.degree() > 0);
        let cone = Ideal::new(self.equations.variables, polynomials.map(ZPolynomial::leading_form));
        Ok(engine.dimension(&cone)? <= Some(0))
    }

    /// The real solutions, if the complex ones are finitely many.
    pub(crate) fn solve(&self, engine: &Engine) -> Result<Option<Vec<RealPoint>>> {
        real_solutions(engine, &self.ideal(), self.coordinates)
    }

    /// The solutions of one more equation.
    pub(crate) fn with(&self, equation: ZPolynomial) -> Self {
        let equations = self.equations.with([equation]);
        Self { equations, coordinates: self.coordinates, excluded: self.excluded.clone() }
    }

    /// The solutions at which a function takes a value.
    pub(crate) fn on_level(&self, function: &ZPolynomial, value: &Rational) -> Self {
        self.with(level_equation(function, value))
    }
}

pub(crate) fn level_equation(function: &ZPolynomial, value: &Rational) -> ZPolynomial {
    let numerator = Integer::from_sign_and_abs_ref(*value >= 0u32, value.numerator_ref());
    function.scale(&value.denominator_ref().into()) - ZPolynomial::constant(numerator)
}
