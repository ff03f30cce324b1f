//! Exact division and pseudo-division.

use malachite::Integer;
use malachite::base::num::arithmetic::traits::{DivRem, SubMulAssign};
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::base::polynomial::{BitPack, BitUnpack};
use malachite::integer_polynomial::IntegerPolynomial;
use polyopt_modular::interrupt::{checkpoint, cost, spend};

use super::UnivariatePolynomial;

/// Long division serves while the divisor or the quotient has at most this degree. This is an
/// estimate of what packed division costs per coefficient, in products of coefficients.
const LONG_DIVISION_DEGREE: usize = 48;

impl UnivariatePolynomial {
    /// The quotient, if `divisor` is not zero and divides this polynomial over the integers.
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        if divisor.degree().min(self.degree().saturating_sub(divisor.degree()))
            > LONG_DIVISION_DEGREE
        {
            return self.packed_quotient(divisor);
        }
        self.long_quotient(divisor)
    }

    /// Mignotte's bound on the bits in a coefficient of any factor.
    pub(super) fn factor_height_bits(&self) -> u64 {
        self.height_bits() + self.degree() as u64 + u64::from((self.degree() + 1).ilog2()) + 1
    }

    /// Divides the values at a large power of 2, and reads the quotient off the digits.
    fn packed_quotient(&self, divisor: &Self) -> Option<Self> {
        let bits = self.factor_height_bits().max(divisor.height_bits()) + 2;
        spend(2 * cost::of_product(self.packed_bits(bits), divisor.packed_bits(bits)));
        let (quotient, remainder) = (&self.0).bit_pack(bits).div_rem((&divisor.0).bit_pack(bits));
        checkpoint();
        let quotient =
            (remainder == 0u32).then(|| Self(IntegerPolynomial::bit_unpack(quotient, bits)))?;
        (&quotient * divisor == *self).then_some(quotient)
    }

    fn long_quotient(&self, divisor: &Self) -> Option<Self> {
        let (lead, tail) = divisor.coefficients().split_last()?;
        // The bound stops a failing division before its numbers explode.
        let tallest = self.factor_height_bits();
        let mut rest = self.coefficients().to_vec();
        let mut quotient = vec![Integer::ZERO; rest.len().saturating_sub(tail.len())];
        for (position, slot) in quotient.iter_mut().enumerate().rev() {
            checkpoint();
            let (factor, remainder) = rest.pop()?.div_rem(lead);
            if remainder != 0u32 || factor.unsigned_abs_ref().limb_count() > tallest / 64 + 1 {
                return None;
            }
            subtract_multiple(&mut rest[position..], tail, &factor);
            *slot = factor;
        }
        rest.iter().all(|c| *c == 0u32).then(|| Self::from_coefficients(quotient))
    }

    /// The remainder of `l^k * self` by `divisor`, where `l` leads the divisor and `k` is one more
    /// than the difference of the degrees. A polynomial of lower degree than the divisor is its own
    /// remainder, and so is any polynomial when the divisor is zero.
    pub fn pseudo_remainder(&self, divisor: &Self) -> Self {
        let Some((lead, tail)) = divisor.coefficients().split_last() else { return self.clone() };
        let mut rest = self.coefficients().to_vec();
        // A coefficient collects the powers of `lead` that it missed when the divisor reaches it.
        let mut missed = Integer::from(1);
        for position in (0..rest.len().saturating_sub(tail.len())).rev() {
            let bits = rest.last().map_or(0, SignificantBits::significant_bits);
            spend((tail.len() as u64 + 2) * cost::of_product(bits, lead.significant_bits()));
            rest[position] *= &missed;
            missed *= lead;
            let factor = rest.pop().unwrap_or_default();
            rest[position..].iter_mut().for_each(|c| *c *= lead);
            subtract_multiple(&mut rest[position..], tail, &factor);
        }
        Self::from_coefficients(rest)
    }
}

pub(super) fn subtract_multiple(target: &mut [Integer], source: &[Integer], factor: &Integer) {
    if *factor != 0u32 {
        let bits = factor.significant_bits();
        spend(source.iter().map(|s| cost::of_product(s.significant_bits(), bits)).sum());
        target.iter_mut().zip(source).for_each(|(t, s)| t.sub_mul_assign(s, factor));
    }
}
