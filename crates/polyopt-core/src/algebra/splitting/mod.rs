//! Seeing that a polynomial is a product or a sum of squares.
//!
//! Either is guessed, and then multiplied out exactly. A miss costs only time.

mod factors;
mod squares;

use polyopt_poly::{LinearSpan, Monomial, QPolynomial, Rational};

pub(super) use factors::distinct_factors;
pub(super) use squares::{as_squares, squares_above};

/// Weights with which some polynomials add up to another, if there are any.
fn solve_combination(parts: &[QPolynomial], sum: &QPolynomial) -> Option<Vec<Rational>> {
    // Each part is raised above all linear terms, and is followed by a variable that counts its use.
    let spare = parts.iter().chain([sum]).map(QPolynomial::variable_bound).max()?;
    let raised = |part: &QPolynomial| part * QPolynomial::variable(spare).pow(2);
    let tagged =
        (spare + 1..).zip(parts).map(|(tag, part)| raised(part) - QPolynomial::variable(tag));
    let used = LinearSpan::from_iter(&Vec::from_iter(tagged)).reduce(&raised(sum));
    let weight = |part| used.coefficient(&Monomial::power(spare + 1 + part, 1));
    (used.degree() <= 1).then(|| (0..parts.len()).map(weight).collect())
}

#[cfg(test)]
mod tests {
    use polyopt_modular::{Random, Seed};
    use polyopt_poly::ZPolynomial;

    use super::*;

    fn sparse(random: &mut Random, degree: u64) -> ZPolynomial {
        let term = |_| {
            let factors = (0..1 + random.below(degree)).map(|_| random.below(4) as usize);
            let product = factors.fold(ZPolynomial::one(), |p, v| p * ZPolynomial::variable(v));
            product.scale(&random.nonzero(3).into())
        };
        (0..2).map(term).sum::<ZPolynomial>() + ZPolynomial::constant(random.nonzero(3))
    }

    fn divides(factor: &ZPolynomial, product: &ZPolynomial) -> bool {
        product.to_rational().remainder(&[factor.to_rational()]).is_zero()
    }

    #[test]
    fn products_are_split_into_factors_with_the_same_zeros() {
        let mut random = Seed::new(1).random();
        for case in 0..60 {
            let (a, b) = (sparse(&mut random, 2), sparse(&mut random, 3));
            let product = a.pow(1 + case % 2) * &b;
            if product.variables().len() < 2 || a.degree() == 0 || b.degree() == 0 {
                continue;
            }
            let factors = distinct_factors(&product).unwrap_or_else(|| panic!("{a} times {b}"));
            assert!(factors.iter().all(|factor| divides(factor, &a) || divides(factor, &b)));
            let radical = factors.iter().fold(ZPolynomial::one(), |all, factor| all * factor);
            assert!(divides(&a, &radical.pow(2)) && divides(&b, &radical.pow(3)));
            assert_eq!(distinct_factors(&(product + ZPolynomial::variable(4))), None);
        }
    }

    #[test]
    fn sums_of_squares_are_found_and_nothing_else_is() {
        let (mut random, mut found) = (Seed::new(2).random(), 0);
        for _ in 0..60 {
            let (a, b) = (sparse(&mut random, 2), sparse(&mut random, 3));
            let sum = a.pow(2).scale(&2.into()) + b.pow(2);
            if let Some(roots) = as_squares(&-&sum) {
                // The zeros of the roots are zeros of the sum.
                let ideal = polyopt_groebner::Ideal::new(4, roots);
                let engine = polyopt_groebner::Engine::default();
                assert_eq!(engine.contains(&ideal, std::slice::from_ref(&sum)).unwrap(), [true]);
                found += 1;
            }
            let value = ZPolynomial::constant(
                sum.coefficient(&Monomial::one()) * polyopt_poly::Integer::from(1000)
                    + polyopt_poly::Integer::from(1),
            );
            assert_eq!(as_squares(&(sum.scale(&1000.into()) - value)), None);
        }
        assert!(found >= 57, "{found}");
        let motzkin = "x0^4*x1^2 + x0^2*x1^4 - 3*x0^2*x1^2 + 1".parse().unwrap();
        let nearly = "1000000000000*(x0^2 - x1)^2 + 1000000000000*(x0 - 7)^2 - 1".parse().unwrap();
        assert_eq!([motzkin, nearly].map(|own| as_squares(&own)), [None, None]);
    }
}
