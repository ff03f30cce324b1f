//! Building the functions that are not polynomial.

use hashbrown::HashSet;
use malachite::base::num::arithmetic::traits::{Abs, CheckedRoot, Reciprocal};
use malachite::base::num::logic::traits::SignificantBits;
use polyopt_poly::{QPolynomial, Rational};

use super::{FIRST_OPERATION, GraphBuilder, has_nodes};
use crate::limits::{MAX_DEGREE, MAX_OPERATION_DEPTH, MAX_OPERATIONS};
use crate::{Constraint, ExpansionError, Formula, Operation, Relation, Sense};

/// Why an operation cannot be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OperationError {
    /// A divisor is zero everywhere.
    #[error("division by zero")]
    DivisionByZero,
    /// An exponent's denominator is above [`MAX_DEGREE`].
    #[error("the denominator of an exponent is above the limit of {MAX_DEGREE}")]
    RootOrder,
    /// A minimum or a maximum has no argument.
    #[error("a minimum or maximum needs an argument")]
    NoArguments,
    /// It passes a limit.
    #[error(transparent)]
    TooLarge(#[from] ExpansionError),
}

type Result<T> = std::result::Result<T, OperationError>;

/// A place in the list of what must hold for the operations to be defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark(usize);

impl GraphBuilder {
    /// The quotient. It requires that the divisor is not zero.
    pub fn quotient(
        &mut self,
        dividend: &QPolynomial,
        divisor: &QPolynomial,
    ) -> Result<QPolynomial> {
        if let Some(constant) = self.constant(divisor) {
            if constant == 0u32 {
                return Err(OperationError::DivisionByZero);
            }
            return Ok(self.product(dividend, &QPolynomial::constant(constant.reciprocal()))?);
        }
        let (below, divisor) = self.without_factor(divisor)?;
        // The reciprocal of a base is of a better size than that of its power, and more often shared.
        if let [(monomial, _)] = divisor.terms()
            && let [(atom, exponent @ 2..)] = Vec::from_iter(monomial.powers())[..]
            && dividend.degree() == 0
        {
            let reciprocal = self.quotient(&QPolynomial::one(), &QPolynomial::variable(atom))?;
            let power = self.power(&reciprocal, exponent)?;
            return Ok(self.product(&power, &dividend.scale(&below.reciprocal()))?);
        }
        self.require(&divisor, Relation::NotEqual)?;
        if dividend.is_zero() {
            return Ok(QPolynomial::zero());
        }
        let (above, dividend) = self.without_factor(dividend)?;
        let factor = self.expansion.multiply(&above, &below.reciprocal())?;
        Ok(self.value_of(Operation::Quotient(dividend, divisor))?.scale(&factor))
    }

    /// A power, with 0^0 = 1. It requires that the base is not negative if the exponent is a
    /// fraction, and not zero if the exponent is negative.
    pub fn rational_power(
        &mut self,
        base: &QPolynomial,
        exponent: &Rational,
    ) -> Result<QPolynomial> {
        let order =
            u32::try_from(exponent.denominator_ref()).ok().filter(|&order| order <= MAX_DEGREE);
        let mut base = match order.ok_or(OperationError::RootOrder)? {
            1 => self.expansion.copy(base)?,
            order => self.root(base, order)?,
        };
        if *exponent.numerator_ref() > MAX_DEGREE {
            base = self.constant(&base).map_or(base, QPolynomial::constant);
        }
        let too_large =
            if base.degree() == 0 { ExpansionError::Digits } else { ExpansionError::Degree };
        let power =
            self.power(&base, u32::try_from(exponent.numerator_ref()).map_err(|_| too_large)?)?;
        if *exponent < 0u32 { self.quotient(&QPolynomial::one(), &power) } else { Ok(power) }
    }

    /// The absolute value.
    pub fn abs(&mut self, argument: &QPolynomial) -> Result<QPolynomial> {
        if let Some(constant) = argument.as_constant() {
            return Ok(QPolynomial::constant(constant.abs()));
        }
        let (factor, argument) = self.without_factor(argument)?;
        Ok(self.value_of(Operation::Abs(argument))?.scale(&factor.abs()))
    }

    /// The least of some expressions, or for [`Sense::Maximize`] the greatest.
    pub fn extremum(&mut self, sense: Sense, arguments: Vec<QPolynomial>) -> Result<QPolynomial> {
        let (mut constants, mut others) = (Vec::new(), Vec::new());
        for argument in arguments {
            // A chain such as max(max(a, b), c) is one operation, however long it is.
            let inner = match (self.as_operation(&argument).cloned(), sense) {
                (Some(Operation::Min(inner)), Sense::Minimize)
                | (Some(Operation::Max(inner)), Sense::Maximize) => {
                    self.expansion.spend(inner.iter().map(|own| own.terms().len() as u64).sum())?;
                    inner
                }
                _ => vec![argument],
            };
            for own in inner {
                match own.as_constant() {
                    Some(constant) => constants.push(constant),
                    None => others.push(own),
                }
            }
        }
        let mut seen = HashSet::new();
        others.retain(|own| seen.insert(own.clone()));
        let constant = if sense == Sense::Minimize {
            constants.into_iter().min()
        } else {
            constants.into_iter().max()
        };
        others.extend(constant.map(QPolynomial::constant));
        match (others.len(), sense) {
            (0 | 1, _) => others.pop().ok_or(OperationError::NoArguments),
            (_, Sense::Minimize) => self.value_of(Operation::Min(others)),
            (_, Sense::Maximize) => self.value_of(Operation::Max(others)),
        }
    }

    /// The first expression where a condition holds, and the second elsewhere.
    pub fn choice(
        &mut self,
        condition: Formula,
        first: QPolynomial,
        second: QPolynomial,
    ) -> Result<QPolynomial> {
        let on_sight = |own: &Constraint| {
            Some(own.relation.holds(own.polynomial.as_constant()?.partial_cmp(&0u32)?))
        };
        match condition.decide(&on_sight) {
            Some(false) => Ok(second),
            None if first != second => self.value_of(Operation::Choice(condition, first, second)),
            _ => Ok(first),
        }
    }

    /// The present end of the list of requirements.
    pub fn mark(&self) -> Mark {
        Mark(self.requirements.len())
    }

    /// Removes what the operations built since a mark require, for a caller that needs them defined
    /// only sometimes, as on one side of an "or". Each comes once.
    pub fn take_requirements(&mut self, since: Mark) -> Vec<Constraint> {
        let (mut taken, mut seen) =
            (self.requirements.split_off(since.0.min(self.requirements.len())), HashSet::new());
        taken.retain(|own| seen.insert(own.clone()));
        taken
    }

    /// One side of an "or": a formula that was built since a mark, and what it requires.
    pub fn where_defined(&mut self, since: Mark, formula: Formula) -> Formula {
        Formula::all(self.take_requirements(since).into_iter().map(Formula::Holds).chain([formula]))
    }

    /// Adds requirements that were taken, as when their expression is used again.
    pub fn restore_requirements(&mut self, requirements: impl IntoIterator<Item = Constraint>) {
        self.requirements.extend(requirements);
    }

    /// Whether an expression may hold an operation.
    pub fn has_operations(&self, expression: &QPolynomial) -> bool {
        self.depth(expression) > 0
    }

    /// The value of an expression that cancels to a constant. Once these trials have used up a
    /// budget of their own, only a plain constant is found.
    pub fn constant(&mut self, expression: &QPolynomial) -> Option<Rational> {
        if !has_nodes(expression) {
            return expression.as_constant();
        }
        std::mem::swap(&mut self.expansion, &mut self.trials);
        let expanded = self.expand(expression.clone());
        std::mem::swap(&mut self.expansion, &mut self.trials);
        if expanded.is_err() {
            self.trials.exhaust();
        }
        expanded.ok()?.as_constant()
    }

    fn root(&mut self, base: &QPolynomial, order: u32) -> Result<QPolynomial> {
        let Some(constant) = self.constant(base) else {
            self.require(base, Relation::GreaterOrEqual)?;
            return self.value_of(Operation::Root(base.clone(), order));
        };
        let base = QPolynomial::constant(constant.clone());
        if constant < 0u32 {
            return self.require(&base, Relation::GreaterOrEqual).map(|()| QPolynomial::zero());
        }
        self.expansion.spend(constant.significant_bits() / 64)?;
        match constant.checked_root(u64::from(order)) {
            Some(root) => Ok(QPolynomial::constant(root)),
            None => self.value_of(Operation::Root(base, order)),
        }
    }

    /// A factor and the rest, such that simple multiples of an expression have the same rest.
    fn without_factor(&mut self, expression: &QPolynomial) -> Result<(Rational, QPolynomial)> {
        let factor = match expression.terms() {
            [(_, only)] => only.clone(),
            [(_, lead), ..] if *lead < 0u32 => (-1).into(),
            _ => 1.into(),
        };
        let rest =
            self.expansion.product(expression, &QPolynomial::constant((&factor).reciprocal()))?;
        Ok((factor, rest))
    }

    fn require(&mut self, expression: &QPolynomial, relation: Relation) -> Result<()> {
        let copy = self.expansion.copy(expression)?;
        let kept = self.settle(copy)?;
        self.requirements.push(Constraint::new(kept, relation));
        Ok(())
    }

    fn as_operation(&self, expression: &QPolynomial) -> Option<&Operation> {
        let atom = expression.variable_bound().checked_sub(1)?;
        self.operation(atom).filter(|_| *expression == QPolynomial::variable(atom))
    }

    /// The atom of an operation, which equal ones share.
    fn value_of(&mut self, operation: Operation) -> Result<QPolynomial> {
        if let Some(&known) = self.operation_atoms.get(&operation) {
            return Ok(QPolynomial::variable(known));
        }
        let depth =
            1 + operation.arguments().into_iter().map(|own| self.depth(own)).max().unwrap_or(0);
        if depth > MAX_OPERATION_DEPTH {
            return Err(ExpansionError::OperationDepth.into());
        }
        if self.operations.len() == MAX_OPERATIONS {
            return Err(ExpansionError::Operations.into());
        }
        let (atom, mut settled) = (FIRST_OPERATION + self.operations.len(), operation.clone());
        for argument in settled.arguments_mut() {
            *argument = self.settle(std::mem::take(argument))?;
        }
        self.operations.push(settled);
        self.operation_atoms.insert(operation, atom);
        self.depths.insert(atom, depth);
        Ok(QPolynomial::variable(atom))
    }
}
