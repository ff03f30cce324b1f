//! Inequalities that say more, or less, than they seem to.

use polyopt_poly::ZPolynomial;

use crate::algebra::model::{Model, Sign};
use crate::algebra::splitting::as_squares;

/// The same set with no strict inequality on integers alone, and none on a sum of squares. `None`
/// if one cannot hold. Equations are split later, on each face.
pub(super) fn simplify(model: &Model) -> Option<Model> {
    let mut constraints = Vec::new();
    for (polynomial, sign) in &model.constraints {
        let is_whole = || polynomial.variables().iter().all(|&v| model.variables[v].is_integer);
        match sign {
            Sign::Positive if is_whole() => {
                constraints.push((polynomial - ZPolynomial::one(), Sign::NonNegative))
            }
            Sign::Positive | Sign::NonNegative => {
                constraints.extend(by_squares(polynomial, *sign)?)
            }
            Sign::Zero | Sign::NonZero => constraints.push((polynomial.clone(), *sign)),
        }
    }
    Some(Model {
        variables: model.variables.clone(),
        objective: model.objective.clone(),
        constraints,
    })
}

/// What an inequality comes to, unless it cannot hold.
fn by_squares(polynomial: &ZPolynomial, sign: Sign) -> Option<Vec<(ZPolynomial, Sign)>> {
    let Some(roots) = as_squares(polynomial) else { return Some(vec![(polynomial.clone(), sign)]) };
    let may_vanish = roots.iter().all(|root| root.degree() > 0);
    match (polynomial.terms()[0].1 > 0, sign) {
        (true, Sign::Positive) if may_vanish => {
            let simplest = if let [only] = &roots[..] { only } else { polynomial };
            Some(vec![(simplest.clone(), Sign::NonZero)])
        }
        (true, _) => Some(Vec::new()),
        (false, Sign::NonNegative) if may_vanish => {
            Some(roots.into_iter().map(|root| (root, Sign::Zero)).collect())
        }
        (false, _) => None,
    }
}
