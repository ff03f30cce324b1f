//! Univariate arithmetic against its definitions.

use polyopt_modular::{Backend, ModPoly, PrimeField, QuotientRing, Seed};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const PRIME: u32 = 536_870_909;

fn field() -> PrimeField {
    PrimeField::new(PRIME).unwrap()
}

fn polynomial() -> impl Strategy<Value = ModPoly> {
    vec(prop_oneof![Just(0), 0..PRIME], 0..120).prop_map(ModPoly::from_coefficients)
}

fn with_roots(roots: impl IntoIterator<Item = u32>) -> ModPoly {
    let factor = |root| ModPoly::from_coefficients(vec![field().neg(root), 1]);
    roots.into_iter().fold(ModPoly::one(), |product, root| product.mul(&factor(root), &field()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn product_is_the_convolution(a in polynomial(), b in polynomial()) {
        let field = field();
        let mut plain = vec![0; 240];
        for (i, &x) in a.coefficients().iter().enumerate() {
            for (j, &y) in b.coefficients().iter().enumerate() {
                plain[i + j] = field.add(plain[i + j], field.mul(x, y));
            }
        }
        prop_assert_eq!(a.mul(&b, &field), ModPoly::from_coefficients(plain));
    }

    #[test]
    fn division_and_inverses(a in polynomial(), b in polynomial()) {
        let field = field();
        let (quotient, remainder) = a.div_rem(&b, &field);
        prop_assert_eq!(&quotient.mul(&b, &field).add(&remainder, &field), &a);
        if let Some(ring) = QuotientRing::new(&b, field) {
            prop_assert!(remainder.degree() < b.degree());
            prop_assert_eq!(ring.reduce(&a), remainder);
            let coprime = a.gcd(&b, &field) == ModPoly::one();
            prop_assert_eq!(ring.inverse(&a).map(|i| ring.mul(&i, &a)), coprime.then(ModPoly::one));
        }
    }

    #[test]
    fn gcd_and_square_free_part_count_roots(a in vec(0..40u32, 0..60), b in vec(0..40u32, 0..60)) {
        let distinct = with_roots(a.clone()).square_free_part(&field());
        prop_assert_eq!(&distinct, &with_roots((0..40).filter(|r| a.contains(r))));
        let shared = with_roots((0..40).filter(|r| a.contains(r) && b.contains(r)));
        prop_assert_eq!(distinct.gcd(&with_roots(b), &field()), shared);
    }

    #[test]
    fn characteristic_polynomial_has_the_values(roots in vec(0..PRIME, 1..70), a in polynomial()) {
        let ring = QuotientRing::new(&with_roots(roots.clone()), field()).unwrap();
        let values = roots.iter().map(|&root| a.evaluate(root, &field()));
        prop_assert_eq!(ring.characteristic_polynomial(&a), Some(with_roots(values)));
    }

    #[test]
    fn power_sums_give_back_their_polynomial(roots in vec(0..PRIME, 0..50)) {
        let field = field();
        let power_sum = |k| roots.iter().fold(0, |sum, &r| field.add(sum, field.pow(r, k)));
        let sums: Vec<u32> = (0..100).map(power_sum).collect();
        let recurrence = ModPoly::shortest_recurrence(&sums, &field);
        prop_assert_eq!(&recurrence, &with_roots(roots.clone()));
        prop_assert_eq!(recurrence.series_numerator(&sums, &field), recurrence.derivative(&field));
    }
}

/// Small fields make degrees drop by more than one, and the largest has no short sums.
#[test]
fn euclid_agrees_with_plain_division_in_any_field() {
    let mut random = Seed::new(1).random();
    for prime in [2, 3, 7, PRIME, (1 << 30) - 35, (1 << 31) - 1] {
        for backend in [Backend::portable(), Backend::detect()] {
            let field = PrimeField::new(prime).unwrap().with_backend(backend);
            for _ in 0..40 {
                let [a, b] = [0; 2].map(|_| {
                    let coefficients =
                        (0..random.below(40)).map(|_| random.below(prime.into()) as u32);
                    ModPoly::from_coefficients(coefficients.collect())
                });
                let (mut gcd, mut rest) = (a.clone(), b.clone());
                while !rest.is_zero() {
                    (rest, gcd) = (gcd.div_rem(&rest, &field).1, rest);
                }
                assert_eq!(a.gcd(&b, &field), gcd.monic(&field));
                let product = a.inverse_modulo(&b, &field).map(|inverse| inverse.mul(&a, &field));
                let is_one =
                    |p: ModPoly| p.sub(&ModPoly::one(), &field).div_rem(&b, &field).1.is_zero();
                assert_eq!(product.map(is_one), (gcd.coefficients().len() == 1).then_some(true));
            }
        }
    }
}

#[test]
fn several_sequences_give_their_recurrence_sooner() {
    let (field, mut random) = (field(), Seed::new(2).random());
    for count in 1..=6usize {
        let roots = Vec::from_iter((0..60).map(|_| random.below(PRIME.into()) as u32));
        let mut sequence = || {
            let weights = Vec::from_iter(roots.iter().map(|_| random.below(PRIME.into()) as u32));
            let powers = |k| Vec::from_iter(roots.iter().map(|&root| field.pow(root, k)));
            Vec::from_iter((0..120).map(|k| field.dot(&weights, &powers(k))))
        };
        let sequences = Vec::from_iter((0..count).map(|_| sequence()));
        let found = ModPoly::common_recurrence(&sequences, &field);
        assert_eq!(found, (with_roots(roots), 60 + 60 / count));
    }
}
