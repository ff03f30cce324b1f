#![doc = include_str!("../README.md")]

mod close;
mod guess;
mod journal;
mod lifted;
mod narrow;
mod pin;
mod program;
mod proof;
mod relaxation;
#[cfg(test)]
mod sabotage;
mod squares;
mod standing;
mod symmetry;
mod tree;
mod work;

pub use pin::recognise_low_degree;
pub use polyopt_interval::Range;
pub use polyopt_modular::Seed;
pub use polyopt_problem::{ExactPoint, IsolatedPoint, Problem, QPolynomial, Rational, RealPoint};
pub use proof::{BoundProof, NoProof};
pub use squares::is_dense;
pub use tree::{Progress, Search, Survivors};
