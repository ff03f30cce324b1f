//! The tokens of `.pop`.

mod characters;
mod indices;
mod latex;
mod numbers;

use polyopt_problem::Relation;

use self::characters::{continues_name, fold, is_blank, is_letter};
pub(super) use self::characters::{folded, superscript_digit};
pub(super) use self::indices::plain_name;
pub(super) use self::numbers::plain_number;
use super::words::{Keyword, keyword};
use crate::read::fault::Span;
use crate::read::number;

const TAB_WIDTH: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Name,
    /// Any text between backquotes, as a name.
    QuotedName,
    Keyword(Keyword),
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Superscript,
    /// An opening bracket, with the character that closes it.
    Open(char),
    Close(char),
    /// A `|`, which encloses an absolute value or parts alternatives.
    Bar,
    /// `\frac`.
    Fraction,
    /// `√` or `\sqrt`.
    Radical,
    Relation(Relation),
    Comma,
    Semicolon,
    Colon,
    /// `:=`.
    Defines,
    /// `0,5` or `1,000`.
    NumberWithComma,
    Unknown,
    End,
}

pub(super) type Token = crate::read::token::Token<Kind>;

/// Cloning a lexer looks ahead.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    offset: usize,
    column: usize,
    indent: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, offset: 0, column: 0, indent: 0 }
    }

    pub(super) fn next_token(&mut self) -> Token {
        let starts_line = (self.offset == 0) | self.skip_blanks();
        let (start, column) = (self.offset, self.column);
        if starts_line {
            self.indent = column;
        }
        let kind = self.kind();
        let span = Span::new(start, self.offset);
        Token { kind, span, starts_line, column, indent: self.indent }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next().map(fold)
    }

    fn bump(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.offset += character.len_utf8();
        self.column = match character {
            '\n' => 0,
            '\t' => (self.column / TAB_WIDTH + 1) * TAB_WIDTH,
            _ => self.column + 1,
        };
        Some(fold(character))
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.bump().is_some()
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) {
        while self.peek().is_some_and(&wanted) {
            self.bump();
        }
    }

    fn skip_ascii(&mut self, length: usize) {
        self.offset += length;
        self.column += length;
    }

    /// Skips spaces and comments, and says whether a line ended.
    fn skip_blanks(&mut self) -> bool {
        let mut line_ended = false;
        loop {
            match self.peek() {
                Some('#') => self.eat_while(|c| c != '\n'),
                Some('\\') if self.rest().starts_with("\\\n") => {
                    self.bump();
                    self.bump();
                }
                Some('\\') if self.eat_latex_space() => {}
                Some(blank) if is_blank(blank) => line_ended |= self.bump() == Some('\n'),
                _ => return line_ended,
            }
        }
    }

    fn kind(&mut self) -> Kind {
        if number::length(self.rest()) > 0 {
            return self.number();
        }
        let start = self.offset;
        let Some(first) = self.bump() else { return Kind::End };
        match first {
            '+' => Kind::Plus,
            '-' => Kind::Minus,
            '*' if self.eat('*') => Kind::Caret,
            '*' => Kind::Times,
            '/' => Kind::Slash,
            '^' => Kind::Caret,
            '(' => Kind::Open(')'),
            '[' => Kind::Open(']'),
            '{' => Kind::Open('}'),
            ')' | ']' | '}' => Kind::Close(first),
            ',' => Kind::Comma,
            ';' => Kind::Semicolon,
            ':' if self.eat('=') => Kind::Defines,
            ':' => Kind::Colon,
            '|' => Kind::Bar,
            '√' => Kind::Radical,
            '\\' => self.latex(),
            '∨' => Kind::Keyword(Keyword::Or),
            '∧' => Kind::Keyword(Keyword::And),
            '&' => {
                self.eat('&');
                Kind::Keyword(Keyword::And)
            }
            '`' => self.quoted_name(),
            _ if first == '⁻' || superscript_digit(first).is_some() => {
                self.eat_while(|c| superscript_digit(c).is_some());
                Kind::Superscript
            }
            _ if is_letter(first) => self.word(start),
            _ => self.relation(first).map_or(Kind::Unknown, Kind::Relation),
        }
    }

    /// A backquote inside the name is written twice.
    fn quoted_name(&mut self) -> Kind {
        loop {
            self.eat_while(|c| c != '`' && c != '\n');
            if !self.eat('`') {
                return Kind::Unknown;
            }
            if !self.eat('`') {
                return Kind::QuotedName;
            }
        }
    }

    fn relation(&mut self, first: char) -> Option<Relation> {
        Some(match first {
            // `=>` could mean "implies".
            '=' if self.eat('>') || self.eat('<') => return None,
            '=' => {
                self.eat('=');
                Relation::Equal
            }
            '<' if self.eat('=') => Relation::LessOrEqual,
            '<' if self.eat('>') => Relation::NotEqual,
            '<' => Relation::Less,
            '>' if self.eat('=') => Relation::GreaterOrEqual,
            '>' => Relation::Greater,
            '!' if self.eat('=') => Relation::NotEqual,
            '≤' | '⩽' | '≦' => Relation::LessOrEqual,
            '≥' | '⩾' | '≧' => Relation::GreaterOrEqual,
            '≠' => Relation::NotEqual,
            _ => return None,
        })
        .map(|relation| match relation {
            // The decomposed form of `≠`.
            Relation::Equal if self.eat('\u{338}') => Relation::NotEqual,
            _ => relation,
        })
    }

    fn word(&mut self, start: usize) -> Kind {
        self.eat_while(continues_name);
        let word = folded(&self.text[start..self.offset]);
        let is = |wanted: &str| word.eq_ignore_ascii_case(wanted);
        if is("s") && self.eat_words(&[".", "t"])
            || is("subject") && self.eat_words(&["to"])
            || is("such") && self.eat_words(&["that"])
        {
            self.eat('.');
            return Kind::Keyword(Keyword::SubjectTo);
        }
        match keyword(&word) {
            Some(keyword) => {
                if matches!(keyword, Keyword::SubjectTo | Keyword::Sense(_))
                    && number::length(self.rest()) == 0
                {
                    self.eat('.');
                }
                Kind::Keyword(keyword)
            }
            // Mathematica prints these with numbers for arguments.
            None if matches!(&*word, "Sqrt" | "Rational") => Kind::Name,
            None => {
                if word.len() > 1 {
                    self.eat_subscript();
                }
                self.eat_indices();
                Kind::Name
            }
        }
    }

    /// Takes the rest of a phrase, if all of it is there.
    fn eat_words(&mut self, words: &[&str]) -> bool {
        let mut ahead = self.clone();
        for word in words {
            ahead.eat_while(is_blank);
            if !word.chars().all(|c| ahead.eat(c) || ahead.eat(c.to_ascii_uppercase())) {
                return false;
            }
        }
        let is_whole = !ahead.peek().is_some_and(continues_name);
        if is_whole {
            *self = ahead;
        }
        is_whole
    }
}
