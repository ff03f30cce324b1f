//! The oracle: Buchberger's algorithm over Q, with nothing clever in it.

use polyopt_groebner::{Monomial, QPolynomial, Rational};

/// The number of variables in the first block that stands for the lexicographic order.
pub(crate) const LEXICOGRAPHIC: usize = usize::MAX;

/// The order that ranks the first `split` variables above the others, as a sort key.
fn key(monomial: &Monomial, split: usize) -> Vec<Monomial> {
    if split == LEXICOGRAPHIC {
        return (0..4).map(|v| Monomial::power(v, monomial.exponent(v))).collect();
    }
    let rest = (0..split).fold(monomial.clone(), |m, v| m.without(v));
    vec![monomial.checked_div(&rest).unwrap(), rest]
}

fn lead(polynomial: &QPolynomial, split: usize) -> (Monomial, Rational) {
    polynomial.terms().iter().max_by_key(|(m, _)| key(m, split)).unwrap().clone()
}

/// The multiple of `polynomial` whose leading term is `target` with coefficient 1.
fn raised(polynomial: &QPolynomial, target: &Monomial, split: usize) -> Option<QPolynomial> {
    let (monomial, coefficient) = lead(polynomial, split);
    Some(
        polynomial
            * QPolynomial::term(target.checked_div(&monomial)?, Rational::from(1) / coefficient),
    )
}

pub(crate) fn remainder(
    mut polynomial: QPolynomial,
    basis: &[QPolynomial],
    split: usize,
) -> QPolynomial {
    let mut rest = QPolynomial::zero();
    while !polynomial.is_zero() {
        let (monomial, coefficient) = lead(&polynomial, split);
        if let Some(multiple) = basis.iter().find_map(|g| raised(g, &monomial, split)) {
            polynomial = polynomial - multiple.scale(&coefficient);
        } else {
            let term = QPolynomial::term(monomial, coefficient);
            (polynomial, rest) = (polynomial - &term, rest + term);
        }
    }
    rest
}

pub(crate) fn reduced_basis(generators: &[QPolynomial], split: usize) -> Vec<QPolynomial> {
    let mut basis: Vec<QPolynomial> = Vec::new();
    let mut pending: Vec<_> = generators.iter().filter(|g| !g.is_zero()).cloned().collect();
    while let Some(next) =
        (0..pending.len()).min_by_key(|&i| key(&lead(&pending[i], split).0, split))
    {
        let new = remainder(pending.swap_remove(next), &basis, split);
        if new.is_zero() {
            continue;
        }
        let a = lead(&new, split).0;
        for old in &basis {
            let b = lead(old, split).0;
            let lcm =
                Monomial::from_exponents(&[0, 1, 2, 3].map(|v| a.exponent(v).max(b.exponent(v))))
                    .unwrap();
            let difference = raised(&new, &lcm, split).unwrap() - raised(old, &lcm, split).unwrap();
            if lcm.degree() < a.degree() + b.degree() && !difference.is_zero() {
                pending.push(difference);
            }
        }
        basis.retain(|old| lead(old, split).0.checked_div(&a).is_none());
        basis.push(raised(&new, &a, split).unwrap());
    }
    for i in 0..basis.len() {
        let element = basis.remove(i);
        basis.insert(i, remainder(element, &basis, split));
    }
    basis.sort_by_key(|g| std::cmp::Reverse(key(&lead(g, split).0, split)));
    basis
}
