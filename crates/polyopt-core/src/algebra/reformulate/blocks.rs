//! Splitting a model into blocks that share no variable, and putting their answers together.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use polyopt_modular::interrupt::unmetered;
use polyopt_poly::{Monomial, QPolynomial, Rational};
use polyopt_roots::RealPoint;
use rayon::prelude::*;

use super::strict;
use crate::Witness;
use crate::algebra::context::Context;
use crate::algebra::error::Result;
use crate::algebra::infimum::Infimum;
use crate::algebra::model::Model;

struct Block {
    /// The block's variables in the whole model.
    variables: Vec<usize>,
    model: Model,
}

pub(in crate::algebra) fn minimize(context: Context<'_>, model: &Model) -> Result<Infimum> {
    let blocks = split(model);
    if blocks.len() <= 1 {
        return strict::minimize(context, model);
    }
    context.explain(format_args!(
        "presolve: the problem falls into {} independent blocks",
        blocks.len()
    ));
    let parts = minimize_each(context, &blocks);
    if parts.iter().any(|part| matches!(part, Ok(Infimum::Infeasible))) {
        return Ok(Infimum::Infeasible);
    }
    let parts = parts.into_iter().collect::<Result<Vec<_>>>()?;
    let points = blocks.iter().zip(&parts).map(|(block, part)| match part.feasible_point() {
        Some(point) => Ok(point.simplified()),
        None => context.feasible_point(&block.model),
    });
    let points = points.collect::<Result<Vec<_>>>()?;
    let point = assemble(&blocks, &points);
    if parts.iter().any(|part| matches!(part, Infimum::Unbounded(_))) {
        return Ok(Infimum::Unbounded(Witness::FeasiblePoint(point)));
    }
    if parts.iter().all(|part| matches!(part, Infimum::Attained(_))) {
        return Ok(Infimum::Attained(point));
    }
    let values = blocks.iter().zip(&parts).zip(&points).map(|((block, part), point)| match part {
        Infimum::NotAttained { value, .. } => RealPoint::from_number(&value.simplified()),
        _ => RealPoint::from_number(&point.value_of(&block.model.objective).simplified()),
    });
    let sum = QPolynomial::linear_form(blocks.iter().map(|_| Rational::from(1)));
    Ok(Infimum::NotAttained {
        value: concatenate(&values.collect::<Vec<_>>()).value_of(&sum),
        witness: point,
    })
}

/// Solves the blocks side by side, and reports a feasible point whenever all have one that is
/// cheap to join with the others.
fn minimize_each(context: Context<'_>, blocks: &[Block]) -> Vec<Result<Infimum>> {
    let latest = Mutex::new(BTreeMap::new());
    let solve = |(position, block): (usize, &Block)| {
        let on_feasible = |point: &RealPoint| {
            let points: Option<Vec<RealPoint>> = {
                let mut latest = latest.lock().unwrap_or_else(PoisonError::into_inner);
                latest.insert(position, point.clone());
                (latest.len() == blocks.len()).then(|| latest.values().cloned().collect())
            };
            let is_cheap = |points: &Vec<RealPoint>| {
                points.iter().filter(|p| p.as_rationals().is_none()).count() <= 1
            };
            if let Some(points) = points.filter(is_cheap) {
                // Which points meet here depends on the threads.
                unmetered(|| context.report(&assemble(blocks, &points)));
            }
        };
        strict::minimize(context.with_listener(&on_feasible), &block.model)
    };
    blocks.par_iter().enumerate().map(solve).collect()
}

/// The connected parts of the graph that joins the variables of each constraint and of each term
/// of the objective. The objective's constant goes to the first.
fn split(model: &Model) -> Vec<Block> {
    let mut parents: Vec<usize> = (0..model.variables.len()).collect();
    let terms = model.objective.terms().iter().map(|(m, _)| m.powers().map(|(v, _)| v).collect());
    for linked in
        terms.chain(model.constraints.iter().map(|(polynomial, _)| polynomial.variables()))
    {
        for pair in Vec::as_slice(&linked).windows(2) {
            let (a, b) = (root(&mut parents, pair[0]), root(&mut parents, pair[1]));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut blocks: Vec<Block> = Vec::new();
    // Each variable's block, and its number there.
    let mut places: Vec<(usize, usize)> = Vec::new();
    for (variable, unknown) in model.variables.iter().enumerate() {
        let block = places.get(root(&mut parents, variable)).map_or(blocks.len(), |place| place.0);
        if block == blocks.len() {
            blocks.push(Block { variables: Vec::new(), model: Model::default() });
        }
        places.push((block, blocks[block].variables.len()));
        blocks[block].variables.push(variable);
        blocks[block].model.variables.push(*unknown);
    }
    if blocks.len() > 1 {
        distribute(model, &places, &mut blocks);
    }
    blocks
}

fn distribute(model: &Model, places: &[(usize, usize)], blocks: &mut [Block]) {
    let block_of = |monomial: &Monomial| monomial.powers().next().map_or(0, |(v, _)| places[v].0);
    let mut terms = vec![Vec::new(); blocks.len()];
    for (monomial, coefficient) in model.objective.terms() {
        terms[block_of(monomial)].push((monomial.rename(|v| places[v].1), coefficient.clone()));
    }
    for (block, terms) in blocks.iter_mut().zip(terms) {
        block.model.objective = QPolynomial::from_terms(terms);
    }
    for (polynomial, sign) in &model.constraints {
        let block = &mut blocks[block_of(&polynomial.terms()[0].0)];
        block.model.constraints.push((polynomial.rename(|v| places[v].1), *sign));
    }
}

fn root(parents: &mut [usize], mut variable: usize) -> usize {
    while parents[variable] != variable {
        parents[variable] = parents[parents[variable]];
        variable = parents[variable];
    }
    variable
}

/// One point from a point of each block, with the variables in their first order.
fn assemble(blocks: &[Block], points: &[RealPoint]) -> RealPoint {
    let mut positions: Vec<(usize, usize)> =
        blocks.iter().flat_map(|b| b.variables.iter().copied()).zip(0..).collect();
    positions.sort_unstable();
    let images: Vec<_> =
        positions.into_iter().map(|(_, position)| QPolynomial::variable(position)).collect();
    concatenate(points).map(&images)
}

fn concatenate(points: &[RealPoint]) -> RealPoint {
    if let [point] = points {
        return point.clone();
    }
    let (left, right) = points.split_at(points.len() / 2);
    concatenate(left).concatenate(&concatenate(right)).simplified()
}
