//! A polynomial optimisation problem.

use std::cmp::Ordering;

use hashbrown::HashSet;
use polyopt_poly::QPolynomial;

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
    /// Any integer. The constraints must bound it on both sides.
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    variables: Vec<Variable>,
    sense: Sense,
    objective: QPolynomial,
    constraints: Vec<Constraint>,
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
        if variables.len() > Self::MAX_VARIABLES {
            return Err(ProblemError::TooManyVariables(variables.len()));
        }
        let mut names = HashSet::new();
        if let Some(repeat) = variables.iter().find(|v| !names.insert(&v.name)) {
            return Err(ProblemError::DuplicateName(repeat.name.clone()));
        }
        for polynomial in constraints.iter().map(|c| &c.polynomial).chain([&objective]) {
            if polynomial.variable_bound() > variables.len() {
                return Err(ProblemError::UndeclaredVariable(polynomial.variable_bound() - 1));
            }
            if polynomial.degree() > Self::MAX_DEGREE {
                return Err(ProblemError::DegreeTooHigh(polynomial.degree()));
            }
        }
        drop(names);
        Ok(Self { variables, sense, objective, constraints })
    }

    /// The unknowns.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// Whether the objective is minimised or maximised.
    pub fn sense(&self) -> Sense {
        self.sense
    }

    /// The function to optimise.
    pub fn objective(&self) -> &QPolynomial {
        &self.objective
    }

    /// The conditions that a feasible point meets, beside its variables' domains.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }
}
