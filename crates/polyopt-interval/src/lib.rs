#![doc = include_str!("../README.md")]

mod bound;
mod circuit;
mod compensated;
mod enclosure;
mod exact_range;
mod matrix;
mod precise_range;
mod range;
mod scalar;
mod stationary;
mod zero;

pub use bound::{Bound, Numeral, Side};
pub use circuit::{Circuit, Curvature, Derivatives, Gate, Growth, Propagated};
pub use compensated::Compensated;
pub use enclosure::{Empty, Enclosure};
pub use exact_range::ExactRange;
pub use matrix::Matrix;
pub use polyopt_poly::{Integer, QPolynomial, Rational};
pub use polyopt_roots::Interval;
pub use precise_range::PreciseRange;
pub use range::Range;
pub use scalar::{Constant, Scalar};
pub use stationary::{Means, Stationary, Support};
pub use zero::{Conditioning, IsolatedZero, NotIsolated};
