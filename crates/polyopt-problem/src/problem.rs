//! A polynomial optimisation problem.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use hashbrown::HashSet;
use polyopt_poly::{Monomial, QPolynomial};

use crate::Graph;

/// Whether the least or the greatest value is sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// The infimum.
    Minimize,
    /// The supremum.
    Maximize,
}

/// How a polynomial compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    LessOrEqual,
    /// `>`
    Greater,
    /// `>=`
    GreaterOrEqual,
}

impl Relation {
    /// Whether a number that compares with zero as `sign` says is in this relation to zero.
    pub fn holds(self, sign: Ordering) -> bool {
        match self {
            Self::Equal => sign.is_eq(),
            Self::NotEqual => sign.is_ne(),
            Self::Less => sign.is_lt(),
            Self::LessOrEqual => sign.is_le(),
            Self::Greater => sign.is_gt(),
            Self::GreaterOrEqual => sign.is_ge(),
        }
    }

    /// The relation as a problem file spells it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }
}

/// The values that a variable may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// Any real number.
    Real,
    /// Any integer. The constraints or a feasible point's value must bound it on both sides.
    Integer,
    /// 0 or 1.
    Binary,
}

/// A named unknown.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Variable {
    /// The name that answers show.
    pub name: String,
    /// The values that it may take.
    pub domain: Domain,
}

impl Variable {
    /// A variable with this name and domain.
    pub fn new(name: impl Into<String>, domain: Domain) -> Self {
        Self { name: name.into(), domain }
    }
}

/// The condition `polynomial relation 0`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Constraint {
    /// The left side.
    pub polynomial: QPolynomial,
    /// How it compares with zero.
    pub relation: Relation,
}

impl Constraint {
    /// The condition `polynomial relation 0`.
    pub fn new(polynomial: QPolynomial, relation: Relation) -> Self {
        Self { polynomial, relation }
    }
}

/// Why the parts given do not make a problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// A polynomial uses a variable past the end of the list.
    #[error("a polynomial uses variable number {0}, which is not declared")]
    UndeclaredVariable(usize),
    /// Two variables share a name.
    #[error("two variables are named `{0}`")]
    DuplicateName(String),
    /// There are more than [`Problem::MAX_VARIABLES`] variables.
    #[error("{0} variables are more than the limit of {max}", max = Problem::MAX_VARIABLES)]
    TooManyVariables(usize),
    /// A polynomial's degree is above [`Problem::MAX_DEGREE`].
    #[error("degree {0} is above the limit of {max}", max = Problem::MAX_DEGREE)]
    DegreeTooHigh(u32),
}

/// An objective and constraints. Variable `i` of each polynomial is `variables()[i]`.
///
/// It keeps them as they were written, over a [`Graph`], and expands them when first asked for
/// polynomials. Problems are equal if those are. Clones share their data.
#[derive(Clone, Debug)]
pub struct Problem(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    variables: Vec<Variable>,
    sense: Sense,
    graph: Graph,
    objective: QPolynomial,
    constraints: Vec<Constraint>,
    expanded: OnceLock<Problem>,
}

impl Problem {
    /// The most variables that a problem may have.
    pub const MAX_VARIABLES: usize = 100_000;
    /// The highest total degree of the objective or of a constraint.
    pub const MAX_DEGREE: u32 = 100_000;

    /// Checks the parts against each other and against the limits.
    pub fn new(
        variables: Vec<Variable>,
        sense: Sense,
        objective: QPolynomial,
        constraints: Vec<Constraint>,
    ) -> Result<Self, ProblemError> {
        Self::with_graph(Graph::new(variables.len()), variables, sense, objective, constraints)
    }

    /// [`new`](Self::new) for expressions in the atoms of a graph of these variables.
    pub fn with_graph(
        graph: Graph,
        variables: Vec<Variable>,
        sense: Sense,
        objective: QPolynomial,
        constraints: Vec<Constraint>,
    ) -> Result<Self, ProblemError> {
        if graph.variable_count() != variables.len() {
            return Err(ProblemError::UndeclaredVariable(
                graph.variable_count().min(variables.len()),
            ));
        }
        if variables.len() > Self::MAX_VARIABLES {
            return Err(ProblemError::TooManyVariables(variables.len()));
        }
        let mut names = HashSet::new();
        if let Some(repeat) = variables.iter().find(|v| !names.insert(&v.name)) {
            return Err(ProblemError::DuplicateName(repeat.name.clone()));
        }
        let mut degrees = vec![1u32; variables.len()];
        let degree = |expression: &QPolynomial, degrees: &[u32]| {
            let of_term = |(monomial, _): &(Monomial, _)| {
                let parts = monomial.powers().map(|(atom, e)| degrees[atom].saturating_mul(e));
                parts.fold(0, u32::saturating_add)
            };
            expression.terms().iter().map(of_term).max().unwrap_or(0)
        };
        while let Some(node) = graph.node(degrees.len()) {
            degrees.push(degree(node, &degrees));
        }
        for expression in constraints.iter().map(|c| &c.polynomial).chain([&objective]) {
            if expression.variable_bound() > graph.atom_count() {
                return Err(ProblemError::UndeclaredVariable(expression.variable_bound() - 1));
            }
            if degree(expression, &degrees) > Self::MAX_DEGREE {
                return Err(ProblemError::DegreeTooHigh(degree(expression, &degrees)));
            }
        }
        drop(names);
        let expanded = OnceLock::new();
        Ok(Self(Arc::new(Parts { variables, sense, graph, objective, constraints, expanded })))
    }

    /// The unknowns.
    pub fn variables(&self) -> &[Variable] {
        &self.0.variables
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.0.sense
    }

    /// The function to optimise, expanded.
    pub fn objective(&self) -> &QPolynomial {
        &self.cached_expansion().0.objective
    }

    /// The conditions that a feasible point meets, beside its variables' domains, expanded.
    pub fn constraints(&self) -> &[Constraint] {
        &self.cached_expansion().0.constraints
    }

    /// The atoms of the written objective and constraints.
    pub fn graph(&self) -> &Graph {
        &self.0.graph
    }

    /// The objective as an expression of the [`graph`](Self::graph).
    pub fn written_objective(&self) -> &QPolynomial {
        &self.0.objective
    }

    /// The constraints as expressions of the [`graph`](Self::graph).
    pub fn written_constraints(&self) -> &[Constraint] {
        &self.0.constraints
    }

    /// The same problem with no nodes. It is worked out anew on each call, so the work that a run
    /// counts does not depend on what was asked before.
    pub fn expanded(&self) -> Self {
        if self.is_expanded() {
            return self.clone();
        }
        let Parts { variables, sense, graph, objective, constraints, .. } = &*self.0;
        let expand = |c: &Constraint| Constraint::new(graph.expand(&c.polynomial), c.relation);
        Self(Arc::new(Parts {
            variables: variables.clone(),
            sense: *sense,
            graph: Graph::new(variables.len()),
            objective: graph.expand(objective),
            constraints: constraints.iter().map(expand).collect(),
            expanded: OnceLock::new(),
        }))
    }

    fn is_expanded(&self) -> bool {
        self.0.graph.atom_count() == self.0.variables.len()
    }

    fn cached_expansion(&self) -> &Self {
        if self.is_expanded() {
            return self;
        }
        // No lock is held meanwhile, since a run may be paused in the middle of expanding.
        self.0.expanded.get().unwrap_or_else(|| {
            let expanded = self.expanded();
            self.0.expanded.get_or_init(|| expanded)
        })
    }

    fn identity(&self) -> (&[Variable], Sense, &QPolynomial, &[Constraint]) {
        (self.variables(), self.sense(), self.objective(), self.constraints())
    }
}

impl PartialEq for Problem {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Problem {}

impl Hash for Problem {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}
