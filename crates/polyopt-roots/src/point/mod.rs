//! Points whose coordinates are rational functions of one real algebraic number.

mod concatenate;
mod digits;
mod enclose;
mod form;
mod simplify;
mod value;

use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use malachite::base::num::arithmetic::traits::{DivExact, Lcm};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Natural, Rational};
use polyopt_modular::PrimeField;
use polyopt_modular::QuotientRing;
use polyopt_poly::{QPolynomial, UnivariatePolynomial, ZPolynomial};

use crate::isolate::roots_of;
use crate::memo::Memo;
use crate::number::{DEFAULT_DIGITS, Defining};
use crate::{InvalidRoot, RealAlgebraic};
use enclose::Balls;
use form::{Exact, Form};

/// A point with exact real algebraic coordinates `numerators[i](u) / denominator(u)`, where `u` is a
/// real root of a square-free polynomial `q`.
///
/// Clones share their data. Methods panic if they are given a variable or a coordinate past the
/// [`dimension`](Self::dimension).
#[derive(Clone)]
pub struct RealPoint(Arc<Point>);

struct Point {
    root: RealAlgebraic,
    set: Arc<Parametrization>,
    /// The coordinates, if the root's polynomial has degree 1.
    rationals: Option<Vec<Rational>>,
    balls: Balls,
}

/// What the points at all roots of one polynomial share.
struct Parametrization {
    defining: Arc<Defining>,
    /// Coprime to the defining polynomial.
    denominator: UnivariatePolynomial,
    numerators: Vec<UnivariatePolynomial>,
    /// For a function, the polynomial of its values.
    values: Memo<QPolynomial, Arc<Defining>>,
    /// For a function, the factor of the defining polynomial on whose roots it vanishes.
    zeros: Memo<ZPolynomial, Arc<UnivariatePolynomial>>,
    /// For a map, the parametrization of the image.
    images: Memo<Vec<QPolynomial>, Arc<Self>>,
}

impl Parametrization {
    fn new(
        defining: &Arc<Defining>,
        denominator: UnivariatePolynomial,
        numerators: Vec<UnivariatePolynomial>,
    ) -> Arc<Self> {
        Arc::new(Self {
            defining: Arc::clone(defining),
            denominator,
            numerators,
            values: Memo::default(),
            zeros: Memo::default(),
            images: Memo::default(),
        })
    }

    fn polynomial(&self) -> &UnivariatePolynomial {
        self.defining.polynomial()
    }

    fn image(&self, map: &[QPolynomial]) -> Arc<Self> {
        let degree = map.iter().map(QPolynomial::degree).max().unwrap_or(0);
        let cleared: Vec<_> = map.iter().map(QPolynomial::clear_denominators).collect();
        let common = cleared.iter().fold(Natural::ONE, |common, (_, own)| common.lcm(own));
        let substitute = |polynomial: &ZPolynomial, factor: Natural| {
            let form = Form::new(&polynomial.scale(&factor.into()), degree);
            form.evaluate(&Exact, &self.denominator, &self.numerators).0
        };
        let numerators =
            cleared.iter().map(|(p, own)| substitute(p, (&common).div_exact(own))).collect();
        Self::new(&self.defining, substitute(&ZPolynomial::one(), common), numerators)
    }
}

/// The ring `F_p[u] / polynomial`, unless the prime divides the leading coefficient.
fn quotient_ring(polynomial: &UnivariatePolynomial, field: PrimeField) -> Option<QuotientRing> {
    let image =
        Some(polynomial.reduce(field)).filter(|image| image.degree() == polynomial.degree());
    QuotientRing::new(&image?, field)
}

/// The points at the real roots of `q`, by increasing root. They share their data and what is
/// computed from it.
///
/// `q` must be square-free and coprime to `denominator`. That is not checked, and otherwise this
/// function or the points' methods may panic or never end; [`RealPoint::new`] checks its input.
pub fn real_points(
    q: UnivariatePolynomial,
    denominator: UnivariatePolynomial,
    numerators: Vec<UnivariatePolynomial>,
) -> Vec<RealPoint> {
    let set = Parametrization::new(&Defining::new(q.primitive_part()), denominator, numerators);
    roots_of(&set.defining, None).into_iter().map(|root| RealPoint::at(root, &set)).collect()
}

impl RealPoint {
    /// The point `numerators[i](root) / denominator(root)`.
    pub fn new(
        root: RealAlgebraic,
        denominator: UnivariatePolynomial,
        numerators: Vec<UnivariatePolynomial>,
    ) -> Result<Self, InvalidRoot> {
        let common = root.polynomial().gcd(&denominator);
        if root.is_root_of_factor(&common) {
            return Err(InvalidRoot::ZeroDenominator);
        }
        let root = if common.degree() == 0 {
            root
        } else {
            let rest = root.polynomial().checked_div(&common).expect("a gcd divides");
            root.over_factor(&Defining::new(rest))
        };
        Ok(Self::alone(root, denominator, numerators))
    }

    /// The point with these coordinates.
    pub fn from_rationals(coordinates: Vec<Rational>) -> Self {
        Self::constant(Rational::ZERO.into(), coordinates)
    }

    fn constant(root: RealAlgebraic, coordinates: Vec<Rational>) -> Self {
        let common =
            coordinates.iter().fold(Natural::ONE, |common, c| common.lcm(c.denominator_ref()));
        let numerator = |c: &Rational| {
            let size = (&common).div_exact(c.denominator_ref()) * c.numerator_ref();
            UnivariatePolynomial::constant(Integer::from_sign_and_abs(*c >= 0u32, size))
        };
        let numerators = coordinates.iter().map(numerator).collect();
        let set = Parametrization::new(
            root.defining(),
            UnivariatePolynomial::constant(common),
            numerators,
        );
        Self(Arc::new(Point { root, set, rationals: Some(coordinates), balls: Balls::default() }))
    }

    /// The point whose one coordinate is this number.
    pub fn from_number(number: &RealAlgebraic) -> Self {
        Self::alone(
            number.clone(),
            UnivariatePolynomial::one(),
            vec![UnivariatePolynomial::variable()],
        )
    }

    /// A point that shares its parametrization with no other.
    fn alone(
        root: RealAlgebraic,
        denominator: UnivariatePolynomial,
        numerators: Vec<UnivariatePolynomial>,
    ) -> Self {
        let set = Parametrization::new(root.defining(), denominator, numerators);
        Self::at(root, &set)
    }

    fn at(root: RealAlgebraic, set: &Arc<Parametrization>) -> Self {
        if let Some(u) = root.as_linear_root() {
            let denominator = set.denominator.evaluate(u);
            let coordinates = set.numerators.iter().map(|n| n.evaluate(u) / &denominator).collect();
            return Self::constant(root, coordinates);
        }
        Self(Arc::new(Point {
            root,
            set: Arc::clone(set),
            rationals: None,
            balls: Balls::default(),
        }))
    }

    /// The coordinates, if `q` has degree 1. Unlike [`as_rationals`](Self::as_rationals), it copies
    /// and computes nothing.
    pub fn rationals(&self) -> Option<&[Rational]> {
        self.0.rationals.as_deref()
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.numerators().len()
    }

    /// The parameter `u`, whose polynomial is `q`. Where isolation hits a rational root, `q` is
    /// cut to degree 1 and the numerators to constants.
    pub fn root(&self) -> &RealAlgebraic {
        &self.0.root
    }

    /// The coordinates' common denominator, which is coprime to `q`.
    pub fn denominator(&self) -> &UnivariatePolynomial {
        &self.0.set.denominator
    }

    /// The coordinates' numerators.
    pub fn numerators(&self) -> &[UnivariatePolynomial] {
        &self.0.set.numerators
    }

    /// The coordinates, if `q` has degree 1. See [`simplified`](Self::simplified).
    pub fn as_rationals(&self) -> Option<Vec<Rational>> {
        self.0.rationals.clone()
    }

    /// One coordinate, as [`value_of`](Self::value_of) gives it.
    pub fn coordinate(&self, index: usize) -> RealAlgebraic {
        self.value_of(&QPolynomial::variable(index))
    }

    /// The image under a polynomial map, over the same parameter.
    pub fn map(&self, map: &[QPolynomial]) -> Self {
        if let Some(coordinates) = &self.0.rationals {
            return Self::constant(
                self.root().clone(),
                map.iter().map(|p| p.evaluate(coordinates)).collect(),
            );
        }
        if map.iter().cloned().eq((0..self.dimension()).map(QPolynomial::variable)) {
            return self.clone();
        }
        let set = &self.0.set;
        Self::at(self.root().clone(), &set.images.get_or(&map.to_vec(), || set.image(map)))
    }

    /// Whether a coordinate is exactly this number.
    fn has_coordinate(&self, index: usize, value: &Rational) -> bool {
        let difference = QPolynomial::variable(index) - QPolynomial::constant(value.clone());
        self.sign_of(&difference.to_primitive()) == Ordering::Equal
    }
}

/// Past this degree, a coordinate's polynomial costs too much to be computed for a closed form.
const HIGHEST_DEGREE_SHOWN_EXACTLY: usize = 32;

impl fmt::Display for RealPoint {
    /// The coordinates in brackets, each as [`RealAlgebraic`] shows it. Closed forms are sought only
    /// if the parameter's degree is at most 32.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let exact = out.precision().is_none().then(|| self.simplified());
        let exact =
            exact.filter(|own| own.root().polynomial().degree() <= HIGHEST_DEGREE_SHOWN_EXACTLY);
        let show = |index| {
            let closed = exact.as_ref().and_then(|point| point.coordinate(index).closed_form());
            closed.unwrap_or_else(|| {
                self.coordinate_decimal(index, out.precision().unwrap_or(DEFAULT_DIGITS))
            })
        };
        let coordinates = Vec::from_iter((0..self.dimension()).map(show));
        write!(out, "({})", coordinates.join(", "))
    }
}

impl fmt::Debug for RealPoint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates: Vec<String> = match &self.0.rationals {
            Some(coordinates) => coordinates.iter().map(Rational::to_string).collect(),
            None => (0..self.dimension()).map(|i| self.coordinate_decimal(i, 10)).collect(),
        };
        write!(out, "({})", coordinates.join(", "))
    }
}
