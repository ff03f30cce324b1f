//! Arithmetic modulo a prime below 2^31.

use malachite::base::num::factorization::traits::IsPrime;
use malachite::{Integer, Natural, Rational};

use crate::Backend;
use crate::interrupt::spend;

/// The integers modulo a prime below 2^31. Its elements are the `u32` values below the prime.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField {
    prime: u32,
    /// floor((2^64 - 1) / p), for Barrett reduction.
    reciprocal: u64,
    /// 2^32 and 2^64 modulo p.
    pub(crate) radix: u32,
    pub(crate) radix_squared: u32,
    /// 1/p modulo 2^32, for Montgomery reduction.
    pub(crate) montgomery_inverse: u32,
    /// How many products can be added to a folded sum before 64 bits may overflow.
    pub(crate) products_per_fold: usize,
    pub(crate) backend: Backend,
}

impl PrimeField {
    /// The field with `prime` elements, or `None` unless that is a prime below 2^31.
    pub fn new(prime: u32) -> Option<Self> {
        if prime >= 1 << 31 || !prime.is_prime() {
            return None;
        }
        let p = u64::from(prime);
        let radix = (1 << 32) % p;
        // Each Newton step doubles the three correct bits that an odd number starts with.
        let newton_step = |x: u32, _| x.wrapping_mul(2u32.wrapping_sub(prime.wrapping_mul(x)));
        let largest_factor = p.max(1 << 16);
        let field = Self {
            prime,
            reciprocal: u64::MAX / p,
            radix: radix as u32,
            radix_squared: (radix * radix % p) as u32,
            montgomery_inverse: (0..4).fold(prime, newton_step),
            products_per_fold: ((u64::MAX - (p << 32)) / largest_factor.pow(2)).min(1 << 20)
                as usize,
            backend: Backend::portable(),
        };
        Some(field.with_backend(Backend::detect()))
    }

    /// The same field with its vector operations run by `backend`. Results are identical.
    pub fn with_backend(self, backend: Backend) -> Self {
        // The vector backends reduce by Montgomery's method, which needs an odd modulus.
        Self { backend: if self.prime == 2 { Backend::portable() } else { backend }, ..self }
    }

    /// The number of elements.
    #[inline]
    pub fn prime(&self) -> u32 {
        self.prime
    }

    /// `a + b`.
    #[inline]
    pub fn add(&self, a: u32, b: u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    /// `a - b`.
    #[inline]
    pub fn sub(&self, a: u32, b: u32) -> u32 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.prime))
    }

    /// `-a`.
    #[inline]
    pub fn neg(&self, a: u32) -> u32 {
        self.sub(0, a)
    }

    /// `a * b`.
    #[inline]
    pub fn mul(&self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    /// `base` to a power.
    pub fn pow(&self, base: u32, exponent: u64) -> u32 {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// `1 / a`, or `None` for zero.
    pub fn inverse(&self, a: u32) -> Option<u32> {
        let (mut previous, mut current) = ((self.prime, 0i64), (a, 1i64));
        while current.0 > 1 {
            let quotient = previous.0 / current.0;
            let next = (previous.0 % current.0, previous.1 - i64::from(quotient) * current.1);
            (previous, current) = (current, next);
        }
        let cofactor = if current.1 < 0 { current.1 + i64::from(self.prime) } else { current.1 };
        (current.0 == 1).then_some(cofactor as u32)
    }

    /// The residue of a word.
    #[inline]
    pub fn reduce(&self, value: u64) -> u32 {
        let quotient = ((u128::from(value) * u128::from(self.reciprocal)) >> 64) as u64;
        let remainder = (value - quotient * u64::from(self.prime)) as u32;
        remainder.min(remainder.wrapping_sub(self.prime))
    }

    /// The residue of an integer.
    #[inline]
    pub fn reduce_integer(&self, value: &Integer) -> u32 {
        let size = self.reduce_natural(value.unsigned_abs_ref());
        if *value < 0 { self.neg(size) } else { size }
    }

    /// The residues of many integers; much faster than one at a time when they are long.
    pub fn reduce_integers<'a>(&self, values: impl IntoIterator<Item = &'a Integer>) -> Vec<u32> {
        let (mut powers, mut units) = (vec![1], 0);
        let residue = |value: &Integer| {
            let limbs = value.unsigned_abs_ref().as_limbs_asc();
            units += 8 + limbs.len() as u64;
            if limbs.len() < 4 || cfg!(target_endian = "big") {
                return self.reduce_integer(value);
            }
            let words: &[u32] = pulp::bytemuck::cast_slice(limbs);
            while powers.len() < words.len() {
                let (known, step) = (powers.len(), self.mul(powers[powers.len() - 1], self.radix));
                powers.extend_from_within(..);
                self.scale(&mut powers[known..], step);
            }
            let size = self.dot_with_words(&powers[..words.len()], words);
            if *value < 0 { self.neg(size) } else { size }
        };
        let residues = values.into_iter().map(residue).collect();
        spend(units);
        residues
    }

    /// The residue of a fraction, or `None` if the prime divides its denominator.
    pub fn reduce_rational(&self, value: &Rational) -> Option<u32> {
        let inverse = self.inverse(self.reduce_natural(value.denominator_ref()))?;
        let size = self.mul(self.reduce_natural(value.numerator_ref()), inverse);
        Some(if *value < 0u32 { self.neg(size) } else { size })
    }

    #[inline]
    fn reduce_natural(&self, value: &Natural) -> u32 {
        // Horner's rule needs no division and no allocation.
        match value.as_limbs_asc() {
            [word] => self.reduce(*word),
            words => words.iter().rev().fold(0, |high, &word| {
                let shifted = u64::from(high) * u64::from(self.radix_squared);
                self.reduce(shifted + u64::from(self.reduce(word)))
            }),
        }
    }
}
