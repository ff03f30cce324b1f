//! The lanes on AVX2. Its multiplier reads the low half of each 64-bit word, so eight residues
//! travel as two registers: the even positions and the odd ones.

use std::arch::x86_64::__m256i;

use pulp::cast;
use pulp::x86::V3;

use super::lanes::{Lanes, Octet};
use crate::PrimeField;

/// Selects the upper half of each 64-bit word in a blend.
const ODD_POSITIONS: i32 = 0b1010_1010;

/// Select a 128-bit half of each of two registers.
const LOW_HALVES: i32 = 0x20;
const HIGH_HALVES: i32 = 0x31;

/// Compiles a closure with AVX2. The `FnOnce` bound matters: without it the closure is called
/// through a shim that is not inlined, and then every instruction becomes a function call.
#[inline(always)]
pub(super) fn run<R>(simd: V3, body: impl FnOnce() -> R) -> R {
    simd.vectorize(body)
}

impl Lanes for V3 {
    type Factors = [__m256i; 2];
    type Sums = [__m256i; 2];

    #[inline(always)]
    fn load(self, octet: &Octet) -> [__m256i; 2] {
        [cast(*octet), cast(self.avx._mm256_movehdup_ps(cast(*octet)))]
    }

    #[inline(always)]
    fn splat(self, value: u32) -> [__m256i; 2] {
        [broadcast(self, value); 2]
    }

    #[inline(always)]
    fn zero(self) -> [__m256i; 2] {
        self.splat(0)
    }

    #[inline(always)]
    fn multiply_add(self, sums: [__m256i; 2], a: [__m256i; 2], b: [__m256i; 2]) -> [__m256i; 2] {
        let v = self.avx2;
        [
            v._mm256_add_epi64(sums[0], v._mm256_mul_epu32(a[0], b[0])),
            v._mm256_add_epi64(sums[1], v._mm256_mul_epu32(a[1], b[1])),
        ]
    }

    #[inline(always)]
    fn fold(self, sums: [__m256i; 2], field: &PrimeField) -> [__m256i; 2] {
        [fold_words(self, sums[0], field), fold_words(self, sums[1], field)]
    }

    #[inline(always)]
    fn reduce(self, sums: [__m256i; 2], field: &PrimeField) -> Octet {
        self.reduce_short([scaled(self, sums[0], field), scaled(self, sums[1], field)], field)
    }

    #[inline(always)]
    fn reduce_short(self, sums: [__m256i; 2], field: &PrimeField) -> Octet {
        let signed =
            upper_halves(self, montgomery(self, sums[0], field), montgomery(self, sums[1], field));
        self.min(signed, self.add(signed, [field.prime(); 8]))
    }

    #[inline(always)]
    fn add(self, a: Octet, b: Octet) -> Octet {
        cast(self.avx2._mm256_add_epi32(cast(a), cast(b)))
    }

    #[inline(always)]
    fn sub(self, a: Octet, b: Octet) -> Octet {
        cast(self.avx2._mm256_sub_epi32(cast(a), cast(b)))
    }

    #[inline(always)]
    fn min(self, a: Octet, b: Octet) -> Octet {
        cast(self.avx2._mm256_min_epu32(cast(a), cast(b)))
    }

    #[inline(always)]
    fn mul_low(self, a: Octet, b: Octet) -> Octet {
        cast(self.avx2._mm256_mullo_epi32(cast(a), cast(b)))
    }

    #[inline(always)]
    fn mul_high(self, a: Octet, b: Octet) -> Octet {
        let [even, odd] = self.multiply_add(self.zero(), self.load(&a), self.load(&b));
        upper_halves(self, even, odd)
    }

    #[inline(always)]
    fn interleave(self, a: Octet, b: Octet) -> [Octet; 2] {
        let v = self.avx2;
        let low = v._mm256_unpacklo_epi32(cast(a), cast(b));
        let high = v._mm256_unpackhi_epi32(cast(a), cast(b));
        [
            cast(v._mm256_permute2x128_si256::<LOW_HALVES>(low, high)),
            cast(v._mm256_permute2x128_si256::<HIGH_HALVES>(low, high)),
        ]
    }

    #[inline(always)]
    fn deinterleave(self, [a, b]: [Octet; 2]) -> [Octet; 2] {
        let low = cast(self.avx2._mm256_permute2x128_si256::<LOW_HALVES>(cast(a), cast(b)));
        let high = cast(self.avx2._mm256_permute2x128_si256::<HIGH_HALVES>(cast(a), cast(b)));
        [
            cast(self.avx._mm256_shuffle_ps::<0b10_00_10_00>(low, high)),
            cast(self.avx._mm256_shuffle_ps::<0b11_01_11_01>(low, high)),
        ]
    }
}

/// The upper halves of the words of the two registers, in turn.
#[inline(always)]
fn upper_halves(simd: V3, even: __m256i, odd: __m256i) -> Octet {
    let v = simd.avx2;
    cast(v._mm256_blend_epi32::<ODD_POSITIONS>(v._mm256_srli_epi64::<32>(even), odd))
}

#[inline(always)]
fn broadcast(simd: V3, value: u32) -> __m256i {
    simd.avx._mm256_set1_epi32(value as i32)
}

#[inline(always)]
fn fold_words(simd: V3, words: __m256i, field: &PrimeField) -> __m256i {
    let v = simd.avx2;
    let high = v._mm256_mul_epu32(v._mm256_srli_epi64::<32>(words), broadcast(simd, field.radix));
    v._mm256_add_epi64(high, v._mm256_blend_epi32::<ODD_POSITIONS>(words, broadcast(simd, 0)))
}

/// Numbers below 2^32 p that are congruent to 2^32 times the words.
#[inline(always)]
fn scaled(simd: V3, words: __m256i, field: &PrimeField) -> __m256i {
    let v = simd.avx2;
    let high = v._mm256_srli_epi64::<32>(words);
    let scaled = v._mm256_add_epi64(
        v._mm256_mul_epu32(high, broadcast(simd, field.radix_squared)),
        v._mm256_mul_epu32(words, broadcast(simd, field.radix)),
    );
    // That is below 2^33 p, so p is taken from the upper half where it fits.
    let upper_prime = simd.avx._mm256_set1_epi64x(i64::from(field.prime()) << 32);
    v._mm256_min_epu32(scaled, v._mm256_sub_epi32(scaled, upper_prime))
}

/// In the upper half of each word, a number in (-p, p) that is congruent to the word over 2^32.
#[inline(always)]
fn montgomery(simd: V3, words: __m256i, field: &PrimeField) -> __m256i {
    let v = simd.avx2;
    let multiple = v._mm256_mul_epu32(words, broadcast(simd, field.montgomery_inverse));
    v._mm256_sub_epi64(words, v._mm256_mul_epu32(multiple, broadcast(simd, field.prime())))
}
