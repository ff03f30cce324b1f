//! Bisection by Descartes's rule of signs, on approximate coefficients with rigorous errors.
//!
//! A piece whose ends cannot be told from zero is set aside. The search then runs again at twice
//! the precision, and visits only such pieces.

use std::cmp::Ordering;

use malachite::base::num::arithmetic::traits::PowerOf2;
use malachite::base::num::basic::traits::{One, Zero};
use malachite::{Natural, Rational};
use polyopt_modular::interrupt::join;
use polyopt_poly::UnivariatePolynomial;

use super::Isolated;
use super::bernstein::Bernstein;
use super::zones::Zone;
use crate::evaluate::is_root;
use crate::{Interval, PARALLEL_DEGREE};

/// An end counts as known when it is this many times its error. With less, its neighbours would
/// stay in doubt, and halving would go on blindly.
const END_MARGIN: u64 = 256;

/// The part of [0, 1] from `index / 2^depth` to `(index + 1) / 2^depth`.
#[derive(Clone)]
struct Piece {
    index: Natural,
    depth: u64,
    /// Whether each end is known to be a root.
    root_at: [bool; 2],
}

impl Piece {
    fn half(&self, side: usize) -> Self {
        let mut root_at = [false; 2];
        root_at[side] = self.root_at[side];
        Self { index: (&self.index << 1u32) + Natural::from(side), depth: self.depth + 1, root_at }
    }

    fn is_strictly_within(&self, other: &Self) -> bool {
        self.depth > other.depth && &self.index >> (self.depth - other.depth) == other.index
    }
}

/// A piece with its coefficients.
struct Node<'a> {
    piece: Piece,
    coefficients: Bernstein,
    /// The pieces within this one that an earlier pass left in doubt; empty if all of it is wanted.
    wanted: Vec<&'a Piece>,
}

#[derive(Default)]
struct Findings {
    roots: Vec<Isolated>,
    doubtful: Vec<Piece>,
}

/// What the signs of the coefficients say about the interior of a piece.
enum Verdict {
    NoRoot,
    OneRoot { sign_above: Ordering },
    Undecided,
    TooImprecise,
}

struct Search<'a> {
    polynomial: &'a UnivariatePolynomial,
    zone: Zone,
    /// The zone's ends.
    bounds: Interval,
    /// Parts outside this interval are of no interest.
    window: Interval,
}

/// The positive roots of a square-free polynomial in a zone, in no order. If there is a `window`,
/// roots outside it may be left out.
pub(super) fn roots_in_zone(
    polynomial: &UnivariatePolynomial,
    zone: Zone,
    window: Option<&Interval>,
) -> Vec<Isolated> {
    let bounds = zone.bounds();
    let window = window.unwrap_or(&bounds).clone();
    if !window.overlaps(&bounds) {
        return Vec::new();
    }
    let search = Search { polynomial, zone, bounds, window };
    let whole = Piece {
        index: Natural::ZERO,
        depth: 0,
        root_at: [*polynomial.coefficient(0) == 0u32, false],
    };
    let (mut roots, mut doubtful) = (Vec::new(), Vec::new());
    let mut precision = first_precision(polynomial.degree());
    loop {
        let coefficients = Bernstein::on_positive_axis(polynomial, &zone, precision);
        let findings = search.explore(Node {
            piece: whole.clone(),
            coefficients,
            wanted: doubtful.iter().collect(),
        });
        roots.extend(findings.roots);
        if findings.doubtful.is_empty() {
            return roots;
        }
        doubtful = findings.doubtful;
        precision *= 2;
    }
}

/// Polynomials of critical points of dense problems lose up to half a bit per degree between the
/// ends and the roots. A second pass costs far more than some spare bits.
fn first_precision(degree: usize) -> u64 {
    degree as u64 * 3 / 4 + 64
}

impl Search<'_> {
    fn explore(&self, mut node: Node<'_>) -> Findings {
        let mut findings = Findings::default();
        // Only a fork recurses, so a cluster of roots costs no depth.
        loop {
            let children = self.children(node, &mut findings);
            let (left, right) =
                match children.map(|child| child.filter(|c| self.is_open(c, &mut findings))) {
                    [Some(left), Some(right)] => (left, right),
                    [Some(only), None] | [None, Some(only)] => {
                        node = only;
                        continue;
                    }
                    [None, None] => return findings,
                };
            let below = if self.polynomial.degree() >= PARALLEL_DEGREE {
                join(|| self.explore(left), || self.explore(right)).into()
            } else {
                [self.explore(left), self.explore(right)]
            };
            for part in below {
                findings.roots.extend(part.roots);
                findings.doubtful.extend(part.doubtful);
            }
            return findings;
        }
    }

    /// The halves that are wanted. Records the midpoint if it is a new root.
    fn children<'a>(&self, node: Node<'a>, findings: &mut Findings) -> [Option<Node<'a>>; 2] {
        let [left, right] = node.coefficients.halves();
        let mut pieces = [0, 1].map(|side| node.piece.half(side));
        if node.wanted.is_empty()
            && right.sign(0, 1).is_none()
            && let Some(middle) = self.end(&pieces[1], 0).filter(|x| is_root(self.polynomial, x))
        {
            (pieces[0].root_at[1], pieces[1].root_at[0]) = (true, true);
            if self.bounds.contains(&middle) {
                findings.roots.push(Isolated::Exact(middle));
            }
        }
        let child = |piece: Piece, coefficients| {
            if let Some(&same) =
                node.wanted.iter().find(|w| w.depth == piece.depth && w.index == piece.index)
            {
                return Some(Node { piece: same.clone(), coefficients, wanted: Vec::new() });
            }
            let wanted: Vec<_> =
                node.wanted.iter().copied().filter(|w| w.is_strictly_within(&piece)).collect();
            (node.wanted.is_empty() || !wanted.is_empty()).then_some(Node {
                piece,
                coefficients,
                wanted,
            })
        };
        let [first, second] = pieces;
        [child(first, left), child(second, right)]
    }

    /// Whether a node needs halving. If not, what it shows is recorded.
    fn is_open(&self, node: &Node<'_>, findings: &mut Findings) -> bool {
        if !node.wanted.is_empty() {
            return true;
        }
        let verdict = verdict(&node.coefficients, node.piece.root_at);
        if matches!(verdict, Verdict::NoRoot) {
            return false;
        }
        let Some((interval, clipped)) = self.clip(&node.piece) else { return false };
        match verdict {
            Verdict::OneRoot { sign_above } => {
                let [below, above] = self.zone.signs(self.polynomial);
                let outside =
                    clipped[0] && below == sign_above || clipped[1] && above != sign_above;
                findings
                    .roots
                    .extend((!outside).then_some(Isolated::Inside { interval, sign_above }));
            }
            Verdict::TooImprecise => findings.doubtful.push(node.piece.clone()),
            _ => return true,
        }
        false
    }

    /// The number that an end of a piece stands for, or `None` for infinity.
    fn end(&self, piece: &Piece, side: usize) -> Option<Rational> {
        let part = if side == 0 { piece.index.clone() } else { &piece.index + Natural::ONE };
        let rest = Natural::power_of_2(piece.depth) - &part;
        (rest != 0u32).then(|| Rational::from_naturals(part, rest) << self.zone.centre)
    }

    /// The part of a piece in the zone and which ends were cut off, unless it is of no interest.
    fn clip(&self, piece: &Piece) -> Option<(Interval, [bool; 2])> {
        let low = self.end(piece, 0).filter(|low| low >= self.bounds.low());
        let high = self.end(piece, 1).filter(|high| high <= self.bounds.high());
        let clipped = [low.is_none(), high.is_none()];
        let low = low.unwrap_or_else(|| self.bounds.low().clone());
        let high = high.unwrap_or_else(|| self.bounds.high().clone());
        let interval = (low < high).then(|| Interval::between(low, high))?;
        interval.overlaps(&self.window).then_some((interval, clipped))
    }
}

/// Applies Descartes's rule, giving the signs in doubt the values that make the most changes.
fn verdict(coefficients: &Bernstein, root_at: [bool; 2]) -> Verdict {
    // At a simple root, the end coefficient is zero and its neighbour is not.
    let (first, last) = (usize::from(root_at[0]), coefficients.degree() - usize::from(root_at[1]));
    let (Some(start), Some(end)) =
        (coefficients.sign(first, END_MARGIN), coefficients.sign(last, END_MARGIN))
    else {
        return Verdict::TooImprecise;
    };
    let (mut changes, mut previous) = (0, start);
    for index in first + 1..=last {
        let sign = coefficients.sign(index, 1).unwrap_or(previous.reverse());
        changes += usize::from(sign != previous);
        previous = sign;
        if changes > 1 {
            return Verdict::Undecided;
        }
    }
    if start == end { Verdict::NoRoot } else { Verdict::OneRoot { sign_above: end } }
}
