//! Strict inequalities, discrete variables and separable problems.

use polyopt::{Method, Refusal, SolveError};
use polyopt_tests::crosscheck::Status;

use crate::case::{INFEASIBLE, UNBOUNDED, assert_table, attained, near, not_attained, parse};
use crate::steps::assert_steps;

const METHODS: &[Method] = &[Method::Auto, Method::Distance];

#[test]
fn strict_inequalities() {
    let table = [
        ("minimize x^2 + y^2 subject to x + y > 2", not_attained(2)),
        ("minimize x^2 + y^2 subject to x + y >= 2", attained(2)),
        ("minimize x^2 + y^2 subject to x + y < 2", attained(0)),
        ("maximize x + y subject to x^2 + y^2 < 1", not_attained("sqrt(2)")),
        ("minimize (x^2 - 1)^2 subject to x < 1", attained(0)),
        ("minimize y subject to y >= 0, 0 < x < 1", attained(0)),
        ("minimize x subject to x^2*(x - 1) > 0", not_attained(1)),
        ("minimize x subject to x^2*(x - 1) >= 0", attained(0)),
        ("minimize y subject to x*y > 1, x > 0", not_attained(0)),
        ("minimize y subject to x*y = -1, 0 < x < 1", UNBOUNDED),
        ("minimize x subject to x^2 + y^2 < 0", INFEASIBLE),
        ("minimize x subject to x < y, y < z, z <= x", INFEASIBLE),
        ("minimize x subject to x^2 + y^2 < 1, (x - 2)^2 + y^2 <= 1", INFEASIBLE),
    ];
    assert_table(METHODS, table);
}

#[test]
fn open_boxes() {
    let table = [
        ("maximize x*y subject to 0 < x < 2, 0 < y < 3", not_attained(6)),
        ("maximize x*y subject to 0 < x <= 2, 0 < y <= 3", attained(6)),
        ("minimize x*y subject to 0 <= x < 2, 0 < y < 3", attained(0)),
        ("maximize x*y*(3 - x - y) subject to 0 < x < 2, 0 < y < 2", attained(1)),
        ("minimize x + y subject to 0 < x < 0, 0 < y < 1", INFEASIBLE),
    ];
    assert_table(METHODS, table);
}

#[test]
fn excluded_sets() {
    let table = [
        ("minimize x^2 subject to x != 0", not_attained(0)),
        ("minimize (x^2 - 1)^2 subject to x != 1", attained(0)),
        ("minimize x^2 + y^2 subject to x != y", not_attained(0)),
        ("minimize x subject to x^2 + y^2 = 1, y != 0", not_attained(-1)),
        ("minimize x subject to x^3 = x, x != -1", attained(0)),
        ("minimize x subject to x != 0", UNBOUNDED),
        ("minimize x subject to x*y = 0, x != 0, y != 0", INFEASIBLE),
    ];
    assert_table(METHODS, table);
}

#[test]
fn limits_beside_strict_constraints() {
    let table = [
        (
            "minimize (x*y - y + 2)^2 + (x - 1)^2 - 2 subject to (5*x + 3*y + 2)^2 != 0",
            not_attained(-2),
        ),
        ("minimize y^2 - 6*z + 1 subject to 3/2*y*w - z*w + 2*y*x < -2, z < 6*x^2", UNBOUNDED),
        ("minimize x + (y*z - 1)^2 + z^2 subject to x > y*z^2, y > 0, z > 0", not_attained(0)),
    ];
    assert_table(&[Method::Auto, Method::Algebra], table);
}

#[test]
fn problems_with_nothing_in_them() {
    assert_table(
        METHODS,
        [("minimize 7", attained(7)), ("maximize x - x subject to 0 = 0", attained(0))],
    );
}

#[test]
fn binary_and_integer_variables() {
    let table = [
        ("maximize 3*a + 4*b + 5*c subject to 2*a + 3*b + 4*c <= 6\nbinary a, b, c", attained(8)),
        ("minimize (k - 5/2)^2 subject to -9 <= k <= 9\ninteger k", attained("1/4")),
        ("maximize k subject to -3 < k < 3\ninteger k", attained(2)),
        ("minimize k^2 subject to -3 <= k <= 3, k != 0\ninteger k", attained(1)),
        (
            "maximize j + k subject to j^2 + k^2 = 25, 0 <= j <= 5, 0 <= k <= 5\ninteger j, k",
            attained(7),
        ),
        ("maximize x subject to x^2 <= k, 0 <= k <= 5/2\ninteger k", attained("sqrt(2)")),
        ("minimize x^2 + b subject to x*y = 1 - b\nbinary b", not_attained(0)),
        ("minimize x^2 subject to x*y = 1 - b\nbinary b", attained(0)),
        ("minimize b*x\nbinary b", UNBOUNDED),
        ("minimize k subject to 1/3 <= k <= 2/3\ninteger k", INFEASIBLE),
        ("minimize a subject to 2*a + 2*b = 1\nbinary a, b", INFEASIBLE),
    ];
    assert_table(METHODS, table);
}

#[test]
fn an_integer_that_nothing_bounds_is_refused_by_name() {
    for constraint in ["x <= 1", "k >= 0", "k <= 7"] {
        // The objective comes as close to 0 as one likes, for large `k`.
        let text = format!("minimize x^2 subject to x*k^2 = 1, {constraint}\ninteger k");
        match parse(&text).solve() {
            Err(SolveError::Refused(Refusal::UnboundedInteger { name })) => assert_eq!(name, "k"),
            other => panic!("{text} gives {other:?}"),
        }
    }
}

#[test]
fn separable_problems_combine_their_blocks() {
    let root_2_plus_root_3 = |status| near(status, "3.146264369941972342329135065715570", 30);
    let table = [
        ("maximize x + y subject to x^2 <= 2, y^2 <= 3", root_2_plus_root_3(Status::Attained)),
        ("maximize x + y subject to x^2 <= 2, y^2 < 3", root_2_plus_root_3(Status::NotAttained)),
        ("maximize x + y subject to x^2 <= 2, y^2 <= 2", attained("2*sqrt(2)")),
        ("minimize x + y subject to x^2 <= 2, y^2 = 2, y >= 0", attained(0)),
        ("minimize x + y^2 subject to x^2 = 2, y*z = 1", not_attained("-sqrt(2)")),
        ("minimize x + y subject to x^2 = 2, y <= 0", UNBOUNDED),
        ("minimize x + y subject to x > 0, y^3 <= 2", UNBOUNDED),
        ("minimize x + y subject to y^2 + 2*y*z + 2*z^2 = -1", INFEASIBLE),
        ("minimize x subject to x > 0, y^2 = -y^3, y > 0", INFEASIBLE),
    ];
    for &method in METHODS {
        assert_steps(method, &["independent blocks"], &[], table.clone());
    }
}
