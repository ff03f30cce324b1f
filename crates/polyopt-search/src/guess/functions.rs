//! A circuit's functions, as the local solver wants them.

use polyopt_interval::Circuit;
use polyopt_numeric::{LocalPoint, Requirement, Smooth, SparseGradient};
use polyopt_poly::QPolynomial;

use crate::lifted::SumOfSquares;
use crate::program::{Powers, Program, Row, Wiring};
use crate::work::Work;

pub(crate) struct Functions {
    circuit: Circuit,
    outputs: Vec<usize>,
    pub(super) requirements: Vec<Requirement>,
    /// The operations of one evaluation, and of one Newton step.
    costs: (usize, usize),
}

fn requirement(row: &Row) -> Requirement {
    if row.is_equation { Requirement::Zero } else { Requirement::NonNegative }
}

impl Functions {
    pub(crate) fn of(program: &Program) -> Self {
        Self::new(
            program.circuit.clone(),
            program.outputs.clone(),
            program.rows.iter().map(requirement).collect(),
        )
    }

    /// The rows, and one more equation for each residual, with nothing to minimise.
    pub(crate) fn of_residuals(program: &Program, squares: &SumOfSquares) -> Self {
        let (mut wiring, zero) =
            (Wiring::new(&program.unknowns, Powers::Direct), QPolynomial::zero());
        let functions = [&zero]
            .into_iter()
            .chain(program.rows.iter().map(|row| &row.expression))
            .chain(&squares.residuals);
        let outputs = functions.map(|function| wiring.gate(&squares.graph, function)).collect();
        let requirements = program
            .rows
            .iter()
            .map(requirement)
            .chain(squares.residuals.iter().map(|_| Requirement::Zero));
        Self::new(wiring.circuit, outputs, requirements.collect())
    }

    fn new(circuit: Circuit, outputs: Vec<usize>, requirements: Vec<Requirement>) -> Self {
        let operands = || circuit.gates().iter().flat_map(|gate| gate.operands());
        let slopes: usize = operands().map(|operand| circuit.support(operand).len()).sum();
        let squares: usize =
            outputs[1..].iter().map(|&gate| circuit.support(gate).len().pow(2)).sum();
        let costs =
            (300 + 10 * operands().count(), 5000 + 60 * slopes + squares + circuit.inputs().pow(3));
        Self { circuit, outputs, requirements, costs }
    }

    pub(super) fn charge(&self, found: &LocalPoint, work: &mut Work) {
        work.floats(found.evaluations * self.costs.0 + found.steps * self.costs.1);
    }
}

impl Smooth for Functions {
    fn values(&self, point: &[f64]) -> Vec<f64> {
        let values = self.circuit.evaluate(point);
        self.outputs.iter().map(|&gate| values[gate]).collect()
    }

    fn derivatives(&self, point: &[f64], weights: &[f64]) -> (Vec<SparseGradient>, Vec<f64>) {
        let derivatives = self.circuit.differentiate(point);
        let gradient = |&gate: &usize| {
            self.circuit
                .support(gate)
                .iter()
                .copied()
                .zip(derivatives.gradient(gate).iter().copied())
                .collect()
        };
        let hessian =
            derivatives.hessian(self.outputs.iter().copied().zip(weights.iter().copied()));
        (self.outputs.iter().map(gradient).collect(), hessian.into_entries())
    }
}
