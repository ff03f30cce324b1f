//! Algebraic sets, as given by equations.

use polyopt_groebner::{Engine, Ideal, Parametrization, Solutions};
use polyopt_modular::Random;
use polyopt_poly::{Integer, PolynomialMatrix, ZPolynomial};
use polyopt_roots::{RealPoint, real_points};

use crate::error::Result;

/// With one dense quadric, minors were the faster form up to 276 of them (24 variables) and
/// multipliers at 496 (32 variables). Each further multiplier costs much more, and with two
/// quadrics minors won at every size tried, so the limit grows with the square of their number.
const MOST_MINORS: usize = 300;

/// The common zeros of some polynomials.
#[derive(Clone, Debug)]
pub struct Variety {
    pub(crate) variables: usize,
    pub(crate) equations: Vec<ZPolynomial>,
}

impl Variety {
    /// The zeros of polynomials in the first `variables` variables.
    pub fn new(variables: usize, equations: impl IntoIterator<Item = ZPolynomial>) -> Self {
        Self { variables, equations: equations.into_iter().filter(|e| !e.is_zero()).collect() }
    }

    /// The real points, if the complex ones are finitely many.
    pub fn finite_points(&self, engine: &Engine) -> Result<Option<Vec<RealPoint>>> {
        real_solutions(engine, &self.ideal(), self.variables)
    }

    /// Finitely many real points, among which are all that a curve comes arbitrarily near to. The
    /// curve may have further variables. `None` if it is no curve, or runs along the variety.
    pub(crate) fn limits_of(
        &self,
        engine: &Engine,
        curve: &Ideal,
    ) -> Result<Option<Vec<RealPoint>>> {
        Ok(engine.meet_closure(curve, self.variables, &self.equations)?.map(real_part))
    }

    pub(crate) fn ideal(&self) -> Ideal {
        Ideal::new(self.variables, self.equations.iter().cloned())
    }

    pub(crate) fn with(&self, equations: impl IntoIterator<Item = ZPolynomial>) -> Self {
        Self::new(self.variables, self.equations.iter().cloned().chain(equations))
    }

    /// Whether Lagrange multipliers are a better form of a rank condition than minors of a size.
    pub(crate) fn has_many_minors(&self, size: usize) -> bool {
        let smaller = size.min(self.variables.saturating_sub(size));
        let mut binomials = (0..smaller).scan(1, |count, k| {
            *count = *count * (self.variables - k) / (k + 1);
            Some(*count)
        });
        !self.equations.is_empty()
            && binomials.any(|count| count > MOST_MINORS * self.equations.len().pow(2))
    }

    /// The covector minus a combination of the equations' gradients, whose weights are the
    /// variables from `first_multiplier` on.
    pub(crate) fn multiplier_conditions(
        &self,
        mut covector: Vec<ZPolynomial>,
        first_multiplier: usize,
    ) -> Vec<ZPolynomial> {
        for (multiplier, gradient) in (first_multiplier..).zip(self.jacobian().rows()) {
            for (condition, derivative) in covector.iter_mut().zip(gradient) {
                *condition = &*condition - ZPolynomial::variable(multiplier) * derivative;
            }
        }
        covector
    }

    /// Whether the equations' gradients are independent at every zero, found without minors.
    pub(crate) fn is_smooth(&self, engine: &Engine) -> Result<bool> {
        let count = self.equations.len();
        let multipliers: Vec<_> =
            (self.variables..self.variables + count).map(ZPolynomial::variable).collect();
        let not_all_zero = generic_combination(engine, &multipliers) - ZPolynomial::one();
        let dependence =
            self.multiplier_conditions(vec![ZPolynomial::zero(); self.variables], self.variables);
        let ideal = Ideal::new(
            self.variables + count,
            self.equations.iter().cloned().chain(dependence).chain([not_all_zero]),
        );
        Ok(engine.dimension(&ideal)?.is_none())
    }

    pub(crate) fn jacobian(&self) -> PolynomialMatrix<Integer> {
        PolynomialMatrix::jacobian(&self.equations, self.variables)
    }
}

/// The first coordinates of an ideal's real zeros, if its complex zeros are finitely many.
pub(crate) fn real_solutions(
    engine: &Engine,
    ideal: &Ideal,
    coordinates: usize,
) -> Result<Option<Vec<RealPoint>>> {
    Ok(count_and_solve(engine, ideal, coordinates)?.map(|(_, points)| points))
}

/// [`real_solutions`], after the number of complex solutions.
pub(crate) fn count_and_solve(
    engine: &Engine,
    ideal: &Ideal,
    coordinates: usize,
) -> Result<Option<(usize, Vec<RealPoint>)>> {
    let Solutions::Finite(set) = engine.parametrize_first(ideal, coordinates)? else {
        return Ok(None);
    };
    Ok(Some((set.polynomial.degree(), real_part(set))))
}

fn real_part(set: Parametrization) -> Vec<RealPoint> {
    let count = set.polynomial.degree();
    if count == 0 {
        return Vec::new();
    }
    tracing::trace!(target: "polyopt::progress", stage = "isolating real roots", done = 0u64, total = 0u64);
    let points = real_points(set.polynomial, set.denominator, set.numerators);
    tracing::debug!("{} of {count} solutions are real", points.len());
    points
}

/// A combination of polynomials with random 64-bit weights. On a given finite set it vanishes
/// only where they all do, and saturating by it removes only their common zeros, except with
/// a probability of about one in 2^64 for each point or component.
pub(crate) fn generic_combination(engine: &Engine, polynomials: &[ZPolynomial]) -> ZPolynomial {
    if let [only] = polynomials {
        return only.clone();
    }
    let mut random = engine.seed().with_label("combination").random();
    polynomials.iter().map(|p| p.scale(&Integer::from(random.bits()))).sum()
}

/// The equation of a hyperplane with random 64-bit coefficients.
pub(crate) fn generic_hyperplane(random: &mut Random, variables: usize) -> ZPolynomial {
    let form = ZPolynomial::linear_form((0..variables).map(|_| random.bits().into()));
    form + ZPolynomial::constant(random.bits())
}
