//! The tokens of GAMS statements.

use super::calls::Function;
use crate::read::fault::Span;
use crate::read::functions::is_function;
use crate::read::number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Name,
    /// `%NAME%`.
    Macro,
    Text,
    /// `=E=` and its kin, with the letter in lower case.
    Relation(u8),
    /// `**`.
    Power,
    /// The `..` that defines an equation.
    Defines,
    Symbol(char),
    End,
}

pub(super) type Token = crate::read::token::Token<Kind>;

/// The first token at or after `offset`.
pub(super) fn token_at(text: &str, offset: usize, is_from_scip: bool) -> Token {
    let rest = text[offset..].trim_start();
    let start = text.len() - rest.len();
    let (kind, length) = match classify(rest) {
        (Kind::Name | Kind::Symbol('_'), _) if is_from_scip => (Kind::Name, scip_name_length(rest)),
        other => other,
    };
    let starts_line = text[offset..start].contains('\n');
    Token::new(kind, Span::new(start, start + length), starts_line)
}

fn classify(rest: &str) -> (Kind, usize) {
    let Some(first) = rest.chars().next() else { return (Kind::End, 0) };
    let name_end = |from: usize| {
        let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        from + rest[from..].bytes().take_while(is_in_name).count()
    };
    match rest.as_bytes() {
        [b'.', b'.', ..] => (Kind::Defines, 2),
        [b'*', b'*', ..] => (Kind::Power, 2),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number::length(rest)),
        [b'=', letter, b'=', ..] if letter.is_ascii_alphabetic() => {
            (Kind::Relation(letter.to_ascii_lowercase()), 3)
        }
        [letter, ..] if letter.is_ascii_alphabetic() => (Kind::Name, name_end(0)),
        [b'%', ..] if rest[name_end(1)..].starts_with('%') => (Kind::Macro, name_end(1) + 1),
        [b'\'' | b'"', ..] => match rest[1..].find([first, '\n']) {
            Some(length) if rest[1 + length..].starts_with(first) => (Kind::Text, length + 2),
            _ => (Kind::Symbol(first), 1),
        },
        _ => (Kind::Symbol(first), first.len_utf8()),
    }
}

/// A name as SCIP allows it, such as `x#1`, `x[1,a]` or `x(1)`.
fn scip_name_length(rest: &str) -> usize {
    let ends_word = |c: char| !c.is_alphanumeric() && !"_#@".contains(c);
    let word_end = |from: usize| rest[from..].find(ends_word).map_or(rest.len(), |end| from + end);
    let mut length = word_end(0);
    let word = rest[..length].to_ascii_lowercase();
    if is_function(&word) || Function::named(&word).is_some() {
        return length;
    }
    while let Some(inside) = rest[length..].strip_prefix(['[', '(', '{']) {
        match inside.find(|c: char| c.is_whitespace() || "[](){};".contains(c)) {
            Some(end) if inside[end..].starts_with([']', ')', '}']) => {
                length = word_end(length + end + 2)
            }
            _ => break,
        }
    }
    length
}
