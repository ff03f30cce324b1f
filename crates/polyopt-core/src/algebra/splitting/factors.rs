//! Factors of a polynomial in several variables, by Hensel's lifting from its factors on a line.

use polyopt_modular::{Random, Seed};
use polyopt_poly::{Integer, Monomial, QPolynomial, UnivariatePolynomial, ZPolynomial};
use polyopt_roots::real_roots_of_square_free;

use super::solve_combination;

/// On a line, an irreducible polynomial seldom splits, and hardly ever on this many.
const LINES: u64 = 4;

/// Lifting works on dense polynomials, and takes some tenths of a second at this many terms.
const MOST_DENSE_TERMS: u64 = 5000;

/// Above this degree even a square-free part in one variable can cost more than it saves.
const HIGHEST_DEGREE: u32 = 4000;

/// Enough for a full factorisation up to about degree 40.
const FACTORING_BUDGET: u64 = 4_000_000;

/// Simpler polynomials whose real zeros together are this one's, if some are found.
pub(in crate::algebra) fn distinct_factors(polynomial: &ZPolynomial) -> Option<Vec<ZPolynomial>> {
    let (variables, degree) = (polynomial.variables(), polynomial.degree());
    if degree < 2 {
        return None;
    }
    monomial_factors(polynomial, &variables).or_else(|| match variables[..] {
        _ if degree > HIGHEST_DEGREE => None,
        [variable] => univariate_factors(polynomial, variable),
        _ => multivariate_factors(polynomial, &variables),
    })
}

fn monomial_factors(polynomial: &ZPolynomial, variables: &[usize]) -> Option<Vec<ZPolynomial>> {
    let terms = polynomial.terms();
    let (mut factors, mut common) = (Vec::new(), Monomial::one());
    for &variable in variables {
        let exponent = terms.iter().map(|(monomial, _)| monomial.exponent(variable)).min()?;
        if exponent > 0 {
            factors.push(ZPolynomial::variable(variable));
            common = common.checked_mul(&Monomial::power(variable, exponent)).ok()?;
        }
    }
    (!factors.is_empty()).then_some(())?;
    let divided = terms.iter().map(|(m, c)| Some((m.checked_div(&common)?, c.clone())));
    let rest = ZPolynomial::from_terms(divided.collect::<Option<Vec<_>>>()?);
    factors.extend((rest.degree() > 0).then_some(rest));
    Some(factors)
}

/// Those that have a real root.
fn univariate_factors(polynomial: &ZPolynomial, variable: usize) -> Option<Vec<ZPolynomial>> {
    let whole = UnivariatePolynomial::from_multivariate(polynomial, variable)?;
    let factors = whole.factors_within(FACTORING_BUDGET).into_iter().map(|own| own.polynomial);
    let has_root = |own: &UnivariatePolynomial| {
        own.degree() > 32 || !real_roots_of_square_free(own).is_empty()
    };
    let factors = Vec::from_iter(factors.filter(has_root));
    let is_simpler = factors.first().is_none_or(|first| first.degree() < whole.degree());
    is_simpler.then(|| factors.iter().map(|own| own.to_multivariate(variable)).collect())
}

fn multivariate_factors(polynomial: &ZPolynomial, variables: &[usize]) -> Option<Vec<ZPolynomial>> {
    let degree = u64::from(polynomial.degree());
    let grow =
        |terms: u64, n| Some(terms * (degree + n) / n).filter(|&terms| terms <= MOST_DENSE_TERMS);
    (1..=variables.len() as u64).try_fold(1, grow)?;
    let renumbered = polynomial.rename(|variable| variables.partition_point(|&v| v < variable));
    for attempt in 0..LINES {
        let line = Line::draw(&mut Seed::new(attempt).random(), variables.len());
        let on_line = line.restrict(&renumbered);
        if on_line.degree() as u64 != degree {
            continue;
        }
        let factors = Vec::from_iter(
            on_line.factors_within(FACTORING_BUDGET).into_iter().map(|own| own.polynomial),
        );
        if factors[0].degree() == on_line.degree() {
            return None;
        }
        if let Some(lifted) = line.lift_all(&renumbered, &on_line, &factors) {
            return Some(lifted.iter().map(|factor| factor.rename(|v| variables[v])).collect());
        }
    }
    None
}

/// Each variable as `slope t + offset`, where t is variable 0.
struct Line(Vec<[Integer; 2]>);

impl Line {
    fn draw(random: &mut Random, variables: usize) -> Self {
        let others = (1..variables).map(|_| [random.nonzero(30), random.nonzero(200)]);
        Self([[1, 0]].into_iter().chain(others).map(|pair| pair.map(Integer::from)).collect())
    }

    fn restrict(&self, polynomial: &ZPolynomial) -> UnivariatePolynomial {
        let image = |[slope, offset]: &[Integer; 2]| {
            UnivariatePolynomial::from_iter([offset.clone(), slope.clone()])
        };
        let images = Vec::from_iter(self.0.iter().map(image));
        polynomial.terms().iter().fold(UnivariatePolynomial::zero(), |sum, (monomial, c)| {
            let powers =
                monomial.powers().map(|(variable, exponent)| images[variable].pow(exponent));
            sum + powers.fold(UnivariatePolynomial::constant(c.clone()), |term, power| term * power)
        })
    }

    /// To coordinates in which the line is the axis of t, or with the sign -1 back again.
    fn shear(&self, polynomial: &ZPolynomial, sign: i32) -> ZPolynomial {
        self.0.iter().enumerate().skip(1).fold(
            polynomial.clone(),
            |sheared, (v, [slope, offset])| {
                let shift =
                    ZPolynomial::variable(0).scale(slope) + ZPolynomial::constant(offset.clone());
                sheared.substitute(v, &(ZPolynomial::variable(v) + shift.scale(&sign.into())))
            },
        )
    }

    /// A factor for each one on the line, if their powers multiply to the polynomial.
    fn lift_all(
        &self,
        polynomial: &ZPolynomial,
        on_line: &UnivariatePolynomial,
        factors: &[UnivariatePolynomial],
    ) -> Option<Vec<ZPolynomial>> {
        let sheared = self.shear(polynomial, 1);
        let (mut lifted, mut product) = (Vec::new(), ZPolynomial::one());
        for factor in factors {
            // A factor that occurs m times is a simple one of the derivative of order m - 1.
            let (mut whole, mut restricted, mut multiplicity) =
                (sheared.clone(), on_line.clone(), 1);
            while restricted.derivative().checked_div(factor).is_some() {
                (whole, restricted) = (whole.derivative(0), restricted.derivative());
                multiplicity += 1;
            }
            let found = lift(&whole.to_rational(), factor, &restricted.checked_div(factor)?)?;
            let found = self.shear(&found.to_primitive(), -1).primitive_part();
            product = product * found.pow(multiplicity);
            lifted.push(found);
        }
        let primitive = polynomial.clone().primitive_part();
        (product == primitive || -product == primitive).then_some(lifted)
    }
}

/// Corrects a factor on the axis by the terms of each degree in the other variables in turn.
fn lift(
    whole: &QPolynomial,
    factor: &UnivariatePolynomial,
    cofactor: &UnivariatePolynomial,
) -> Option<QPolynomial> {
    let [start, cofactor] = [factor, cofactor].map(|own| own.to_multivariate(0).to_rational());
    let reduced = |polynomial: QPolynomial| polynomial.remainder(std::slice::from_ref(&start));
    let powers = (0..start.degree()).map(|k| QPolynomial::variable(0).pow(k));
    let multiples = Vec::from_iter(powers.map(|power| reduced(power * &cofactor)));
    let weights = solve_combination(&multiples, &QPolynomial::one())?;
    let inverse = QPolynomial::from_terms((0..).map(|k| Monomial::power(0, k)).zip(weights));
    let mut lifted = start.clone();
    for order in 1..=start.degree() {
        let is_within = |(monomial, _): &(Monomial, _)| monomial.without(0).degree() <= order;
        let truncated =
            QPolynomial::from_terms(whole.terms().iter().filter(|t| is_within(t)).cloned());
        let error = truncated.remainder(std::slice::from_ref(&lifted)).into_terms();
        lifted = lifted
            + reduced(QPolynomial::from_terms(error.into_iter().filter(is_within)) * &inverse);
        (lifted.degree() == start.degree()).then_some(())?;
    }
    Some(lifted)
}
