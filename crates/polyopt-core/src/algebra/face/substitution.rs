//! Eliminating the variables that equations define.

use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use polyopt_poly::{Integer, Monomial, QPolynomial, Rational, ZPolynomial};

use super::{Condition, Face};

/// A substitution that is not linear may raise degrees up to this, or to the highest there already.
const HARMLESS_DEGREE: u64 = 4;

/// `variable = numerator / denominator`, with a positive denominator.
#[derive(Debug)]
pub(super) struct Definition {
    pub(super) variable: usize,
    numerator: ZPolynomial,
    denominator: Integer,
}

impl Definition {
    pub(super) fn constant(variable: usize, value: &Rational) -> Self {
        let (numerator, denominator) = QPolynomial::constant(value.clone()).clear_denominators();
        Self { variable, numerator, denominator: denominator.into() }
    }

    /// Solves an equation for a variable that occurs in one term, alone and to the first power.
    fn from_equation(equation: &ZPolynomial, variable: usize) -> Option<Self> {
        let mut occurrences =
            equation.terms().iter().filter(|(monomial, _)| monomial.exponent(variable) > 0);
        let (monomial, coefficient) =
            occurrences.next().filter(|(monomial, _)| monomial.degree() == 1)?;
        occurrences.next().is_none().then(|| {
            let rest = equation - ZPolynomial::term(monomial.clone(), coefficient.clone());
            let numerator = if *coefficient < 0 { rest } else { -rest };
            Self { variable, numerator, denominator: coefficient.abs() }
        })
    }

    pub(super) fn value(&self) -> QPolynomial {
        self.numerator.map_coefficients(|c| Rational::from_integers_ref(c, &self.denominator))
    }

    /// The polynomial after the substitution, times the positive number that is also returned.
    fn apply(&self, polynomial: &ZPolynomial) -> (ZPolynomial, Integer) {
        if self.denominator == 1 {
            return (polynomial.substitute(self.variable, &self.numerator), Integer::from(1));
        }
        let degree = polynomial.degree_in(self.variable);
        let power = |exponent: u32| (&self.denominator).pow(exponent.into());
        let terms = polynomial
            .terms()
            .iter()
            .map(|(m, c)| (m.clone(), c * power(degree - m.exponent(self.variable))));
        (ZPolynomial::from_terms(terms).substitute(self.variable, &self.numerator), power(degree))
    }

    fn degree_after(&self, monomial: &Monomial) -> u64 {
        let exponent = u64::from(monomial.exponent(self.variable));
        u64::from(monomial.degree()) - exponent + exponent * u64::from(self.numerator.degree())
    }
}

impl Face {
    pub(super) fn conditions(&self) -> impl Iterator<Item = &Condition> + Clone {
        self.equations.iter().chain(&self.undecided).chain(&self.inactive).chain([&self.objective])
    }

    /// Eliminates one variable by the simplest equation that defines one, and says if it could.
    pub(super) fn eliminate_defined_variable(&mut self) -> bool {
        let mut equations: Vec<&Condition> = self.equations.iter().collect();
        equations
            .sort_by_key(|equation| (equation.polynomial().degree(), equation.variables().len()));
        let definition = equations.into_iter().find_map(|equation| self.best_definition(equation));
        definition.map(|definition| self.substitute(definition)).is_some()
    }

    /// Of the variables that an equation defines, the one whose elimination disturbs least.
    fn best_definition(&self, equation: &Condition) -> Option<Definition> {
        let linear_terms =
            equation.polynomial().terms().iter().filter(|(monomial, _)| monomial.degree() == 1);
        let variables =
            linear_terms.flat_map(|(monomial, _)| monomial.powers().map(|(variable, _)| variable));
        // An integer's equation is left for branching, which keeps it whole.
        let mut variables: Vec<usize> =
            variables.filter(|&v| !self.unknowns[v].is_integer).collect();
        if variables.len() > 1 {
            variables.sort_by_cached_key(|&v| {
                let touched = self.conditions().filter(|condition| condition.involves(v));
                touched
                    .map(|condition| u64::from(condition.polynomial().degree()).pow(2))
                    .sum::<u64>()
            });
        }
        let mut definitions = variables
            .into_iter()
            .filter_map(|v| Definition::from_equation(equation.polynomial(), v));
        definitions.find(|definition| {
            definition.numerator.degree() <= 1 || self.keeps_degrees_low(definition)
        })
    }

    fn keeps_degrees_low(&self, definition: &Definition) -> bool {
        let highest = self
            .conditions()
            .map(|c| u64::from(c.polynomial().degree()))
            .fold(HARMLESS_DEGREE, u64::max);
        let touched = self.conditions().filter(|condition| condition.involves(definition.variable));
        touched
            .flat_map(|c| c.polynomial().terms())
            .all(|(monomial, _)| definition.degree_after(monomial) <= highest)
    }

    pub(super) fn substitute(&mut self, definition: Definition) {
        let variable = definition.variable;
        let constraints =
            self.equations.iter_mut().chain(&mut self.undecided).chain(&mut self.inactive);
        for constraint in constraints.filter(|constraint| constraint.involves(variable)) {
            *constraint =
                Condition::new(definition.apply(constraint.polynomial()).0.primitive_part());
        }
        if self.objective.involves(variable) {
            let (numerator, factor) = definition.apply(self.objective.polynomial());
            self.set_objective(numerator, factor);
        }
        self.live.retain(|&v| v != variable);
        self.definitions.push(Arc::new(definition));
        self.has_new_equations = true;
    }

    /// Replaces the objective's numerator by `numerator / factor`, in lowest terms.
    pub(super) fn set_objective(&mut self, mut numerator: ZPolynomial, factor: Integer) {
        if factor != 1 {
            // The denominator rides along as the coefficient of an unused variable, so that it
            // shares in the removal of the common factor.
            let spare = Monomial::power(self.unknowns.len(), 1);
            let joined = (numerator + ZPolynomial::term(spare.clone(), &self.denominator * factor))
                .primitive_part();
            self.denominator = joined.coefficient(&spare);
            numerator = joined - ZPolynomial::term(spare, self.denominator.clone());
        }
        self.objective = Condition::new(numerator);
    }
}
