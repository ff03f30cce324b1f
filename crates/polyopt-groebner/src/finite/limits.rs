//! The limits of a function at infinity on a curve, from the curve's finite levels.
//!
//! Take a generic linear form u and number c. The product of `c - u(x)` over the points x of the
//! level t is a rational function of t, with a pole exactly where a point escapes to infinity. One
//! trace serves every level, so that function is interpolated from replays. This needs neither
//! an elimination order nor a basis of the curve, and both can cost far more than a level.

use std::sync::Arc;

use polyopt_modular::{ModPoly, PrimeField, Seed};
use polyopt_poly::{UnivariatePolynomial, ZPolynomial};

use super::krylov::{Algebra, Multiplication};
use crate::engine::Lesson;
use crate::f4::groebner_basis;
use crate::staircase::Staircase;
use crate::trace::Trace;
use crate::{Engine, GroebnerError, Ideal};

/// Values beyond those that determine a rational function, which must fit it too.
const SPARE_VALUES: usize = 3;

/// A special level is rare, so this many in a row show an unlucky prime.
const MOST_FAILURES_IN_A_ROW: usize = 4;

impl Engine {
    /// A square-free polynomial whose roots are the limits of `function` as one of the first
    /// `coordinates` coordinates goes to infinity among the ideal's zeros. Components on which the
    /// function is constant do not count. `None` if a generic level of the function is infinite.
    pub fn values_of_non_properness(
        &self,
        ideal: &Ideal,
        coordinates: usize,
        function: &ZPolynomial,
    ) -> Result<Option<UnivariatePolynomial>, GroebnerError> {
        ideal.check_coordinates(coordinates)?;
        let (fingerprint, ideal) =
            (ideal.fingerprint(std::slice::from_ref(function))?, ideal.faithful());
        let seed = self.seed_for(fingerprint);
        let order = ideal.ambient_order(coordinates);
        let generic_value = ZPolynomial::constant(seed.random().bits() | 1);
        let offset = function.coefficient(&Default::default());
        let level = Arc::new(function - ZPolynomial::constant(offset.clone()) - generic_value);
        let (shape, lifted) = self.learn_and_lift(fingerprint, ideal.width(), |tape| {
            let mut generators = ideal.ambient_generators(tape)?;
            generators.push(tape.input(&level));
            let constant_term = tape.store.len() - 1;
            let basis = groebner_basis(tape, generators, &order)?;
            let staircase = Staircase::of(&basis, &order, tape);
            if staircase.dimension() != Some(0) {
                return Ok(Lesson { shape: (staircase, 0), numbers: None });
            }
            let standard = staircase.standard_monomials(tape);
            let mut form = Algebra { basis: &basis, order: &order, standard, coordinates }
                .generic_multiplication(tape, seed)?;
            let points = form
                .learn(&tape.field, &tape.store, seed)
                .minimal
                .square_free_part(&tape.field)
                .degree();
            let levels = Levels { form, points, constant_term, seed };
            let offset = &offset;
            let read = move |field: &PrimeField, trace: &Trace| {
                levels.poles(field, trace, field.reduce_integer(offset))
            };
            let image =
                tape.trace.as_ref().and_then(|trace| read(&tape.field, trace)).unwrap_or_default();
            Ok(Lesson { shape: (staircase, image.len()), numbers: Some((image, read)) })
        })?;
        match shape.0.dimension() {
            None => Ok(Some(UnivariatePolynomial::from_coefficients(vec![1.into()]))),
            Some(0) if shape.1 == 0 => Err(GroebnerError::PrimesDisagree),
            Some(0) => Ok(Some(UnivariatePolynomial::from_coefficients(lifted.numerators))),
            Some(_) => Ok(None),
        }
    }
}

/// How to solve any level from the trace of one.
struct Levels {
    form: Multiplication,
    /// The number of distinct points on a generic level.
    points: usize,
    /// The position in the store of the constant term of the level's equation.
    constant_term: usize,
    seed: Seed,
}

impl Levels {
    /// The coefficients of the monic square-free polynomial of the poles, for a function whose
    /// own constant term is `offset`.
    fn poles(&self, field: &PrimeField, trace: &Trace, offset: u32) -> Option<Vec<u32>> {
        let mut random = self.seed.with_label("levels").with_number(field.prime().into()).random();
        let mut element = || random.below(field.prime().into()) as u32;
        let (shift, mut interpolation) = (element(), Interpolation::new());
        let mut failures = 0;
        while failures < MOST_FAILURES_IN_A_ROW {
            let level = element();
            let store =
                trace.replay_varied(field, Some((self.constant_term, field.sub(offset, level))));
            let values = store.and_then(|store| {
                // Another form for each level, so that an unlucky one costs only that level.
                let seed = self.seed.with_number(level.into());
                Some(self.form.replay(field, &store, seed)?.minimal.square_free_part(field))
            });
            let Some(values) = values.filter(|values| values.degree() == self.points) else {
                failures += 1;
                continue;
            };
            failures = 0;
            if let Some(denominator) =
                interpolation.add(level, values.evaluate(shift, field), field)
            {
                tracing::debug!(
                    "interpolated {} levels of {} points",
                    interpolation.nodes.degree(),
                    self.points
                );
                return Some(denominator.square_free_part(field).coefficients().to_vec());
            }
        }
        None
    }
}

/// Interpolation of a rational function of unknown degrees.
struct Interpolation {
    /// The polynomial through the values so far, and the one that vanishes at their nodes.
    interpolant: ModPoly,
    nodes: ModPoly,
}

impl Interpolation {
    fn new() -> Self {
        Self { interpolant: ModPoly::zero(), nodes: ModPoly::one() }
    }

    /// Adds a value, and gives the function's denominator once there are enough.
    fn add(&mut self, node: u32, value: u32, field: &PrimeField) -> Option<ModPoly> {
        let error = field.sub(value, self.interpolant.evaluate(node, field));
        let step = field.mul(error, field.inverse(self.nodes.evaluate(node, field))?);
        self.interpolant =
            std::mem::take(&mut self.interpolant).add_multiple(&self.nodes, step, field);
        self.nodes = self.nodes.mul(&ModPoly::from_coefficients(vec![field.neg(node), 1]), field);
        // Trying at every value would cost more than the few that waiting wastes.
        self.nodes
            .degree()
            .is_multiple_of(1 + self.nodes.degree() / 16)
            .then(|| self.denominator(field))?
    }

    /// In Euclid's algorithm, a fraction that fits with values to spare shows as a long quotient.
    fn denominator(&self, field: &PrimeField) -> Option<ModPoly> {
        let (mut previous, mut current) =
            ((self.nodes.clone(), ModPoly::zero()), (self.interpolant.clone(), ModPoly::one()));
        while !current.0.is_zero() {
            if previous.0.degree() - current.0.degree() > SPARE_VALUES {
                return Some(current.1);
            }
            let (quotient, remainder) = previous.0.div_rem(&current.0, field);
            let cofactor = previous.1.sub(&quotient.mul(&current.1, field), field);
            previous = std::mem::replace(&mut current, (remainder, cofactor));
        }
        None
    }
}
