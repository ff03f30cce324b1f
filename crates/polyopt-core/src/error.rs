//! Why a run gives no answer.

use polyopt_problem::Stopped;
use polyopt_roots::RealPoint;

/// Why a run gives no answer. `P` is the type of the best point that a stopped run found.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError<P = RealPoint> {
    /// The problem is outside what the chosen method can answer.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// The run reached a limit or was cancelled.
    #[error("{}", .0.reason)]
    Stopped(Stopped<P>),
    /// The solver failed. This is a bug, unless the system refused it threads.
    #[error("internal error: {0}")]
    Internal(String),
}

impl<P> SolveError<P> {
    /// The same error with its point, if it has one, converted.
    pub fn map_point<Q>(self, convert: impl FnOnce(P) -> Q) -> SolveError<Q> {
        match self {
            Self::Refused(refusal) => SolveError::Refused(refusal),
            Self::Internal(message) => SolveError::Internal(message),
            Self::Stopped(stopped) => SolveError::Stopped(stopped.map_point(convert)),
        }
    }
}

/// What puts a problem outside a method's reach.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// An integer variable lacks a lower or an upper bound, and no feasible point's value gave one.
    #[error(
        "the integer variable `{name}` needs a lower and an upper bound, such as \
         `0 <= {name} <= 10`: polynomial problems over unbounded integers are undecidable"
    )]
    UnboundedInteger {
        /// The variable.
        name: String,
    },
    /// [`Method::Polar`](crate::Method::Polar) was given a constraint that is no equation.
    #[error("the polar method takes equations only, and there is an inequality; {USE_AUTO}")]
    InequalityWithPolar,
    /// [`Method::Polar`](crate::Method::Polar) was given an integer or binary variable.
    #[error("the polar method takes real variables only, and one is an integer; {USE_AUTO}")]
    IntegerWithPolar,
    /// The equations do not generate a radical ideal.
    #[error(
        "the polar method needs equations that generate a radical ideal, and these do not; \
         {USE_AUTO}"
    )]
    NotRadical,
    /// The complex solutions of the equations have components of different dimensions.
    #[error(
        "the polar method needs an equidimensional set, and the equations have components of \
         different dimensions; {USE_AUTO}"
    )]
    NotEquidimensional,
    /// The complex solutions of the equations have infinitely many singular points.
    #[error(
        "the polar method needs finitely many singular points, and the equations have infinitely \
         many; {USE_AUTO}"
    )]
    InfinitelyManySingularPoints,
    /// [`Method::Search`](crate::Method::Search) has boxes left that it can neither close nor split.
    #[error(
        "the search cannot settle this problem: its optimum may lie at infinity, on a strict \
         inequality, or at a degenerate point; {USE_AUTO}"
    )]
    SearchIsStuck,
    /// The problem passes a limit of the solver, which the text names.
    #[error("the problem is too large: {0}")]
    TooLarge(String),
}

const USE_AUTO: &str = "the methods auto and distance have no such restriction";
