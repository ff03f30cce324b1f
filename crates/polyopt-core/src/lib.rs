#![doc = include_str!("../README.md")]

mod algebra;
mod error;
mod incumbent;
mod memory;
mod metered;
mod options;
mod supervise;
mod workers;

pub use error::{Refusal, SolveError};
pub use memory::safe_memory_limit;
pub use options::{CancelHandle, Method, Options, UnknownMethod};
pub use polyopt_check::{
    CheckReport, Claim, ClaimedNumber, ClaimedOutcome, ClaimedPoint, ClaimedRoot, FalseClaim, check,
};
pub use polyopt_problem::{
    BestFeasible, Constraint, Domain, Outcome, Problem, ProblemError, Relation, Sense, StopReason,
    Stopped, Variable, Witness,
};
pub use supervise::{sample_points, solve};
