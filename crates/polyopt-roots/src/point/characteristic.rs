//! Characteristic polynomials in `F_p[u] / q` of high degree, by transforms.
//!
//! The traces of the powers of an element come from baby steps and giant steps. Each step
//! multiplies by a fixed element, whose quotient by q is prepared once.

use polyopt_modular::{ModPoly, PrimeField, Primes, QuotientRing, Seed};

use super::transform::{Factors, Transform};

/// Where transforms overtook schoolbook products, in lifting a quadric at critical points.
const TRANSFORM_DEGREE: usize = 190;

/// Primes of 29 bits start here.
const LEAST_PRIME: usize = 1 << 28;

/// The length of the transforms that hold a product of two elements.
fn transform_length(degree: usize) -> usize {
    2 * (degree + 1).next_power_of_two()
}

/// Primes that begin with about `bits` bits' worth that allow transforms, if those pay at this degree.
pub(super) fn fast_primes(degree: usize, bits: u64, seed: Seed) -> Option<Primes> {
    let length = transform_length(degree);
    let count = LEAST_PRIME / length;
    (degree >= TRANSFORM_DEGREE && count > 0).then(|| {
        let start = seed.random().below(count as u64) as usize;
        let candidates = (start..count).chain(0..start).map(|k| LEAST_PRIME + k * length + 1);
        let fields = candidates.filter_map(|candidate| PrimeField::new(candidate as u32));
        Primes::starting_with(fields.take(bits as usize / 20), seed)
    })
}

/// [`QuotientRing::characteristic_polynomial`] of a reduced element, by transforms where they pay.
pub(super) fn characteristic_polynomial(ring: &QuotientRing, element: &ModPoly) -> Option<ModPoly> {
    match (ring.modulus().degree() >= TRANSFORM_DEGREE).then(|| FastRing::new(ring)).flatten() {
        Some(fast) => ModPoly::from_power_sums(&fast.traces_of_powers(element)[1..], ring.field()),
        None => ring.characteristic_polynomial(element),
    }
}

struct FastRing<'a> {
    ring: &'a QuotientRing,
    transform: Transform,
    degree: usize,
    length: usize,
    /// The values of `u^(2 degree) / q`, rounded to a polynomial.
    reciprocal: Factors,
    /// Half the values of `-q`.
    negated_modulus: Factors,
}

/// A fixed element b.
struct Multiplier {
    /// Half its values.
    element: Factors,
    /// The values of `b u^degree / q`, rounded to a polynomial.
    expansion: Factors,
}

/// The first `length` values of a polynomial, scaled to undo the backward transform's factor.
fn factors(
    transform: &Transform,
    coefficients: &[u32],
    length: usize,
    field: &PrimeField,
) -> Factors {
    let mut values = transform.values(coefficients, length);
    field.scale(&mut values, field.neg(field.prime() / length as u32));
    Factors::new(values, field)
}

impl<'a> FastRing<'a> {
    fn new(ring: &'a QuotientRing) -> Option<Self> {
        let (field, modulus) = (ring.field(), ring.modulus());
        let (degree, length) = (modulus.degree(), transform_length(modulus.degree()));
        let transform = Transform::new(length, field)?;
        let power = ModPoly::from_coefficients([vec![0; 2 * degree], vec![1]].concat());
        let reciprocal =
            factors(&transform, power.div_rem(modulus, field).0.coefficients(), length, field);
        let negated = modulus.scale(field.neg(1), field);
        let negated_modulus = factors(&transform, negated.coefficients(), length / 2, field);
        Some(Self { ring, transform, degree, length, reciprocal, negated_modulus })
    }

    fn values(&self, coefficients: &[u32]) -> Vec<u32> {
        self.transform.values(coefficients, self.length)
    }

    /// A product divided by `u^degree`, rounded to a polynomial.
    fn high_product(&self, values: &[u32], factors: &Factors) -> Vec<u32> {
        let product = self.transform.coefficients(self.transform.multiply(values, factors));
        product[self.degree..2 * self.degree].to_vec()
    }

    fn multiplier(&self, element: &[u32]) -> Multiplier {
        let expansion = self.high_product(&self.values(element), &self.reciprocal);
        Multiplier {
            element: factors(&self.transform, element, self.length / 2, self.ring.field()),
            expansion: factors(&self.transform, &expansion, self.length, self.ring.field()),
        }
    }

    /// The reduced product `a b - quotient q`. It is short, so half the values determine it.
    fn mul(&self, values: &[u32], multiplier: &Multiplier) -> Vec<u32> {
        let transform = &self.transform;
        let quotient =
            transform.values(&self.high_product(values, &multiplier.expansion), self.length / 2);
        let mut remainder = transform.multiply(values, &multiplier.element);
        self.ring.field().add_multiple(
            &mut remainder,
            &transform.multiply(&quotient, &self.negated_modulus),
            1,
        );
        let mut coefficients = transform.coefficients(remainder);
        coefficients.truncate(self.degree);
        coefficients
    }

    /// The traces of `element^k`, for `k` from 0 to the degree.
    fn traces_of_powers(&self, element: &ModPoly) -> Vec<u32> {
        let field = self.ring.field();
        let (small_step, mut babies) = (self.multiplier(element.coefficients()), vec![vec![1]]);
        let mut power = element.coefficients().to_vec();
        while babies.len().pow(2) <= self.degree {
            let next = self.mul(&self.values(&power), &small_step);
            babies.push(std::mem::replace(&mut power, next));
        }
        let large_step = self.multiplier(&power);
        let mut weighted = self.values(self.ring.modulus().derivative(field).coefficients());
        let mut traces = Vec::new();
        loop {
            // The traces of g u^j are the coefficients of g q' / q at infinity.
            let mut form = self.high_product(&weighted, &self.reciprocal);
            form.reverse();
            traces.extend(babies.iter().map(|baby| field.dot(&form, baby)));
            if traces.len() > self.degree {
                traces.truncate(self.degree + 1);
                return traces;
            }
            weighted = self.values(&self.mul(&weighted, &large_step));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn transforms_agree_with_schoolbook_products() {
        for degree in [TRANSFORM_DEGREE, 255, 256, 600] {
            let seed = Seed::new(degree as u64);
            let field = fast_primes(degree, 100, seed).unwrap().next().unwrap();
            let mut random = seed.random();
            let mut polynomial = |length| {
                let coefficients = (0..length).map(|_| random.below(field.prime().into()) as u32);
                ModPoly::from_coefficients(coefficients.collect())
            };
            let ring = QuotientRing::new(&polynomial(degree + 1), field).unwrap();
            assert!(FastRing::new(&ring).is_some());
            for element in [0, 1, 2, degree].map(polynomial) {
                assert_eq!(
                    characteristic_polynomial(&ring, &element),
                    ring.characteristic_polynomial(&element)
                );
            }
        }
    }
}
