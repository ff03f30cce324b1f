//! One projected Newton step on the augmented Lagrangian.

use super::{Requirement, Run, Smooth, SparseGradient};
use crate::dense::{Cholesky, largest};

const LEAST_DAMPING: f64 = 1e-14;
/// Halvings of a step before the merit is taken to be lost in rounding.
const MOST_HALVINGS: usize = 30;

/// The merit's second-order model at the current point.
struct Model {
    slopes: Vec<f64>,
    /// By rows. Only the lower triangle is kept up.
    hessian: Vec<f64>,
    gradients: Vec<SparseGradient>,
    units: Vec<f64>,
}

impl<F: Smooth> Run<'_, F> {
    /// Moves downhill, and returns the relative length of the full step; `None` if nothing gains.
    pub(super) fn step(&mut self) -> Option<f64> {
        let model = self.model();
        let direction = self.direction(&model)?;
        let shares = direction.iter().zip(&model.units).filter(|(step, _)| **step != 0.0);
        let length = largest(shares.map(|(step, unit)| step / unit));
        let rate: f64 = direction.iter().zip(&model.slopes).map(|(step, slope)| step * slope).sum();
        (rate < 0.0).then_some(())?;
        let (merit, first_bound) = (self.merit(&self.values), self.first_bound(&direction));
        let first = self.share_within_kinks(&model, &direction, rate).min(10.0 / length);
        let mut share = first;
        for _ in 0..MOST_HALVINGS {
            let point = self.moved(&direction, share);
            let values = self.problem.functions.values(&point);
            self.evaluations += 1;
            let allowed = 1e-4 * share.min(first_bound) * rate + 4.0 * f64::EPSILON * merit.abs();
            if self.merit(&values) <= merit + allowed {
                let is_progress = self.merit(&values) < merit || length < 1e-6;
                let is_whole = share == first || share >= first_bound;
                self.damping = (self.damping * if is_whole { 0.2 } else { 4.0 }).max(LEAST_DAMPING);
                (self.point, self.values) = (point, values);
                return (is_progress || share >= first_bound).then_some(length);
            }
            // Projection spoils a step that is bent by stiff constraints, so it stops at the bound.
            share = if share > first_bound { (share / 8.0).max(first_bound) } else { share / 2.0 };
        }
        None
    }

    fn is_engaged(&self, constraint: usize) -> bool {
        self.problem.requirements[constraint] == Requirement::Zero
            || self.unclipped_force(constraint, &self.values) >= 0.0
    }

    fn model(&self) -> Model {
        let (size, constraints) = (self.point.len(), 0..self.multipliers.len());
        let pulls = constraints.clone().map(|i| -self.scales[i + 1] * self.force(i, &self.values));
        let weights: Vec<f64> = [self.scales[0]].into_iter().chain(pulls).collect();
        // Without an objective the residuals should vanish, and their curvature only misleads.
        let curved = if self.scales[0] == 0.0 { vec![0.0; weights.len()] } else { weights.clone() };
        let (gradients, mut hessian) = self.problem.functions.derivatives(&self.point, &curved);
        let mut slopes = vec![0.0; size];
        for (gradient, weight) in gradients.iter().zip(&weights) {
            gradient.iter().for_each(|&(variable, slope)| slopes[variable] += weight * slope);
        }
        for constraint in constraints.filter(|&i| self.is_engaged(i)) {
            let (gradient, scale) = (&gradients[constraint + 1], self.scales[constraint + 1]);
            for &(i, left) in gradient {
                let (factor, row) = (self.penalty * scale * scale * left, &mut hessian[i * size..]);
                gradient.iter().for_each(|&(j, right)| row[j] += factor * right);
            }
        }
        let units = self.point.iter().enumerate().map(|(v, &x)| self.problem.unit(v, x)).collect();
        Model { slopes, hessian, gradients, units }
    }

    /// The damped Newton step in the variables that no bound holds.
    fn direction(&mut self, model: &Model) -> Option<Vec<f64>> {
        let size = self.point.len();
        let (point, bounds) = (&self.point, self.problem.bounds);
        let can_move = |v: usize, step: f64| {
            let [low, high] = bounds[v];
            low < high && (step >= 0.0 || point[v] > low) && (step <= 0.0 || point[v] < high)
        };
        let mut free: Vec<usize> = (0..size).filter(|&v| can_move(v, -model.slopes[v])).collect();
        while !free.is_empty() && self.damping < 1e30 {
            let entry = |i: usize, j: usize| {
                let scaled = model.hessian[free[i] * size + free[j]]
                    * model.units[free[i]]
                    * model.units[free[j]];
                if i == j { scaled + self.damping } else { scaled }
            };
            let Some(factor) = Cholesky::of(free.len(), entry) else {
                self.damping = (8.0 * self.damping).max(1e-10);
                continue;
            };
            let steps =
                factor.solve(free.iter().map(|&v| -model.slopes[v] * model.units[v]).collect());
            let mut direction = vec![0.0; size];
            free.iter().zip(steps).for_each(|(&v, step)| direction[v] = step * model.units[v]);
            if free.extract_if(.., |&mut v| !can_move(v, direction[v])).count() == 0 {
                return Some(direction);
            }
        }
        None
    }

    /// The share of the step that minimises the model once the inequalities that it crosses count.
    fn share_within_kinks(&self, model: &Model, direction: &[f64], rate: f64) -> f64 {
        let mut kinks: Vec<(f64, f64)> = Vec::new();
        for constraint in (0..self.multipliers.len()).filter(|&i| !self.is_engaged(i)) {
            let change: f64 =
                model.gradients[constraint + 1].iter().map(|&(v, s)| s * direction[v]).sum();
            let change = change * self.scales[constraint + 1];
            if change < 0.0 {
                let share =
                    self.unclipped_force(constraint, &self.values) / (self.penalty * change);
                kinks.push((share, self.penalty * change * change));
            }
        }
        kinks.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Between kinks, the model's slope at a share t is `slope + bend * t`.
        let (mut slope, mut bend) = (rate, -rate);
        for (share, stiffness) in kinks {
            if slope + bend * share < 0.0 {
                (slope, bend) = (slope - stiffness * share, bend + stiffness);
            }
        }
        -slope / bend
    }

    /// The share of the step at which it has just reached a bound.
    fn first_bound(&self, direction: &[f64]) -> f64 {
        let moves = direction.iter().zip(&self.point).zip(self.problem.bounds);
        let shares = moves.filter(|((step, _), _)| **step != 0.0).map(|((step, x), bounds)| {
            (bounds[usize::from(*step > 0.0)] - x) / step * (1.0 + 1e-12)
        });
        shares.fold(f64::INFINITY, f64::min)
    }

    fn moved(&self, direction: &[f64], share: f64) -> Vec<f64> {
        let moves = direction.iter().zip(&self.point).zip(self.problem.bounds);
        moves.map(|((step, x), [low, high])| (x + share * step).max(*low).min(*high)).collect()
    }
}
