//! A problem that can be edited.

use polyopt::{Constraint, Problem, QPolynomial, Sense, Variable};

/// The parts of a problem, open to change.
#[derive(Clone, Debug)]
pub struct Draft {
    /// The unknowns.
    pub variables: Vec<Variable>,
    /// Whether to minimise or maximise.
    pub sense: Sense,
    /// The function to optimise.
    pub objective: QPolynomial,
    /// The conditions on a feasible point.
    pub constraints: Vec<Constraint>,
}

impl Draft {
    /// The parts of `problem`.
    pub fn of(problem: &Problem) -> Self {
        Self {
            variables: problem.variables().to_vec(),
            sense: problem.sense(),
            objective: problem.objective().clone(),
            constraints: problem.constraints().to_vec(),
        }
    }

    /// The problem with its variables in the draft's order.
    pub fn build(self) -> Problem {
        polyopt_core::Problem::new(self.variables, self.sense, self.objective, self.constraints)
            .expect("edits keep a problem valid")
            .into()
    }

    /// The problem as it reads back from a file, so that a saved file repeats a run.
    pub(super) fn build_as_saved(self) -> Problem {
        as_saved(self.build())
    }

    /// The objective, then the left side of each constraint.
    pub(super) fn polynomials(&mut self) -> impl Iterator<Item = &mut QPolynomial> {
        let sides = self.constraints.iter_mut().map(|constraint| &mut constraint.polynomial);
        [&mut self.objective].into_iter().chain(sides)
    }

    /// Replaces variable `i` by `images[i]` everywhere.
    pub(super) fn compose(&mut self, images: &[QPolynomial]) {
        self.polynomials().for_each(|polynomial| *polynomial = polynomial.compose(images));
    }
}

/// The problem as it reads back from a file.
pub(super) fn as_saved(mut problem: Problem) -> Problem {
    // Writing orders the terms by the variables and reading orders the variables by the terms,
    // so the order can take a few rounds to settle.
    const ROUNDS: usize = 4;
    for _ in 0..ROUNDS {
        let read = Problem::parse(&format!("{problem:#}")).expect("a written problem reads back");
        if read.variables() == problem.variables() {
            return read;
        }
        problem = read;
    }
    problem
}
