//! Substituting fractions with a common denominator into a polynomial, in few products.
//!
//! The polynomial is made homogeneous, and each monomial is cut into two halves. Terms with the
//! same first half share one product: a quadric in n variables takes n + 1.

use std::collections::BTreeMap;

use malachite::Integer;
use polyopt_modular::interrupt::{checkpoint, spend};
use polyopt_modular::{ModPoly, QuotientRing};
use polyopt_poly::{Monomial, UnivariatePolynomial, ZPolynomial};

/// A ring in which sums of products need only be reduced once.
pub(super) trait Ring {
    type Element: Clone + Default;
    fn one(&self) -> Self::Element;
    fn embed(&self, polynomial: &UnivariatePolynomial) -> Self::Element;
    fn add_multiple(
        &self,
        sum: Self::Element,
        term: &Self::Element,
        factor: &Integer,
    ) -> Self::Element;
    fn unreduced_product(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn reduced(&self, element: Self::Element) -> Self::Element;
}

/// The ring `Z[u]`.
pub(super) struct Exact;

impl Ring for Exact {
    type Element = UnivariatePolynomial;
    fn one(&self) -> Self::Element {
        UnivariatePolynomial::one()
    }
    fn embed(&self, polynomial: &UnivariatePolynomial) -> Self::Element {
        polynomial.clone()
    }
    fn add_multiple(
        &self,
        sum: Self::Element,
        term: &Self::Element,
        factor: &Integer,
    ) -> Self::Element {
        if *factor == 1u32 { sum + term } else { sum + term.scale(factor) }
    }
    fn unreduced_product(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a * b
    }
    fn reduced(&self, element: Self::Element) -> Self::Element {
        element
    }
}

impl Ring for QuotientRing {
    type Element = ModPoly;
    fn one(&self) -> ModPoly {
        ModPoly::one()
    }
    fn embed(&self, polynomial: &UnivariatePolynomial) -> ModPoly {
        self.reduced(polynomial.reduce(*self.field()))
    }
    fn add_multiple(&self, sum: ModPoly, term: &ModPoly, factor: &Integer) -> ModPoly {
        sum.add_multiple(term, self.field().reduce_integer(factor), self.field())
    }
    fn unreduced_product(&self, a: &ModPoly, b: &ModPoly) -> ModPoly {
        QuotientRing::unreduced_product(self, a, b)
    }
    fn reduced(&self, element: ModPoly) -> ModPoly {
        if element.degree() < self.modulus().degree() { element } else { self.reduce(&element) }
    }
}

/// How to compute one monomial.
enum Step {
    One,
    Denominator,
    Numerator(usize),
    /// The product of two earlier steps.
    Product(usize, usize),
}

/// A plan for `denominator^degree * polynomial(numerators / denominator)`.
pub(super) struct Form {
    steps: Vec<Step>,
    /// For each step that is a first half, the second halves with their coefficients.
    groups: BTreeMap<usize, Vec<(usize, Integer)>>,
    /// The step that gives `denominator^degree`.
    divisor: usize,
}

impl Form {
    /// The plan for a polynomial whose degree is at most `degree`.
    pub(super) fn new(polynomial: &ZPolynomial, degree: u32) -> Self {
        let mut planner = Planner {
            steps: Vec::new(),
            known: BTreeMap::new(),
            denominator: polynomial.variable_bound(),
        };
        let mut groups: BTreeMap<usize, Vec<_>> = BTreeMap::new();
        for (monomial, coefficient) in polynomial.terms() {
            spend(500);
            let padding = Monomial::power(planner.denominator, degree - monomial.degree());
            let (first, second) = halves(&monomial.checked_mul(&padding).expect("the degree fits"));
            let term = (planner.step(second), coefficient.clone());
            groups.entry(planner.step(first)).or_default().push(term);
        }
        let divisor = planner.step(Monomial::power(planner.denominator, degree));
        Self { steps: planner.steps, groups, divisor }
    }

    /// The polynomial's value as a fraction: the form, and the denominator to the degree.
    pub(super) fn evaluate<R: Ring>(
        &self,
        ring: &R,
        denominator: &UnivariatePolynomial,
        numerators: &[UnivariatePolynomial],
    ) -> (R::Element, R::Element) {
        self.combine(ring, ring.embed(denominator), |index| ring.embed(&numerators[index]))
    }

    /// The polynomial's value itself, unless the denominator has no inverse.
    pub(super) fn quotient(
        &self,
        ring: &QuotientRing,
        denominator: ModPoly,
        numerator: impl Fn(usize) -> ModPoly,
    ) -> Option<ModPoly> {
        // Dividing first takes a product for each variable. It spares those by the denominator, and
        // those by a coordinate that is the parameter.
        let count =
            |is_wanted: fn(&Step) -> bool| self.steps.iter().filter(|s| is_wanted(s)).count();
        if count(|s| matches!(s, Step::Product(..))) <= count(|s| matches!(s, Step::Numerator(_))) {
            let (top, bottom) = self.combine(ring, denominator, numerator);
            return Some(ring.mul(&top, &ring.inverse(&bottom)?));
        }
        let inverse = ring.inverse(&denominator)?;
        let coordinate = |index: usize| ring.mul(&numerator(index), &inverse);
        Some(self.combine(ring, ModPoly::one(), coordinate).0)
    }

    fn combine<R: Ring>(
        &self,
        ring: &R,
        mut denominator: R::Element,
        numerator: impl Fn(usize) -> R::Element,
    ) -> (R::Element, R::Element) {
        let mut values: Vec<R::Element> = Vec::with_capacity(self.steps.len());
        for step in &self.steps {
            checkpoint();
            values.push(match *step {
                Step::One => ring.one(),
                Step::Denominator => std::mem::take(&mut denominator),
                Step::Numerator(index) => numerator(index),
                Step::Product(a, b) => ring.reduced(ring.unreduced_product(&values[a], &values[b])),
            });
        }
        let mut total = R::Element::default();
        for (&first, terms) in &self.groups {
            checkpoint();
            let sum = terms.iter().fold(R::Element::default(), |sum, (second, coefficient)| {
                ring.add_multiple(sum, &values[*second], coefficient)
            });
            total = ring.add_multiple(
                total,
                &ring.unreduced_product(&values[first], &sum),
                &Integer::from(1),
            );
        }
        (ring.reduced(total), values.swap_remove(self.divisor))
    }
}

struct Planner {
    steps: Vec<Step>,
    known: BTreeMap<Monomial, usize>,
    /// The variable that stands for the denominator.
    denominator: usize,
}

impl Planner {
    fn step(&mut self, monomial: Monomial) -> usize {
        if let Some(&index) = self.known.get(&monomial) {
            return index;
        }
        let variable = monomial.powers().next().map(|(variable, _)| variable);
        let step = match variable {
            None => Step::One,
            Some(_) if monomial.degree() > 1 => {
                let (first, second) = halves(&monomial);
                Step::Product(self.step(first), self.step(second))
            }
            Some(variable) if variable == self.denominator => Step::Denominator,
            Some(variable) => Step::Numerator(variable),
        };
        self.steps.push(step);
        *self.known.entry(monomial).or_insert(self.steps.len() - 1)
    }
}

/// Two factors, of which the first takes half the degree, rounded down, from the first variables.
fn halves(monomial: &Monomial) -> (Monomial, Monomial) {
    let first = monomial.powers().fold(Monomial::one(), |first, (variable, exponent)| {
        let taken = exponent.min(monomial.degree() / 2 - first.degree());
        first.checked_mul(&Monomial::power(variable, taken)).expect("the degree fits")
    });
    let second = monomial.checked_div(&first).expect("a part divides the whole");
    (first, second)
}
