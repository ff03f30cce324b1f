//! Exact real algebraic numbers.

mod arithmetic;
mod compare;
mod defining;
mod simplify;
mod text;

use std::cmp::Ordering;
use std::ops::Neg;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use malachite::base::num::arithmetic::traits::Floor;
use malachite::base::num::basic::traits::One;
use malachite::base::num::conversion::traits::IsInteger;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Rational};
use polyopt_modular::interrupt::{Cached, cost, is_metered, spend, unmetered};
use polyopt_poly::UnivariatePolynomial;

use crate::ball::Ball;
use crate::evaluate::{evaluate, is_root, sign_at, with_rising_precision};
use crate::isolate::roots_of;
use crate::memo::lock;
use crate::refine::{Bracket, Cell};
use crate::{Interval, InvalidRoot};
pub(crate) use defining::Defining;
pub(crate) use text::DEFAULT_DIGITS;

/// An exact real algebraic number: a root of a square-free polynomial over the integers.
///
/// Clones share the polynomial and the work of refinement. No result depends on how far a number
/// has been refined before.
#[derive(Clone)]
pub struct RealAlgebraic(Arc<Number>);

struct Number {
    defining: Arc<Defining>,
    place: Place,
}

enum Place {
    /// The root of a polynomial of degree 1.
    Rational(Rational),
    Isolated(Box<Root>),
}

/// A root of a polynomial of higher degree, which may still be rational.
struct Root {
    /// A cell with this root in its interior and no other in its closure. It never changes.
    home: Cell,
    sign_above: Ordering,
    /// The narrowest bracket so far, or the root itself if refinement has hit it.
    narrowest: Mutex<Result<Bracket, Rational>>,
    /// The units spent on refinement so far.
    paid: AtomicU64,
    rational: Cached<Option<Rational>>,
}

impl RealAlgebraic {
    /// The one root of a square-free polynomial in a closed interval, whose ends are no roots unless
    /// they are equal.
    pub fn new(
        polynomial: UnivariatePolynomial,
        low: Rational,
        high: Rational,
    ) -> Result<Self, InvalidRoot> {
        if polynomial.degree() == 0 {
            return Err(InvalidRoot::ConstantPolynomial);
        }
        if low > high {
            return Err(InvalidRoot::ReversedInterval);
        }
        if !polynomial.is_square_free() {
            return Err(InvalidRoot::NotSquareFree);
        }
        if low == high {
            return is_root(&polynomial, &low).then(|| low.into()).ok_or(InvalidRoot::NoRoot);
        }
        if is_root(&polynomial, &low) || is_root(&polynomial, &high) {
            return Err(InvalidRoot::RootAtEnd);
        }
        let window = Interval::between(low, high);
        let roots = roots_of(&Defining::new(polynomial.primitive_part()), Some(&window));
        let mut inside =
            roots.into_iter().filter(|root| root > window.low() && root < window.high());
        let root = inside.next().ok_or(InvalidRoot::NoRoot)?;
        inside.next().map_or(Ok(root), |_| Err(InvalidRoot::SeveralRoots))
    }

    /// The only root in the interior of an interval.
    pub(crate) fn inside(
        defining: &Arc<Defining>,
        interval: &Interval,
        sign_above: Ordering,
    ) -> Self {
        Bracket::within(defining.polynomial(), interval, sign_above)
            .map_or_else(Self::from, |bracket| Self::bracketed(defining, bracket))
    }

    fn bracketed(defining: &Arc<Defining>, bracket: Bracket) -> Self {
        let root = Root {
            home: bracket.cell.clone(),
            sign_above: bracket.sign_above,
            narrowest: Mutex::new(Ok(bracket)),
            paid: AtomicU64::new(0),
            rational: Cached::default(),
        };
        Self(Arc::new(Number {
            defining: Arc::clone(defining),
            place: Place::Isolated(Box::new(root)),
        }))
    }

    /// The root that has these enclosures of width `2^-bits`, or `None` if no root has. Only the
    /// neighbourhood of the enclosures is searched.
    pub(crate) fn locate(
        defining: &Arc<Defining>,
        enclose: impl Fn(u64) -> Interval,
    ) -> Option<Self> {
        const FIRST_BITS: u64 = 64;
        let mut candidates = roots_of(defining, Some(&enclose(FIRST_BITS)));
        with_rising_precision(FIRST_BITS, |bits| {
            let enclosure = enclose(bits);
            candidates.retain(|root| root.enclosure(bits).overlaps(&enclosure));
            (candidates.len() <= 1).then(|| candidates.pop())
        })
    }

    /// A square-free primitive polynomial with this root and a positive leading coefficient.
    pub fn polynomial(&self) -> &UnivariatePolynomial {
        self.0.defining.polynomial()
    }

    pub(crate) fn defining(&self) -> &Arc<Defining> {
        &self.0.defining
    }

    /// The value, if the polynomial has degree 1.
    pub(crate) fn as_linear_root(&self) -> Option<&Rational> {
        match &self.0.place {
            Place::Rational(value) => Some(value),
            Place::Isolated(_) => None,
        }
    }

    /// An interval with short ends that holds no other root of [`polynomial`](Self::polynomial).
    /// It is a point if the number is rational, and otherwise at most 1 wide.
    pub fn interval(&self) -> Interval {
        match (self.as_rational(), &self.0.place) {
            (None, Place::Isolated(root)) => self.enclosure(root.home.scale.max(0) as u64),
            (value, _) => Interval::point(value.expect("a linear polynomial has a rational root")),
        }
    }

    /// An interval of width at most `2^-bits` that holds the number: the multiples of `2^-bits`
    /// next to it, or the number itself if its polynomial has degree 1.
    pub fn enclosure(&self, bits: u64) -> Interval {
        let scale = i64::try_from(bits).unwrap_or(i64::MAX);
        self.cell(scale).map_or_else(Interval::point, |cell| cell.to_interval())
    }

    /// The cell that holds the number at a scale, or the number if it is on that grid or known.
    fn cell(&self, scale: i64) -> Result<Cell, Rational> {
        let root = match &self.0.place {
            Place::Rational(value) => return Err(value.clone()),
            Place::Isolated(root) => root,
        };
        root.refined(self.polynomial(), scale).or_else(|value| {
            let scaled = &value << scale;
            if scaled.is_integer() { Err(value) } else { Ok(Cell { index: scaled.floor(), scale }) }
        })
    }

    /// A ball round the number with about this many significant bits.
    pub(crate) fn ball(&self, precision: u64) -> Ball {
        let size = match &self.0.place {
            Place::Rational(_) => 0,
            Place::Isolated(root) => root.home.index.significant_bits() as i64 - root.home.scale,
        };
        let cell = self.cell(precision as i64 - size);
        cell.map_or_else(|value| Ball::around(&value, precision), |cell| cell.to_ball())
    }

    /// How the value of a polynomial at this number compares with 0.
    pub fn sign_of(&self, polynomial: &UnivariatePolynomial) -> Ordering {
        if let Some(value) = self.as_linear_root() {
            return polynomial.sign_at(value);
        }
        let attempt = |bits| evaluate(polynomial, &self.ball(bits), bits).sign();
        let vanishes = || self.is_root_of_factor(&self.polynomial().gcd(polynomial));
        attempt(56)
            .or_else(|| vanishes().then_some(Ordering::Equal))
            .unwrap_or_else(|| with_rising_precision(128, attempt))
    }

    /// Whether this is a root of a given factor of its own polynomial.
    pub(crate) fn is_root_of_factor(&self, factor: &UnivariatePolynomial) -> bool {
        match &self.0.place {
            Place::Isolated(root) if (1..self.polynomial().degree()).contains(&factor.degree()) => {
                changes_sign(factor, &root.home)
            }
            _ => factor.degree() > 0,
        }
    }

    /// The same number as a root of a factor of its polynomial that has it.
    pub(crate) fn over_factor(&self, factor: &Arc<Defining>) -> Self {
        match (&self.0.place, factor.polynomial().coefficients()) {
            (Place::Rational(_), _) => self.clone(),
            (_, [constant, lead]) => (-Rational::from_integers_ref(constant, lead)).into(),
            (Place::Isolated(root), _) => {
                let sign_above = sign_at(factor.polynomial(), root.home.to_interval().high());
                Self::bracketed(factor, Bracket::new(root.home.clone(), sign_above))
            }
        }
    }
}

fn changes_sign(polynomial: &UnivariatePolynomial, cell: &Cell) -> bool {
    let ends = cell.to_interval();
    sign_at(polynomial, ends.low()) != sign_at(polynomial, ends.high())
}

impl Root {
    /// The cell at a scale, or the root if any refinement has hit it.
    fn refined(&self, polynomial: &UnivariatePolynomial, scale: i64) -> Result<Cell, Rational> {
        self.pay_for_refinement(polynomial, scale);
        let mut bracket = match &*lock(&self.narrowest) {
            Ok(bracket) if bracket.cell.scale >= scale => return Ok(bracket.cell.coarsened(scale)),
            other => other.clone()?,
        };
        let refined = unmetered(|| bracket.refine(polynomial, scale)).map(|()| bracket);
        let cell = refined.as_ref().map(|b| b.cell.coarsened(scale)).map_err(Rational::clone);
        let mut narrowest = lock(&self.narrowest);
        if narrowest.as_ref().is_ok_and(|known| known.cell.scale < scale) {
            *narrowest = refined;
        }
        cell
    }

    /// The real work depends on the order in which threads ask. So a root pays an estimate for
    /// the way from its home to the finest scale that anyone has asked for.
    fn pay_for_refinement(&self, polynomial: &UnivariatePolynomial, scale: i64) {
        if scale <= self.home.scale || !is_metered() {
            return;
        }
        let (bits, degree) = (scale.abs_diff(self.home.scale), polynomial.degree() as u64);
        // Each step doubles the bits and takes some evaluations, of which only the last are long.
        let short = (4 + 3 * u64::from(bits.ilog2())) * 100;
        let units = (degree + 4) * (short + 6 * cost::of_product(bits + degree, bits));
        spend(units.saturating_sub(self.paid.fetch_max(units, Relaxed)));
    }
}

impl From<Rational> for RealAlgebraic {
    fn from(value: Rational) -> Self {
        let defining = Defining::new(UnivariatePolynomial::with_root(&value));
        Self(Arc::new(Number { defining, place: Place::Rational(value) }))
    }
}

impl Neg for &RealAlgebraic {
    type Output = RealAlgebraic;
    fn neg(self) -> RealAlgebraic {
        let root = match &self.0.place {
            Place::Rational(value) => return (-value).into(),
            Place::Isolated(root) => root,
        };
        let reflected = self.polynomial().reflect();
        let (polynomial, sign_above) = if *reflected.leading_coefficient() < 0 {
            (-reflected, root.sign_above)
        } else {
            (reflected, root.sign_above.reverse())
        };
        let cell = Cell { index: -(&root.home.index + Integer::ONE), scale: root.home.scale };
        let defining = Defining::with_knowledge(polynomial, self.is_known_minimal());
        RealAlgebraic::bracketed(&defining, Bracket::new(cell, sign_above))
    }
}

impl Neg for RealAlgebraic {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}
