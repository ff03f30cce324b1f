//! Constraints that say more, or less, than they seem to.

use polyopt_poly::ZPolynomial;

use crate::algebra::bounds::Unknown;
use crate::algebra::model::{Model, Sign};
use crate::algebra::splitting::{as_squares, distinct_factors};

/// The same set with no strict inequality on integers alone, no inequality on a sum of squares, and
/// no factor of an equation or end of an integer's range that a strict constraint forbids. `None` if
/// a constraint cannot hold.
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
            Sign::Zero => constraints.push((without_forbidden_factors(polynomial, model)?, *sign)),
            Sign::NonZero => constraints.push((polynomial.clone(), *sign)),
        }
    }
    let mut variables = model.variables.clone();
    for (polynomial, _) in constraints.iter().filter(|(_, sign)| sign.is_strict()) {
        for variable in polynomial.variables() {
            variables[variable] = without_zero_ends(variables[variable], variable, polynomial)?;
        }
    }
    Some(Model { variables, objective: model.objective.clone(), constraints })
}

/// An integer without the ends of its range at which a strict constraint is zero whatever the other
/// variables are. The relaxation would be free of the constraint there.
fn without_zero_ends(
    mut unknown: Unknown,
    variable: usize,
    strict: &ZPolynomial,
) -> Option<Unknown> {
    if unknown.is_integer && unknown.range.is_bounded() {
        let is_zero_at =
            |end: f64| strict.substitute(variable, &ZPolynomial::constant(end as i64)).is_zero();
        while is_zero_at(unknown.range.low) {
            unknown.range.low += 1.0;
        }
        while is_zero_at(unknown.range.high) {
            unknown.range.high -= 1.0;
        }
    }
    (unknown.range.low <= unknown.range.high).then_some(unknown)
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

/// The factors of an equation that divide no strict constraint, unless all do. The others would add
/// whole components to the relaxed set, far from any feasible point.
fn without_forbidden_factors(equation: &ZPolynomial, model: &Model) -> Option<ZPolynomial> {
    let strict = model.strict_constraints();
    let is_forbidden = |factor: &ZPolynomial| {
        let divisor = [factor.to_rational()];
        strict.iter().any(|&i| model.constraints[i].0.to_rational().remainder(&divisor).is_zero())
    };
    let factors = if strict.is_empty() { None } else { distinct_factors(equation) };
    match factors.filter(|factors| factors.iter().any(is_forbidden)) {
        Some(factors) => factors.into_iter().filter(|own| !is_forbidden(own)).reduce(|a, b| a * b),
        None => Some(equation.clone()),
    }
}
