//! The failures of the lower crates, as the user hears of them.

use polyopt_groebner::GroebnerError;
use polyopt_polar::GeometryError;

use crate::{Refusal, SolveError};

pub(super) type Result<T> = std::result::Result<T, SolveError>;

impl From<GroebnerError> for SolveError {
    fn from(error: GroebnerError) -> Self {
        match error {
            GroebnerError::UnknownVariable { .. } => Self::Internal(error.to_string()),
            _ => Self::Refused(Refusal::TooLarge(error.to_string())),
        }
    }
}

impl From<GeometryError> for SolveError {
    fn from(error: GeometryError) -> Self {
        match error {
            GeometryError::Engine(error) => error.into(),
            _ => Self::Internal(error.to_string()),
        }
    }
}
