//! Problems in 1 to 4 variables, whose shapes are hard for the algebra.

use super::{Dice, Parts};

const NAMES: [&str; 4] = ["x", "y", "z", "w"];
const RELATIONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];
/// Small coefficients make ties, tangencies and repeated roots common.
const LARGEST_COEFFICIENT: i64 = 3;
/// The highest degree of a sparse polynomial in 1, 2, 3 and 4 variables. These keep a typical solve
/// to milliseconds.
const DEGREES: [usize; 4] = [6, 3, 2, 2];

impl Dice {
    fn variable_count(&mut self) -> usize {
        self.pick(&[1, 2, 2, 2, 2, 3, 3, 4])
    }

    fn constant(&mut self) -> String {
        format!("({})", self.0.in_range(-2..=2))
    }

    fn coefficient(&mut self) -> String {
        let denominator = if self.one_in(8) { 2 } else { 1 };
        format!("({}/{denominator})", self.0.nonzero(LARGEST_COEFFICIENT))
    }

    fn polynomial(&mut self, n: usize, degree: usize) -> String {
        let mut text = self.constant();
        for _ in 0..self.between(n.min(2), 3) {
            text += &format!(" + {}", self.coefficient());
            for _ in 0..self.between(1, degree) {
                text += &format!("*{}", self.pick(&NAMES[..n]));
            }
        }
        format!("({text})")
    }

    fn any_polynomial(&mut self, n: usize) -> String {
        self.polynomial(n, DEGREES[n - 1])
    }

    fn squared_distance(&mut self, n: usize) -> String {
        sum(n, |x| format!("({x} - {})^2", self.constant()))
    }

    fn objective(&mut self, n: usize) -> String {
        match self.between(0, 2) {
            0 => self.polynomial(n, 1),
            1 => self.polynomial(n, 2),
            _ => self.squared_distance(n),
        }
    }

    fn constraint(&mut self, n: usize, degree: usize) -> String {
        format!("{} {} 0", self.polynomial(n, degree), self.pick(&RELATIONS))
    }

    /// Sometimes adds a linear constraint.
    fn cut(&mut self, n: usize, mut constraints: Vec<String>) -> Vec<String> {
        if self.one_in(3) {
            constraints.push(self.constraint(n, 1));
        }
        constraints
    }

    fn less(&mut self) -> &'static str {
        self.pick(&["<=", "<=", "<"])
    }

    pub(super) fn sparse(&mut self) -> Parts {
        let n = self.variable_count();
        let count = self.between(0, if n == 1 { 3 } else { 2 });
        let degree = if count == 1 || n == 1 { DEGREES[n - 1] } else { 2 };
        (self.any_polynomial(n), (0..count).map(|_| self.constraint(n, degree)).collect())
    }

    pub(super) fn equations(&mut self) -> Parts {
        let n = self.variable_count();
        let mut equations = vec![match self.between(0, 2) {
            0 => format!("{} = {}", self.squared_distance(n), self.between(1, 5)),
            _ => format!("{} = 0", self.any_polynomial(n)),
        }];
        if n > 1 && self.one_in(3) {
            equations.push(format!("{} = 0", self.polynomial(n, if n < 4 { 2 } else { 1 })));
        }
        (self.objective(n), equations)
    }

    pub(super) fn bounded(&mut self) -> Parts {
        let n = self.variable_count();
        let mut sides = Vec::new();
        match self.between(0, 2) {
            0 => sides.push(format!("{} {} 3", self.squared_distance(n), self.less())),
            1 => {
                sides.extend(NAMES[..n].iter().map(|x| format!("0 {} {x}", self.less())));
                sides.push(format!("{} {} 2", sum(n, str::to_owned), self.less()));
            }
            _ => {
                for x in &NAMES[..n.min(3)] {
                    let (low, high) = (self.0.in_range(-2..=0), self.between(1, 2));
                    sides.push(format!("{low} {} {x} {} {high}", self.less(), self.less()));
                }
            }
        }
        (self.any_polynomial(n), self.cut(n, sides))
    }

    pub(super) fn singular(&mut self) -> Parts {
        let (n, shape) = self.pick(&[
            (2, "y^2 - X^3"),
            (2, "y^2 - X^2*(X + 1)"),
            (2, "y^2 - X^2*(X - 1)"),
            (2, "y^2 - X^4"),
            (2, "X*y*(X - y)"),
            (2, "y*(y - X^2)"),
            (2, "X*(X*y - 1)"),
            (3, "X^2 + y^2 - z^2"),
            (3, "X^2 - y^2*z"),
            (3, "X*y*z"),
            (3, "X*y = 0\nX*z"),
            (4, "X*y - z*w"),
        ]);
        let shape = shape.replace('X', &format!("(x - {})", self.constant()));
        let relation = self.pick(&["=", "=", "=", "=", "<=", ">=", "<", "!="]);
        let constraints = vec![format!("{shape} {relation} 0")];
        (self.objective(n), if n == 2 { self.cut(n, constraints) } else { constraints })
    }

    pub(super) fn non_radical(&mut self) -> Parts {
        let n = self.between(1, 3);
        let curved = self.polynomial(n, if n < 3 { 2 } else { 1 });
        let (first, second) = (self.polynomial(n, 1), self.polynomial(n, 1));
        let relation = self.pick(&["=", "=", "=", "<=", "<=", ">", ">=", "!="]);
        let constraint = match self.between(0, 4) {
            0 => format!("{curved}^2 {relation} 0"),
            1 => format!("{first}^2*{second} {relation} 0"),
            2 => format!("{first}^2 + {second}^2 {relation} 0"),
            3 => format!("{first}^3 {relation} 0"),
            _ => format!("{first}^2 = 0\n{first}*{second} = 0"),
        };
        (self.objective(n), self.cut(n, vec![constraint]))
    }

    pub(super) fn symmetric(&mut self) -> Parts {
        let n = self.pick(&[2, 2, 2, 3, 3, 4]);
        let power_sum = |power: usize| sum(n, |x| format!("{x}^{power}"));
        let mut forms = vec![power_sum(1), power_sum(2), format!("{}^2", power_sum(1))];
        if n == 2 {
            forms.extend(["x*y".to_owned(), power_sum(3), power_sum(4)]);
        }
        let mut combination = || {
            let (first, second) = (self.pick(&forms), self.pick(&forms));
            format!("{first} + {}*{second}", self.coefficient())
        };
        let objective = combination();
        let (left, relation) = (self.pick(&forms), self.pick(&RELATIONS));
        let mut constraints = vec![format!("{left} {relation} {}", self.0.in_range(-1..=3))];
        if n < 4 && self.one_in(3) {
            let less = if n == 2 { self.less() } else { "<=" };
            constraints.extend(NAMES[..n].iter().map(|x| format!("0 {less} {x}")));
        }
        (objective, constraints)
    }

    pub(super) fn asymptotic(&mut self) -> Parts {
        let (a, b, c) = (self.constant(), self.coefficient(), self.between(1, 3));
        let x = format!("(x - {})", self.constant());
        let (objective, constraints) = match self.between(0, 8) {
            0 => (format!("({x}*y - {b})^2 + {c}*{x}^2"), vec![]),
            1 => (format!("{x}^2"), vec![format!("{x}*y = {b}")]),
            2 => (format!("{c}*{x}"), vec![format!("{x}*y >= {c}"), format!("y >= {a}")]),
            3 => ("y".to_owned(), vec![format!("y*(x^2 + {c}) = {b} + {a}*x^2")]),
            4 => (format!("{b}*x"), vec![format!("({c} - x^2)*y^2 = 1")]),
            5 => (format!("(x - y)^2 + {a}*(x - y)"), vec![format!("x^2 - y^2 = {b}")]),
            6 => (format!("{x}^2 + (z - {a})^2"), vec![format!("{x}*y + {b}*z = {c}")]),
            7 => (format!("{b}*y"), vec![format!("{x}^2*y = {c}")]),
            _ => ("x + z^2".to_owned(), vec![format!("x*y^2 = {c}"), format!("z*w = {a}")]),
        };
        (format!("{objective} + {}", self.constant()), self.cut(2, constraints))
    }

    pub(super) fn strict(&mut self) -> Parts {
        let n = self.pick(&[1, 2, 2, 2, 3]);
        let degree = if n < 3 { 2 } else { 1 };
        let constraints = (0..self.between(1, if n < 3 { 2 } else { 1 }))
            .map(|_| {
                let relation = self.pick(&["<", "<", ">", ">", "!="]);
                format!("{} {relation} 0", self.polynomial(n, degree))
            })
            .collect();
        (self.squared_distance(n), constraints)
    }

    pub(super) fn discrete(&mut self) -> Parts {
        let n = self.between(1, 4);
        let mut lines = vec![self.constraint(n, 2)];
        let mut declarations = Vec::new();
        for x in &NAMES[..self.between(n.max(2) - 1, n)] {
            if self.one_in(2) {
                declarations.push(format!("binary {x}"));
            } else {
                let (low, twice_high) = (self.0.in_range(-2..=0), self.between(1, 4));
                lines.push(format!("{low} {} {x} {} {twice_high}/2", self.less(), self.less()));
                declarations.push(format!("integer {x}"));
            }
        }
        (self.objective(n), [self.cut(n, lines), declarations].concat())
    }

    pub(super) fn conflicting(&mut self) -> Parts {
        let n = self.variable_count();
        let (less, gap) = (self.less(), self.pick(&["0", "1", "1", "1/1000", "(-1/1000)"]));
        let (g, h) = (self.polynomial(n, if n < 3 { 2 } else { 1 }), self.polynomial(n, 1));
        let ball = self.squared_distance(n);
        let constraints = match self.between(0, 4) {
            0 => vec![format!("{g} {less} 0"), format!("{g} >= {gap}")],
            1 => vec![format!("{ball} {less} 1"), format!("{h} >= {}", self.between(1, 6))],
            2 => vec![format!("{ball} {less} 1"), format!("{} = 1", self.squared_distance(n))],
            3 => vec![format!("{g}^2 + {h}^2 + {gap} {} 0", self.pick(&["=", "<=", "<"]))],
            _ => vec![format!("{g}*{h} = {gap}"), format!("{g} = 0"), format!("{h} != 0")],
        };
        (self.objective(n), constraints)
    }
}

fn sum(n: usize, term: impl FnMut(&str) -> String) -> String {
    format!("({})", NAMES[..n].iter().copied().map(term).collect::<Vec<_>>().join(" + "))
}
