//! The constraints that seem active at a guess, and their multipliers.

use polyopt_interval::Range;
use polyopt_numeric::{Column, Simplex, Status};

use crate::program::{Program, Side};
use crate::work::Work;

/// The slack, as a relative distance, below which a constraint is taken to be active.
const ACTIVE_DISTANCE: f64 = 1e-7;
/// The scaled multiplier that each inequality gets if it can have that much.
const COMFORTABLE_MULTIPLIER: f64 = 1e-2;
/// If the gradients leave more than this share of the objective's, the guess is not stationary.
const LARGEST_RESIDUAL: f64 = 1e-3;

/// A bound on a continuous unknown, or a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Restriction {
    Bound(usize, Side),
    Row(usize),
}

impl Restriction {
    pub(crate) fn all(program: &Program) -> impl Iterator<Item = Self> + '_ {
        let bounds = program.continuous().flat_map(|v| Side::BOTH.map(|side| (v, side)));
        let bounds = bounds.filter(|&(v, side)| program.unknowns[v].bound(side).is_some());
        bounds.map(|(v, side)| Self::Bound(v, side)).chain((0..program.rows.len()).map(Self::Row))
    }

    pub(crate) fn is_equation(self, program: &Program) -> bool {
        matches!(self, Self::Row(row) if program.rows[row].is_equation)
    }
}

/// An active restriction. An inequality's multiplier is positive, or exactly 0 if it takes no part.
#[derive(Clone, Copy, Debug)]
pub(super) struct Active {
    pub(super) restriction: Restriction,
    pub(super) multiplier: f64,
}

/// The restrictions active at a point, and whether their multipliers seem to make it stationary.
///
/// Where the multipliers are not unique, as many as possible are made positive, since each that
/// is gives the closing argument a direction in which the objective rises at once.
pub(super) fn active_at(program: &Program, point: &[f64], work: &mut Work) -> (Vec<Active>, bool) {
    let free: Vec<usize> = program.continuous().collect();
    let units: Vec<f64> = free
        .iter()
        .map(|&v| point[v].abs().max(1.0).min(program.unknowns[v].range().width()))
        .collect();
    let derivatives = program.circuit.differentiate(point);
    let scaled = |dense: Vec<f64>| -> Vec<f64> {
        free.iter().zip(&units).map(|(&v, unit)| dense[v] * unit).collect()
    };
    let size = |vector: &[f64]| vector.iter().fold(0.0, |size: f64, entry| size.max(entry.abs()));
    let (mut active, mut gradients) = (Vec::new(), Vec::new());
    for restriction in Restriction::all(program) {
        let (slack, gradient) = match restriction {
            Restriction::Bound(v, side) => (
                side.inward() * (point[v] - side.of(program.unknowns[v].range())),
                scaled(
                    (0..point.len()).map(|other| side.inward() * f64::from(other == v)).collect(),
                ),
            ),
            Restriction::Row(row) => {
                let gate = program.row_gate(row);
                (derivatives.values()[gate], scaled(derivatives.dense_gradient(gate)))
            }
        };
        let is_settled = matches!(restriction, Restriction::Row(row)
            if program.circuit.support(program.row_gate(row)).iter().all(|&v| !program.unknowns[v].is_continuous()));
        if !is_settled
            && (restriction.is_equation(program) || slack <= ACTIVE_DISTANCE * size(&gradient))
        {
            active.push(Active { restriction, multiplier: 0.0 });
            gradients.push(gradient);
        }
    }
    let slope = scaled(derivatives.dense_gradient(program.outputs[0]));
    let hessian = derivatives.hessian([(program.outputs[0], 1.0)]);
    let bends: Vec<f64> =
        free.iter().zip(&units).map(|(&v, unit)| 1e-3 * hessian[(v, v)] * unit * unit).collect();
    let scale = size(&slope).max(size(&bends)).max(f64::MIN_POSITIVE);
    let sizes: Vec<f64> =
        gradients.iter().map(|gradient| size(gradient).max(f64::MIN_POSITIVE)).collect();
    let columns = gradients
        .iter()
        .zip(&sizes)
        .map(|(gradient, size)| gradient.iter().map(|e| e / size).collect());
    let columns: Vec<(bool, Vec<f64>)> =
        active.iter().map(|a| a.restriction.is_equation(program)).zip(columns).collect();
    let Some(weights) =
        combine(&columns, &Vec::from_iter(slope.iter().map(|entry| entry / scale)), work)
    else {
        return (active, false);
    };
    for ((active, weight), size) in active.iter_mut().zip(weights).zip(sizes) {
        active.multiplier = if size > f64::MIN_POSITIVE { weight * scale / size } else { 0.0 };
    }
    #[cfg(test)]
    let active = crate::sabotage::corrupt(active, |active| &mut active.multiplier);
    (active, true)
}

/// Weights with which the columns add up to the target. Those not flagged must not be negative.
fn combine(columns: &[(bool, Vec<f64>)], target: &[f64], work: &mut Work) -> Option<Vec<f64>> {
    // Each weight is a part up to the comfortable size and a rest. The last variable is the residual.
    let parts = columns.iter().flat_map(|(is_signed, _)| match is_signed {
        true => [Column::new(0.0, 0.0), Column::new(Range::ALL.low, Range::ALL.high)],
        false => [Column::new(0.0, COMFORTABLE_MULTIPLIER), Column::new(0.0, f64::INFINITY)],
    });
    let (mut simplex, residual) =
        (Simplex::new(parts.chain([Column::new(0.0, 2.0)])), 2 * columns.len());
    for (i, wanted) in target.iter().enumerate() {
        let entries = columns.iter().enumerate().filter(|(_, column)| column.1[i] != 0.0);
        let terms: Vec<_> = entries
            .flat_map(|(k, column)| [(2 * k, column.1[i]), (2 * k + 1, column.1[i])])
            .collect();
        for (sign, bounds) in [(1.0, [0.0, f64::INFINITY]), (-1.0, [f64::NEG_INFINITY, 0.0])] {
            simplex.add_row(&[&terms[..], &[(residual, sign)]].concat(), -wanted, bounds);
        }
    }
    let mut solve = |simplex: &mut Simplex, objective: &[(usize, f64)]| {
        simplex.set_objective(objective);
        let status = simplex.solve(f64::INFINITY, 20 * (residual + target.len()) + 10);
        work.floats(simplex.take_operations() as usize);
        (status == Status::Optimal).then_some(())
    };
    solve(&mut simplex, &[(residual, 1.0)])?;
    let noise =
        Some(2.0 * simplex.value(residual) + 1e-9).filter(|noise| *noise < LARGEST_RESIDUAL)?;
    simplex.set_bounds(residual, [0.0, noise]);
    let unsigned = (0..columns.len()).filter(|&k| !columns[k].0);
    solve(
        &mut simplex,
        &Vec::from_iter(unsigned.flat_map(|k| [(2 * k, -1.0), (2 * k + 1, 1e-4)])),
    )?;
    let weight = |(k, (is_signed, _)): (usize, &(bool, _))| {
        let weight = simplex.value(2 * k) + simplex.value(2 * k + 1);
        if *is_signed || weight > 100.0 * noise { weight } else { 0.0 }
    };
    Some(columns.iter().enumerate().map(weight).collect())
}
