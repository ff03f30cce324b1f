//! Problems with quotients, roots, `abs`, `min`, `max` and `or`.

use polyopt::{
    CheckError, Expr, Method, Model, ModelError, Options, Polynomials, Problem, Solution,
};
use serde_json::Value;

use crate::case::{INFEASIBLE, PATIENCE, UNBOUNDED, assert_table, attained, not_attained, parse};
use crate::steps::logged;

#[test]
fn poles_edges_and_corners() {
    assert_table(
        &[Method::Auto, Method::Algebra, Method::Distance],
        [
            ("minimize x^2/x subject to x >= 0", not_attained(0)),
            ("minimize x^2 + 0/x", not_attained(0)),
            ("maximize 1/x subject to -1 <= x <= 1", UNBOUNDED),
            ("minimize 1/x subject to x = 0", INFEASIBLE),
            ("minimize x + x^-1 subject to x >= 0", attained(2)),
            ("minimize x + 0*sqrt(x - 1)", attained(1)),
            ("minimize x subject to x^(1/3) <= 5", attained(0)),
            ("minimize x^(-1/2)", not_attained(0)),
            ("minimize sqrt(-1 - x^2)", INFEASIBLE),
            ("minimize (x - sqrt(2))^2 + x", attained("(-1 + 4*sqrt(2))/4")),
            ("maximize sqrt(x^2 + x - 1)^2 - sqrt(max(x^2, 1) + 1) subject to x >= 2", UNBOUNDED),
            ("maximize abs(x - 1) subject to x^2 <= 4", attained(3)),
            ("minimize x*abs(x) subject to x >= -2", attained(-4)),
            ("minimize y*abs(x) subject to x^2 <= 1, y^2 <= 1", attained(-1)),
            ("minimize (abs(x) - 1)^2 + x^2", attained("1/2")),
            ("minimize 1/max(x, 2) subject to x^2 <= 1", attained("1/2")),
            ("minimize min(x, -x, 3) subject to x^2 < 1", not_attained(-1)),
            ("minimize x^2 subject to abs(x) >= 2", attained(4)),
            ("minimize x^2 subject to x > 1 or x <= -2", not_attained(1)),
            ("minimize x^2 subject to 1/x >= 1 or x = 0", attained(0)),
            ("minimize x subject to sqrt(x) >= 0 or x = -3", attained(-3)),
            ("minimize x subject to x^2 < 0 or 1/(x^2 + 1) > 1", INFEASIBLE),
            ("minimize x*y/(x^2 + y^2)", attained("-1/2")),
            ("maximize x/(x + y) subject to x > 0, y > 0", not_attained(1)),
            ("minimize abs(k/3 - 1/2) subject to 0 <= k <= 9\ninteger k", attained("1/6")),
        ],
    );
}

fn cheaply(problem: &Problem) -> Solution {
    problem.solve_for(Polynomials::Cheap, &Options::new().time_limit(PATIENCE)).unwrap()
}

const RATIOS: &str = include_str!("../../problems/tssos-sum-of-ratios.pop");

#[test]
fn helpers_never_show() {
    for text in
        [RATIOS, "maximize abs(x - y) + sqrt(z) subject to x^2 + y^2 + z^2 <= 1 or x = y = z = 1"]
    {
        let solution = cheaply(&parse(text));
        let json: Value = serde_json::from_str(&solution.to_json()).unwrap();
        assert_eq!(json["point"]["variables"], serde_json::json!(["x", "y", "z"]));
        assert_eq!(json["point"]["decimal"].as_array().unwrap().len(), 3);
        assert_eq!(solution.point_f64().unwrap().len(), 3);
        assert!(!solution.to_string().contains('#'));
    }
}

fn edited(solution: &Solution, edit: impl FnOnce(&mut Value)) -> String {
    let mut json: Value = serde_json::from_str(&solution.to_json()).unwrap();
    edit(&mut json["point"]);
    json.to_string()
}

#[test]
fn the_checker_trusts_no_offered_value() {
    let problem = parse("minimize sqrt(x + 3) + sqrt(y) + 1/x subject to x^2 = 2, y = 3, x >= 0");
    let solution = cheaply(&problem);
    let reversed = edited(&solution, |point| point["operations"].as_array_mut().unwrap().reverse());
    let wrong =
        edited(&solution, |point| point["operations"] = serde_json::json!([["1"], ["-2"], ["0"]]));
    let missing = edited(&solution, |point| {
        drop(point.as_object_mut().unwrap().remove("operations").unwrap())
    });
    for json in [reversed, wrong, missing] {
        problem.check(&json).unwrap();
    }

    // Here the root's equation has the same solution, with the other sign.
    let negative = cheaply(&parse("minimize -sqrt(x) subject to x = 2"));
    let flipped = edited(&negative, |point| {
        let negated =
            |c: &Value| Value::from((-c.as_str().unwrap().parse::<i64>().unwrap()).to_string());
        point["operations"][0] =
            point["operations"][0].as_array().unwrap().iter().map(negated).collect();
    });
    assert!(matches!(
        parse("minimize sqrt(x) subject to x = 2").check(flipped),
        Err(CheckError::False(_))
    ));
}

#[test]
fn the_checker_says_where_a_point_is_not_defined() {
    let answer = cheaply(&parse("minimize 0 subject to x = -1")).to_json();
    let fault = |text| parse(text).check(&answer).unwrap_err().to_string();
    let start = "the check fails: point:";
    assert_eq!(
        fault("minimize 0/(x + 1)"),
        format!("{start} constraint 1 (`x + 1 != 0`) does not hold")
    );
    assert_eq!(
        fault("minimize 1/(x + 1)"),
        format!("{start} the condition that a divisor is not zero (`x + 1 != 0`) does not hold")
    );
    assert_eq!(
        fault("minimize sqrt(x)"),
        format!(
            "{start} the condition that the base of a root is not negative (`x >= 0`) does not hold"
        )
    );
    assert_eq!(
        fault("minimize 0 subject to x > 0 or sqrt(x) >= 0"),
        format!("{start} constraint 1 of those with an `or` does not hold")
    );

    let (ratios, solution) = (parse(RATIOS), cheaply(&parse(RATIOS)));
    let missing = edited(&solution, |point| {
        drop(point.as_object_mut().unwrap().remove("operations").unwrap())
    });
    assert!(
        ratios.check(missing).unwrap_err().to_string().contains("a quotient cannot be worked out")
    );
}

#[test]
fn a_proof_holds_for_its_problem_and_not_for_a_looser_one() {
    let table = [
        ("minimize x + 4/x subject to 1 <= x <= 9", "minimize x + 3/x subject to 1 <= x <= 9"),
        ("minimize x^(3/2) - 3*x subject to x <= 9", "minimize x^(3/2) - 4*x subject to x <= 9"),
        ("minimize abs(x - 2) + x^2", "minimize abs(x - 1) + x^2"),
        (
            "maximize abs(x - 1) subject to -2 <= x <= 2",
            "maximize abs(x - 1) subject to -2 <= x <= 5",
        ),
        (
            "minimize x^2 subject to x >= 1 or x <= -2",
            "minimize x^2 subject to x >= 1 or x <= -1/2",
        ),
        ("minimize x subject to sqrt(x) <= -1", "minimize x subject to sqrt(x) <= 1"),
        ("minimize 1/x subject to -1 <= x <= 1", "minimize 1/x subject to 0 <= x <= 1"),
        ("minimize min(x, 2*x + 1)", "minimize min(x^2, 1)"),
        ("minimize -abs(x) subject to x <= 0", "minimize abs(x) subject to x <= 0"),
        ("minimize x + abs(x/2 - 1)", "minimize x + abs(2*x - 1)"),
        (
            "minimize x + min(-x, 2 - 2*x^2) subject to 0 <= x <= 1",
            "minimize x + min(-x, 2 - 2*x^2) subject to 0 <= x <= 2",
        ),
        (RATIOS, &RATIOS.replace("- x + y", "- x + 2*y")),
    ];
    for (text, other) in table {
        let problem = parse(text);
        let (solution, proof) = problem.prove(Polynomials::Cheap, &Options::new()).unwrap();
        assert!(proof.is_complete(), "{text}: {:?}", proof.unproved());
        assert!(
            problem.check_proof(solution.to_json(), proof.as_ref()).unwrap().is_complete(),
            "{text}"
        );
        assert!(
            polyopt_check::check_proof(parse(other).as_ref(), proof.as_ref()).is_err(),
            "{other}"
        );
    }
}

/// The search keeps the positive branch of 1/x, which the proof's level rules out.
#[test]
fn a_weaker_bound_is_proved_too() {
    let problem = parse("minimize 1/x subject to -2 < x <= 1, x^2 + 2*x >= 0");
    let (solution, proof) = problem.prove(Polynomials::Cheap, &Options::new()).unwrap();
    let report = problem.check_proof(solution.to_json(), proof.as_ref()).unwrap();
    assert!(
        report.proved.iter().any(|part| part.contains("no feasible point is below")),
        "{report}"
    );
}

/// A loose `abs` can grow without end where the true one cannot.
#[test]
fn a_curve_may_not_leave_out_the_switches() {
    let problem = parse("maximize abs(x) subject to x = 0");
    let proof =
        "polyopt-proof 1\nvariables ( \"x\" \"#0\" )\nunbounded\nrational ( )\n( ( ) ( 1 x0 ) )\n";
    let error = polyopt_check::check_proof(problem.as_ref(), proof.as_bytes()).unwrap_err();
    assert!(error.to_string().contains("switches"), "{error}");
}

/// Far too many complex critical points for the algebra, and no box for the search.
#[test]
fn a_fit_with_one_nonlinear_parameter() {
    let data = [-31, 47, 12, 90, -8, 55, 23, 71, -4, 38, 66, 19];
    let residual =
        |(k, y): (i32, i32)| format!("({y}/10 - a/({k}/7 + z) - b - {k}*c - {}*d)^2", k * k);
    let objective = Vec::from_iter((1..).zip(data).map(residual)).join(" + ");
    let problem = parse(&format!("minimize {objective} subject to 0 <= z <= 50"));
    let (solution, log) = logged(|| cheaply(&problem));
    assert!(log.contains("solved on the line"));
    problem.check(solution.to_json()).unwrap();
    for z in [0, 1, 2, 5, 50] {
        let fixed = cheaply(&parse(&format!("minimize {objective} subject to z = {z}")));
        assert!(solution.value_f64() <= fixed.value_f64(), "z = {z}");
    }
}

#[test]
fn a_point_evaluates_operations() {
    let mut model = Model::new();
    let x = model.real("x");
    let answer = model.require(x.at_least(0)).minimize(x + 2 / x).unwrap().solve().unwrap();
    let point = answer.point().unwrap();
    let shown = |expression: Expr| point.evaluate(expression).map(|number| format!("{number:.12}"));
    assert_eq!(shown(1 / x), Ok("0.707106781187".into()));
    assert_eq!(shown(x.sqrt() + (x + 1).pow_ratio(1, 3)), Ok("2.53071087763".into()));
    assert_eq!(shown(Expr::max_of([x.abs(), -x, 1.into()])), Ok("1.41421356237".into()));
    assert_eq!(shown(1 / (x * x - 2)), Err(ModelError::Undefined));
    assert_eq!(shown(Expr::from(0) * (1 - x).sqrt()), Err(ModelError::Undefined));
    assert_eq!(point.parametrization().dimension(), 1);
}

#[test]
fn a_model_has_limits_on_nesting() {
    let mut model = Model::new();
    let x = model.real("x");
    let nested = |depth| (0..depth).fold(Expr::from(x), |inner, _| (inner - 1).abs());
    assert!(model.minimize(nested(polyopt::limits::MAX_OPERATION_DEPTH)).is_ok());
    let too_deep = ModelError::TooLarge(polyopt::ExpansionError::OperationDepth);
    assert_eq!(
        model.minimize(nested(polyopt::limits::MAX_OPERATION_DEPTH + 1)).unwrap_err(),
        too_deep
    );
    assert_eq!(model.minimize(nested(100_000)).unwrap_err(), ModelError::TooDeep);
    let chain = (0..1000).fold(Expr::from(x), |all, k| all.max(x * k));
    assert_eq!(model.minimize(chain).unwrap().operations().len(), 1);
    assert_eq!(model.minimize(Expr::min_of([x; 0])).unwrap_err(), ModelError::NoArguments);

    let alternate = |all: polyopt::Condition, k| all.or(x.equals(k)).and(x.at_least(0));
    model.require((0..100_000).fold(x.equals(0), alternate));
    assert_eq!(model.minimize(x).unwrap_err(), ModelError::TooDeep);
}
