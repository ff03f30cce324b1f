//! Recognising rational numbers and finding minimal polynomials.

use malachite::Rational;
use malachite::base::num::arithmetic::traits::Ceiling;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;

use super::{Place, RealAlgebraic, Root};
use crate::evaluate::{is_root, with_rising_precision};

impl RealAlgebraic {
    /// The number, if and only if it is rational.
    pub fn as_rational(&self) -> Option<Rational> {
        match &self.0.place {
            Place::Rational(value) => Some(value.clone()),
            Place::Isolated(_) if self.is_known_minimal() => None,
            Place::Isolated(root) => root.rational.get_or(|| self.find_rational(root)).clone(),
        }
    }

    /// A rational root is a multiple of 1/lead, and a cell narrower than that holds at most one.
    /// Before refining so far, a sieve may rule one out, and coarser cells may show a short one.
    fn find_rational(&self, root: &Root) -> Option<Rational> {
        const FIRST_BITS: u64 = 64;
        let lead = self.polynomial().leading_coefficient();
        let enough = lead.significant_bits();
        if enough > FIRST_BITS && !self.defining().may_have_rational_root() {
            return None;
        }
        with_rising_precision(FIRST_BITS, |bits| {
            let cell = self.enclosure((bits.min(enough) as i64).max(root.home.scale) as u64);
            let candidate = if bits >= enough {
                Rational::from_integers((cell.low() * Rational::from(lead)).ceiling(), lead.clone())
            } else {
                Rational::simplest_rational_in_closed_interval(cell.low(), cell.high())
            };
            let found = cell.contains(&candidate) && is_root(self.polynomial(), &candidate);
            (found || bits >= enough).then(|| found.then_some(candidate))
        })
    }

    /// The same number with a polynomial of lower degree, where one is cheap to find.
    ///
    /// A rational number always gets degree 1. Up to degree 64 the result is nearly always the
    /// minimal polynomial. Beyond, factoring gets a small part of the work that computing such a
    /// polynomial takes, which still finds quadratic numbers of up to 250 bits.
    pub fn simplified(&self) -> Self {
        if self.is_known_minimal() {
            return self.clone();
        }
        let factors = self.defining().factors();
        let (largest, others) =
            factors.split_last().expect("a polynomial with a root has a factor");
        if others.is_empty() && !largest.is_irreducible() {
            return self.as_rational().map_or_else(|| self.clone(), Self::from);
        }
        let factor = others.iter().find(|factor| self.is_root_of_factor(factor.polynomial()));
        let number = self.over_factor(factor.unwrap_or(largest));
        number.as_rational().map_or(number, Self::from)
    }

    /// Whether [`polynomial`](Self::polynomial) has been proved irreducible.
    pub fn is_known_minimal(&self) -> bool {
        self.defining().is_irreducible()
    }
}
