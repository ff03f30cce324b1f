//! The rings that polynomials take their coefficients from.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{AddAssign, MulAssign, Neg, SubAssign};

use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Integer, Rational};

/// [`Integer`] or [`Rational`]. The trait is sealed.
pub trait Coefficient:
    sealed::Sealed
    + Clone
    + Debug
    + Display
    + Hash
    + Ord
    + Send
    + Sync
    + Zero
    + One
    + From<i64>
    + Neg<Output = Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
    + for<'a> MulAssign<&'a Self>
{
    /// The product of two borrowed coefficients.
    fn times(&self, other: &Self) -> Self;
}

impl Coefficient for Integer {
    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Coefficient for Rational {
    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

pub(crate) mod sealed {
    use malachite::base::num::logic::traits::SignificantBits;
    use polyopt_modular::interrupt::cost;

    pub trait Sealed {
        fn bits(&self) -> u64;

        /// The units of work in multiplying coefficients of these sizes, and adding the result.
        fn cost_of_product(a: u64, b: u64) -> u64;
    }

    impl Sealed for malachite::Integer {
        fn bits(&self) -> u64 {
            self.significant_bits()
        }

        fn cost_of_product(a: u64, b: u64) -> u64 {
            cost::of_product(a, b)
        }
    }

    impl Sealed for malachite::Rational {
        fn bits(&self) -> u64 {
            self.significant_bits()
        }

        fn cost_of_product(a: u64, b: u64) -> u64 {
            cost::of_product(a, b) + cost::of_gcd(a.min(b))
        }
    }
}
