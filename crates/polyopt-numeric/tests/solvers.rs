//! The solvers against enumeration and against known minimisers.

use polyopt_modular::Seed;
use polyopt_numeric::{
    Column, LocalSolver, Requirement, Semidefinite, Simplex, Smooth, SparseGradient, Status,
};

/// The least of c·x over the vertices of a polygon whose sides are a·x <= b.
fn least_vertex(sides: &[[f64; 3]], cost: [f64; 2]) -> Option<f64> {
    let pairs = sides.iter().flat_map(|a| sides.iter().map(move |b| (a, b)));
    let vertices = pairs.filter_map(|(a, b)| {
        let determinant = Some(a[0] * b[1] - a[1] * b[0]).filter(|&d| d != 0.0)?;
        Some([(a[2] * b[1] - a[1] * b[2]) / determinant, (a[0] * b[2] - a[2] * b[0]) / determinant])
    });
    let inside =
        vertices.filter(|x| sides.iter().all(|s| s[0] * x[0] + s[1] * x[1] <= s[2] + 1e-9));
    inside.map(|x| cost[0] * x[0] + cost[1] * x[1]).reduce(f64::min)
}

#[test]
fn the_simplex_method_finds_the_best_vertex_as_rows_and_objectives_change() {
    let (mut random, mut outcomes) = (Seed::new(1).random(), [0, 0]);
    for _ in 0..500 {
        let mut sides =
            vec![[1.0, 0.0, 9.0], [-1.0, 0.0, 3.0], [0.0, 1.0, 70.0], [0.0, -1.0, -2.0]];
        let mut program = Simplex::new([Column::new(-3.0, 9.0), Column::new(2.0, 70.0)]);
        for _ in 0..5 {
            let [a, b, c, p, q] = [0; 5].map(|_| random.nonzero(9) as f64);
            sides.push([a, b, 3.0 * c]);
            program.add_row(&[(0, a), (1, b)], 0.0, [f64::NEG_INFINITY, 3.0 * c]);
            program.set_objective(&[(0, p), (1, q)]);
            let (status, expected) =
                (program.solve(f64::INFINITY, 50), least_vertex(&sides, [p, q]));
            outcomes[usize::from(expected.is_some())] += 1;
            let Some(expected) = expected else {
                assert_eq!(status, Status::Infeasible);
                break;
            };
            assert!(status == Status::Optimal && (program.objective() - expected).abs() < 1e-6);
            let bound: f64 = program.multipliers().iter().map(|&(v, y)| y * program.value(v)).sum();
            assert!((bound - expected).abs() < 1e-6);
        }
    }
    assert!(outcomes.iter().all(|&count| count > 200), "{outcomes:?}");
}

/// x + y, with the constraint 2 - x^2 - y^2.
struct Disc;

impl Smooth for Disc {
    fn values(&self, p: &[f64]) -> Vec<f64> {
        vec![p[0] + p[1], 2.0 - p[0] * p[0] - p[1] * p[1]]
    }

    fn derivatives(&self, p: &[f64], weights: &[f64]) -> (Vec<SparseGradient>, Vec<f64>) {
        let gradients = vec![vec![(0, 1.0), (1, 1.0)], vec![(0, -2.0 * p[0]), (1, -2.0 * p[1])]];
        (gradients, vec![-2.0 * weights[1], 0.0, 0.0, -2.0 * weights[1]])
    }
}

#[test]
fn the_local_solver_reaches_the_minimiser_from_any_start() {
    let free = [f64::NEG_INFINITY, f64::INFINITY];
    let cases = [([free; 2], [-1.0, -1.0]), ([[-0.2, 5.0], free], [-0.2, -1.4])];
    for (bounds, expected) in cases {
        for start in [[0.0, 0.0], [30.0, -7.0], [f64::NAN, 1.0]] {
            let found =
                LocalSolver::new(&Disc, &[Requirement::NonNegative], &bounds).minimize(&start);
            assert!(
                found.point.iter().zip(expected).all(|(x, e)| (x - e).abs() < 1e-8),
                "{found:?}"
            );
        }
    }
}

#[test]
fn a_feasible_point_is_found_if_there_is_one() {
    let satisfy =
        |bounds| LocalSolver::new(&Disc, &[Requirement::Zero], &[bounds; 2]).satisfy(&[3.0, 0.5]);
    assert!(satisfy([0.0, 9.0]).violation < 1e-12);
    assert!(satisfy([2.0, 9.0]).violation > 0.1);
}

#[test]
fn the_semidefinite_solver_finds_the_least_eigenvalue() {
    // The largest t for which [[2, 1], [1, 4]] - t I is positive semidefinite.
    let mut program = Semidefinite::new(vec![2.0, 2.0, 4.0]);
    program.add_matrix(vec![0, 1, 1, 2], (0..3).map(|row| vec![(row, 1.0)]).collect());
    program.add_free(1.0, vec![(0, 1.0), (2, 1.0)]);
    let point = program.solve(|_| false);
    assert!((point.value - (3.0 - 2f64.sqrt())).abs() < 1e-8, "{point:?}");
    assert!((point.dual_value - point.value).abs() < 1e-7, "{point:?}");
    let early = program.solve(|point| point.value > 0.0);
    assert!(early.value > 0.0 && early.operations < point.operations);
}
