//! Writing a problem as `.pop`.

use polyopt_poly::{Monomial, QPolynomial};
use polyopt_problem::{Constraint, Domain, Problem, Sense};

use crate::limits::MAX_FILE_BYTES;
use crate::read::spell_name;

/// The problem as a `.pop` file, which reads back as the same problem but for the order of its
/// variables. A name that `.pop` would take for something else stands between backquotes.
pub fn write_pop(problem: &Problem) -> String {
    write(problem, variable_names(problem), problem.objective(), problem.constraints())
}

/// [`write_pop`] with the expressions as they were written, unless shared brackets would make the
/// file too large to read.
pub fn write_pop_with_brackets(problem: &Problem) -> String {
    let (mut names, mut bytes) = (variable_names(problem), 0usize);
    let nodes = (names.len()..).map_while(|atom| problem.graph().node(atom));
    let constraints = problem.written_constraints().iter().map(|constraint| &constraint.polynomial);
    for expression in nodes.chain(constraints).chain([problem.written_objective()]) {
        let atoms = expression.terms().iter().flat_map(|(monomial, _)| monomial.powers());
        bytes += atoms.map(|(atom, _)| names[atom].len()).sum::<usize>();
        if bytes > MAX_FILE_BYTES {
            return write_pop(problem);
        }
        if names.len() < problem.graph().atom_count() {
            names.push(format!("({})", expression.display_with(&names)));
        }
    }
    write(problem, names, problem.written_objective(), problem.written_constraints())
}

fn variable_names(problem: &Problem) -> Vec<String> {
    problem.variables().iter().map(|variable| spell_name(&variable.name).to_string()).collect()
}

/// `names` has the text of each atom.
fn write(
    problem: &Problem,
    names: Vec<String>,
    objective: &QPolynomial,
    constraints: &[Constraint],
) -> String {
    let verb = match problem.sense() {
        Sense::Minimize => "minimize",
        Sense::Maximize => "maximize",
    };
    let mut text = format!("{verb} {}\n", objective.display_with(&names));
    if !constraints.is_empty() {
        text += "subject to\n";
    }
    for constraint in constraints {
        let right = -constraint.polynomial.coefficient(&Monomial::one());
        let left = &constraint.polynomial + QPolynomial::constant(right.clone());
        text +=
            &format!("  {} {} {right}\n", left.display_with(&names), constraint.relation.symbol());
    }
    let is_used =
        used_variables(problem, constraints.iter().map(|c| &c.polynomial).chain([objective]));
    for (keyword, domain) in
        [("real", Domain::Real), ("integer", Domain::Integer), ("binary", Domain::Binary)]
    {
        let needs_declaring = |&v: &usize| {
            problem.variables()[v].domain == domain && (domain != Domain::Real || !is_used[v])
        };
        let declared: Vec<&str> =
            (0..is_used.len()).filter(needs_declaring).map(|v| &*names[v]).collect();
        if !declared.is_empty() {
            text += &format!("{keyword} {}\n", declared.join(", "));
        }
    }
    text
}

fn used_variables<'a>(
    problem: &Problem,
    expressions: impl Iterator<Item = &'a QPolynomial>,
) -> Vec<bool> {
    let mut is_used = vec![false; problem.variables().len()];
    expressions
        .flat_map(|e| problem.graph().variables_of(e))
        .for_each(|variable| is_used[variable] = true);
    is_used
}
