//! One step of the interior-point method.
//!
//! With matrices X, free unknowns u, duals z and slacks S, it linearises
//!
//! ```text
//! A(X) + B u = b,    S = A*(z),    Bᵀ z = d,    X S = μ I.
//! ```

use super::block::weigh;
use super::normal::Normal;
use super::square::Square;
use super::{InteriorPoint, Semidefinite};
use crate::dense::{add_multiple, dot};

/// The share of the way to the boundary that a step goes.
const DAMPING: f64 = 0.95;

/// The factored system at one point.
pub(super) struct Newton<'a> {
    program: &'a Semidefinite,
    point: &'a InteriorPoint,
    inverses: Vec<Square>,
    normal: Normal,
    /// The columns of L⁻¹ B for the normal matrix's factor L, and the matrix of their products.
    reduced: Vec<Vec<f64>>,
    free_normal: Normal,
    operations: u64,
}

struct Direction {
    matrices: Vec<Square>,
    free: Vec<f64>,
    duals: Vec<f64>,
    slacks: Vec<Square>,
}

impl<'a> Newton<'a> {
    pub(super) fn at(program: &'a Semidefinite, point: &'a InteriorPoint) -> Option<Self> {
        let inverses: Vec<Square> =
            point.slacks.iter().map(Square::inverse).collect::<Option<_>>()?;
        let (size, free) = (program.right.len(), program.columns.len());
        let (mut normal, mut operations) = (Normal::zero(size), 0);
        for ((block, x), z) in program.blocks.iter().zip(&point.matrices).zip(&inverses) {
            block.add_to(&mut normal, size, [x, z]);
            operations += block.operations(size);
        }
        // An equation with free unknowns alone must still count.
        (0..size).for_each(|i| normal.row_mut(i)[i] = normal.row_mut(i)[i].max(1e-12));
        operations +=
            normal.factor() / 2 + (size * (size * (24 + free / 2) + free * free / 2)) as u64;
        let reduce = |column: &Vec<(usize, f64)>| {
            let mut dense = vec![0.0; size];
            column.iter().for_each(|&(row, weight)| dense[row] += weight);
            normal.forward(dense)
        };
        let reduced: Vec<Vec<f64>> = program.columns.iter().map(reduce).collect();
        let mut free_normal = Normal::zero(free);
        for (i, column) in reduced.iter().enumerate() {
            (0..=i).for_each(|j| free_normal.row_mut(i)[j] = dot(column, &reduced[j]));
        }
        operations += free_normal.factor() / 2;
        Some(Self { program, point, inverses, normal, reduced, free_normal, operations })
    }

    pub(super) fn step(&self) -> Option<InteriorPoint> {
        let gap = self.point.gap();
        let predictor = self.direction(0.0, None);
        let ratio = (self.moved(&predictor).gap() / gap).min(1.0);
        let next = self.moved(&self.direction((ratio * ratio).max(1e-3), Some(&predictor)));
        next.gap().is_finite().then_some(next)
    }

    /// The direction towards the point of the central path whose gap is this share of today's.
    fn direction(&self, share: f64, predictor: Option<&Direction>) -> Direction {
        let Self { program, point, inverses, .. } = self;
        let target = share * point.gap() / inverses.iter().map(Square::size).sum::<usize>() as f64;
        // Equations leave the duals no interior. The matrices stay bounded all the same if the
        // duals become feasible no faster than the gap closes.
        let pace = 1.0 - share;
        let (mut matrices, mut slacks) = (Vec::new(), Vec::new());
        for (k, block) in program.blocks.iter().enumerate() {
            let (x, zero) = (&point.matrices[k], || Square::scalar(block.size, 0.0));
            let slack =
                zero().plus(pace, &block.adjoint(&point.duals)).plus(-pace, &point.slacks[k]);
            let second_order = predictor.map_or_else(zero, |p| p.matrices[k].times(&p.slacks[k]));
            let wanted = Square::scalar(block.size, target).plus(-1.0, &x.times(&slack));
            matrices.push(
                wanted.plus(-1.0, &second_order).times(&inverses[k]).symmetrised().plus(-1.0, x),
            );
            slacks.push(slack);
        }
        let (free, duals) = (vec![0.0; point.free.len()], vec![0.0; point.duals.len()]);
        let mut direction = Direction { matrices, free, duals, slacks };
        let wanted: Vec<f64> = program.dual_residual(point).iter().map(|r| pace * r).collect();
        // A second pass removes most of the rounding errors of the first.
        (0..1 + usize::from(predictor.is_some()))
            .for_each(|_| self.correct(&mut direction, &wanted));
        direction
    }

    /// Changes the duals and free unknowns so that the direction meets the linear equations.
    fn correct(&self, direction: &mut Direction, wanted: &[f64]) {
        let Self { program, point, .. } = self;
        let missing = program.less_contributions(
            program.residual(point),
            &direction.matrices,
            &direction.free,
        );
        let mut half = self.normal.forward(missing.into_iter().map(|entry| -entry).collect());
        let lack = |k: usize| {
            wanted[k] - weigh(&program.columns[k], &direction.duals) - dot(&self.reduced[k], &half)
        };
        let free = self.free_normal.forward((0..wanted.len()).map(lack).collect());
        let free = self.free_normal.backward(free);
        self.reduced.iter().zip(&free).for_each(|(column, &u)| add_multiple(&mut half, u, column));
        let duals = self.normal.backward(half);
        for (k, block) in program.blocks.iter().enumerate() {
            let change = block.adjoint(&duals);
            let response = point.matrices[k].times(&change).times(&self.inverses[k]).symmetrised();
            direction.matrices[k] = direction.matrices[k].clone().plus(-1.0, &response);
            direction.slacks[k] = change.plus(1.0, &direction.slacks[k]);
        }
        add_multiple(&mut direction.free, 1.0, &free);
        add_multiple(&mut direction.duals, 1.0, &duals);
    }

    fn moved(&self, direction: &Direction) -> InteriorPoint {
        let advance = |from: &[Square], by: &[Square], vector: &[f64], change: &[f64]| {
            let room = from.iter().zip(by).fold(1.0 / DAMPING, |room, (a, b)| a.room(b, room));
            let (step, mut vector) = (DAMPING * room, vector.to_vec());
            add_multiple(&mut vector, step, change);
            (from.iter().zip(by).map(|(a, b)| a.clone().plus(step, b)).collect(), vector)
        };
        let point = self.point;
        let (matrices, free) =
            advance(&point.matrices, &direction.matrices, &point.free, &direction.free);
        let (slacks, duals) =
            advance(&point.slacks, &direction.slacks, &point.duals, &direction.duals);
        let operations = point.operations + self.operations;
        InteriorPoint { matrices, free, slacks, duals, operations, ..*point }
    }
}
