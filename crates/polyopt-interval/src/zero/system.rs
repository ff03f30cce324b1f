//! A square polynomial system, evaluated at any precision.

use malachite::Float;
use malachite::base::num::basic::traits::Zero;
use malachite::base::num::conversion::traits::RoundingFrom;
use malachite::base::rounding_modes::RoundingMode::Nearest;
use polyopt_poly::QPolynomial;

use crate::{Matrix, PreciseRange};

/// The bits at which a Jacobian is evaluated when only doubles of it are wanted. The rest absorbs
/// cancellation in expanded polynomials.
pub(super) const ROUGH_BITS: u64 = 128;

#[derive(Debug)]
pub(super) struct System {
    pub(super) equations: Vec<QPolynomial>,
    /// For each equation, its derivatives that are not zero.
    jacobian: Vec<Vec<(usize, QPolynomial)>>,
}

/// The arithmetic in which a Jacobian is inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Inversion {
    Doubles,
    Bits(u64),
}

impl System {
    pub(super) fn new(equations: Vec<QPolynomial>) -> Self {
        let row = |equation: &QPolynomial| {
            equation.variables().into_iter().map(|v| (v, equation.derivative(v))).collect()
        };
        Self { jacobian: equations.iter().map(row).collect(), equations }
    }

    pub(super) fn size(&self) -> usize {
        self.equations.len()
    }

    pub(super) fn values_at(&self, point: &[Float], precision: u64) -> Vec<PreciseRange> {
        let at = as_ranges(point, precision);
        let value = |equation| PreciseRange::of_polynomial(equation, |v| &at[v], precision);
        self.equations.iter().map(value).collect()
    }

    /// The rows of the Jacobian, without their zeros.
    pub(super) fn jacobian_over(
        &self,
        region: &[PreciseRange],
        precision: u64,
    ) -> Vec<Vec<(usize, PreciseRange)>> {
        let entry = |(column, derivative): &(usize, QPolynomial)| {
            (*column, PreciseRange::of_polynomial(derivative, |v| &region[v], precision))
        };
        self.jacobian.iter().map(|row| row.iter().map(entry).collect()).collect()
    }

    /// A guess at the inverse of the Jacobian at a point. Its entries are finite.
    pub(super) fn inverse_at(
        &self,
        point: &[Float],
        inversion: Inversion,
    ) -> Option<Matrix<Float>> {
        let precision = match inversion {
            Inversion::Doubles => ROUGH_BITS,
            Inversion::Bits(bits) => bits,
        };
        let mut dense = Matrix::from_fn(self.size(), self.size(), |_, _| Float::ZERO);
        for (i, row) in
            self.jacobian_over(&as_ranges(point, precision), precision).iter().enumerate()
        {
            row.iter().for_each(|(j, entry)| dense[(i, *j)] = entry.middle());
        }
        let inverse = match inversion {
            Inversion::Doubles => {
                let doubles = dense.map(|entry| f64::rounding_from(entry, Nearest).0);
                doubles.approximate_inverse()?.map(|&entry| Float::from(entry))
            }
            Inversion::Bits(_) => dense.approximate_inverse()?,
        };
        (0..self.size()).all(|i| inverse.row(i).iter().all(Float::is_finite)).then_some(inverse)
    }
}

pub(super) fn as_ranges(point: &[Float], precision: u64) -> Vec<PreciseRange> {
    point.iter().map(|value| PreciseRange::exactly(value.clone(), precision)).collect()
}

/// Encloses the product of a matrix and a vector.
pub(super) fn apply(
    matrix: &Matrix<Float>,
    vector: &[PreciseRange],
    precision: u64,
) -> Vec<PreciseRange> {
    let exactly = |value: &Float| PreciseRange::exactly(value.clone(), precision);
    let dot = |i: usize| {
        let pairs = matrix.row(i).iter().zip(vector).filter(|(entry, _)| **entry != 0u32);
        pairs.fold(exactly(&Float::ZERO), |sum, (entry, range)| &sum + &(&exactly(entry) * range))
    };
    (0..matrix.rows()).map(dot).collect()
}

/// The point minus a step that is halved some times.
pub(super) fn moved(
    point: &[Float],
    step: &[PreciseRange],
    halvings: u32,
    precision: u64,
) -> Vec<Float> {
    let pairs = point.iter().zip(step);
    pairs.map(|(x, step)| x.sub_prec_ref_val(step.middle() >> halvings, precision).0).collect()
}

/// An exponent of two that a number's size stays below.
pub(super) fn exponent_above(value: &Float) -> i64 {
    let special = if value.is_finite() { i32::MIN } else { i32::MAX };
    value.get_exponent().unwrap_or(special).into()
}
