//! The result of solving a problem, and its written forms.

use std::sync::Arc;
use std::{fmt, io};

use polyopt_core::{Outcome as CoreOutcome, Solution as CoreSolution};
use polyopt_formats::AnswerWriter;

use crate::point::Names;
use crate::{DEFAULT_DIGITS, Number, Point, Sense, Witness};

/// The four ways in which a problem can turn out.
#[derive(Clone, Debug)]
pub enum Outcome {
    /// There is a best feasible point.
    Attained {
        /// The minimum or maximum.
        value: Number,
        /// A feasible point at which the objective takes that value.
        point: Point,
    },
    /// Feasible points come arbitrarily close to a finite best value, and none reaches it.
    NotAttained {
        /// The infimum or supremum.
        value: Number,
        /// Some feasible point.
        witness: Point,
    },
    /// Feasible points have arbitrarily good values.
    Unbounded {
        /// Evidence that [`Problem::check`](crate::Problem::check) can verify.
        witness: Witness,
    },
    /// No point meets the constraints.
    Infeasible,
}

/// A solved problem. `Display` says the outcome in words, and a precision such as `{:.50}` sets
/// the significant digits.
#[derive(Clone, Debug)]
pub struct Answer {
    outcome: Outcome,
    report: Report,
}

impl Answer {
    pub(crate) fn new(sense: Sense, names: &Arc<Names>, found: CoreOutcome) -> Self {
        let named = |point| Point::new(names, point);
        let outcome = match found.clone() {
            CoreOutcome::Attained { value, point } => {
                Outcome::Attained { value: value.into(), point: named(point) }
            }
            CoreOutcome::NotAttained { value, witness } => {
                Outcome::NotAttained { value: value.into(), witness: named(witness) }
            }
            CoreOutcome::Unbounded { witness } => {
                let coordinates = named(witness.coordinates().clone());
                Outcome::Unbounded { witness: witness.with_coordinates(coordinates) }
            }
            CoreOutcome::Infeasible => Outcome::Infeasible,
        };
        Self { outcome, report: Report::new(sense, names, Ok(CoreSolution::Algebraic(found))) }
    }

    /// Whether the objective was minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.report.sense
    }

    /// The outcome, to match on.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
    }

    /// The outcome, to match on and keep.
    pub fn into_outcome(self) -> Outcome {
        self.outcome
    }

    /// The infimum or supremum if it is finite, whether attained or not.
    pub fn value(&self) -> Option<&Number> {
        match &self.outcome {
            Outcome::Attained { value, .. } | Outcome::NotAttained { value, .. } => Some(value),
            Outcome::Unbounded { .. } | Outcome::Infeasible => None,
        }
    }

    /// An optimal point, if there is one.
    pub fn point(&self) -> Option<&Point> {
        match &self.outcome {
            Outcome::Attained { point, .. } => Some(point),
            _ => None,
        }
    }

    /// The JSON answer, as `polyopt solve --json` prints it.
    pub fn to_json(&self) -> String {
        self.report.to_json()
    }

    /// The written forms, for choosing the digits or streaming a large answer.
    pub fn report(&self) -> Report {
        self.report.clone()
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report.fmt(out)
    }
}

/// An answer or a stopped run, ready to be written. `Display` gives the text.
///
/// Large numbers are converted in parallel on the current rayon thread pool.
#[derive(Clone, Debug)]
pub struct Report {
    sense: Sense,
    names: Arc<Names>,
    result: Result<CoreSolution, polyopt_core::Stopped>,
    digits: usize,
}

impl Report {
    pub(crate) fn new(
        sense: Sense,
        names: &Arc<Names>,
        result: Result<CoreSolution, polyopt_core::Stopped>,
    ) -> Self {
        Self { sense, names: names.clone(), result, digits: DEFAULT_DIGITS }
    }

    /// Sets the significant digits of decimals.
    #[must_use]
    pub fn digits(self, digits: usize) -> Self {
        Self { digits, ..self }
    }

    /// Streams the JSON form. There is no need to buffer `out`.
    pub fn write_json(&self, out: impl io::Write) -> io::Result<()> {
        self.writer().write_json(out)
    }

    /// The JSON form.
    pub fn to_json(&self) -> String {
        let mut json = Vec::new();
        self.write_json(&mut json).expect("writing to memory succeeds");
        String::from_utf8(json).expect("JSON is UTF-8")
    }

    pub(crate) fn writer(&self) -> AnswerWriter<'_> {
        let writer = match &self.result {
            Ok(CoreSolution::Algebraic(outcome)) => {
                AnswerWriter::new(self.sense, &self.names.variables, outcome)
            }
            Ok(CoreSolution::Isolated(optimum)) => {
                AnswerWriter::isolated(self.sense, &self.names.variables, optimum)
            }
            Err(stopped) => AnswerWriter::stopped(self.sense, &self.names.variables, stopped),
        };
        writer.digits(self.digits)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.writer().digits(out.precision().unwrap_or(self.digits)).fmt(out)
    }
}
