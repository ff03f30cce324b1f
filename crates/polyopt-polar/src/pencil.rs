//! The critical points of a quadratic on one quadric, by linear algebra alone.
//!
//! Lagrange's conditions are `(A + t B) x + a + t b = 0`, which is linear in x. So x is a rational
//! function y(t) / d(t) of the multiplier, and the quadric's equation becomes one in t. A Gröbner
//! basis takes about n^6 steps for each prime where this takes n^3, and needs far longer numbers.
//!
//! Write K for `A^-1 B`. Then `x = x_0 + t (I + t K)^-1 x_1`. If `x_1, K x_1, ...` span the whole
//! space, which one prime proves, `x_1` is outside the range of every singular `I + t K`, and so
//! there is no other solution. The lifted y and d are substituted back, so nothing is probabilistic.

use polyopt_modular::interrupt::{cost, spend};
use polyopt_modular::{ModPoly, PrimeField, Primes, Seed, lift};
use polyopt_poly::{Integer, Monomial, UnivariatePolynomial, ZPolynomial};
use polyopt_roots::{RealPoint, real_points};

/// In fewer variables a basis costs nothing, and gives a coordinate as the parameter.
const FEWEST_VARIABLES: usize = 5;

/// The multiplier is counted from each of these in turn, until A has an inverse.
const ORIGINS: [i32; 3] = [0, 1, -2];

/// The real zeros of a quadric at which an affine covector is a multiple of its gradient. `None` if
/// the degrees are others, or if the conditions are singular at some solution.
pub(crate) fn normal_points_of_quadric(
    seed: Seed,
    quadric: &ZPolynomial,
    covector: &[ZPolynomial],
) -> Option<Vec<RealPoint>> {
    let size = covector.len();
    if size < FEWEST_VARIABLES || quadric.degree() != 2 || covector.iter().any(|c| c.degree() > 1) {
        return None;
    }
    let mut primes = Primes::new(seed.with_label("pencil"));
    let mut pencils = ORIGINS.iter().map(|&origin| Pencil::new(quadric, covector, origin));
    let first = primes.next()?;
    let pencil = pencils.find(|pencil| pencil.solution(first).is_some())?;
    let lifted = lift(primes, |field| pencil.solution(field)).ok()?;
    let parts = lifted.numerators.chunks(size + 1).map(|part| part.iter().cloned().collect());
    let mut solution: Vec<UnivariatePolynomial> = parts.collect();
    pencil.is_solved_by(&solution).then_some(())?;
    let secular = substitute(quadric, &solution).square_free_part();
    let denominator = solution.pop()?;
    (secular.degree() > 0 && secular.gcd(&denominator).degree() == 0).then_some(())?;
    tracing::debug!("a pencil of matrices gives the {} critical points", secular.degree());
    Some(real_points(secular, denominator, solution))
}

/// Each row holds those of `A`, `a`, `B` and `b`.
struct Pencil(Vec<Vec<Integer>>);

impl Pencil {
    fn new(quadric: &ZPolynomial, covector: &[ZPolynomial], origin: i32) -> Self {
        let size = covector.len();
        let row = |(variable, entry): (usize, &ZPolynomial)| {
            let slope = quadric.derivative(variable);
            let parts = [entry + slope.scale(&origin.into()), slope];
            parts.iter().flat_map(|part| affine_coefficients(part, size)).collect()
        };
        Self(covector.iter().enumerate().map(row).collect())
    }

    /// The coefficients of each y and then of d, scaled so that d(0) = 1.
    fn solution(&self, field: PrimeField) -> Option<Vec<u32>> {
        let (size, rows) = (self.0.len(), self.divided_by_a(&field)?);
        let times = |vector: &[u32]| {
            spend(size as u64 * cost::of_kernel(size));
            Vec::from_iter(rows.iter().map(|row| field.neg(field.dot(&row[size + 1..], vector))))
        };
        let mut terms = vec![Vec::from_iter(rows.iter().map(|row| field.neg(row[size])))];
        terms.push(times(&[&terms[0][..], &[1]].concat()));
        (0..size).for_each(|k| terms.push(times(&terms[k + 1])));
        let series = Vec::from_iter((0..size).map(|i| Vec::from_iter(terms.iter().map(|t| t[i]))));
        let tails = Vec::from_iter(series.iter().map(|own| &own[1..]));
        let (recurrence, _) = ModPoly::common_recurrence(&tails, &field);
        (recurrence.degree() == size).then_some(())?;
        let denominator =
            ModPoly::from_coefficients(recurrence.coefficients().iter().rev().copied().collect());
        let numerators =
            series.into_iter().map(|own| ModPoly::from_coefficients(own).mul(&denominator, &field));
        let padded = |p: ModPoly| (0..=size).map(move |k| *p.coefficients().get(k).unwrap_or(&0));
        Some(numerators.chain([denominator.clone()]).flat_map(padded).collect())
    }

    /// The rows after Gauss and Jordan's elimination, unless A is singular.
    fn divided_by_a(&self, field: &PrimeField) -> Option<Vec<Vec<u32>>> {
        let mut rows = Vec::from_iter(self.0.iter().map(|row| field.reduce_integers(row)));
        for column in 0..rows.len() {
            spend(rows.len() as u64 * cost::of_kernel(4 * rows.len()));
            let pivot = (column..rows.len()).find(|&i| rows[i][column] != 0)?;
            rows.swap(column, pivot);
            let mut pivot = std::mem::take(&mut rows[column]);
            let inverse = field.inverse(pivot[column])?;
            field.scale(&mut pivot, inverse);
            for row in rows.iter_mut().filter(|row| !row.is_empty()) {
                let factor = field.neg(row[column]);
                field.add_multiple(&mut row[column..], &pivot[column..], factor);
            }
            rows[column] = pivot;
        }
        Some(rows)
    }

    fn is_solved_by(&self, solution: &[UnivariatePolynomial]) -> bool {
        self.0.iter().all(|row| {
            let (constant, slope) = row.split_at(solution.len());
            let slope = combination(slope, solution) * UnivariatePolynomial::variable();
            (combination(constant, solution) + slope).is_zero()
        })
    }
}

/// The coefficient of each variable, and then the constant.
fn affine_coefficients(polynomial: &ZPolynomial, variables: usize) -> Vec<Integer> {
    let monomials = (0..variables).map(|v| Monomial::power(v, 1)).chain([Monomial::one()]);
    monomials.map(|monomial| polynomial.coefficient(&monomial)).collect()
}

fn combination(weights: &[Integer], parts: &[UnivariatePolynomial]) -> UnivariatePolynomial {
    let terms = weights.iter().zip(parts).filter(|(weight, _)| **weight != 0);
    terms.fold(UnivariatePolynomial::zero(), |sum, (weight, part)| sum + part.scale(weight))
}

/// `d^2 quadric(y / d)`, where d is the last of the solution.
fn substitute(quadric: &ZPolynomial, solution: &[UnivariatePolynomial]) -> UnivariatePolynomial {
    let last = solution.len() - 1;
    let mut rows = vec![vec![Integer::from(0); last + 1]; last + 1];
    for (monomial, coefficient) in quadric.terms() {
        let mut factors = monomial.powers().flat_map(|(v, e)| std::iter::repeat_n(v, e as usize));
        rows[factors.next().unwrap_or(last)][factors.next().unwrap_or(last)] = coefficient.clone();
    }
    let products = rows.iter().zip(solution).map(|(row, part)| combination(row, solution) * part);
    products.fold(UnivariatePolynomial::zero(), |sum, product| sum + product)
}

#[cfg(test)]
mod tests {
    use polyopt_groebner::Engine;

    use super::*;
    use crate::Variety;
    use crate::system::Stratum;

    /// Coefficients from a small range make singular and repeated eigenvalues common.
    #[test]
    fn the_pencil_agrees_with_the_basis_or_declines() {
        let (engine, size) = (Engine::default(), FEWEST_VARIABLES);
        let (mut random, mut taken) = (Seed::new(1).random(), 0);
        for case in 0..120 {
            let mut quadratic = || {
                let factor =
                    |v| if v == size { ZPolynomial::one() } else { ZPolynomial::variable(v) };
                let pairs = (0..=size).flat_map(|i| (0..=i).map(move |j| factor(i) * factor(j)));
                let mut weight =
                    || if random.below(1 + case % 4) == 0 { random.nonzero(2) } else { 0 };
                pairs.map(|product| product.scale(&weight().into())).sum::<ZPolynomial>()
            };
            let (quadric, function) = (quadratic(), quadratic());
            let gradient = function.gradient(size);
            let Some(points) = normal_points_of_quadric(engine.seed(), &quadric, &gradient) else {
                continue;
            };
            let slopes = quadric.gradient(size);
            let boundary = Some(crate::variety::generic_combination(&engine, &slopes));
            let stratum =
                Stratum { variety: Variety::new(size, [quadric]), codimension: 1, boundary };
            let expected = stratum.critical_system(&function).solve(&engine).unwrap().unwrap();
            let shown = |mut points: Vec<RealPoint>| {
                points.retain(|point| slopes.iter().any(|slope| point.sign_of(slope).is_ne()));
                let mut texts = Vec::from_iter(points.iter().map(|point| format!("{point:.20}")));
                texts.sort();
                texts
            };
            assert_eq!(shown(points), shown(expected), "{function}");
            taken += 1;
        }
        assert!((50..120).contains(&taken), "{taken}");
    }
}
