//! Ideals, described by how they are made.

use std::cmp::Reverse;
use std::sync::Arc;

use polyopt_modular::Seed;
use polyopt_modular::interrupt::spend;
use polyopt_poly::{PolynomialSystem, ZPolynomial};

use crate::GroebnerError;
use crate::order::BlockOrder;
use crate::tape::{Row, Tape};

/// An ideal of `Q[x_0, ..., x_(n-1)]`, as a recipe. Building one computes nothing: each query of
/// an [`Engine`](crate::Engine) follows the recipe modulo primes, and lifts only its own answer.
#[derive(Clone, Debug)]
pub struct Ideal {
    /// The ideal is `base + generators`, in `ambient` variables, met with the first `variables`.
    base: Option<Arc<Ideal>>,
    generators: Vec<Arc<ZPolynomial>>,
    variables: usize,
    ambient: usize,
    /// Whether each hidden variable is the inverse of a polynomial. Then dropping them changes
    /// neither the dimension nor, for a finite set, the points.
    hides_only_inverses: bool,
    /// A variable that a polynomial used and the ring lacks.
    stray_variable: Option<usize>,
    /// A hash of the recipe, from which its primes are drawn.
    fingerprint: Seed,
}

impl From<&PolynomialSystem> for Ideal {
    fn from(system: &PolynomialSystem) -> Self {
        Self::new(system.variables.len(), system.polynomials.iter().cloned())
    }
}

impl Ideal {
    /// The ideal that polynomials in the first `variables` variables generate.
    pub fn new(variables: usize, generators: impl IntoIterator<Item = ZPolynomial>) -> Self {
        let zero = Self {
            base: None,
            generators: Vec::new(),
            variables,
            ambient: variables,
            hides_only_inverses: true,
            stray_variable: None,
            fingerprint: Seed::new(variables as u64),
        };
        zero.with(generators)
    }

    /// The number of variables of the ring.
    pub fn variables(&self) -> usize {
        self.variables
    }

    /// The sum with the ideal of more generators.
    pub fn with(&self, generators: impl IntoIterator<Item = ZPolynomial>) -> Self {
        let mut sum = self.closed();
        for generator in generators {
            sum.note_variables(&generator);
            sum.push(generator);
        }
        sum
    }

    /// The saturation by a polynomial, whose zeros are the closure of this ideal's zeros at which
    /// the polynomial is not zero.
    pub fn saturate(&self, polynomial: &ZPolynomial) -> Self {
        let mut saturated = self.clone();
        saturated.note_variables(polynomial);
        if polynomial.degree() > 0 || polynomial.is_zero() {
            saturated.ambient += 1;
            saturated.push(ZPolynomial::variable(self.ambient) * polynomial - ZPolynomial::one());
        }
        saturated
    }

    /// The elimination ideal in the first `variables` variables, whose zeros are the closure of
    /// the projection. Asking for more variables than there are changes nothing.
    pub fn project(&self, variables: usize) -> Self {
        let mut projected = self.clone();
        if variables < self.variables {
            projected.variables = variables;
            projected.hides_only_inverses = false;
            projected.fingerprint = self.fingerprint.with_number(variables as u64);
        }
        projected
    }

    /// The same ideal with no hidden variable left in its last stage.
    pub(crate) fn closed(&self) -> Self {
        if self.ambient == self.variables {
            return self.clone();
        }
        let base = Some(Arc::new(self.clone()));
        Self {
            base,
            generators: Vec::new(),
            ambient: self.variables,
            hides_only_inverses: true,
            ..*self
        }
    }

    /// The same ideal in a form whose ambient zeros stand for its own, which spares an elimination.
    pub(crate) fn faithful(&self) -> Self {
        if self.hides_only_inverses { self.clone() } else { self.closed() }
    }

    fn note_variables(&mut self, polynomial: &ZPolynomial) {
        let bound = polynomial.variable_bound();
        self.stray_variable = self.stray_variable.or((bound > self.variables).then(|| bound - 1));
    }

    fn push(&mut self, generator: ZPolynomial) {
        if !generator.is_zero() {
            self.fingerprint = mix(self.fingerprint, &generator);
            self.generators.push(Arc::new(generator));
        }
    }

    /// A hash of the recipe and of the other polynomials in a query, which must fit the ring.
    pub(crate) fn fingerprint(&self, others: &[ZPolynomial]) -> Result<Seed, GroebnerError> {
        let highest = others.iter().filter_map(|p| p.variable_bound().checked_sub(1)).max();
        match self.stray_variable.or(highest.filter(|&v| v >= self.variables)) {
            Some(variable) => {
                Err(GroebnerError::UnknownVariable { variable, ring: self.variables })
            }
            None => Ok(others.iter().fold(self.fingerprint, mix)),
        }
    }

    /// Checks that the ring has at least so many variables.
    pub(crate) fn check_coordinates(&self, count: usize) -> Result<(), GroebnerError> {
        match count.checked_sub(1).filter(|&last| last >= self.variables) {
            Some(variable) => {
                Err(GroebnerError::UnknownVariable { variable, ring: self.variables })
            }
            None => Ok(()),
        }
    }

    /// The number of variables that following the recipe takes.
    pub(crate) fn width(&self) -> usize {
        self.ambient.max(self.base.as_ref().map_or(0, |base| base.width()))
    }

    /// Variables from the largest to the smallest. Those of low degree go first, since linear
    /// equations eliminate the largest, and replacing a variable of high degree fills the system.
    pub(crate) fn ranked(&self, variables: std::ops::Range<usize>) -> Vec<usize> {
        let mut degrees = vec![0; self.width()];
        for stage in std::iter::successors(Some(self), |stage| stage.base.as_deref()) {
            let terms = stage.generators.iter().flat_map(|generator| generator.terms());
            for (variable, exponent) in terms.flat_map(|(monomial, _)| monomial.powers()) {
                degrees[variable] = degrees[variable].max(exponent);
            }
        }
        let mut ranked: Vec<usize> = variables.collect();
        ranked.sort_by_key(|&v| (degrees[v], Reverse(v >= self.variables)));
        ranked
    }

    /// The graded order on the ambient variables in which the first `kept` are the smallest.
    pub(crate) fn ambient_order(&self, kept: usize) -> BlockOrder {
        BlockOrder::new([[self.ranked(kept..self.ambient), self.ranked(0..kept)].concat()])
    }

    /// Generators in the ambient variables.
    pub(crate) fn ambient_generators(&self, tape: &mut Tape) -> Result<Vec<Row>, GroebnerError> {
        let mut rows = self.base.as_ref().map_or(Ok(Vec::new()), |base| base.generators(tape))?;
        rows.extend(self.generators.iter().map(|generator| tape.input(generator)));
        Ok(rows)
    }

    /// Generators in the ideal's own variables.
    pub(crate) fn generators(&self, tape: &mut Tape) -> Result<Vec<Row>, GroebnerError> {
        let rows = self.ambient_generators(tape)?;
        if self.ambient == self.variables {
            return Ok(rows);
        }
        let blocks = [self.ranked(self.variables..self.ambient), self.ranked(0..self.variables)];
        let mut basis = crate::f4::groebner_basis(tape, rows, &BlockOrder::new(blocks))?;
        basis.retain(|row| {
            tape.table.exponents(row.lead())[self.variables..].iter().all(|&e| e == 0)
        });
        Ok(basis)
    }
}

fn mix(seed: Seed, polynomial: &ZPolynomial) -> Seed {
    spend(80 * polynomial.terms().len() as u64);
    polynomial.terms().iter().fold(
        seed.with_label("polynomial"),
        |seed, (monomial, coefficient)| {
            let powers = monomial.powers().map(|(v, e)| (v as u64) << 32 | u64::from(e));
            powers.fold(seed, Seed::with_number).with_integer(coefficient)
        },
    )
}
