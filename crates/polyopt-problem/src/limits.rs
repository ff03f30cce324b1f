//! The largest problems that can be stated.

pub use polyopt_poly::limits::{MAX_DEGREE, MAX_DIGITS, MAX_EXPANSION_STEPS, MAX_TERMS};

use crate::Problem;

/// The number of variables.
pub const MAX_VARIABLES: usize = Problem::MAX_VARIABLES;

/// The estimated steps of the expansions that reading may leave for later, when the algebra or a
/// caller asks for polynomials. They take some seconds at most.
pub const MAX_DEFERRED_STEPS: u64 = 64_000_000;

/// The distinct quotients, roots, absolute values, minima, maxima and conditional values. Each is
/// one more unknown for the solver.
pub const MAX_OPERATIONS: usize = 5000;

/// How deep those may stand inside one another.
pub const MAX_OPERATION_DEPTH: usize = 32;
