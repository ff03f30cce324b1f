//! GAMS scalar models, as its `Convert` tool writes them.

mod declarations;
mod directives;
mod expression;
mod lexer;
mod model;

use hashbrown::HashMap;
use polyopt_poly::QPolynomial;
use polyopt_problem::{Relation, Sense};

use self::declarations::Declared;
use self::lexer::{Kind, Token, token_at};
use self::model::{Column, Definition, Row, Solve};
use super::bounds::Bound;
use super::builder::{Builder, Objective};
use super::fault::{Fault, Result, Span, brief};

const SCALAR_HINT: &str = "have the GAMS solver `Convert` write a scalar model";

pub(super) fn parse(source: &str, builder: &mut Builder) -> Result<Objective> {
    let statements = directives::preprocess(source)?;
    let text = statements.text.as_str();
    let mut parser = Parser {
        text,
        settings: &statements.settings,
        token: token_at(text, 0),
        previous: Span::default(),
        builder,
        symbols: HashMap::new(),
        columns: Vec::new(),
        rows: Vec::new(),
        scalars: Vec::new(),
        models: Vec::new(),
        mentioned: Vec::new(),
    };
    let solve = parser.file()?;
    model::build(solve, parser.columns, builder)
}

/// What a name stands for, with its place in the parser's list of such things.
#[derive(Clone, Copy)]
enum Symbol {
    Variable(usize),
    Equation(usize),
    Scalar(usize),
    Model(usize),
}

/// The equations of a model.
#[derive(Clone)]
enum Members {
    /// `/ all /`: as many as were declared by then.
    First(usize),
    Listed(Vec<usize>),
}

struct Parser<'a> {
    text: &'a str,
    settings: &'a HashMap<String, &'a str>,
    token: Token,
    previous: Span,
    builder: &'a mut Builder,
    /// By lower-case name.
    symbols: HashMap<String, Symbol>,
    columns: Vec<Column>,
    rows: Vec<Row>,
    scalars: Vec<QPolynomial>,
    models: Vec<Members>,
    /// The variables of the expression being read.
    mentioned: Vec<usize>,
}

impl Parser<'_> {
    fn advance(&mut self) -> Span {
        self.previous = self.token.span;
        self.token = token_at(self.text, self.previous.end);
        self.previous
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let found = self.token.kind == kind;
        if found {
            self.advance();
        }
        found
    }

    fn at_word(&self, word: &str) -> bool {
        self.token.span.of(self.text).eq_ignore_ascii_case(word)
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.eat(Kind::Name)
    }

    fn expect_symbol(&mut self, symbol: char) -> Result<()> {
        if self.eat(Kind::Symbol(symbol)) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{symbol}`")))
        }
    }

    fn expect_name(&mut self) -> Result<Span> {
        if self.eat(Kind::Name) { Ok(self.previous) } else { Err(self.unexpected("a name")) }
    }

    fn lowercase(&self, span: Span) -> String {
        span.of(self.text).to_ascii_lowercase()
    }

    fn symbol(&self, name: Span) -> Result<Symbol> {
        self.symbols.get(&self.lowercase(name)).copied().ok_or_else(|| self.undeclared(name))
    }

    /// Whether the current word starts a statement, so that the `;` before it may be left out.
    fn at_keyword(&self) -> bool {
        let word = self.lowercase(self.token.span);
        Declared::by(&word).is_some()
            || unsupported_statement(&word).is_some()
            || matches!(word.as_str(), "solve" | "option" | "options" | "display")
    }

    fn file(&mut self) -> Result<Solve> {
        loop {
            while self.eat(Kind::Symbol(';')) {}
            if self.token.kind == Kind::End {
                let fault = Fault::new(self.token.span, "the file has no `Solve` statement");
                return Err(fault.hint("end it with `Solve m using NLP minimizing objvar;`"));
            }
            if self.eat_word("solve") {
                let solve = self.solve()?;
                return self.skip_report().map(|()| solve);
            }
            self.statement()?;
            self.end_of_statement()?;
        }
    }

    fn end_of_statement(&mut self) -> Result<()> {
        if self.token.kind == Kind::End || self.at_keyword() {
            Ok(())
        } else {
            self.expect_symbol(';')
        }
    }

    /// What follows the `Solve` cannot change its answer, unless it solves again.
    fn skip_report(&mut self) -> Result<()> {
        self.end_of_statement()?;
        while self.token.kind != Kind::End {
            if self.at_word("solve") {
                let fault = Fault::unsupported("a second `Solve`", self.token.span);
                return Err(fault.hint("a file holds one problem"));
            }
            self.advance();
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<()> {
        if self.token.kind != Kind::Name {
            return Err(self.unexpected("a statement"));
        }
        let first = self.advance();
        let word = self.lowercase(first);
        if let Some(declared) = Declared::by(&word) {
            return self.declaration(declared);
        }
        if let Some((construct, hint)) = unsupported_statement(&word) {
            return Err(Fault::unsupported(construct, first).hint(hint));
        }
        if matches!(word.as_str(), "option" | "options" | "display") {
            return self.skip_statement(true);
        }
        match (self.symbol(first)?, self.token.kind) {
            (Symbol::Equation(row), Kind::Defines) => self.equation(row, first),
            (symbol, Kind::Symbol('.')) => self.attribute(symbol),
            (Symbol::Scalar(_), _) => {
                Err(Fault::unsupported("an assignment to a scalar", first).hint(SCALAR_HINT))
            }
            _ if self.at_bracket() => Err(indexed(first)),
            (Symbol::Equation(_), _) => Err(self.unexpected("`..`")),
            _ => Err(self.unexpected("an attribute such as `.lo`")),
        }
    }

    /// Skips to the `;`, but not over a statement that matters, in case the `;` is missing.
    fn skip_statement(&mut self, allows_assignments: bool) -> Result<()> {
        let mut after_attribute = false;
        while !matches!(self.token.kind, Kind::Symbol(';') | Kind::End) && !self.at_keyword() {
            match self.token.kind {
                Kind::Defines | Kind::Relation(_) | Kind::Symbol('\'' | '"') => {
                    return Err(self.unexpected("`;`"));
                }
                Kind::Symbol('=') if after_attribute || !allows_assignments => {
                    return Err(self.unexpected("`;`"));
                }
                _ if self.at_word("intvarup") => {
                    let fault = Fault::unsupported("the option `intVarUp`", self.token.span);
                    return Err(fault.hint("set the `.up` of each integer variable"));
                }
                _ => after_attribute = self.previous.of(self.text) == ".",
            }
            self.advance();
        }
        Ok(())
    }

    fn equation(&mut self, row: usize, name: Span) -> Result<()> {
        if self.rows[row].definition.is_some() {
            let message = format!("the equation `{}` is defined twice", brief(name.of(self.text)));
            return Err(Fault::new(name, message));
        }
        self.advance();
        self.mentioned.clear();
        let left = self.sum()?;
        let relation = match self.token.kind {
            Kind::Relation(b'e') => Some(Relation::Equal),
            Kind::Relation(b'l') => Some(Relation::LessOrEqual),
            Kind::Relation(b'g') => Some(Relation::GreaterOrEqual),
            Kind::Relation(b'n') => None,
            Kind::Relation(_) => {
                let construct = format!("an equation of type `{}`", self.token.span.of(self.text));
                return Err(Fault::unsupported(&construct, self.token.span));
            }
            _ => return Err(self.unexpected("an operator, `=E=`, `=L=` or `=G=`")),
        };
        self.advance();
        let right = self.sum()?;
        let constraint =
            relation.map(|r| self.builder.compare(left, r, right, name)).transpose()?;
        let mentioned = std::mem::take(&mut self.mentioned);
        self.rows[row].definition = Some(Definition { constraint, mentioned });
        Ok(())
    }

    /// `x.lo = 1`, or a setting that changes no answer.
    fn attribute(&mut self, symbol: Symbol) -> Result<()> {
        self.advance();
        let span = self.expect_name()?;
        self.expect_symbol('=')?;
        match (symbol, self.lowercase(span).as_str()) {
            (Symbol::Variable(variable), side @ ("lo" | "up" | "fx")) => {
                let bound = self.bound()?;
                let column = &mut self.columns[variable];
                if side != "up" {
                    column.lower = Some(bound.clone());
                }
                if side != "lo" {
                    column.upper = Some(bound);
                }
                Ok(())
            }
            (Symbol::Variable(_), "prior") => match self.bound()? {
                Bound::PlusInfinity => Err(Fault::unsupported("relaxing by `.prior = inf`", span)),
                _ => Ok(()),
            },
            (Symbol::Model(_), _) | (_, "l" | "m" | "scale" | "stage") => {
                self.skip_statement(false)
            }
            (_, other) => {
                Err(Fault::unsupported(&format!("the attribute `.{}`", brief(other)), span))
            }
        }
    }

    fn bound(&mut self) -> Result<Bound> {
        let start = self.token;
        let is_negative = self.signs();
        if self.eat_word("inf") {
            return Ok(Bound::infinity(is_negative));
        }
        self.token = start;
        let value = self.sum()?;
        let value = self.builder.expand(value, start.span)?.as_constant().map(Bound::Finite);
        value.ok_or_else(|| Fault::new(start.span.to(self.previous), "a bound must be a number"))
    }

    /// `Solve m using NLP minimizing z`, with the two clauses in either order.
    fn solve(&mut self) -> Result<Solve> {
        let first = self.previous;
        let name = self.expect_name()?;
        let Symbol::Model(model) = self.symbol(name)? else {
            return Err(Fault::expected("a model", name, self.text));
        };
        let (is_relaxed, (sense, objective)) = if self.at_word("using") || self.at_word("us") {
            (self.model_type()?, self.goal()?)
        } else {
            let goal = self.goal()?;
            (self.model_type()?, goal)
        };
        let definitions = self.take_definitions(model)?;
        Ok(Solve { span: first.to(self.previous), sense, objective, is_relaxed, definitions })
    }

    /// Takes `using TYPE`, and says whether the type drops integrality.
    fn model_type(&mut self) -> Result<bool> {
        if !self.eat_word("using") && !self.eat_word("us") {
            return Err(self.unexpected("`using`"));
        }
        let is_macro = self.eat(Kind::Macro);
        let span = if is_macro { self.previous } else { self.expect_name()? };
        let word = self.lowercase(span);
        let name = word.trim_matches('%');
        // Files name the macro after its default, which serves if nothing sets it.
        let kind = self.settings.get(name).filter(|_| is_macro).map_or(name, |value| value);
        match kind.to_ascii_lowercase().as_str() {
            "lp" | "qcp" | "nlp" | "dnlp" | "mip" | "miqcp" | "minlp" => Ok(false),
            "rmip" | "rmiqcp" | "rminlp" => Ok(true),
            other => Err(Fault::unsupported(&format!("the model type `{}`", brief(other)), span)),
        }
    }

    fn goal(&mut self) -> Result<(Sense, usize)> {
        let sense = match self.lowercase(self.token.span).as_str() {
            "min" | "minimize" | "minimizing" | "minimising" => Sense::Minimize,
            "max" | "maximize" | "maximizing" | "maximising" => Sense::Maximize,
            _ => return Err(self.unexpected("`minimizing` or `maximizing`")),
        };
        self.advance();
        let name = self.expect_name()?;
        match self.symbol(name)? {
            Symbol::Variable(variable) => Ok((sense, variable)),
            _ => Err(Fault::expected("a variable", name, self.text)),
        }
    }

    fn take_definitions(&mut self, model: usize) -> Result<Vec<Definition>> {
        let mut rows = match self.models.swap_remove(model) {
            Members::First(count) => (0..count).collect(),
            Members::Listed(rows) => rows,
        };
        rows.sort_unstable();
        rows.dedup();
        let take = |row: usize| {
            let Row { name, definition } = &mut self.rows[row];
            definition.take().ok_or_else(|| {
                let shown = brief(name.of(self.text));
                Fault::new(*name, format!("the equation `{shown}` is declared but not defined"))
            })
        };
        rows.into_iter().map(take).collect()
    }

    fn undeclared(&self, name: Span) -> Fault {
        Fault::new(name, format!("`{}` is not declared", brief(name.of(self.text))))
            .hint("declare it above; names in a declaration are parted by commas or line ends")
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let span = self.token.span;
        let fault = Fault::expected(wanted, span, self.text);
        match self.token.kind {
            Kind::Macro => fault.hint("a `%macro%` is read only as the model type"),
            Kind::Symbol('$') => {
                fault.hint("`$` conditions are not read; a directive starts in column 1")
            }
            Kind::Symbol('*' | '#') => fault.hint("a comment starts with `*` in column 1"),
            Kind::Symbol('^') => fault.hint("write a power as `x**2` or `power(x, 2)`"),
            _ => fault,
        }
    }
}

fn indexed(name: Span) -> Fault {
    Fault::unsupported("a name indexed by a set", name).hint(SCALAR_HINT)
}

/// The construct that a statement starting with this word brings in, and what to do about it.
fn unsupported_statement(word: &str) -> Option<(&'static str, &'static str)> {
    const BINARY_HINT: &str = "model them with binary variables";
    Some(match word {
        "sos1" | "sos2" => ("special ordered sets (SOS)", BINARY_HINT),
        "semicont" => ("semi-continuous variables", BINARY_HINT),
        "semiint" => ("semi-integer variables", BINARY_HINT),
        "set" | "sets" | "singleton" | "alias" => ("sets", SCALAR_HINT),
        "table" | "tables" => ("tables", SCALAR_HINT),
        "loop" | "while" | "for" | "repeat" | "if" => ("loops and conditions", SCALAR_HINT),
        "file" | "files" | "put" | "execute" | "abort" => ("input and output", SCALAR_HINT),
        _ => return None,
    })
}
