//! Closing a box around a stationary point c.
//!
//! With c's multipliers, L = f − Σ λ g has no slope at c. So a feasible x = c + d has
//!
//! ```text
//! f(x) − f(c) = ½ dᵀ H d + Σ λ g(x)
//! ```
//!
//! where H is a mean of L's Hessians between c and x. That is not negative if L is convex. Otherwise
//! the slacks g(x) and some of the variables become coordinates y. An equation's is 0, and an
//! inequality's either outweighs its part of the quadratic form, as at a sharp vertex, or lends
//! it the curvature 2λ / max g. What is left of the form must be semidefinite.

use polyopt_interval::{Matrix, Range};
use polyopt_numeric::Independent;

use crate::lifted::Lifted;
use crate::pin::Restriction;
use crate::program::Program;
use crate::work::Work;

/// The way from c to x in pieces. Each has its weight in the mean of the gradients, and in that of
/// the Hessians, which leans towards c. That about doubles the radius that one piece would allow.
const PIECES: [(Range, f64, f64); 3] = [
    (Range { low: 0.0, high: 0.25 }, 0.25, 0.4375),
    (Range { low: 0.25, high: 0.5 }, 0.25, 0.3125),
    (Range { low: 0.5, high: 1.0 }, 0.5, 0.25),
];

/// A restriction that is active, with its multiplier. That of an inequality is not negative.
#[derive(Clone, Debug)]
pub(crate) struct Support {
    pub(crate) restriction: Restriction,
    pub(crate) multiplier: Range,
}

/// Encloses a point and multipliers that meet the conditions of Karush, Kuhn and Tucker exactly.
#[derive(Clone, Debug)]
pub(crate) struct Centre {
    pub(crate) point: Vec<Range>,
    supports: Vec<Support>,
    /// The supports whose slacks are coordinates, and the continuous unknowns that are the others.
    basis: Vec<usize>,
    along: Vec<usize>,
    /// The same without the supports whose multipliers are zero, if it has any. They can lend
    /// curvature, but they spoil the coordinates if the minimisers spread far along them.
    lean: Option<Box<Centre>>,
}

/// The mean derivatives between the centre and any point of a box, in the continuous unknowns.
struct Means {
    hessian: Matrix<Range>,
    /// A row for each coordinate.
    jacobian: Matrix<Range>,
    steps: Vec<Range>,
}

impl Centre {
    pub(crate) fn new(program: &Program, point: Vec<Range>, supports: Vec<Support>) -> Self {
        let middle: Vec<f64> = point.iter().map(|range| range.middle()).collect();
        let (derivatives, free) =
            (program.circuit.differentiate(&middle), Vec::from_iter(program.continuous()));
        let gradient = |support: &Support| -> Vec<f64> {
            let dense = dense_gradient(program, support.restriction, &derivatives);
            free.iter().map(|&v| dense[v] * middle[v].abs().max(1.0)).collect()
        };
        let strength = |support: &Support| match support.restriction.is_equation(program) {
            true => f64::INFINITY,
            false => {
                support.multiplier.low
                    * gradient(support).iter().map(|entry| entry.abs()).sum::<f64>()
            }
        };
        let mut order: Vec<(f64, usize)> = supports.iter().map(strength).zip(0..).collect();
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut independent, mut along, mut basis) =
            (Independent::new(1e-7), free.clone(), Vec::new());
        for (_, position) in order {
            if let Some(pivot) = independent.offer(gradient(&supports[position])) {
                along.retain(|&variable| variable != free[pivot]);
                basis.push(position);
            }
        }
        let needed: Vec<_> =
            supports.iter().filter(|support| support.multiplier != Range::ZERO).cloned().collect();
        let lean = (needed.len() < supports.len())
            .then(|| Box::new(Self::new(program, point.clone(), needed)));
        Self { point, supports, basis, along, lean }
    }

    /// Whether no feasible point of the box has a value below the centre's. `ranges` has a range
    /// for each unknown, and perhaps goes on to the other lifted gates.
    pub(crate) fn closes(
        &self,
        program: &Program,
        lifted: &Lifted,
        ranges: &[Range],
        work: &mut Work,
    ) -> bool {
        let hull: Vec<Range> =
            self.point.iter().zip(ranges).map(|(centre, range)| centre.hull(*range)).collect();
        let by_itself = self.ignores_other_integers(program, &hull, work)
            && self.closes_with_its_integers(program, lifted, ranges, hull, work);
        by_itself
            || self.lean.as_ref().is_some_and(|lean| lean.closes(program, lifted, ranges, work))
    }

    /// Whether each integer is the centre's throughout the hull, or leaves the objective and the
    /// supports as they are, as for a machine that is switched off.
    fn ignores_other_integers(&self, program: &Program, hull: &[Range], work: &mut Work) -> bool {
        let others: Vec<usize> = program.integers().filter(|&v| !hull[v].is_point()).collect();
        if others.is_empty() {
            return true;
        }
        work.ranges(6 * program.circuit.gates().len());
        let derivatives = program.circuit.differentiate(hull);
        let gradients = self
            .supports
            .iter()
            .map(|support| dense_gradient(program, support.restriction, &derivatives));
        let mut gradients =
            [derivatives.dense_gradient(program.outputs[0])].into_iter().chain(gradients);
        gradients.all(|gradient| others.iter().all(|&v| gradient[v] == Range::ZERO))
    }

    fn closes_with_its_integers(
        &self,
        program: &Program,
        lifted: &Lifted,
        ranges: &[Range],
        mut hull: Vec<Range>,
        work: &mut Work,
    ) -> bool {
        program.integers().for_each(|v| hull[v] = self.point[v]);
        if self.is_convex_by_composition(lifted, &hull, work) {
            return true;
        }
        let means = self.means(program, ranges, &hull, work);
        work.ranges(means.steps.len().pow(3) / 8);
        means.hessian.is_positive_semidefinite()
            || self.rises_in_slacks(program, lifted, ranges, &means, work).is_some()
    }

    fn is_convex_by_composition(&self, lifted: &Lifted, hull: &[Range], work: &mut Work) -> bool {
        work.ranges(4 * lifted.circuit.gates().len());
        let curvatures = lifted.circuit.curvatures(&lifted.circuit.evaluate(hull));
        let is_convex = |function: &crate::lifted::Function, weight: Range| {
            function.outputs().any(|output| {
                curvatures[output.gate].times(output.scale.range()).times(weight).is_convex
            })
        };
        is_convex(&lifted.objective, Range::ONE)
            && self.supports.iter().all(|support| match support.restriction {
                Restriction::Row(row) => is_convex(&lifted.rows[row], -support.multiplier),
                Restriction::Bound(..) => true,
            })
    }

    fn means(&self, program: &Program, ranges: &[Range], hull: &[Range], work: &mut Work) -> Means {
        let free: Vec<usize> = program.continuous().collect();
        let rows = self.supports.iter().filter_map(|support| match support.restriction {
            Restriction::Row(row) => Some((program.row_gate(row), -support.multiplier)),
            Restriction::Bound(..) => None,
        });
        let weights: Vec<_> = rows.chain([(program.outputs[0], Range::ONE)]).collect();
        let unit = |i: usize, j: usize| {
            i >= self.basis.len() && self.along[i - self.basis.len()] == free[j]
        };
        let mut means = Means {
            hessian: Matrix::from_fn(free.len(), free.len(), |_, _| Range::ZERO),
            jacobian: Matrix::from_fn(free.len(), free.len(), |i, j| {
                Range::exactly(unit(i, j).into())
            }),
            steps: free.iter().map(|&v| ranges[v] - self.point[v]).collect(),
        };
        for (shares, in_gradient, in_hessian) in PIECES {
            work.ranges(12 * program.circuit.gates().len() + 2 * free.len().pow(2));
            let part = |v: usize| {
                (self.point[v] + shares * (ranges[v] - self.point[v]))
                    .meet(hull[v])
                    .unwrap_or(hull[v])
            };
            let derivatives =
                program.circuit.differentiate(&Vec::from_iter((0..hull.len()).map(part)));
            let hessian = derivatives.hessian(weights.iter().copied());
            let add = |sum: &mut Range, weight: f64, term: Range| {
                *sum = *sum + Range::exactly(weight) * term
            };
            for (i, j) in (0..free.len()).flat_map(|i| (0..free.len()).map(move |j| (i, j))) {
                add(&mut means.hessian[(i, j)], in_hessian, hessian[(free[i], free[j])]);
            }
            for (i, &position) in self.basis.iter().enumerate() {
                let gradient =
                    dense_gradient(program, self.supports[position].restriction, &derivatives);
                (0..free.len())
                    .for_each(|j| add(&mut means.jacobian[(i, j)], in_gradient, gradient[free[j]]));
            }
        }
        means
    }

    fn rises_in_slacks(
        &self,
        program: &Program,
        lifted: &Lifted,
        ranges: &[Range],
        means: &Means,
        work: &mut Work,
    ) -> Option<()> {
        let size = means.steps.len();
        let support = |coordinate: usize| {
            self.basis.get(coordinate).map(|&position| &self.supports[position])
        };
        let open: Vec<usize> = (0..size)
            .filter(|&k| support(k).is_none_or(|s| !s.restriction.is_equation(program)))
            .collect();
        work.ranges(size.pow(3) / 2);
        let steps = means.jacobian.solve(&Matrix::from_fn(size, open.len(), |i, j| {
            Range::exactly((i == open[j]).into())
        }))?;
        let mut form = steps.transposed().times(&means.hessian.times(&steps));
        let extent = |&coordinate: &usize| {
            let products = means
                .jacobian
                .row(coordinate)
                .iter()
                .zip(&means.steps)
                .map(|(slope, step)| *slope * *step);
            let value = products.fold(Range::ZERO, |sum, product| sum + product);
            let known = match support(coordinate).map(|support| support.restriction) {
                None => return value,
                Some(Restriction::Row(row)) if ranges.len() > program.size() => {
                    lifted.rows[row].range(ranges).high
                }
                Some(_) => f64::INFINITY,
            };
            Range { low: 0.0, high: value.high.min(known).max(0.0) }
        };
        let extents: Vec<Range> = open.iter().map(extent).collect();
        // Twice the inequality's own terms, over its slack. A cross term that two sharp ones share
        // is counted once for each, and one with any other coordinate twice.
        let is_sharp = |i: usize, sharp: &[bool], form: &Matrix<Range>| {
            let share = |j: usize| Range::exactly(if sharp[j] { 1.0 } else { 2.0 });
            let start = Range::exactly(2.0)
                * support(open[i]).map_or(Range::ZERO, |support| support.multiplier);
            (0..open.len()).fold(start, |sum, j| sum + share(j) * form[(i, j)] * extents[j]).low
                >= 0.0
        };
        let mut sharp: Vec<bool> =
            open.iter().map(|&coordinate| support(coordinate).is_some()).collect();
        while let Some(blunt) = (0..open.len()).find(|&i| sharp[i] && !is_sharp(i, &sharp, &form)) {
            sharp[blunt] = false;
        }
        for (i, multiplier) in
            (0..open.len()).filter_map(|i| Some((i, support(open[i])?.multiplier)))
        {
            let lent = (multiplier + multiplier)
                .divide(Range { high: extents[i].high.max(1e-100), ..extents[i] });
            form[(i, i)] = form[(i, i)] + Range::exactly(lent.low.max(0.0));
        }
        let curved: Vec<usize> = (0..open.len()).filter(|&i| !sharp[i]).collect();
        form.select(&curved, &curved).is_positive_semidefinite().then_some(())
    }
}

fn dense_gradient<T: polyopt_interval::Scalar>(
    program: &Program,
    restriction: Restriction,
    derivatives: &polyopt_interval::Derivatives<'_, T>,
) -> Vec<T> {
    match restriction {
        Restriction::Row(row) => derivatives.dense_gradient(program.row_gate(row)),
        Restriction::Bound(variable, side) => (0..program.size())
            .map(|v| T::of_float(if v == variable { side.inward() } else { 0.0 }))
            .collect(),
    }
}

#[cfg(test)]
mod tests {
    use polyopt_formats::{Format, read_problem};

    use super::*;
    use crate::pin::pin;

    /// Whether the stationary point at a guess closes each box.
    fn closes<const N: usize>(text: &str, guess: [f64; 2], boxes: [[[f64; 2]; 2]; N]) -> [bool; N] {
        let program =
            Program::new(&read_problem(text.as_bytes(), Format::Pop).unwrap().problem).unwrap();
        let (lifted, work) = (Lifted::new(&program, &[]).unwrap(), &mut Work::default());
        let centre = pin(&program, None, &guess, work).remove(0).centre.unwrap();
        boxes.map(|sides| {
            centre.closes(&program, &lifted, &sides.map(|[low, high]| Range { low, high }), work)
        })
    }

    #[test]
    fn a_convex_lagrangian_closes_the_whole_space() {
        let (all, half) = ([f64::NEG_INFINITY, f64::INFINITY], 0.5f64.sqrt());
        assert_eq!(closes("min x + y s.t. x^2 + y^2 = 1", [-half; 2], [[all; 2]]), [true]);
        assert_eq!(closes("min x + y s.t. x^2 + y^2 = 1", [half; 2], [[[0.7, 0.71]; 2]]), [false]);
    }

    #[test]
    fn a_sharp_vertex_closes_boxes_until_they_reach_a_better_point() {
        let text = "min x - x^2 + y s.t. x >= 0, y >= 0";
        let boxes = [[[0.0, 0.99], [0.0, 50.0]], [[0.0, 1.01], [0.0, 1.0]]];
        assert_eq!(closes(text, [0.0; 2], boxes), [true, false]);
    }

    #[test]
    fn curvature_counts_only_along_the_active_constraints() {
        let near = [[-0.1, 0.1]; 2];
        assert_eq!(closes("min x^2 - 9*y^2 s.t. x = 4*y", [0.0; 2], [near]), [true]);
        assert_eq!(closes("min x^2 - 9*y^2 s.t. x = 2*y", [0.0; 2], [near]), [false]);
        let boxes = [near, [[-1.0, 1.0], [0.0, 2.0]]];
        assert_eq!(closes("min x^2 + y + 3*x*y s.t. y >= 0", [0.0; 2], boxes), [true, false]);
    }

    #[test]
    fn a_local_minimiser_does_not_close_the_box_of_a_better_one() {
        let boxes = [[[0.9, 1.4], [-9.0, 9.0]], [[-1.5, -1.0], [-1.0, 1.0]]];
        assert_eq!(
            closes("min x^4 - 3*x^2 + x + y^2", [1.130_901_122_629_986, 0.0], boxes),
            [true, false]
        );
    }
}
