//! From any model to closed, connected ones, and from their answers back to its own.

mod blocks;
mod closure;
mod germ;
mod signs;
mod strict;
mod values;

pub(super) use closure::is_limit_of_feasible_points;

use super::context::Context;
use super::error::Result;
use super::infimum::Infimum;
use super::model::Model;
use crate::Witness;

pub(super) fn minimize(context: Context<'_>, model: &Model) -> Result<Infimum> {
    let Some(plain) = signs::simplify(model) else { return Ok(Infimum::Infeasible) };
    let infimum = blocks::minimize(context, &plain)?;
    if plain.constraints == model.constraints {
        Ok(infimum)
    } else {
        without_direction(context, &plain, infimum)
    }
}

/// A direction for other constraints or variables proves nothing that a user could check.
fn without_direction(context: Context<'_>, model: &Model, infimum: Infimum) -> Result<Infimum> {
    Ok(match infimum {
        Infimum::Unbounded(Witness::Direction(_)) => {
            Infimum::Unbounded(Witness::FeasiblePoint(context.feasible_point(model)?))
        }
        infimum => infimum,
    })
}
