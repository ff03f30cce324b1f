//! Problems in 5 to 8 variables, whose numbers are hard for floating point.
//!
//! They are mostly quadratic with few inequalities, so that the algebra can do them too.

use super::{Dice, Parts};

impl Dice {
    fn number(&mut self) -> String {
        format!("({}/{})", self.0.nonzero(9), self.between(1, 3))
    }

    fn linear(&mut self, variables: &[String]) -> String {
        let terms: Vec<_> = variables.iter().map(|x| format!("{}*{x}", self.number())).collect();
        format!("({})", terms.join(" + "))
    }

    /// A convex bowl whose bottom depends on `anchor`, with its variables chained together.
    fn bowl(&mut self, variables: &[String], anchor: &str) -> String {
        let earlier = [anchor].into_iter().chain(variables.iter().map(String::as_str));
        let square = |(x, before): (&String, &str)| {
            format!(
                "{}*({x} - {}*{before} - {})^2",
                self.between(1, 4),
                self.pick(&["1", "(1/2)", "(-1)"]),
                self.number()
            )
        };
        variables
            .iter()
            .zip(earlier)
            .map(square)
            .chain(["0".into()])
            .collect::<Vec<_>>()
            .join(" + ")
    }

    /// An indefinite quadratic on a ball, a simplex or a box, or a bowl under linear constraints.
    pub(super) fn scaled(&mut self) -> Parts {
        let (n, reach) = (self.between(5, 8), self.pick(&[2, 6, 12]));
        let power = |dice: &mut Self| format!("1e{}", dice.0.in_range(-reach..=reach));
        let x: Vec<String> = (1..=n).map(|i| format!("({}*x{i})", power(self))).collect();
        let mut quadratic = self.linear(&x);
        for _ in 0..n + 2 {
            let weight = if self.one_in(5) { power(self) } else { "1".into() };
            quadratic +=
                &format!(" + {weight}*{}*{}*{}", self.number(), self.pick(&x), self.pick(&x));
        }
        let ball = x
            .iter()
            .map(|x| format!("{}*{x}^2", self.between(1, 3)))
            .collect::<Vec<_>>()
            .join(" + ");
        let (objective, constraints) = match self.between(0, 4) {
            0 => (
                quadratic,
                vec![format!("{ball} {} {}", self.pick(&["<=", "="]), self.between(1, 9))],
            ),
            1 => (quadratic, vec![format!("{ball} <= 4"), format!("{} <= 1", self.linear(&x))]),
            2 => (
                quadratic,
                x.iter()
                    .map(|x| format!("{x} >= 0"))
                    .chain([format!("{} = 1", x.join(" + "))])
                    .collect(),
            ),
            3 => (
                quadratic,
                x.iter().map(|x| format!("-1 <= {x} <= {}", self.between(1, 2))).collect(),
            ),
            _ => (
                self.bowl(&x, "0"),
                (0..3).map(|_| format!("{} >= {}", self.linear(&x), self.number())).collect(),
            ),
        };
        (format!("{}*({objective}) + {}", power(self), power(self)), constraints)
    }

    /// A quadratic on an ellipsoid and another quadric, where the first relaxation often has a gap.
    pub(super) fn dense(&mut self) -> Parts {
        let x: Vec<String> = (1..=self.between(5, 6)).map(|i| format!("x{i}")).collect();
        let quadric = |dice: &mut Self| {
            let rows = (0..x.len()).map(|i| format!("{}*{}", x[i], dice.linear(&x[i..])));
            format!(
                "{} + {} + {}",
                rows.collect::<Vec<_>>().join(" + "),
                dice.linear(&x),
                dice.number()
            )
        };
        let squares: Vec<_> = x.iter().map(|x| format!("30*{x}^2")).collect();
        let round =
            format!("{} + {} {} 50", squares.join(" + "), quadric(self), self.pick(&["<=", "="]));
        let other = format!("{} {} 0", quadric(self), self.pick(&[">=", "="]));
        (quadric(self), vec![round, other])
    }

    /// Two or three variables have several best places, and the others follow them in a bowl.
    pub(super) fn tied(&mut self, is_nudged: bool) -> Parts {
        let x: Vec<String> = (1..=self.between(5, 8)).map(|i| format!("x{i}")).collect();
        let (a, b, c) = (self.between(1, 5), self.number(), self.number());
        let lines =
            |lines: &[&str]| lines.iter().map(|line| (*line).to_owned()).collect::<Vec<_>>();
        let (wells, anchor, used, mut constraints) = match self.between(0, 7) {
            // Mirror images, rational or not.
            0 => (format!("(x1^2 - {a})^2 + {b}*x1*x2 + x2^2"), "(x1*x2)", 2, vec![]),
            1 => (
                format!("{b}*x1*x2 + {c}*x1^2"),
                "(x1*x2)",
                2,
                vec![format!("x1^2 + {a}*x2^2 <= 3")],
            ),
            // Images under a swap.
            2 => (
                format!("{a}*x1*x2 + {b}*(x1 + x2)"),
                "(x1 + x2)",
                2,
                lines(&["-1 <= x1 <= 2", "-1 <= x2 <= 2"]),
            ),
            3 => (
                format!("x1*x2*x3 + {b}*(x1 + x2 + x3)"),
                "(x1 + x2 + x3)",
                3,
                vec![format!("x1^2 + x2^2 + x3^2 = {a}")],
            ),
            // Ties that no symmetry explains.
            4 => (format!("((x1 - {b})*(x1 - {c})*(x1^2 - {a}))^2"), "x1", 1, vec![]),
            5 => (
                format!("(x1 + 2*x2 + 3*x3 - {a})^2"),
                "(x1 - x3)",
                3,
                lines(&["0 <= x1 <= 3", "0 <= x2 <= 2", "0 <= x3 <= 1", "integer x1, x2, x3"]),
            ),
            // A whole edge or curve of minimisers.
            6 => (
                format!("x1 + {a}*x2"),
                "x1",
                2,
                vec![format!("x1 + {a}*x2 >= {b}"), "-4 <= x1 <= 4".into()],
            ),
            _ => (format!("(x1^2 + x2^2 - {a})^2"), "x2", 2, lines(&["x1 >= 1/3"])),
        };
        let mut objective = format!("{wells} + {}", self.bowl(&x[used..], anchor));
        if self.one_in(3) {
            constraints.insert(0, format!("{} <= {}", self.linear(&x[used..]), self.number()));
        }
        if is_nudged {
            objective += &format!(" + 1e-30*{}", self.linear(&x[..used]));
        }
        (objective, constraints)
    }
}
