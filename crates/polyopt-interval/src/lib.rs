#![doc = include_str!("../README.md")]

mod circuit;
mod enclosure;
mod exact_range;
mod matrix;
mod precise_range;
mod range;
mod scalar;
mod zero;

pub use circuit::{Circuit, Curvature, Derivatives, Gate};
pub use enclosure::{Empty, Enclosure};
pub use exact_range::ExactRange;
pub use matrix::Matrix;
pub use polyopt_poly::{QPolynomial, Rational};
pub use polyopt_roots::Interval;
pub use precise_range::PreciseRange;
pub use range::Range;
pub use scalar::{Constant, Scalar};
pub use zero::{Conditioning, IsolatedZero, NotIsolated};
