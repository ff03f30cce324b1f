//! Splitting a model into blocks that share no variable, and putting their answers together.

use std::cmp::Reverse;
use std::collections::BTreeMap;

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
use crate::algebra::turns::{Part, Turns};

struct Block {
    /// The block's variables in the whole model.
    variables: Vec<usize>,
    model: Model,
}

impl Block {
    fn degree(&self) -> u32 {
        let degrees = self.model.constraints.iter().map(|(polynomial, _)| polynomial.degree());
        degrees.fold(self.model.objective.degree(), u32::max)
    }

    /// Whether it takes less time to solve than to be given threads.
    fn is_small(&self) -> bool {
        self.variables.len() == 1 && self.degree() <= 16
    }

    /// A guess at the order of the blocks' costs.
    fn size(&self) -> usize {
        self.variables.len() * self.degree() as usize + self.model.constraints.len()
    }
}

pub(super) fn minimize(context: Context<'_>, model: &Model) -> Result<Infimum> {
    let blocks = split(model);
    if blocks.len() <= 1 {
        return strict::minimize(context, model);
    }
    context.explain(format_args!(
        "presolve: the problem falls into {} independent blocks",
        blocks.len()
    ));
    let Some(parts) = minimize_each(context, &blocks)? else { return Ok(Infimum::Infeasible) };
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

/// The infimum of each block, or `None` as soon as one is infeasible. Once one is unbounded, the
/// others give only a feasible point.
fn minimize_each(context: Context<'_>, blocks: &[Block]) -> Result<Option<Vec<Infimum>>> {
    let (small, mut waiting): (Vec<_>, Vec<_>) =
        (0..blocks.len()).partition(|&i| blocks[i].is_small());
    waiting.sort_by_key(|&i| Reverse(blocks[i].size()));
    let solve = |&i: &usize| (i, strict::minimize(context.aside(), &blocks[i].model));
    let mut ended: Vec<_> = small.par_iter().map(solve).collect();
    let (mut turns, mut latest) = (Turns::new(), Latest::default());
    let (mut parts, mut failure, mut is_unbounded) = (BTreeMap::new(), None, false);
    loop {
        for (position, part) in ended.drain(..) {
            match part {
                Ok(Infimum::Infeasible) => return Ok(None),
                // Another block may yet be infeasible.
                Err(error) => failure = failure.or(Some(error)),
                Ok(part) => {
                    if matches!(part, Infimum::Unbounded(_))
                        && !std::mem::replace(&mut is_unbounded, true)
                    {
                        turns.retain(|&other| {
                            waiting.push(other);
                            false
                        });
                    }
                    part.feasible_point()
                        .iter()
                        .for_each(|&p| latest.note(context, blocks, position, p.clone()));
                    parts.insert(position, part);
                }
            }
        }
        if turns.has_room()
            && let Some(position) = waiting.pop()
        {
            let own = &blocks[position].model;
            let model = if is_unbounded { own.feasibility() } else { own.clone() };
            turns.add(
                position,
                Part::new(context, move |context| strict::minimize(context, &model))?,
            );
        }
        if turns.is_empty() {
            return failure.map_or(Ok(Some(parts.into_values().collect())), Err);
        }
        ended.extend(turns.step(|&position, point| latest.note(context, blocks, position, point)));
    }
}

/// A feasible point of each block that has shown one.
#[derive(Default)]
struct Latest(BTreeMap<usize, RealPoint>);

impl Latest {
    /// Reports a point of the whole model whenever all blocks have one that is cheap to join.
    fn note(&mut self, context: Context<'_>, blocks: &[Block], position: usize, point: RealPoint) {
        self.0.insert(position, point);
        if self.0.len() == blocks.len()
            && self.0.values().filter(|p| p.rationals().is_none()).count() <= 1
        {
            // Which points meet here depends on the threads.
            unmetered(|| {
                context.report(&assemble(blocks, &Vec::from_iter(self.0.values().cloned())))
            });
        }
    }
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
