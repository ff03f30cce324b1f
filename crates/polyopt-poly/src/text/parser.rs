//! The grammar of polynomials and of lists of equations.

use hashbrown::HashMap;
use malachite::Rational;
use malachite::base::num::arithmetic::traits::Reciprocal;
use polyopt_modular::interrupt::checkpoint;

use super::{DecimalLiteral, ParseError};
use crate::limits::{MAX_BRACKETS, MAX_DIGITS};
use crate::{Expansion, ExpansionError, QPolynomial};

type Result<T> = std::result::Result<T, ParseError>;

/// How a name gets its number.
pub(super) enum Names {
    /// `x7` is variable 7.
    Numbered,
    /// By a list, which takes new names until it has `most`.
    Listed { numbers: HashMap<String, usize>, most: usize },
}

impl Names {
    pub(super) fn up_to(most: usize) -> Self {
        Self::Listed { numbers: HashMap::new(), most }
    }

    pub(super) fn listed<S: AsRef<str>>(text: &str, names: &[S]) -> Result<Self> {
        let mut numbers = HashMap::new();
        for name in names.iter().map(AsRef::as_ref) {
            if numbers.insert(name.to_owned(), numbers.len()).is_some() {
                return Err(ParseError::at(text, 0, format!("the list has `{name}` twice")));
            }
        }
        Ok(Self::Listed { numbers, most: names.len() })
    }

    pub(super) fn into_list(self) -> Vec<String> {
        let Self::Listed { numbers, .. } = self else { return Vec::new() };
        let mut pairs = Vec::from_iter(numbers);
        pairs.sort_unstable_by_key(|pair| pair.1);
        pairs.into_iter().map(|pair| pair.0).collect()
    }

    fn number(&mut self, name: &str) -> std::result::Result<usize, String> {
        let Self::Listed { numbers, most } = self else {
            let number = name.strip_prefix('x').and_then(|digits| digits.parse::<u32>().ok());
            let number = number.filter(|number| format!("x{number}") == name);
            let hint = "the variables are x0, x1 and so on, unless `parse_with` gives their names";
            return number
                .map(|n| n as usize)
                .ok_or_else(|| format!("`{name}` is unknown: {hint}"));
        };
        match (numbers.get(name), numbers.len()) {
            (Some(&number), _) => Ok(number),
            (None, count) if count < *most => Ok(*numbers.entry_ref(name).or_insert(count)),
            (None, 1) => Err(format!("`{name}` is a second variable")),
            (None, _) => Err(format!("`{name}` is not among the variables")),
        }
    }
}

pub(super) struct Parser<'a> {
    text: &'a str,
    offset: usize,
    pub(super) names: Names,
    expansion: Expansion,
    depth: usize,
    /// Whether a line end outside brackets ends an expression that could end there.
    splits_lines: bool,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, names: Names) -> Self {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        Self { text, offset: 0, names, expansion: Expansion::new(), depth: 0, splits_lines: false }
    }

    /// The whole text as one polynomial.
    pub(super) fn polynomial(&mut self) -> Result<QPolynomial> {
        let sum = self.sum()?;
        self.operator().map_or(Ok(sum), |_| Err(self.expected("an operator or the end")))
    }

    /// The whole text as equations, each as its left side less its right.
    pub(super) fn equations(&mut self) -> Result<Vec<QPolynomial>> {
        self.splits_lines = true;
        // Whether the last equation ended at a line end, and if so whether it had an `=`.
        let (mut equations, mut line_above) = (Vec::new(), None);
        loop {
            let (first, start) = (self.operand(), self.offset);
            if first.is_none() && !equations.is_empty() {
                return Ok(equations);
            }
            let (equation, has_sides) = self.equation()?;
            if matches!(first, Some('+' | '-')) && line_above.is_some_and(|had| !(had && has_sides))
            {
                let message = "this line could go on from the one above, or be a new equation: \
                               end that one with the sign, or with a comma";
                return Err(self.error(start, message));
            }
            equations.push(equation);
            let end = self.operator();
            if !matches!(end, None | Some(',' | ';' | '\n')) {
                return Err(self.expected("an operator or the end of the equation"));
            }
            self.offset += usize::from(end.is_some());
            line_above = (end == Some('\n')).then_some(has_sides);
        }
    }

    fn equation(&mut self) -> Result<(QPolynomial, bool)> {
        let left = self.sum()?;
        let has_sides = self.eat("==") || self.eat("=");
        Ok((if has_sides { left - self.sum()? } else { left }, has_sides))
    }

    fn sum(&mut self) -> Result<QPolynomial> {
        let (start, mut terms) = (self.offset, Vec::new());
        loop {
            let summand = self.product()?;
            self.within_limits(start, |budget| budget.append(&mut terms, summand))?;
            if !matches!(self.operator(), Some('+' | '-')) {
                return self.within_limits(start, |budget| budget.collect(terms));
            }
        }
    }

    fn product(&mut self) -> Result<QPolynomial> {
        let mut product = self.signed()?;
        loop {
            let (operator, place) = (self.operator(), self.offset);
            let factor = match operator {
                Some('*') if self.eat("*") => self.signed()?,
                Some('/') if self.eat("/") => self.reciprocal()?,
                _ => return Ok(product),
            };
            product = self.within_limits(place, |budget| budget.product(&product, &factor))?;
        }
    }

    fn reciprocal(&mut self) -> Result<QPolynomial> {
        let (_, place) = (self.operand(), self.offset);
        match self.signed()?.as_constant() {
            Some(divisor) if divisor == 0u32 => Err(self.error(place, "the divisor is zero")),
            Some(divisor) => Ok(QPolynomial::constant(divisor.reciprocal())),
            None => Err(self.error(place, "only a constant can divide: write x/2 or 1/2*x")),
        }
    }

    /// Signs, and a power or a number right before one.
    fn signed(&mut self) -> Result<QPolynomial> {
        let mut is_negative = false;
        while let Some(sign @ ('+' | '-')) = self.operand() {
            (self.offset, is_negative) = (self.offset + 1, is_negative != (sign == '-'));
        }
        let (start, is_number) = (self.offset, DecimalLiteral::scan(self.rest()).is_some());
        let mut value = self.power()?;
        let is_joined = self.text[..self.offset].ends_with(|c: char| c.is_ascii_digit());
        if is_number && is_joined && self.rest().starts_with(|c| c == '(' || starts_name(c)) {
            let factor = self.power()?;
            value = self.within_limits(start, |budget| budget.product(&value, &factor))?;
        }
        let moved = if is_negative { value.terms().len() } else { 0 };
        self.within_limits(start, |budget| budget.spend_on_moving(moved))?;
        Ok(if is_negative { -value } else { value })
    }

    fn power(&mut self) -> Result<QPolynomial> {
        let base = self.atom()?;
        if !(self.eat("^") || self.eat("**")) {
            return Ok(base);
        }
        let (_, place) = (self.operand(), self.offset);
        let exponent =
            self.atom()?.as_constant().filter(|e| *e >= 0u32 && *e.denominator_ref() == 1u32);
        let exponent =
            exponent.ok_or_else(|| self.error(place, "an exponent must be a natural number"))?;
        self.within_limits(place, |budget| {
            budget.power(&base, u32::try_from(&exponent).map_err(|_| ExpansionError::Degree)?)
        })
    }

    fn atom(&mut self) -> Result<QPolynomial> {
        checkpoint();
        let (first, start) = (self.operand(), self.offset);
        if let Some(literal) = DecimalLiteral::scan(self.rest()) {
            self.offset += literal.length();
            return self.within_limits(start, |budget| value_of(literal, budget));
        }
        match first {
            Some('(') => self.bracket(),
            Some(letter) if starts_name(letter) => {
                let mut parts = self.rest().split(|c: char| !starts_name(c) && !c.is_ascii_digit());
                let name = parts.next().unwrap_or_default();
                self.offset += name.len();
                if self.rest().starts_with('(') {
                    let message = format!("`{name}(` is no polynomial: a product needs `*`");
                    return Err(self.error(start, message));
                }
                self.names
                    .number(name)
                    .map(QPolynomial::variable)
                    .map_err(|why| self.error(start, why))
            }
            _ => Err(self.expected("a number, a name or `(`")),
        }
    }

    fn bracket(&mut self) -> Result<QPolynomial> {
        let start = self.offset;
        if self.depth == MAX_BRACKETS {
            let message = format!("brackets are nested deeper than the limit of {MAX_BRACKETS}");
            return Err(self.error(start, message));
        }
        (self.offset, self.depth) = (start + 1, self.depth + 1);
        let inside = self.sum()?;
        match self.operator() {
            Some(')') => (self.offset, self.depth) = (self.offset + 1, self.depth - 1),
            Some(_) => return Err(self.expected("an operator or `)`")),
            None => return Err(self.error(start, "this bracket is not closed")),
        }
        Ok(inside)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// The next character, where an operand must come.
    fn operand(&mut self) -> Option<char> {
        self.skip_blanks(false)
    }

    /// The next character, where the expression may end.
    fn operator(&mut self) -> Option<char> {
        self.skip_blanks(self.splits_lines && self.depth == 0)
    }

    fn skip_blanks(&mut self, stops_at_line_end: bool) -> Option<char> {
        loop {
            self.offset += match self.rest().chars().next()? {
                '#' => self.rest().find(['\n', '\r']).unwrap_or(self.rest().len()),
                '\n' | '\r' if stops_at_line_end => return Some('\n'),
                blank if blank.is_whitespace() => blank.len_utf8(),
                other => return Some(other),
            };
        }
    }

    fn eat(&mut self, operator: &str) -> bool {
        let start = self.offset;
        let is_there = self.operator().is_some() && self.rest().starts_with(operator);
        self.offset = if is_there { self.offset + operator.len() } else { start };
        is_there
    }

    fn within_limits<T>(
        &mut self,
        place: usize,
        compute: impl FnOnce(&mut Expansion) -> std::result::Result<T, ExpansionError>,
    ) -> Result<T> {
        compute(&mut self.expansion).map_err(|error| self.error(place, error.to_string()))
    }

    fn error(&self, place: usize, message: impl Into<String>) -> ParseError {
        ParseError::at(self.text, place, message)
    }

    fn expected(&self, wanted: &str) -> ParseError {
        let found = self.rest().chars().next().map_or("the end".into(), |c| format!("`{c}`"));
        self.error(self.offset, format!("expected {wanted}, and found {found}"))
    }
}

fn starts_name(character: char) -> bool {
    character == '_'
        || character.is_lowercase() && !is_raised(character)
        || character.is_uppercase()
}

/// Letters such as `ⁿ`, which would be meant as exponents.
fn is_raised(letter: char) -> bool {
    matches!(letter, 'ª' | 'º' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1dbf}' | '\u{2070}'..='\u{207f}')
}

fn value_of(
    literal: DecimalLiteral<'_>,
    budget: &mut Expansion,
) -> std::result::Result<QPolynomial, ExpansionError> {
    let place = literal.last_place().filter(|_| literal.digit_count() as u64 <= MAX_DIGITS);
    let size =
        place.and_then(|place| u32::try_from(place.abs()).ok()).ok_or(ExpansionError::Digits)?;
    let ten = if place < Some(0) { Rational::from_signeds(1, 10) } else { Rational::from(10) };
    let scale = budget.raise(&ten, size)?;
    budget.multiply(&literal.digits().into(), &scale).map(QPolynomial::constant)
}
