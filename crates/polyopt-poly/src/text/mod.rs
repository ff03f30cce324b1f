//! Reading polynomials from text.

mod decimal;
mod parser;

use std::str::FromStr;

pub use decimal::DecimalLiteral;
use parser::{Names, Parser};

use crate::{QPolynomial, UnivariatePolynomial, ZPolynomial};

/// Why a text is no polynomial, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}, column {column}: {message}")]
#[non_exhaustive]
pub struct ParseError {
    /// What is wrong.
    pub message: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The character in that line, counted from 1.
    pub column: usize,
}

impl ParseError {
    fn at(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
        Self { message: message.into(), line: 1 + before.matches('\n').count(), column }
    }
}

/// Equations, with the names of their variables.
///
/// In a text they are parted by commas, semicolons or line ends, and one without `=` is set to
/// zero. `#` starts a comment.
///
/// ```
/// use polyopt_poly::PolynomialSystem;
///
/// let system: PolynomialSystem = "x^2 + y^2 = 1, y = x/2".parse()?;
/// assert_eq!(system.variables, ["x", "y"]);
/// assert_eq!(system.polynomials[1].display_with(&system.variables).to_string(), "-x + 2*y");
/// # Ok::<(), polyopt_poly::ParseError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PolynomialSystem {
    /// The name of each variable.
    pub variables: Vec<String>,
    /// For each equation, its left side less its right, scaled to coprime integers.
    pub polynomials: Vec<ZPolynomial>,
}

impl PolynomialSystem {
    /// Reads equations in these variables, in this order. Any other name is an error.
    pub fn parse_with<S: AsRef<str>>(text: &str, names: &[S]) -> Result<Self, ParseError> {
        Self::read(Parser::new(text, Names::listed(text, names)?))
    }

    fn read(mut parser: Parser<'_>) -> Result<Self, ParseError> {
        let polynomials = parser.equations()?.iter().map(QPolynomial::to_primitive).collect();
        Ok(Self { variables: parser.names.into_list(), polynomials })
    }
}

impl FromStr for PolynomialSystem {
    type Err = ParseError;

    /// The variables are numbered in the order in which they first occur.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        Self::read(Parser::new(text, Names::up_to(usize::MAX)))
    }
}

impl QPolynomial {
    /// Reads a polynomial in which variable `i` is called `names[i]`.
    ///
    /// It may have `+`, `-`, `*`, brackets, powers by `^` or `**`, division by a constant, and
    /// decimals, which are exact. A number may stand right before a name or a bracket, as in `2x`.
    /// The text must keep the [`limits`](crate::limits).
    pub fn parse_with<S: AsRef<str>>(text: &str, names: &[S]) -> Result<Self, ParseError> {
        Parser::new(text, Names::listed(text, names)?).polynomial()
    }
}

impl ZPolynomial {
    /// [`QPolynomial::parse_with`], for a polynomial whose coefficients must be integers.
    pub fn parse_with<S: AsRef<str>>(text: &str, names: &[S]) -> Result<Self, ParseError> {
        over_integers(text, &QPolynomial::parse_with(text, names)?)
    }
}

fn over_integers(text: &str, polynomial: &QPolynomial) -> Result<ZPolynomial, ParseError> {
    match polynomial.terms().iter().find(|(_, c)| *c.denominator_ref() != 1u32) {
        Some((_, fraction)) => {
            Err(ParseError::at(text, 0, format!("the coefficient {fraction} is not an integer")))
        }
        None => Ok(polynomial.clear_denominators().0),
    }
}

impl FromStr for QPolynomial {
    type Err = ParseError;

    /// The variables are called `x0`, `x1` and so on, as `Display` writes them.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        Parser::new(text, Names::Numbered).polynomial()
    }
}

impl FromStr for ZPolynomial {
    type Err = ParseError;

    /// The variables are called `x0`, `x1` and so on, as `Display` writes them.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        over_integers(text, &text.parse()?)
    }
}

impl FromStr for UnivariatePolynomial {
    type Err = ParseError;

    /// The variable may have any name.
    fn from_str(text: &str) -> Result<Self, ParseError> {
        let polynomial = over_integers(text, &Parser::new(text, Names::up_to(1)).polynomial()?)?;
        Ok(Self::from_multivariate(&polynomial, 0).expect("only one name was taken"))
    }
}
