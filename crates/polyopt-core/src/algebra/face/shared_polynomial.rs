//! A polynomial with what has been worked out about it. Faces share those that they leave alone.

use std::sync::{Arc, OnceLock};

use polyopt_interval::Range;
use polyopt_modular::interrupt::{Cached, spend};
use polyopt_poly::{Integer, Monomial, UnivariatePolynomial, ZPolynomial};
use polyopt_roots::real_roots;

use crate::algebra::bounds::{Enclosure, Unknown};

/// Above this degree, finding the roots of an equation can cost more than branching on them saves.
const HIGHEST_DEGREE_TO_SPLIT: u32 = 32;

#[derive(Clone, Debug)]
pub(super) struct SharedPolynomial(Arc<Facts>);

#[derive(Debug)]
struct Facts {
    polynomial: ZPolynomial,
    variables: Vec<usize>,
    enclosure: OnceLock<Enclosure>,
    factors: Cached<Option<Vec<SharedPolynomial>>>,
}

impl SharedPolynomial {
    pub(super) fn new(polynomial: ZPolynomial) -> Self {
        // The enclosure is paid for here, since any thread may be the first to need it.
        spend(200 + 80 * polynomial.terms().len() as u64);
        let variables = polynomial.variables();
        Self(Arc::new(Facts {
            polynomial,
            variables,
            enclosure: OnceLock::new(),
            factors: Cached::default(),
        }))
    }

    pub(super) fn polynomial(&self) -> &ZPolynomial {
        &self.0.polynomial
    }

    pub(super) fn variables(&self) -> &[usize] {
        &self.0.variables
    }

    pub(super) fn involves(&self, variable: usize) -> bool {
        self.0.variables.binary_search(&variable).is_ok()
    }

    pub(super) fn enclosure(&self) -> &Enclosure {
        self.0.enclosure.get_or_init(|| Enclosure::new(&self.0.polynomial))
    }

    pub(super) fn range(&self, unknowns: &[Unknown]) -> Range {
        self.enclosure().range(unknowns)
    }

    pub(super) fn is_opposite_of(&self, other: &Self) -> bool {
        let (a, b) = (self.polynomial().terms(), other.polynomial().terms());
        a.len() == b.len() && a.iter().zip(b).all(|(s, t)| s.0 == t.0 && s.1 == -&t.1)
    }

    /// Simpler polynomials whose real zeros together are this one's, if some are easy to see.
    pub(super) fn factors(&self) -> Option<&[Self]> {
        let factors = self.0.factors.get_or(|| {
            let factors = self.rational_root_factors().or_else(|| self.monomial_factors())?;
            Some(factors.into_iter().map(Self::new).collect())
        });
        factors.as_deref()
    }

    fn rational_root_factors(&self) -> Option<Vec<ZPolynomial>> {
        let &[variable] = self.variables() else { return None };
        if !(2..=HIGHEST_DEGREE_TO_SPLIT).contains(&self.polynomial().degree()) {
            return None;
        }
        let roots =
            real_roots(&UnivariatePolynomial::from_multivariate(self.polynomial(), variable)?);
        let factor = |root: &polyopt_roots::RealAlgebraic| {
            let root = root.simplified();
            root.as_rational().map(|_| root.polynomial().to_multivariate(variable))
        };
        roots.iter().map(factor).collect()
    }

    fn monomial_factors(&self) -> Option<Vec<ZPolynomial>> {
        let terms = self.polynomial().terms();
        let (mut factors, mut common) = (Vec::new(), Monomial::one());
        for &variable in self.variables() {
            let exponent = terms.iter().map(|(monomial, _)| monomial.exponent(variable)).min()?;
            if exponent > 0 {
                factors.push(ZPolynomial::variable(variable));
                common = common.checked_mul(&Monomial::power(variable, exponent)).ok()?;
            }
        }
        if factors.is_empty() || self.polynomial().degree() == 1 {
            return None;
        }
        let divided = terms
            .iter()
            .map(|(m, c): &(Monomial, Integer)| Some((m.checked_div(&common)?, c.clone())));
        factors.push(ZPolynomial::from_terms(divided.collect::<Option<Vec<_>>>()?));
        Some(factors)
    }
}

impl PartialEq for SharedPolynomial {
    fn eq(&self, other: &Self) -> bool {
        self.polynomial() == other.polynomial()
    }
}
