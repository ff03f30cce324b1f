//! Directions along which the objective falls without end.
//!
//! Where the leading forms of the equations vanish with a Jacobian of full rank, the implicit
//! function theorem gives a feasible branch that leaves in that direction. Far out on it, every
//! polynomial has the sign of its leading form, if that is not zero.

use polyopt_polar::Variety;
use polyopt_poly::{Integer, PolynomialMatrix, ZPolynomial};
use polyopt_roots::RealPoint;

use crate::algebra::bounds::Unknown;
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::model::{Model, Sign};

/// Random subspaces searched. A miss costs only time, since the full test follows.
const SLICES: u64 = 6;

/// Slices with more points than this cost more than a search is worth.
const MOST_POINTS_IN_SLICE: u64 = 200;

/// The leading forms of a model, each with the sign that a direction must give it.
struct Forms {
    variables: usize,
    equations: Vec<ZPolynomial>,
    others: Vec<(ZPolynomial, Sign)>,
}

impl Forms {
    fn of(model: &Model) -> Option<Self> {
        if model.objective.degree() == 0 || model.variables.iter().any(|unknown| unknown.is_integer)
        {
            return None;
        }
        let mut others = vec![(-model.objective.leading_form().to_primitive(), Sign::Positive)];
        for (polynomial, sign) in model.constraints.iter().filter(|(_, sign)| *sign != Sign::Zero) {
            others.push((
                polynomial.leading_form(),
                if *sign == Sign::NonZero { *sign } else { Sign::Positive },
            ));
        }
        let equations = model.with_sign(Sign::Zero).map(ZPolynomial::leading_form).collect();
        Some(Self { variables: model.variables.len(), equations, others })
    }

    /// The forms on the image of a polynomial map from `variables` variables.
    fn restrict(&self, images: &[ZPolynomial], variables: usize) -> Self {
        Self {
            variables,
            equations: self.equations.iter().map(|form| form.compose(images)).collect(),
            others: self.others.iter().map(|(form, sign)| (form.compose(images), *sign)).collect(),
        }
    }

    fn hold_at(&self, point: &RealPoint) -> bool {
        let has_full_rank = || {
            let minors = PolynomialMatrix::jacobian(&self.equations, self.variables)
                .minors(self.equations.len());
            minors.iter().any(|minor| point.sign_of(minor).is_ne())
        };
        self.others.iter().all(|(form, sign)| sign.admits(point.sign_of(form)))
            && self.equations.iter().all(|form| point.sign_of(form).is_eq())
            && has_full_rank()
    }
}

pub(super) fn proves_unbounded(model: &Model, direction: &RealPoint) -> bool {
    Forms::of(model).is_some_and(|forms| forms.hold_at(direction))
}

/// Looks for a direction in random subspaces just large enough to hold finitely many.
pub(crate) fn search_direction(context: Context<'_>, model: &Model) -> Result<Option<RealPoint>> {
    let Some(forms) = Forms::of(model) else { return Ok(None) };
    let count = forms.equations.len();
    let points = forms
        .equations
        .iter()
        .fold(1u64, |product, form| product.saturating_mul(form.degree().into()));
    let unbounded = model.variables.iter().filter(|unknown| !unknown.range.is_bounded()).count();
    if count >= unbounded || points > MOST_POINTS_IN_SLICE {
        return Ok(None);
    }
    for slice in 0..if count + 1 == unbounded && count > 0 { 1 } else { SLICES } {
        let mut random = context.engine.seed().with_label("slice").with_number(slice).random();
        let mut image = |unknown: &Unknown| {
            let offset = match (unknown.range.low.is_finite(), unknown.range.high.is_finite()) {
                (true, true) => return ZPolynomial::zero(),
                (true, false) => random.in_range(1..=9),
                (false, true) => random.in_range(-9..=-1),
                (false, false) => random.nonzero(9),
            };
            ZPolynomial::linear_form((0..count).map(|_| Integer::from(random.nonzero(9))))
                + ZPolynomial::constant(offset)
        };
        let images: Vec<ZPolynomial> = model.variables.iter().map(&mut image).collect();
        let sliced = forms.restrict(&images, count);
        let zeros = Variety::new(count, sliced.equations.clone())
            .finite_points(context.engine)?
            .unwrap_or_default();
        if zeros.is_empty() {
            continue;
        }
        let opposite: Vec<ZPolynomial> = images.iter().map(|image| -image).collect();
        for (images, sliced) in [(&images, sliced), (&opposite, forms.restrict(&opposite, count))] {
            if let Some(point) = zeros.iter().find(|point| sliced.hold_at(point)) {
                return Ok(Some(
                    point.map(&images.iter().map(ZPolynomial::to_rational).collect::<Vec<_>>()),
                ));
            }
        }
    }
    Ok(None)
}
