//! Problems that are out of the algebra's reach, or that need one of the search's arguments.

use std::time::Duration;

use polyopt::{
    Method, Options, Polynomials, Problem, Rational, Refusal, Solution, SolveError, StopReason,
};
use polyopt_tests::crosscheck::Status;

use crate::case::{INFEASIBLE, PATIENCE, assert_table, attained, near, parse};
use crate::steps::assert_steps;

fn sum(range: impl IntoIterator<Item = usize>, term: impl Fn(usize) -> String) -> String {
    range.into_iter().map(term).collect::<Vec<_>>().join(" + ")
}

fn cheaply(problem: &Problem, options: Options) -> Solution {
    let solution = problem.solve_for(Polynomials::Cheap, &options.time_limit(PATIENCE)).unwrap();
    problem.check(solution.to_json()).unwrap();
    solution
}

const CLOSED: &str = "the search has closed every box";

/// Hock and Schittkowski's problem 100.
const HS100: &str = "minimize (a - 10)^2 + 5*(b - 12)^2 + c^4 + 3*(d - 11)^2 + 10*e^6 + 7*f^2 + g^4 - 4*f*g - 10*f - 8*g
    subject to 2*a^2 + 3*b^4 + c + 4*d^2 + 5*e <= 127
    7*a + 3*b + 10*c^2 + d - e <= 282
    23*a + b^2 + 6*f^2 - 8*g <= 196
    4*a^2 + b^2 - 3*a*b + 2*c^2 + 5*f - 11*g <= 0";

#[test]
fn rosenbrock_in_thirty_variables_gets_its_polynomials() {
    let terms = sum(1..30, |i| format!("100*(x{} - x{i}^2)^2 + (1 - x{i})^2", i + 1));
    assert_table(&[Method::Auto], [(format!("minimize {terms}"), attained(0))]);
}

#[test]
fn an_optimum_of_high_degree_has_any_number_of_digits_and_the_same_bytes_on_any_threads() {
    let problem = parse(HS100);
    let [one, four] = [1, 4].map(|threads| cheaply(&problem, Options::new().threads(threads)));
    assert!(matches!(one, Solution::Isolated(_)));
    assert_eq!(one.to_json(), four.to_json());
    let long = one.value_decimal(3000).unwrap();
    assert!(long.starts_with("680.6300573744021") && long.len() == 3001);
    problem.check(one.report().digits(1500).to_json()).unwrap();
}

#[test]
fn polynomials_that_are_out_of_reach_stop_with_the_proved_optimum() {
    let problem = parse(HS100);
    let limit = Options::new().time_limit(Duration::from_millis(300));
    let Err(SolveError::Stopped(stopped)) =
        cheaply(&problem, Options::new()).with_polynomials(&limit)
    else {
        panic!("the polynomials were found");
    };
    assert!(stopped.reason == StopReason::TimeLimit && stopped.is_optimal);
    assert!(stopped.gap().unwrap() < Rational::from_signeds(1, 1_000_000));
    assert!(
        problem
            .report_stop(&stopped)
            .to_string()
            .contains("The minimum is proved, and is about 680.630057374.")
    );
}

#[test]
fn each_closing_argument_ends_a_search() {
    let ends_by = |steps: &[&str], text, expected| {
        assert_steps(Method::Search, steps, &[], [(text, expected)])
    };
    let by_curvature = ["way=Rise", CLOSED];
    // Structure, with a curve of minimisers.
    ends_by(
        &["exact propagation closes", CLOSED],
        "min (x^2 + y^2 - 2)^2 + (z - x*y)^2 + 1/3",
        attained("1/3"),
    );
    // A vertex with more active constraints than variables.
    let vertex = "min -x^2 - y^2 s.t. x + y <= 2, 3*x + y <= 4, x + 3*y <= 4, x >= 1/3, y >= 1/3";
    ends_by(&by_curvature, vertex, attained(-2));
    // A convex Lagrangian, with no bounds.
    ends_by(&by_curvature, "min x*y + z s.t. x^2 + y^2 + z^2 = 3", attained(-2));
    // A face of minimisers, at a value that is no float.
    let face = "min x + y + z^2 s.t. x + y >= 1/10, 0 <= x <= 1, 0 <= y <= 1";
    ends_by(&["way=Convex", CLOSED], face, attained("1/10"));
    // A product whose factors both vanish.
    ends_by(&[CLOSED], "min x + 2*y + (z - 1)^2 s.t. x*y = 0, x >= 0, y >= 0", attained(0));
    let mirrored = "min x^6 + y^6 - x^2*y - x*y^2 + 3*x*y";
    ends_by(&["by_symmetry=true", CLOSED], mirrored, near(Status::Attained, "-1.176", 1));
    // A cusp and a flat minimum.
    let by_algebra = ["the algebra has settled the boxes"];
    ends_by(&by_algebra, "min (x - 2)^2 + y^2 s.t. y <= (1 - x)^3, 0 <= x, 0 <= y", attained(1));
    ends_by(&by_algebra, "min x^4 - 4*x^3 + 6*x^2 - 4*x + y^4 s.t. -3 <= x <= 3", attained(-1));
    ends_by(&[CLOSED], "min x s.t. x^2 + y^2 <= 1, x*y >= 3/5", INFEASIBLE);
}

#[test]
fn differences_finer_than_a_double_decide() {
    let tiny = "1/1000000000000000000000000000000";
    let table = [
        (
            "min x*y + 1e-30*x s.t. -1 <= x <= 1, -1 <= y <= 1".to_owned(),
            attained("-1000000000000000000000000000001/1000000000000000000000000000000"),
        ),
        ("min -x + 1 s.t. x <= 1, x + y^2 <= 1 - 1e-30".to_owned(), attained(tiny)),
        ("min x s.t. x^2 + y^2 <= 1, x >= 1 + 1e-30".to_owned(), INFEASIBLE),
    ];
    assert_table(&[Method::Search], table);
    for sign in [-1.0, 1.0] {
        let problem = parse(&format!("min (x^2 - 2)^2 + (y - x)^2 + ({sign}e-30)*x"));
        let point = cheaply(&problem, Options::new().method(Method::Search)).point_f64().unwrap();
        assert_eq!(point[0].signum(), -sign);
    }
}

#[test]
fn an_integer_needs_no_bounds_where_a_value_gives_them() {
    let table = [
        ("min (3*k - 100)^2 + (j - k/2)^2; integer j, k", attained("5/4")),
        ("min k + x^2 s.t. k + x >= 1/3; integer k", attained("1/9")),
    ];
    assert_table(&[Method::Auto], table);
    let refused = parse("min j - k s.t. j^2 - 61*k^2 = 1, k >= 1; integer j, k").solve();
    assert!(matches!(refused, Err(SolveError::Refused(Refusal::UnboundedInteger { .. }))));
}

#[test]
fn the_search_alone_refuses_what_it_cannot_settle() {
    for text in ["min x", "min x^2 s.t. x > 0"] {
        let result =
            parse(text).solve_with(&Options::new().method(Method::Search).time_limit(PATIENCE));
        assert!(matches!(result, Err(SolveError::Refused(Refusal::SearchIsStuck))), "{text}");
    }
}

#[test]
fn sums_of_squares_settle_a_dense_quartic_with_too_many_critical_points() {
    // It has 3^7 complex ones. All terms are squares, and they vanish together at one point.
    let form = |k: usize| {
        let terms = (0..7).map(|i| {
            format!("({})*(x{i} - {i})", (k * k * 5 + i * i * (k + 1) + i) as i64 % 7 - 3)
        });
        format!("({})", terms.collect::<Vec<_>>().join(" + "))
    };
    let squares =
        (0..7).map(|k| format!("(x{k} - {k})^4 + (x{k} - {k} + {}*{})^2", form(k), form(k + 1)));
    let problem = parse(&format!("min 5 + {}", squares.collect::<Vec<_>>().join(" + ")));
    let names: Vec<_> = problem.variables().iter().map(|variable| variable.name.as_str()).collect();
    let expanded = format!("min {}", problem.objective().display_with(&names));
    assert_steps(Method::Search, &["sums of squares have", CLOSED], &[], [(expanded, attained(5))]);
}
