//! The numbers in the report of a stopped run.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::{Abs, Pow};
use polyopt_problem::{BestFeasible, DecimalLiteral};
use polyopt_roots::{Interval, RealAlgebraic};

/// The digits shown of a stopped run's best point. Its value is known to 2^-64, or 19 places.
pub(super) const BEST_DIGITS: usize = 12;
/// The highest degree at which a stopped run's best point is shown. Decimals of such a point take
/// milliseconds, and a stop has half a second.
const BEST_POINT_DEGREE: usize = 50;

/// The best value to as many digits as its enclosure fixes, or "0" if it fixes none.
pub(super) fn best_decimal(value: &Interval) -> String {
    let (low, high) = (value.low(), value.high());
    let (middle, width) = ((low + high) >> 1u32, high - low);
    let relative_unit = |digits: usize| Rational::from(10).pow(-(digits as i64));
    let is_fixed = |&digits: &usize| width < (&middle).abs() * relative_unit(digits);
    let digits = (1..=BEST_DIGITS).rev().find(is_fixed);
    digits.map_or("0".into(), |digits| RealAlgebraic::from(middle).to_decimal(digits))
}

pub(super) fn is_quick_to_show(best: &BestFeasible) -> bool {
    best.point.root().polynomial().degree() <= BEST_POINT_DEGREE
}

/// A bound in all its digits, which are few, with no zeros at the end.
pub(super) fn bound_decimal(bound: &Rational) -> String {
    const MOST_DIGITS: usize = 16;
    let is_exact = |text: &String| {
        let value = |l: DecimalLiteral<'_>| {
            Some(Rational::from(l.digits()) * Rational::from(10).pow(l.last_place()?))
        };
        DecimalLiteral::parse_signed(text).and_then(value).as_ref() == Some(bound)
    };
    let mut decimals =
        (1..=MOST_DIGITS).map(|digits| RealAlgebraic::from(bound.clone()).to_decimal(digits));
    let is_whole = *bound.denominator_ref() == 1u32 && bound.abs() < 1u64 << 50;
    decimals.find(is_exact).filter(|_| !is_whole).unwrap_or_else(|| bound.to_string())
}

#[cfg(test)]
mod tests {
    use polyopt_problem::{RealPoint, Sense, StopReason, Stopped};

    use super::*;
    use crate::AnswerWriter;

    #[test]
    fn a_stop_reports_its_best_value_its_bound_and_their_gap() {
        let (variables, value) = (["x".to_owned()], Rational::from_signeds(1, 6));
        let mut stopped = Stopped::from(StopReason::TimeLimit);
        stopped.bound = Some(Box::new(Rational::from_signeds(271, 1000)));
        let mut reports = Vec::new();
        for step in 0..3 {
            let (writer, mut json) =
                (AnswerWriter::stopped(Sense::Maximize, &variables, &stopped), Vec::new());
            writer.write_json(&mut json).unwrap();
            reports.push(format!("{writer}\n{}", String::from_utf8(json).unwrap()));
            let point = RealPoint::from_rationals(vec![value.clone()]);
            stopped.best = Some(Box::new(BestFeasible::new(point, Interval::point(value.clone()))));
            stopped.is_optimal = step == 1;
        }
        insta::assert_snapshot!(reports.join("\n"));
    }
}
