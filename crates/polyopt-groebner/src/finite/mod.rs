//! Rational parametrizations of finite sets.

mod closure;
mod image;
mod krylov;
mod limits;

use std::sync::Arc;

use polyopt_modular::{Lifted, PrimeField, Seed};
use polyopt_poly::{Integer, UnivariatePolynomial, ZPolynomial};

use crate::engine::Lesson;
use crate::f4::groebner_basis;
use crate::order::BlockOrder;
use crate::staircase::Staircase;
use crate::tape::{Row, Tape};
use crate::trace::Trace;
use crate::{Engine, GroebnerError, Ideal};
use krylov::{Algebra, Multiplication};

/// Linear forms tried before blaming the prime. The later ones almost never fail.
const MOST_FORMS: u32 = 8;

/// A finite set of complex points: one for each root u of `polynomial`, whose coordinate `i` is
/// `numerators[i](u) / denominator(u)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parametrization {
    /// Square-free and primitive; 1 for the empty set.
    pub polynomial: UnivariatePolynomial,
    /// A multiple of the derivative of `polynomial`, which keeps the numerators short.
    pub denominator: UnivariatePolynomial,
    /// One for each coordinate.
    pub numerators: Vec<UnivariatePolynomial>,
}

/// The complex zeros of an ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Solutions {
    /// Finitely many, perhaps none. Each is listed once, whatever its multiplicity.
    Finite(Parametrization),
    /// Infinitely many.
    Infinite {
        /// The dimension of the set.
        dimension: usize,
    },
}

/// What lucky primes agree on, beside the staircase.
#[derive(PartialEq)]
enum Shape {
    Infinite(usize),
    Empty,
    Points { count: usize, form: u32 },
    Inseparable,
}

impl Engine {
    /// The zeros of an ideal, which need not be radical.
    pub fn parametrize(&self, ideal: &Ideal) -> Result<Solutions, GroebnerError> {
        self.parametrize_first(ideal, ideal.variables())
    }

    /// The first `coordinates` coordinates of the zeros, if the zeros themselves are finitely
    /// many. This is much faster than parametrizing [`Ideal::project`].
    pub fn parametrize_first(
        &self,
        ideal: &Ideal,
        coordinates: usize,
    ) -> Result<Solutions, GroebnerError> {
        ideal.check_coordinates(coordinates)?;
        let (fingerprint, ideal) = (ideal.fingerprint(&[])?, ideal.faithful());
        let order = ideal.ambient_order(coordinates);
        self.parametrize_basis(fingerprint, ideal.width(), coordinates, |tape| {
            let generators = ideal.ambient_generators(tape)?;
            Ok((groebner_basis(tape, generators, &order)?, order.clone()))
        })
    }

    /// The first coordinates of the zeros of a basis, which `compute` gives with its order.
    fn parametrize_basis(
        &self,
        fingerprint: Seed,
        width: usize,
        coordinates: usize,
        compute: impl Fn(&mut Tape) -> Result<(Vec<Row>, BlockOrder), GroebnerError> + Sync,
    ) -> Result<Solutions, GroebnerError> {
        let seed = self.seed_for(fingerprint);
        let ((_, shape), lifted) = self.learn_and_lift(fingerprint, width, |tape| {
            let (basis, order) = compute(tape)?;
            let staircase = Staircase::of(&basis, &order, tape);
            let (shape, numbers) = match staircase.dimension() {
                None => (Shape::Empty, None),
                Some(0) => {
                    let standard = staircase.standard_monomials(tape);
                    separate(
                        tape,
                        &Algebra { basis: &basis, order: &order, standard, coordinates },
                        seed,
                    )?
                }
                Some(dimension) => (Shape::Infinite(dimension), None),
            };
            let numbers = numbers.map(|(image, multiplication): (_, Multiplication)| {
                (image, move |field: &PrimeField, trace: &Trace| {
                    multiplication.replay(field, &trace.replay(field)?, seed)?.parametrize(field)
                })
            });
            Ok(Lesson { shape: (staircase, shape), numbers })
        })?;
        match shape {
            Shape::Infinite(dimension) => Ok(Solutions::Infinite { dimension }),
            Shape::Empty => Ok(Solutions::Finite(Parametrization::empty(coordinates))),
            Shape::Points { count, .. } => {
                Ok(Solutions::Finite(Parametrization::from_lifted(lifted, count)))
            }
            Shape::Inseparable => Err(GroebnerError::PrimesDisagree),
        }
    }
}

type Numbers = Option<(Vec<u32>, Multiplication)>;

/// Finds a linear form that separates the points, and the parametrization by it.
fn separate(
    tape: &mut Tape,
    algebra: &Algebra<'_>,
    seed: Seed,
) -> Result<(Shape, Numbers), GroebnerError> {
    let mut known_count = None;
    for form in 0..MOST_FORMS {
        let numbers = tape.attempt(|tape| {
            let element = candidate_form(algebra, form, known_count.unwrap_or(1), seed);
            let mut multiplication = algebra.multiplication(tape, &Arc::new(element))?;
            let sequences = multiplication.learn(&tape.field, &tape.store, seed);
            let Some(image) = sequences.parametrize(&tape.field) else { return Ok(None) };
            // An element that generates the whole algebra needs no further proof.
            if sequences.minimal.degree() < algebra.standard.len() {
                let count = known_count.map_or_else(|| algebra.count_points(tape, seed), Ok)?;
                known_count = Some(count);
                // At a multiple point, a form that is not generic gives coordinates that depend
                // on the random projection.
                let again = multiplication
                    .replay(&tape.field, &tape.store, seed.with_label("again"))
                    .and_then(|again| again.parametrize(&tape.field));
                if image.len() < count * (algebra.coordinates + 1) || again.as_ref() != Some(&image)
                {
                    return Ok(None);
                }
            }
            Ok(Some((image, multiplication)))
        })?;
        if let Some((image, _)) = &numbers {
            return Ok((
                Shape::Points { count: image.len() / (algebra.coordinates + 1), form },
                numbers,
            ));
        }
    }
    Ok((Shape::Inseparable, None))
}

/// First the smallest variable, whose multiplication matrix is nearly free; then random forms,
/// with coefficients that start small because they lengthen every number in the result.
fn candidate_form(algebra: &Algebra<'_>, attempt: u32, points: usize, seed: Seed) -> ZPolynomial {
    if attempt == 0 {
        let smallest = algebra.order.variables().last().filter(|_| algebra.coordinates > 0);
        return smallest.map_or_else(ZPolynomial::zero, ZPolynomial::variable);
    }
    let mut random = seed.with_number(attempt.into()).random();
    let bound = (points as i64 + 1) << (4 * attempt - 3);
    ZPolynomial::linear_form((0..algebra.coordinates).map(|_| random.nonzero(bound).into()))
}

impl Parametrization {
    fn empty(coordinates: usize) -> Self {
        let one = UnivariatePolynomial::from_coefficients(vec![Integer::from(1)]);
        let zero = UnivariatePolynomial::from_coefficients(Vec::new());
        Self { polynomial: one.clone(), denominator: one, numerators: vec![zero; coordinates] }
    }

    /// Reads the lower coefficients of the monic polynomial, and then each numerator's.
    fn from_lifted(lifted: Lifted, count: usize) -> Self {
        let mut numbers = lifted.numerators.into_iter();
        let lower = numbers.by_ref().take(count);
        let scaled = UnivariatePolynomial::from_coefficients(
            lower.chain([lifted.denominator.into()]).collect(),
        );
        let coordinates = numbers.len() / count;
        let numerator =
            |_| UnivariatePolynomial::from_coefficients(numbers.by_ref().take(count).collect());
        let numerators = (0..coordinates).map(numerator).collect();
        Self { denominator: scaled.derivative(), polynomial: scaled.primitive_part(), numerators }
    }
}
