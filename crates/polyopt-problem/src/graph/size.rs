//! How large an expression would be once expanded, estimated without expanding it.

use malachite::base::num::logic::traits::SignificantBits;
use polyopt_poly::QPolynomial;

/// Coefficients of this many bits double the cost of a step.
const BITS_PER_STEP: f64 = 256.0;

/// The counts are floats because they may be astronomical.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    pub(super) terms: f64,
    /// The length of a coefficient.
    pub(super) bits: f64,
    /// The cost of expanding, once the atoms have been.
    pub(super) steps: f64,
    degree: f64,
    /// The number of variables, and the first and last of them.
    variables: f64,
    span: (usize, usize),
}

/// The number of monomials of degree at most `degree` in so many variables.
fn monomials(variables: f64, degree: f64) -> f64 {
    let (short, long) = (variables.min(degree), variables.max(degree));
    let mut count = 1.0f64;
    for k in 1..=short as u64 {
        count *= (long + k as f64) / k as f64;
        if count.is_infinite() {
            break;
        }
    }
    count
}

impl Size {
    const ONE: Self = Self {
        terms: 1.0,
        bits: 0.0,
        steps: 0.0,
        degree: 0.0,
        variables: 0.0,
        span: (usize::MAX, 0),
    };

    pub(super) fn variable(variable: usize) -> Self {
        Self { degree: 1.0, variables: 1.0, span: (variable, variable), ..Self::ONE }
    }

    pub(super) fn of(polynomial: &QPolynomial, atom: impl Fn(usize) -> Self) -> Self {
        let terms = polynomial.terms().iter().map(|(monomial, coefficient)| {
            let start = Self { bits: coefficient.significant_bits() as f64 - 2.0, ..Self::ONE };
            monomial.powers().fold(start, |term, (a, exponent)| term.times(atom(a).pow(exponent)))
        });
        let sum = terms.reduce(Self::plus).unwrap_or(Self::ONE);
        let variables = polynomial.variables().into_iter().map(|a| atom(a).variables).sum::<f64>();
        let carries = f64::from(polynomial.terms().len().next_power_of_two().ilog2());
        Self { variables: sum.variables.min(variables), bits: sum.bits + carries, ..sum }.capped()
    }

    pub(super) fn degree(self) -> u32 {
        self.degree as u32
    }

    fn plus(self, other: Self) -> Self {
        let span = (self.span.0.min(other.span.0), self.span.1.max(other.span.1));
        Self {
            terms: self.terms + other.terms,
            bits: self.bits.max(other.bits),
            steps: self.steps + other.steps,
            degree: self.degree.max(other.degree),
            variables: (self.variables + other.variables)
                .min((span.1 + 1).saturating_sub(span.0) as f64),
            span,
        }
    }

    fn times(self, other: Self) -> Self {
        let (terms, bits) = (self.terms * other.terms, self.bits + other.bits);
        let steps = self.steps + other.steps + (terms - 1.0) * (1.0 + bits / BITS_PER_STEP);
        Self { terms, bits, steps, degree: self.degree + other.degree, ..self.plus(other) }.capped()
    }

    fn pow(self, exponent: u32) -> Self {
        let raised = |exponent: f64| {
            let (bits, degree) = (self.bits * exponent, self.degree * exponent);
            Self { terms: monomials(self.terms - 1.0, exponent), bits, degree, ..self }.capped()
        };
        let (exponent, power) = (f64::from(exponent), raised(exponent.into()));
        let pairs = (exponent - 1.0) * (raised(exponent - 1.0).terms * self.terms - 1.0);
        Self { steps: pairs * (1.0 + power.bits / BITS_PER_STEP), ..power }
    }

    fn capped(self) -> Self {
        if self.terms <= 1.0 {
            return self;
        }
        Self { terms: self.terms.min(monomials(self.variables, self.degree)), ..self }
    }
}
