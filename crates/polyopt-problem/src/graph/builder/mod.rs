//! Building a graph within the limits.

mod finish;
mod operations;

use hashbrown::{HashMap, HashSet};
use polyopt_poly::limits::MAX_BITS;
use polyopt_poly::{Monomial, QPolynomial};

pub use self::operations::{Mark, OperationError};
use super::size::Size;
use super::{monomial_of, reached};
use crate::limits::{MAX_DEFERRED_STEPS, MAX_DEGREE, MAX_TERMS};
use crate::{Constraint, Expansion, ExpansionError, Operation};

/// The atoms of the first operation and the first node, until the number of variables is known.
const FIRST_OPERATION: usize = 1 << 30;
const FIRST_NODE: usize = 1 << 31;

type Result<T> = std::result::Result<T, ExpansionError>;

/// Multiplies expressions without expanding them, and ends with their [`Problem`](crate::Problem).
///
/// Whoever gets the problem may still want it expanded. So a product is put off only while an
/// estimate shows that to be within [`MAX_DEFERRED_STEPS`]. Past that it is expanded at once, on a
/// budget, and what is too large is refused where it stands.
#[derive(Clone, Debug, Default)]
pub struct GraphBuilder {
    nodes: Vec<(QPolynomial, Size)>,
    atoms: HashMap<QPolynomial, usize>,
    expanded: HashMap<usize, QPolynomial>,
    deferred_steps: f64,
    deferred_terms: f64,
    expansion: Expansion,
    /// The budget for finding out whether an argument cancels to a constant.
    trials: Expansion,
    operations: Vec<Operation>,
    operation_atoms: HashMap<Operation, usize>,
    /// How many operations stand inside one another in each atom that has any.
    depths: HashMap<usize, usize>,
    /// What must hold for the operations so far to be defined.
    requirements: Vec<Constraint>,
}

fn has_nodes(expression: &QPolynomial) -> bool {
    expression.variable_bound() > FIRST_NODE
}

impl GraphBuilder {
    /// The budget for arithmetic that is done at once.
    pub fn expansion(&mut self) -> &mut Expansion {
        &mut self.expansion
    }

    /// The product. A constant factor is multiplied into a sum, and any other makes the sum a node.
    pub fn product(&mut self, left: &QPolynomial, right: &QPolynomial) -> Result<QPolynomial> {
        if left.degree() == 0 || right.degree() == 0 {
            return self.expansion.product(left, right);
        }
        let (left, right) = (self.bracket(left)?, self.bracket(right)?);
        let product = self.expansion.product(&left, &right)?;
        self.defer_or_expand(product)
    }

    /// A power, with 0^0 = 1.
    pub fn power(&mut self, base: &QPolynomial, exponent: u32) -> Result<QPolynomial> {
        if exponent < 2 {
            return self.expansion.power(base, exponent);
        }
        let base = self.bracket(base)?;
        let power = self.expansion.power(&base, exponent)?;
        self.defer_or_expand(power)
    }

    /// Takes an expression that will be kept, and returns the form to keep.
    pub fn settle(&mut self, expression: QPolynomial) -> Result<QPolynomial> {
        let expression = self.defer_or_expand(expression)?;
        if has_nodes(&expression) {
            let size = self.size(&expression);
            self.deferred_steps += size.steps;
            self.deferred_terms += size.terms;
        }
        Ok(expression)
    }

    /// The expression in the variables and the operations alone.
    pub fn expand(&mut self, expression: QPolynomial) -> Result<QPolynomial> {
        if !has_nodes(&expression) {
            return Ok(expression);
        }
        let is_new = |atom| atom >= FIRST_NODE && !self.expanded.contains_key(&atom);
        for atom in reached(&expression, |atom| self.node(atom), is_new) {
            let node = self.multiply_out(self.nodes[atom - FIRST_NODE].0.clone())?;
            self.expanded.insert(atom, node);
        }
        self.multiply_out(expression)
    }

    /// Whether a variable occurs in an expression, or in a node or an operation below it.
    pub fn mentions(&self, expression: &QPolynomial, variable: usize) -> bool {
        self.below([expression]).contains(&variable)
    }

    /// The atoms that some expressions depend on.
    fn below<'a>(&self, expressions: impl IntoIterator<Item = &'a QPolynomial>) -> HashSet<usize> {
        let mut waiting: Vec<usize> =
            expressions.into_iter().flat_map(QPolynomial::variables).collect();
        let mut found = HashSet::new();
        while let Some(atom) = waiting.pop() {
            if found.insert(atom) {
                let arguments = self.operation(atom).into_iter().flat_map(Operation::arguments);
                waiting.extend(arguments.chain(self.node(atom)).flat_map(QPolynomial::variables));
            }
        }
        found
    }

    /// The operation whose value an atom is.
    pub fn operation(&self, atom: usize) -> Option<&Operation> {
        self.operations.get(atom.checked_sub(FIRST_OPERATION)?)
    }

    fn depth(&self, expression: &QPolynomial) -> usize {
        if self.depths.is_empty() {
            return 0;
        }
        expression
            .variables()
            .iter()
            .filter_map(|atom| self.depths.get(atom).copied())
            .max()
            .unwrap_or(0)
    }

    /// The sum that an atom stands for.
    pub fn node(&self, atom: usize) -> Option<&QPolynomial> {
        Some(&self.nodes[atom.checked_sub(FIRST_NODE)?].0)
    }

    fn size(&self, expression: &QPolynomial) -> Size {
        Size::of(expression, |atom| {
            atom.checked_sub(FIRST_NODE).map_or_else(|| Size::variable(atom), |n| self.nodes[n].1)
        })
    }

    /// The expression as one term. A sum and its negative share a node.
    fn bracket(&mut self, expression: &QPolynomial) -> Result<QPolynomial> {
        let [(_, lead), _, ..] = expression.terms() else { return Ok(expression.clone()) };
        let (sign, copy) = (if *lead < 0u32 { -1 } else { 1 }, self.expansion.copy(expression)?);
        let node = if sign < 0 { -copy } else { copy };
        let atom = match self.atoms.get(&node) {
            Some(&known) => known,
            None => {
                let (atom, settled) = (FIRST_NODE + self.nodes.len(), self.settle(node.clone())?);
                let (size, depth) = (self.size(&settled), self.depth(&settled));
                self.depths.extend((depth > 0).then_some((atom, depth)));
                self.nodes.push((settled, size));
                self.atoms.insert(node, atom);
                atom
            }
        };
        Ok(QPolynomial::term(Monomial::power(atom, 1), sign.into()))
    }

    fn defer_or_expand(&mut self, expression: QPolynomial) -> Result<QPolynomial> {
        let can_wait = |size: Size| {
            self.deferred_steps + size.steps <= MAX_DEFERRED_STEPS as f64
                && self.deferred_terms + size.terms <= MAX_TERMS as f64
                && size.degree() <= MAX_DEGREE
                && size.bits <= MAX_BITS as f64
        };
        if !has_nodes(&expression) || can_wait(self.size(&expression)) {
            return Ok(expression);
        }
        self.expand(expression)
    }

    /// Replaces nodes, all of which have been expanded.
    fn multiply_out(&mut self, expression: QPolynomial) -> Result<QPolynomial> {
        let mut sum = Vec::new();
        for (monomial, coefficient) in expression.into_terms() {
            let (nodes, variables): (Vec<_>, Vec<_>) =
                monomial.powers().partition(|p| p.0 >= FIRST_NODE);
            let mut term = QPolynomial::term(monomial_of(&variables), coefficient);
            for (atom, exponent) in nodes {
                let power = self.expansion.power(&self.expanded[&atom], exponent)?;
                let is_one = term == QPolynomial::one();
                term = if is_one { power } else { self.expansion.product(&term, &power)? };
            }
            self.expansion.append(&mut sum, term)?;
        }
        self.expansion.collect(sum)
    }
}
