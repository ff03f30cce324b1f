//! Answers as text and as JSON.
//!
//! The writers spread large conversions over the current rayon thread pool.

mod document;
mod json;
mod strings;
mod text;

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Pow};
use polyopt_problem::{BestFeasible, Outcome, Sense, Stopped};
use polyopt_roots::RealAlgebraic;

pub use self::document::{AnswerDocument, NumberDocument, PointDocument};
pub use self::json::{MalformedAnswer, read_answer};

/// The significant digits of a decimal, unless the caller chooses otherwise.
pub const DEFAULT_DIGITS: usize = 20;

/// An outcome, or a stopped run, with what it takes to write it down. `Display` gives the text.
#[derive(Clone, Copy, Debug)]
pub struct AnswerWriter<'a> {
    sense: Sense,
    variables: &'a [String],
    result: Result<&'a Outcome, &'a Stopped>,
    digits: usize,
}

impl<'a> AnswerWriter<'a> {
    /// Writes an outcome whose points have one coordinate for each of `variables`.
    pub fn new(sense: Sense, variables: &'a [String], outcome: &'a Outcome) -> Self {
        Self { sense, variables, result: Ok(outcome), digits: DEFAULT_DIGITS }
    }

    /// Writes what a stopped run had found, marked as no optimum. It takes no long computation.
    pub fn stopped(sense: Sense, variables: &'a [String], stopped: &'a Stopped) -> Self {
        Self { sense, variables, result: Err(stopped), digits: DEFAULT_DIGITS }
    }

    /// Sets the significant digits of decimals, which are at least one.
    #[must_use]
    pub fn digits(self, digits: usize) -> Self {
        Self { digits: digits.max(1), ..self }
    }
}

/// The digits shown of a stopped run's best point. Its value is known to 2^-64, or 19 places.
const BEST_DIGITS: usize = 12;
/// The highest degree at which a stopped run's best point is shown. Decimals of such a point take
/// milliseconds, and a stop has half a second.
const BEST_POINT_DEGREE: usize = 50;

/// The best value to as many digits as its enclosure fixes, or "0" if it fixes none.
fn best_decimal(best: &BestFeasible) -> String {
    let (low, high) = (best.value.low(), best.value.high());
    let (middle, width) = ((low + high) >> 1u32, high - low);
    let relative_unit = |digits: usize| Rational::from(10).pow(-(digits as i64));
    let is_fixed = |&digits: &usize| width < (&middle).abs() * relative_unit(digits);
    let digits = (1..=BEST_DIGITS).rev().find(is_fixed);
    digits.map_or("0".into(), |digits| RealAlgebraic::from(middle).to_decimal(digits))
}

fn is_quick_to_show(best: &BestFeasible) -> bool {
    best.point.root().polynomial().degree() <= BEST_POINT_DEGREE
}
