//! The few constraints that decide whether feasible points come near to a point of the relaxed set.
//!
//! Switches and helper variables leave many constraints zero at a point, with dependent gradients.
//! Most say nothing there, or have a variable of their own that can always meet them.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use polyopt_poly::{QPolynomial, ZPolynomial};
use polyopt_roots::RealPoint;

use crate::algebra::model::{Model, Sign};

type Constraint = (ZPolynomial, Sign);

/// Constraints on real variables, all zero at a point. If they hold arbitrarily near to it, so do
/// those of the model near to its point.
pub(super) struct Germ {
    pub(super) constraints: Vec<Constraint>,
    pub(super) point: RealPoint,
}

impl Germ {
    /// `None` if a strict constraint is zero all around the point.
    pub(super) fn at(model: &Model, point: &RealPoint) -> Option<Self> {
        let active = model.constraints.iter().filter(|(g, _)| point.sign_of(g).is_eq());
        let mut constraints =
            with_pinned_variables_put_in(active.cloned().collect(), model, point)?;
        drop_repeats(&mut constraints);
        while let Some(free) =
            variables_of(&constraints).into_iter().find(|&v| can_meet_alone(v, &constraints, point))
        {
            constraints.retain(|(g, _)| g.degree_in(free) == 0);
        }
        let constraints = linked_to_strict_ones(constraints);
        let kept = Vec::from_iter(variables_of(&constraints));
        let renamed =
            |(g, sign): &Constraint| (g.rename(|v| kept.partition_point(|&k| k < v)), *sign);
        Some(Self {
            constraints: constraints.iter().map(renamed).collect(),
            point: point.map(&Vec::from_iter(kept.iter().copied().map(QPolynomial::variable))),
        })
    }
}

fn variables_of(constraints: &[Constraint]) -> BTreeSet<usize> {
    constraints.iter().flat_map(|(g, _)| g.variables()).collect()
}

/// Integers cannot move, and nor can a variable that is alone in an equation.
fn with_pinned_variables_put_in(
    mut constraints: Vec<Constraint>,
    model: &Model,
    point: &RealPoint,
) -> Option<Vec<Constraint>> {
    while let Some((variable, value)) = variables_of(&constraints).into_iter().find_map(|v| {
        let pins = |(g, sign): &Constraint| *sign == Sign::Zero && g.variables() == [v];
        (model.variables[v].is_integer || constraints.iter().any(pins)).then_some(())?;
        Some((v, QPolynomial::constant(point.coordinate(v).simplified().as_rational()?)))
    }) {
        for (g, _) in constraints.iter_mut().filter(|(g, _)| g.degree_in(variable) > 0) {
            *g = g.to_rational().substitute(variable, &value).to_primitive();
        }
        constraints.retain(|(g, sign)| !g.is_zero() || sign.is_strict());
    }
    let is_open = |(g, _): &Constraint| {
        !g.is_zero() && g.variables().iter().all(|&v| !model.variables[v].is_integer)
    };
    constraints.iter().all(is_open).then_some(constraints)
}

/// Drops each constraint that another on the same polynomial, or on its negative, implies.
fn drop_repeats(constraints: &mut Vec<Constraint>) {
    let implies = |(g, given): &Constraint, (h, wanted): &Constraint| {
        let signs = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        let admitted = || signs.into_iter().filter(|&sign| given.admits(sign));
        g == h && admitted().all(|sign| wanted.admits(sign))
            || -g == *h && admitted().all(|sign| wanted.admits(sign.reverse()))
    };
    for position in (0..constraints.len()).rev() {
        let mut others = (0..constraints.len()).filter(|&other| other != position);
        if others.any(|other| implies(&constraints[other], &constraints[position])) {
            constraints.remove(position);
        }
    }
}

/// Whether a small step of a variable meets all its constraints, after any smaller step of the
/// others. It does if it has a slope in a lone equation, or if all its inequalities rise together.
fn can_meet_alone(variable: usize, constraints: &[Constraint], point: &RealPoint) -> bool {
    let own = Vec::from_iter(constraints.iter().filter(|(g, _)| g.degree_in(variable) > 0));
    if own.len() > 1 && own.iter().any(|(_, sign)| *sign == Sign::Zero) {
        return false;
    }
    let mut direction = None;
    own.into_iter().all(|(g, sign)| {
        let slope = point.sign_of(&g.derivative(variable));
        slope.is_ne() && (*sign == Sign::NonZero || *direction.get_or_insert(slope) == slope)
    })
}

/// The others go on holding while their variables stay where they are.
fn linked_to_strict_ones(constraints: Vec<Constraint>) -> Vec<Constraint> {
    let (mut linked, mut rest): (Vec<_>, Vec<_>) =
        constraints.into_iter().partition(|(_, sign)| sign.is_strict());
    loop {
        let (moving, count) = (variables_of(&linked), linked.len());
        linked
            .extend(rest.extract_if(.., |(g, _)| g.variables().iter().any(|v| moving.contains(v))));
        if linked.len() == count {
            return linked;
        }
    }
}
