//! Arithmetic on eight residues at once, with reduction delayed.

use std::array;

use crate::PrimeField;

/// Eight residues in memory.
pub(super) type Octet = [u32; 8];

/// The operations that the kernels are written in.
pub(super) trait Lanes: Copy {
    /// Eight residues, laid out for multiplication.
    type Factors: Copy;
    /// Eight unreduced 64-bit sums.
    type Sums: Copy;

    fn load(self, octet: &Octet) -> Self::Factors;
    fn splat(self, value: u32) -> Self::Factors;
    fn zero(self) -> Self::Sums;
    fn multiply_add(self, sums: Self::Sums, a: Self::Factors, b: Self::Factors) -> Self::Sums;
    /// Congruent sums below 2^32 p.
    fn fold(self, sums: Self::Sums, field: &PrimeField) -> Self::Sums;
    fn reduce(self, sums: Self::Sums, field: &PrimeField) -> Octet;
    /// The residues of sums below 2^32 p, divided by 2^32. The prime must be odd.
    fn reduce_short(self, sums: Self::Sums, field: &PrimeField) -> Octet;

    // Each lane by itself, modulo 2^32.
    fn add(self, a: Octet, b: Octet) -> Octet;
    fn sub(self, a: Octet, b: Octet) -> Octet;
    fn min(self, a: Octet, b: Octet) -> Octet;
    fn mul_low(self, a: Octet, b: Octet) -> Octet;
    fn mul_high(self, a: Octet, b: Octet) -> Octet;

    /// The entries of the two in turn.
    fn interleave(self, a: Octet, b: Octet) -> [Octet; 2];
    /// The entries at even positions, and those at odd ones.
    fn deinterleave(self, pair: [Octet; 2]) -> [Octet; 2];

    /// Takes `bound` from the entries that reach it, which must be below twice that.
    #[inline(always)]
    fn below(self, values: Octet, bound: u32) -> Octet {
        self.min(values, self.sub(values, [bound; 8]))
    }
}

/// Plain Rust, for any processor.
#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Lanes for Portable {
    type Factors = Octet;
    type Sums = [u64; 8];

    #[inline(always)]
    fn load(self, octet: &Octet) -> Octet {
        *octet
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Octet {
        [value; 8]
    }

    #[inline(always)]
    fn zero(self) -> [u64; 8] {
        [0; 8]
    }

    #[inline(always)]
    fn multiply_add(self, sums: [u64; 8], a: Octet, b: Octet) -> [u64; 8] {
        array::from_fn(|i| sums[i] + u64::from(a[i]) * u64::from(b[i]))
    }

    #[inline(always)]
    fn fold(self, sums: [u64; 8], field: &PrimeField) -> [u64; 8] {
        sums.map(|sum| (sum >> 32) * u64::from(field.radix) + (sum & 0xffff_ffff))
    }

    #[inline(always)]
    fn reduce(self, sums: [u64; 8], field: &PrimeField) -> Octet {
        sums.map(|sum| field.reduce(sum))
    }

    #[inline(always)]
    fn reduce_short(self, sums: [u64; 8], field: &PrimeField) -> Octet {
        sums.map(|sum| {
            let multiple = (sum as u32).wrapping_mul(field.montgomery_inverse);
            let excess = (u64::from(multiple) * u64::from(field.prime())) >> 32;
            field.sub((sum >> 32) as u32, excess as u32)
        })
    }

    #[inline(always)]
    fn add(self, a: Octet, b: Octet) -> Octet {
        array::from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn sub(self, a: Octet, b: Octet) -> Octet {
        array::from_fn(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(always)]
    fn min(self, a: Octet, b: Octet) -> Octet {
        array::from_fn(|i| a[i].min(b[i]))
    }

    #[inline(always)]
    fn mul_low(self, a: Octet, b: Octet) -> Octet {
        array::from_fn(|i| a[i].wrapping_mul(b[i]))
    }

    #[inline(always)]
    fn mul_high(self, a: Octet, b: Octet) -> Octet {
        array::from_fn(|i| ((u64::from(a[i]) * u64::from(b[i])) >> 32) as u32)
    }

    #[inline(always)]
    fn interleave(self, a: Octet, b: Octet) -> [Octet; 2] {
        [0, 4].map(|first| array::from_fn(|i| [a, b][i % 2][first + i / 2]))
    }

    #[inline(always)]
    fn deinterleave(self, pair: [Octet; 2]) -> [Octet; 2] {
        [0, 1].map(|first| array::from_fn(|i| pair.as_flattened()[first + 2 * i]))
    }
}
