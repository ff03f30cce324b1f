//! What every stage shares, and the one door to side questions.

use polyopt_groebner::Engine;
use polyopt_roots::RealPoint;

use super::cutoff::Cutoff;
use super::error::Result;
use super::infimum::Infimum;
use super::model::{ClosedModel, Model};
use super::plan::Plan;
use crate::SolveError;

/// Takes feasible points as they are found, on any thread.
pub(crate) type Listener<'a> = &'a (dyn Fn(&RealPoint) + Sync);

/// Solves other models for a stage, which thus need not import the stages that do.
pub(super) trait SideQuestions: Sync {
    fn infimum(&self, context: Context<'_>, model: &Model) -> Result<Infimum>;

    fn any_point(&self, context: Context<'_>, model: &Model) -> Result<Option<RealPoint>>;

    fn least_below(
        &self,
        context: Context<'_>,
        model: &ClosedModel,
        cutoff: Cutoff,
    ) -> Result<Option<RealPoint>>;
}

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) engine: &'a Engine,
    pub(super) plan: Plan,
    door: &'static dyn SideQuestions,
    on_feasible: Listener<'a>,
    is_main: bool,
}

impl<'a> Context<'a> {
    /// The context of the user's problem, with nobody listening.
    pub(super) fn new(engine: &'a Engine, plan: Plan, door: &'static dyn SideQuestions) -> Self {
        Self { engine, plan, door, on_feasible: &|_| {}, is_main: true }
    }

    pub(super) fn with_listener(self, on_feasible: Listener<'a>) -> Self {
        Self { on_feasible, ..self }
    }

    /// The context of a side question, whose points are no answer to the user's.
    pub(super) fn aside(self) -> Self {
        Self { on_feasible: &|_| {}, is_main: false, ..self }
    }

    /// Binds a task to a copy of the context that other threads can own, with another listener.
    pub(super) fn bind<T, F: FnOnce(Context<'_>) -> T + Send>(
        self,
        task: F,
    ) -> impl FnOnce(Listener<'_>) -> T + Send + use<T, F> {
        let (engine, Self { plan, door, is_main, .. }) = (self.engine.clone(), self);
        move |on_feasible| task(Context { engine: &engine, plan, door, on_feasible, is_main })
    }

    /// Whether the stage works on the user's problem, so that `-v` should hear of its choices.
    pub(super) fn is_main(self) -> bool {
        self.is_main
    }

    pub(super) fn explain(self, message: std::fmt::Arguments<'_>) {
        if self.is_main {
            tracing::info!("{message}");
        } else {
            tracing::debug!("{message}");
        }
    }

    /// Passes a feasible point to the listener.
    pub(super) fn report(self, point: &RealPoint) {
        (self.on_feasible)(point);
    }

    /// The infimum of another model.
    pub(super) fn infimum(self, model: &Model) -> Result<Infimum> {
        self.door.infimum(self.aside(), model)
    }

    /// A point of a model, unless it has none.
    pub(super) fn any_point(self, model: &Model) -> Result<Option<RealPoint>> {
        self.door.any_point(self.aside(), model)
    }

    /// A point of a model that is known to have one.
    pub(super) fn feasible_point(self, model: &Model) -> Result<RealPoint> {
        let lost = || SolveError::Internal("no point was found in a set that has one".into());
        self.any_point(model)?.ok_or_else(lost)
    }

    /// The best candidate point that may meet the cutoff: a minimiser, if one meets it.
    pub(super) fn least_below(
        self,
        model: &ClosedModel,
        cutoff: Cutoff,
    ) -> Result<Option<RealPoint>> {
        self.door.least_below(self.aside(), model, cutoff)
    }
}
