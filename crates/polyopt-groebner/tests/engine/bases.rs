use polyopt_groebner::{
    Engine, GroebnerError, Ideal, MonomialOrder, PrimeField, Seed, ZPolynomial,
};

use crate::{buchberger, constant, random_polynomial, variables};

fn cyclic(n: usize) -> Ideal {
    let run = |start: usize, length: usize| {
        (start..start + length)
            .fold(constant(1), |product, i| product * ZPolynomial::variable(i % n))
    };
    let sums = (1..n).map(|length| (0..n).map(|start| run(start, length)).sum());
    Ideal::new(n, sums.chain([run(0, n) - constant(1)]))
}

#[test]
fn bases_and_normal_forms_match_buchberger() {
    let mut random = Seed::new(1).random();
    for case in 0..300 {
        let (count, split) = (1 + case % 3, [0, 1, 2, buchberger::LEXICOGRAPHIC][case / 3 % 4]);
        let degree = if split == 0 { 3 } else { 2 };
        let generators: Vec<_> =
            (0..count).map(|_| random_polynomial(&mut random, 3, degree, 4)).collect();
        let rational: Vec<_> = generators.iter().map(ZPolynomial::to_rational).collect();
        let expected = buchberger::reduced_basis(&rational, split);
        let (engine, ideal) = (Engine::new(Seed::new(case as u64)), Ideal::new(3, generators));
        let order = if split == buchberger::LEXICOGRAPHIC {
            MonomialOrder::Lexicographic
        } else {
            MonomialOrder::Elimination(split)
        };
        assert_eq!(engine.reduced_basis(&ideal, order).unwrap(), expected, "{rational:?}");

        let probe = [random_polynomial(&mut random, 3, 4, 5)];
        let remainder = buchberger::remainder(probe[0].to_rational(), &expected, split);
        assert_eq!(engine.contains(&ideal, &probe).unwrap(), [remainder.is_zero()]);
        assert_eq!(engine.normal_forms(&ideal, order, &probe).unwrap(), [remainder]);
    }
}

#[test]
fn a_basis_over_a_large_prime_is_the_rational_one_reduced() {
    let (engine, field) = (Engine::default(), PrimeField::new(2_147_483_647).unwrap());
    let rational = engine.reduced_basis(&cyclic(6), MonomialOrder::Graded).unwrap();
    assert_eq!(rational.len(), 45);
    let reduced =
        rational.iter().map(|g| g.map_coefficients(|c| field.reduce_rational(c).unwrap().into()));
    assert_eq!(
        engine.reduced_basis_modulo(&cyclic(6), MonomialOrder::Graded, field).unwrap(),
        reduced.collect::<Vec<ZPolynomial>>()
    );
}

/// Its 70 points are not in shape position.
#[test]
fn a_lexicographic_basis_has_the_ideal_and_its_eliminant() {
    let (engine, ideal) = (Engine::default(), cyclic(5));
    let basis = engine.reduced_basis(&ideal, MonomialOrder::Lexicographic).unwrap();
    let eliminated = engine.reduced_basis(&ideal, MonomialOrder::Elimination(4)).unwrap();
    assert_eq!((basis.len(), basis.last()), (11, eliminated.last()));
    let generated = Ideal::new(5, basis.iter().map(|g| g.to_primitive()));
    assert!(
        engine.includes(&ideal, &generated).unwrap()
            && engine.includes(&generated, &ideal).unwrap()
    );
    let field = PrimeField::new(32003).unwrap();
    let reduced =
        basis.iter().map(|g| g.map_coefficients(|c| field.reduce_rational(c).unwrap().into()));
    let modular = engine.reduced_basis_modulo(&ideal, MonomialOrder::Lexicographic, field);
    assert_eq!(modular.unwrap(), reduced.collect::<Vec<ZPolynomial>>());
}

#[test]
fn characteristic_two() {
    let [x, y] = variables();
    let ideal = Ideal::new(2, [(&x + &y).pow(2), &x * &y + constant(3), constant(2) * &x]);
    let basis = Engine::default().reduced_basis_modulo(
        &ideal,
        MonomialOrder::Graded,
        PrimeField::new(2).unwrap(),
    );
    insta::assert_snapshot!(format!("{:?}", basis.unwrap()), @"[x1^3 + x0, x0^2 + x1^2, x0*x1 + 1]");
}

#[test]
fn saturation_and_projection() {
    let ([x, y, t], engine) = (variables(), Engine::default());
    let show = |ideal: &Ideal| {
        format!("{:?}", engine.reduced_basis(ideal, MonomialOrder::Graded).unwrap())
    };
    let axis_and_parabola = Ideal::new(2, [x.pow(3) * (&y - x.pow(2))]);
    assert_eq!(show(&axis_and_parabola.saturate(&x)), "[x0^2 - x1]");
    assert_eq!(show(&axis_and_parabola.saturate(&x).with([x.clone()])), "[x0, x1]");
    assert_eq!(show(&axis_and_parabola.saturate(&constant(0))), "[1]");
    assert_eq!(show(&Ideal::new(3, [&x - t.pow(2), &y - t.pow(3)]).project(2)), "[x0^3 - x1^2]");
    assert!(engine.includes(&axis_and_parabola.saturate(&x), &axis_and_parabola).unwrap());
    assert!(!engine.includes(&axis_and_parabola, &axis_and_parabola.saturate(&x)).unwrap());
}

#[test]
fn many_variables_and_high_degrees() {
    let x = ZPolynomial::variable;
    let chain =
        Ideal::new(100, (1..100).map(|i| x(i - 1) - x(i)).chain([x(0).pow(70) - constant(2)]));
    let basis = Engine::default().reduced_basis(&chain, MonomialOrder::Graded).unwrap();
    assert_eq!(basis[0].to_string(), "x99^70 - 2");
    let tall = Ideal::new(2, [x(0).pow(70_000) - x(1), x(0).pow(140_000)]);
    let basis = Engine::default().reduced_basis(&tall, MonomialOrder::Graded).unwrap();
    assert_eq!(format!("{basis:?}"), "[x0^70000 - x1, x1^2]");
}

#[test]
fn bad_input_is_an_error() {
    let ([x, y], engine) = (variables(), Engine::default());
    let stray = engine.dimension(&Ideal::new(1, [y.clone()]));
    assert_eq!(stray, Err(GroebnerError::UnknownVariable { variable: 1, ring: 1 }));
    let huge = Ideal::new(
        2,
        [x.pow(3_000_000_000) * &y - constant(1), y.pow(3_000_000_000) * &x - constant(2)],
    );
    assert_eq!(engine.dimension(&huge), Err(GroebnerError::DegreeOverflow));
}
