//! Each detour by itself against the algebra. In a whole run, a small problem is over before any
//! of them starts.

use polyopt_formats::{Format, read_problem};
use polyopt_modular::{Random, Seed};
use polyopt_problem::{ExactPoint, Local};

use super::border::Border;
use super::side::Attempt;
use super::union::Union;
use super::*;
use crate::rewriting::{Cleared, selections};
use crate::supervise::supervise;
use crate::{Options, Witness, projection};

fn parse(text: &str) -> Problem {
    read_problem(text.as_bytes(), Format::Pop)
        .unwrap_or_else(|error| panic!("{error} in {text}"))
        .problem
}

/// The template with a small number for each `#`, a positive one for each `$`, and a relation for
/// each `?`.
fn draw(template: &str, random: &mut Random) -> Problem {
    let fill = |symbol: char| match symbol {
        '#' => format!("({})", random.in_range(-2..=2)),
        '$' => random.in_range(1..=3).to_string(),
        '?' => ["<=", ">=", "<", ">", "="][random.below(5) as usize].to_owned(),
        other => other.to_string(),
    };
    parse(&template.chars().map(fill).collect::<String>())
}

/// The kind of outcome and its value, once its point has been proved to fit them.
fn summary(problem: &Problem, outcome: &Outcome) -> (&'static str, Option<RealAlgebraic>) {
    let value_at = |point: &RealPoint| {
        let Local { problem, point, .. } =
            problem.at(&ExactPoint::Algebraic(point.clone())).unwrap();
        point.prove_feasible(&problem).unwrap();
        let ExactPoint::Algebraic(point) = point else { unreachable!() };
        point.value_of(problem.objective())
    };
    match outcome {
        Outcome::Attained { value, point } => {
            assert_eq!(value_at(point), *value);
            ("attained", Some(value.clone()))
        }
        Outcome::NotAttained { value, witness } => {
            assert_ne!(value_at(witness), *value);
            ("not attained", Some(value.clone()))
        }
        Outcome::Unbounded { witness } => {
            if let Witness::FeasiblePoint(point) = witness {
                value_at(point);
            }
            ("unbounded", None)
        }
        Outcome::Infeasible => ("infeasible", None),
    }
}

/// Compares a route with the algebra wherever it answers, and returns the kinds of those answers.
fn compare(
    templates: &[&str],
    draws: u64,
    route: fn(&Run) -> Result<Option<Outcome>>,
) -> Vec<&'static str> {
    let mut kinds = Vec::new();
    for (template, seed) in templates.iter().flat_map(|own| (0..draws).map(move |seed| (own, seed)))
    {
        let (problem, options) = (
            draw(template, &mut Seed::new(seed).with_label(template).random()),
            Options::new().threads(1),
        );
        let run = Run::new(&problem, Seed::new(0), Arc::new(Lookout::unseen(problem.clone())));
        if let Some(found) = supervise(&options, move || route(&run)).unwrap() {
            let expected = summary(
                &problem,
                &crate::solve(&problem, &options.method(Method::Algebra)).unwrap(),
            );
            assert_eq!(
                summary(&problem, &found),
                expected,
                "{}",
                polyopt_formats::write_pop(&problem)
            );
            kinds.push(expected.0);
        }
    }
    kinds
}

fn assert_has(mut kinds: Vec<&str>, at_least: usize, wanted: &[&str]) {
    assert!(kinds.len() >= at_least, "only {} answers", kinds.len());
    kinds.sort_unstable();
    kinds.dedup();
    assert_eq!(kinds, wanted);
}

const ALL_KINDS: [&str; 4] = ["attained", "infeasible", "not attained", "unbounded"];

fn by_clearing(run: &Run, cleared: Option<Cleared>) -> Result<Option<Outcome>> {
    let solve = |cleared: Cleared| {
        let other = run.aside(&cleared.problem);
        other.uncleared(&cleared, other.by_algebra(Method::Algebra)?)
    };
    cleared.map(solve).transpose()
}

#[test]
fn clearing_denominators_keeps_the_answer() {
    let templates = [
        "minimize # * x subject to $/(x - #) + #/x ? #",
        "maximize $/(x - #) + (x + #)/(x + 3) subject to x ? #",
        "minimize abs(x - #) subject to $/(1/x - $) ? #, x ? #",
        "minimize x + # * y subject to (y + #)/x ? #, -$ <= x <= #, y^2 <= $",
        "minimize x subject to $/x + sqrt(x + $) ? $",
        "minimize x^2 subject to 1/(x - #) >= $ or x ? #, $/(x - #) != 1",
    ];
    assert_has(
        compare(&templates, 25, |run| by_clearing(run, Cleared::common(&run.forms.posed))),
        100,
        &ALL_KINDS,
    );
}

#[test]
fn bounded_coordinates_keep_the_answer() {
    let templates = [
        "minimize (x + #)/(x^2 + $) subject to x ? #/2",
        "maximize (# * x + $)/(x - #) subject to x ? #, x^2 ? $",
        "minimize $/(x^2 + #)",
    ];
    assert_has(
        compare(&templates, 25, |run| by_clearing(run, Cleared::compact(&run.forms.posed))),
        40,
        &ALL_KINDS,
    );
}

#[test]
fn projection_agrees_with_the_algebra() {
    let templates = [
        "minimize $/(z - #) + # * z subject to z ? #, z^2 ? $",
        "maximize (z + #)/(z^2 + #) subject to 1/z ? #",
        "minimize (a/z - $)^2 + (a - #)^2 subject to z ? #",
        "minimize (a/(z + #) - $)^2 + (a + #)^2 subject to a >= #, a <= #, z ? #",
        "minimize # * a^2/z + a subject to z ? #, a <= $",
    ];
    let route = |run: &Run| {
        let parameter = projection::parameter_of(&run.forms.posed);
        Ok(
            match parameter
                .and_then(|own| projection::solve(&run.forms.posed, own, Polynomials::Always))
            {
                Some(Solution::Algebraic(outcome)) => Some(outcome),
                _ => None,
            },
        )
    };
    assert_has(compare(&templates, 25, route), 90, &ALL_KINDS);
}

#[test]
fn a_margin_finds_only_true_infima() {
    let templates = [
        "minimize (x - #)^2 + (y - #)^2 subject to x + y > #, x < #",
        "maximize # * x + # * y subject to x^2 + y^2 < $, x > #",
        "minimize x + # * y subject to x^2 * (x - 1) > 0, -1 <= x <= 2, y^2 <= 1",
        "minimize x subject to x > #, x <= #",
    ];
    let route = |run: &Run| {
        let mut border = Border::default();
        for _ in 0..40 {
            if let Some(outcome) = border.advance(run, TURN)? {
                return Ok(Some(outcome));
            }
        }
        Ok(None)
    };
    assert_has(compare(&templates, 12, route), 20, &["infeasible", "not attained"]);
}

#[test]
fn arcs_find_only_true_infima() {
    let templates = [
        "minimize # * x * y + # * x subject to x * y^2 + # * y ? #, x + # * y ? #",
        "minimize (x * y - #)^2 + (x - #)^2 subject to x * y + # * y ? #, y ? #",
        "minimize x^2 + (y + #)^2 + # subject to x * z + # * y ? $, z ? #",
        "maximize x - k^2 subject to k * x + # * y^2 ? #, y ? #, -1 <= k <= 1; integer k",
    ];
    let route = |run: &Run| algebra::by_arcs(&run.problem, run.seed);
    assert_has(compare(&templates, 10, route), 20, &["attained", "not attained", "unbounded"]);
}

#[test]
fn the_selections_of_alternatives_make_up_the_answer() {
    let templates = [
        "minimize # * x subject to 1/(x - #) ? # or sqrt(x + #) ? $, x ? # or x^2 ? $",
        "maximize # * x - abs(x - #) subject to (x ? # and (x^2 ? $ or x = #)) or max(x, #) ? #",
        "minimize x^2 + y subject to y ? # or (x + 1)^2 * y ? $ or x = y = #, y >= -$, x ? #",
        "maximize x + k subject to x ? k or $/(k - #) ? x, x^2 ? $, -1 <= k <= 1; integer k",
    ];
    let route = |run: &Run| {
        let mut union = Union::new(selections(&run.forms.posed).unwrap());
        loop {
            match union.advance(run, TURN)? {
                Attempt::Running => {}
                Attempt::Done(outcome) => return Ok(Some(outcome)),
                Attempt::Retired => return Ok(None),
            }
        }
    };
    assert_has(compare(&templates, 20, route), 80, &ALL_KINDS);
}

/// The origin is a limit of feasible points exactly if the distance from it has the infimum 0.
#[test]
fn only_true_limits_are_shown() {
    let constraints = [
        "x ? 0, # * x + # * y ? 0, # * t + # * y^2 ? 0, # * t + # * x ? 0",
        "t^2 + # * x ? 0, t ? 0, # * x + # * y ? 0, # * y != 0, y ? 0",
        "k * x + # * t ? 0, (1 - k) * (x + # * y) ? 0, k * y + # * x^2 ? 0, t ? 0",
        "x + # * y ? 0, -x + # * y ? 0, x * t + # * y ? 0",
    ];
    let (mut shown, mut missed, mut apart) = (0, 0, 0);
    for (own, seed) in constraints.iter().flat_map(|own| (0..40).map(move |seed| (own, seed))) {
        let text = format!("minimize x^2 + y^2 + t^2 + k subject to {own}; binary k");
        let problem = draw(&text, &mut Seed::new(seed).with_label(own).random());
        let (copy, options) = (problem.clone(), Options::new().threads(1));
        let origin = RealPoint::from_rationals(vec![0.into(); 4]);
        let is_shown = supervise(&options, move || algebra::is_limit(&copy, &origin, Seed::new(0)));
        let plain = crate::solve(&problem, &options.method(Method::Distance)).unwrap();
        let infimum = summary(&problem, &plain).1.and_then(|value| value.as_rational());
        match (is_shown.unwrap(), infimum.is_some_and(|value| value == 0)) {
            (true, true) => shown += 1,
            (false, true) => missed += 1,
            (false, false) => apart += 1,
            (true, false) => panic!("{}", polyopt_formats::write_pop(&problem)),
        }
    }
    assert!(shown >= 40 && apart >= 40 && missed <= shown / 5, "{shown} {missed} {apart}");
}
