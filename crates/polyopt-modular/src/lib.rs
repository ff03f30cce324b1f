#![doc = include_str!("../README.md")]

mod euclid;
mod field;
pub mod interrupt;
mod kernels;
mod lift;
mod polynomial;
mod primes;
mod quotient;
mod random;
mod recurrence;

pub use field::PrimeField;
pub use kernels::{Aligned, Backend, PanelMatrix, SparseTriangle};
pub use lift::{LiftError, Lifted, lift, lift_from, lift_or_stop};
pub use malachite::{Integer, Natural, Rational};
pub use polynomial::ModPoly;
pub use primes::Primes;
pub use quotient::QuotientRing;
pub use random::{Random, Seed};
