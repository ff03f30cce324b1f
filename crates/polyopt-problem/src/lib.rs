#![doc = include_str!("../README.md")]

mod exact_point;
mod formula;
mod graph;
mod isolated;
pub mod limits;
mod local;
mod lowering;
mod operation;
mod outcome;
mod posing;
mod problem;
pub mod proof;
mod stopped;

pub use exact_point::{ExactPoint, NotFeasible, Requirement};
pub use formula::Formula;
pub use graph::{Graph, GraphBuilder, Mark, OperationError};
pub use isolated::{IsolatedNumber, IsolatedPoint, IsolatedSolution};
pub use local::Local;
pub use lowering::HelperNames;
pub use operation::Operation;
pub use outcome::{Outcome, Solution, Witness};
pub use polyopt_interval::{IsolatedZero, PreciseRange};
pub use polyopt_poly::{
    DecimalLiteral, Expansion, ExpansionError, Integer, Monomial, QPolynomial, Rational,
};
pub use polyopt_roots::{Interval, RealAlgebraic, RealPoint};
pub use posing::Posing;
pub use problem::{Constraint, Domain, Problem, ProblemError, Relation, Sense, Variable};
pub use stopped::{BestFeasible, StopReason, Stopped};
