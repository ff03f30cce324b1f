//! Random problems whose answers plain enumeration finds.

use polyopt::{Method, Options, Rational};
use polyopt_modular::{Random, Seed};

use crate::case::{Expected, assert_table, attained, parse};
use crate::steps::{assert_steps, logged};

/// The sum of `square[i][j]*x_i*x_j/2` and `linear[i]*x_i`, with `square` symmetric.
struct Quadratic {
    square: Vec<Vec<i64>>,
    linear: Vec<i64>,
}

impl Quadratic {
    fn draw(n: usize, random: &mut Random) -> Self {
        let mut row = || (0..n).map(|_| random.in_range(-9..=9)).collect::<Vec<_>>();
        let half: Vec<_> = (0..n).map(|_| row()).collect();
        let square = (0..n).map(|i| (0..n).map(|j| half[i][j] + half[j][i]).collect()).collect();
        Self { square, linear: row() }
    }

    fn problem_on_box(&self) -> String {
        let (mut objective, mut bounds) = ("0".to_owned(), String::new());
        for (i, row) in self.square.iter().enumerate() {
            objective.extend(row.iter().enumerate().map(|(j, q)| format!(" + ({q}/2)*x{i}*x{j}")));
            objective += &format!(" + ({})*x{i}", self.linear[i]);
            bounds += &format!("-1 <= x{i} <= 1\n");
        }
        format!("minimize {objective}\nsubject to\n{bounds}")
    }

    fn at(&self, x: &[Rational]) -> Rational {
        let dot = |row: &[i64]| -> Rational {
            row.iter().zip(x).map(|(&a, x)| Rational::from(a) * x).sum()
        };
        let square: Rational = self.square.iter().zip(x).map(|(row, x)| dot(row) * x).sum();
        square / Rational::from(2) + dot(&self.linear)
    }

    /// Some minimiser is the only stationary point of its face, so other faces can be skipped.
    fn minimum_on_box(&self) -> Rational {
        let n = self.linear.len();
        let stationary_point = |face: usize| {
            let equation = |i: usize| match face / 3usize.pow(i as u32) % 3 {
                1 => [&self.square[i][..], &[-self.linear[i]]].concat(),
                side => (0..n).map(|j| i64::from(i == j)).chain([side as i64 - 1]).collect(),
            };
            solve_linear(
                (0..n).map(|i| equation(i).into_iter().map(Into::into).collect()).collect(),
            )
        };
        let points = (0..3usize.pow(n as u32)).filter_map(stationary_point);
        let inside = points.filter(|point| point.iter().all(|x| *x >= -1 && *x <= 1));
        inside.map(|point| self.at(&point)).min().unwrap()
    }
}

/// The solution of an augmented square system, if there is exactly one.
fn solve_linear(mut rows: Vec<Vec<Rational>>) -> Option<Vec<Rational>> {
    let n = rows.len();
    for column in 0..n {
        let found = (column..n).find(|&row| rows[row][column] != 0)?;
        rows.swap(column, found);
        let pivot: Vec<_> = rows[column].iter().map(|a| a / &rows[column][column]).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            row.iter_mut().zip(&pivot).for_each(|(a, p)| *a -= &factor * p);
        }
        rows[column] = pivot;
    }
    rows.into_iter().map(|mut row| row.pop()).collect()
}

#[test]
fn quadratics_on_a_box() {
    let case = |seed: u64| {
        let quadratic = Quadratic::draw(2 + seed as usize % 5, &mut Seed::new(seed).random());
        (quadratic.problem_on_box(), attained(quadratic.minimum_on_box()))
    };
    assert_steps(Method::Algebra, &[], &["F4 step"], (0..30).map(case));
    assert_table(&[Method::Auto], (0..30).map(case));
}

/// One weighted graph, with its sides written as signs and as binary variables.
fn max_cut(seed: u64) -> [(String, Expected); 2] {
    let (n, mut random) = (3 + seed as usize % 6, Seed::new(seed).random());
    let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
    let edges: Vec<_> = pairs.map(|(i, j)| (i, j, random.in_range(-2..=9))).collect();
    let weight = |side: u32| -> i64 {
        edges.iter().filter(|(i, j, _)| ((side >> i) ^ (side >> j)) & 1 == 1).map(|e| e.2).sum()
    };
    let best = (0..1 << n).map(weight).max().unwrap();
    let terms: Vec<_> = edges.iter().map(|(i, j, w)| format!("({w})*(x{i} - x{j})^2")).collect();
    let (cut, names) = (terms.join(" + "), (0..n).map(|i| format!("x{i}")).collect::<Vec<_>>());
    let signs = format!("maximize ({cut})/4 subject to {}^2 = 1", names.join("^2 = 1, "));
    let binaries = format!("maximize {cut}\nbinary {}", names.join(", "));
    [(signs, attained(best)), (binaries, attained(best))]
}

#[test]
fn max_cuts() {
    assert_table(&[Method::Auto], (0..12).flat_map(max_cut));
}

/// The exact bound that convexity gives must not change any answer.
#[test]
fn convex_quadratics_on_a_box() {
    let case = |seed: u64| {
        let mut quadratic = Quadratic::draw(2 + seed as usize % 4, &mut Seed::new(seed).random());
        for (i, row) in quadratic.square.iter_mut().enumerate() {
            row[i] = 1 + row.iter().map(|entry| entry.abs()).sum::<i64>();
            quadratic.linear[i] *= 9;
        }
        (quadratic.problem_on_box(), attained(quadratic.minimum_on_box()))
    };
    let ((), log) = logged(|| assert_table(&[Method::Auto], (0..30).map(case)));
    assert!(log.matches("a free minimiser solves a face").count() >= 15);
}

/// `distance` uses no condition of optimality and no bisection, so it is the plain version of both.
#[test]
fn sparse_quartics_on_a_box_match_the_unpruned_search() {
    let mut log = String::new();
    for seed in 0..40 {
        let mut random = Seed::new(seed).random();
        let mut term = |_| {
            let factors: String = (0..=random.below(4))
                .map(|_| ["*x", "*y", "*z"][random.below(3) as usize])
                .collect();
            format!("({}){factors}", random.nonzero(9))
        };
        let objective = (0..7).map(&mut term).collect::<Vec<_>>().join(" + ");
        let text =
            format!("minimize {objective} subject to -1 <= x <= 1, -1 <= y <= 2, 0 <= z <= 1");
        let solve = |method| parse(&text).solve_with(&Options::new().method(method)).unwrap();
        let ((pruned, steps), plain) = (logged(|| solve(Method::Algebra)), solve(Method::Distance));
        log += &steps;
        assert!(pruned.value().is_some() && pruned.value() == plain.value(), "{text}");
    }
    assert!(log.contains("bisection rules out") && log.contains("a condition of optimality"));
}
