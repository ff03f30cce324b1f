//! Circuits against the polynomials that they compute.

use polyopt_interval::{Circuit, Enclosure, ExactRange, QPolynomial, Range, Rational};
use polyopt_modular::{Random, Seed};

const INPUTS: usize = 3;

/// A circuit whose first input is an integer, with each gate's polynomial.
fn draw(random: &mut Random) -> (Circuit, Vec<QPolynomial>) {
    let mut circuit = Circuit::new((0..INPUTS).map(|input| input == 0));
    let mut polynomials: Vec<_> = (0..INPUTS).map(QPolynomial::variable).collect();
    for _ in 0..5 {
        let [a, b] = [0; 2].map(|_| random.below(polynomials.len() as u64) as usize);
        let [c, d] = [0; 2].map(|_| Rational::from_signeds(random.nonzero(6), 3));
        let (p, q, exponent) = (&polynomials[a], &polynomials[b], 2 + random.below(2) as u32);
        let (gate, polynomial) = match random.below(4) {
            0 => (circuit.product(a, b), p * q),
            1 if p.degree() < 4 => (circuit.power(a, exponent), p.pow(exponent)),
            _ => {
                let sum = p.scale(&c) + q + QPolynomial::constant(d.clone());
                (circuit.sum(d, [(a, c), (b, 1.into())]), sum)
            }
        };
        if gate == polynomials.len() {
            polynomials.push(polynomial.clone());
        }
        assert_eq!(polynomials[gate], polynomial);
    }
    (circuit, polynomials)
}

fn draw_point(random: &mut Random) -> Vec<Rational> {
    [1, 2, 3].map(|below| Rational::from_signeds(random.in_range(-4..=4), below)).into()
}

fn around(value: &Rational, random: &mut Random) -> Range {
    let mut reach = || [0.0, 0.25, 3.0, f64::INFINITY][random.below(4) as usize];
    Range::of_rational(value) + Range { low: -reach(), high: reach() }
}

#[test]
fn derivatives_are_those_of_the_polynomials() {
    let mut random = Seed::new(1).random();
    for _ in 0..200 {
        let ((circuit, polynomials), point) = (draw(&mut random), draw_point(&mut random));
        let (gate, polynomial) = (polynomials.len() - 1, polynomials.last().unwrap());
        let exact = circuit.differentiate(&point);
        let region: Vec<Range> = point.iter().map(|x| around(x, &mut random)).collect();
        let hessian = exact.hessian([(gate, Rational::from(1))]);
        let enclosed = circuit.differentiate(&region).hessian([(gate, Range::ONE)]);
        assert_eq!(exact.values()[gate], polynomial.evaluate(&point));
        for (i, slope) in polynomial.gradient(INPUTS).iter().enumerate() {
            assert_eq!(exact.dense_gradient(gate)[i], slope.evaluate(&point));
            for j in 0..INPUTS {
                assert_eq!(hessian[(i, j)], slope.derivative(j).evaluate(&point));
                assert!(Range::of_rational(&hessian[(i, j)]).is_inside(enclosed[(i, j)]));
            }
        }
    }
}

#[test]
fn propagation_keeps_every_point_that_fits() {
    let (mut random, mut narrowed) = (Seed::new(2).random(), 0);
    for _ in 0..1000 {
        let ((circuit, _), point) = (draw(&mut random), draw_point(&mut random));
        let values = circuit.evaluate(&point);
        let start: Vec<Range> = values.iter().map(|value| around(value, &mut random)).collect();
        let (mut floats, mut exact) =
            (start.clone(), Vec::from_iter(start.iter().map(|&r| r.into())));
        circuit.propagate::<Range>(&mut floats, 0..values.len()).unwrap();
        circuit.propagate::<ExactRange>(&mut exact, 0..values.len()).unwrap();
        for (gate, value) in values.iter().enumerate() {
            assert!(Range::of_rational(value).is_inside(floats[gate]));
            assert!(exact[gate].common(&ExactRange::around(&value.clone().into())).is_ok());
        }
        narrowed += usize::from(floats[..INPUTS] != start[..INPUTS]);
    }
    assert!(narrowed > 500, "{narrowed}");
}

#[test]
fn convex_gates_lie_below_their_chords() {
    let (mut random, mut curved) = (Seed::new(3).random(), 0);
    for _ in 0..2000 {
        let (circuit, _) = draw(&mut random);
        let (a, b) = (draw_point(&mut random), draw_point(&mut random));
        let middle: Vec<Rational> = a.iter().zip(&b).map(|(a, b)| (a + b) >> 1u32).collect();
        let hull = |(a, b)| Range::of_rational(a).hull(Range::of_rational(b));
        let region: Vec<Range> = a.iter().zip(&b).map(hull).collect();
        let [at_a, at_b, between] = [a, b, middle].map(|point| circuit.evaluate(&point));
        for (gate, shape) in circuit.curvatures(&circuit.evaluate(&region)).into_iter().enumerate()
        {
            let sag = &at_a[gate] + &at_b[gate] - (&between[gate] << 1u32);
            assert!((!shape.is_convex || sag >= 0) && (!shape.is_concave || sag <= 0));
            curved += usize::from(shape.is_convex != shape.is_concave);
        }
    }
    assert!(curved > 1000, "{curved}");
}
