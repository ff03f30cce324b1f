#![doc = include_str!("../README.md")]

mod bases;
mod engine;
mod f4;
mod finite;
mod geometry;
mod ideal;
mod lexicographic;
mod monomials;
mod order;
mod relations;
mod staircase;
mod tape;
mod trace;

pub use engine::{Engine, GroebnerError};
pub use finite::{Parametrization, Solutions};
pub use ideal::Ideal;
pub use order::MonomialOrder;
pub use polyopt_modular::{PrimeField, Seed};
pub use polyopt_poly::{
    Integer, Monomial, Natural, ParseError, Polynomial, PolynomialSystem, QPolynomial, Rational,
    UnivariatePolynomial, ZPolynomial,
};
