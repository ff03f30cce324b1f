#![doc = include_str!("../README.md")]

mod arithmetic;
mod coefficient;
mod matrix;
mod monomial;
mod polynomial;
mod span;
mod substitution;
mod symmetric;
mod univariate;

pub use coefficient::Coefficient;
pub use malachite::{Integer, Natural, Rational};
pub use matrix::PolynomialMatrix;
pub use monomial::{DegreeOverflow, Monomial};
pub use polynomial::{Polynomial, QPolynomial, ZPolynomial};
pub use span::LinearSpan;
pub use symmetric::{Square, Squares, SymmetricMatrix};
pub use univariate::{Factor, UnivariatePolynomial};
