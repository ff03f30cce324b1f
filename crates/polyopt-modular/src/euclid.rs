//! Euclid's algorithm on polynomials over a prime field.
//!
//! A remainder matters only up to a constant, as long as its cofactor has the same one. So a step
//! with a linear quotient, as nearly all are, takes no inverse and one pass over the coefficients.

use std::mem::swap;

use crate::interrupt::{cost, spend};
use crate::{ModPoly, PrimeField};

/// The zeros that a step may read past the highest coefficient.
const MARGIN: usize = 16;

/// A polynomial with room to grow.
struct Padded {
    /// A zero, the coefficients from the constant term on, and zeros.
    entries: Vec<u32>,
    length: usize,
}

impl Padded {
    fn new(polynomial: &ModPoly, room: usize) -> Self {
        let mut entries = [&[0], polynomial.coefficients()].concat();
        entries.resize(room + MARGIN, 0);
        Self { entries, length: polynomial.coefficients().len() }
    }

    fn polynomial(&self) -> ModPoly {
        ModPoly::from_coefficients(self.entries[1..=self.length].to_vec())
    }

    /// The two highest coefficients of a polynomial that is not zero.
    fn top(&self) -> [u32; 2] {
        [self.entries[self.length], self.entries[self.length - 1]]
    }

    /// Becomes a fixed multiple of `a self + (b x + c) other`.
    fn mix(&mut self, other: &Self, factors: [u32; 3], field: &PrimeField) {
        self.length = self.length.max(other.length + 1);
        spend(20 + cost::of_kernel(2 * self.length));
        let padded = self.length.next_multiple_of(8);
        field.mix(&mut self.entries[1..=padded], &other.entries, factors);
        self.length = self.entries[..=self.length].iter().rposition(|&c| c != 0).unwrap_or(0);
    }
}

/// A constant multiple of the gcd. If `N` is 2, also the polynomial whose product with `a` is that
/// modulo `b`.
fn euclid<const N: usize>(a: &ModPoly, b: &ModPoly, field: &PrimeField) -> [ModPoly; N] {
    let room = a.degree().max(b.degree());
    let row = |parts: [&ModPoly; 2]| std::array::from_fn(|i| Padded::new(parts[i], room));
    let [mut previous, mut current]: [[Padded; N]; 2] =
        [row([b, &ModPoly::zero()]), row([a, &ModPoly::one()])];
    while current[0].length > 0 {
        if previous[0].length == current[0].length + 1 && field.has_short_sums() {
            let ([p1, p0], [c1, c0]) = (previous[0].top(), current[0].top());
            let constant = field.sub(field.mul(p1, c0), field.mul(p0, c1));
            let factors = [field.mul(c1, c1), field.neg(field.mul(p1, c1)), constant];
            previous.iter_mut().zip(&current).for_each(|(p, c)| p.mix(c, factors, field));
        } else {
            let (quotient, remainder) =
                previous[0].polynomial().div_rem(&current[0].polynomial(), field);
            previous[0] = Padded::new(&remainder, room);
            for (p, c) in previous.iter_mut().zip(&current).skip(1) {
                let cofactor = p.polynomial().sub(&quotient.mul(&c.polynomial(), field), field);
                *p = Padded::new(&cofactor, room);
            }
        }
        swap(&mut previous, &mut current);
    }
    previous.map(|part| part.polynomial())
}

impl ModPoly {
    /// The monic greatest common divisor.
    pub fn gcd(&self, other: &Self, field: &PrimeField) -> Self {
        let [gcd] = euclid(other, self, field);
        gcd.monic(field)
    }

    /// The inverse modulo `modulus`, if the two are coprime.
    pub fn inverse_modulo(&self, modulus: &Self, field: &PrimeField) -> Option<Self> {
        let [gcd, cofactor] = euclid(self, modulus, field);
        let &[constant] = gcd.coefficients() else { return None };
        Some(cofactor.scale(field.inverse(constant)?, field))
    }
}
