//! Whether a decimal shows a number correctly.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::Pow;
use polyopt_poly::{Integer, Rational};
use polyopt_problem::DecimalLiteral;

use crate::verdict::{FalseClaim, require};

/// The largest exponent of ten that is expanded: far past any answer, and still quick.
const MAX_EXPONENT: u64 = 4_000_000;

/// Checks that a number differs from `decimal` by at most half a unit of its last digit, and is
/// zero if the decimal is. `compare` tells how the number compares with a rational, if it can.
pub(crate) fn check_decimal(
    decimal: &str,
    compare: impl Fn(&Rational) -> Option<Ordering>,
) -> Result<(), FalseClaim> {
    let (digits, exponent) =
        parse(decimal).ok_or_else(|| FalseClaim("the decimal is not a number".into()))?;
    let holds = if digits == 0 {
        compare(&Rational::from(0)) == Some(Ordering::Equal)
    } else {
        let unit = Rational::from(10).pow(exponent);
        let halfway = |step: i32| {
            (Rational::from(&digits * Integer::from(2) + Integer::from(step)) * &unit) >> 1u32
        };
        compare(&halfway(-1)).is_some_and(Ordering::is_ge)
            && compare(&halfway(1)).is_some_and(Ordering::is_le)
    };
    require(holds, || "the decimal differs from the exact number".into())
}

/// The digits as an integer, and the exponent of ten at the last of them.
fn parse(decimal: &str) -> Option<(Integer, i64)> {
    let literal = DecimalLiteral::parse_signed(decimal)?;
    let exponent = literal.last_place().filter(|e| e.unsigned_abs() <= MAX_EXPONENT)?;
    Some((literal.digits(), exponent))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shows(decimal: &str, number: &str) -> bool {
        let number: Rational = number.parse().unwrap();
        check_decimal(decimal, |bound| number.partial_cmp(bound)).is_ok()
    }

    #[test]
    fn accepts_correct_rounding_and_a_tie_either_way() {
        assert!(shows("0.667", "2/3") && shows("-6.67e-1", "-2/3") && shows("1.00", "9996/10000"));
        assert!(!shows("0.666", "2/3") && !shows("0.668", "2/3") && !shows("0.667", "-2/3"));
        assert!(shows("0.12", "1/8") && shows("0.13", "1/8"));
        assert!(!shows("1e100", "1/1000") && !shows("1", "1/1000") && !shows("-1e100", "-1/1000"));
        assert!(shows("42", "42") && !shows("43", "42") && !shows("41", "42"));
        assert!(shows("0", "0") && !shows("0", "1/3"));
    }

    #[test]
    fn refuses_what_is_no_decimal() {
        for text in ["", "-", ".", "--1", "1.-0", "+1", "1e", "1e99999999999", "NaN", "1.0.0"] {
            assert!(parse(text).is_none(), "{text}");
        }
    }
}
