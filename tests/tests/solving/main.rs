//! Whole solves through the facade.

mod brute_force;
mod case;
mod collection;
mod crosscheck;
mod exported;
mod meaning;
mod operations;
mod polar;
mod proofs;
mod samples;
mod search;
mod shortcuts;
mod steps;
mod structure;
