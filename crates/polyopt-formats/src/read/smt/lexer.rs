//! The tokens of SMT-LIB.

use crate::read::fault::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Open,
    Close,
    /// A symbol, a number or a `:keyword`.
    Word,
    /// `|a symbol between bars|`.
    Quoted,
    Text,
    /// A `|` or `"` that nothing closes.
    Unclosed,
    End,
}

pub(super) type Token = crate::read::token::Token<Kind>;

/// The first token at or after `offset`.
pub(super) fn token_at(text: &str, offset: usize) -> Token {
    let mut rest = text[offset..].trim_start();
    while rest.starts_with(';') {
        rest = rest.split_once('\n').map_or("", |(_, below)| below).trim_start();
    }
    // A `""` inside a string reads as two strings, which is the same to a reader that skips them.
    let delimited =
        |mark, kind| rest[1..].find(mark).map_or((Kind::Unclosed, 1), |n| (kind, n + 2));
    let (kind, length) = match rest.chars().next() {
        None => (Kind::End, 0),
        Some('(') => (Kind::Open, 1),
        Some(')') => (Kind::Close, 1),
        Some('|') => delimited('|', Kind::Quoted),
        Some('"') => delimited('"', Kind::Text),
        Some(_) => {
            let ends_word = |c: char| c.is_whitespace() || "()|\";".contains(c);
            (Kind::Word, rest.find(ends_word).unwrap_or(rest.len()))
        }
    };
    let start = text.len() - rest.len();
    Token::new(kind, Span::new(start, start + length), text[offset..start].contains('\n'))
}
