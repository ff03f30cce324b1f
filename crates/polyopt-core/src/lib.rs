#![doc = include_str!("../README.md")]

mod algebra;
mod error;
mod incumbent;
mod lookout;
mod memory;
mod metered;
mod options;
mod projection;
mod proof;
mod rewriting;
mod routes;
mod supervise;
mod workers;

pub use error::{Refusal, SolveError};
pub use memory::safe_memory_limit;
pub use options::{CancelHandle, Method, Options, Polynomials, UnknownMethod, UnknownPolynomials};
pub use polyopt_check::{
    CheckReport, Claim, ClaimedNumber, ClaimedOutcome, ClaimedPoint, ClaimedRoot, FalseClaim, check,
};
pub use polyopt_groebner::GroebnerError;
pub use polyopt_polar::GeometryError;
pub use polyopt_poly::{
    Integer, Monomial, QPolynomial, Rational, UnivariatePolynomial, ZPolynomial,
};
pub use polyopt_problem::{
    BestFeasible, Constraint, Domain, Formula, IsolatedSolution, Operation, Outcome, Problem,
    ProblemError, Relation, Sense, Solution, StopReason, Stopped, Variable, Witness,
};
pub use polyopt_roots::{Interval, RealAlgebraic, RealPoint};
pub use proof::Proof;
pub use supervise::{find_polynomials, prove, sample_points, solve, solve_for, within_limits};
