//! A polynomial with what has been worked out about it. Faces share those that they leave alone.

use std::sync::{Arc, OnceLock};

use polyopt_interval::Range;
use polyopt_modular::interrupt::{Cached, spend};
use polyopt_poly::ZPolynomial;

use crate::algebra::bounds::{Enclosure, Unknown};
use crate::algebra::splitting::{as_squares, distinct_factors};

/// A set of real zeros as a union, each part given by its equations.
type Union = Vec<Vec<SharedPolynomial>>;

#[derive(Clone, Debug)]
pub(super) struct SharedPolynomial(Arc<Facts>);

#[derive(Debug)]
struct Facts {
    polynomial: ZPolynomial,
    variables: Vec<usize>,
    enclosure: OnceLock<Enclosure>,
    parts: Cached<Option<Union>>,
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
            parts: Cached::default(),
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

    /// Its real zeros in simpler terms, if it is seen to be a product or a sum of squares.
    pub(super) fn parts(&self) -> Option<&Union> {
        let find = || {
            let factors = distinct_factors(self.polynomial());
            let union =
                factors.map(|all| all.into_iter().map(|own| vec![Self::new(own)]).collect());
            union.or_else(|| {
                Some(vec![as_squares(self.polynomial())?.into_iter().map(Self::new).collect()])
            })
        };
        self.0.parts.get_or(find).as_ref()
    }
}

impl PartialEq for SharedPolynomial {
    fn eq(&self, other: &Self) -> bool {
        self.polynomial() == other.polynomial()
    }
}
