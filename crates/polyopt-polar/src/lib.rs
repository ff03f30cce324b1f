#![doc = include_str!("../README.md")]

mod candidates;
mod curves;
mod distance;
mod error;
mod flag;
mod pencil;
mod polar;
mod regularity;
mod samples;
mod solve;
mod strata;
mod system;
mod variety;

pub use candidates::{Candidates, Continuum};
pub use curves::{Curves, Level};
pub use error::GeometryError;
pub use polar::{LocalExtrema, set_containing_local_extrema};
pub use polyopt_groebner::{Engine, GroebnerError, Seed};
pub use polyopt_poly::{
    Integer, Monomial, Natural, ParseError, PolynomialSystem, QPolynomial, Rational,
    UnivariatePolynomial, ZPolynomial,
};
pub use polyopt_roots::{Interval, RealAlgebraic, RealPoint};
pub use regularity::{Irregularity, RegularVariety};
pub use samples::sample_points;
pub use solve::{RealSolutions, SystemError, solve_system};
pub use strata::Stratification;
pub use variety::Variety;
