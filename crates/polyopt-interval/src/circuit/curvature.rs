//! Convexity by the rules of composition.

use super::{Circuit, Gate};
use crate::Range;

/// What is known of the shape of a function. An affine one is both convex and concave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Curvature {
    /// Whether it is known to be convex.
    pub is_convex: bool,
    /// Whether it is known to be concave.
    pub is_concave: bool,
}

impl Curvature {
    const AFFINE: Self = Self { is_convex: true, is_concave: true };
    const UNKNOWN: Self = Self { is_convex: false, is_concave: false };

    /// Whether it is known to be affine.
    pub fn is_affine(self) -> bool {
        self == Self::AFFINE
    }

    /// That of the function times any constant in a range.
    pub fn times(self, factor: Range) -> Self {
        let (may_keep, may_flip) = (factor.high > 0.0, factor.low < 0.0);
        Self {
            is_convex: (self.is_convex || !may_keep) && (self.is_concave || !may_flip),
            is_concave: (self.is_concave || !may_keep) && (self.is_convex || !may_flip),
        }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            is_convex: self.is_convex && other.is_convex,
            is_concave: self.is_concave && other.is_concave,
        }
    }

    /// By the chain rule, the second derivative of p(u) is p″ u′² + p′ u″.
    fn raised(self, base: Range, exponent: u32) -> Self {
        let square = Self { is_convex: true, is_concave: false };
        square.times(base.pow(exponent - 2)).plus(self.times(base.pow(exponent - 1)))
    }
}

impl Circuit {
    /// The curvature of every gate on a box of inputs, given what the gates
    /// [evaluate](Self::evaluate) to there.
    pub fn curvatures(&self, values: &[Range]) -> Vec<Curvature> {
        let mut found: Vec<Curvature> = Vec::with_capacity(values.len());
        for (gate, value) in self.gates.iter().zip(values) {
            let is_fixed = |gate: usize| values[gate].is_point();
            found.push(match *gate {
                _ if value.is_point() => Curvature::AFFINE,
                Gate::Input => Curvature::AFFINE,
                Gate::Sum { ref terms, .. } => terms
                    .iter()
                    .fold(Curvature::AFFINE, |sum, (g, c)| sum.plus(found[*g].times(c.range()))),
                Gate::Product(a, b) if is_fixed(a) => found[b].times(values[a]),
                Gate::Product(a, b) if is_fixed(b) => found[a].times(values[b]),
                Gate::Product(..) => Curvature::UNKNOWN,
                Gate::Power(base, exponent) => found[base].raised(values[base], exponent),
            });
        }
        found
    }
}
