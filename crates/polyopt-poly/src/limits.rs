//! The largest polynomials that can be read from text.

/// The total degree of a polynomial, and so the exponent of a variable.
pub const MAX_DEGREE: u32 = 100_000;

/// The decimal digits of a numerator or a denominator, whether written out or computed.
pub const MAX_DIGITS: u64 = 100_000;

/// The bits of 10^[`MAX_DIGITS`].
pub const MAX_BITS: u64 = MAX_DIGITS * 3_321_929 / 1_000_000 + 1;

/// The terms of one sum, and of all the polynomials of a problem together.
pub const MAX_TERMS: usize = 2_000_000;

/// The steps of arithmetic that reading a text may take. A step is one product of two small terms;
/// larger ones count for more. Chosen so that using them all up takes under a second.
pub const MAX_EXPANSION_STEPS: u64 = 4_000_000;

/// How deep brackets may stand inside one another in a text that this crate reads.
pub const MAX_BRACKETS: usize = 200;

/// For readers that have them, the distinct quotients, roots, absolute values, minima, maxima and
/// conditional values. Each is one more unknown for a solver.
pub const MAX_OPERATIONS: usize = 5000;

/// How deep those may stand inside one another.
pub const MAX_OPERATION_DEPTH: usize = 32;
