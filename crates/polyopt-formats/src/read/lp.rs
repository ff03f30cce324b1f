//! CPLEX LP and PIP, which share their sections and differ in their terms.

mod bounds;
mod expression;
mod lexer;

use polyopt_poly::QPolynomial;
use polyopt_problem::{Domain, Relation};

use self::bounds::Stated;
use self::expression::Place;
use self::lexer::{Kind, Lexer, Section, Token};
use super::bounds::Bound;
use super::builder::{Builder, Objective};
use super::fault::{Fault, Result, Span, brief};
use super::functions::{function_hint, not_polynomial};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Lp,
    Pip,
}

pub(super) fn parse(text: &str, dialect: Dialect, builder: &mut Builder) -> Result<Objective> {
    let mut lexer = Lexer::new(text, dialect);
    let token = lexer.next_token();
    let mut parser =
        Parser { text, dialect, lexer, token, previous: token.span, builder, bounds: Vec::new() };
    let objective = parser.objective()?;
    while parser.section()? {}
    parser.refuse_function_calls()?;
    parser.add_all_bounds()?;
    Ok(objective)
}

struct Parser<'a> {
    text: &'a str,
    dialect: Dialect,
    lexer: Lexer<'a>,
    token: Token,
    previous: Span,
    builder: &'a mut Builder,
    bounds: Vec<Stated>,
}

impl Parser<'_> {
    fn advance(&mut self) -> Token {
        self.previous = self.token.span;
        std::mem::replace(&mut self.token, self.lexer.next_token())
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, kind: Kind, wanted: &str) -> Result<Span> {
        if self.eat(kind) { Ok(self.previous) } else { Err(self.unexpected(wanted)) }
    }

    fn at_word(&self, word: &str) -> bool {
        self.token.kind == Kind::Name && self.token.span.of(self.text).eq_ignore_ascii_case(word)
    }

    fn at_end_of_section(&self) -> bool {
        matches!(self.token.kind, Kind::Section(_) | Kind::End)
    }

    fn objective(&mut self) -> Result<Objective> {
        let Kind::Section(Section::Objective(sense)) = self.token.kind else {
            let fault = Fault::expected("`Minimize` or `Maximize`", self.token.span, self.text);
            return Err(fault.hint("the objective comes first, and a comment starts with `\\`"));
        };
        self.advance();
        let rest = self.text[self.token.span.start..].get(.."multi-objective".len());
        if rest.is_some_and(|word| word.eq_ignore_ascii_case("multi-objective")) {
            return Err(Fault::unsupported("several objectives", self.token.span));
        }
        self.eat(Kind::Label);
        let polynomial = if self.at_end_of_section() {
            QPolynomial::zero()
        } else {
            self.sum(Place::Objective)?
        };
        if !self.at_end_of_section() {
            return Err(self.unexpected("`+`, `-` or a line that starts with `Subject To`"));
        }
        Ok(Objective { sense, polynomial })
    }

    /// Reads a section, and says whether another follows.
    fn section(&mut self) -> Result<bool> {
        let title = self.advance();
        let Kind::Section(section) = title.kind else {
            let warning = Fault::new(title.span, "the file has no `End`");
            self.builder.warn(warning.hint("check that it was not cut short"));
            return Ok(false);
        };
        match section {
            Section::Objective(_) => {
                return Err(Fault::unsupported("several objectives", title.span));
            }
            Section::End => return self.expect(Kind::End, "nothing after `End`").map(|_| false),
            _ => {}
        }
        while !self.at_end_of_section() {
            match section {
                Section::Bounds => self.bound_line()?,
                Section::Declare(domain) => self.declare(domain)?,
                Section::Unsupported(what) => return Err(Fault::unsupported(what, title.span)),
                _ => self.constraint()?,
            }
        }
        Ok(true)
    }

    fn constraint(&mut self) -> Result<()> {
        self.eat(Kind::Label);
        let first = self.token.span;
        let leading = if self.at_range() { Some((self.bound()?, self.relation()?)) } else { None };
        let body = match self.token.kind {
            Kind::Relation(_) => QPolynomial::zero(),
            _ => self.sum(Place::Constraint)?,
        };
        if let Some((bound, relation)) = leading {
            self.check_range(relation)?;
            let body = self.builder.copy(&body, first)?;
            self.add_row(body, mirrored(relation), bound, first)?;
        }
        let relation = self.relation()?;
        let bound = self.bound().map_err(|fault| fault.hint(RIGHT_SIDE_HINT))?;
        match self.token.kind {
            Kind::Label | Kind::End => {}
            Kind::Arrow | Kind::Unknown => return Err(self.unexpected("the end of the line")),
            _ if self.token.starts_line => {}
            _ => return Err(self.unexpected("the end of the line").hint(RIGHT_SIDE_HINT)),
        }
        self.add_row(body, relation, bound, first)
    }

    /// Whether a row starts like `1 <= x + y <= 2`, and not like `0 >= -1`.
    fn at_range(&self) -> bool {
        let mut ahead = self.lexer.clone();
        let mut tokens = std::iter::once(self.token)
            .chain(std::iter::repeat_with(|| ahead.next_token()))
            .filter(|token| !matches!(token.kind, Kind::Plus | Kind::Minus));
        let mut next = || tokens.next().unwrap_or(self.token);
        let is_bound = |token: Token| {
            let word = token.span.of(self.text);
            token.kind == Kind::Number
                || word.eq_ignore_ascii_case("inf")
                || word.eq_ignore_ascii_case("infinity")
        };
        is_bound(next()) && matches!(next().kind, Kind::Relation(_)) && {
            let (after, then) = (next(), next());
            !is_bound(after) || then.kind != Kind::End && !self.line_ends_between(after, then)
        }
    }

    fn line_ends_between(&self, first: Token, second: Token) -> bool {
        self.text[first.span.end..second.span.start].contains('\n')
    }

    fn relation(&mut self) -> Result<Relation> {
        let Kind::Relation(relation) = self.token.kind else {
            return Err(self.unexpected("`<=`, `>=` or `=`"));
        };
        self.advance();
        Ok(relation)
    }

    /// Checks that the current token closes a range that `opening` began.
    fn check_range(&self, opening: Relation) -> Result<()> {
        if opening != Relation::Equal && self.token.kind == Kind::Relation(opening) {
            return Ok(());
        }
        let fault = Fault::new(self.token.span, "a range needs two inequalities that run one way");
        Err(fault.hint("write `1 <= x <= 2`, or put the only number on the right side"))
    }

    fn add_row(
        &mut self,
        body: QPolynomial,
        relation: Relation,
        bound: Bound,
        first: Span,
    ) -> Result<()> {
        let span = first.to(self.previous);
        match (relation, bound) {
            (_, Bound::Finite(bound)) => {
                self.builder.constrain(body, relation, QPolynomial::constant(bound), span)
            }
            (Relation::LessOrEqual, Bound::PlusInfinity)
            | (Relation::GreaterOrEqual, Bound::MinusInfinity) => Ok(()),
            _ => Err(Fault::new(span, "no finite value meets this constraint")),
        }
    }

    fn declare(&mut self, domain: Domain) -> Result<()> {
        let variable = self.listed_variable()?;
        let declared = &mut self.builder.variables[variable].domain;
        if *declared != Domain::Binary {
            *declared = domain;
        }
        Ok(())
    }

    /// A variable in a section that should name only those already used.
    fn listed_variable(&mut self) -> Result<usize> {
        let known = self.builder.variables.len();
        let variable = self.variable()?;
        if variable == known {
            let name = brief(self.previous.of(self.text));
            let message = format!("`{name}` is in neither the objective nor a constraint");
            self.builder.warn(Fault::new(self.previous, message).hint("check its spelling"));
        }
        Ok(variable)
    }

    /// `log(x)` is a valid name in LP, but not one that anybody means beside a variable `x`.
    fn refuse_function_calls(&self) -> Result<()> {
        for (variable, &place) in self.builder.variables.iter().zip(&self.builder.places) {
            if let Some((function, rest)) = variable.name.split_once('(')
                && function_hint(function).is_some()
                && rest.strip_suffix(')').is_some_and(|name| self.builder.find(name).is_some())
            {
                return Err(not_polynomial(function, place));
            }
        }
        Ok(())
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let span = self.token.span;
        let fault = Fault::expected(wanted, span, self.text);
        match (self.token.kind, span.of(self.text)) {
            (Kind::Arrow, _) => Fault::unsupported("an indicator constraint (`->`)", span),
            (_, "(" | ")") => fault.hint("the format has no round brackets: expand the expression"),
            (_, "[") if self.dialect == Dialect::Pip => {
                fault.hint("PIP has no brackets; for an LP file, choose the format `lp`")
            }
            (_, "/") => fault.hint("the format has no division: write `0.5 x`"),
            (_, ",") => fault.hint("write numbers as `0.5` and `1000`, and part names with spaces"),
            (_, ";") => fault.hint("no `;` ends a line; the format of lp_solve is not read"),
            (Kind::Section(_), _) => {
                fault.hint("at the start of a line, this word opens a section")
            }
            _ => fault,
        }
    }
}

const RIGHT_SIDE_HINT: &str = "the right side is one number: move variables to the left";

/// The relation with its sides swapped.
fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::LessOrEqual => Relation::GreaterOrEqual,
        Relation::GreaterOrEqual => Relation::LessOrEqual,
        other => other,
    }
}
