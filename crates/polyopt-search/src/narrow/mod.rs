//! Rules that shrink a box, beside propagation. Each returns the gates that it has narrowed.

mod optimality;
mod probing;
mod radius;

pub(crate) use self::optimality::by_optimality;
pub(crate) use self::probing::by_probing;
pub(crate) use self::radius::by_growth;
