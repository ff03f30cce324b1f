#![doc = include_str!("../README.md")]

mod checker;
mod claim;
mod decimal;
mod direction;
mod feasibility;
mod horner;
mod objective;
mod verdict;

pub use checker::check;
pub use claim::{Claim, ClaimedNumber, ClaimedOutcome, ClaimedPoint, ClaimedRoot};
pub use verdict::{CheckReport, FalseClaim};
