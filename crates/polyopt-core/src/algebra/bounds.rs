//! Bounds on polynomials over a box, and the narrowing of the box by constraints.

use polyopt_interval::Range;
use polyopt_modular::interrupt::spend;
use polyopt_poly::{Monomial, ZPolynomial};

use super::change::{Change, Pruned};

/// Propagation can creep for ever, and nearly all of its gain comes in the first few sweeps.
const MOST_SWEEPS: usize = 8;

/// The share of a range that a sweep must cut for another sweep to be worth its cost.
const WORTHWHILE_CUT: f64 = 0.05;

/// One side of a box.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unknown {
    /// Encloses its feasible values. For an integer it is finite, and is itself a constraint.
    pub(super) range: Range,
    pub(super) is_integer: bool,
}

impl Unknown {
    pub(super) const FREE: Self = Self { range: Range::ALL, is_integer: false };

    /// The same unknown with only its values in a range, unless it has none there.
    pub(super) fn within(self, mut range: Range) -> Option<Self> {
        if self.is_integer {
            range = Range { low: range.low.ceil(), high: range.high.floor() };
        }
        Some(Self { range: self.range.meet(range)?, ..self })
    }
}

/// A polynomial as a sum of products, in which `a x^2 + b x` is a completed square so that its
/// bounds are tight.
#[derive(Debug)]
pub(super) struct Enclosure {
    constant: Range,
    /// Each term's coefficient, and where its factors end.
    terms: Vec<(Range, usize)>,
    factors: Vec<Factor>,
}

/// `(variable + shift)^exponent`.
#[derive(Debug)]
struct Factor {
    variable: usize,
    shift: Range,
    exponent: u32,
}

impl Factor {
    fn base(&self, unknowns: &[Unknown]) -> Range {
        let range = unknowns[self.variable].range;
        if self.shift == Range::ZERO { range } else { range + self.shift }
    }

    fn range(&self, unknowns: &[Unknown]) -> Range {
        self.base(unknowns).pow(self.exponent)
    }
}

impl Enclosure {
    pub(super) fn new(polynomial: &ZPolynomial) -> Self {
        let mut enclosure = Self { constant: Range::ZERO, terms: Vec::new(), factors: Vec::new() };
        let coefficient_of = |variable, exponent| {
            Range::of_integer(&polynomial.coefficient(&Monomial::power(variable, exponent)))
        };
        for (monomial, coefficient) in polynomial.terms() {
            let coefficient = Range::of_integer(coefficient);
            let mut shift = Range::ZERO;
            match (monomial.powers().next(), monomial.degree()) {
                (None, _) => {
                    enclosure.constant = enclosure.constant + coefficient;
                    continue;
                }
                (Some((variable, 1)), 1) if coefficient_of(variable, 2) != Range::ZERO => continue,
                (Some((variable, 2)), 2) => {
                    shift = coefficient_of(variable, 1).divide(coefficient + coefficient);
                    enclosure.constant = enclosure.constant - coefficient * shift.pow(2);
                }
                _ => {}
            }
            enclosure.factors.extend(monomial.powers().map(|(variable, exponent)| Factor {
                variable,
                shift,
                exponent,
            }));
            enclosure.terms.push((coefficient, enclosure.factors.len()));
        }
        enclosure
    }

    fn terms(&self) -> impl Iterator<Item = (Range, &[Factor])> {
        let starts = std::iter::once(0).chain(self.terms.iter().map(|term| term.1));
        self.terms
            .iter()
            .zip(starts)
            .map(|(&(coefficient, end), start)| (coefficient, &self.factors[start..end]))
    }

    fn cost_of_range(&self) -> u64 {
        10 + 10 * self.terms.len() as u64 + 20 * self.factors.len() as u64
    }

    pub(super) fn range(&self, unknowns: &[Unknown]) -> Range {
        spend(self.cost_of_range());
        self.terms().fold(self.constant, |sum, (coefficient, factors)| {
            sum + product(coefficient, factors, unknowns)
        })
    }

    /// Narrows the box to where the polynomial can lie in `target`. A slight gain counts as no
    /// change.
    fn narrow(&self, unknowns: &mut [Unknown], target: Range) -> Result<Change, Pruned> {
        spend(50 + self.cost_of_range());
        let ranges: Vec<Range> =
            self.terms().map(|(c, factors)| product(c, factors, unknowns)).collect();
        let mut later_sums = vec![Range::ZERO; ranges.len() + 1];
        for (i, &range) in ranges.iter().enumerate().rev() {
            later_sums[i] = later_sums[i + 1] + range;
        }
        let total = self.constant + later_sums[0];
        if total.meet(target).ok_or(Pruned)? == total {
            return Ok(Change::Unchanged);
        }
        spend(self.cost_of_range());
        let (mut earlier_sum, mut gained) = (self.constant, Change::Unchanged);
        for (i, (coefficient, factors)) in self.terms().enumerate() {
            let allowed = ranges[i].meet(target - earlier_sum - later_sums[i + 1]).ok_or(Pruned)?;
            earlier_sum = earlier_sum + ranges[i];
            for (k, factor) in factors.iter().enumerate().filter(|_| allowed != ranges[i]) {
                let others = product(
                    product(coefficient, &factors[..k], unknowns),
                    &factors[k + 1..],
                    unknowns,
                );
                let base = allowed.divide(others).roots(factor.exponent, factor.base(unknowns));
                let base = base.ok_or(Pruned)?;
                gained |= restrict(&mut unknowns[factor.variable], base - factor.shift)?;
            }
        }
        Ok(gained)
    }
}

fn product(coefficient: Range, factors: &[Factor], unknowns: &[Unknown]) -> Range {
    factors.iter().fold(coefficient, |product, factor| product * factor.range(unknowns))
}

fn restrict(unknown: &mut Unknown, range: Range) -> Result<Change, Pruned> {
    let (old, new) = (unknown.range, unknown.within(range).ok_or(Pruned)?.range);
    unknown.range = new;
    let became_finite =
        old.low.is_finite() != new.low.is_finite() || old.high.is_finite() != new.high.is_finite();
    let shrank = new.high - new.low < (1.0 - WORTHWHILE_CUT) * (old.high - old.low);
    Ok(Change::when(became_finite || shrank))
}

/// Narrows the box by polynomials, each with the range that it must lie in.
pub(super) fn propagate<'a>(
    unknowns: &mut [Unknown],
    requirements: impl Iterator<Item = (&'a Enclosure, Range)> + Clone,
) -> Result<(), Pruned> {
    for _ in 0..MOST_SWEEPS {
        let mut gained = Change::Unchanged;
        for (enclosure, target) in requirements.clone() {
            gained |= enclosure.narrow(unknowns, target)?;
        }
        if gained == Change::Unchanged {
            break;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use polyopt_modular::Seed;
    use polyopt_poly::Rational;

    use super::*;

    #[test]
    fn narrowing_keeps_every_solution() {
        let mut random = Seed::new(1).random();
        let mut narrowed = 0;
        for _ in 0..3000 {
            let polynomial = ZPolynomial::from_terms((0..4).map(|_| {
                let exponents = [0; 2].map(|_| [0, 0, 1, 2, 3][random.below(5) as usize]);
                (Monomial::from_exponents(&exponents).unwrap(), random.nonzero(9).into())
            }));
            let point = [0; 2].map(|_| Rational::from_signeds(random.in_range(-9..=9), 3));
            let value = Range::of_rational(&polynomial.to_rational().evaluate(&point));
            let mut unknowns =
                [Unknown { range: Range { low: -3.0, high: 3.0 }, is_integer: false }; 2];
            propagate(&mut unknowns, [(&Enclosure::new(&polynomial), value)].into_iter()).unwrap();
            assert!(
                unknowns.iter().zip(&point).all(|(u, x)| u.range.low <= *x && u.range.high >= *x)
            );
            narrowed += usize::from(unknowns[0].range.high < 3.0);
        }
        assert!(narrowed > 300);
    }
}
