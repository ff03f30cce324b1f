#![doc = include_str!("../README.md")]

mod decimal;
mod expansion;
mod graph;
pub mod limits;
mod outcome;
mod problem;
mod stopped;

pub use decimal::DecimalLiteral;
pub use expansion::{Expansion, ExpansionError};
pub use graph::{Graph, GraphBuilder};
pub use outcome::{Outcome, Witness};
pub use polyopt_poly::{Integer, Monomial, QPolynomial, Rational};
pub use polyopt_roots::{Interval, RealAlgebraic, RealPoint};
pub use problem::{Constraint, Domain, Problem, ProblemError, Relation, Sense, Variable};
pub use stopped::{BestFeasible, StopReason, Stopped};
