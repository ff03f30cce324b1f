//! A local solver for smooth problems: an augmented Lagrangian, minimised by projected Newton steps.
//!
//! It needs no constraint qualification, and ends exactly on the bounds that are active.

mod step;

use polyopt_modular::interrupt::checkpoint;

use crate::dense::largest;

/// The penalty, on scaled functions, at which a run is given up as infeasible.
const LARGEST_PENALTY: f64 = 1e11;
/// The scaled violation and the relative step at which a run has converged.
const SETTLED: f64 = 1e-11;
/// Newton steps for one set of multipliers.
const MOST_INNER_STEPS: usize = 60;

/// The derivatives of a function that are not always zero, each with its variable.
pub type SparseGradient = Vec<(usize, f64)>;

/// An objective, which is function 0, and constraints.
pub trait Smooth {
    /// The value of each function.
    fn values(&self, point: &[f64]) -> Vec<f64>;

    /// The gradient of each function, and by rows the Hessian of their weighted sum.
    fn derivatives(&self, point: &[f64], weights: &[f64]) -> (Vec<SparseGradient>, Vec<f64>);
}

/// What a constraint asks of its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Requirement {
    /// `= 0`
    Zero,
    /// `>= 0`
    NonNegative,
}

/// Where a run ended. It need not be feasible, let alone optimal.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LocalPoint {
    /// The point.
    pub point: Vec<f64>,
    /// The objective there.
    pub value: f64,
    /// The worst violation of a constraint, roughly as a relative distance. It is never NaN.
    pub violation: f64,
    /// The Newton steps taken.
    pub steps: usize,
    /// The evaluations of all functions.
    pub evaluations: usize,
}

/// A smooth problem with bounds.
#[derive(Clone, Copy, Debug)]
pub struct LocalSolver<'a, F> {
    functions: &'a F,
    requirements: &'a [Requirement],
    bounds: &'a [[f64; 2]],
    most_steps: usize,
}

struct Run<'a, F> {
    problem: &'a LocalSolver<'a, F>,
    point: Vec<f64>,
    values: Vec<f64>,
    /// The factor of each function that makes its gradient about 1. The objective's is 0 if only
    /// a feasible point is sought.
    scales: Vec<f64>,
    /// One for each constraint, as scaled.
    multipliers: Vec<f64>,
    penalty: f64,
    /// What is added to the Hessian's scaled diagonal.
    damping: f64,
    steps: usize,
    evaluations: usize,
}

impl<'a, F: Smooth> LocalSolver<'a, F> {
    /// A problem with one requirement for each constraint, and two bounds for each variable.
    pub fn new(functions: &'a F, requirements: &'a [Requirement], bounds: &'a [[f64; 2]]) -> Self {
        Self { functions, requirements, bounds, most_steps: 400 }
    }

    /// Sets the limit on Newton steps.
    #[must_use]
    pub fn most_steps(self, most_steps: usize) -> Self {
        Self { most_steps, ..self }
    }

    /// Looks for a local minimiser near a start.
    pub fn minimize(&self, start: &[f64]) -> LocalPoint {
        let mut run = Run::new(self, start);
        let (mut tolerance, mut previous) = (1e-3, f64::INFINITY);
        while run.steps < self.most_steps && run.penalty <= LARGEST_PENALTY {
            let is_stationary = run.descend(tolerance, MOST_INNER_STEPS);
            let updated: Vec<f64> =
                (0..run.multipliers.len()).map(|i| run.force(i, &run.values)).collect();
            let changes = updated.iter().zip(&run.multipliers).map(|(new, old)| new - old);
            let residual = largest(changes) / run.penalty;
            run.multipliers = updated;
            if residual <= SETTLED && tolerance <= SETTLED && is_stationary {
                break;
            }
            if residual > SETTLED && residual > 0.1 * previous {
                run.penalty *= 10.0;
            }
            (tolerance, previous) = ((0.03 * tolerance).min(residual).max(SETTLED), residual);
        }
        run.finish()
    }

    /// Looks for a feasible point near a start, by the method of Levenberg and Marquardt.
    pub fn satisfy(&self, start: &[f64]) -> LocalPoint {
        let mut run = Run::new(self, start);
        run.scales[0] = 0.0;
        run.descend(1e-3 * SETTLED, self.most_steps);
        run.finish()
    }

    /// The length that counts as 1 for a variable.
    fn unit(&self, variable: usize, value: f64) -> f64 {
        let [low, high] = self.bounds[variable];
        (high - low).min(value.abs().max(1.0).max(1e-2 * (high - low).min(1e4)))
    }
}

impl<'a, F: Smooth> Run<'a, F> {
    fn new(problem: &'a LocalSolver<'a, F>, start: &[f64]) -> Self {
        let inside = |(&x, [low, high]): (&f64, &[f64; 2])| {
            if x.is_finite() { x } else { 0.0 }.max(*low).min(*high)
        };
        let point: Vec<f64> = start.iter().zip(problem.bounds).map(inside).collect();
        let values = problem.functions.values(&point);
        let weights: Vec<f64> =
            (0..values.len()).map(|function| f64::from(function == 0)).collect();
        let (gradients, hessian) = problem.functions.derivatives(&point, &weights);
        let unit = |variable: usize| problem.unit(variable, point[variable]);
        let bends =
            (0..point.len()).map(|v| 0.1 * hessian[v * (point.len() + 1)] * unit(v) * unit(v));
        let bend = largest(bends);
        let scale = |(function, gradient): (usize, &SparseGradient)| {
            let slope = largest(gradient.iter().map(|&(variable, slope)| slope * unit(variable)));
            let size = slope.max(if function == 0 { bend } else { 0.1 * values[function].abs() });
            if size.is_normal() { 1.0 / size } else { 1.0 }
        };
        let scales = gradients.iter().enumerate().map(scale).collect();
        let multipliers = vec![0.0; problem.requirements.len()];
        Self {
            problem,
            point,
            values,
            scales,
            multipliers,
            penalty: 30.0,
            damping: 1e-3,
            steps: 0,
            evaluations: 0,
        }
    }

    /// Minus the derivative of the merit by a scaled constraint: its next multiplier.
    fn force(&self, constraint: usize, values: &[f64]) -> f64 {
        let force = self.unclipped_force(constraint, values);
        match self.problem.requirements[constraint] {
            Requirement::Zero => force,
            Requirement::NonNegative => force.max(0.0),
        }
    }

    fn unclipped_force(&self, constraint: usize, values: &[f64]) -> f64 {
        let scaled = self.scales[constraint + 1] * values[constraint + 1];
        self.multipliers[constraint] - self.penalty * scaled
    }

    /// The augmented Lagrangian, up to a constant.
    fn merit(&self, values: &[f64]) -> f64 {
        let forces = (0..self.multipliers.len()).map(|i| self.force(i, values));
        self.scales[0] * values[0]
            + forces.map(|force| force * force).sum::<f64>() / (2.0 * self.penalty)
    }

    /// Takes Newton steps, and says whether they became shorter than `tolerance`.
    fn descend(&mut self, tolerance: f64, most_steps: usize) -> bool {
        for _ in 0..most_steps {
            checkpoint();
            self.steps += 1;
            if self.step().is_none_or(|length| length <= tolerance) {
                return true;
            }
        }
        false
    }

    fn finish(self) -> LocalPoint {
        let violations = self.problem.requirements.iter().enumerate().map(|(i, requirement)| {
            let scaled = self.scales[i + 1] * self.values[i + 1];
            if *requirement == Requirement::Zero { scaled } else { scaled.min(0.0) }
        });
        let is_finite = self.values.iter().all(|value| value.is_finite());
        let violation = if is_finite { largest(violations) } else { f64::INFINITY };
        let Self { point, steps, evaluations, .. } = self;
        LocalPoint { point, value: self.values[0], violation, steps, evaluations }
    }
}
