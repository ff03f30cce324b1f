//! Order, signs, simplification and text of real algebraic numbers.

mod common;

use std::cmp::Ordering;

use common::{fraction, poly, random_polynomial};
use malachite::base::num::arithmetic::traits::{FloorSqrt, Pow};
use polyopt_modular::Seed;
use polyopt_poly::{Integer, Rational, UnivariatePolynomial as Poly};
use polyopt_roots::{Interval, RealAlgebraic, real_roots};

fn largest_root(p: &Poly) -> RealAlgebraic {
    real_roots(p).pop().unwrap()
}

/// A rational number as the root of a cubic.
fn disguised(value: &Rational) -> RealAlgebraic {
    largest_root(&(Poly::with_root(value) * poly(&[1, 1, 1])))
}

#[test]
fn order_and_signs_agree_with_the_roots_of_a_product() {
    let mut random = Seed::new(1).random();
    for round in 0..150 {
        let [a, b, c] = [1, 2, 3].map(|k| random_polynomial(&mut random, 1 + round / k % 4, 1));
        let all = real_roots(&(&a * &b * &c));
        let rank = |x: &RealAlgebraic| {
            all.iter().position(|y| y.enclosure(90).overlaps(&x.enclosure(90))).unwrap()
        };
        for x in real_roots(&(&a * &b)) {
            for y in real_roots(&(&b * &c)) {
                assert_eq!(x.cmp(&y), rank(&x).cmp(&rank(&y)));
                assert_eq!((-&y).cmp(&-&x), x.cmp(&y));
                if x < y {
                    let between = RealAlgebraic::rational_between(&y, &x);
                    assert!(x < between && between < y);
                }
            }
            let near = c.evaluate(x.enclosure(200).low());
            let expected =
                if (&near * &near) << 200u32 < 1 { Ordering::Equal } else { near.cmp(&0.into()) };
            assert_eq!(x.sign_of(&c), expected);
        }
    }
}

#[test]
fn numbers_that_agree_to_many_bits_are_told_apart() {
    let scale = Integer::from(1) << 3000u32;
    let nearly = poly(&[-2, 0, 1]).scale(&scale) - Poly::one();
    let root = largest_root(&poly(&[-2, 0, 1]));
    assert!(root < largest_root(&nearly));
    assert_eq!(root.sign_of(&nearly), Ordering::Less);
    assert_eq!(root.sign_of(&Poly::zero()), Ordering::Equal);
    let enclosure = root.enclosure(5000);
    assert!(root > *enclosure.low() && root < *enclosure.high());
}

#[test]
fn closed_forms() {
    let shown =
        |p| real_roots(&poly(p)).iter().map(|x| x.to_string()).collect::<Vec<_>>().join(", ");
    assert_eq!(shown(&[0, -42, 1]), "0, 42");
    assert_eq!(shown(&[-2, -6, 1, 3]), "-sqrt(2), -1/3, sqrt(2)");
    assert_eq!(shown(&[-1, 0, 2]), "-sqrt(2)/2, sqrt(2)/2");
    assert_eq!(shown(&[-11, -2, 1]), "1 - 2*sqrt(3), 1 + 2*sqrt(3)");
    assert_eq!(shown(&[-1, 1, 1]), "(-1 - sqrt(5))/2, (-1 + sqrt(5))/2");
    assert_eq!(shown(&[-3, 0, 10007 * 10007]), "-sqrt(3)/10007, sqrt(3)/10007");
    assert_eq!(shown(&[-2, 0, 0, 1]), "1.2599210498948731648");
    assert_eq!(format!("{:>8.3}", -largest_root(&poly(&[-2, 0, 1]))), "   -1.41");
}

#[test]
fn decimals_round_correctly_even_at_ties() {
    let cases = [
        (fraction(0, 1), 5, "0"),
        (fraction(42, 1), 5, "42.000"),
        (fraction(42, 1), 2, "42"),
        (fraction(42, 1), 0, "4e1"),
        (fraction(-2, 3), 3, "-0.667"),
        (fraction(15, 100), 1, "0.2"),
        (fraction(-45, 100), 1, "-0.4"),
        (fraction(9995, 1000), 3, "10.0"),
        (fraction(9994, 1000), 3, "9.99"),
        (fraction(1, 10), 3, "0.100"),
        (fraction(123, 100_000_000), 3, "0.00000123"),
        (fraction(123, 1_000_000_000), 3, "1.23e-7"),
        (fraction(-123_456, 1), 3, "-1.23e5"),
    ];
    for (value, digits, expected) in cases {
        assert_eq!(disguised(&value).to_decimal(digits), expected);
        assert_eq!(RealAlgebraic::from(value).to_decimal(digits), expected);
    }
}

#[test]
fn a_thousand_digits_agree_with_an_integer_square_root() {
    let longer = (Integer::from(10).pow(2000) * Integer::from(2)).floor_sqrt();
    let expected = ((longer + Integer::from(5)) / Integer::from(10)).to_string();
    assert_eq!(largest_root(&poly(&[-2, 0, 1])).to_decimal(1000).replace('.', ""), expected);
}

#[test]
fn floating_point_is_nearest_or_outward() {
    let root = largest_root(&poly(&[-2, 0, 1]));
    assert_eq!(root.to_f64(), 2f64.sqrt());
    assert_eq!(root.enclosure(100).f64_bounds(), (2f64.sqrt().next_down(), 2f64.sqrt()));
    assert_eq!(disguised(&fraction((1 << 53) + 1, 1 << 53)).to_f64(), 1.0);
    let huge = Rational::from(1) << 5000u32;
    assert_eq!(
        Interval::between(huge.clone(), -&huge).f64_bounds(),
        (f64::NEG_INFINITY, f64::INFINITY)
    );
    assert_eq!(disguised(&huge).to_f64(), f64::INFINITY);
}

#[test]
fn nothing_depends_on_earlier_refinement() {
    let p = poly(&[-2, 0, 1]) * poly(&[-1_000_001, 1 << 20]) * poly(&[-1, 3]);
    let describe = |x: &RealAlgebraic| {
        (x.enclosure(10), x.enclosure(70), x.interval(), x.polynomial().clone(), x.to_string())
    };
    for (fresh, used) in real_roots(&p).iter().zip(real_roots(&p)) {
        assert!(used.enclosure(900).width() << 900u32 <= 1);
        assert_eq!(describe(fresh), describe(&used));
    }
    assert_eq!(largest_root(&poly(&[-2, 0, 1])).interval(), Interval::between(1.into(), 2.into()));
}

#[test]
fn simplification_finds_minimal_polynomials() {
    let factors = [
        poly(&[-2, 0, 0, 1]),
        poly(&[1, 0, -10, 0, 1]),
        poly(&[-5, 7]),
        poly(&[-1, -1, 0, 0, 0, 1]),
    ];
    for root in real_roots(&factors.iter().fold(Poly::one(), |product, f| product * f)) {
        let simple = root.simplified();
        assert!(simple.is_known_minimal() && factors.contains(simple.polynomial()));
        assert!(simple == root && simple.to_decimal(40) == root.to_decimal(40));
    }
}

#[test]
fn rational_and_quadratic_roots_of_large_polynomials_are_recognised() {
    let large = random_polynomial(&mut Seed::new(2).random(), 200, 100);
    let long = Rational::from_integers(Integer::from(3).pow(400), Integer::from(5).pow(272));
    let roots = real_roots(&(large * poly(&[-7, 0, 1]) * poly(&[5, 3]) * Poly::with_root(&long)));
    let forms: Vec<_> = roots.iter().filter_map(RealAlgebraic::closed_form).collect();
    assert_eq!(forms, ["-sqrt(7)", "-5/3", "sqrt(7)", &long.to_string()]);
    assert!(roots.iter().filter_map(RealAlgebraic::as_rational).eq([fraction(-5, 3), long]));
}

#[test]
fn arithmetic_has_closed_forms() {
    let root = |n: i64| largest_root(&poly(&[-n, 0, 1]));
    let (two, three, zero) = (root(2), root(3), disguised(&fraction(0, 1)));
    assert_eq!((&two + &three).polynomial(), &poly(&[1, 0, -10, 0, 1]));
    let results = [
        &two * &three,
        &two - &two,
        root(8) / &two,
        (&two + &three).pow(2),
        &three / root(12),
        [&two; 3].into_iter().sum(),
        [&two; 3].into_iter().product(),
    ];
    let shown = results.map(|number| number.to_string());
    assert_eq!(shown, ["sqrt(6)", "0", "2", "5 + 2*sqrt(6)", "1/2", "3*sqrt(2)", "2*sqrt(2)"]);
    assert_eq!((two.checked_div(&zero), zero.reciprocal()), (None, None));
}

#[test]
fn arithmetic_obeys_the_laws_of_a_field_and_agrees_with_floats() {
    let mut random = Seed::new(9).random();
    for _ in 0..25 {
        // A factor of x makes a polynomial whose reversal has a lower degree.
        let [a, b] = [3, 2].map(|degree| {
            let product = random_polynomial(&mut random, degree, 3) * poly(&[0, -7, 0, 1]);
            let roots = real_roots(&product);
            roots[random.below(roots.len() as u64) as usize].clone()
        });
        let (sum, product) = (&a + &b, &a * &b);
        for (exact, float) in [(&sum, a.to_f64() + b.to_f64()), (&product, a.to_f64() * b.to_f64())]
        {
            assert!((exact.to_f64() - float).abs() <= 1e-12 * (1.0 + float.abs()));
        }
        assert_eq!(sum - &b, a);
        assert_eq!(product.checked_div(&b), (b != fraction(0, 1)).then_some(a));
    }
}

#[test]
fn a_point_shows_each_coordinate_like_a_number() {
    let numbers = [poly(&[-2, 0, 1]), poly(&[-1, 3]), poly(&[-2, 0, 0, 1])];
    let points = numbers.iter().map(|p| polyopt_roots::RealPoint::from_number(&largest_root(p)));
    let point = points.reduce(|a, b| a.concatenate(&b)).unwrap();
    assert_eq!(point.to_string(), "(sqrt(2), 1/3, 1.2599210498948731648)");
    assert_eq!(format!("{point:.3}"), "(1.41, 0.333, 1.26)");
}
