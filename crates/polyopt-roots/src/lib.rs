#![doc = include_str!("../README.md")]

mod ball;
mod decimal;
mod error;
mod evaluate;
mod interval;
mod isolate;
mod memo;
mod number;
mod point;
mod refine;

pub use error::InvalidRoot;
pub use interval::Interval;
pub use isolate::{real_roots, real_roots_of_square_free};
pub use number::RealAlgebraic;
pub use point::{RealPoint, real_points};
pub use polyopt_poly::{
    Integer, Monomial, Natural, ParseError, QPolynomial, Rational, UnivariatePolynomial,
    ZPolynomial,
};

use polyopt_modular::interrupt::parallel_map;

/// Maps in order, on several threads if the work is `large` enough to repay the hand-off.
fn map_in_order<T: Sync, U: Send>(
    large: bool,
    items: &[T],
    map: impl Fn(&T) -> U + Send + Sync,
) -> Vec<U> {
    if large { parallel_map(items, map) } else { items.iter().map(map).collect() }
}

/// From this degree on, one subdivision or refinement takes some tens of microseconds, enough to
/// repay waking another thread.
const PARALLEL_DEGREE: usize = 96;
