#![doc = include_str!("../README.md")]

mod diagnostic;
mod facts;
mod format;
pub mod limits;
mod pop_writer;
mod read;
mod write;

pub use diagnostic::Diagnostic;
pub use format::{Format, UnknownFormat};
pub use polyopt_check::{Claim, ClaimedNumber, ClaimedPoint, IsolatedClaim};
pub use polyopt_poly::{QPolynomial, Rational};
pub use polyopt_problem::{
    Expansion, ExpansionError, IsolatedSolution, Outcome, Problem, Sense, Stopped,
};
pub use polyopt_roots::{RealAlgebraic, RealPoint};
pub use pop_writer::{write_pop, write_pop_with_brackets};
pub use read::{Parsed, ReadOptions, read_problem, read_problem_with};
pub use write::{
    AnswerDocument, AnswerWriter, AnyClaim, DEFAULT_DIGITS, MalformedAnswer, NumberDocument,
    PointDocument, read_answer, read_any_answer,
};
