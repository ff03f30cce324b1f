//! Isolated zeros against roots that are known another way.

use polyopt_interval::{Conditioning, Interval, IsolatedZero, NotIsolated, QPolynomial, Rational};
use polyopt_modular::Seed;
use polyopt_poly::UnivariatePolynomial;
use polyopt_roots::real_roots;

fn interval(low: i64, high: i64, below: i64) -> Interval {
    Interval::between(Rational::from_signeds(low, below), Rational::from_signeds(high, below))
}

#[test]
fn a_box_that_passes_holds_exactly_one_root() {
    let (mut random, mut passed) = (Seed::new(1).random(), 0);
    for _ in 0..3000 {
        let polynomial: UnivariatePolynomial = (0..5).map(|_| random.nonzero(9)).collect();
        let low = random.in_range(-32..=32);
        let region = interval(low, low + random.in_range(1..=8), 16);
        let equation = polynomial.to_multivariate(0).to_rational();
        let Ok(zero) = IsolatedZero::new(vec![equation], vec![region.clone()]) else { continue };
        let mut roots = real_roots(&polynomial);
        roots.retain(|root| root >= region.low() && root <= region.high());
        let found = zero.enclose(1500)[0].to_interval().unwrap();
        assert!(roots.len() == 1 && roots[0] >= *found.low() && roots[0] <= *found.high());
        assert!(found.width() < Rational::from(1) >> 1490u32);
        passed += 1;
    }
    assert!(passed > 30, "{passed}");
}

#[test]
fn zeros_coincide_only_if_they_are_one_point() {
    let zero = |equation: &str, guess: f64| {
        IsolatedZero::near(vec![equation.parse().unwrap()], &[guess], Conditioning::Poor).unwrap()
    };
    let wide = IsolatedZero::new(vec!["x0^2 - 2".parse().unwrap()], vec![interval(13, 15, 10)]);
    assert!(zero("x0^2 - 2", 1.3).coincides_with(&zero("x0^2 - 2", 1.5)));
    assert!(wide.as_ref().unwrap().coincides_with(&zero("x0^2 - 2", 1.5)));
    assert!(!zero("x0^2 - 2", -1.4).coincides_with(&zero("x0^2 - 2", 1.4)));
    assert!(!zero("x0^2 - 2 - 1e-60", 1.4).coincides_with(&wide.unwrap()));
}

#[test]
fn wrong_guesses_and_singular_zeros_define_nothing() {
    let (x, y) = (QPolynomial::variable(0), QPolynomial::variable(1));
    let circle = x.pow(2) + y.pow(2) - QPolynomial::one();
    let near = |line: QPolynomial, guess: [f64; 2]| {
        IsolatedZero::near(vec![circle.clone(), line], &guess, Conditioning::Poor)
    };
    assert!(near(&x - &y, [0.7, 0.8]).is_some());
    assert!(near(&x - &y, [f64::NAN, 0.8]).is_none());
    assert!(near(&x - QPolynomial::one(), [1.0, 1e-9]).is_none(), "the line only touches");
    assert!(near(&x - QPolynomial::constant(2), [1.0, 1.0]).is_none(), "the line misses");
    let both = IsolatedZero::new(vec![circle.clone(), &x - &y], vec![interval(-1, 1, 1); 2]);
    assert_eq!(both.unwrap_err(), NotIsolated::TestFails);
    let short = IsolatedZero::new(vec![circle], vec![interval(0, 1, 1); 2]);
    assert_eq!(short.unwrap_err(), NotIsolated::NotSquare);
}

#[test]
fn a_jacobian_that_doubles_cannot_invert_takes_more_bits() {
    let (x, y) = (QPolynomial::variable(0), QPolynomial::variable(1));
    let tiny = Rational::from(1) >> 70u32;
    let line = &x + &y - QPolynomial::one();
    let equations = vec![&line + (x.pow(2) - QPolynomial::constant(2)).scale(&tiny), line];
    assert!(IsolatedZero::near(equations.clone(), &[1.0, 0.0], Conditioning::Fair).is_none());
    let zero = IsolatedZero::near(equations.clone(), &[1.0, 0.0], Conditioning::Poor).unwrap();
    assert!((zero.enclose(64)[0].to_range().low - 2f64.sqrt()).abs() < 1e-15);
    assert!(IsolatedZero::new(equations, zero.region().to_vec()).is_ok());
}
