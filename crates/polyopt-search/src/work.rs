//! Counted work. Every choice of how long to try something rests on it, and never on a clock.

/// A count in units of about a nanosecond. The rates were read off profiles on one machine; being
/// off by a small factor only shifts the shares of the methods.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Work(pub(crate) u64);

impl Work {
    /// Operations on floats in tight loops.
    pub(crate) fn floats(&mut self, count: usize) {
        self.0 += count as u64 / 2;
    }

    /// Products and sums of floating-point intervals, with their bookkeeping.
    pub(crate) fn ranges(&mut self, count: usize) {
        self.0 += 20 * count as u64;
    }

    /// Operations on rationals or on intervals of some hundred bits.
    pub(crate) fn long_numbers(&mut self, count: usize) {
        self.0 += 600 * count as u64;
    }
}
