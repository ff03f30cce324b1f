//! SMT-LIB terms, evaluated as they are read.

use polyopt_poly::QPolynomial;
use polyopt_problem::{Constraint, Relation};

use super::Parser;
use super::lexer::Kind;
use crate::read::builder::{Builder, Terms};
use crate::read::fault::{At, Fault, Result, Span, brief};
use crate::read::functions::{function_hint, not_polynomial};
use crate::read::number;

pub(super) enum Value {
    Number(QPolynomial),
    /// Conditions that all hold. None at all is `true`.
    Conjunction(Vec<Constraint>),
}

impl<'a> Parser<'a> {
    pub(super) fn polynomial(&mut self) -> Result<QPolynomial> {
        let first = self.token.span;
        match self.term()? {
            Value::Number(polynomial) => Ok(polynomial),
            Value::Conjunction(_) => Err(self.wrong_sort(first, "a formula", "a number")),
        }
    }

    pub(super) fn conjunction(&mut self) -> Result<Vec<Constraint>> {
        let first = self.token.span;
        match self.term()? {
            Value::Conjunction(conditions) => Ok(conditions),
            Value::Number(_) => Err(self.wrong_sort(first, "a number", "a formula")),
        }
    }

    fn wrong_sort(&self, first: Span, found: &str, wanted: &str) -> Fault {
        Fault::new(first.to(self.previous), format!("{found} cannot stand for {wanted} here"))
    }

    pub(super) fn term(&mut self) -> Result<Value> {
        if self.token.kind != Kind::Open {
            return self.atom();
        }
        let open = self.advance();
        self.builder.enter(open)?;
        let value = self.application()?;
        self.builder.leave();
        self.close()?;
        Ok(value)
    }

    fn application(&mut self) -> Result<Value> {
        let (operator, span) = self.operator()?;
        match operator {
            "+" | "-" => self.sum(operator == "-", span).map(Value::Number),
            "*" | "/" => self.product(operator == "/", span).map(Value::Number),
            "^" | "**" => self.power(span).map(Value::Number),
            "to_real" => self.polynomial().map(Value::Number),
            "=" => self.chain(Relation::Equal, span),
            "<" => self.chain(Relation::Less, span),
            "<=" => self.chain(Relation::LessOrEqual, span),
            ">" => self.chain(Relation::Greater, span),
            ">=" => self.chain(Relation::GreaterOrEqual, span),
            "distinct" => self.distinct(span),
            "and" => self.and(span),
            "not" => self.not(span),
            "let" => self.lets(),
            "!" => self.annotated(),
            _ => Err(unsupported_operator(operator, span)),
        }
    }

    fn operator(&mut self) -> Result<(&'a str, Span)> {
        if self.token.kind == Kind::Open {
            let span = self.token.span;
            // Looking further in finds the limit on nesting, which is the clearer message.
            self.term()?;
            return Err(Fault::expected("an operator", span, self.text));
        }
        self.symbol("an operator")
    }

    fn atom(&mut self) -> Result<Value> {
        let is_quoted = self.token.kind == Kind::Quoted;
        let (name, span) = self.symbol("a term")?;
        if is_quoted || !name.starts_with(|c: char| c.is_ascii_digit()) {
            if let Some(value) = self.look_up(name, span)? {
                return Ok(value);
            }
            match name {
                "true" => return Ok(Value::Conjunction(Vec::new())),
                "false" => return Ok(falsehood()),
                _ => {}
            }
        }
        // The standard has no `-1`, but solvers read it.
        let digits = name.strip_prefix('-').unwrap_or(name);
        if is_quoted || !digits.starts_with(|c: char| c.is_ascii_digit()) {
            return Err(Fault::new(span, format!("`{}` is not declared", brief(name))));
        }
        if number::length(digits) < digits.len() {
            let fault = Fault::new(span, format!("`{}` is not a number", brief(name)));
            return Err(fault.hint("write `0.5`, `(/ 1 3)` or `(* 2 x)`"));
        }
        let size = QPolynomial::constant(self.builder.number(digits, span)?);
        Ok(Value::Number(if digits.len() < name.len() { -size } else { size }))
    }

    fn look_up(&mut self, name: &str, span: Span) -> Result<Option<Value>> {
        match self.definitions.get(name).and_then(|shadows| shadows.last()) {
            Some(value) => value.copy(self.builder, span).map(Some),
            None => Ok(self.builder.find(name).map(|v| Value::Number(QPolynomial::variable(v)))),
        }
    }

    fn has_argument(&self) -> bool {
        !matches!(self.token.kind, Kind::Close | Kind::End)
    }

    fn sum(&mut self, subtracts: bool, span: Span) -> Result<QPolynomial> {
        let first = self.polynomial()?;
        if !self.has_argument() {
            return self.builder.signed(subtracts, first, span);
        }
        let mut terms = Terms::new();
        self.builder.append(&mut terms, first, span)?;
        while self.has_argument() {
            let next = self.polynomial()?;
            self.builder.append(&mut terms, if subtracts { -next } else { next }, span)?;
        }
        self.builder.collect(terms, span)
    }

    fn product(&mut self, divides: bool, span: Span) -> Result<QPolynomial> {
        let mut product = self.polynomial()?;
        if divides && !self.has_argument() {
            return Err(self.unexpected("a divisor"));
        }
        while self.has_argument() {
            let start = self.token.span;
            let next = self.polynomial()?;
            product = if divides {
                self.builder.quotient(&product, &next, start.to(self.previous))?
            } else {
                self.builder.product(&product, &next, span)?
            };
        }
        Ok(product)
    }

    fn power(&mut self, span: Span) -> Result<QPolynomial> {
        let (base, exponent) = (self.polynomial()?, self.polynomial()?);
        self.builder.power(&base, &exponent, span.to(self.previous))
    }

    /// `(< a b c)` is `a < b` and `b < c`.
    fn chain(&mut self, relation: Relation, span: Span) -> Result<Value> {
        let mut conditions = Vec::new();
        let mut left = self.polynomial()?;
        loop {
            let right = self.polynomial()?;
            let next = self.has_argument().then(|| self.builder.copy(&right, span)).transpose()?;
            conditions.push(self.builder.compare(left, relation, right, span)?);
            match next {
                Some(next) => left = next,
                None => return Ok(Value::Conjunction(conditions)),
            }
        }
    }

    /// Every pair differs.
    fn distinct(&mut self, span: Span) -> Result<Value> {
        let mut conditions = Vec::new();
        let mut earlier = vec![self.polynomial()?];
        while earlier.len() < 2 || self.has_argument() {
            let next = self.polynomial()?;
            for other in &earlier {
                self.builder.graph.expansion().spend(STEPS_PER_CONDITION).at(span)?;
                let (left, right) =
                    (self.builder.copy(other, span)?, self.builder.copy(&next, span)?);
                conditions.push(self.builder.compare(left, Relation::NotEqual, right, span)?);
            }
            earlier.push(next);
        }
        Ok(Value::Conjunction(conditions))
    }

    fn and(&mut self, span: Span) -> Result<Value> {
        let mut conditions = Vec::new();
        while self.has_argument() {
            let next = self.conjunction()?;
            self.builder.graph.expansion().spend_on_moving(next.len()).at(span)?;
            conditions.extend(next);
        }
        Ok(Value::Conjunction(conditions))
    }

    fn not(&mut self, span: Span) -> Result<Value> {
        let mut conditions = self.conjunction()?;
        match conditions.as_mut_slice() {
            [] => return Ok(falsehood()),
            [only] => only.relation = negated(only.relation),
            _ => {
                let fault = Fault::unsupported("the negation of several conditions", span);
                return Err(fault.hint(ALTERNATIVES_HINT));
            }
        }
        Ok(Value::Conjunction(conditions))
    }

    /// Programs nest one `let` in the body of another thousands deep, so those count as one level.
    fn lets(&mut self) -> Result<Value> {
        let mut bound = Vec::new();
        let mut inner_lets = 0;
        self.bind(&mut bound)?;
        while self.token.kind == Kind::Open && self.peek().span.of(self.text) == "let" {
            self.advance();
            self.advance();
            self.bind(&mut bound)?;
            inner_lets += 1;
        }
        let body = self.term()?;
        for name in bound {
            self.definitions.entry(name).or_default().pop();
        }
        (0..inner_lets).try_for_each(|_| self.close()).map(|()| body)
    }

    /// One list of bindings, whose terms do not see each other.
    fn bind(&mut self, bound: &mut Vec<&'a str>) -> Result<()> {
        let mut bindings = Vec::new();
        self.open()?;
        while self.has_argument() {
            self.open()?;
            bindings.push((self.symbol("a name")?.0, self.term()?));
            self.close()?;
        }
        for (name, value) in bindings {
            self.definitions.entry(name).or_default().push(value);
            bound.push(name);
        }
        self.close()
    }

    /// `(! term :named label)`. The label is not kept.
    fn annotated(&mut self) -> Result<Value> {
        let value = self.term()?;
        if !self.token.span.of(self.text).starts_with(':') {
            return Err(self.unexpected("an attribute such as `:named`"));
        }
        self.skip_arguments().map(|()| value)
    }
}

/// Building a condition that the file does not spell out costs as much as this many products.
const STEPS_PER_CONDITION: u64 = 8;

const ALTERNATIVES_HINT: &str = "only conjunctions are read; solve each alternative on its own";

impl Value {
    fn copy(&self, builder: &mut Builder, span: Span) -> Result<Self> {
        match self {
            Self::Number(polynomial) => builder.copy(polynomial, span).map(Self::Number),
            Self::Conjunction(conditions) => {
                let copy = |condition: &Constraint| {
                    builder.graph.expansion().spend(STEPS_PER_CONDITION).at(span)?;
                    let polynomial = builder.copy(&condition.polynomial, span)?;
                    let polynomial = builder.keep(polynomial, span)?;
                    Ok(Constraint::new(polynomial, condition.relation))
                };
                conditions.iter().map(copy).collect::<Result<_>>().map(Self::Conjunction)
            }
        }
    }
}

fn falsehood() -> Value {
    Value::Conjunction(vec![Constraint::new(QPolynomial::zero(), Relation::NotEqual)])
}

fn negated(relation: Relation) -> Relation {
    match relation {
        Relation::Equal => Relation::NotEqual,
        Relation::NotEqual => Relation::Equal,
        Relation::Less => Relation::GreaterOrEqual,
        Relation::LessOrEqual => Relation::Greater,
        Relation::Greater => Relation::LessOrEqual,
        Relation::GreaterOrEqual => Relation::Less,
    }
}

fn unsupported_operator(operator: &str, span: Span) -> Fault {
    let named = |what: &str| Fault::unsupported(&format!("{what} `{}`", brief(operator)), span);
    match operator {
        "or" | "xor" | "=>" | "implies" => named("the disjunction").hint(ALTERNATIVES_HINT),
        "ite" => named("the case distinction").hint(ALTERNATIVES_HINT),
        "forall" | "exists" => named("the quantifier"),
        "div" | "mod" | "rem" | "to_int" | "is_int" => not_polynomial(operator, span),
        _ if function_hint(operator).is_some() => not_polynomial(operator, span),
        _ => named("the operator").hint("terms are made with `+`, `-`, `*`, `/` and `^`"),
    }
}
