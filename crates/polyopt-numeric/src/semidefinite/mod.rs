//! Semidefinite programs, by a primal-dual interior-point method.
//!
//! It follows the direction of Helmberg, Kojima and Monteiro with Mehrotra's correction, from a
//! start that need not be feasible.

mod block;
mod normal;
mod square;
mod step;

use self::block::{Block, Image, weigh};
pub use self::square::Square;
use self::step::Newton;
use crate::dense::{dot, largest};

const MOST_STEPS: usize = 60;
/// Doubles rarely get further than this gap, for data of about unit size.
const LEAST_GAP: f64 = 1e-9;
/// The residual below which a point counts as feasible, relative to its size.
const FEASIBLE: f64 = 1e-7;

/// Maximises a linear function of free unknowns, under equations in them and in positive
/// semidefinite matrices. The data should be scaled to about unit size.
#[derive(Clone, Debug)]
pub struct Semidefinite {
    right: Vec<f64>,
    blocks: Vec<Block>,
    gains: Vec<f64>,
    columns: Vec<Image>,
}

/// An iterate of the method. It may be far from feasible.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InteriorPoint {
    /// The matrices, in the order in which they were added.
    pub matrices: Vec<Square>,
    /// The free unknowns, likewise.
    pub free: Vec<f64>,
    /// A multiplier for each equation.
    pub duals: Vec<f64>,
    /// The function's value here.
    pub value: f64,
    /// The bound that the duals would give on it, or infinity if they are not feasible.
    pub dual_value: f64,
    /// The floating-point operations spent, roughly.
    pub operations: u64,
    slacks: Vec<Square>,
}

impl Semidefinite {
    /// A program with no unknowns yet, whose equations have these right-hand sides.
    pub fn new(right: Vec<f64>) -> Self {
        Self { right, blocks: Vec::new(), gains: Vec::new(), columns: Vec::new() }
    }

    /// Adds a matrix. `slots` gives each entry, by rows, a position in `images`, the same as its
    /// mirror image. There it finds the equations that it enters, with its coefficients.
    ///
    /// # Panics
    /// If `slots` is empty or not a square, or a slot or an equation does not exist.
    pub fn add_matrix(&mut self, slots: Vec<usize>, images: Vec<Vec<(usize, f64)>>) {
        let size = slots.len().isqrt();
        assert!(size > 0 && size * size == slots.len(), "the slots are not a square");
        assert!(slots.iter().all(|&slot| slot < images.len()), "a slot has no image");
        images.iter().for_each(|image| self.assert_exists(image));
        self.blocks.push(Block { size, slots, images });
    }

    /// Adds a free unknown, with its coefficient in the function and in the equations.
    ///
    /// # Panics
    /// If an equation does not exist.
    pub fn add_free(&mut self, gain: f64, image: Vec<(usize, f64)>) {
        self.assert_exists(&image);
        self.gains.push(gain);
        self.columns.push(image);
    }

    fn assert_exists(&self, image: &Image) {
        assert!(image.iter().all(|entry| entry.0 < self.right.len()), "no such equation");
    }

    /// Goes on until a point that seems feasible is enough, or no progress is left. It returns the
    /// best such point, or the last point if there is none.
    pub fn solve(&self, is_enough: impl Fn(&InteriorPoint) -> bool) -> InteriorPoint {
        let (mut point, mut best, mut idle) = (self.start(), None::<InteriorPoint>, 0);
        for _ in 0..MOST_STEPS {
            let Some(next) = Newton::at(self, &point).and_then(|newton| newton.step()) else {
                break;
            };
            let is_stalled = next.gap() > 0.9 * point.gap();
            point = self.valued(next);
            let size = largest(point.matrices.iter().flat_map(Square::entries).copied()).max(1.0);
            let is_feasible = largest(self.residual(&point)) <= FEASIBLE * size.sqrt();
            if is_feasible && best.as_ref().is_none_or(|best| point.value > best.value) {
                best = Some(point.clone());
            }
            idle = if is_stalled || !is_feasible && best.is_some() { idle + 1 } else { 0 };
            if is_feasible && is_enough(&point) || point.gap() < LEAST_GAP || idle == 4 {
                break;
            }
        }
        InteriorPoint { operations: point.operations, ..best.unwrap_or(point) }
    }

    fn start(&self) -> InteriorPoint {
        let scalars = |x| self.blocks.iter().map(|block| Square::scalar(block.size, x)).collect();
        InteriorPoint {
            matrices: scalars(3.0),
            slacks: scalars(3.0),
            free: vec![0.0; self.gains.len()],
            duals: vec![0.0; self.right.len()],
            value: 0.0,
            dual_value: f64::INFINITY,
            operations: 0,
        }
    }

    fn valued(&self, point: InteriorPoint) -> InteriorPoint {
        let error = |(block, slack): (&Block, &Square)| {
            largest(block.adjoint(&point.duals).plus(-1.0, slack).entries().iter().copied())
        };
        let errors = self.blocks.iter().zip(&point.slacks).map(error);
        let is_feasible = largest(errors.chain(self.dual_residual(&point))) <= 1e3 * FEASIBLE;
        let dual_value = if is_feasible { dot(&self.right, &point.duals) } else { f64::INFINITY };
        InteriorPoint { value: dot(&self.gains, &point.free), dual_value, ..point }
    }

    fn residual(&self, point: &InteriorPoint) -> Vec<f64> {
        self.less_contributions(self.right.clone(), &point.matrices, &point.free)
    }

    fn less_contributions(
        &self,
        mut totals: Vec<f64>,
        matrices: &[Square],
        free: &[f64],
    ) -> Vec<f64> {
        self.blocks.iter().zip(matrices).for_each(|(block, x)| block.apply(x, -1.0, &mut totals));
        for (column, value) in self.columns.iter().zip(free) {
            column.iter().for_each(|&(row, weight)| totals[row] -= weight * value);
        }
        totals
    }

    fn dual_residual(&self, point: &InteriorPoint) -> Vec<f64> {
        self.gains
            .iter()
            .zip(&self.columns)
            .map(|(gain, c)| gain - weigh(c, &point.duals))
            .collect()
    }
}

impl InteriorPoint {
    fn gap(&self) -> f64 {
        self.matrices.iter().zip(&self.slacks).map(|(x, s)| x.inner(s)).sum()
    }
}
