//! Bernstein coefficients in fixed point, laid out so that halving an interval is vector additions.
//!
//! Each coefficient is cut into digits of 47 bits, and the digits of equal weight form a plane.
//! De Casteljau's algorithm only adds neighbours and halves, so every plane runs 16 rounds of
//! additions alone, in the spare bits of its words, before one pass shifts and carries.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::DivExactAssign;
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::WrappingFrom;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural};
use polyopt_modular::interrupt::{cost, reserve, spend};
use polyopt_poly::UnivariatePolynomial;

use super::zones::Zone;

const DIGIT_BITS: usize = 47;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
/// Digits are below 2^48 after a carry pass, so this many doublings fit in a word.
const ROUNDS_PER_CARRY: usize = 16;
/// The top digit is signed and about this long, which leaves it the same room.
const TOP_BITS: usize = 45;

/// Approximations of the Bernstein coefficients on some interval, up to a positive factor.
pub(super) struct Bernstein {
    /// The number of coefficients.
    length: usize,
    /// The planes, least significant first. Digits are below 2^47, or signed in the last plane.
    digits: Vec<u64>,
    /// No coefficient is off by more than this.
    error: u64,
}

impl Bernstein {
    /// The coefficients of `(1 - t)^n p(2^centre t / (1 - t))` on [0, 1], which maps onto the positive
    /// axis. The smaller of the two coefficients that span the zone gets `precision` bits.
    pub(super) fn on_positive_axis(
        polynomial: &UnivariatePolynomial,
        zone: &Zone,
        precision: u64,
    ) -> Self {
        let (centre, span) = (zone.centre, zone.span);
        let (coefficients, binomials) = (polynomial.coefficients(), binomials(polynomial.degree()));
        let size = |i: usize| {
            coefficients[i].significant_bits() as i64 + centre * i as i64
                - binomials[i].significant_bits() as i64
                + 1
        };
        let largest = (0..coefficients.len())
            .filter(|&i| coefficients[i] != 0u32)
            .map(size)
            .max()
            .unwrap_or(0);
        let wanted = (largest - size(span.0).min(size(span.1))) as usize + precision as usize;
        let planes = wanted.saturating_sub(TOP_BITS).div_ceil(DIGIT_BITS) + 1;
        let shift = ((planes - 1) * DIGIT_BITS + TOP_BITS) as i64 - largest;
        let length = coefficients.len();
        spend(cost::of_buffer(4 * planes * length * size_of::<u64>()));
        reserve(4 * planes * length * size_of::<u64>());
        let mut digits = vec![0; planes * length];
        for (i, (coefficient, binomial)) in coefficients.iter().zip(binomials).enumerate() {
            spend(
                200 + cost::of_product((planes * DIGIT_BITS) as u64, binomial.significant_bits()),
            );
            let value = (coefficient << (shift + centre * i as i64)) / Integer::from(binomial);
            write_digits(&value, digits[i..].iter_mut().step_by(length));
        }
        Self { length, digits, error: 2 }
    }

    pub(super) fn degree(&self) -> usize {
        self.length - 1
    }

    /// The sign of a coefficient, if it is more than `margin` times the error.
    pub(super) fn sign(&self, index: usize, margin: u64) -> Option<Ordering> {
        let mut digits = self.digits[index..].iter().step_by(self.length).rev();
        let bound = u128::from(self.error * margin);
        let mut value = i128::from(*digits.next()? as i64);
        // Later digits add less than one unit of what has been read.
        for &digit in digits {
            if value.unsigned_abs() > bound + 1 {
                break;
            }
            value = (value << DIGIT_BITS) + i128::from(digit);
        }
        (value.unsigned_abs() > bound).then(|| value.cmp(&0))
    }

    /// The coefficients on the two halves of the interval.
    pub(super) fn halves(self) -> [Self; 2] {
        let Self { length, mut digits, error } = self;
        spend(2000 + 8 * digits.len() as u64);
        let mut left = vec![0; digits.len()];
        pulp::Arch::new().dispatch(Halving { right: &mut digits, left: &mut left, length });
        // Averaging never enlarges an error, and each shift adds less than one unit.
        let error = error + length.div_ceil(ROUNDS_PER_CARRY) as u64 + 1;
        let mut halves = [left, digits].map(|digits| Self { length, digits, error });
        for round in 0..length {
            let doublings = if round == 0 { 0 } else { (round - 1) % ROUNDS_PER_CARRY + 1 };
            halves[0].normalize(round, doublings);
            // The right half stays in place, where the carry pass after its round reaches it.
            let carried = doublings == ROUNDS_PER_CARRY && round + 1 < length;
            halves[1].normalize(length - 1 - round, if carried { 0 } else { doublings });
        }
        halves.iter_mut().for_each(Self::drop_empty_planes);
        halves
    }

    /// Divides one coefficient by `2^shift` and carries in full.
    fn normalize(&mut self, index: usize, shift: usize) {
        let top = self.digits.len() - self.length + index;
        let mut carry = 0;
        for position in (index..top).step_by(self.length) {
            let from_above =
                (self.digits[position + self.length] << (DIGIT_BITS - shift)) & DIGIT_MASK;
            let sum = (self.digits[position] >> shift) + from_above + carry;
            (self.digits[position], carry) = (sum & DIGIT_MASK, sum >> DIGIT_BITS);
        }
        self.digits[top] = ((self.digits[top] as i64 >> shift) + carry as i64) as u64;
    }

    /// Coefficients shrink near roots, and then the top plane holds nothing but signs.
    fn drop_empty_planes(&mut self) {
        while let Some(start) = self.digits.len().checked_sub(2 * self.length) {
            let (below, top) = self.digits[start..].split_at_mut(self.length);
            let joined =
                |top: u64, below: u64| (i128::from(top as i64) << DIGIT_BITS) + i128::from(below);
            if top.iter().zip(&*below).any(|(&t, &b)| joined(t, b).unsigned_abs() >> TOP_BITS > 0) {
                return;
            }
            below.iter_mut().zip(&*top).for_each(|(b, &t)| *b = joined(t, *b) as u64);
            self.digits.truncate(start + self.length);
        }
    }
}

fn binomials(degree: usize) -> Vec<Natural> {
    let mut binomials = vec![Natural::ONE];
    for i in 0..degree {
        spend(50 + cost::of_keeping(degree / 8));
        let mut next = &binomials[i] * Natural::from(degree - i);
        next.div_exact_assign(Natural::from(i + 1));
        binomials.push(next);
    }
    binomials
}

/// Writes a number in two's complement, with all that is left of it in the last digit.
fn write_digits<'a>(value: &Integer, digits: impl ExactSizeIterator<Item = &'a mut u64>) {
    let last = digits.len() - 1;
    let extension = std::iter::repeat(if *value < 0 { u64::MAX } else { 0 });
    let mut limbs = value.twos_complement_limbs().chain(extension);
    let (mut buffer, mut filled) = (0u128, 0);
    for (position, digit) in digits.enumerate() {
        if filled < 64 {
            buffer |= u128::from(limbs.next().unwrap_or(0)) << filled;
            filled += 64;
        }
        *digit = u64::wrapping_from(buffer) & if position == last { u64::MAX } else { DIGIT_MASK };
        (buffer, filled) = (buffer >> DIGIT_BITS, filled - DIGIT_BITS);
    }
}

/// [`de_casteljau`], compiled once for each set of vector instructions.
struct Halving<'a> {
    right: &'a mut [u64],
    left: &'a mut [u64],
    length: usize,
}

impl pulp::WithSimd for Halving<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        de_casteljau(self.right, self.left, self.length);
    }
}

/// Turns `right` into the right half and fills `left`. Each result still carries the doublings
/// since the last carry pass before its round.
#[inline(always)]
fn de_casteljau(right: &mut [u64], left: &mut [u64], length: usize) {
    let mut carries = vec![0; length];
    for first in (1..length).step_by(ROUNDS_PER_CARRY) {
        spend((right.len() / length * (length - first + 16) * 2) as u64);
        let end = length.min(first + ROUNDS_PER_CARRY);
        for (plane, left) in right.chunks_exact_mut(length).zip(left.chunks_exact_mut(length)) {
            if first == 1 {
                left[0] = plane[0];
            }
            for round in (first..end).step_by(2) {
                two_rounds(&mut plane[..=length - round], &mut left[round..]);
            }
        }
        if end < length {
            shift_and_carry(right, length, &mut carries[..=length - end]);
        }
    }
}

/// Adds neighbours twice in one pass, which halves the stores, or once if only two are left. The
/// first sum of each round goes to `left`, and the last stays where it is.
#[inline(always)]
fn two_rounds(row: &mut [u64], left: &mut [u64]) {
    let last = row.len() - 1;
    left[0] = row[0].wrapping_add(row[1]);
    for i in 0..last - 1 {
        row[i] = row[i].wrapping_add(row[i + 1] << 1).wrapping_add(row[i + 2]);
    }
    row[last - 1] = row[last - 1].wrapping_add(row[last]);
    if last > 1 {
        left[1] = row[0];
    }
}

/// Divides the first coefficients by 2^16, passing each digit's overflow up by one plane only.
#[inline(always)]
fn shift_and_carry(digits: &mut [u64], length: usize, carries: &mut [u64]) {
    carries.fill(0);
    let mut planes = digits.chunks_exact_mut(length);
    let Some(mut plane) = planes.next() else { return };
    for above in planes {
        for ((digit, carry), above) in plane.iter_mut().zip(&mut *carries).zip(&*above) {
            let shifted = *digit >> ROUNDS_PER_CARRY;
            let from_above = (above << (DIGIT_BITS - ROUNDS_PER_CARRY)) & DIGIT_MASK;
            *digit = (shifted & DIGIT_MASK).wrapping_add(from_above).wrapping_add(*carry);
            *carry = shifted >> DIGIT_BITS;
        }
        plane = above;
    }
    for (digit, carry) in plane.iter_mut().zip(carries) {
        *digit = ((*digit as i64 >> ROUNDS_PER_CARRY) as u64).wrapping_add(*carry);
    }
}

#[cfg(test)]
mod tests {
    use malachite::Rational;
    use malachite::base::num::arithmetic::traits::{Abs, Sign};
    use polyopt_modular::Seed;

    use super::*;

    fn coefficient(bernstein: &Bernstein, index: usize) -> Rational {
        let digits = bernstein.digits[index..].iter().step_by(bernstein.length).rev();
        digits.fold(Rational::from(0), |high, &digit| {
            (high << DIGIT_BITS) + Rational::from(digit as i64)
        })
    }

    fn exact_half(mut row: Vec<Rational>, side: usize) -> Vec<Rational> {
        let mut half = Vec::new();
        while !row.is_empty() {
            half.push(row[side * (row.len() - 1)].clone());
            row = row.windows(2).map(|pair| (&pair[0] + &pair[1]) >> 1u32).collect();
        }
        if side == 1 {
            half.reverse();
        }
        half
    }

    #[test]
    fn halves_stay_within_their_error_of_exact_ones() {
        let mut random = Seed::new(1).random();
        for (length, planes) in (2..52).zip((1..5).cycle()) {
            // Extreme digits strain the carries, and alternating signs empty the top planes.
            let largest = (Integer::ONE << ((planes - 1) * DIGIT_BITS + TOP_BITS)) - Integer::ONE;
            let mut exact = Vec::new();
            let mut digits = vec![0; planes * length];
            for i in 0..length {
                let sign = [1, 1 - 2 * (i as i64 % 2), random.nonzero(1)][length % 3];
                let value = (&largest - Integer::from(random.below(9))) * Integer::from(sign);
                write_digits(&value, digits[i..].iter_mut().step_by(length));
                exact.push(Rational::from(value));
            }
            let mut bernstein = Bernstein { length, digits, error: 0 };
            for _ in 0..6 {
                let side = random.below(2) as usize;
                bernstein = bernstein.halves().into_iter().nth(side).unwrap();
                exact = exact_half(exact, side);
                for (i, value) in exact.iter().enumerate() {
                    let known = coefficient(&bernstein, i);
                    assert!((&known - value).abs() <= bernstein.error, "{length}, {i}");
                    assert_eq!(
                        bernstein.sign(i, 1),
                        (known.abs() > bernstein.error).then(|| value.sign())
                    );
                }
            }
        }
    }
}
