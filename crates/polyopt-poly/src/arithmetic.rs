//! Ring operations, derivatives and division with remainder.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::iter::Sum;
use std::ops::{Add, Mul, Neg, Sub};

use hashbrown::HashMap;
use malachite::Rational;
use polyopt_modular::interrupt::{cost, spend};

use crate::coefficient::sealed::Sealed;
use crate::{Coefficient, DegreeOverflow, Monomial, Polynomial, QPolynomial};

impl<C: Coefficient> Polynomial<C> {
    /// The product with a constant.
    pub fn scale(&self, factor: &C) -> Self {
        self.map_coefficients(|c| c.times(factor))
    }

    /// The product. The `*` operator panics where this returns an error.
    pub fn checked_mul(&self, other: &Self) -> Result<Self, DegreeOverflow> {
        let (short, long) =
            if self.terms.len() <= other.terms.len() { (self, other) } else { (other, self) };
        let (short_bits, long_bits) = (short.height_bits(), long.height_bits());
        let cost_of_row =
            40 + long.terms.len() as u64 * (60 + C::cost_of_product(short_bits, long_bits));
        if let [(monomial, factor)] = short.terms() {
            spend(cost_of_row);
            let terms =
                long.terms.iter().map(|(m, c)| Ok((m.checked_mul(monomial)?, c.times(factor))));
            return Ok(Self { terms: terms.collect::<Result<_, _>>()? });
        }
        let mut sums: HashMap<Monomial, C> = HashMap::with_capacity(long.terms.len());
        let term_bytes = size_of::<(Monomial, C)>() + (short_bits + long_bits) as usize / 8;
        let mut paid_for_memory = 0;
        for (monomial, factor) in &short.terms {
            let memory = cost::of_buffer(2 * sums.len() * term_bytes);
            spend(cost_of_row + memory - std::mem::replace(&mut paid_for_memory, memory));
            for (m, c) in &long.terms {
                *sums.entry(m.checked_mul(monomial)?).or_insert(C::ZERO) += &c.times(factor);
            }
        }
        Ok(Self::from_terms(sums))
    }

    /// A power, with 0^0 = 1.
    pub fn checked_pow(&self, exponent: u32) -> Result<Self, DegreeOverflow> {
        self.degree().checked_mul(exponent).ok_or(DegreeOverflow)?;
        if exponent == 0 {
            return Ok(Self::one());
        }
        if self.terms.len() > 1 {
            // Multiplying by the short base again and again beats squaring long results.
            return (1..exponent).try_fold(self.clone(), |power, _| power.checked_mul(self));
        }
        let half = self.checked_pow(exponent / 2)?;
        let square = half.checked_mul(&half)?;
        if exponent % 2 == 1 { square.checked_mul(self) } else { Ok(square) }
    }

    /// A power.
    ///
    /// # Panics
    /// If its degree does not fit in 32 bits.
    pub fn pow(&self, exponent: u32) -> Self {
        self.checked_pow(exponent).expect("the degree of a power fits in 32 bits")
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: usize) -> Self {
        spend(40 + 20 * self.terms.len() as u64);
        let divisor = Monomial::power(variable, 1);
        let terms = self.terms.iter().filter_map(|(m, c)| {
            let exponent = m.exponent(variable);
            (exponent > 0).then_some(())?;
            Some((m.checked_div(&divisor)?, c.times(&C::from(i64::from(exponent)))))
        });
        Self { terms: terms.collect() }
    }

    /// The partial derivatives by the first `variables` variables.
    pub fn gradient(&self, variables: usize) -> Vec<Self> {
        (0..variables).map(|v| self.derivative(v)).collect()
    }
}

impl QPolynomial {
    /// What is left once no term is divisible by the leading monomial of a divisor.
    pub fn remainder(&self, divisors: &[Self]) -> Self {
        let mut pending: BTreeMap<Monomial, Rational> = self.terms.iter().cloned().collect();
        let mut terms = Vec::new();
        while let Some((monomial, coefficient)) = pending.pop_last() {
            spend(100 + 20 * divisors.len() as u64);
            if coefficient == 0u32 {
                continue;
            }
            let step = divisors.iter().find_map(|divisor| {
                let ((lead, lead_coefficient), tail) = divisor.terms.split_first()?;
                Some((monomial.checked_div(lead)?, &coefficient / lead_coefficient, tail))
            });
            let Some((shift, factor, tail)) = step else {
                terms.push((monomial, coefficient));
                continue;
            };
            for (m, c) in tail {
                spend(300 + Rational::cost_of_product(factor.bits(), factor.bits() + c.bits()));
                let product = m.checked_mul(&shift).expect("division lowers the degree");
                *pending.entry(product).or_default() -= c * &factor;
            }
        }
        Self { terms }
    }
}

impl<C: Coefficient> Neg for Polynomial<C> {
    type Output = Self;
    fn neg(self) -> Self {
        Self { terms: self.terms.into_iter().map(|(m, c)| (m, -c)).collect() }
    }
}

impl<C: Coefficient> Neg for &Polynomial<C> {
    type Output = Polynomial<C>;
    fn neg(self) -> Polynomial<C> {
        -self.clone()
    }
}

impl<C: Coefficient> Sum for Polynomial<C> {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        Self::from_terms(summands.flat_map(|p| p.terms))
    }
}

/// Implements an operator on all four mixes of owned and borrowed operands.
macro_rules! operator {
    ($trait:ident, $method:ident, |$a:ident, $b:ident| $body:expr) => {
        operator!(@one $trait, $method, Polynomial<C>, Polynomial<C>, |$a, $b| $body);
        operator!(@one $trait, $method, Polynomial<C>, &Polynomial<C>, |$a, $b| $body);
        operator!(@one $trait, $method, &Polynomial<C>, Polynomial<C>, |$a, $b| $body);
        operator!(@one $trait, $method, &Polynomial<C>, &Polynomial<C>, |$a, $b| $body);
    };
    (@one $trait:ident, $method:ident, $left:ty, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        impl<C: Coefficient> $trait<$right> for $left {
            type Output = Polynomial<C>;
            fn $method(self, $b: $right) -> Polynomial<C> {
                let $a = self;
                $body
            }
        }
    };
}

operator!(Add, add, |a, b| Polynomial::from_terms(a.terms.iter().chain(&b.terms).cloned()));
operator!(Sub, sub, |a, b| Polynomial::from_terms(a.terms.iter().cloned().chain(b.neg().terms)));
operator!(Mul, mul, |a, b| {
    a.checked_mul(Borrow::borrow(&b)).expect("the degree of a product fits in 32 bits")
});
