//! Krawczyk's test that a box holds exactly one zero of a square system F.
//!
//! For any matrix C, the map x − C F(x) moves two points of the box apart by a matrix in
//! I − C F′(box). If that shrinks the box's own norm by a factor q < 1, and the centre moves by at
//! most 1 − q, the map is a contraction of the box. Then C is regular, and the fixed point is the
//! only zero.

use malachite::Float;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::rounding_modes::RoundingMode::{Ceiling, Floor};
use polyopt_modular::interrupt::checkpoint;
use polyopt_roots::Interval;

use super::system::{Inversion, ROUGH_BITS, System, apply};
use crate::{Matrix, PreciseRange, Range};

/// A passed test, which goes on to bound the distance from any point of the box to the zero.
#[derive(Debug)]
pub(super) struct Contraction {
    pub(super) inverse: Matrix<Float>,
    /// Positive weights of the norm, near the box's half widths.
    radii: Vec<Float>,
    /// At least 1 / (1 − q).
    slack: Float,
}

impl Contraction {
    /// Runs the test, and also returns the centre that it used.
    pub(super) fn prove(
        system: &System,
        region: &[Interval],
        inversion: Inversion,
        precision: u64,
    ) -> Option<(Self, Vec<Float>)> {
        let outer: Vec<_> =
            region.iter().map(|i| PreciseRange::of_interval(i, precision)).collect();
        let centre: Vec<Float> = outer.iter().map(PreciseRange::middle).collect();
        // The box of these radii around the centre lies inside the region.
        let inner_radius = |(interval, centre): (&Interval, &Float)| {
            let centre = polyopt_poly::Rational::try_from(centre).ok()?;
            let room = (interval.high() - &centre).min(centre - interval.low());
            (room > 0u32).then(|| Float::from_rational_prec_round(room, ROUGH_BITS, Floor).0)
        };
        let radii: Vec<Float> =
            region.iter().zip(&centre).map(inner_radius).collect::<Option<_>>()?;
        let inverse = system.inverse_at(&centre, inversion)?;
        let jacobian = system.jacobian_over(&outer, precision);
        let deviation = match inversion {
            Inversion::Doubles => deviation_in_doubles(&inverse, &jacobian),
            Inversion::Bits(_) => deviation_in_bits(&inverse, &jacobian, precision),
        };
        let room = Range::ONE - weighted_norm(&deviation, &radii);
        let slack = (room.low > 0.0).then(|| Float::from(Range::ONE.divide(room).high))?;
        let contraction = Self { inverse, radii, slack };
        let values = system.values_at(&centre, precision);
        (contraction.distance(&values, precision) <= 1u32).then_some((contraction, centre))
    }

    /// Bounds the distance to the zero, in radii, from a point of the box with these values.
    fn distance(&self, values: &[PreciseRange], precision: u64) -> Float {
        let steps = apply(&self.inverse, values, precision);
        let shares =
            steps.iter().zip(&self.radii).map(|(step, r)| quotient_up(&step.magnitude(), r));
        product_up(&shares.fold(Float::ZERO, |a, b| if b > a { b } else { a }), &self.slack)
    }

    /// The same bound for each coordinate.
    pub(super) fn errors(&self, values: &[PreciseRange], precision: u64) -> Vec<Float> {
        let distance = self.distance(values, precision);
        self.radii.iter().map(|radius| product_up(radius, &distance)).collect()
    }
}

fn product_up(a: &Float, b: &Float) -> Float {
    a.mul_prec_round_ref_ref(b, ROUGH_BITS, Ceiling).0
}

fn quotient_up(a: &Float, b: &Float) -> Float {
    a.div_prec_round_ref_ref(b, ROUGH_BITS, Ceiling).0
}

type SparseRows = [Vec<(usize, PreciseRange)>];

/// Encloses I − C J, which doubles do a hundred times as fast where they are enough.
fn deviation_in_doubles(inverse: &Matrix<Float>, jacobian: &SparseRows) -> Matrix<Range> {
    let size = jacobian.len();
    let mut dense = Matrix::from_fn(size, size, |_, _| Range::ZERO);
    for (i, row) in jacobian.iter().enumerate() {
        row.iter().for_each(|(j, entry)| dense[(i, *j)] = entry.to_range());
    }
    let inverse = inverse.map(|entry| PreciseRange::exactly(entry.clone(), ROUGH_BITS).to_range());
    let product = inverse.times(&dense);
    Matrix::from_fn(size, size, |i, j| Range::exactly(f64::from(i == j)) - product[(i, j)])
}

fn deviation_in_bits(
    inverse: &Matrix<Float>,
    jacobian: &SparseRows,
    precision: u64,
) -> Matrix<Range> {
    let size = jacobian.len();
    let exactly = |value| PreciseRange::exactly(value, precision);
    let mut deviation =
        Matrix::from_fn(size, size, |i, j| exactly(if i == j { Float::ONE } else { Float::ZERO }));
    for i in 0..size {
        checkpoint();
        for (factor, row) in inverse.row(i).iter().zip(jacobian) {
            let factor = exactly(factor.clone());
            for (j, entry) in row {
                deviation[(i, *j)] = &deviation[(i, *j)] - &(&factor * entry);
            }
        }
    }
    deviation.map(PreciseRange::to_range)
}

/// Holds every factor by which a matrix can stretch the norm max |xᵢ| / radiiᵢ.
fn weighted_norm(matrix: &Matrix<Range>, radii: &[Float]) -> Range {
    let row_sum = |i: usize| {
        matrix.row(i).iter().zip(radii).fold(Range::ZERO, |sum, (entry, radius)| {
            let ratio = PreciseRange::within(quotient_up(radius, &radii[i]), ROUGH_BITS);
            sum + *entry * ratio.to_range()
        })
    };
    (0..matrix.rows()).map(row_sum).fold(Range::ZERO, Range::hull)
}
