//! Arithmetic modulo a polynomial of high degree, by transforms.

use crate::PrimeField;
use crate::interrupt::{cost, spend};
use crate::kernels::{Aligned, Factors, Transform};

/// Where transforms overtake schoolbook products in a characteristic polynomial, as the benchmark
/// `kernels` measures it.
const TRANSFORM_DEGREE: usize = 96;

/// The length of the transforms that hold a product of two elements, and the order of their root of
/// unity, if they pay at this degree.
pub(crate) fn transform_size(degree: usize) -> Option<(usize, usize)> {
    (degree >= TRANSFORM_DEGREE).then(|| Transform::fitting(2 * degree))
}

/// What a modulus q needs beside its coefficients.
#[derive(Clone, Debug)]
pub(super) struct FastRing {
    field: PrimeField,
    transform: Transform,
    degree: usize,
    length: usize,
    /// The values of `u^(2 degree) / q`, rounded to a polynomial.
    reciprocal: Factors,
    /// Half the values of `-q`.
    negated_modulus: Factors,
}

/// A fixed element b, whose quotient by q is prepared once.
struct Multiplier {
    /// Half its values.
    element: Factors,
    /// The values of `b u^degree / q`, rounded to a polynomial.
    expansion: Factors,
}

impl FastRing {
    /// `series` has as many terms of the inverse of the reversed modulus as that has coefficients.
    pub(super) fn new(modulus: &[u32], series: &[u32], field: PrimeField) -> Option<Self> {
        let degree = modulus.len() - 1;
        let (length, _) = transform_size(degree)?;
        let transform = Transform::new(length, &field)?;
        let reciprocal = transform.factors(&Vec::from_iter(series.iter().rev().copied()), length);
        let mut negated = vec![0; length / 2];
        modulus
            .chunks(length / 2)
            .for_each(|part| field.add_multiple(&mut negated, part, field.neg(1)));
        let negated_modulus = transform.factors(&negated, length / 2);
        Some(Self { field, transform, degree, length, reciprocal, negated_modulus })
    }

    fn values(&self, coefficients: &[u32]) -> Aligned {
        self.transform.values(coefficients, self.length)
    }

    fn convolve(&self, values: &Aligned, factors: &Factors) -> Aligned {
        self.transform.coefficients(self.transform.multiply(values, factors))
    }

    /// The product of two reduced elements, not reduced.
    pub(super) fn product(&self, a: &[u32], b: &[u32]) -> Vec<u32> {
        self.convolve(&self.values(a), &self.transform.factors(b, self.length)).to_vec()
    }

    /// A product divided by `u^degree`, rounded to a polynomial.
    fn high_product(&self, values: &Aligned, factors: &Factors) -> Vec<u32> {
        self.convolve(values, factors)[self.degree..2 * self.degree].to_vec()
    }

    /// The remainder of a polynomial of less than twice the degree, and at least the degree.
    pub(super) fn reduce(&self, polynomial: &[u32]) -> Vec<u32> {
        let quotient =
            self.high_product(&self.values(&polynomial[self.degree..]), &self.reciprocal);
        // The remainder is short, so it is enough to know it modulo `u^(length / 2) - 1`.
        let half = self.transform.values(&quotient, self.length / 2);
        let mut remainder = self.convolve(&half, &self.negated_modulus)[..self.degree].to_vec();
        for part in polynomial.chunks(self.length / 2) {
            self.field.add_multiple(&mut remainder, part, 1);
        }
        remainder
    }

    fn multiplier(&self, element: &[u32]) -> Multiplier {
        let expansion = self.high_product(&self.values(element), &self.reciprocal);
        Multiplier {
            element: self.transform.factors(element, self.length / 2),
            expansion: self.transform.factors(&expansion, self.length),
        }
    }

    /// The reduced product `a b - quotient q`. It is short, so half the values determine it.
    fn mul(&self, values: &Aligned, multiplier: &Multiplier) -> Aligned {
        let transform = &self.transform;
        let quotient =
            transform.values(&self.high_product(values, &multiplier.expansion), self.length / 2);
        let mut remainder = transform.multiply(values, &multiplier.element);
        let multiple = transform.multiply(&quotient, &self.negated_modulus);
        self.field.add_multiple(&mut remainder, &multiple, 1);
        let mut coefficients = transform.coefficients(remainder);
        coefficients.resize(self.degree);
        coefficients
    }

    /// The traces of `element^k` for `k` from 0 to at least the degree, by baby steps and giant
    /// steps. `derivative` is that of the modulus.
    pub(super) fn traces_of_powers(&self, element: &[u32], derivative: &[u32]) -> Vec<u32> {
        let (small_step, mut babies) = (self.multiplier(element), vec![vec![1]]);
        let mut power = element.to_vec();
        // A giant step takes four transforms, and a baby step three.
        while 3 * babies.len().pow(2) <= 4 * self.degree {
            let next = self.mul(&self.values(&power), &small_step).to_vec();
            babies.push(std::mem::replace(&mut power, next));
        }
        let large_step = self.multiplier(&power);
        let (mut weighted, mut traces) = (self.values(derivative), Vec::new());
        loop {
            // The traces of g u^j are the coefficients of g q' / q at infinity.
            let mut form = self.high_product(&weighted, &self.reciprocal);
            form.reverse();
            spend(cost::of_kernel(babies.len() * self.degree));
            traces.extend(babies.iter().map(|baby| self.field.dot(&form, baby)));
            if traces.len() > self.degree {
                return traces;
            }
            weighted = self.values(&self.mul(&weighted, &large_step));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Backend, ModPoly, Primes, QuotientRing, Seed};

    #[test]
    fn transforms_agree_with_schoolbook_products() {
        for degree in [TRANSFORM_DEGREE, 100, 150, 127, 128, 129, 600] {
            let seed = Seed::new(degree as u64);
            let field = Primes::for_transforms(degree, 100, seed).unwrap().next().unwrap();
            let mut random = seed.random();
            let mut polynomial = |length| {
                let coefficients = (0..length).map(|_| random.below(field.prime().into()) as u32);
                ModPoly::from_coefficients(coefficients.collect())
            };
            for field in [field, field.with_backend(Backend::portable())] {
                let fast = QuotientRing::new(&polynomial(degree + 1), field).unwrap();
                assert!(fast.fast.is_some());
                let plain = QuotientRing { fast: None, ..fast.clone() };
                for a in [0, 1, 2, degree / 2, degree].map(&mut polynomial) {
                    let (b, long) = (polynomial(degree), polynomial(2 * degree));
                    assert_eq!(fast.mul(&a, &b), plain.mul(&a, &b));
                    assert_eq!(fast.mul(&a, &long), plain.mul(&a, &long));
                    assert_eq!(fast.reduce(&long), plain.reduce(&long));
                    assert_eq!(
                        fast.characteristic_polynomial(&a),
                        plain.characteristic_polynomial(&a)
                    );
                }
            }
        }
    }
}
