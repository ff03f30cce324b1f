//! Bounds on unbounded gates from the terms that grow fastest.
//!
//! Let a sum be bounded above, and let some of its terms cᵢ aᵢ^dᵢ grow without end with their bases.
//! Write s for the largest of them. A term Π aᵢ^eᵢ with Σ eᵢ / dᵢ <= 1 is at most a multiple of
//! s to that power. So if s outweighs all such terms and the bound at s = S, it does for every
//! larger s, and each base is bounded by cᵢ |aᵢ|^dᵢ < S.

use std::collections::BTreeMap;

use polyopt_interval::{Empty, Enclosure, Gate, Range, Rational};

use crate::lifted::Lifted;
use crate::work::Work;

/// The values of S that are tried are powers of 4 up to here. Larger boxes are of no use.
const LARGEST_LEVEL: f64 = 1e60;

/// A multiple of a product of powers of inputs and sums.
struct Term {
    coefficient: Range,
    gate: usize,
    powers: BTreeMap<usize, u32>,
}

pub(crate) fn by_growth(
    lifted: &Lifted,
    ranges: &mut [Range],
    work: &mut Work,
) -> Result<Vec<usize>, Empty> {
    let mut changed = Vec::new();
    for (sum, gate) in lifted.circuit.gates().iter().enumerate() {
        let Gate::Sum { constant, terms } = gate else { continue };
        if lifted.is_linear(sum) || terms.iter().all(|(gate, _)| ranges[*gate].is_bounded()) {
            continue;
        }
        for sign in [Range::ONE, -Range::ONE] {
            let top = ((ranges[sum] - constant.range()) * sign).high;
            if top.is_infinite() {
                continue;
            }
            work.ranges(40 * terms.len());
            let term = |(gate, c): &(usize, polyopt_interval::Constant)| Term {
                coefficient: c.range() * sign,
                gate: *gate,
                powers: powers_of(lifted, *gate),
            };
            let terms: Vec<Term> = terms.iter().map(term).collect();
            for (base, radius) in radii(&terms, top, ranges).unwrap_or_default() {
                ranges[base] = ranges[base].common(&radius)?;
                changed.push(base);
            }
        }
    }
    Ok(changed)
}

fn powers_of(lifted: &Lifted, gate: usize) -> BTreeMap<usize, u32> {
    let (mut powers, mut waiting) = (BTreeMap::new(), vec![(gate, 1u32)]);
    while let Some((gate, times)) = waiting.pop() {
        match *lifted.gate(gate) {
            Gate::Product(a, b) => waiting.extend([(a, times), (b, times)]),
            Gate::Power(base, exponent) => waiting.push((base, times * exponent)),
            Gate::Input | Gate::Sum { .. } => *powers.entry(gate).or_default() += times,
        }
    }
    powers
}

/// Ranges for the bases that have a leading term, if the terms add up to at most `top`.
fn radii(terms: &[Term], top: f64, ranges: &[Range]) -> Option<BTreeMap<usize, Range>> {
    let least = |term: &Term| (term.coefficient * ranges[term.gate]).low;
    let mut leaders: BTreeMap<usize, (u32, &Term)> = BTreeMap::new();
    for term in terms.iter().filter(|term| term.powers.len() == 1 && least(term).is_finite()) {
        let (&base, &exponent) = term.powers.first_key_value()?;
        let is_higher = leaders.get(&base).is_none_or(|leader| leader.0 < exponent);
        if !ranges[base].is_bounded() && !term.coefficient.contains_zero() && is_higher {
            leaders.insert(base, (exponent, term));
        }
    }
    let (mut room, mut rivals) = (Range::exactly(top), Vec::new());
    for term in terms {
        if leaders.values().any(|leader| leader.1.gate == term.gate) {
            // A term t with t >= least has t >= |t| + 2 min(least, 0).
            room = room - Range::exactly(2.0) * Range::exactly(least(term).min(0.0));
        } else if least(term).is_finite() {
            room = room - Range::exactly(least(term));
        } else {
            let mut weight = Rational::from(0);
            for (base, &exponent) in
                term.powers.iter().filter(|(base, _)| !ranges[**base].is_bounded())
            {
                weight += Rational::from_unsigneds(exponent, leaders.get(base)?.0);
            }
            rivals.push((weight <= 1u32).then_some(term)?);
        }
    }
    let mut levels = std::iter::successors(Some(room.high.max(1e-6)), |level| Some(4.0 * level));
    levels.find_map(|level| {
        if level >= LARGEST_LEVEL {
            return Some(None);
        }
        let radius = |&(exponent, term): &(u32, &Term)| {
            let reach = Range::within(level).divide(term.coefficient);
            Range::ALL.bases(exponent, &reach).unwrap_or(Range::ALL)
        };
        let radii: BTreeMap<_, _> =
            leaders.iter().map(|(&base, leader)| (base, radius(leader))).collect();
        let size = |term: &&Term| {
            let factors = term
                .powers
                .iter()
                .map(|(base, &e)| radii.get(base).unwrap_or(&ranges[*base]).pow(e));
            Range::within(
                factors.fold(term.coefficient, |product, factor| product * factor).magnitude(),
            )
        };
        let against =
            rivals.iter().map(size).fold(Range::within(room.high.max(0.0)), |sum, size| sum + size);
        (against.high < level).then_some(Some(radii))
    })?
}
