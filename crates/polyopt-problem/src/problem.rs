//! A polynomial optimisation problem.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use hashbrown::HashSet;
use polyopt_poly::QPolynomial;

use crate::{Formula, Graph, Operation, Posing};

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

    /// The relation that holds exactly where this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The relation between the negatives.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
            Self::Equal | Self::NotEqual => self,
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
    /// The operation with this number has no argument or no valid order, or uses a later one.
    #[error("operation number {0} is malformed, or depends on a later one")]
    MalformedOperation(usize),
}

/// An objective and constraints. Variable `i` of each polynomial is `variables()[i]`, and any past
/// those are the values of the [`operations`](Self::operations).
///
/// It keeps them as they were written, over a [`Graph`], and expands them when first asked for
/// polynomials. Problems are equal if those are. Clones share their data.
#[derive(Clone, Debug)]
pub struct Problem(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    posing: Posing,
    expanded: OnceLock<Problem>,
}

impl Problem {
    /// The most variables that a problem may have.
    pub const MAX_VARIABLES: usize = 100_000;
    /// The highest total degree of the objective or of a constraint.
    pub const MAX_DEGREE: u32 = crate::limits::MAX_DEGREE;

    /// Checks the parts against each other and against the limits.
    pub fn new(
        variables: Vec<Variable>,
        sense: Sense,
        objective: QPolynomial,
        constraints: Vec<Constraint>,
    ) -> Result<Self, ProblemError> {
        Self::from_posing(Posing { constraints, ..Posing::new(variables, sense, objective) })
    }

    /// [`new`](Self::new) for expressions with brackets and operations, and constraints with "or".
    pub fn from_posing(posing: Posing) -> Result<Self, ProblemError> {
        if posing.variables.len() > Self::MAX_VARIABLES {
            return Err(ProblemError::TooManyVariables(posing.variables.len()));
        }
        let mut names = HashSet::new();
        if let Some(repeat) = posing.variables.iter().find(|v| !names.insert(&v.name)) {
            return Err(ProblemError::DuplicateName(repeat.name.clone()));
        }
        drop(names);
        posing.validate().map(|()| Self::trusted(posing))
    }

    /// For parts that come from those of a problem.
    pub(crate) fn trusted(posing: Posing) -> Self {
        Self(Arc::new(Parts { posing, expanded: OnceLock::new() }))
    }

    /// The problem of finding any feasible point: the same with the objective 0.
    pub fn without_objective(&self) -> Self {
        Self::trusted(Posing { objective: QPolynomial::zero(), ..self.posing().clone() })
    }

    /// The same with other constraints, which are not held to the limits again.
    ///
    /// # Panics
    /// If one uses an atom that the graph lacks.
    pub fn with_constraints(&self, constraints: Vec<Constraint>) -> Self {
        let atoms = self.graph().atom_count();
        assert!(
            constraints.iter().all(|own| own.polynomial.variable_bound() <= atoms),
            "the atoms are the graph's"
        );
        Self::trusted(Posing { constraints, ..self.posing().clone() })
    }

    /// All its parts, as they were written.
    pub fn posing(&self) -> &Posing {
        &self.0.posing
    }

    /// The unknowns.
    pub fn variables(&self) -> &[Variable] {
        &self.posing().variables
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.posing().sense
    }

    /// The function to optimise, expanded.
    pub fn objective(&self) -> &QPolynomial {
        &self.cached_expansion().objective
    }

    /// The comparisons that a feasible point meets, expanded. They include that each divisor is not
    /// zero and each base of a root not negative, unless that belongs to one side of an "or".
    pub fn constraints(&self) -> &[Constraint] {
        &self.cached_expansion().constraints
    }

    /// The constraints that have an "or", expanded.
    pub fn disjunctions(&self) -> &[Formula] {
        &self.cached_expansion().disjunctions
    }

    /// The functions that are not polynomial, with their arguments expanded.
    pub fn operations(&self) -> &[Operation] {
        &self.cached_expansion().operations
    }

    /// Whether it has neither operations nor disjunctions.
    pub fn is_polynomial(&self) -> bool {
        self.posing().operations.is_empty() && self.posing().disjunctions.is_empty()
    }

    /// The atoms of the written objective and constraints.
    pub fn graph(&self) -> &Graph {
        &self.posing().graph
    }

    /// The objective as an expression of the [`graph`](Self::graph).
    pub fn written_objective(&self) -> &QPolynomial {
        &self.posing().objective
    }

    /// The constraints as expressions of the [`graph`](Self::graph).
    pub fn written_constraints(&self) -> &[Constraint] {
        &self.posing().constraints
    }

    /// The same problem with no nodes. It is worked out anew on each call, so the work that a run
    /// counts does not depend on what was asked before.
    pub fn expanded(&self) -> Self {
        if self.is_expanded() {
            return self.clone();
        }
        let mut posing = self.posing().clone();
        posing.graph = Graph::new(self.graph().variable_count());
        posing.expressions_mut().for_each(|own| *own = self.graph().expand(own));
        Self::trusted(posing)
    }

    fn is_expanded(&self) -> bool {
        self.graph().atom_count() == self.graph().variable_count()
    }

    fn cached_expansion(&self) -> &Posing {
        if self.is_expanded() {
            return self.posing();
        }
        // No lock is held meanwhile, since a run may be paused in the middle of expanding.
        let expanded = self.0.expanded.get().unwrap_or_else(|| {
            let expanded = self.expanded();
            self.0.expanded.get_or_init(|| expanded)
        });
        expanded.posing()
    }

    fn identity(&self) -> Identity<'_> {
        let Posing { variables, operations, sense, objective, constraints, disjunctions, .. } =
            self.cached_expansion();
        (variables, operations, *sense, objective, constraints, disjunctions)
    }
}

type Identity<'a> =
    (&'a [Variable], &'a [Operation], Sense, &'a QPolynomial, &'a [Constraint], &'a [Formula]);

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
