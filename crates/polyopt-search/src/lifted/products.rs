//! Linear constraints that can be multiplied by a variable within the products at hand.

use polyopt_interval::{Constant, Gate, Range};

use super::Lifted;

/// Each is looked at in every round of cuts, so they must not outnumber the gates by much.
const MOST_ROW_PRODUCTS: usize = 1000;

/// A linear sum times a variable, term by term.
pub(crate) struct RowProduct {
    pub(crate) sum: usize,
    pub(crate) variable: usize,
    /// The terms whose products have gates: each operand, its product and its coefficient.
    pub(crate) present: Vec<(usize, usize, Constant)>,
    /// The others, which are replaced by their bounds.
    pub(crate) missing: Vec<(usize, Constant)>,
}

impl RowProduct {
    pub(super) fn all(lifted: &Lifted) -> Vec<Self> {
        let sums = lifted.relaxed_gates[lifted.column_count..].iter().copied();
        let constraints = sums
            .filter(|&sum| lifted.is_linear(sum) && lifted.required[sum].to_range() != Range::ALL);
        let pairs = constraints
            .flat_map(|sum| (0..lifted.circuit.inputs()).map(move |variable| (sum, variable)));
        pairs
            .filter_map(|(sum, variable)| Self::of(lifted, sum, variable))
            .take(MOST_ROW_PRODUCTS)
            .collect()
    }

    fn of(lifted: &Lifted, sum: usize, variable: usize) -> Option<Self> {
        let Gate::Sum { terms, .. } = lifted.gate(sum) else { return None };
        let mut found = Self { sum, variable, present: Vec::new(), missing: Vec::new() };
        for (operand, coefficient) in terms {
            let product = match *operand == variable {
                true => Gate::Power(variable, 2),
                false => Gate::Product(variable.min(*operand), variable.max(*operand)),
            };
            match lifted.circuit.find(&product).filter(|&gate| lifted.positions[gate].is_some()) {
                Some(gate) => found.present.push((*operand, gate, coefficient.clone())),
                None if found.missing.len() > terms.len() / 4 => return None,
                None => found.missing.push((*operand, coefficient.clone())),
            }
        }
        (found.present.len() >= 2).then_some(found)
    }
}
