//! What the lexers give.

use super::fault::Span;

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<Kind> {
    pub(super) kind: Kind,
    pub(super) span: Span,
    pub(super) starts_line: bool,
    /// Where it starts on the screen, and where the first token of its line does. A lexer leaves
    /// at 0 what its grammar does not look at.
    pub(super) column: usize,
    pub(super) indent: usize,
}

impl<Kind> Token<Kind> {
    pub(super) fn new(kind: Kind, span: Span, starts_line: bool) -> Self {
        Self { kind, span, starts_line, column: 0, indent: 0 }
    }
}
