#![doc = include_str!("../README.md")]

mod range;

pub use range::Range;
