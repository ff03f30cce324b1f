//! Writing a polynomial as a sum of squares.
//!
//! Its Gram matrix is often the only one. Otherwise a semidefinite program gives one of the highest
//! rank. That is irrational, but the span of its rows is seldom so, and in that span it is definite.

use std::collections::BTreeMap;

use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use polyopt_interval::Range;
use polyopt_modular::Seed;
use polyopt_modular::interrupt::spend;
use polyopt_numeric::Semidefinite;
use polyopt_poly::{Integer, Monomial, QPolynomial, Rational, SymmetricMatrix, ZPolynomial};

use super::solve_combination;

/// The monomials that may be listed, and that may be left. The program then takes some tens of
/// milliseconds.
const MOST_CANDIDATES: usize = 400;
const MOST_MONOMIALS: usize = 40;

/// A polynomial that changes its sign mostly does so on this many small points.
const SAMPLES: usize = 12;

/// Pivots and errors below these count as zero, in turn. They only guide the guess.
const TOLERANCES: [f64; 3] = [1e-3, 1e-5, 2e-2];

/// Polynomials whose squares, with weights of one sign, add up to this one.
pub(in crate::algebra) fn as_squares(polynomial: &ZPolynomial) -> Option<Vec<ZPolynomial>> {
    let (first, last) = polynomial.terms().first().zip(polynomial.terms().last())?;
    let is_square = |monomial: &Monomial| monomial.powers().all(|(_, e)| e.is_multiple_of(2));
    (is_square(&first.0) && is_square(&last.0) && (first.1 > 0) == (last.1 > 0)).then_some(())?;
    let positive = if first.1 > 0 { polynomial.clone() } else { -polynomial };
    let (monomials, target) = (half_monomials(&positive)?, positive.to_rational());
    let plain = Vec::from_iter(monomials.iter().map(|m| QPolynomial::term(m.clone(), 1.into())));
    let pairs = pairs_by_product(&monomials);
    positive.terms().iter().all(|(m, _)| pairs.contains_key(m)).then_some(())?;
    let first_pair_takes_all = |i: usize, j: usize| {
        let product = monomials[i].checked_mul(&monomials[j]).expect("it is a half's double");
        let share = target.coefficient(&product) >> u32::from(i != j);
        if pairs[&product][0] == [i, j] { share } else { 0.into() }
    };
    let gram = SymmetricMatrix::from_fn(plain.len(), first_pair_takes_all);
    roots_of(&gram, &plain).or_else(|| {
        let is_open = pairs.values().any(|ways| ways.len() > 1) && !changes_sign(&positive);
        let (gram, scale) = is_open.then(|| central_gram(&positive, &monomials, &pairs))??;
        TOLERANCES.iter().find_map(|&tolerance| {
            let (pivots, span) = row_span(&gram, &monomials, tolerance)?;
            let rough = |i: usize, j: usize| {
                nearby(gram[pivots[i]][pivots[j]], 1e-7).unwrap_or_default() * &scale
            };
            roots_of(
                &corrected(&SymmetricMatrix::from_fn(span.len(), rough), &span, &target)?,
                &span,
            )
        })
    })
}

/// Polynomials whose squares, with positive weights, add up to a function's excess over a number.
pub(in crate::algebra) fn squares_above(
    function: &QPolynomial,
    floor: &Rational,
) -> Option<Vec<ZPolynomial>> {
    let excess = (function - QPolynomial::constant(floor.clone())).to_primitive();
    (excess.terms().first()?.1 > 0).then(|| as_squares(&excess))?
}

fn changes_sign(polynomial: &ZPolynomial) -> bool {
    let mut random = Seed::default().random();
    (0..SAMPLES).any(|_| {
        let point =
            (0..polynomial.variable_bound()).map(|_| Integer::from(random.in_range(-2..=2)));
        polynomial.evaluate(&Vec::from_iter(point)) < 0
    })
}

/// The monomials that the squares can have.
fn half_monomials(polynomial: &ZPolynomial) -> Option<Vec<Monomial>> {
    let mut monomials = vec![Monomial::one()];
    for variable in polynomial.variables() {
        let (count, most) = (monomials.len(), polynomial.degree_in(variable));
        most.is_multiple_of(2).then_some(())?;
        for (exponent, i) in (1..=most / 2).flat_map(|e| (0..count).map(move |i| (e, i))) {
            let product = monomials[i].checked_mul(&Monomial::power(variable, exponent)).ok()?;
            monomials.extend((product.degree() <= polynomial.degree() / 2).then_some(product));
            (monomials.len() <= MOST_CANDIDATES).then_some(())?;
        }
    }
    // A monomial whose square is no other product has that square's coefficient on the diagonal.
    loop {
        spend(40 * monomials.len().pow(2) as u64);
        monomials.sort();
        let is_needed = |m: &&Monomial| {
            let square = m.checked_mul(m).expect("it is a half's double");
            let has_partner = |a: &Monomial| {
                square.checked_div(a).is_some_and(|b| monomials.binary_search(&b).is_ok())
            };
            polynomial.coefficient(&square) > 0
                || monomials.iter().any(|a| a != *m && has_partner(a))
        };
        let needed = Vec::from_iter(monomials.iter().filter(is_needed).cloned());
        if needed.len() == monomials.len() {
            return (needed.len() <= MOST_MONOMIALS).then(|| needed.into_iter().rev().collect());
        }
        monomials = needed;
    }
}

/// For each product, the entries of the lower triangle that have it, the diagonal one first.
type Pairs = BTreeMap<Monomial, Vec<[usize; 2]>>;

fn pairs_by_product(monomials: &[Monomial]) -> Pairs {
    spend(60 * monomials.len().pow(2) as u64);
    let mut pairs = Pairs::new();
    for (i, j) in triangle(monomials.len()) {
        let product = monomials[i].checked_mul(&monomials[j]).expect("it is a half's double");
        pairs.entry(product).or_default().push([i, j]);
    }
    pairs
}

fn triangle(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(|i| (0..=i).map(move |j| (i, j)))
}

/// The linear forms in the basis whose squares make up a matrix, if it is semidefinite.
fn roots_of(gram: &SymmetricMatrix, basis: &[QPolynomial]) -> Option<Vec<ZPolynomial>> {
    let root =
        |form: &[Rational]| basis.iter().zip(form).map(|(b, c)| b.scale(c)).sum::<QPolynomial>();
    Some(
        gram.eliminate(basis.len())?
            .squares
            .iter()
            .map(|own| root(&own.form).to_primitive())
            .collect(),
    )
}

/// In floating point, the Gram matrix with the largest least eigenvalue, and the scale of its entries.
fn central_gram(
    polynomial: &ZPolynomial,
    monomials: &[Monomial],
    pairs: &Pairs,
) -> Option<(Vec<Vec<f64>>, Rational)> {
    let size = monomials.len();
    let scale = Rational::from(polynomial.terms().iter().map(|(_, c)| c.unsigned_abs_ref()).max()?);
    let scaled = |m| Range::of_rational(&(Rational::from(polynomial.coefficient(m)) / &scale)).low;
    let mut program = Semidefinite::new(pairs.keys().map(scaled).collect());
    let (mut slots, mut diagonal) = (vec![0; size * size], Vec::new());
    for (equation, ways) in pairs.values().enumerate() {
        for &[i, j] in ways {
            (slots[i * size + j], slots[j * size + i]) = (equation, equation);
            diagonal.extend((i == j).then_some((equation, 1.0)));
        }
    }
    program.add_matrix(slots, (0..pairs.len()).map(|equation| vec![(equation, 1.0)]).collect());
    program.add_free(1.0, diagonal);
    let found = program.solve(|_| false);
    spend(found.operations / 2);
    let row = |(i, row): (usize, &[f64])| {
        let mut row = row.to_vec();
        row[i] += found.value.max(0.0);
        row
    };
    (found.value > -1e-5)
        .then(|| (found.matrices[0].entries().chunks(size).enumerate().map(row).collect(), scale))
}

/// The pivots of a reduced echelon form, and its rows with their entries rounded to simple fractions.
fn row_span(
    gram: &[Vec<f64>],
    monomials: &[Monomial],
    tolerance: f64,
) -> Option<(Vec<usize>, Vec<QPolynomial>)> {
    let (mut rows, mut pivots) = (gram.to_vec(), Vec::new());
    spend(rows.len().pow(3) as u64);
    while let Some(pivot) = (0..rows.len())
        .filter(|i| !pivots.contains(i) && rows[*i][*i] > tolerance / 4.0)
        .max_by(|&a, &b| rows[a][a].total_cmp(&rows[b][b]))
    {
        let unit = Vec::from_iter(rows[pivot].iter().map(|entry| entry / rows[pivot][pivot]));
        for row in &mut rows {
            let factor = row[pivot];
            row.iter_mut().zip(&unit).for_each(|(entry, other)| *entry -= factor * other);
        }
        rows[pivot] = unit;
        pivots.push(pivot);
    }
    let rounded = |&pivot: &usize| {
        let terms = monomials
            .iter()
            .zip(&rows[pivot])
            .map(|(m, &c)| Some((m.clone(), nearby(c, tolerance)?)));
        terms.collect::<Option<Vec<_>>>().map(QPolynomial::from_terms)
    };
    let span = pivots.iter().map(rounded).collect::<Option<_>>()?;
    Some((pivots, span))
}

fn nearby(value: f64, tolerance: f64) -> Option<Rational> {
    let [low, high] =
        [value - tolerance, value + tolerance].map(|end| Rational::try_from(end).ok());
    Some(Rational::simplest_rational_in_closed_interval(&low?, &high?))
}

/// A matrix near the rough one whose form in the basis is exactly the polynomial.
fn corrected(
    rough: &SymmetricMatrix,
    basis: &[QPolynomial],
    target: &QPolynomial,
) -> Option<SymmetricMatrix> {
    let product =
        |(i, j): (usize, usize)| (&basis[i] * &basis[j]).scale(&(1 + u8::from(i != j)).into());
    let products = Vec::from_iter(triangle(basis.len()).map(product));
    let near = triangle(basis.len()).zip(&products).map(|((i, j), own)| own.scale(rough.get(i, j)));
    let mut corrections =
        solve_combination(&products, &(target - near.sum::<QPolynomial>()))?.into_iter();
    Some(SymmetricMatrix::from_fn(basis.len(), |i, j| {
        rough.get(i, j) + corrections.next().unwrap_or_default()
    }))
}
