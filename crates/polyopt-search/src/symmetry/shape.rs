//! Finding a renaming of the variables that turns one set of polynomials into another.

use hashbrown::HashSet;
use polyopt_modular::Seed;
use polyopt_poly::{Integer, QPolynomial};

use crate::work::Work;

/// The role of a polynomial, which a symmetry must keep.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    Objective,
    NonNegative,
    /// It comes with its negative, as does `NonZero`.
    Zero,
    Positive,
    NonZero,
}

/// Polynomials with roles, in no order.
pub(super) struct Shape {
    functions: Vec<(Role, QPolynomial)>,
    members: HashSet<(Role, QPolynomial)>,
    /// For each function, a hash of each term's coefficient.
    hashes: Vec<Vec<u64>>,
    terms: usize,
}

/// For each variable, a number that any renaming in question must keep.
pub(super) type Colours = Vec<u64>;

pub(super) fn mix(a: u64, b: u64) -> u64 {
    let product = u128::from(a ^ 0x9e37_79b9_7f4a_7c15) * u128::from(b ^ 0xd1b5_4a32_d192_ed03);
    product as u64 ^ (product >> 64) as u64
}

impl Shape {
    pub(super) fn new(functions: Vec<(Role, QPolynomial)>) -> Self {
        let hash = |(_, c): &(_, polyopt_poly::Rational)| {
            let parts = [c.numerator_ref(), c.denominator_ref()].map(Integer::from);
            parts.iter().fold(Seed::new((*c < 0u32).into()), Seed::with_integer).random().bits()
        };
        let hashes: Vec<Vec<u64>> =
            functions.iter().map(|(_, p)| p.terms().iter().map(hash).collect()).collect();
        let terms = hashes.iter().map(Vec::len).sum();
        Self { members: functions.iter().cloned().collect(), functions, hashes, terms }
    }

    /// Splits colours by what each variable is combined with, until that tells no more apart.
    pub(super) fn refine(&self, mut colours: Colours, work: &mut Work) -> Colours {
        let mut classes = 0;
        loop {
            work.ranges(2 * self.terms);
            let mut next = colours.clone();
            for ((role, polynomial), hashes) in self.functions.iter().zip(&self.hashes) {
                let term = |((monomial, _), &hash): (&(polyopt_poly::Monomial, _), &u64)| {
                    mix(
                        hash,
                        monomial.powers().fold(0, |sum: u64, (v, e)| {
                            sum.wrapping_add(mix(colours[v], e.into()))
                        }),
                    )
                };
                let terms: Vec<u64> = polynomial.terms().iter().zip(hashes).map(term).collect();
                let whole = mix(
                    *role as u64,
                    terms.iter().fold(0, |sum: u64, term| sum.wrapping_add(*term)),
                );
                for ((monomial, _), term) in polynomial.terms().iter().zip(terms) {
                    monomial.powers().for_each(|(v, e)| {
                        next[v] = next[v].wrapping_add(mix(mix(whole, term), e.into()))
                    });
                }
            }
            colours = next;
            if std::mem::replace(&mut classes, colours.iter().collect::<HashSet<_>>().len())
                >= classes
            {
                return colours;
            }
        }
    }

    /// Whether renaming each variable `v` to `images[v]` gives the other shape. This alone decides:
    /// colours only guide the search.
    pub(super) fn maps_onto(&self, other: &Self, images: &[usize], work: &mut Work) -> bool {
        work.long_numbers(self.terms / 2);
        self.members.len() == other.members.len()
            && self
                .functions
                .iter()
                .all(|(role, p)| other.members.contains(&(*role, p.rename(|v| images[v]))))
    }

    /// A renaming that keeps colours and gives the other shape, if one is found before `limit`.
    pub(super) fn isomorphism(
        &self,
        other: &Self,
        colours: [Colours; 2],
        limit: Work,
        work: &mut Work,
    ) -> Option<Vec<usize>> {
        let [mine, theirs] = colours;
        let (mine, theirs) = (self.refine(mine, work), other.refine(theirs, work));
        let order = |colours: &Colours| {
            let mut order = Vec::from_iter(0..colours.len());
            order.sort_by_key(|&variable| colours[variable]);
            order
        };
        let (from, to) = (order(&mine), order(&theirs));
        (*work < limit && from.iter().zip(&to).all(|(&a, &b)| mine[a] == theirs[b]))
            .then_some(())?;
        let mut images = vec![0; from.len()];
        from.iter().zip(&to).for_each(|(&a, &b)| images[a] = b);
        if self.maps_onto(other, &images, work) {
            return Some(images);
        }
        let shared = from.windows(2).find(|pair| mine[pair[0]] == mine[pair[1]])?[0];
        (0..theirs.len()).filter(|&image| theirs[image] == mine[shared]).find_map(|image| {
            self.isomorphism(other, [marked(&mine, shared), marked(&theirs, image)], limit, work)
        })
    }
}

/// The colours with one variable set apart from those like it.
pub(super) fn marked(colours: &Colours, variable: usize) -> Colours {
    let mut colours = colours.clone();
    colours[variable] = mix(colours[variable], 1);
    colours
}
