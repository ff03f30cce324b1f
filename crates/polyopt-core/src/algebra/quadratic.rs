//! Convex quadratics.

use polyopt_poly::{Monomial, Rational, Square, SymmetricMatrix, ZPolynomial};

/// Whether a quadratic's Hessian in these variables is positive definite.
pub(super) fn is_strictly_convex(quadratic: &ZPolynomial, variables: &[usize]) -> bool {
    complete_squares(quadratic, variables).is_some()
}

/// Whether a polynomial has degree 2, and a lower bound on the whole space.
pub(super) fn is_quadratic_bounded_below(polynomial: &ZPolynomial) -> bool {
    polynomial.degree() == 2 && squares_of(polynomial, &polynomial.variables()).is_some()
}

/// The point, indexed by variable, at which a quadratic is least, if it is strictly convex.
pub(super) fn free_minimiser(
    quadratic: &ZPolynomial,
    variables: &[usize],
) -> Option<Vec<Rational>> {
    let squares = complete_squares(quadratic, variables)?;
    let mut point = vec![Rational::from(0); variables.last()? + 1];
    for Square { pivot, form, .. } in squares.iter().rev() {
        let later = variables.iter().zip(form).skip(pivot + 1);
        let known: Rational = later.map(|(&v, slope)| slope * &point[v]).sum();
        point[variables[*pivot]] = -(known + &form[variables.len()]);
    }
    Some(point)
}

/// A square for each variable, if each has one. The forms end with their constant terms.
fn complete_squares(quadratic: &ZPolynomial, variables: &[usize]) -> Option<Vec<Square>> {
    squares_of(quadratic, variables).filter(|squares| squares.len() == variables.len())
}

/// Its squares, if it is bounded below and has all these variables.
fn squares_of(quadratic: &ZPolynomial, variables: &[usize]) -> Option<Vec<Square>> {
    if variables.iter().any(|&v| quadratic.coefficient(&Monomial::power(v, 2)) <= 0) {
        return None;
    }
    let factor = |i: usize| variables.get(i).map_or(Monomial::one(), |&v| Monomial::power(v, 1));
    // Twice the quadratic has a matrix of integers.
    let doubled = SymmetricMatrix::from_fn(variables.len() + 1, |i, j| {
        let monomial = factor(i).checked_mul(&factor(j)).expect("the degree is at most 2");
        (quadratic.coefficient(&monomial) << u32::from(i == j)).into()
    });
    Some(doubled.eliminate(variables.len())?.squares)
}

#[cfg(test)]
mod tests {
    use polyopt_modular::Seed;

    use super::*;

    #[test]
    fn the_gradient_vanishes_at_the_minimiser() {
        let (mut random, variables) = (Seed::new(1).random(), [0, 2, 3]);
        for _ in 0..50 {
            let mut affine = || {
                let terms =
                    variables.iter().map(|&v| Monomial::power(v, 1)).chain([Monomial::one()]);
                ZPolynomial::from_terms(terms.map(|monomial| (monomial, random.nonzero(9).into())))
            };
            let bowl: ZPolynomial = (0..6).map(|_| affine().pow(2)).sum();
            let point = free_minimiser(&bowl, &variables).unwrap();
            assert!(
                variables.iter().all(|&v| bowl.derivative(v).to_rational().evaluate(&point) == 0)
            );
            let trough = affine().pow(2) + affine().pow(2);
            assert_eq!(free_minimiser(&trough, &variables), None);
        }
    }
}
