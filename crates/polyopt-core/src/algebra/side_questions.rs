//! The answers to side questions, from the same stages that ask them.

use polyopt_poly::ZPolynomial;
use polyopt_roots::RealPoint;

use super::arcs::point_by_trial;
use super::context::{Context, SideQuestions};
use super::cutoff::Cutoff;
use super::error::Result;
use super::face::{Compactness, Face};
use super::infimum::Infimum;
use super::model::{ClosedModel, MARGIN_BITS, Model, Sign};
use super::{reformulate, search};

pub(super) struct Solver;

impl SideQuestions for Solver {
    fn infimum(&self, context: Context<'_>, model: &Model) -> Result<Infimum> {
        reformulate::minimize(context, model)
    }

    fn any_point(&self, context: Context<'_>, model: &Model) -> Result<Option<RealPoint>> {
        let is_false = |(g, sign): &(ZPolynomial, Sign)| {
            g.as_constant().is_some_and(|c| !sign.admits(c.cmp(&0.into())))
        };
        if model.constraints.iter().any(is_false) {
            return Ok(None);
        }
        if let Some(point) = point_by_trial(model, context.engine.seed()) {
            return Ok(Some(point));
        }
        // Closed sets inside an open one need no helper variables, and one of them is rarely empty.
        let has_open_side = model.with_sign(Sign::Positive).next().is_some();
        let shrunk =
            MARGIN_BITS.iter().filter(|_| has_open_side).map(|&bits| model.with_margin(bits));
        for model in shrunk.chain([model.clone()]) {
            if let Some(point) = self.infimum(context, &model.feasibility())?.feasible_point() {
                return Ok(Some(point.simplified()));
            }
        }
        Ok(None)
    }

    fn least_below(
        &self,
        context: Context<'_>,
        model: &ClosedModel,
        cutoff: Cutoff,
    ) -> Result<Option<RealPoint>> {
        search::least_point(context, vec![Face::root(model, Compactness::Known)], cutoff)
    }
}
