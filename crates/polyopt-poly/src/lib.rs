#![doc = include_str!("../README.md")]

mod arithmetic;
mod coefficient;
mod expansion;
pub mod limits;
mod matrix;
mod monomial;
mod polynomial;
mod span;
mod substitution;
mod symmetric;
mod text;
mod univariate;

pub use coefficient::Coefficient;
pub use expansion::{Expansion, ExpansionError};
pub use malachite::{Integer, Natural, Rational};
pub use matrix::PolynomialMatrix;
pub use monomial::{DegreeOverflow, Monomial};
pub use polynomial::{Polynomial, QPolynomial, ZPolynomial};
pub use polyopt_modular::{ModPoly, PrimeField, Seed};
pub use span::LinearSpan;
pub use symmetric::{Square, Squares, SymmetricMatrix};
pub use text::{DecimalLiteral, ParseError, PolynomialSystem};
pub use univariate::{Factor, UnivariatePolynomial};
