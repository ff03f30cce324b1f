//! Whether a form is positive definite in the variables that it has.

use malachite::base::num::arithmetic::traits::Abs;
use polyopt_poly::{Integer, Monomial, ZPolynomial};

use super::Cone;
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::quadratic::is_strictly_convex;

/// A quick proof. For a quadratic form it never fails to find one.
pub(super) fn is_plainly_positive(form: &ZPolynomial) -> bool {
    is_positive_on_axes(form)
        && (has_dominant_diagonal(form)
            || form.degree() == 2 && is_strictly_convex(form, &form.variables()))
}

/// The exact answer.
pub(super) fn is_positive(context: Context<'_>, form: &ZPolynomial) -> Result<bool> {
    if is_plainly_positive(form) || form.degree() <= 2 || !is_positive_on_axes(form) {
        return Ok(is_plainly_positive(form));
    }
    let cone = Cone {
        dimension: form.variable_bound(),
        variables: form.variables(),
        objective: form.clone(),
        constraints: Vec::new(),
    };
    Ok(cone.find_ray(context, &[1])?.is_none())
}

fn is_positive_on_axes(form: &ZPolynomial) -> bool {
    let degree = form.degree();
    degree.is_multiple_of(2)
        && form.variables().into_iter().all(|v| form.coefficient(&Monomial::power(v, degree)) > 0)
}

/// Whether the pure powers outweigh the other terms, each of which is at most a weighted mean of
/// them by the inequality of arithmetic and geometric means.
fn has_dominant_diagonal(form: &ZPolynomial) -> bool {
    let mut margins = vec![Integer::from(0); form.variable_bound()];
    for (monomial, coefficient) in form.terms() {
        let is_square = *coefficient > 0 && monomial.powers().all(|(_, e)| e.is_multiple_of(2));
        for (variable, exponent) in monomial.powers() {
            if monomial.powers().len() == 1 {
                margins[variable] += coefficient * Integer::from(exponent);
            } else if !is_square {
                margins[variable] -= coefficient.abs() * Integer::from(exponent);
            }
        }
    }
    form.variables().into_iter().all(|variable| margins[variable] > 0)
}

#[cfg(test)]
mod tests {
    use polyopt_groebner::Engine;
    use polyopt_modular::Seed;

    use super::*;
    use crate::Method;
    use crate::algebra::plan::Plan;
    use crate::algebra::side_questions::Solver;

    #[test]
    fn quick_proofs_agree_with_the_search_for_a_ray() {
        let engine = Engine::default();
        let context = Context::new(&engine, Plan::of(Method::Auto), &Solver);
        let mut random = Seed::new(1).random();
        let mut proved = 0;
        for case in 0..80 {
            let degree = 2 + 2 * (case % 2);
            let mut linear =
                || ZPolynomial::linear_form((0..3).map(|_| random.in_range(-1..=1).into()));
            let noise = (0..degree).fold(ZPolynomial::constant(3), |product, _| product * linear());
            let diagonal = (0..3).map(|v| {
                ZPolynomial::term(Monomial::power(v, degree), random.in_range(1..=12).into())
            });
            let form = noise + diagonal.sum::<ZPolynomial>();
            let cone = Cone {
                dimension: 3,
                variables: form.variables(),
                objective: form.clone(),
                constraints: Vec::new(),
            };
            let is_definite = cone.find_ray(context, &[1]).unwrap().is_none();
            assert_eq!(is_positive(context, &form).unwrap(), is_definite, "{form}");
            proved += usize::from(is_plainly_positive(&form));
        }
        assert!((10..70).contains(&proved));
    }
}
