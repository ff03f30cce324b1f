//! The largest problems that can be stated.

pub use polyopt_poly::limits::{
    MAX_DEGREE, MAX_DIGITS, MAX_EXPANSION_STEPS, MAX_OPERATION_DEPTH, MAX_OPERATIONS, MAX_TERMS,
};

use crate::Problem;

/// The number of variables.
pub const MAX_VARIABLES: usize = Problem::MAX_VARIABLES;

/// The estimated steps of the expansions that reading may leave for later, when the algebra or a
/// caller asks for polynomials. They take some seconds at most.
pub const MAX_DEFERRED_STEPS: u64 = 64_000_000;
