//! A zero of a square polynomial system, defined by a box that holds no other.

mod krawczyk;
mod newton;
mod system;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use malachite::Float;
use malachite::base::num::arithmetic::traits::{Floor, PowerOf2};
use malachite::base::num::logic::traits::SignificantBits;
use polyopt_poly::{QPolynomial, Rational};
use polyopt_roots::Interval;

use self::krawczyk::Contraction;
pub use self::newton::Conditioning;
use self::newton::{POLISH_BITS, polish};
use self::system::{Inversion, ROUGH_BITS, System, apply, as_ranges, exponent_above, moved};
use crate::PreciseRange;

/// The half widths, as powers of 1/2, of the boxes that are tried around a polished point. The
/// first keeps the box short to write, and the last suits condition numbers up to about 1e50.
const BOX_BITS: [i64; 3] = [32, 80, 200];
/// Up to this precision the steps of a refinement reuse the test's inverse.
const LINEAR_REFINEMENT_BITS: i64 = 640;

/// Why a system and a box define no point.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NotIsolated {
    /// The equations and the unknowns differ in number.
    #[error("the system needs one equation and one interval for each unknown")]
    NotSquare,
    /// The box may hold no zero, or several.
    #[error("Krawczyk's test does not show exactly one solution in the box")]
    TestFails,
}

/// The only zero in a box of as many polynomials as unknowns. It is simple, and known to any
/// precision. Clones share their data.
#[derive(Clone, Debug)]
pub struct IsolatedZero(Arc<Zero>);

/// Zeros are equal if they are defined alike.
impl PartialEq for IsolatedZero {
    fn eq(&self, other: &Self) -> bool {
        self.region() == other.region() && self.equations() == other.equations()
    }
}

#[derive(Debug)]
struct Zero {
    system: System,
    region: Vec<Interval>,
    contraction: Contraction,
    best: Mutex<Approximation>,
}

/// A point of the box, with a bound on its distance to the zero in each coordinate.
#[derive(Clone, Debug)]
struct Approximation {
    point: Vec<Float>,
    errors: Vec<Float>,
}

impl Approximation {
    /// The bits after the point that are right in every coordinate.
    fn accuracy(&self) -> i64 {
        -self.errors.iter().map(exponent_above).max().unwrap_or(i32::MIN.into())
    }

    fn whole_bits(&self) -> u64 {
        self.point.iter().map(exponent_above).max().unwrap_or(0).max(0).unsigned_abs()
    }
}

impl IsolatedZero {
    /// Proves that the equations have exactly one solution in the box.
    pub fn new(equations: Vec<QPolynomial>, region: Vec<Interval>) -> Result<Self, NotIsolated> {
        let size = region.len();
        if equations.len() != size || equations.iter().any(|e| e.variable_bound() > size) {
            return Err(NotIsolated::NotSquare);
        }
        let system = System::new(equations);
        let (contraction, centre) = test(&system, &region, true).ok_or(NotIsolated::TestFails)?;
        Ok(Self::assemble(system, region, contraction, centre))
    }

    /// The zero that Newton's method reaches from a guess, if a box around it passes the test.
    pub fn near(
        equations: Vec<QPolynomial>,
        guess: &[f64],
        conditioning: Conditioning,
    ) -> Option<Self> {
        let size = guess.len();
        let is_square =
            equations.len() == size && equations.iter().all(|e| e.variable_bound() <= size);
        (is_square && guess.iter().all(|value| value.is_finite())).then_some(())?;
        let system = System::new(equations);
        let point = polish(&system, guess, conditioning)?;
        for bits in BOX_BITS {
            let region: Vec<_> =
                point.iter().map(|x| interval_around(x, bits)).collect::<Option<_>>()?;
            if let Some((contraction, _)) =
                test(&system, &region, conditioning == Conditioning::Poor)
            {
                return Some(Self::assemble(system, region, contraction, point));
            }
        }
        None
    }

    fn assemble(
        system: System,
        region: Vec<Interval>,
        contraction: Contraction,
        point: Vec<Float>,
    ) -> Self {
        let precision = POLISH_BITS.max(precision_for(&region));
        let errors = contraction.errors(&system.values_at(&point, precision), precision);
        let best = Mutex::new(Approximation { point, errors });
        Self(Arc::new(Zero { system, region, contraction, best }))
    }

    /// The polynomials that vanish at it.
    pub fn equations(&self) -> &[QPolynomial] {
        &self.0.system.equations
    }

    /// The box that holds it and no other zero.
    pub fn region(&self) -> &[Interval] {
        &self.0.region
    }

    /// Whether it is shown to be the other zero: it has the same equations, and lies in that one's box.
    pub fn coincides_with(&self, other: &Self) -> bool {
        let is_inside = |(own, side): (PreciseRange, &Interval)| {
            own.to_interval()
                .is_some_and(|own| side.contains(own.low()) && side.contains(own.high()))
        };
        self.equations() == other.equations()
            && self
                .enclose(precision_for(other.region()))
                .into_iter()
                .zip(other.region())
                .all(is_inside)
    }

    /// Its coordinates, each to about `bits` bits after the point.
    pub fn enclose(&self, bits: u64) -> Vec<PreciseRange> {
        let found = self.0.refine(i64::try_from(bits).unwrap_or(i64::MAX));
        let precision = bits + found.whole_bits() + 2;
        let spread =
            |(x, error): (PreciseRange, Float)| &x + &PreciseRange::within(error, precision);
        as_ranges(&found.point, precision).into_iter().zip(found.errors).map(spread).collect()
    }
}

/// Enough bits to hold the box, and to see F at its centre well within it.
fn precision_for(region: &[Interval]) -> u64 {
    let ends = region.iter().flat_map(|interval| [interval.low(), interval.high()]);
    ROUGH_BITS + ends.map(SignificantBits::significant_bits).max().unwrap_or(0)
}

fn test(
    system: &System,
    region: &[Interval],
    tries_hard: bool,
) -> Option<(Contraction, Vec<Float>)> {
    let precision = precision_for(region);
    let in_bits =
        || Contraction::prove(system, region, Inversion::Bits(2 * precision), 2 * precision);
    Contraction::prove(system, region, Inversion::Doubles, precision)
        .or_else(|| tries_hard.then(in_bits)?)
}

/// An interval with short ends that has the number in its middle quarter.
fn interval_around(value: &Float, bits: i64) -> Option<Interval> {
    let unit = Rational::power_of_2(exponent_above(value).max(0) - bits - 2);
    let centre = Rational::from((Rational::try_from(value).ok()? / &unit).floor()) * &unit;
    let radius = unit << 2u32;
    Some(Interval::between(&centre - &radius, centre + radius))
}

impl Zero {
    fn best(&self) -> MutexGuard<'_, Approximation> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn refine(&self, bits: i64) -> Approximation {
        let mut found = self.best().clone();
        if found.accuracy() >= bits {
            return found;
        }
        let mut fresh_inverse = None;
        if bits > LINEAR_REFINEMENT_BITS {
            found = self.refine(bits / 2);
            let inversion = Inversion::Bits(bits.unsigned_abs() / 2 + ROUGH_BITS);
            fresh_inverse = self.system.inverse_at(&found.point, inversion);
        }
        let mut precision = bits.unsigned_abs() + found.whole_bits() + ROUGH_BITS;
        let mut values = self.system.values_at(&found.point, precision);
        while found.accuracy() < bits {
            let inverse = fresh_inverse.as_ref().unwrap_or(&self.contraction.inverse);
            let point = moved(&found.point, &apply(inverse, &values, precision), 0, precision);
            let is_inside = |(x, side): (&Float, &Interval)| x >= side.low() && x <= side.high();
            let before = found.accuracy();
            if point.iter().zip(&self.region).all(is_inside) {
                values = self.system.values_at(&point, precision);
                found =
                    Approximation { errors: self.contraction.errors(&values, precision), point };
            } else {
                fresh_inverse = None;
            }
            // Rounding has caught up with the error, or the box is too wide to contract quickly.
            if found.accuracy() <= before {
                precision += ROUGH_BITS + precision / 8;
                values = self.system.values_at(&found.point, precision);
                let inversion = Inversion::Bits(precision);
                fresh_inverse = fresh_inverse.xor(self.system.inverse_at(&found.point, inversion));
            }
        }
        *self.best() = found.clone();
        found
    }
}
