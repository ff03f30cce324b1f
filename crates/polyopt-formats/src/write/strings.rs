//! Exact numbers as JSON strings.

use std::borrow::Cow;

use malachite::{Integer, Natural, Rational};
use polyopt_poly::UnivariatePolynomial;
use polyopt_problem::DecimalLiteral;
use rayon::prelude::*;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Polynomials with fewer bits are converted on one thread. That takes about as long as waking
/// another.
const PARALLEL_BITS: u64 = 1 << 16;

/// A polynomial as its coefficients, constant term first.
#[derive(Clone, Debug)]
pub(super) struct Coefficients<'a>(pub Cow<'a, UnivariatePolynomial>);

impl<'a> From<&'a UnivariatePolynomial> for Coefficients<'a> {
    fn from(polynomial: &'a UnivariatePolynomial) -> Self {
        Self(Cow::Borrowed(polynomial))
    }
}

impl Serialize for Coefficients<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let coefficients = self.0.coefficients();
        let strings: Vec<String> = if coefficients.is_empty() {
            vec!["0".into()]
        } else if self.0.height_bits() * (coefficients.len() as u64) < PARALLEL_BITS {
            coefficients.iter().map(Integer::to_string).collect()
        } else {
            coefficients.par_iter().map(Integer::to_string).collect()
        };
        strings.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Coefficients<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let strings = Vec::<String>::deserialize(deserializer)?;
        let parse = |text: &String| parse_integer(text).ok_or_else(|| expected("an integer", text));
        let coefficients = strings.iter().map(parse).collect::<Result<_, _>>()?;
        Ok(Self(Cow::Owned(UnivariatePolynomial::from_coefficients(coefficients))))
    }
}

/// A rational number as `-3` or `-3/2`.
#[derive(Clone, Debug)]
pub(super) struct Fraction(pub Rational);

impl Serialize for Fraction {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de> Deserialize<'de> for Fraction {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        parse_fraction(&text).map(Self).ok_or_else(|| expected("an integer or a fraction", &text))
    }
}

/// A number in positional or scientific notation.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub(super) struct Decimal(pub String);

impl<'de> Deserialize<'de> for Decimal {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let is_decimal = DecimalLiteral::parse_signed(&text).and_then(|d| d.last_place()).is_some();
        if is_decimal { Ok(Self(text)) } else { Err(expected("a decimal number", &text)) }
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn parse_natural(text: &str) -> Option<Natural> {
    is_digits(text).then(|| text.parse().ok())?
}

fn parse_integer(text: &str) -> Option<Integer> {
    let unsigned = text.strip_prefix('-');
    Some(Integer::from_sign_and_abs(unsigned.is_none(), parse_natural(unsigned.unwrap_or(text))?))
}

fn parse_fraction(text: &str) -> Option<Rational> {
    let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
    let denominator = parse_natural(denominator).filter(|d| *d != 0u32)?;
    Some(Rational::from_integers(parse_integer(numerator)?, denominator.into()))
}

fn expected<E: Error>(what: &str, found: &str) -> E {
    const SHOWN_CHARACTERS: usize = 30;
    let start: String = found.chars().take(SHOWN_CHARACTERS).collect();
    let ellipsis = if start.len() < found.len() { "..." } else { "" };
    E::custom(format_args!("expected {what}, found {start:?}{ellipsis}"))
}
