//! Seeded problems, and checks of their answers that need no other solver.

mod checks;
mod draft;
mod generate;
mod search;
mod shrink;
mod transform;

pub use checks::{Check, Examination, Examiner, Fault, Finding, Run, Solver, Status};
pub use draft::Draft;
pub use generate::Family;
pub use shrink::shrink;
