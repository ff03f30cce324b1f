//! Problems in 2 to 5 variables that are short to write, and whose shapes can stall the algebra.
//!
//! Any family may get the ingredients of the others on top of its own.

use super::{Dice, Parts};

const NAMES: [&str; 5] = ["x", "y", "z", "w", "v"];

impl Dice {
    fn tangled_count(&mut self) -> usize {
        self.pick(&[2, 2, 3, 3, 3, 4, 4, 5])
    }

    /// One or two terms and often a constant, as people write them.
    fn short(&mut self, n: usize, degree: usize) -> String {
        let mut text = self.pick(&["0", "0", "1", "-1", "-2"]).to_owned();
        for _ in 0..self.pick(&[1, 2, 2]) {
            text += self.pick(&[" + 1", " - 1", " + 1", " - 1", " + 2", " - 3"]);
            for _ in 0..self.between(1, degree) {
                text += &format!("*{}", self.pick(&NAMES[..n]));
            }
        }
        format!("({text})")
    }

    /// The highest degree of a factor, or of the root of a square.
    fn curved(&mut self, n: usize) -> String {
        self.short(n, if n == 2 { 3 } else { 2 })
    }

    fn tangled_objective(&mut self, n: usize) -> String {
        let (line, curve) = (self.short(n, 1), self.curved(n));
        match self.between(0, 5) {
            0 => line,
            1 => curve,
            2 => format!("{line} + {}", self.short(n, 3)),
            3 => format!("{line}^2 + {}^2", self.short(n, 1)),
            4 => format!("{line}*{curve}"),
            _ => format!("{curve}^2 + {line}^2"),
        }
    }

    fn strict_inequality(&mut self, n: usize, degree: usize) -> String {
        format!("{} {} 0", self.short(n, degree), self.pick(&[">", ">", ">", "<", "<", "!="]))
    }

    /// Sometimes adds a constraint of another kind, or makes a variable an integer.
    fn spiced(&mut self, n: usize, mut lines: Vec<String>) -> Vec<String> {
        match self.between(0, 7) {
            0 => lines.insert(0, self.strict_inequality(n, 2)),
            1 => lines.insert(0, format!("{} >= 0", self.short(n, 2))),
            2 => lines.insert(0, format!("{} = 0", self.short(n, 2))),
            3 if lines.iter().all(|line| !line.starts_with("integer")) => {
                lines.extend([
                    format!("-2 <= {} <= 3", NAMES[n - 1]),
                    format!("integer {}", NAMES[n - 1]),
                ]);
            }
            _ => {}
        }
        lines
    }

    pub(super) fn margins(&mut self) -> Parts {
        let n = self.tangled_count();
        let mut lines = Vec::new();
        match self.between(0, 3) {
            0 => lines.extend(NAMES[..n].iter().map(|x| format!("{x} > 0"))),
            1 => lines.extend([NAMES[..n].join(" > "), self.strict_inequality(n, 1)]),
            2 => lines.extend((0..self.between(2, n + 1)).map(|_| self.strict_inequality(n, 1))),
            _ => lines.extend((0..self.between(2, 3)).map(|_| self.strict_inequality(n, 2))),
        }
        let objective = match self.between(0, 7) {
            0 => {
                let powers =
                    Vec::from_iter(NAMES[..n.min(4)].iter().map(|x| format!("{x}^{}", n.min(4))));
                format!(
                    "{} - {}*{}",
                    powers.join(" + "),
                    self.between(1, n + 1),
                    NAMES[..n.min(4)].join("*")
                )
            }
            _ => self.tangled_objective(n),
        };
        (objective, self.spiced(n, lines))
    }

    pub(super) fn products(&mut self) -> Parts {
        let n = self.tangled_count();
        let (line, curve) = (self.short(n, 1), self.curved(n));
        let product = match self.between(0, 3) {
            0 => format!("{line}*{curve}"),
            1 => format!("{curve}*{}", self.short(n, 2)),
            2 => format!("{line}^2*{curve}"),
            _ => format!("{line}*{}*{}", self.short(n, 1), self.short(n, 2)),
        };
        let lines =
            vec![format!("{product} {} 0", self.pick(&["=", "=", "=", "=", ">=", ">", "!="]))];
        (self.tangled_objective(n), self.spiced(n, lines))
    }

    pub(super) fn squares(&mut self) -> Parts {
        let n = self.tangled_count();
        let (line, curve, other) = (self.short(n, 1), self.curved(n), self.short(n, 2));
        let (objective, lines) = match self.between(0, 4) {
            0 => (format!("{line}^2*({curve}^2 + {})", self.between(0, 1)), vec![]),
            1 => (format!("{curve}^2 + {other}^2 + {}*{line}^2", self.between(0, 1)), vec![]),
            _ => {
                let relation = self.pick(&["=", "=", "=", "<=", ">"]);
                let third = self.pick(&[0, 0, 1]);
                let sum = format!("{curve}^2 + {other}^2 + {third}*{line}^2 {relation} 0");
                (self.tangled_objective(n), vec![sum])
            }
        };
        (objective, self.spiced(n, lines))
    }

    pub(super) fn lattices(&mut self) -> Parts {
        let n = self.tangled_count();
        let integers = &NAMES[n - self.between(1, (n - 1).min(3))..n];
        let relation = |dice: &mut Self| dice.pick(&["=", "<=", "<=", ">=", ">", "!="]);
        let mut lines = Vec::from_iter(
            (0..self.between(1, 2))
                .map(|_| format!("{} {} {}", self.short(n, 2), relation(self), self.short(n, 1))),
        );
        for k in integers {
            lines.push(format!(
                "{} <= {k} <= {}",
                self.pick(&[0, 0, -3]),
                self.pick(&[1, 2, 5, 20, 100])
            ));
        }
        lines.push(format!("integer {}", integers.join(", ")));
        (self.tangled_objective(n), self.spiced(n, lines))
    }
}
