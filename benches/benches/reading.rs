//! Reading takes time in proportion to the file: each shape at 10,000 and 100,000 terms.

use divan::Bencher;
use divan::counter::BytesCount;
use polyopt_formats::{Format, read_problem};

const SIZES: [usize; 2] = [10_000, 100_000];

fn main() {
    divan::main();
}

/// Polynomials as lists of terms: the objective, then the left sides of constraints.
struct Shape {
    variables: usize,
    polynomials: Vec<Vec<Term>>,
}

/// A coefficient in hundredths, and the two variables that it multiplies.
type Term = (usize, [usize; 2]);

/// Scatters the terms, so that they do not arrive sorted.
fn scattered(count: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |index| index * 7919 % count)
}

fn coefficient(index: usize) -> usize {
    1 + index * 37 % 9973
}

/// One sum of distinct terms in few variables.
fn one_sum(terms: usize) -> Shape {
    let side = terms.isqrt() + 1;
    let sum = scattered(terms).map(|i| (coefficient(i), [i / side, side + i % side])).collect();
    Shape { variables: 2 * side, polynomials: vec![sum] }
}

/// One sum with a variable for each term, but for the one that GAMS needs for the objective.
fn many_variables(terms: usize) -> Shape {
    let sum = scattered(terms - 1).map(|i| (coefficient(i), [i, i])).collect();
    Shape { variables: terms - 1, polynomials: vec![sum] }
}

/// A constraint for each term.
fn many_constraints(terms: usize) -> Shape {
    let Shape { variables, polynomials } = one_sum(terms);
    Shape { variables, polynomials: polynomials[0].iter().map(|&term| vec![term]).collect() }
}

fn sum(terms: &[Term], format: Format) -> String {
    let term = |&(hundredths, [i, j]): &Term| {
        let number = format!("{}.{:02}", hundredths / 100, hundredths % 100);
        match format {
            Format::SmtLib => format!("(* {number} x{i} x{j})"),
            Format::Nl => format!("o2\nn{number}\no2\nv{i}\nv{j}\n"),
            Format::Mps => format!(" x{i} x{j} {number}\n"),
            _ => format!("{number} * x{i} * x{j}"),
        }
    };
    let terms: Vec<_> = terms.iter().map(term).collect();
    match format {
        Format::SmtLib => format!("(+ {})", terms.join("\n ")),
        Format::Nl => format!("o54\n{}\n{}", terms.len(), terms.concat()),
        Format::Mps => terms.concat(),
        Format::Lp => format!("[ {} ]", terms.join("\n + ")),
        _ => terms.join("\n + "),
    }
}

fn file(shape: &Shape, format: Format) -> String {
    let objective = sum(&shape.polynomials[0], format);
    let rows = |row: fn(usize, String) -> String| -> String {
        shape.polynomials[1..].iter().enumerate().map(|(i, t)| row(i, sum(t, format))).collect()
    };
    let variables =
        |entry: fn(usize) -> String| (0..shape.variables).map(entry).collect::<String>();
    match format {
        Format::Gams => format!(
            "Variables z{};\nEquations o{};\no.. z =E= {objective};\n{}\
             Model m /all/; Solve m using nlp minimizing z;",
            variables(|i| format!(",x{i}")),
            rows(|i, _| format!(",e{i}")),
            rows(|i, row| format!("e{i}.. {row} =L= 1;\n")),
        ),
        Format::SmtLib => format!(
            "{}{}(minimize {objective})",
            variables(|i| format!("(declare-const x{i} Real)\n")),
            rows(|_, row| format!("(assert (<= {row} 1))\n")),
        ),
        Format::Nl => format!(
            "g3 1 1 0\n{0} {1} 1\n{1} 1\n0 0\n{0} {0} {0}\n0 0\n0 0 0 0 0\n0 0\n0 0\n0 0 0 0 0\n\
             {2}O0 0\n{objective}r\n{3}b\n{4}",
            shape.variables,
            shape.polynomials.len() - 1,
            rows(|i, row| format!("C{i}\n{row}")),
            rows(|_, _| "1 1\n".into()),
            variables(|_| "3\n".into()),
        ),
        Format::Mps => format!(
            "ROWS\n N o\n{}COLUMNS\n{}RHS\n{}QUADOBJ\n{objective}{}ENDATA",
            rows(|i, _| format!(" L e{i}\n")),
            variables(|i| format!(" x{i} o 0\n")),
            rows(|i, _| format!(" r e{i} 1\n")),
            rows(|i, row| format!("QSECTION e{i}\n{row}")),
        ),
        _ => format!(
            "minimize\n{objective}{}\nsubject to\n{}end",
            if format == Format::Lp { " / 2" } else { "" },
            rows(|_, row| format!("{row} <= 1\n")),
        ),
    }
}

fn read(bencher: Bencher, shape: &Shape, format: Format) {
    let text = file(shape, format);
    let bencher = bencher.counter(BytesCount::of_str(&text));
    bencher.bench(|| read_problem(text.as_bytes(), format).expect("the file is well formed"));
}

macro_rules! formats {
    ($($name:ident: $format:expr),*) => {$(
        #[divan::bench_group(sample_count = 7)]
        mod $name {
            use super::{Bencher, Format, SIZES, read};

            #[divan::bench(args = SIZES)]
            fn one_sum(bencher: Bencher, terms: usize) {
                read(bencher, &super::one_sum(terms), $format);
            }

            #[divan::bench(args = SIZES)]
            fn many_variables(bencher: Bencher, terms: usize) {
                read(bencher, &super::many_variables(terms), $format);
            }

            #[divan::bench(args = SIZES)]
            fn many_constraints(bencher: Bencher, terms: usize) {
                read(bencher, &super::many_constraints(terms), $format);
            }
        }
    )*};
}

formats!(pop: Format::Pop, gams: Format::Gams, lp: Format::Lp, pip: Format::Pip, smt2: Format::SmtLib,
    nl: Format::Nl, mps: Format::Mps);

/// The time to refuse a `.pop` file that is past a limit.
#[divan::bench(sample_count = 3, args = [
    "brackets", "exponent", "power", "number", "tower", "many_powers", "many_numbers", "many_fractions",
    "nested_roots", "many_quotients",
])]
fn refusal(bencher: Bencher, bomb: &str) {
    let many = |term: &str| format!("{term} + ").repeat(10_000) + "1";
    let objective = match bomb {
        "brackets" => format!("{}x{}", "(".repeat(1_000_000), ")".repeat(1_000_000)),
        "exponent" => "x^99999999999999999999".to_owned(),
        "power" => "(a+b+c+d+e+f+g+h+1)^900".to_owned(),
        "number" => "1e99999999999".to_owned(),
        "tower" => "((9^999)^999)^999".to_owned(),
        // Copies of one power would be shared, and stay within the limit.
        "many_powers" => (1..=10_000).map(|i| format!("+(a+b+c+d+e+f+g+h+{i})^8")).collect(),
        "nested_roots" => format!("{}x{}", "sqrt(1 + ".repeat(200), ")".repeat(200)),
        "many_quotients" => (0..100_000).map(|i| format!("+1/(x + {i})")).collect(),
        "many_numbers" => many("9^99999"),
        _ => many("(2/3)^9999*(5/7)^9999"),
    };
    let text = format!("minimize {objective}");
    bencher.bench(|| read_problem(text.as_bytes(), Format::Pop).expect_err("it is past a limit"));
}
