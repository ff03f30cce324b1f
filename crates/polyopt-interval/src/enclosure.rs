//! What propagation needs of an interval.

use crate::{Constant, Range};

/// The share of a range that must be cut before its neighbours are worth another look.
const WORTHWHILE_CUT: f64 = 0.03;

/// No point is left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Empty;

/// An interval of real numbers that is not empty. Every result holds the exact one.
pub trait Enclosure: Clone + PartialEq {
    /// One number.
    fn around(constant: &Constant) -> Self;

    /// The sums.
    fn plus(&self, other: &Self) -> Self;

    /// The differences.
    fn minus(&self, other: &Self) -> Self;

    /// The products.
    fn times(&self, other: &Self) -> Self;

    /// The powers, for a positive exponent.
    fn raised(&self, exponent: u32) -> Self;

    /// The intersection.
    fn common(&self, other: &Self) -> Result<Self, Empty>;

    /// The hull of the numbers here whose product with some number of `factor` is in `product`.
    fn cofactors(&self, factor: &Self, product: &Self) -> Result<Self, Empty>;

    /// The hull of the numbers here whose power is in `power`.
    fn bases(&self, exponent: u32, power: &Self) -> Result<Self, Empty>;

    /// The hull of the integers here.
    fn integers(&self) -> Result<Self, Empty>;

    /// Whether narrowing `wider` to this is worth passing on.
    fn gains_on(&self, wider: &Self) -> bool;
}

impl Enclosure for Range {
    #[inline]
    fn around(constant: &Constant) -> Self {
        constant.range()
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }

    #[inline]
    fn minus(&self, other: &Self) -> Self {
        *self - *other
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    #[inline]
    fn raised(&self, exponent: u32) -> Self {
        self.pow(exponent)
    }

    #[inline]
    fn common(&self, other: &Self) -> Result<Self, Empty> {
        self.meet(*other).ok_or(Empty)
    }

    fn cofactors(&self, factor: &Self, product: &Self) -> Result<Self, Empty> {
        if !factor.contains_zero() {
            return self.common(&product.divide(*factor));
        }
        if product.contains_zero() {
            return Ok(*self);
        }
        let sides = [Self { low: 0.0, ..*factor }, Self { high: 0.0, ..*factor }];
        let sides = sides.into_iter().filter(|side| *side != Self::ZERO);
        sides.filter_map(|side| self.meet(product.divide(side))).reduce(Self::hull).ok_or(Empty)
    }

    fn bases(&self, exponent: u32, power: &Self) -> Result<Self, Empty> {
        power.roots(exponent, *self).ok_or(Empty)
    }

    #[inline]
    fn integers(&self) -> Result<Self, Empty> {
        let (low, high) = (self.low.ceil(), self.high.floor());
        if low <= high { Ok(Self { low, high }) } else { Err(Empty) }
    }

    #[inline]
    fn gains_on(&self, wider: &Self) -> bool {
        if wider.is_bounded() {
            return self.width() < (1.0 - WORTHWHILE_CUT) * wider.width();
        }
        let moves =
            |new: f64, old: f64| new != old && (new - old).abs() > WORTHWHILE_CUT * new.abs();
        moves(self.low, wider.low) || moves(self.high, wider.high)
    }
}
