//! The algebra's shortcuts. Each test shows that its own was taken, and what that spared.

use polyopt::Method::{Algebra, Auto};
use polyopt_tests::crosscheck::Status;

use crate::case::{INFEASIBLE, UNBOUNDED, attained, near, not_attained};
use crate::steps::assert_steps;

/// In the problem itself: its side questions may have some.
const HELPERS: &str = "helper variables INFO";
const CURVES: [&str; 2] = ["using distance curves", "using polar curves"];

#[test]
fn limits_of_feasible_points_need_no_curves() {
    let table = [
        (
            "min x^2 + y^2 + z^2 + 2*(x + y + z)^2 s.t. (x + y + z)^2 != 0, x > 0, y > 0, z > 0",
            not_attained(0),
        ),
        ("min (x^2 + y^2 - 1)^2 s.t. x > 1/2, y > 1/2", attained(0)),
        // Only a parabola stays inside, and only a ray along an equation.
        ("min x^2 + y^2 s.t. y > 0, y < x^3", not_attained(0)),
        ("min x^4 + y^4 + z^4 s.t. x*y = 0, z < -1, y*(2 - z) != -1", not_attained(1)),
        (
            "min x^2 + y^2 + z^2 + w^2 + v^2 s.t. x > y > z > w > v, y > 0, x*z <= 0",
            not_attained(0),
        ),
    ];
    assert_steps(
        Algebra,
        &["is a limit of feasible points"],
        &[HELPERS, CURVES[0], CURVES[1]],
        table,
    );
}

#[test]
fn switches_and_operations_hide_no_limit() {
    let table = [
        ("min x + y s.t. x > 1, y >= 1, sqrt(x + y) != 2 or sqrt(y - 3*x) >= 1", not_attained(2)),
        (
            "max x*y s.t. 0 < x < 2, 0 <= y <= 1, x/(y + 1) >= 1/2 or abs(x - y) = 5",
            not_attained(2),
        ),
    ];
    assert_steps(Algebra, &["is a limit of feasible points"], &[HELPERS], table);
}

#[test]
fn an_integer_loses_the_ends_that_a_strict_constraint_forbids() {
    let table = [
        ("min (w*x - y)^2 + k s.t. y*k < 0, 0 <= k <= 20, 1 <= w <= 20; integer k, w", attained(1)),
        ("min x^2 - k s.t. (k - 3)*(k - 2)*(x - 1) > 0, 0 <= k <= 3; integer k", not_attained(0)),
        ("min x s.t. (k^2 - k)*x != 0; binary k", INFEASIBLE),
    ];
    assert_steps(Algebra, &[], &[HELPERS], table);
}

#[test]
fn an_integer_that_spoils_the_relaxation_is_put_in() {
    let (quartic, few) = ("x^4 + y^4 + z^4 + w^4", "-2 <= w <= 3; integer w");
    let table = [
        (
            format!("min {quartic} - 3*x*y*z*w s.t. x > y > z > w, w != 0, {few}"),
            not_attained("175/256"),
        ),
        (
            format!(
                "min {quartic} - 5*x*y*z*w s.t. x*y + w < 0, 2*x*w + w > 0, w > z^2 + 2, {few}"
            ),
            not_attained("431/8"),
        ),
        (format!("min x^2 + w^2 s.t. w*(x + 1) != 0, {few}"), attained(1)),
    ];
    assert_steps(Algebra, &["trying each value of an integer"], &[HELPERS], table);
}

#[test]
fn each_alternative_is_solved_without_the_operations_of_the_others() {
    let table = [
        (
            "min 2 - x*y s.t. x >= 2, -2 <= y < 1, \
             -2*x^2/(x - y - 1) > 1 or x - y > 2 or min(x^2 + x, x + 2, y^2) != 0, \
             x*sqrt(x + 2) > -1 or 1/(x^2 + x - y + 2) > 1 or (1/(x + y - 2))^2 < 2",
            UNBOUNDED,
        ),
        (
            "min y^2 - y + x - 1 s.t. x >= 1, -2 <= y <= 1, \
             y <= 1 or 1 <= x*y < 4 or (2*y - x + 1)/(y - x + 2) <= -1, \
             1/(2*x + 2) > 1 or sqrt(y^2 - x + 2) > 2",
            not_attained("3 + sqrt(3)"),
        ),
    ];
    assert_steps(Auto, &["one alternative of each `or` at a time"], &[], table);
}

#[test]
fn an_equation_loses_the_factors_that_a_strict_constraint_forbids() {
    let table = [
        ("min x^4 + y^4 + w^4 - x*y*w s.t. y*w = 0, x > 1, x*y + y*w != 0", not_attained(1)),
        ("min x^2 + y^2 s.t. (x - y)*(x + y - 2) = 0, x^2 - y^2 != 0", not_attained(2)),
    ];
    assert_steps(Algebra, &["is a limit of feasible points"], &[HELPERS], table);
    let none_left = [("min x s.t. x*y^2 = 0, x*y*(x - y) > 0", INFEASIBLE)];
    assert_steps(Algebra, &[], &["visited"], none_left);
}

#[test]
fn a_margin_or_a_sum_of_squares_shows_attainment() {
    let by_margin = [("min x - y s.t. x >= y, 0 < x < 1, 0 < y < 1", attained(0))];
    assert_steps(Algebra, &["a point with a margin attains it"], &[HELPERS], by_margin);
    let by_squares = [
        ("min a^4 + b^4 + c^4 + d^4 - 4*a*b*c*d s.t. a > 0, b > 0, c > 0, d > 0", attained(0)),
        ("min a^4 + b^4 + c^4 + d^4 - 3*a*b*c*d s.t. a > 0, b > 0, c > 0, d > 0", not_attained(0)),
    ];
    assert_steps(Algebra, &["a sum of squares names the points"], &[HELPERS], by_squares);
}

#[test]
fn a_dense_set_has_the_limits_of_its_relaxation() {
    let table = [
        ("min (x*y - 1)^2 + y^2 s.t. x > 1, x + y > 0", not_attained(0)),
        ("min y s.t. x*y > 1, x > 0", not_attained(0)),
        ("min y^2 - x s.t. y > 0, y < 1 + x, (x - y)^2*(x + 1) != 0", UNBOUNDED),
    ];
    assert_steps(Algebra, &["come near to all that the relaxation has"], &[HELPERS], table);
}

#[test]
fn margins_settle_limits_at_infinity() {
    let table = [("min (x*y - 1)^2 + y^2 s.t. x^2*(x - 1) > 0, y < 1", not_attained(0))];
    assert_steps(Algebra, &["the same well inside"], &[HELPERS], table);
}

#[test]
fn a_cycle_of_strict_inequalities_has_no_margin() {
    let table = [
        ("min x s.t. x > y > z > w > v > u > t, t > x", INFEASIBLE),
        ("min x*y s.t. x - y > z^2, y - w > 0, w > x", INFEASIBLE),
    ];
    assert_steps(Algebra, &["no margin is small enough"], &[], table);
}

#[test]
fn products_and_sums_of_squares_are_split_when_multiplied_out() {
    let product = [("min x^2 + y^2 s.t. x^2*y + x*y^2 - 2*x*y - x - y + 2 = 0", attained(2))];
    assert_steps(Algebra, &["2 parts with 2 equations"], &[], product);
    let squares = [
        ("min x^2*(y^2*(x + 2) - 1) s.t. y^2 + x^4*z^2 - 2*x^2*z + 1 = 0", UNBOUNDED),
        // Its Gram matrix is not the only one.
        ("min y s.t. x^4 - x^2 - 2*x*y + y^2 + 1 = 0", attained(-1)),
    ];
    assert_steps(Algebra, &["1 parts with 2 equations"], &[], squares);
}

#[test]
fn a_slope_with_repeated_factors_needs_no_basis() {
    let table = [("min x^100000", attained(0)), ("min (x - 1)^400 + 3", attained(3))];
    assert_steps(Algebra, &["a condition of optimality"], &["F4 step"], table);
}

#[test]
fn a_slope_in_integers_alone_is_set_to_zero_once() {
    let table = [("min x*(a - b) + y^2 s.t. y > a, a = b; binary a, b", not_attained(0))];
    assert_steps(Algebra, &["a condition of optimality"], &[], table);
}

#[test]
fn the_first_cases_settle_a_million() {
    let wide = "0 <= k <= 100, 0 <= j <= 100, 0 <= l <= 100; integer k, j, l";
    let unbounded = [(format!("min x s.t. x <= k + j + l, {wide}"), UNBOUNDED)];
    assert_steps(Algebra, &["one by one"], &CURVES, unbounded);
    let floored = [
        (format!("min x^2 s.t. x*y = k + j + l + 1, {wide}"), not_attained(0)),
        ("min k - j s.t. k >= j, 0 <= k <= 1e9, 0 <= j <= 1e9; integer k, j".into(), attained(0)),
    ];
    assert_steps(Algebra, &["has_floor=true"], &[], floored);
}

#[test]
fn an_unbounded_face_ends_the_tree() {
    let table = [("min z^2 - x*y s.t. 0 <= x - y <= 1, x*z >= 1", UNBOUNDED)];
    assert_steps(Algebra, &["falls without end on a face"], &CURVES, table);
}

/// The first block would take days.
#[test]
fn a_hard_block_keeps_no_other_from_its_answer() {
    let hard = (0..9).map(|i| format!("x{i}^6 + x{i}*x{}*x{}", (i + 1) % 9, (i + 3) % 9));
    let hard = Vec::from_iter(hard).join(" + ");
    let table = [
        (format!("min {hard} s.t. a^2 + b^2 <= 1, a*b >= 3/5"), INFEASIBLE),
        (format!("min {hard} + a*b"), UNBOUNDED),
    ];
    assert_steps(Algebra, &["2 independent blocks"], &[], table);
}

#[test]
fn squares_and_convexity_spare_the_curves() {
    let by_squares = [("min (x*y - z)^2 + 1 s.t. x + y*z >= 0", attained(1))];
    assert_steps(Algebra, &["spares a face its curves"], &CURVES, by_squares);
    let convex = [("min (x - y)^2 + (y - z)^2 s.t. x >= z + 2", attained(2))];
    assert_steps(Algebra, &["has a minimum on a polyhedron"], &CURVES, convex);
}

#[test]
fn a_pencil_solves_a_quadratic_on_a_quadric() {
    // The least eigenvalue of the path's matrix is -sqrt(3), and the linear term moves it.
    let text = "min a*b + b*c + c*d + d*e + a/7 s.t. a^2 + b^2 + c^2 + d^2 + e^2 = 2";
    let [pencil, basis] = [Algebra, polyopt::Method::Search].map(|method| {
        crate::case::parse(text).solve_with(&polyopt::Options::new().method(method)).unwrap()
    });
    assert_eq!(pencil.value(), basis.value());
    let value = near(Status::Attained, &basis.value().unwrap().to_decimal(30), 28);
    assert_steps(Algebra, &["a pencil of matrices gives the 10"], &[], [(text, value)]);
}

#[test]
fn an_arc_settles_what_takes_the_curves_seconds() {
    let quartic = "x^4 + y^4 + z^4 + w^4";
    let table = [
        (
            format!(
                "min {quartic} - 6*x*y*z*w s.t. y*v + x < 1, 2*y - z > -1, y > 0, v > z, w != -1"
            ),
            UNBOUNDED,
        ),
        (
            format!("min {quartic} - 3*x*y*z*w s.t. v > 0, 3*w^2 + 3*x*v < -2, x*z > x"),
            not_attained(0),
        ),
    ];
    assert_steps(Auto, &["an arc with the exponents"], &[], table);
}
