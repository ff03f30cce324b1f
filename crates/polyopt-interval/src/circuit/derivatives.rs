//! Gradients and Hessians of the gates, at a point or over a box.

use super::{Circuit, Gate};
use crate::{Matrix, Scalar};

/// The value and the gradient of every gate of a circuit.
#[derive(Clone, Debug)]
pub struct Derivatives<'a, T> {
    circuit: &'a Circuit,
    values: Vec<T>,
    /// The gradients one after another, each along its gate's support.
    slopes: Vec<T>,
    starts: Vec<usize>,
}

impl Circuit {
    /// The derivatives where the inputs have these values.
    pub fn differentiate<T: Scalar>(&self, inputs: &[T]) -> Derivatives<'_, T> {
        let zero = || T::of_float(0.0);
        let mut found = Derivatives {
            circuit: self,
            values: self.evaluate(inputs),
            slopes: vec![T::of_float(1.0); self.inputs],
            starts: (0..=self.inputs).collect(),
        };
        let mut dense = vec![zero(); self.inputs];
        for gate in self.inputs..self.gates.len() {
            found.for_each_partial(gate, |operand, partial| {
                for (&input, slope) in self.support(operand).iter().zip(found.gradient(operand)) {
                    accumulate(&mut dense[input], partial.clone() * slope.clone());
                }
            });
            let support = self.support(gate).iter();
            found.slopes.extend(support.map(|&input| std::mem::replace(&mut dense[input], zero())));
            found.starts.push(found.slopes.len());
        }
        found
    }
}

fn accumulate<T: Scalar>(sum: &mut T, term: T) {
    *sum = sum.clone() + term;
}

impl<T: Scalar> Derivatives<'_, T> {
    /// The value of each gate.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// A gate's derivatives by the inputs of its [support](Circuit::support).
    pub fn gradient(&self, gate: usize) -> &[T] {
        &self.slopes[self.starts[gate]..self.starts[gate + 1]]
    }

    /// A gate's derivatives by all inputs.
    pub fn dense_gradient(&self, gate: usize) -> Vec<T> {
        let mut dense = vec![T::of_float(0.0); self.circuit.inputs];
        for (&input, slope) in self.circuit.support(gate).iter().zip(self.gradient(gate)) {
            dense[input] = slope.clone();
        }
        dense
    }

    /// The Hessian of a weighted sum of gates.
    pub fn hessian(&self, weights: impl IntoIterator<Item = (usize, T)>) -> Matrix<T> {
        let inputs = self.circuit.inputs;
        let mut adjoints = vec![T::of_float(0.0); self.values.len()];
        weights.into_iter().for_each(|(gate, weight)| accumulate(&mut adjoints[gate], weight));
        let mut hessian = Matrix::from_fn(inputs, inputs, |_, _| T::of_float(0.0));
        for gate in (inputs..self.values.len()).rev() {
            let adjoint = adjoints[gate].clone();
            if adjoint.is_zero() {
                continue;
            }
            self.for_each_partial(gate, |operand, partial| {
                accumulate(&mut adjoints[operand], adjoint.clone() * partial);
            });
            match self.circuit.gates[gate] {
                Gate::Product(a, b) => self.add_cross(&mut hessian, &adjoint, a, b),
                Gate::Power(base, exponent) => {
                    let factor = T::of_float(exponent.into()) * T::of_float((exponent - 1).into());
                    let weight = adjoint * factor * self.values[base].power(exponent - 2);
                    self.add_square(&mut hessian, &weight, base);
                }
                Gate::Input | Gate::Sum { .. } => {}
            }
        }
        for i in 0..inputs {
            (0..i).for_each(|j| hessian[(j, i)] = hessian[(i, j)].clone());
        }
        hessian
    }

    fn for_each_partial(&self, gate: usize, mut visit: impl FnMut(usize, T)) {
        match self.circuit.gates[gate] {
            Gate::Input => {}
            Gate::Sum { ref terms, .. } => terms.iter().for_each(|(g, c)| visit(*g, T::of(c))),
            Gate::Product(a, b) => {
                visit(a, self.values[b].clone());
                visit(b, self.values[a].clone());
            }
            Gate::Power(base, exponent) => {
                visit(base, T::of_float(exponent.into()) * self.values[base].power(exponent - 1));
            }
        }
    }

    fn entries(&self, gate: usize) -> impl Iterator<Item = (usize, &T)> {
        self.circuit.support(gate).iter().copied().zip(self.gradient(gate))
    }

    /// Adds a multiple of ∇a ∇bᵀ + ∇b ∇aᵀ to the lower triangle.
    fn add_cross(&self, hessian: &mut Matrix<T>, weight: &T, a: usize, b: usize) {
        for (i, left) in self.entries(a) {
            let left = weight.clone() * left.clone();
            for (j, right) in self.entries(b) {
                let term = left.clone() * right.clone();
                let term = if i == j { term.clone() + term } else { term };
                accumulate(&mut hessian[(i.max(j), i.min(j))], term);
            }
        }
    }

    /// Adds a multiple of ∇a ∇aᵀ to the lower triangle.
    fn add_square(&self, hessian: &mut Matrix<T>, weight: &T, a: usize) {
        for (position, (i, left)) in self.entries(a).enumerate() {
            accumulate(&mut hessian[(i, i)], weight.clone() * left.power(2));
            let left = weight.clone() * left.clone();
            for (j, right) in self.entries(a).take(position) {
                accumulate(&mut hessian[(i, j)], left.clone() * right.clone());
            }
        }
    }
}
