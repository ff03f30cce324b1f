//! Families of random problems.
//!
//! Plain random problems are nearly all unbounded or smooth, so most families build a rare shape on
//! purpose and leave the rest to chance. None of them knows its answer.

mod larger;
mod operations;
mod small;
mod tangled;

use polyopt::Problem;
use polyopt_modular::{Random, Seed};

use super::{Check, Draft};

/// A way of drawing problems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    /// Few terms, under any relations.
    Sparse,
    /// Equations only, which the polar method mostly accepts.
    Equations,
    /// A box, a ball or a simplex, with some sides open.
    Bounded,
    /// Cusps, nodes, cones, umbrellas and components of different dimensions.
    Singular,
    /// Repeated factors and sums of squares.
    NonRadical,
    /// Unchanged when the variables are permuted.
    Symmetric,
    /// Hyperbolas and valleys along which the objective has a finite limit.
    Asymptotic,
    /// A growing objective under strict inequalities.
    Strict,
    /// Binary and bounded integer variables, often beside real ones.
    Discrete,
    /// Constraints that contradict each other, or nearly.
    Conflicting,
    /// In 5 to 8 variables, with coefficients and ranges of very different sizes.
    Scaled,
    /// In 5 to 8 variables, with several minimisers that have one value.
    Tied,
    /// The same, but their values are about 1e-30 apart.
    Rivals,
    /// In 5 or 6 variables, with two quadrics that have every term.
    Dense,
    /// Quotients, whose poles often lie among the feasible points, and which may cancel there.
    Quotients,
    /// Roots and rational powers, whose domains often end among them.
    Roots,
    /// Absolute values, minima and maxima, pushed either way.
    Extrema,
    /// Constraints with an "or", some of whose alternatives are not defined everywhere.
    Alternatives,
    /// Operations inside one another, and problems that do not change with the scale.
    Nested,
    /// In 2 to 5 variables, with several strict constraints at once.
    Margins,
    /// In 2 to 5 variables, with a constraint on a product.
    Products,
    /// In 2 to 5 variables, with a sum of squares as a constraint or in the objective.
    Squares,
    /// In 2 to 5 variables, with integers of up to a hundred values beside free real variables.
    Lattices,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 23] = [
        Self::Sparse,
        Self::Equations,
        Self::Bounded,
        Self::Singular,
        Self::NonRadical,
        Self::Symmetric,
        Self::Asymptotic,
        Self::Strict,
        Self::Discrete,
        Self::Conflicting,
        Self::Scaled,
        Self::Tied,
        Self::Rivals,
        Self::Dense,
        Self::Quotients,
        Self::Roots,
        Self::Extrema,
        Self::Alternatives,
        Self::Nested,
        Self::Margins,
        Self::Products,
        Self::Squares,
        Self::Lattices,
    ];

    /// The families that are made to stall the algebra.
    pub const TANGLED: [Self; 4] = [Self::Margins, Self::Products, Self::Squares, Self::Lattices];

    /// The families that are not polynomial.
    pub const WITH_OPERATIONS: [Self; 5] =
        [Self::Quotients, Self::Roots, Self::Extrema, Self::Alternatives, Self::Nested];

    /// The family whose turn it is at this seed.
    pub fn of_seed(seed: u64) -> Self {
        Self::ALL[(seed % Self::ALL.len() as u64) as usize]
    }

    /// Whether its problems have 5 to 8 variables, and not at most 5.
    pub fn is_larger(self) -> bool {
        matches!(self, Self::Scaled | Self::Tied | Self::Rivals | Self::Dense)
    }

    /// The checks for its problems. The larger ones are there to hold the routes against each other.
    pub fn checks(self) -> &'static [Check] {
        if self.is_larger() {
            &[Check::Algebra, Check::Search, Check::Proof, Check::Threads]
        } else if Self::TANGLED.contains(&self) {
            &[Check::Algebra, Check::Seed, Check::Threads]
        } else if Self::WITH_OPERATIONS.contains(&self) {
            &[Check::Algebra, Check::Search, Check::Proof, Check::Affine]
        } else {
            &Check::COMPARISONS
        }
    }

    /// The family's problem for this seed, with its brackets or multiplied out.
    pub fn draw(self, seed: u64) -> Problem {
        let mut dice = Dice(Seed::new(seed).with_label("problem").random());
        let (objective, constraints) = match self {
            Self::Sparse => dice.sparse(),
            Self::Equations => dice.equations(),
            Self::Bounded => dice.bounded(),
            Self::Singular => dice.singular(),
            Self::NonRadical => dice.non_radical(),
            Self::Symmetric => dice.symmetric(),
            Self::Asymptotic => dice.asymptotic(),
            Self::Strict => dice.strict(),
            Self::Discrete => dice.discrete(),
            Self::Conflicting => dice.conflicting(),
            Self::Scaled => dice.scaled(),
            Self::Tied => dice.tied(false),
            Self::Rivals => dice.tied(true),
            Self::Dense => dice.dense(),
            Self::Quotients => dice.quotients(),
            Self::Roots => dice.roots(),
            Self::Extrema => dice.extrema(),
            Self::Alternatives => dice.alternatives(),
            Self::Nested => dice.nested(),
            Self::Margins => dice.margins(),
            Self::Products => dice.products(),
            Self::Squares => dice.squares(),
            Self::Lattices => dice.lattices(),
        };
        let heading = if constraints.is_empty() { "" } else { "subject to\n" };
        let goal = if dice.one_in(3) {
            format!("maximize -({objective})")
        } else {
            format!("minimize {objective}")
        };
        let text = format!("{goal}\n{heading}{}", constraints.join("\n"));
        let problem = Problem::parse(&text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
        if dice.one_in(2) {
            Draft::of(&problem).build_as_saved()
        } else {
            super::draft::as_saved(problem)
        }
    }
}

/// An objective to minimise, and the lines that follow `subject to`.
type Parts = (String, Vec<String>);

/// Draws pieces of a problem as text. `n` is always the number of variables.
struct Dice(Random);

impl Dice {
    fn between(&mut self, low: usize, high: usize) -> usize {
        self.0.in_range(low as i64..=high as i64) as usize
    }

    fn one_in(&mut self, cases: u64) -> bool {
        self.0.below(cases) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.between(0, choices.len() - 1)].clone()
    }
}
