//! Recognising rational numbers and points of low degree from their digits.

use malachite::base::num::arithmetic::traits::Floor;
use malachite::base::num::logic::traits::SignificantBits;
use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use polyopt_poly::{Integer, QPolynomial, Rational, UnivariatePolynomial};
use polyopt_problem::{ExactPoint, Graph, Interval, IsolatedPoint, RealAlgebraic, RealPoint};
use polyopt_roots::real_roots;

use super::lattice::relation;

/// The bits of digits for each number in a relation. Its weights may have three quarters of them.
const BITS_PER_NUMBER: u64 = 96;

/// The simplest rational in an interval, if it is far simpler than chance would make it.
pub(super) fn short_rational(interval: &Interval) -> Option<Rational> {
    let simplest = Rational::simplest_rational_in_closed_interval(interval.low(), interval.high());
    let spacing = Rational::from(simplest.denominator_ref() * simplest.denominator_ref());
    (interval.width() * spacing < Rational::from(1) >> 32u32).then_some(simplest)
}

/// The point with its polynomials, if lattice reduction on its digits finds ones of at most this
/// degree. They are verified exactly.
pub fn recognise_low_degree(point: &IsolatedPoint, highest_degree: usize) -> Option<RealPoint> {
    let (zero, graph) = (point.zero(), Graph::new(point.zero().region().len()));
    let unknowns: Vec<_> = (0..graph.variable_count()).map(QPolynomial::variable).collect();
    let digits = Digits {
        point: ExactPoint::Isolated(IsolatedPoint::new(zero.clone(), unknowns.clone())?),
        graph,
    };
    let (mut generator, mut degree) = (unknowns.first()?.clone(), 0);
    let found = loop {
        let root = digits
            .number(&generator, highest_degree)
            .filter(|root| root.polynomial().degree() > degree)?;
        degree = root.polynomial().degree();
        let slope = root.polynomial().derivative();
        let expressed = unknowns.iter().map(|x| digits.express(x, &generator, &slope).ok_or(x));
        match expressed.collect::<Result<Vec<_>, _>>() {
            Ok(numerators) => break assemble(root, slope, &numerators)?,
            Err(outside) => generator = generator + outside.scale(&Rational::from(degree + 1)),
        }
    };
    let is_inside = |(unknown, side): (&QPolynomial, &Interval)| {
        let sign = |end: &Rational| {
            found.sign_of(&(unknown - QPolynomial::constant(end.clone())).to_primitive())
        };
        sign(side.low()).is_ge() && sign(side.high()).is_le()
    };
    let is_zero =
        zero.equations().iter().all(|equation| found.sign_of(&equation.to_primitive()).is_eq());
    (is_zero && unknowns.iter().zip(zero.region()).all(is_inside))
        .then(|| found.map(point.coordinates()).simplified())
}

/// The point whose coordinates are polynomials in a root, over `slope` there.
fn assemble(
    root: RealAlgebraic,
    slope: UnivariatePolynomial,
    numerators: &[QPolynomial],
) -> Option<RealPoint> {
    let powers = (0..=slope.degree()).map(|k| UnivariatePolynomial::variable().pow(k as u32));
    Some(RealPoint::new(root, slope, powers.collect()).ok()?.map(numerators))
}

struct Digits {
    point: ExactPoint,
    graph: Graph,
}

impl Digits {
    /// Weights under which the polynomials' values cancel, if they are too short to be chance.
    fn relation(&self, polynomials: &[QPolynomial]) -> Option<Vec<Integer>> {
        let bits = BITS_PER_NUMBER * polynomials.len() as u64;
        let scaled = |p| (self.point.enclosure_of(&self.graph, p, bits).low() << bits).floor();
        let weights = relation(&polynomials.iter().map(scaled).collect::<Vec<_>>());
        let residual: QPolynomial =
            polynomials.iter().zip(&weights).map(|(p, w)| p.scale(&w.into())).sum();
        let is_short =
            weights.iter().all(|weight| weight.significant_bits() <= BITS_PER_NUMBER * 3 / 4);
        (is_short && self.point.enclosure_of(&self.graph, &residual, bits + 64).contains(&0.into()))
            .then_some(weights)
    }

    fn number(&self, generator: &QPolynomial, highest_degree: usize) -> Option<RealAlgebraic> {
        let degrees = std::iter::successors(Some(2), |degree| Some(2 * degree))
            .take_while(|&d| d <= highest_degree);
        let powers =
            |degree: usize| (0..=degree as u32).map(|k| generator.pow(k)).collect::<Vec<_>>();
        let weights = degrees.into_iter().find_map(|degree| self.relation(&powers(degree)))?;
        let near = self.point.enclosure_of(&self.graph, generator, 2 * BITS_PER_NUMBER);
        let roots = real_roots(&UnivariatePolynomial::from_coefficients(weights));
        roots
            .into_iter()
            .find(|root| root >= near.low() && root <= near.high())
            .map(|root| root.simplified())
    }

    /// `x · slope(generator)` as a linear form in the generator's powers. With that factor its
    /// coefficients are about as short as the minimal polynomial's.
    fn express(
        &self,
        x: &QPolynomial,
        generator: &QPolynomial,
        slope: &UnivariatePolynomial,
    ) -> Option<QPolynomial> {
        let scaled =
            x * slope.to_multivariate(0).to_rational().compose(std::slice::from_ref(generator));
        let powers = (0..=slope.degree() as u32).map(|k| generator.pow(k));
        let mut weights = self.relation(&powers.chain([scaled]).collect::<Vec<_>>())?;
        let own = -weights.pop().filter(|weight| *weight != 0)?;
        Some(QPolynomial::linear_form(
            weights.iter().map(|weight| Rational::from_integers_ref(weight, &own)),
        ))
    }
}

#[cfg(test)]
mod tests {
    use polyopt_interval::{Conditioning, IsolatedZero};

    use super::*;

    #[test]
    fn a_point_is_recognised_only_if_its_degree_is_allowed() {
        let (x, y) = (QPolynomial::variable(0), QPolynomial::variable(1));
        let equations =
            vec![x.pow(2) - QPolynomial::constant(2), y.pow(3) - &x - QPolynomial::one()];
        let zero = IsolatedZero::near(equations, &[-1.4, -0.7], Conditioning::Fair).unwrap();
        let point = IsolatedPoint::new(zero, vec![x, y.pow(3)]).unwrap();
        assert!(recognise_low_degree(&point, 4).is_none());
        let found = recognise_low_degree(&point, 8).unwrap();
        assert_eq!(
            [0, 1].map(|i| found.coordinate(i).simplified().to_string()),
            ["-sqrt(2)", "1 - sqrt(2)"]
        );
    }
}
