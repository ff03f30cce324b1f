//! Polynomials in the variables of a model.

use std::iter::{Product, Sum};

use crate::form::Form;
use crate::model::ModelId;
use crate::{Integer, ModelError, QPolynomial, Rational, Relation};

/// A variable of a [`Model`](crate::Model). Arithmetic on it gives an [`Expr`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Var {
    pub(crate) model: ModelId,
    pub(crate) index: usize,
}

/// A polynomial with rational coefficients, made with `+`, `-`, `*`, `/` and [`pow`](Self::pow)
/// from variables, integers and [`Rational`]s.
///
/// Floating-point numbers are left out because `0.1` is not 1/10: write `x / 10` or
/// [`Expr::ratio`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Expr(Result<Valid, ModelError>);

#[derive(Clone, Debug)]
struct Valid {
    form: Form,
    /// `None` until a variable takes part.
    model: Option<ModelId>,
}

/// A comparison of two expressions, for [`Model::require`](crate::Model::require).
#[derive(Clone, Debug)]
#[must_use = "a condition has no effect until it is passed to `Model::require`"]
pub struct Condition {
    pub(crate) difference: Expr,
    pub(crate) relation: Relation,
}

impl Expr {
    /// The constant `numerator / denominator`.
    pub fn ratio(numerator: i64, denominator: i64) -> Self {
        Self::from(numerator) / denominator
    }

    /// A power.
    pub fn pow(&self, exponent: u32) -> Self {
        Self(self.0.as_ref().map_err(Clone::clone).and_then(|Valid { form, model }| {
            Ok(Valid { form: form.power(exponent)?, model: *model })
        }))
    }

    /// Applies an operation unless an operand is at fault or the two belong to different models.
    pub(crate) fn combine(
        self,
        other: Self,
        operation: impl FnOnce(Form, Form) -> Result<Form, ModelError>,
    ) -> Self {
        Self(self.0.and_then(|left| {
            let right = other.0?;
            let model = common_model(left.model, right.model)?;
            Ok(Valid { form: operation(left.form, right.form)?, model })
        }))
    }

    /// The form, if all its variables belong to `model`.
    pub(crate) fn into_form(self, model: Option<ModelId>) -> Result<Form, ModelError> {
        let valid = self.0?;
        let belongs = valid.model.is_none() || valid.model == model;
        belongs.then_some(valid.form).ok_or(ModelError::ForeignVariable)
    }
}

fn common_model(a: Option<ModelId>, b: Option<ModelId>) -> Result<Option<ModelId>, ModelError> {
    match (a, b) {
        (Some(a), Some(b)) if a != b => Err(ModelError::ForeignVariable),
        _ => Ok(a.or(b)),
    }
}

impl Var {
    /// A power.
    pub fn pow(self, exponent: u32) -> Expr {
        Expr::from(self).pow(exponent)
    }
}

macro_rules! comparisons {
    ($($method:ident $relation:ident $symbol:literal,)*) => {
        comparisons!(@for Var: $($method $relation $symbol,)*);
        comparisons!(@for Expr: $($method $relation $symbol,)*);
    };
    (@for $type:ty: $($method:ident $relation:ident $symbol:literal,)*) => {
        impl $type {$(
            #[doc = concat!("The condition `self ", $symbol, " other`.")]
            pub fn $method(&self, other: impl Into<Expr>) -> Condition {
                Condition { difference: self - other, relation: Relation::$relation }
            }
        )*}
    };
}

comparisons! {
    equals Equal "=",
    differs_from NotEqual "!=",
    at_most LessOrEqual "<=",
    at_least GreaterOrEqual ">=",
    less_than Less "<",
    greater_than Greater ">",
}

impl From<Var> for Expr {
    fn from(Var { model, index }: Var) -> Self {
        Self(Ok(Valid { form: QPolynomial::variable(index).into(), model: Some(model) }))
    }
}

impl From<&Var> for Expr {
    fn from(variable: &Var) -> Self {
        Self::from(*variable)
    }
}

impl From<&Expr> for Expr {
    fn from(expression: &Expr) -> Self {
        expression.clone()
    }
}

impl From<&Rational> for Expr {
    fn from(constant: &Rational) -> Self {
        Self::from(constant.clone())
    }
}

macro_rules! constants {
    ($($type:ty),*) => {$(
        impl From<$type> for Expr {
            fn from(constant: $type) -> Self {
                Self(Ok(Valid { form: QPolynomial::constant(constant).into(), model: None }))
            }
        }
    )*};
}

constants!(i32, i64, i128, u32, u64, usize, Integer, Rational);

impl<T: Into<Expr>> Sum<T> for Expr {
    /// Sorts the terms once, where repeated `+` would do so for every summand.
    fn sum<I: Iterator<Item = T>>(summands: I) -> Self {
        let mut model = None;
        let forms = summands.map(|summand| {
            let valid = summand.into().0?;
            model = common_model(model, valid.model)?;
            Ok(valid.form)
        });
        let forms: Result<Vec<Form>, ModelError> = forms.collect();
        Self(forms.map(|forms| Valid { form: Form::sum(forms), model }))
    }
}

impl<T: Into<Expr>> Product<T> for Expr {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(Self::from(1), |product, factor| product * factor)
    }
}
