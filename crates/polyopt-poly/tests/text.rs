//! Reading polynomials and equations.

use polyopt_poly::{
    Monomial, PolynomialSystem, QPolynomial, Rational, UnivariatePolynomial, ZPolynomial,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn read(text: &str) -> String {
    let names = ["x", "y", "α"];
    match QPolynomial::parse_with(text, &names) {
        Ok(polynomial) => polynomial.display_with(&names).to_string(),
        Err(error) => error.to_string(),
    }
}

fn read_system(text: &str) -> String {
    text.parse().map_or_else(
        |error: polyopt_poly::ParseError| error.to_string(),
        |PolynomialSystem { variables, polynomials, .. }| {
            let shown = polynomials.iter().map(|p| p.display_with(&variables).to_string());
            Vec::from_iter(shown).join(" | ")
        },
    )
}

fn table(texts: &[&str], read: fn(&str) -> String) -> String {
    texts.iter().map(|text| format!("{:28} {}\n", format!("{text:?}"), read(text))).collect()
}

#[test]
fn polynomials() {
    let good = [
        "-x^2",
        "2x^2*y",
        "2(x + 1)**2",
        "x/4/2 - -0.25e1",
        "x*-y\n+ α # note",
        "2^3x",
        "\u{feff}x^(1+1)",
    ];
    let bad = [
        "",
        "x y",
        "2x^2y",
        "1/2x",
        "x/(1 - 1)",
        "x^-1",
        "x^0.5",
        "x^2^3",
        "x²",
        "sin(x)",
        "(x + 1",
        "x + 1)",
        "x\n + z",
        "x = 1",
    ];
    let huge = ["x^99999999999", "1e99999999999", "((9^999)^999)^999", "(x + y + α + 1)^900"];
    insta::assert_snapshot!(table(&[&good[..], &bad, &huge].concat(), read));
    assert!(read(&"(".repeat(1_000_000)).contains("nested deeper"));
    assert_eq!(read(&format!("{}x", "-".repeat(1_000_000))), "x");
}

#[test]
fn systems() {
    let good = [
        "b = a/2; a*b == 1,",
        "x = 1\r\n\r\n-y = x\r\n",
        "x +\n y\n(x\n - 1)",
        "x,\n-y",
        "x = 1 # one\ry = 2",
    ];
    let bad = ["", "x = 1\n + y", "x^2\n - y = 1", "x = y = 1", "x <= 1", "x,,y", "x\r\ny\r)"];
    insta::assert_snapshot!(table(&[&good[..], &bad].concat(), read_system));
    let system = PolynomialSystem::parse_with("y - 1", &["x", "y"]).unwrap();
    assert_eq!(system.polynomials, [ZPolynomial::variable(1) - ZPolynomial::one()]);
    assert!(PolynomialSystem::parse_with("x", &["x", "x"]).is_err());
}

#[test]
fn each_type_refuses_what_it_cannot_hold() {
    assert_eq!("(t - 1)*(t + 1)".parse(), Ok(UnivariatePolynomial::from_iter([-1, 0, 1])));
    let errors = [
        "s*t".parse::<UnivariatePolynomial>().unwrap_err(),
        "x0/2".parse::<ZPolynomial>().unwrap_err(),
        "x01".parse::<QPolynomial>().unwrap_err(),
    ];
    insta::assert_snapshot!(errors.map(|error| error.to_string()).join("\n"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn what_is_written_reads_back(terms in prop::collection::vec(([0..4u32, 0..4u32, 0..2u32], -20..20i32, 1..5i32), 0..6)) {
        let term = |(e, n, d): ([u32; 3], _, _)| (Monomial::from_exponents(&e).unwrap(), Rational::from_signeds(n, d));
        let p = QPolynomial::from_terms(terms.into_iter().map(term));
        prop_assert_eq!(format!("({p})^2 - 3*({p})").parse(), Ok(p.pow(2) - p.scale(&3.into())));
    }

    #[test]
    fn no_text_panics(text in "[xy12e.()^*/+=,;#α² \n-]{0,12}") {
        if let Err(error) = text.parse::<PolynomialSystem>() {
            prop_assert!(error.line <= text.split('\n').count());
        }
    }
}
