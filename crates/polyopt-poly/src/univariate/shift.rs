//! Changes of variable.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::AddMulAssign;
use malachite::base::num::basic::traits::One;
use malachite::base::num::logic::traits::SignificantBits;
use polyopt_modular::interrupt::{cost, spend};

use super::UnivariatePolynomial;

/// Up to this many coefficients, a shift is done by additions alone. Longer polynomials are split
/// in halves and put together by a fast product. The crossover is an estimate.
const SYNTHETIC_SHIFT_LENGTH: usize = 256;

impl UnivariatePolynomial {
    /// The polynomial `p(x + offset)`.
    pub fn taylor_shift(&self, offset: &Integer) -> Self {
        shift(self.coefficients(), offset)
    }

    /// The polynomial `p(-x)`.
    pub fn reflect(&self) -> Self {
        let coefficients = self.coefficients().iter().enumerate();
        coefficients.map(|(i, c)| if i % 2 == 0 { c.clone() } else { -c }).collect()
    }

    /// The polynomial `d^n * p((a*x + b) / d)`, where `n` is the degree.
    pub fn compose_affine(&self, a: &Integer, b: &Integer, d: &Integer) -> Self {
        let mut coefficients = self.coefficients().to_vec();
        scale_by_powers(coefficients.iter_mut().rev(), d);
        let mut coefficients = shift(&coefficients, b).into_coefficients();
        scale_by_powers(coefficients.iter_mut(), a);
        Self::from_coefficients(coefficients)
    }
}

fn scale_by_powers<'a>(coefficients: impl Iterator<Item = &'a mut Integer>, base: &Integer) {
    let mut power = Integer::ONE;
    for coefficient in coefficients.skip(1) {
        spend(cost::of_product(coefficient.significant_bits(), power.significant_bits()));
        power *= base;
        *coefficient *= &power;
    }
}

fn shift(coefficients: &[Integer], offset: &Integer) -> UnivariatePolynomial {
    if *offset == 0u32 {
        return UnivariatePolynomial::from_coefficients(coefficients.to_vec());
    }
    if coefficients.len() <= SYNTHETIC_SHIFT_LENGTH {
        return synthetic_shift(coefficients.to_vec(), offset);
    }
    let (low, high) = coefficients.split_at(coefficients.len() / 2);
    let base = UnivariatePolynomial::from_coefficients(vec![offset.clone(), Integer::ONE]);
    shift(low, offset) + shift(high, offset) * base.pow(low.len() as u32)
}

fn synthetic_shift(mut coefficients: Vec<Integer>, offset: &Integer) -> UnivariatePolynomial {
    let by_one = *offset == 1u32;
    for done in 0..coefficients.len() {
        let step =
            cost::of_product(coefficients[done].significant_bits(), offset.significant_bits());
        spend((coefficients.len() - done) as u64 * step);
        for i in (done + 1..coefficients.len()).rev() {
            let (low, high) = coefficients.split_at_mut(i);
            if by_one {
                low[i - 1] += &high[0];
            } else {
                low[i - 1].add_mul_assign(&high[0], offset);
            }
        }
    }
    UnivariatePolynomial::from_coefficients(coefficients)
}
