#![doc = include_str!("../README.md")]

mod checker;
mod claim;
mod decimal;
mod direction;
mod feasibility;
mod horner;
mod isolated;
mod objective;
mod proof;
mod value;
mod verdict;

pub use checker::{check, check_isolated};
pub use claim::{Claim, ClaimedNumber, ClaimedOutcome, ClaimedPoint, ClaimedRoot};
pub use isolated::IsolatedClaim;
pub use polyopt_poly::{Integer, QPolynomial, Rational, UnivariatePolynomial};
pub use polyopt_problem::{ExactPoint, Problem, Sense, Witness};
pub use polyopt_roots::{Interval, RealAlgebraic, RealPoint};
pub use proof::{ProofError, ProofFault, Theorem, check_proof, limits};
pub use value::Value;
pub use verdict::{CheckReport, FalseClaim};
