//! The algorithm of Greuet and Safey El Din, with no presolve and no shortcut.

use std::sync::Arc;

use polyopt_polar::{Irregularity, RegularVariety, Variety, set_containing_local_extrema};
use polyopt_poly::QPolynomial;
use polyopt_roots::RealPoint;

use super::candidate::Candidate;
use super::context::Context;
use super::cutoff::Cutoff;
use super::decision::{Source, find_infimum};
use super::error::Result;
use super::infimum::Infimum;
use super::model::minimised_objective;
use super::patch::Patch;
use crate::{Domain, Problem, Refusal, Relation, SolveError};

/// The paper's Optimize.
pub(super) fn optimize(context: Context<'_>, problem: &Problem) -> Result<Infimum> {
    let variety = feasible_variety(problem)?;
    let patch = Arc::new(Patch::whole(problem.variables().len(), minimised_objective(problem)));
    let refusal = match RegularVariety::check(context.engine, &variety)? {
        Ok(regular) => {
            context.explain(format_args!("assumption R holds: using polar curves"));
            return on_regular_variety(context, &patch, &regular);
        }
        Err(Irregularity::Finite) => {
            context.explain(format_args!("the feasible set is finite: solving it directly"));
            let points = variety.finite_points(context.engine)?;
            let points = points.ok_or_else(|| {
                SolveError::Internal("a finite set has no parametrization".into())
            })?;
            return find_infimum(context, Candidate::least(&patch, points, Cutoff::Unlimited), &[]);
        }
        Err(Irregularity::NotRadical) => Refusal::NotRadical,
        Err(Irregularity::NotEquidimensional) => Refusal::NotEquidimensional,
        Err(_) => Refusal::InfinitelyManySingularPoints,
    };
    Err(SolveError::Refused(refusal))
}

pub(super) fn on_regular_variety(
    context: Context<'_>,
    patch: &Arc<Patch>,
    variety: &RegularVariety,
) -> Result<Infimum> {
    let function = patch.function();
    let extrema = set_containing_local_extrema(context.engine, &function, variety)?;
    let best = Candidate::least(patch, extrema.points.clone(), Cutoff::Unlimited);
    best.iter().for_each(|best| context.report(&best.in_model()));
    let infimum = find_infimum(
        context,
        best,
        &[Source { patch: patch.clone(), curves: extrema.curves.clone() }],
    )?;
    // Where the critical set is infinite, points on it are computed only once the infimum is
    // known, and only until one attains it.
    if let Infimum::NotAttained { value, .. } = &infimum
        && extrema.may_attain(
            &RealPoint::from_number(value).value_of(&QPolynomial::linear_form([patch.scale()])),
        )
    {
        for points in extrema.more_critical_points(context.engine) {
            let least = Candidate::least(patch, points?, Cutoff::Unlimited);
            if let Some(least) = least.filter(|least| least.compare_with(value).is_eq()) {
                return Ok(Infimum::Attained(least.into_point()));
            }
        }
    }
    Ok(infimum)
}

fn feasible_variety(problem: &Problem) -> Result<Variety> {
    if problem.variables().iter().any(|variable| variable.domain != Domain::Real) {
        return Err(SolveError::Refused(Refusal::IntegerWithPolar));
    }
    if problem.constraints().iter().any(|constraint| constraint.relation != Relation::Equal) {
        return Err(SolveError::Refused(Refusal::InequalityWithPolar));
    }
    let equations =
        problem.constraints().iter().map(|constraint| constraint.polynomial.to_primitive());
    Ok(Variety::new(problem.variables().len(), equations))
}
