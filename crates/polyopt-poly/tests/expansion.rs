//! Arithmetic on a budget, against plain arithmetic.

use polyopt_poly::{Expansion, Monomial, QPolynomial, Rational};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn polynomial() -> impl Strategy<Value = QPolynomial> {
    let term = ([0..3u32, 0..3u32, 0..3u32], -5..=5i32, 1..4i32).prop_map(|(exponents, n, d)| {
        (Monomial::from_exponents(&exponents).unwrap(), Rational::from_signeds(n, d))
    });
    prop::collection::vec(term, 0..5).prop_map(QPolynomial::from_terms)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn products_agree_with_plain_arithmetic(left in polynomial(), right in polynomial()) {
        prop_assert_eq!(Expansion::new().product(&left, &right).unwrap(), &left * &right);
    }

    #[test]
    fn powers_agree_with_repeated_products(base in polynomial(), exponent in 0..7u32) {
        let plain = (0..exponent).fold(QPolynomial::one(), |power, _| power * &base);
        prop_assert_eq!(Expansion::new().power(&base, exponent).unwrap(), plain);
    }
}
