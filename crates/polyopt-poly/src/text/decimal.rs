//! The grammar of decimal numbers, which all readers share.

use malachite::Integer;

/// The parts of a number such as `12`, `1.`, `.5` or `2.5e-3`. Its value is
/// [`digits`](Self::digits) times ten to the power [`last_place`](Self::last_place), which a reader
/// can hold against its limits before it computes anything.
#[derive(Clone, Copy, Debug)]
pub struct DecimalLiteral<'a> {
    is_negative: bool,
    whole: &'a str,
    /// What follows the point, if there is one.
    fraction: Option<&'a str>,
    /// With its sign. It is empty if none is written.
    exponent: &'a str,
}

fn leading_digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

impl<'a> DecimalLiteral<'a> {
    /// The unsigned number that `text` starts with.
    pub fn scan(text: &'a str) -> Option<Self> {
        let whole = leading_digits(text);
        let fraction = text[whole.len()..].strip_prefix('.').map(leading_digits);
        let mantissa = Self { is_negative: false, whole, fraction, exponent: "" };
        let exponent = text[mantissa.length()..].strip_prefix(['e', 'E']).map_or("", |rest| {
            let sign = usize::from(rest.starts_with(['+', '-']));
            match leading_digits(&rest[sign..]).len() {
                0 => "",
                digits => &rest[..sign + digits],
            }
        });
        (mantissa.digit_count() > 0).then_some(Self { exponent, ..mantissa })
    }

    /// A whole text as an answer spells a number: perhaps a minus, and digits on both sides of
    /// any point.
    pub fn parse_signed(text: &'a str) -> Option<Self> {
        let unsigned = text.strip_prefix('-');
        let literal =
            Self { is_negative: unsigned.is_some(), ..Self::scan(unsigned.unwrap_or(text))? };
        let is_plain = !literal.whole.is_empty() && literal.fraction != Some("");
        (is_plain && literal.length() == text.len()).then_some(literal)
    }

    /// The bytes that it takes.
    pub fn length(&self) -> usize {
        let marks = [self.is_negative, self.fraction.is_some(), !self.exponent.is_empty()];
        marks.into_iter().map(usize::from).sum::<usize>() + self.digit_count() + self.exponent.len()
    }

    /// The number of digits before the exponent.
    pub fn digit_count(&self) -> usize {
        self.whole.len() + self.fraction.map_or(0, str::len)
    }

    /// Those digits as one integer, with the sign.
    pub fn digits(&self) -> Integer {
        let digits = [self.whole, self.fraction.unwrap_or("")].concat();
        let size: Integer = digits.parse().expect("digits make an integer");
        if self.is_negative { -size } else { size }
    }

    /// The exponent of ten at the last digit, unless the written exponent is past 32 bits.
    pub fn last_place(&self) -> Option<i64> {
        let exponent: i32 =
            if self.exponent.is_empty() { 0 } else { self.exponent.parse().ok()? };
        Some(i64::from(exponent) - i64::try_from(self.fraction.map_or(0, str::len)).ok()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scanning_stops_where_the_number_does() {
        for (text, length) in [("12x", 2), ("1.e5,", 4), (".5.", 2), ("2e-x", 1), ("2E+10e", 5)] {
            assert_eq!(DecimalLiteral::scan(text).unwrap().length(), length, "{text}");
        }
        assert!(
            [".", ".e1", "-1", ""].into_iter().all(|text| DecimalLiteral::scan(text).is_none())
        );
    }

    #[test]
    fn the_parts_give_the_value() {
        let literal = DecimalLiteral::parse_signed("-012.50e-3").unwrap();
        assert_eq!((literal.digits(), literal.last_place()), (Integer::from(-1250), Some(-5)));
    }
}
