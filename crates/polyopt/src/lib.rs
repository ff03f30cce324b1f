#![doc = include_str!("../README.md")]

mod answer;
mod condition;
mod expression;
mod form;
mod model;
mod number;
mod operators;
mod point;
mod problem;
#[cfg(feature = "serde")]
mod serialization;
mod solution;

pub use answer::{Answer, Outcome, Report};
pub use condition::Condition;
pub use expression::{Expr, Var};
pub use model::{Model, ModelError};
pub use number::Number;
pub use point::Point;
pub use polyopt_check::{ProofError, ProofFault, limits as proof_limits};
pub use polyopt_core::{
    CancelHandle, CheckReport, Constraint, Domain, FalseClaim, Formula, Method, Operation, Options,
    Polynomials, ProblemError, Proof, Refusal, Relation, Sense, StopReason, UnknownMethod,
    UnknownPolynomials, Variable, safe_memory_limit,
};
pub use polyopt_formats::{
    DEFAULT_DIGITS, Diagnostic, ExpansionError, Format, MalformedAnswer, ReadOptions,
    UnknownFormat, limits,
};
pub use polyopt_poly::{
    Integer, Monomial, Natural, ParseError, QPolynomial, Rational, UnivariatePolynomial,
    ZPolynomial,
};
pub use polyopt_problem::{
    IsolatedNumber, IsolatedPoint, IsolatedSolution, IsolatedZero, OperationError,
    Problem as CoreProblem,
};
pub use polyopt_roots::{Interval, RealAlgebraic, RealPoint};
pub use problem::{CheckError, Problem};
pub use solution::{IsolatedAnswer, Solution};

/// Why a run gives no answer: `Refused`, `Stopped` or `Internal`.
pub type SolveError = polyopt_core::SolveError<Point>;
/// A run that ended early, with the best feasible point that it had found.
pub type Stopped = polyopt_core::Stopped<Point>;
/// A feasible point, with no claim that it is optimal.
pub type BestFeasible = polyopt_core::BestFeasible<Point>;
/// Evidence for an unbounded problem: a `FeasiblePoint` or a `Direction`.
pub type Witness = polyopt_core::Witness<Point>;
