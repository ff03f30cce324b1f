//! From the text of a system of equations to its real solutions.

use std::fmt;

use polyopt_groebner::Engine;
use polyopt_poly::{ParseError, PolynomialSystem, ZPolynomial};
use polyopt_roots::RealPoint;

use crate::{GeometryError, Variety, sample_points};

/// All real solutions of a system. `Display` gives each a line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RealSolutions {
    /// The name of each coordinate.
    pub variables: Vec<String>,
    /// Each solution once, in no order.
    pub points: Vec<RealPoint>,
}

/// Why a system gets no list of solutions.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SystemError {
    /// The text is no system of polynomial equations.
    #[error(transparent)]
    Parse(#[from] ParseError),
    /// The real solutions are infinitely many. These include one of each connected component.
    #[error("the system has infinitely many real solutions")]
    InfinitelyMany(RealSolutions),
    /// The computation gave up.
    #[error(transparent)]
    Geometry(#[from] GeometryError),
    /// A point failed its check. This is a bug, or bad luck that another seed avoids.
    #[error("a computed point does not solve the system")]
    FailedCheck,
}

/// The real solutions of equations such as `x^2 + y^2 = 1, x = y`, as [`PolynomialSystem`] reads them.
///
/// The equations may be redundant or have multiple roots, and the complex solutions may be
/// infinitely many. Each point is proved to be a solution, by substituting it exactly. That none is
/// missing is as certain as the [`Engine`]'s answers, which are probabilistic.
pub fn solve_system(text: &str) -> Result<RealSolutions, SystemError> {
    RealSolutions::of(&Engine::default(), &text.parse()?)
}

impl RealSolutions {
    /// [`solve_system`] with an engine of one's own.
    pub fn of(engine: &Engine, system: &PolynomialSystem) -> Result<Self, SystemError> {
        let variety = Variety::new(system.variables.len(), system.polynomials.iter().cloned());
        let (points, is_complete) = match variety.finite_points(engine)? {
            Some(points) => (points, true),
            None => {
                let samples = distinct(&sample_points(engine, &variety, &[])?);
                let is_complete = has_no_others(engine, &variety, &samples)?;
                (samples, is_complete)
            }
        };
        let solves =
            |point: &RealPoint| system.polynomials.iter().all(|p| point.sign_of(p).is_eq());
        points.iter().all(solves).then_some(()).ok_or(SystemError::FailedCheck)?;
        let solutions = Self { variables: system.variables.clone(), points };
        if is_complete { Ok(solutions) } else { Err(SystemError::InfinitelyMany(solutions)) }
    }
}

fn distinct(points: &[RealPoint]) -> Vec<RealPoint> {
    let keyed = points.iter().map(|point| {
        (Vec::from_iter((0..point.dimension()).map(|v| point.coordinate(v))), point.simplified())
    });
    let mut keyed = Vec::from_iter(keyed);
    keyed.sort_by(|a, b| a.0.cmp(&b.0));
    keyed.dedup_by(|a, b| a.0 == b.0);
    keyed.into_iter().map(|pair| pair.1).collect()
}

/// Whether a real variety is just these samples of its components. If it is not, a component is
/// infinite, and some coordinate takes a value on it that is no conjugate of a sample's.
fn has_no_others(
    engine: &Engine,
    variety: &Variety,
    samples: &[RealPoint],
) -> Result<bool, GeometryError> {
    let count = variety.variables;
    // Near a point where the equations are independent, the zeros are a smooth set.
    let minors = variety.jacobian().minors(variety.equations.len());
    let is_smooth = |point: &RealPoint| minors.iter().any(|minor| point.sign_of(minor).is_ne());
    if variety.equations.len() < count && samples.iter().any(is_smooth) {
        return Ok(false);
    }
    for variable in (0..count).filter(|_| !samples.is_empty()) {
        let known = samples.iter().map(|point| point.coordinate(variable).simplified());
        let known = known.map(|value| value.polynomial().clone()).reduce(|a, b| a * b);
        let known = known.unwrap_or_default().square_free_part().to_multivariate(variable);
        let elsewhere = ZPolynomial::variable(count) * known - ZPolynomial::one();
        let others = Variety::new(count + 1, variety.equations.iter().cloned().chain([elsewhere]));
        if !sample_points(engine, &others, &[])?.is_empty() {
            return Ok(false);
        }
    }
    Ok(true)
}

impl fmt::Display for RealSolutions {
    /// A precision, as in `{:.5}`, is passed on to the points.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.points.is_empty() {
            return writeln!(out, "no real solution");
        }
        self.points.iter().try_for_each(|point| {
            write!(out, "({}) = ", self.variables.join(", "))?;
            point.fmt(out).and_then(|()| writeln!(out))
        })
    }
}
