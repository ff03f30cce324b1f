//! Arithmetic on variables, expressions and constants.

use std::mem;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use crate::form::Form;
use crate::{Expr, ModelError, QPolynomial, Rational, Var};

fn sum(left: Form, right: Form) -> Result<Form, ModelError> {
    Ok(Form::sum([left, right]))
}

fn difference(left: Form, right: Form) -> Result<Form, ModelError> {
    sum(left, right.negated())
}

fn product(left: Form, right: Form) -> Result<Form, ModelError> {
    Ok(left.times(right)?)
}

fn quotient(left: Form, right: Form) -> Result<Form, ModelError> {
    let divisor = right.expand()?.as_constant().ok_or(ModelError::DivisionByVariable)?;
    if divisor == 0u32 {
        return Err(ModelError::DivisionByZero);
    }
    product(left, QPolynomial::constant(Rational::from(1) / divisor).into())
}

/// Implements an operator with anything that converts to an expression on its right. On its left,
/// `i64` is the only primitive, which lets the compiler infer the type of `(2 * x).pow(2)`.
macro_rules! operator {
    ($trait:ident $method:ident, $assign_trait:ident $assign:ident, $operation:ident) => {
        operator!(@left $trait $method $operation: Var, &Var, Expr, &Expr);
        operator!(@constant $trait $method i64: Var, &Var, Expr, &Expr);
        operator!(@constant $trait $method Rational: Var, &Var, Expr, &Expr);
        operator!(@constant $trait $method &Rational: Var, &Var, Expr, &Expr);

        impl<T: Into<Expr>> $assign_trait<T> for Expr {
            fn $assign(&mut self, other: T) {
                *self = mem::replace(self, Self::from(0)).$method(other);
            }
        }
    };
    (@left $trait:ident $method:ident $operation:ident: $($left:ty),*) => {$(
        impl<T: Into<Expr>> $trait<T> for $left {
            type Output = Expr;

            fn $method(self, other: T) -> Expr {
                Expr::from(self).combine(other.into(), $operation)
            }
        }
    )*};
    (@constant $trait:ident $method:ident $left:ty: $($right:ty),*) => {$(
        impl $trait<$right> for $left {
            type Output = Expr;

            fn $method(self, other: $right) -> Expr {
                Expr::from(self).$method(other)
            }
        }
    )*};
}

operator!(Add add, AddAssign add_assign, sum);
operator!(Sub sub, SubAssign sub_assign, difference);
operator!(Mul mul, MulAssign mul_assign, product);
operator!(Div div, DivAssign div_assign, quotient);

macro_rules! negation {
    ($($type:ty),*) => {$(
        impl Neg for $type {
            type Output = Expr;

            fn neg(self) -> Expr {
                0 - self
            }
        }
    )*};
}

negation!(Var, &Var, Expr, &Expr);
