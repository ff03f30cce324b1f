//! Choosing a variable that an equation defines, and eliminating it.

use polyopt_modular::interrupt::spend;

use super::Face;
use super::constraints::Constraints;
use super::definition::Definition;
use super::shared_polynomial::SharedPolynomial;
use crate::algebra::change::Change;

/// A substitution that is not linear may raise degrees up to this, or to the highest there already.
const HARMLESS_DEGREE: u64 = 4;

/// Eliminates one variable by the simplest equation that defines one.
pub(super) fn eliminate_defined_variable(face: &mut Face) -> Change {
    let mut equations: Vec<_> = face.constraints.equations.iter().collect();
    equations.sort_by_key(|equation| (equation.polynomial().degree(), equation.variables().len()));
    let definition = equations.into_iter().find_map(|equation| best_definition(face, equation));
    let Some(definition) = definition else { return Change::Unchanged };
    face.constraints_mut().substitute(definition);
    Change::Changed
}

/// Of the variables that an equation defines, the one whose elimination disturbs least.
fn best_definition(face: &Face, equation: &SharedPolynomial) -> Option<Definition> {
    let linear_terms =
        equation.polynomial().terms().iter().filter(|(monomial, _)| monomial.degree() == 1);
    let variables =
        linear_terms.flat_map(|(monomial, _)| monomial.powers().map(|(variable, _)| variable));
    // An integer's equation is left for branching, which keeps it whole.
    let mut variables: Vec<usize> = variables.filter(|&v| !face.unknowns[v].is_integer).collect();
    let per_variable =
        8 * face.constraints.count() + 5 * equation.polynomial().terms().len() as u64;
    spend(50 + variables.len() as u64 * per_variable);
    if variables.len() > 1 {
        variables.sort_by_cached_key(|&v| {
            let touched = face.constraints.polynomials().filter(|p| p.involves(v));
            touched.map(|p| u64::from(p.polynomial().degree()).pow(2)).sum::<u64>()
        });
    }
    let mut definitions =
        variables.into_iter().filter_map(|v| Definition::from_equation(equation.polynomial(), v));
    definitions.find(|definition| {
        definition.is_affine() || keeps_degrees_low(&face.constraints, definition)
    })
}

fn keeps_degrees_low(constraints: &Constraints, definition: &Definition) -> bool {
    spend(constraints.polynomials().map(|p| 10 + 3 * p.polynomial().terms().len() as u64).sum());
    let degrees = constraints.polynomials().map(|p| u64::from(p.polynomial().degree()));
    let highest = degrees.fold(HARMLESS_DEGREE, u64::max);
    let touched = constraints.polynomials().filter(|p| p.involves(definition.variable));
    touched
        .flat_map(|p| p.polynomial().terms())
        .all(|(monomial, _)| definition.degree_after(monomial) <= highest)
}
