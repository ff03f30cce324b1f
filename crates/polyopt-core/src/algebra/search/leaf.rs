//! A face with nothing left to branch on: its candidate points and its curves.

use std::sync::Arc;

use polyopt_groebner::Engine;
use polyopt_polar::Stratification;

use crate::algebra::candidate::Candidate;
use crate::algebra::cutoff::Cutoff;
use crate::algebra::decision::Source;
use crate::algebra::error::Result;
use crate::algebra::face::{Face, presolve};
use crate::algebra::patch::Patch;
use crate::incumbent::Incumbent;

pub(in crate::algebra) struct Leaf {
    pub(in crate::algebra) face: Face,
    pub(in crate::algebra) patch: Arc<Patch>,
    pub(in crate::algebra) strata: Stratification,
}

impl Leaf {
    /// Whether its infimum may be a limit at infinity.
    pub(super) fn is_open(&self) -> bool {
        !self.face.is_compact() && self.patch.objective.degree() > 0
    }

    pub(super) fn best_candidate(
        &self,
        engine: &Engine,
        cutoff: Cutoff,
    ) -> Result<Option<Candidate>> {
        let candidates = self.strata.candidates(engine, &self.patch.function())?;
        let mut incumbent = Incumbent::default();
        incumbent.extend(Candidate::least(&self.patch, candidates.points, cutoff));
        for continuum in candidates.continua {
            let bound = self.patch.objective_value(continuum.lowest_value());
            let may_improve = cutoff.admits(bound.enclosure(64).f64_bounds().0)
                && incumbent.best().is_none_or(|best| best.compare_with(&bound).is_gt());
            if may_improve {
                incumbent.extend(Candidate::least(&self.patch, continuum.points(engine)?, cutoff));
            }
        }
        Ok(incumbent.into_best())
    }

    /// Its distance curves. The best candidate of all may close a leaf that was open when it was visited.
    pub(super) fn into_curves(
        mut self,
        engine: &Engine,
        best: Option<&Candidate>,
    ) -> Result<Vec<Source>> {
        let cutoff = best.map_or(Cutoff::Unlimited, Candidate::cutoff);
        if presolve(&mut self.face, cutoff).is_err() || !self.is_open() {
            return Ok(Vec::new());
        }
        if best.is_some_and(|best| best.is_never_beaten_by(&self.patch.objective)) {
            tracing::debug!("a sum of squares spares a face its curves");
            return Ok(Vec::new());
        }
        let curves = self.strata.distance_curves(engine, &self.patch.function())?;
        Ok(curves.into_iter().map(|curves| Source { patch: self.patch.clone(), curves }).collect())
    }
}
