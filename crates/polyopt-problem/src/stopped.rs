//! What a run that ended early had found.

use std::fmt;

use polyopt_poly::Rational;
use polyopt_roots::{Interval, RealPoint};

use crate::IsolatedSolution;

/// A run that ended early.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Stopped<P = RealPoint> {
    /// What ended it.
    pub reason: StopReason,
    /// The best feasible point with polynomials seen until then. It need not be optimal.
    pub best: Option<Box<BestFeasible<P>>>,
    /// A feasible point without polynomials, if one was seen that is better still.
    pub best_isolated: Option<Box<BestFeasible<IsolatedSolution>>>,
    /// A number that the optimum is proved not to be better than.
    pub bound: Option<Box<Rational>>,
    /// Whether the best point is proved optimal, so that only polynomials were missing.
    pub is_optimal: bool,
}

impl<P> Stopped<P> {
    /// An interval of width at most 2^-64 that holds the best feasible value, at either kind of point.
    pub fn best_value(&self) -> Option<&Interval> {
        let isolated = self.best_isolated.as_ref().map(|best| &best.value);
        isolated.or(self.best.as_ref().map(|best| &best.value))
    }

    /// A number that the best feasible value is proved to be within of the optimum.
    pub fn gap(&self) -> Option<Rational> {
        let (value, bound) = (self.best_value()?, self.bound.as_deref()?);
        Some((value.high() - bound).max(bound - value.low()))
    }

    /// The same record with its point, if it has one, converted.
    pub fn map_point<Q>(self, convert: impl FnOnce(P) -> Q) -> Stopped<Q> {
        let convert = |best: Box<BestFeasible<P>>| {
            Box::new(BestFeasible { point: convert(best.point), value: best.value })
        };
        let Self { reason, best, best_isolated, bound, is_optimal } = self;
        Stopped { reason, best: best.map(convert), best_isolated, bound, is_optimal }
    }
}

impl<P> From<StopReason> for Stopped<P> {
    /// A run that ended before it found a feasible point.
    fn from(reason: StopReason) -> Self {
        Self { reason, best: None, best_isolated: None, bound: None, is_optimal: false }
    }
}

/// What ended a run early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// The time limit or the deadline passed.
    TimeLimit,
    /// The run was cancelled.
    Cancelled,
    /// The memory limit was reached, or the address space that the system allows ran low.
    MemoryLimit,
}

impl fmt::Display for StopReason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::TimeLimit => "the time limit was reached",
            Self::Cancelled => "the run was interrupted",
            Self::MemoryLimit => "the memory limit was reached",
        })
    }
}

/// A feasible point, with no claim that it is optimal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BestFeasible<P = RealPoint> {
    /// The point.
    pub point: P,
    /// An interval of width at most 2^-64 that holds the objective's value there.
    pub value: Interval,
}

impl<P> BestFeasible<P> {
    /// A point, with an interval that holds the objective's value there.
    pub fn new(point: P, value: Interval) -> Self {
        Self { point, value }
    }
}
