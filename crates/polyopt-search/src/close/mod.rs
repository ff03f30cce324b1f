//! Arguments that close a box whose bound can only approach the best value.

mod lagrangian;
mod tie;

pub(crate) use self::lagrangian::{Centre, Support};
pub(crate) use self::tie::{by_exact_multipliers, exact_box};
