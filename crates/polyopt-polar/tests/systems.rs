//! From the text of a system to its real solutions.

use polyopt_polar::{SystemError, solve_system};

#[test]
fn every_kind_of_system_gets_its_solutions_or_its_reason() {
    let texts = [
        "x^2 + y^2 = 1, x = y",
        "(x - 1)^3*(x^2 + 1), y^2 = 0, x*y",
        "x^3 = 2",
        "x^2 = -1",
        "x = 1, x = 2",
        "1 = 1",
        "x^2 + y^2 + 1",
        "(x^2 - 2)^2 + (y - x)^2",
        "x^2 + y^2 = 1",
        "x^2 + (y - z)^2",
        "x - x",
        "x^2 = sin(y)",
    ];
    let describe = |text: &str| {
        let mut lines = match solve_system(text) {
            Ok(solutions) => Vec::from_iter(solutions.to_string().lines().map(str::to_owned)),
            Err(SystemError::InfinitelyMany(samples)) if samples.points.is_empty() => {
                panic!("{text}")
            }
            Err(error) => vec![error.to_string()],
        };
        lines.sort();
        format!("{text}\n  {}\n", lines.join("\n  "))
    };
    insta::assert_snapshot!(texts.map(describe).concat());
}
