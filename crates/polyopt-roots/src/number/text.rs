//! Decimals, floating point and closed forms.

use std::fmt;

use malachite::base::num::arithmetic::traits::{CheckedSqrt, DivisibleBy, Gcd, Square};
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode;
use malachite::{Integer, Natural, Rational};

use super::RealAlgebraic;
use crate::decimal;
use crate::evaluate::with_rising_precision;

/// Significant digits that `Display` shows when no precision is given.
pub(crate) const DEFAULT_DIGITS: usize = 20;
/// Squares of numbers below this are moved out of a radical. A larger one may stay inside.
const TRIAL_DIVISORS: u32 = 1000;

impl RealAlgebraic {
    /// The nearest `f64`, which is infinite past their range.
    pub fn to_f64(&self) -> f64 {
        let nearest = |value: &Rational| f64::rounding_from(value, RoundingMode::Nearest).0;
        // A tie lies on the binary grid, so some enclosure of it is a point.
        with_rising_precision(64, |bits| {
            let enclosure = self.enclosure(bits);
            Some(nearest(enclosure.low())).filter(|&low| low == nearest(enclosure.high()))
        })
    }

    /// The number correctly rounded to this many significant digits (at least one), ties to even.
    ///
    /// Trailing zeros are kept, and zero is `0`. The form is `1.23e-30` below `0.000001` and where
    /// the digits end before the decimal point.
    pub fn to_decimal(&self, significant_digits: usize) -> String {
        decimal::of_enclosed(significant_digits, |bits| self.enclosure(bits), |value| self == value)
    }

    /// The number as `42`, `-1/3`, `-sqrt(2)` or `(1 + sqrt(5))/2`, if [`simplified`](Self::simplified)
    /// shows it to be rational or quadratic.
    pub fn closed_form(&self) -> Option<String> {
        let number = self.simplified();
        if let Some(value) = number.as_linear_root() {
            return Some(value.to_string());
        }
        let [c, b, a] = number.polynomial().coefficients() else { return None };
        let discriminant: Integer = b.square() - ((a * c) << 2u32);
        let (whole, denominator) = (-b, a << 1u32);
        let is_larger_root = number > Rational::from_integers_ref(&whole, &denominator);
        let (multiple, radicand) =
            split_square(discriminant.unsigned_abs_ref().clone(), a.unsigned_abs_ref());
        let common = Integer::from(
            whole.unsigned_abs_ref().gcd(&multiple).gcd(denominator.unsigned_abs_ref()),
        );
        let radical = match Integer::from(multiple) / &common {
            multiple if multiple == 1u32 => format!("sqrt({radicand})"),
            multiple => format!("{multiple}*sqrt({radicand})"),
        };
        Some(quadratic_text(&(whole / &common), is_larger_root, &radical, &(denominator / common)))
    }
}

fn quadratic_text(whole: &Integer, plus: bool, radical: &str, denominator: &Integer) -> String {
    let sum = match (*whole == 0u32, plus) {
        (true, true) => radical.to_owned(),
        (true, false) => format!("-{radical}"),
        (false, true) => format!("{whole} + {radical}"),
        (false, false) => format!("{whole} - {radical}"),
    };
    match (*denominator == 1u32, *whole == 0u32) {
        (true, _) => sum,
        (false, true) => format!("{sum}/{denominator}"),
        (false, false) => format!("({sum})/{denominator}"),
    }
}

/// Writes a positive number as `root^2 * rest`. Large squares are sought in what it shares with
/// `hint`, and as all that trial division leaves.
fn split_square(mut rough: Natural, hint: &Natural) -> (Natural, Natural) {
    let (mut root, mut rest) = (Natural::ONE, Natural::ONE);
    for divisor in (2..TRIAL_DIVISORS).map(Natural::from) {
        while (&rough).divisible_by(&divisor) {
            rough /= &divisor;
            if (&rest).divisible_by(&divisor) {
                rest /= &divisor;
                root *= &divisor;
            } else {
                rest *= &divisor;
            }
        }
    }
    let shared = (&rough).gcd(hint);
    for part in [&rough / &shared, shared] {
        match (&part).checked_sqrt() {
            Some(more) => root *= more,
            None => rest *= part,
        }
    }
    (root, rest)
}

impl fmt::Display for RealAlgebraic {
    /// The [closed form](Self::closed_form) if there is one, or else 20 significant digits. A
    /// precision, as in `{:.5}`, asks for that many significant digits in any case.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let closed = if out.precision().is_none() { self.closed_form() } else { None };
        let digits = out.precision().unwrap_or(DEFAULT_DIGITS);
        let text = closed.unwrap_or_else(|| self.to_decimal(digits));
        let size = text.strip_prefix('-');
        out.pad_integral(size.is_none(), "", size.unwrap_or(&text))
    }
}

impl fmt::Debug for RealAlgebraic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_linear_root() {
            Some(value) => write!(out, "{value}"),
            None => write!(
                out,
                "{} (degree {})",
                self.to_decimal(DEFAULT_DIGITS),
                self.polynomial().degree()
            ),
        }
    }
}
