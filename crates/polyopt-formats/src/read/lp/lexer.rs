//! The tokens of LP and PIP.

use hashbrown::HashSet;
use polyopt_problem::{Domain, Relation, Sense};

use super::Dialect;
use crate::read::fault::Span;
use crate::read::functions::is_function;
use crate::read::number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Section {
    Objective(Sense),
    Constraints,
    Bounds,
    Declare(Domain),
    UserCuts,
    SemiContinuous,
    OrderedSets,
    GeneralConstraints,
    NonlinearConstraints,
    NonlinearObjective,
    /// A section that must be empty, with the construct that it holds.
    Unsupported(&'static str),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Name,
    /// A name and its colon.
    Label,
    Section(Section),
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Open,
    Close,
    /// The `->` of an indicator constraint.
    Arrow,
    Relation(Relation),
    Unknown,
    End,
}

pub(super) type Token = crate::read::token::Token<Kind>;

/// Cloning a lexer looks ahead.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    dialect: Dialect,
    /// The words that are names in this file, whatever they hold.
    odd_names: &'a HashSet<&'a str>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, dialect: Dialect, odd_names: &'a HashSet<&'a str>) -> Self {
        Self { text, offset: 0, dialect, odd_names }
    }

    pub(super) fn next_token(&mut self) -> Token {
        let starts_line = (self.offset == 0) | self.skip_blanks();
        let start = self.offset;
        let before = &self.text[..start];
        let indent =
            if starts_line { before.len() - before.trim_end_matches(is_space).len() } else { 0 };
        let kind = self.whole_word(starts_line).unwrap_or_else(|| self.kind(starts_line));
        Token { indent, ..Token::new(kind, Span::new(start, self.offset), starts_line) }
    }

    /// Takes all up to the next space, if that is a label such as `cap-limit:` or an odd name.
    fn whole_word(&mut self, starts_line: bool) -> Option<Kind> {
        let may_be_odd =
            !self.odd_names.is_empty() && self.text[..self.offset].ends_with(char::is_whitespace);
        if !starts_line && !may_be_odd {
            return None;
        }
        let word = self.rest().split(|c: char| c.is_whitespace() || c == '\\').next()?;
        let is_label = |name: &str| !name.is_empty() && !name.contains([':', '<', '>', '=']);
        let kind = if starts_line && word.strip_suffix(':').is_some_and(is_label) {
            Kind::Label
        } else {
            self.odd_names.contains(word).then_some(Kind::Name)?
        };
        self.offset += word.len();
        Some(kind)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    /// Takes `word`, in any case.
    fn eat(&mut self, word: &str) -> bool {
        let found = self.rest().get(..word.len()).is_some_and(|w| w.eq_ignore_ascii_case(word));
        self.offset += if found { word.len() } else { 0 };
        found
    }

    fn skip_blanks(&mut self) -> bool {
        let mut line_ended = false;
        loop {
            line_ended |= self.take_while(char::is_whitespace).contains('\n');
            if !self.eat("\\") {
                return line_ended;
            }
            self.take_while(|c| c != '\n');
        }
    }

    fn kind(&mut self, starts_line: bool) -> Kind {
        let Some(first) = self.rest().chars().next() else { return Kind::End };
        let digits = number::length(self.rest());
        if digits > 0 {
            self.offset += digits;
            return if starts_line && self.eat(":") { Kind::Label } else { Kind::Number };
        }
        if self.is_in_name(first) && !"/.,;()".contains(first) {
            return self.word(starts_line);
        }
        self.offset += first.len_utf8();
        // The format has no strict inequalities: `<` means `<=`.
        match first {
            '+' => Kind::Plus,
            '-' if self.eat(">") => Kind::Arrow,
            '-' => Kind::Minus,
            '*' => Kind::Times,
            '/' => Kind::Slash,
            '^' => Kind::Caret,
            '[' => Kind::Open,
            ']' => Kind::Close,
            '<' if self.eat("->") => Kind::Arrow,
            '=' if self.eat("<") => Kind::Relation(Relation::LessOrEqual),
            '=' if self.eat(">") => Kind::Relation(Relation::GreaterOrEqual),
            '<' | '>' | '=' => {
                self.eat("=");
                Kind::Relation(match first {
                    '<' => Relation::LessOrEqual,
                    '>' => Relation::GreaterOrEqual,
                    _ => Relation::Equal,
                })
            }
            _ => Kind::Unknown,
        }
    }

    fn is_in_name(&self, character: char) -> bool {
        let punctuation = match self.dialect {
            Dialect::Lp => "!\"#$%&()/,.;?@_`'{}|~",
            Dialect::Pip => "!\"#$%&.;?@_`'{}|~",
        };
        character.is_alphabetic() || character.is_ascii_digit() || punctuation.contains(character)
    }

    fn word(&mut self, starts_line: bool) -> Kind {
        let start = self.offset;
        self.take_name();
        let word = &self.text[start..self.offset];
        let mut ahead = self.clone();
        if let Some(section) = starts_line.then(|| ahead.section(word)).flatten() {
            *self = ahead;
            return Kind::Section(section);
        }
        let mut ahead = self.clone();
        ahead.take_while(is_space);
        if ahead.eat(":") {
            *self = ahead;
            return Kind::Label;
        }
        Kind::Name
    }

    /// Square brackets belong to a name when they touch it and hold an index, as in `x[-1,a]`.
    /// So do round ones in PIP, where SCIP writes them.
    fn take_name(&mut self) {
        let (rules, start, mut is_first) = (self.clone(), self.offset, true);
        loop {
            self.take_while(|c| rules.is_in_name(c));
            let mut ahead = self.clone();
            let has_index = if ahead.eat("[") {
                !ahead.take_while(|c| !c.is_whitespace() && !"[]*^\\".contains(c)).is_empty()
                    && ahead.eat("]")
            } else {
                ahead.eat("(")
                    && !(is_first && is_function(&self.text[start..self.offset]))
                    && !ahead.take_while(|c| rules.is_in_name(c) || c == ',').is_empty()
                    && ahead.eat(")")
            };
            if !has_index {
                return;
            }
            (*self, is_first) = (ahead, false);
        }
    }

    /// The section that a line starting with `word` opens. Takes the rest of its title.
    fn section(&mut self, word: &str) -> Option<Section> {
        let section = match word.to_ascii_lowercase().as_str() {
            "min" | "minimize" | "minimise" | "minimum" => Section::Objective(Sense::Minimize),
            "max" | "maximize" | "maximise" | "maximum" => Section::Objective(Sense::Maximize),
            "st" | "st." | "s.t." | "s.t" => Section::Constraints,
            "subject" if self.eat_word("to") => return Some(self.constraints_title()),
            "such" if self.eat_word("that") => return Some(self.constraints_title()),
            "lazy" if self.eat_word("constraints") => {
                self.eat_level();
                return Some(self.constraints_title());
            }
            "user" if self.eat_word("cuts") => Section::UserCuts,
            "general" if self.eat_word("constraints") => Section::GeneralConstraints,
            "nonlinear" if self.eat_word("constraints") => Section::NonlinearConstraints,
            "nonlinear" if self.eat_word("objective") => Section::NonlinearObjective,
            "bound" | "bounds" => Section::Bounds,
            "bin" | "binary" | "binaries" => Section::Declare(Domain::Binary),
            "gen" | "general" | "generals" | "int" | "integer" | "integers" => {
                Section::Declare(Domain::Integer)
            }
            "semi" if self.eat("-integer") => Section::Unsupported("semi-integer variables"),
            "semi" | "semis" | "semicontinuous" => {
                self.eat("-continuous");
                Section::SemiContinuous
            }
            "sos" => Section::OrderedSets,
            "sos1" | "sos2" => Section::Unsupported("special ordered sets in the form of lp_solve"),
            "pwl" | "pwlobj" => Section::Unsupported("a section of piecewise-linear functions"),
            "scenario" => Section::Unsupported("scenarios"),
            "end" => Section::End,
            _ => return None,
        };
        // Before these, the word is a label or a variable.
        let next = self.rest().trim_start_matches(is_space);
        (!next.starts_with([':', '<', '>', '=', '^', '*'])).then_some(section)
    }

    /// Takes the digit that says how lazy constraints are, if the line ends with it.
    fn eat_level(&mut self) {
        let mut ahead = self.clone();
        let has_level = ["1", "2", "3"].into_iter().any(|level| ahead.eat_word(level));
        if has_level && ahead.clone().skip_blanks() {
            *self = ahead;
        }
    }

    fn constraints_title(&mut self) -> Section {
        self.eat(":");
        Section::Constraints
    }

    fn eat_word(&mut self, word: &str) -> bool {
        let mut ahead = self.clone();
        ahead.take_while(is_space);
        let found = ahead.eat(word) && !ahead.rest().starts_with(|c| self.is_in_name(c));
        if found {
            *self = ahead;
        }
        found
    }
}

fn is_space(character: char) -> bool {
    character.is_whitespace() && character != '\n'
}
