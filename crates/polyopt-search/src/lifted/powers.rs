//! Powers of one base, which bound each other.

use polyopt_interval::Gate;

use super::Lifted;

/// Two gates that are the nearest powers of one base, each with its exponent. Without a cut
/// between them, a relaxation cannot tell that the higher outgrows the lower.
pub(crate) struct PowerPair {
    pub(crate) base: usize,
    pub(crate) higher: (usize, u32),
    pub(crate) lower: (usize, u32),
}

impl PowerPair {
    pub(super) fn all(lifted: &Lifted) -> Vec<Self> {
        let power = |&gate: &usize| {
            let Gate::Power(base, outer) = *lifted.gate(gate) else { return None };
            Some(match *lifted.gate(base) {
                Gate::Power(base, inner) => (base, inner * outer, gate),
                _ => (base, outer, gate),
            })
        };
        let mut powers: Vec<(usize, u32, usize)> =
            lifted.nonlinear_gates().iter().filter_map(power).collect();
        powers.sort_unstable();
        let pairs = powers.windows(2).filter_map(|pair| {
            let [(base, q, lower), (other, p, higher)] = *pair else { return None };
            let is_linked = lifted.gate(higher).operands().any(|operand| operand == lower);
            (base == other && q < p && !is_linked).then_some(Self {
                base,
                higher: (higher, p),
                lower: (lower, q),
            })
        });
        pairs.collect()
    }
}
