//! A part of the feasible set in coordinates of its own.

use polyopt_poly::{QPolynomial, Rational, ZPolynomial};
use polyopt_roots::{RealAlgebraic, RealPoint};

/// A part of the feasible set, in coordinates of its own. Its equations are kept elsewhere.
#[derive(Debug)]
pub(super) struct Patch {
    pub(super) objective: QPolynomial,
    /// A solution of the equations is feasible if none of these is negative.
    pub(super) inequalities: Vec<ZPolynomial>,
    /// The model's variables, in the patch's.
    pub(super) embedding: Vec<QPolynomial>,
}

impl Patch {
    pub(super) fn whole(variables: usize, objective: QPolynomial) -> Self {
        Self {
            objective,
            inequalities: Vec::new(),
            embedding: (0..variables).map(QPolynomial::variable).collect(),
        }
    }

    /// The objective times [`scale`](Self::scale), as the geometry needs it.
    pub(super) fn function(&self) -> ZPolynomial {
        self.objective.clear_denominators().0
    }

    pub(super) fn scale(&self) -> Rational {
        self.objective.clear_denominators().1.into()
    }

    /// The objective's value where [`function`](Self::function) has this one.
    pub(super) fn objective_value(&self, value: &RealAlgebraic) -> RealAlgebraic {
        RealPoint::from_number(value)
            .value_of(&QPolynomial::linear_form([Rational::from(1) / self.scale()]))
    }

    pub(super) fn admits(&self, point: &RealPoint) -> bool {
        self.inequalities.iter().all(|inequality| point.sign_of(inequality).is_ge())
    }

    pub(super) fn embed(&self, point: &RealPoint) -> RealPoint {
        let is_linear = self.embedding.iter().all(|image| image.degree() <= 1);
        // Products of coordinates are far cheaper modulo the root's own factor.
        if is_linear { point.map(&self.embedding) } else { point.simplified().map(&self.embedding) }
    }
}
