//! Exact points that know their variables.

use std::fmt;
use std::sync::Arc;

use crate::model::ModelId;
use crate::{Expr, ModelError, Number, RealPoint};

/// The variables of a problem, which all its points share.
#[derive(Debug)]
pub(crate) struct Names {
    pub variables: Vec<String>,
    /// The model that built the problem, if one did.
    pub model: Option<ModelId>,
}

/// A real point with an exact coordinate for each variable of a problem.
///
/// An exact coordinate needs a polynomial of its own, which is slow to find for points of degree
/// in the hundreds. [`to_f64`](Self::to_f64) and [`to_decimals`](Self::to_decimals) need none.
#[derive(Clone, Debug)]
pub struct Point {
    names: Arc<Names>,
    inner: RealPoint,
}

impl Point {
    pub(crate) fn new(names: &Arc<Names>, inner: RealPoint) -> Self {
        Self { names: names.clone(), inner }
    }

    /// The names of the coordinates, in the problem's order.
    pub fn variables(&self) -> &[String] {
        &self.names.variables
    }

    /// The coordinate of the variable with this name.
    pub fn get(&self, name: &str) -> Option<Number> {
        let index = self.variables().iter().position(|variable| variable == name)?;
        Some(self.coordinate(index))
    }

    /// Each variable's name and coordinate.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, Number)> {
        self.variables().iter().enumerate().map(|(i, name)| (name.as_str(), self.coordinate(i)))
    }

    /// The exact value of a variable or an expression of the [`Model`](crate::Model) that built
    /// the problem.
    pub fn evaluate(&self, expression: impl Into<Expr>) -> Result<Number, ModelError> {
        let polynomial = expression.into().into_form(self.names.model)?.expand()?;
        if polynomial.variable_bound() > self.variables().len() {
            return Err(ModelError::ForeignVariable);
        }
        Ok(self.inner.value_of(&polynomial).simplified().into())
    }

    /// The coordinates as decimals with this many significant digits.
    pub fn to_decimals(&self, digits: usize) -> Vec<String> {
        let indices = 0..self.inner.dimension();
        indices.map(|index| self.inner.coordinate_decimal(index, digits.max(1))).collect()
    }

    /// The coordinates as floating-point numbers, off by less than one unit in the last place.
    pub fn to_f64(&self) -> Vec<f64> {
        const DIGITS: usize = f64::DIGITS as usize + 5;
        let parse = |decimal: &String| decimal.parse().expect("a decimal is a valid float");
        self.to_decimals(DIGITS).iter().map(parse).collect()
    }

    /// The coordinates as rational functions of one algebraic number.
    pub fn parametrization(&self) -> &RealPoint {
        &self.inner
    }

    fn coordinate(&self, index: usize) -> Number {
        self.inner.coordinate(index).simplified().into()
    }
}

impl From<Point> for RealPoint {
    fn from(point: Point) -> Self {
        point.inner
    }
}

impl fmt::Display for Point {
    /// Writes `x = 1, y = -sqrt(2)`, or decimals if a precision such as `{:.10}` is given.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = match out.precision() {
            Some(digits) => self.to_decimals(digits),
            None => self.iter().map(|(_, value)| value.to_string()).collect(),
        };
        for (index, (name, value)) in self.variables().iter().zip(values).enumerate() {
            write!(out, "{}{name} = {value}", if index == 0 { "" } else { ", " })?;
        }
        Ok(())
    }
}
