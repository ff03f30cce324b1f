//! The answers to side questions, from the same stages that ask them.

use polyopt_roots::RealPoint;

use super::context::{Context, SideQuestions};
use super::cutoff::Cutoff;
use super::error::Result;
use super::face::{Compactness, Face};
use super::infimum::Infimum;
use super::model::{ClosedModel, MARGIN_BITS, Model, Sign};
use super::{reformulate, search};
use crate::SolveError;

pub(super) struct Solver;

impl SideQuestions for Solver {
    fn infimum(&self, context: Context<'_>, model: &Model) -> Result<Infimum> {
        reformulate::minimize(context, model)
    }

    fn feasible_point(&self, context: Context<'_>, model: &Model) -> Result<RealPoint> {
        // Closed sets inside an open one need no helper variables, and one of them is rarely empty.
        let has_open_side = model.with_sign(Sign::Positive).next().is_some();
        let shrunk =
            MARGIN_BITS.iter().filter(|_| has_open_side).map(|&bits| model.with_margin(bits));
        for model in shrunk.chain([model.clone()]) {
            if let Some(point) = self.infimum(context, &model.feasibility())?.feasible_point() {
                return Ok(point.simplified());
            }
        }
        Err(SolveError::Internal("no point was found in a set that has one".into()))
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
