//! The paper's FindInfimum: from the best candidate and some curves to one of four outcomes.

use std::sync::Arc;

use malachite::rational::rational::arithmetic::traits::SimplestRationalInInterval;
use polyopt_polar::{Curves, Level};
use polyopt_poly::Rational;
use polyopt_roots::{Interval, RealAlgebraic, RealPoint};
use rayon::prelude::*;

use super::candidate::Candidate;
use super::context::Context;
use super::error::Result;
use super::infimum::Infimum;
use super::patch::Patch;
use crate::{SolveError, Witness};

/// Special levels are finitely many and rarely rational, so this many in one gap show a fault.
const MOST_LEVELS: usize = 64;

/// Curves on one patch of the feasible set.
pub(super) struct Source {
    pub(super) patch: Arc<Patch>,
    pub(super) curves: Curves,
}

/// Below the best candidate, the objective can only begin to take values at a breakpoint.
/// So one level in each gap between those shows where it begins.
pub(super) fn find_infimum(
    context: Context<'_>,
    best: Option<Candidate>,
    sources: &[Source],
) -> Result<Infimum> {
    if !sources.is_empty() {
        let breakpoints = breakpoints_below(best.as_ref(), sources);
        context.explain(format_args!(
            "testing a level in each of {} gaps between breakpoints",
            breakpoints.len() + 1
        ));
        for gap in 0..=breakpoints.len() {
            let left = gap.checked_sub(1).map(|below| &breakpoints[below]);
            let (low, high) = match breakpoints.get(gap) {
                Some(right) => inside_gap(left, Some(&|bits| right.enclosure(bits))),
                None => match &best {
                    Some(best) => inside_gap(left, Some(&|bits| best.enclose(bits))),
                    None => inside_gap(left, None),
                },
            };
            if let Some(witness) = feasible_point_between(context, sources, low, high)? {
                context.report(&witness);
                return Ok(match left {
                    None => Infimum::Unbounded(Witness::FeasiblePoint(witness)),
                    Some(value) => Infimum::NotAttained { value: value.clone(), witness },
                });
            }
        }
    }
    Ok(best.map_or(Infimum::Infeasible, |best| Infimum::Attained(best.into_point())))
}

/// The distinct breakpoints below the best candidate, in increasing order.
fn breakpoints_below(best: Option<&Candidate>, sources: &[Source]) -> Vec<RealAlgebraic> {
    let mut breakpoints = Vec::new();
    for source in sources {
        breakpoints.extend(
            source.curves.breakpoints().iter().map(|value| source.patch.objective_value(value)),
        );
    }
    breakpoints.retain(|value| best.is_none_or(|best| best.compare_with(value).is_gt()));
    breakpoints.sort();
    breakpoints.dedup();
    breakpoints
}

/// Two rationals, the first below the second, with nothing but the gap between them.
fn inside_gap(
    left: Option<&RealAlgebraic>,
    right: Option<&dyn Fn(u64) -> Interval>,
) -> (Rational, Rational) {
    let width = Rational::from(4);
    let mut bits = 64;
    loop {
        let ends = (
            left.map(|left| left.enclosure(bits).high().clone()),
            right.map(|right| right(bits).low().clone()),
        );
        match ends {
            (None, None) => return (-&width, width),
            (None, Some(high)) => return (&high - width, high),
            (Some(low), None) => return (low.clone(), low + width),
            (Some(low), Some(high)) if low < high => return (low, high),
            _ => bits *= 2,
        }
    }
}

/// A feasible point on one level between two numbers, or `None` if that level has none.
fn feasible_point_between(
    context: Context<'_>,
    sources: &[Source],
    low: Rational,
    mut high: Rational,
) -> Result<Option<RealPoint>> {
    for _ in 0..MOST_LEVELS {
        let level = Rational::simplest_rational_in_open_interval(&low, &high);
        let search = |source: &Source| {
            let value = &level * source.patch.scale();
            source.curves.search_level(context.engine, &value, |point| source.patch.admits(point))
        };
        // Stopping at the first error would make the count of work depend on the threads.
        let findings: Vec<_> = sources.par_iter().map(search).collect();
        let findings = findings.into_iter().collect::<std::result::Result<Vec<Level>, _>>()?;
        for (source, finding) in sources.iter().zip(&findings) {
            if let Level::Point(point) = finding {
                return Ok(Some(source.patch.embed(point)));
            }
        }
        if findings.iter().all(|finding| matches!(finding, Level::Empty)) {
            return Ok(None);
        }
        tracing::debug!("the level {level} is special; taking another");
        high = level;
    }
    Err(SolveError::Internal("every level that was tried is special".into()))
}

#[cfg(test)]
mod tests {
    use polyopt_groebner::Engine;
    use polyopt_polar::{Stratification, Variety};
    use polyopt_poly::QPolynomial;

    use super::*;
    use crate::Method;
    use crate::algebra::plan::Plan;
    use crate::algebra::side_questions::Solver;

    /// On the level 0, the only real point of x^2 + y^2 is critical, and no curve passes through it.
    #[test]
    fn a_critical_test_value_is_replaced() {
        let engine = Engine::default();
        let context = Context::new(&engine, Plan::of(Method::Distance), &Solver);
        let objective = -(QPolynomial::variable(0).pow(2) + QPolynomial::variable(1).pow(2));
        let patch = Arc::new(Patch::whole(2, objective));
        let plane = Stratification::new(&engine, &Variety::new(2, [])).unwrap();
        let curves = plane.distance_curves(&engine, &patch.function()).unwrap().remove(0);
        assert!(matches!(
            curves.search_level(&engine, &Rational::from(0), |_| true).unwrap(),
            Level::Special
        ));

        let sources = [Source { patch: patch.clone(), curves }];
        let point =
            feasible_point_between(context, &sources, (-2).into(), 2.into()).unwrap().unwrap();
        assert_eq!(point.value_of(&patch.objective).as_rational(), Some(Rational::from(-1)));
    }
}
