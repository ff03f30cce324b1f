//! Arithmetic modulo a fixed univariate polynomial.

mod fast;

use fast::FastRing;
pub(crate) use fast::transform_size;

use crate::interrupt::{cost, spend};
use crate::polynomial::product;
use crate::{ModPoly, PrimeField};

/// A quotient with up to this many terms is cheaper without transforms.
const SHORT_QUOTIENT: usize = 24;

/// The ring `F_p[x] / (modulus)`, whose elements are the [`ModPoly`]s of lower degree.
///
/// In a high degree it is much faster modulo the primes [for transforms](crate::Primes::for_transforms).
#[derive(Clone, Debug)]
pub struct QuotientRing {
    field: PrimeField,
    modulus: ModPoly,
    /// The modulus with its coefficients in reverse order.
    reversed: Vec<u32>,
    /// The first terms of the power series `1 / reversed`, as many as it has coefficients.
    series: Vec<u32>,
    fast: Option<FastRing>,
}

impl QuotientRing {
    /// The ring, or `None` if the modulus is constant.
    pub fn new(modulus: &ModPoly, field: PrimeField) -> Option<Self> {
        let degree = modulus.degree();
        if degree == 0 {
            return None;
        }
        let modulus = modulus.monic(&field);
        let reversed: Vec<u32> = modulus.coefficients().iter().rev().copied().collect();
        let mut series = vec![1];
        while series.len() <= degree {
            let more = series.len().min(degree + 1 - series.len());
            series.extend(continuation(&field, &reversed, &series, &series, more));
        }
        let fast = FastRing::new(modulus.coefficients(), &series, field);
        Some(Self { field, modulus, reversed, series, fast })
    }

    /// The field of coefficients.
    pub fn field(&self) -> &PrimeField {
        &self.field
    }

    /// The monic modulus.
    pub fn modulus(&self) -> &ModPoly {
        &self.modulus
    }

    /// The remainder of any polynomial.
    pub fn reduce(&self, polynomial: &ModPoly) -> ModPoly {
        let (field, degree) = (&self.field, self.modulus.degree());
        let Some((low, high)) = polynomial.coefficients().split_at_checked(degree) else {
            return polynomial.clone();
        };
        if high.len() > degree {
            return polynomial.div_rem(&self.modulus, field).1;
        }
        if let Some(fast) = self.fast.as_ref().filter(|_| high.len() > SHORT_QUOTIENT) {
            return ModPoly::from_coefficients(fast.reduce(polynomial.coefficients()));
        }
        let descending: Vec<u32> = high.iter().rev().copied().collect();
        let mut quotient = product(field, &descending, &self.series, 0..high.len());
        quotient.reverse();
        let mut remainder = product(field, &quotient, self.modulus.coefficients(), 0..degree);
        remainder.iter_mut().zip(low).for_each(|(r, &c)| *r = field.sub(c, *r));
        ModPoly::from_coefficients(remainder)
    }

    /// The product.
    pub fn mul(&self, a: &ModPoly, b: &ModPoly) -> ModPoly {
        self.reduce(&self.unreduced_product(a, b))
    }

    /// The product as polynomials. A sum of such products need only be reduced once.
    pub fn unreduced_product(&self, a: &ModPoly, b: &ModPoly) -> ModPoly {
        let degree = self.modulus.degree();
        let is_long = |factor: &ModPoly| (degree / 4..degree).contains(&factor.degree());
        match self.fast.as_ref().filter(|_| is_long(a) && is_long(b)) {
            Some(fast) => {
                ModPoly::from_coefficients(fast.product(a.coefficients(), b.coefficients()))
            }
            None => a.mul(b, &self.field),
        }
    }

    /// A power.
    pub fn pow(&self, base: &ModPoly, exponent: u64) -> ModPoly {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(ModPoly::one(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    /// The inverse, if there is one.
    pub fn inverse(&self, element: &ModPoly) -> Option<ModPoly> {
        element.inverse_modulo(&self.modulus, &self.field)
    }

    /// The monic polynomial whose roots are the element's values at the roots of the modulus, or
    /// `None` if the prime is not above the modulus's degree.
    pub fn characteristic_polynomial(&self, element: &ModPoly) -> Option<ModPoly> {
        let (element, derivative) = (self.reduce(element), self.modulus.derivative(&self.field));
        let traces = match &self.fast {
            Some(fast) => fast.traces_of_powers(element.coefficients(), derivative.coefficients()),
            None => self.traces_of_powers(&element, &derivative),
        };
        ModPoly::from_power_sums(&traces[1..=self.modulus.degree()], &self.field)
    }

    /// The traces of `element^k` for `k` up to the degree d, in about 2 sqrt(d) products: baby
    /// steps multiply the element, and giant steps multiply the trace form.
    fn traces_of_powers(&self, element: &ModPoly, derivative: &ModPoly) -> Vec<u32> {
        let (field, degree) = (&self.field, self.modulus.degree());
        let mut babies = vec![ModPoly::one()];
        let mut giant = element.clone();
        while babies.len().pow(2) <= degree {
            let next = self.mul(&giant, element);
            babies.push(std::mem::replace(&mut giant, next));
        }
        let mut derivative = derivative.coefficients().to_vec();
        derivative.resize(degree, 0);
        derivative.reverse();
        // A linear form, by its values at the powers of x.
        let mut form = product(field, &derivative, &self.series, 0..degree);
        let mut traces = Vec::new();
        loop {
            spend(cost::of_kernel(degree * (degree + babies.len())));
            traces.extend(babies.iter().map(|baby| field.dot(&form, baby.coefficients())));
            if traces.len() > degree {
                return traces;
            }
            form.extend(continuation(field, &self.reversed, &self.series, &form, degree - 1));
            let mut next = vec![0; degree];
            field.add_combination(&mut next, giant.coefficients(), &form, 1);
            form = next;
        }
    }
}

/// The next `count` terms of a series that begins with `known` and whose product with
/// `denominator` has no terms past those. `inverse` has `count` terms of `1 / denominator`.
fn continuation(
    field: &PrimeField,
    denominator: &[u32],
    inverse: &[u32],
    known: &[u32],
    count: usize,
) -> Vec<u32> {
    let mut excess = product(field, denominator, known, known.len()..known.len() + count);
    excess.iter_mut().for_each(|c| *c = field.neg(*c));
    product(field, &excess, inverse, 0..count)
}
