//! Other ways to write a function, each exactly equal to it and good for one purpose.

use malachite::base::num::arithmetic::traits::{Abs, PowerOf2, Square};
use polyopt_interval::Range;
use polyopt_numeric::is_positive_definite;
use polyopt_poly::{Monomial, QPolynomial, Rational, SymmetricMatrix};
use polyopt_problem::Graph;

/// Exact elimination on more variables takes seconds when the coefficients are long.
const MOST_VARIABLES_TO_ELIMINATE: usize = 100;
/// The shares of its diagonal, as powers of 2, that may be lent to a form to make it convex. The
/// first ones mend a convex form whose coefficients were rounded.
const SHIFT_EXPONENTS: [i64; 9] = [-44, -32, -20, -10, -6, -4, -3, -2, -1];

/// Which bounds on a function are needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Need {
    /// It is minimised.
    FromBelow,
    /// It must not be negative.
    FromAbove,
    /// It must be zero.
    Both,
}

#[derive(Default)]
pub(super) struct Forms {
    /// For linear relaxation: products are shared with other functions, and a convex quadratic
    /// is a sum of squares, which tangents bound tightly.
    pub(super) relaxed: QPolynomial,
    /// For propagation and for the rules of convexity: squares are completed.
    pub(super) completed: QPolynomial,
}

/// The entry for two monomials of degree at most 1 in the symmetric matrix of a quadratic.
pub(crate) fn quadratic_entry(quadratic: &QPolynomial, a: &Monomial, b: &Monomial) -> Rational {
    let coefficient = quadratic.coefficient(&a.checked_mul(b).expect("the degree is at most 2"));
    if a == b { coefficient } else { coefficient >> 1u32 }
}

impl Forms {
    /// Rewrites the terms of degree at most 2. New nodes join the graph.
    pub(super) fn of(graph: &mut Graph, expression: &QPolynomial, need: Need) -> Self {
        let as_expression = |term: &(Monomial, Rational)| QPolynomial::from_terms([term.clone()]);
        let (mut low, mut kept): (Vec<_>, Vec<_>) = expression
            .terms()
            .iter()
            .cloned()
            .partition(|term| graph.degree(&as_expression(term)) <= 2);
        // Squares of sums, such as distances, are as good as they are unless there are very many.
        if low.iter().all(|(monomial, _)| monomial.powers().len() <= 1) {
            let is_wide =
                |term: &(Monomial, Rational)| graph.variables_of(&as_expression(term)).len() > 1;
            if low.iter().filter(|term| is_wide(term)).count()
                <= 2 * graph.variables_of(expression).len()
            {
                kept.extend(low.extract_if(.., |term| is_wide(term)));
            }
        }
        let (kept, quadratic) =
            (QPolynomial::from_terms(kept), graph.expand(&QPolynomial::from_terms(low)));
        let (mut relaxed, mut completed) = (vec![kept.clone()], vec![kept]);
        for block in blocks(quadratic) {
            let forms = Self::of_block(graph, block, need);
            relaxed.push(forms.relaxed);
            completed.push(forms.completed);
        }
        Self { relaxed: relaxed.into_iter().sum(), completed: completed.into_iter().sum() }
    }

    fn of_block(graph: &mut Graph, block: QPolynomial, need: Need) -> Self {
        let (size, as_it_is) =
            (block.variables().len(), |p: QPolynomial| Self { relaxed: p.clone(), completed: p });
        if block.degree() < 2 || size > MOST_VARIABLES_TO_ELIMINATE {
            return as_it_is(block);
        }
        let signs: &[i32] = match need {
            Need::FromBelow if size > 1 => &[1],
            Need::FromAbove if size > 1 => &[-1],
            _ => &[1, -1],
        };
        for sign in signs.iter().map(|&sign| Rational::from(sign)) {
            if let Some(Self { relaxed, completed }) =
                Self::of_nearly_convex(graph, &block.scale(&sign))
            {
                let relaxed = if need == Need::Both { block } else { relaxed.scale(&sign) };
                return Self { relaxed, completed: completed.scale(&sign) };
            }
        }
        as_it_is(block)
    }

    /// Squares, minus a multiple of the diagonal if the block is dense and not quite convex.
    fn of_nearly_convex(graph: &mut Graph, block: &QPolynomial) -> Option<Self> {
        let variables = pivot_order(block);
        let size = variables.len();
        let matrix: Vec<Vec<Rational>> = variables
            .iter()
            .map(|a| variables.iter().map(|b| quadratic_entry(block, a, b)).collect())
            .collect();
        let floats: Vec<Vec<f64>> = matrix
            .iter()
            .map(|row| row.iter().map(|entry| Range::of_rational(entry).low).collect())
            .collect();
        let is_dense = size > 3 && block.terms().len() > 4 * size;
        let exponents = SHIFT_EXPONENTS.into_iter().filter(|_| is_dense);
        let shifts = [Rational::from(0)].into_iter().chain(exponents.map(Rational::power_of_2));
        let (shift, found) = shifts.into_iter().find_map(|shift| {
            let share = Range::of_rational(&shift).low.max(1e-13);
            let shifted = |i: usize, j: usize| {
                floats[i][j] + if i == j { share * floats[i][i].abs() } else { 0.0 }
            };
            is_positive_definite(size, shifted).then_some(())?;
            let lent = |i: usize| (&matrix[i][i]).abs() * &shift;
            let entry = |i: usize, j: usize| {
                if i == j { &matrix[i][i] + lent(i) } else { matrix[i][j].clone() }
            };
            let found = SymmetricMatrix::from_fn(size, entry).eliminate(size)?;
            Some((shift, found))
        })?;
        let diagonal = variables.iter().enumerate().map(|(i, variable)| {
            QPolynomial::term(variable.clone(), 1.into())
                .pow(2)
                .scale(&-((&matrix[i][i]).abs() * &shift))
        });
        let diagonal: QPolynomial = diagonal.sum();
        let mut linear = block - block.leading_form();
        let (mut relaxed, mut completed) = (vec![&diagonal + &linear], vec![diagonal]);
        for square in found.squares {
            let form = QPolynomial::from_terms(variables.iter().cloned().zip(square.form));
            let along = linear.coefficient(&variables[square.pivot]);
            let offset = (&along / &square.weight) >> 1u32;
            linear = linear
                - form.scale(&along)
                - QPolynomial::constant((&offset).square() * &square.weight);
            relaxed.push(bracket(graph, form.clone()).pow(2).scale(&square.weight));
            completed.push(match offset == 0u32 {
                true => relaxed[relaxed.len() - 1].clone(),
                false => bracket(graph, form + QPolynomial::constant(offset))
                    .pow(2)
                    .scale(&square.weight),
            });
        }
        completed.push(linear);
        Some(Self { relaxed: relaxed.into_iter().sum(), completed: completed.into_iter().sum() })
    }
}

fn bracket(graph: &mut Graph, sum: QPolynomial) -> QPolynomial {
    if sum.terms().len() > 1 { QPolynomial::variable(graph.push(sum)) } else { sum }
}

/// The parts of a quadratic that share no variable. The constant is a part by itself.
fn blocks(quadratic: QPolynomial) -> Vec<QPolynomial> {
    let mut labels: Vec<usize> = (0..quadratic.variable_bound()).collect();
    for (monomial, _) in quadratic.terms() {
        if let [(a, _), (b, _)] = monomial.powers().collect::<Vec<_>>()[..]
            && labels[a] != labels[b]
        {
            let (old, new) = (labels[a], labels[b]);
            labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
        }
    }
    let mut parts = std::collections::BTreeMap::<_, Vec<_>>::new();
    for term in quadratic.into_terms() {
        let label = term.0.powers().next().map(|(variable, _)| labels[variable]);
        parts.entry(label).or_default().push(term);
    }
    parts.into_values().map(QPolynomial::from_terms).collect()
}

/// The variables by largest remaining pivot, which keeps the squares' coefficients at most 1.
fn pivot_order(block: &QPolynomial) -> Vec<Monomial> {
    let variables: Vec<_> = block.variables().into_iter().map(|v| Monomial::power(v, 1)).collect();
    let entry = |a, b| Range::of_rational(&quadratic_entry(block, a, b)).low;
    let mut rest: Vec<Vec<f64>> =
        variables.iter().map(|a| variables.iter().map(|b| entry(a, b)).collect()).collect();
    let (mut left, mut order) = (Vec::from_iter(0..variables.len()), Vec::new());
    while let Some(position) =
        (0..left.len()).max_by(|&a, &b| rest[left[a]][left[a]].total_cmp(&rest[left[b]][left[b]]))
    {
        let pivot = left.remove(position);
        let pivot_row = rest[pivot].clone();
        for &i in left.iter().filter(|_| pivot_row[pivot] > 0.0) {
            left.iter().for_each(|&j| rest[i][j] -= pivot_row[i] * pivot_row[j] / pivot_row[pivot]);
        }
        order.push(variables[pivot].clone());
    }
    order
}

#[cfg(test)]
mod tests {
    use polyopt_modular::Seed;

    use super::*;

    #[test]
    fn every_form_expands_to_the_function() {
        let (mut random, mut rewritten) = (Seed::new(1).random(), 0);
        for case in 0..300 {
            let (size, mut graph) = (1 + case % 7, Graph::new(1 + case % 7));
            let mut linear = || {
                let constant = QPolynomial::constant(random.in_range(-2..=2));
                QPolynomial::linear_form((0..size).map(|_| random.in_range(-3..=3).into()))
                    + constant
            };
            let bowl: QPolynomial = (0..case % 9).map(|_| linear().pow(2)).sum();
            let bracketed = QPolynomial::variable(graph.push(linear())).pow(2 + case as u32 % 2);
            let function =
                bowl + linear() - bracketed.scale(&Rational::from_signeds(case as i64 % 3, 40));
            let need = [Need::FromBelow, Need::FromAbove, Need::Both][case / 5 % 3];
            let function = if need == Need::FromAbove { -function } else { function };
            let (forms, plain) = (Forms::of(&mut graph, &function, need), graph.expand(&function));
            assert_eq!(
                [forms.relaxed, forms.completed].map(|form| graph.expand(&form)),
                [plain.clone(), plain]
            );
            rewritten += usize::from(graph.atom_count() > size + 1);
        }
        assert!(rewritten > 150, "{rewritten}");
    }
}
