use polyopt_groebner::{
    Engine, Ideal, MonomialOrder, Parametrization, Seed, Solutions, UnivariatePolynomial,
    ZPolynomial,
};

use crate::{constant, random_polynomial, variables};

#[test]
fn dimensions() {
    let [x, y, z] = variables();
    let dimension = |generators: &[ZPolynomial]| {
        Engine::default().dimension(&Ideal::new(3, generators.to_vec())).unwrap()
    };
    assert_eq!(dimension(&[]), Some(3));
    assert_eq!(dimension(&[&x * &z, &y * &z]), Some(2));
    assert_eq!(dimension(&[&x * &z, &y * &z, &x * &y]), Some(1));
    assert_eq!(dimension(&[x.pow(2), y.pow(3), &z - &x]), Some(0));
    assert_eq!(dimension(&[x.clone(), &x - constant(1)]), None);
}

#[test]
fn a_hyperbola_is_in_noether_position_after_a_shear() {
    let [x, y] = variables();
    let hyperbola = Ideal::new(2, [&x * &y - constant(1)]);
    assert!(!Engine::default().is_noether_position(&hyperbola, std::slice::from_ref(&x)).unwrap());
    assert!(Engine::default().is_noether_position(&hyperbola, &[x + y]).unwrap());
}

#[test]
fn limits_at_infinity() {
    let [x, y] = variables();
    let limits = |ideal: Ideal, function: &ZPolynomial| {
        let values = Engine::default().values_of_non_properness(&ideal, 2, function).unwrap();
        values.map(|polynomial| polynomial.to_multivariate(0).to_string())
    };
    let curve = |equation: ZPolynomial| Ideal::new(2, [equation]);
    assert_eq!(
        limits(curve((x.pow(2) - constant(2)) * y.pow(2) - constant(1)), &x).unwrap(),
        "x0^2 - 2"
    );
    assert_eq!(limits(curve(&y - x.pow(2)), &x).unwrap(), "1");
    assert_eq!(limits(curve(&x * &y - constant(1)), &(&x + constant(3))).unwrap(), "x0 - 3");
    assert_eq!(limits(curve(&x * &y), &x).unwrap(), "1");
    assert_eq!(limits(Ideal::new(2, []), &x), None);
}

/// On a plane curve, y escapes over the roots of its leading coefficient.
#[test]
fn limits_are_the_roots_of_the_leading_coefficient() {
    let ([x, y], mut random) = (variables(), Seed::new(5).random());
    for _ in 0..40 {
        let lead = random_polynomial(&mut random, 1, 3, 3) + x.pow(4);
        let curve =
            &lead * y.pow(4) + &y * random_polynomial(&mut random, 2, 2, 4) * &lead + constant(1);
        let expected =
            UnivariatePolynomial::from_multivariate(&lead, 0).unwrap().square_free_part();
        let limits = Engine::default().values_of_non_properness(&Ideal::new(2, [curve]), 2, &x);
        assert_eq!(limits.unwrap(), Some(expected));
    }
}

#[test]
fn images_and_counts() {
    let ([x, y], engine) = (variables(), Engine::default());
    let line_and_point = Ideal::new(2, [x.pow(2) * (&x - constant(2)), x.pow(2) * &y]);
    let image = |function: &ZPolynomial| {
        engine.image(&line_and_point, function).unwrap().map(|p| p.to_multivariate(0).to_string())
    };
    assert_eq!(image(&(&x * (&y + constant(3)))).unwrap(), "x0^2 - 6*x0");
    assert_eq!(image(&y), None);
    assert_eq!(engine.count_solutions(&line_and_point).unwrap(), None);
    assert_eq!(engine.count_solutions(&line_and_point.with([y])).unwrap(), Some(3));
}

#[test]
fn images_agree_with_elimination() {
    let (engine, mut random, mut kinds) = (Engine::default(), Seed::new(6).random(), [0; 3]);
    for case in 0..90 {
        let mut draw = |degree| random_polynomial(&mut random, 3, degree, 3);
        let function = if case % 2 == 0 { draw(2).pow(2) * draw(1) } else { draw(3) };
        let equations = match case % 3 {
            0 => vec![draw(2), draw(2)],
            1 => variables::<3>().map(|x| x.pow(2) + draw(1)).to_vec(),
            _ => function.gradient(3),
        };
        let graph = equations.iter().cloned().chain([&function - ZPolynomial::variable(3)]);
        let basis = engine.reduced_basis(&Ideal::new(4, graph), MonomialOrder::Elimination(3));
        let eliminant = basis
            .unwrap()
            .last()
            .and_then(|g| UnivariatePolynomial::from_multivariate(&g.to_primitive(), 3));
        let ideal = Ideal::new(3, equations);
        let image = engine.image(&ideal, &function).unwrap();
        assert_eq!(image, eliminant.map(|own| own.square_free_part()), "{function}");
        kinds[usize::from(image.is_some())
            + usize::from(engine.dimension(&ideal).unwrap() == Some(0))] += 1;
    }
    assert!(kinds.iter().all(|&count| count >= 3), "{kinds:?}");
}

#[test]
fn the_closure_of_a_projection_is_met_wherever_elimination_meets_it() {
    let (engine, mut random, mut met) = (Engine::default(), Seed::new(7).random(), 0);
    let [x, y, t] = variables();
    for _ in 0..40 {
        let mut draw = |degree| random_polynomial(&mut random, 2, degree, 3);
        // The curve leaves for infinity in t where the projection meets `border`.
        let (border, other) = (draw(2) + &x * &y, draw(3) + x.pow(3));
        let curve = Ideal::new(3, [&t * &border - draw(1), &t * draw(1) - other]);
        let found = engine.meet_closure(&curve, 2, std::slice::from_ref(&border)).unwrap();
        let (Some(found), Solutions::Finite(exact)) =
            (found, engine.parametrize(&curve.project(2).with([border])).unwrap())
        else {
            continue;
        };
        let values = |points: &Parametrization| {
            let [q, d, a, b] = [
                &points.polynomial,
                &points.denominator,
                &points.numerators[0],
                &points.numerators[1],
            ]
            .map(|p| p.to_multivariate(0));
            engine.image(&Ideal::new(2, [q, &y * d - a - b * constant(101)]), &y).unwrap().unwrap()
        };
        assert!(values(&found).checked_div(&values(&exact)).is_some());
        met += usize::from(exact.polynomial.degree() > 0);
    }
    assert!(met >= 20, "{met}");
    let (line, surface) = (Ideal::new(3, [x.clone(), &t - &y]), Ideal::new(3, [&t - &y]));
    for curve in [line, surface] {
        assert_eq!(engine.meet_closure(&curve, 2, std::slice::from_ref(&x)), Ok(None));
    }
}
