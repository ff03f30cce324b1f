//! Reading problems: bytes are decoded, then a format's parser fills a [`Builder`].

mod bounds;
mod builder;
mod decode;
mod fault;
mod foreign;
mod fractions;
mod functions;
mod gams;
mod lp;
mod mps;
mod nl;
mod number;
mod pop;
mod smt;
mod switches;
mod token;

use polyopt_problem::Problem;

use self::builder::Builder;
pub(crate) use self::decode::decode_if_wide;
use self::fault::{Fault, Span};
use self::lp::Dialect;
pub(crate) use self::pop::spell_name;
use crate::limits::MAX_FILE_BYTES;
use crate::{Diagnostic, Format};

/// A problem that was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The problem.
    pub problem: Problem,
    /// What may not mean what its author intended, in the order of the file.
    pub warnings: Vec<Diagnostic>,
}

/// How to read a problem.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ReadOptions {
    fractions: bool,
    column_names: Option<Vec<u8>>,
    objective: Option<usize>,
}

impl ReadOptions {
    /// The defaults, with which every number is read as written.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether a long decimal that is a rounded simple fraction, such as `0.333333333333333`, is
    /// read as that fraction. Otherwise it gets a warning.
    #[must_use]
    pub fn fractions(mut self, fractions: bool) -> Self {
        self.fractions = fractions;
        self
    }

    /// The contents of the `.col` file beside an `.nl` file, which names one variable on each line.
    /// Without it they are `v0`, `v1` and so on, and so they are, with a warning, if it does not fit.
    /// Other formats have names of their own, and ignore this.
    #[must_use]
    pub fn column_names(mut self, contents: impl Into<Vec<u8>>) -> Self {
        self.column_names = Some(contents.into());
        self
    }

    /// Which objective of an `.nl` file to read, counted from 1, or 0 for none. Without this, a file
    /// with several is refused. With it, a file in another format is.
    #[must_use]
    pub fn objective(mut self, number: usize) -> Self {
        self.objective = Some(number);
        self
    }
}

/// Reads a problem in UTF-8, UTF-16, UTF-32 or Latin-1, with any line ends.
///
/// No other file is ever opened.
///
/// # Errors
/// At the first thing that is malformed, ambiguous, not algebraic, or past one of the
/// [`limits`](crate::limits).
pub fn read_problem(bytes: &[u8], format: Format) -> Result<Parsed, Diagnostic> {
    read_problem_with(bytes, format, &ReadOptions::new())
}

/// [`read_problem`] with options.
///
/// # Errors
/// As for [`read_problem`].
pub fn read_problem_with(
    bytes: &[u8],
    format: Format,
    options: &ReadOptions,
) -> Result<Parsed, Diagnostic> {
    if bytes.len() > MAX_FILE_BYTES {
        let message = format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
        return Err(Fault::new(Span::default(), message).locate(""));
    }
    if options.objective.is_some() && format != Format::Nl {
        let message = "an objective can be chosen by its number only in an `.nl` file";
        return Err(Fault::new(Span::default(), message).locate(""));
    }
    let source = decode::decode(bytes)
        .map_err(|error| foreign::binary_nl(bytes).map_or(error, |fault| fault.locate("")))?;
    let text = source.text.as_str();
    let mut builder = Builder::new(options);
    let objective = match format {
        Format::Pop => pop::parse(text, &mut builder),
        Format::Gams => gams::parse(text, &mut builder),
        Format::Lp => lp::parse(text, Dialect::Lp, &mut builder),
        Format::Pip => lp::parse(text, Dialect::Pip, &mut builder),
        Format::SmtLib => smt::parse(text, &mut builder),
        Format::Nl => nl::parse(text, options, &mut builder),
        Format::Mps => mps::parse(text, &mut builder),
    };
    if source.is_legacy {
        builder.warn_of_guessed_letters();
    }
    foreign::warn_of_omitted_constraint(text, &mut builder);
    let warnings = builder.take_warnings(text);
    let problem = objective.and_then(|objective| builder.finish(objective));
    let explain = |fault| foreign::other_format(text, format).unwrap_or(fault).locate(text);
    Ok(Parsed { problem: problem.map_err(explain)?, warnings })
}
