//! A problem with a known answer, and the one way in which all of them are tested.

use std::fmt::Display;
use std::time::Duration;

use malachite::base::num::arithmetic::traits::{Abs, Pow};
use malachite::base::num::conversion::traits::FromSciString;
use polyopt::{Answer, Method, Options, Polynomials, Problem, Rational};
use polyopt_tests::crosscheck::Status;

/// Ends a solve that hangs. It is far above what any case needs, and measures nothing.
pub(crate) const PATIENCE: Duration = Duration::from_secs(300);

#[derive(Clone)]
pub(crate) enum Value {
    /// The closed form, as `Display` writes it.
    Exact(String),
    /// A decimal and how many of its digits are right.
    Near(Rational, i64),
}

#[derive(Clone)]
pub(crate) struct Expected(pub Status, pub Option<Value>);

pub(crate) const UNBOUNDED: Expected = Expected(Status::Unbounded, None);
pub(crate) const INFEASIBLE: Expected = Expected(Status::Infeasible, None);

pub(crate) fn attained(value: impl Display) -> Expected {
    Expected(Status::Attained, Some(Value::Exact(value.to_string())))
}

pub(crate) fn not_attained(value: impl Display) -> Expected {
    Expected(Status::NotAttained, Some(Value::Exact(value.to_string())))
}

pub(crate) fn near(status: Status, decimal: &str, digits: i64) -> Expected {
    Expected(status, Some(Value::Near(Rational::from_sci_string(decimal).unwrap(), digits)))
}

pub(crate) struct Case {
    pub name: String,
    pub problem: Problem,
    pub expected: Expected,
}

impl Case {
    pub(crate) fn new(text: &str, expected: Expected) -> Self {
        Self { name: text.to_owned(), problem: parse(text), expected }
    }

    fn verify(&self, options: &Options) -> Result<(), String> {
        let answer = self.problem.solve_with(options).map_err(|error| error.to_string())?;
        self.problem.check(answer.to_json()).map_err(|error| error.to_string())?;
        self.matches(&answer).then_some(()).ok_or_else(|| format!("wrong answer:\n{answer}"))
    }

    /// For a case with a value in digits, whose polynomials may be out of reach.
    pub(crate) fn assert_solved_cheaply(&self) {
        let options = Options::new().time_limit(PATIENCE);
        let solution = self.problem.solve_for(Polynomials::Cheap, &options).unwrap();
        self.problem.check(solution.to_json()).unwrap();
        let Expected(Status::Attained, Some(Value::Near(centre, digits))) = &self.expected else {
            panic!("{} has no value to compare with", self.name);
        };
        let found = Rational::from_sci_string(&solution.value_decimal(60).unwrap()).unwrap();
        assert!(
            solution.point_f64().is_some() && (found - centre).abs() < radius(centre, *digits),
            "{}: {solution}",
            self.name
        );
    }

    fn matches(&self, answer: &Answer) -> bool {
        let Expected(status, value) = &self.expected;
        let value_matches = match (value, answer.value()) {
            (Some(Value::Exact(text)), Some(found)) => found.to_string() == *text,
            (Some(Value::Near(centre, digits)), Some(found)) => {
                let radius = radius(centre, *digits);
                *found > centre - &radius && *found < centre + radius
            }
            (expected, found) => expected.is_none() && found.is_none(),
        };
        Status::of(answer) == *status && value_matches
    }
}

fn radius(centre: &Rational, digits: i64) -> Rational {
    Rational::from(10).pow(1 - digits) * (centre.abs() + Rational::from(1))
}

pub(crate) fn parse(text: &str) -> Problem {
    Problem::parse(text).unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// Solves and checks every case, then fails with a list of all that went wrong.
#[track_caller]
pub(crate) fn assert_solved(cases: &[Case], options: Options) {
    assert!(!cases.is_empty());
    let options = options.time_limit(PATIENCE);
    let failure = |case: &Case| case.verify(&options).err().map(|e| format!("{}\n{e}", case.name));
    let failures: Vec<_> = cases.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "with {options:?}\n\n{}", failures.join("\n\n"));
}

/// [`assert_solved`] by each method, for problems written in place.
#[track_caller]
pub(crate) fn assert_table<T: AsRef<str>>(
    methods: &[Method],
    table: impl IntoIterator<Item = (T, Expected)>,
) {
    let cases = table.into_iter().map(|(text, expected)| Case::new(text.as_ref(), expected));
    let cases: Vec<_> = cases.collect();
    for &method in methods {
        assert_solved(&cases, Options::new().method(method));
    }
}
