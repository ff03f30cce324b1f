//! Which values of the minimised objective are still of interest.

/// A limit on the values of interest. Whatever is proved to miss it may be dropped.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cutoff {
    /// Every value is of interest.
    Unlimited,
    /// Only smaller values, so ties with an incumbent are dropped.
    Below(f64),
    /// This value and smaller ones.
    AtMost(f64),
}

impl Cutoff {
    /// A number that every value of interest is strictly below.
    pub(super) fn strict_bound(self) -> f64 {
        match self {
            Self::Unlimited => f64::INFINITY,
            Self::Below(bound) => bound,
            // The successor of zero is subnormal, and its roots could not be bounded tightly.
            Self::AtMost(0.0) => f64::MIN_POSITIVE,
            Self::AtMost(bound) => bound.next_up(),
        }
    }

    /// Whether a value with this lower bound may be of interest.
    pub(super) fn admits(self, lower_bound: f64) -> bool {
        lower_bound < self.strict_bound()
    }

    /// The tighter of two cutoffs.
    pub(super) fn meet(self, other: Self) -> Self {
        if other.strict_bound() < self.strict_bound() { other } else { self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_inclusive_cutoff_admits_a_tie() {
        for bound in [-3.5, -0.0, 0.0, 1e300] {
            let (strict, inclusive) = (Cutoff::Below(bound), Cutoff::AtMost(bound));
            assert!(inclusive.admits(bound) && !strict.admits(bound));
            assert!(strict.admits(bound.next_down()) && !inclusive.admits(bound.abs() * 2.0 + 1.0));
            assert_eq!(Cutoff::Unlimited.meet(strict).meet(inclusive), strict);
        }
    }
}
