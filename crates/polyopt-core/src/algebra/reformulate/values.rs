//! Strict constraints that forbid an integer the value that it has in the relaxed optimum.
//!
//! A helper variable would burden all its values. With one put in, the relaxation is much tighter,
//! and its optimum is mostly a limit of feasible points.

use polyopt_roots::RealPoint;

use super::signs;
use crate::SolveError;
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::infimum::Infimum;
use crate::algebra::model::Model;
use crate::algebra::route;
use crate::algebra::standing::{Floor, Standing};

/// Each value costs a relaxation.
const MOST_VALUES: f64 = 8.0;

/// An integer of few values in a constraint that is zero at the relaxed optimum, if possible a
/// strict one.
pub(super) fn integer_to_blame(model: &Model, optimum: &RealPoint) -> Option<usize> {
    let has_few_values = |&variable: &usize| {
        let own = model.variables[variable];
        own.is_integer && own.range.high - own.range.low < MOST_VALUES
    };
    let mut active =
        Vec::from_iter(model.constraints.iter().filter(|(g, _)| optimum.sign_of(g).is_eq()));
    active.sort_by_key(|(_, sign)| !sign.is_strict());
    active.into_iter().flat_map(|(g, _)| g.variables()).find(has_few_values)
}

/// The infimum of a model whose relaxation has a minimum, from each value of an integer.
pub(super) fn minimize(context: Context<'_>, model: &Model, integer: usize) -> Result<Infimum> {
    context.explain(format_args!("the strict constraints matter: trying each value of an integer"));
    let (range, mut cases) = (model.variables[integer].range, Vec::new());
    for value in range.low as i64..=range.high as i64 {
        let Some(case) = model.with_value(integer, value).and_then(|own| signs::simplify(&own))
        else {
            continue;
        };
        let relaxed = route::minimize(context.aside(), &case.relaxed())?;
        if matches!(relaxed, Infimum::Unbounded(_)) {
            return Err(SolveError::Internal("a part of a bounded problem is unbounded".into()));
        }
        cases.extend(Floor::of(&relaxed, &case.objective).map(|floor| (floor, case)));
    }
    cases.sort_by(|a, b| a.0.value.cmp(&b.0.value));
    let mut standing = Standing::new(model);
    for (floor, case) in cases {
        if !standing.reaches(&floor) {
            standing.offer(context, context.infimum(&case)?);
        }
    }
    Ok(standing.into_infimum())
}
