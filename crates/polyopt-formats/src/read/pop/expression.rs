//! Sums, products and powers.

use polyopt_poly::QPolynomial;

use super::Parser;
use super::lexer::{Kind, Token, folded, superscript_digit};
use crate::read::builder::Terms;
use crate::read::fault::{Fault, Result, brief};
use crate::read::functions::{function_hint, not_polynomial};

impl Parser<'_> {
    pub(super) fn sum(&mut self) -> Result<QPolynomial> {
        let first = self.token;
        let mut terms = Terms::new();
        let mut is_constant = true;
        loop {
            let start = self.token;
            let term = self.product()?;
            is_constant &= term.degree() == 0;
            let goes_on = matches!(self.token.kind, Kind::Plus | Kind::Minus)
                && self.sign_continues(is_constant)?;
            if !goes_on && terms.is_empty() {
                return Ok(term);
            }
            self.builder.append(&mut terms, term, self.since(start))?;
            if !goes_on {
                return self.builder.collect(terms, self.since(first));
            }
        }
    }

    fn product(&mut self) -> Result<QPolynomial> {
        let first = self.token;
        let mut product = self.signed_power()?;
        let mut slash = None;
        loop {
            let operator = self.token;
            match operator.kind {
                Kind::Times | Kind::Slash => {
                    self.advance();
                }
                _ if self.implies_product(slash)? => {}
                _ => return Ok(product),
            }
            let start = self.token;
            let factor = self.signed_power()?;
            slash = (operator.kind == Kind::Slash).then_some(operator);
            product = match slash {
                Some(_) => self.builder.quotient(&product, &factor, self.since(start))?,
                None => self.builder.product(&product, &factor, self.since(first))?,
            };
        }
    }

    /// Whether a factor follows with no operator. `slash` is the division just before, if any.
    fn implies_product(&mut self, slash: Option<Token>) -> Result<bool> {
        let (before, next) = (self.previous, self.token);
        if !matches!(next.kind, Kind::Number | Kind::Name | Kind::QuotedName | Kind::Open(_)) {
            return Ok(false);
        }
        if next.starts_line {
            return Ok(false);
        }
        let both = before.span.to(next.span);
        if next.kind == Kind::Number {
            let message = "an operator is missing before this number";
            return Err(Fault::new(next.span, message).hint(match before.kind {
                Kind::Number => "write a number without separators, and a product with `*`",
                _ => "write `x*2` for a product, `x^2` for a power and `x2` for a name",
            }));
        }
        if let Some(slash) = slash {
            let fault = Fault::new(slash.span.to(next.span), "it is unclear what the divisor is");
            return Err(fault.hint("write `1/2*x` for half of x; `1/(2*x)` is not polynomial"));
        }
        let is_spaced = before.span.end < next.span.start;
        if before.kind == Kind::Number && self.looks_like_foreign_number(is_spaced) {
            let fault = Fault::new(both, "it is unclear whether this is a number or a product");
            return Err(fault.hint("write a number as `1000` or `1.5e-3`, and a product with `*`"));
        }
        if is_spaced {
            if self.looks_like_numbering() {
                let fault = Fault::new(both, "it is unclear whether this is a factor or numbering");
                return Err(fault.hint("write a product with `*`, and a label as `c1:`"));
            }
            self.names.note_spaced(before);
            self.names.note_spaced(next);
            if !self.builder.is_nested() {
                self.gap = Some(next.span);
            }
        }
        Ok(true)
    }

    /// `2. x >= 0`, `(2) x >= 0` and `x >= 1 (2)`, as lists and papers number their lines.
    fn looks_like_numbering(&self) -> bool {
        let is_digit = |c: char| c.is_ascii_digit();
        let (before, after) =
            (&self.text[..self.previous.span.end], &self.text[self.token.span.start..]);
        before.ends_with('.')
            || before
                .strip_suffix(')')
                .is_some_and(|rest| rest.trim_end_matches(is_digit).ends_with('('))
            || after
                .strip_prefix('(')
                .is_some_and(|rest| rest.trim_start_matches(is_digit).starts_with(')'))
    }

    /// `1_000`, `0x1F`, `1 e-3` and Fortran's `1.5d-3`, which would all read as products.
    fn looks_like_foreign_number(&self, is_spaced: bool) -> bool {
        let number = self.previous.span.of(self.text);
        match &self.text.as_bytes()[self.token.span.start..] {
            [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => true,
            _ if is_spaced => false,
            [b'_', ..] => true,
            [b'x' | b'X', digit, ..] => number == "0" && digit.is_ascii_alphabetic(),
            [b'd' | b'D', b'+' | b'-', b'0'..=b'9', ..] => number == "1" || number.contains('.'),
            [b'd' | b'D', b'0', ..] => number.contains('.'),
            _ => false,
        }
    }

    /// Takes any number of signs, and says whether they amount to a minus.
    fn signs(&mut self) -> bool {
        let mut is_negative = false;
        while matches!(self.token.kind, Kind::Plus | Kind::Minus) {
            is_negative ^= self.advance().kind == Kind::Minus;
        }
        is_negative
    }

    fn signed_power(&mut self) -> Result<QPolynomial> {
        let is_negative = self.signs();
        let first = self.token;
        let mut power = self.atom()?;
        if matches!(self.token.kind, Kind::Caret | Kind::Superscript) {
            power = self.raise(&power, first)?;
        }
        self.builder.signed(is_negative, power, self.since(first))
    }

    fn raise(&mut self, base: &QPolynomial, first: Token) -> Result<QPolynomial> {
        let operator = self.advance();
        let exponent = if operator.kind == Kind::Superscript {
            self.superscript(operator)?
        } else if self.signs() {
            -self.atom()?
        } else {
            self.atom()?
        };
        self.check_after_exponent(first)?;
        self.builder.power(base, &exponent, self.since(first))
    }

    fn check_after_exponent(&self, base: Token) -> Result<()> {
        let span = base.span.to(self.token.span);
        match self.token.kind {
            Kind::Caret | Kind::Superscript => {
                let fault = Fault::new(span, "a power of a power needs brackets");
                Err(fault.hint("write `(x^2)^3` or `x^(2^3)`"))
            }
            Kind::Slash
                if matches!(self.previous.span.of(self.text), "1" | "¹")
                    && base.kind != Kind::Number =>
            {
                let fault = Fault::new(span, "it is unclear whether the exponent is a fraction");
                Err(fault.hint("write `x/2` for half of x; `x^(1/2)` is not polynomial"))
            }
            _ => Ok(()),
        }
    }

    fn superscript(&mut self, token: Token) -> Result<QPolynomial> {
        let text = token.span.of(self.text);
        let digits: String = text.chars().filter_map(superscript_digit).collect();
        if digits.is_empty() {
            return Err(Fault::new(token.span, "this exponent has no digits"));
        }
        let size = QPolynomial::constant(self.builder.number(&digits, token.span)?);
        Ok(if text.starts_with('⁻') { -size } else { size })
    }

    fn atom(&mut self) -> Result<QPolynomial> {
        match self.token.kind {
            Kind::Number => self.number(),
            Kind::Name | Kind::QuotedName => {
                let name = self.advance();
                self.variable(name)
            }
            Kind::Open(closer) => {
                let open = self.advance();
                self.builder.enter(open.span)?;
                let inner = self.sum()?;
                self.builder.leave();
                if self.eat(Kind::Close(closer)) {
                    Ok(inner)
                } else {
                    Err(self.unclosed(open, closer))
                }
            }
            _ => Err(self.unexpected("a number, a variable or `(`")),
        }
    }

    fn number(&mut self) -> Result<QPolynomial> {
        let span = self.advance().span;
        let literal = folded(span.of(self.text));
        if literal.contains(['e', 'E']) {
            self.names.note_scientific(span);
        }
        self.builder.number(&literal, span).map(QPolynomial::constant)
    }

    /// The variable that `token`, just taken, names.
    pub(super) fn variable(&mut self, token: Token) -> Result<QPolynomial> {
        let name = self.name(token);
        let next = self.token;
        let is_applied = token.kind == Kind::Name && !next.starts_line;
        let is_called = is_applied && matches!(next.kind, Kind::Open(_));
        let has_argument = is_applied
            && matches!(next.kind, Kind::Open(_) | Kind::Name | Kind::Number | Kind::Superscript);
        if has_argument && function_hint(&name).is_some() {
            return Err(not_polynomial(&name, token.span));
        }
        if is_called && self.bracket_holds_arguments() {
            let message = format!("`{}(...)` looks like a function or an index", brief(&name));
            let hint = "write a product as `x*y`, a power as `x^2`, and an index as `x1` or `x[1]`";
            return Err(Fault::new(token.span.to(next.span), message).hint(hint));
        }
        let number = self.builder.variable(&name, token.span)?;
        self.names.note_use(number, token, is_called);
        Ok(QPolynomial::variable(number))
    }

    /// Whether the bracket ahead starts like `(1)`, `(t)` or `(x, y)`, which no product needs.
    fn bracket_holds_arguments(&self) -> bool {
        let mut ahead = self.lexer.clone();
        let (first, second) = (ahead.next_token(), ahead.next_token());
        first.kind == Kind::NumberWithComma || matches!(second.kind, Kind::Close(_) | Kind::Comma)
    }
}
