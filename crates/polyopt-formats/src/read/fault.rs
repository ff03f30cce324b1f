//! Errors while they are still byte offsets. Lines are counted once, when one is reported.

use std::borrow::Cow;

use polyopt_problem::OperationError;

use crate::{Diagnostic, ExpansionError};

/// The characters of a token that a message quotes.
const QUOTED_LENGTH: usize = 40;

pub(super) type Result<T> = std::result::Result<T, Fault>;

/// A range of bytes in the decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Span {
    /// Every reader makes one for each word that it reads, so this is where reading can be stopped.
    pub(super) fn new(start: usize, end: usize) -> Self {
        polyopt_modular::interrupt::checkpoint();
        Self { start, end }
    }

    /// The place of `part`, which is a slice of `text`.
    pub(super) fn within(text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        Self::new(start, start + part.len())
    }

    /// From the start of this span to the end of a later one.
    pub(super) fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end.max(self.end))
    }

    pub(super) fn of(self, text: &str) -> &str {
        &text[self.start..self.end]
    }
}

/// Boxed, to keep the frames of the recursive parsers small.
#[derive(Debug)]
pub(super) struct Fault(Box<(Span, String, Option<String>)>);

impl Fault {
    pub(super) fn new(span: Span, message: impl Into<String>) -> Self {
        Self(Box::new((span, message.into(), None)))
    }

    /// Says that `wanted` should stand where `span` does.
    pub(super) fn expected(wanted: &str, span: Span, text: &str) -> Self {
        match span.of(text) {
            "" => Self::new(span, format!("expected {wanted}, found the end of the file")),
            found => Self::new(span, format!("expected {wanted}, found `{}`", brief(found))),
        }
    }

    /// Names a construct of the format that a problem has no room for.
    pub(super) fn unsupported(construct: &str, span: Span) -> Self {
        Self::new(span, format!("{construct} cannot be represented"))
    }

    pub(super) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.0.2 = Some(hint.into());
        self
    }

    pub(super) fn span(&self) -> Span {
        self.0.0
    }

    pub(super) fn locate(&self, text: &str) -> Diagnostic {
        let (span, message, hint) = &*self.0;
        Diagnostic::new(text, span.start..span.end, message, hint.as_deref())
    }
}

/// Gives a limit that was passed its place.
pub(super) trait At<T> {
    fn at(self, span: Span) -> Result<T>;
}

impl<T> At<T> for std::result::Result<T, ExpansionError> {
    fn at(self, span: Span) -> Result<T> {
        self.map_err(|error| {
            Fault::new(span, error.to_string()).hint(match error {
                ExpansionError::Degree => "check the exponents",
                ExpansionError::Digits => "numbers are kept exactly, so every digit is stored",
                ExpansionError::Operations => "each distinct one is one more unknown to solve for",
                ExpansionError::OperationDepth => {
                    "name an inner part with a new variable and an equation"
                }
                _ => "name a large factor with a new variable and an equation",
            })
        })
    }
}

impl<T> At<T> for std::result::Result<T, OperationError> {
    fn at(self, span: Span) -> Result<T> {
        self.or_else(|error| match error {
            OperationError::TooLarge(limit) => Err(limit).at(span),
            OperationError::RootOrder => Err(Fault::new(span, error.to_string()).hint(
                "if it is a rounded fraction, write it as in `x^(1/3)`, or use `--fractions`",
            )),
            _ => Err(Fault::new(span, error.to_string())),
        })
    }
}

/// The start of a piece of input, short enough for a message.
pub(super) fn brief(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(QUOTED_LENGTH) {
        Some((end, _)) => format!("{}...", &text[..end]).into(),
        None => text.into(),
    }
}
