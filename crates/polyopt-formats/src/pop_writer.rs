//! Writing a problem as `.pop`.

use polyopt_poly::{Monomial, QPolynomial};
use polyopt_problem::{Domain, Problem, Sense};

use crate::read::spell_name;

/// The problem as a `.pop` file, which reads back as the same problem but for the order of its
/// variables. A name that `.pop` would take for something else stands between backquotes.
pub fn write_pop(problem: &Problem) -> String {
    let names: Vec<_> = problem.variables().iter().map(|v| spell_name(&v.name)).collect();
    let verb = match problem.sense() {
        Sense::Minimize => "minimize",
        Sense::Maximize => "maximize",
    };
    let mut text = format!("{verb} {}\n", problem.objective().display_with(&names));
    if !problem.constraints().is_empty() {
        text += "subject to\n";
    }
    for constraint in problem.constraints() {
        let right = -constraint.polynomial.coefficient(&Monomial::one());
        let left = &constraint.polynomial + QPolynomial::constant(right.clone());
        text +=
            &format!("  {} {} {right}\n", left.display_with(&names), constraint.relation.symbol());
    }
    let is_used = used_variables(problem);
    for (keyword, domain) in
        [("real", Domain::Real), ("integer", Domain::Integer), ("binary", Domain::Binary)]
    {
        let needs_declaring = |&v: &usize| {
            problem.variables()[v].domain == domain && (domain != Domain::Real || !is_used[v])
        };
        let declared: Vec<&str> =
            (0..names.len()).filter(needs_declaring).map(|v| &*names[v]).collect();
        if !declared.is_empty() {
            text += &format!("{keyword} {}\n", declared.join(", "));
        }
    }
    text
}

fn used_variables(problem: &Problem) -> Vec<bool> {
    let mut is_used = vec![false; problem.variables().len()];
    let polynomials =
        problem.constraints().iter().map(|c| &c.polynomial).chain([problem.objective()]);
    polynomials.flat_map(QPolynomial::variables).for_each(|variable| is_used[variable] = true);
    is_used
}
