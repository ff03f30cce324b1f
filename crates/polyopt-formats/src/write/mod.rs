//! Answers as text and as JSON.
//!
//! The writers spread large conversions over the current rayon thread pool.

mod document;
mod isolated;
mod json;
mod stopped;
mod strings;
mod text;

use polyopt_problem::{IsolatedSolution, Outcome, Sense, Stopped};

pub use self::document::{AnswerDocument, NumberDocument, PointDocument};
pub use self::json::{AnyClaim, MalformedAnswer, read_answer, read_any_answer};

/// The significant digits of a decimal, unless the caller chooses otherwise.
pub const DEFAULT_DIGITS: usize = 20;

/// An outcome, or a stopped run, with what it takes to write it down. `Display` gives the text.
#[derive(Clone, Copy, Debug)]
pub struct AnswerWriter<'a> {
    sense: Sense,
    variables: &'a [String],
    subject: Subject<'a>,
    digits: usize,
}

#[derive(Clone, Copy, Debug)]
enum Subject<'a> {
    Outcome(&'a Outcome),
    Isolated(&'a IsolatedSolution),
    Stopped(&'a Stopped),
}

impl<'a> AnswerWriter<'a> {
    /// Writes an outcome whose points have one coordinate for each of `variables`.
    pub fn new(sense: Sense, variables: &'a [String], outcome: &'a Outcome) -> Self {
        Self { sense, variables, subject: Subject::Outcome(outcome), digits: DEFAULT_DIGITS }
    }

    /// Writes an optimum that has no polynomials. Its JSON is in format 2.
    pub fn isolated(sense: Sense, variables: &'a [String], optimum: &'a IsolatedSolution) -> Self {
        Self { sense, variables, subject: Subject::Isolated(optimum), digits: DEFAULT_DIGITS }
    }

    /// Writes what a stopped run had found, marked as no optimum. It takes no long computation.
    pub fn stopped(sense: Sense, variables: &'a [String], stopped: &'a Stopped) -> Self {
        Self { sense, variables, subject: Subject::Stopped(stopped), digits: DEFAULT_DIGITS }
    }

    /// Sets the significant digits of decimals, which are at least one.
    #[must_use]
    pub fn digits(self, digits: usize) -> Self {
        Self { digits: digits.max(1), ..self }
    }
}
