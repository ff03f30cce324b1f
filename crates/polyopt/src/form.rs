//! An expression as it was built, before it joins a problem's graph.

use std::collections::HashMap;
use std::sync::Arc;

use polyopt_problem::{Expansion, GraphBuilder};

use crate::limits::MAX_NESTING;
use crate::{ExpansionError, QPolynomial, Rational};

type Result<T> = std::result::Result<T, ExpansionError>;

/// A polynomial plus multiples of products that are not multiplied out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Form {
    plain: QPolynomial,
    products: Vec<(Rational, Arc<Product>)>,
    depth: usize,
}

#[derive(Debug)]
enum Product {
    Pair(Form, Form),
    Power(Form, u32),
}

impl From<QPolynomial> for Form {
    fn from(plain: QPolynomial) -> Self {
        Self { plain, ..Self::default() }
    }
}

impl Form {
    /// Sorts the terms once, however many summands there are.
    pub(crate) fn sum(summands: impl IntoIterator<Item = Self>) -> Self {
        let (mut sum, mut plains) = (Self::default(), Vec::new());
        for Self { plain, mut products, depth } in summands {
            if products.len() > sum.products.len() {
                std::mem::swap(&mut products, &mut sum.products);
            }
            sum.products.append(&mut products);
            sum.depth = sum.depth.max(depth);
            plains.push(plain);
        }
        Self { plain: plains.into_iter().sum(), ..sum }
    }

    pub(crate) fn negated(mut self) -> Self {
        self.products.iter_mut().for_each(|(factor, _)| *factor = -&*factor);
        Self { plain: -self.plain, ..self }
    }

    pub(crate) fn times(self, other: Self) -> Result<Self> {
        let constant = |form: &Self| form.plain.as_constant().filter(|_| form.products.is_empty());
        match (constant(&self), constant(&other)) {
            (Some(factor), _) => other.scaled(factor),
            (_, Some(factor)) => self.scaled(factor),
            _ if self.is_term() && other.is_term() => {
                Ok(Expansion::new().product(&self.plain, &other.plain)?.into())
            }
            _ => Self::deferred(self.depth.max(other.depth), Product::Pair(self, other)),
        }
    }

    pub(crate) fn power(&self, exponent: u32) -> Result<Self> {
        if self.is_term() || exponent == 0 {
            return Ok(Expansion::new().power(&self.plain, exponent)?.into());
        }
        Self::deferred(self.depth, Product::Power(self.clone(), exponent))
    }

    /// The polynomial in the variables.
    pub(crate) fn expand(&self) -> Result<QPolynomial> {
        let mut lowering = Lowering::default();
        let mut expression = lowering.lower(self)?;
        let variables = self.variable_bound(&mut HashMap::new());
        Ok(lowering.builder.finish(&mut [&mut expression], variables, |v| v).expand(&expression))
    }

    fn variable_bound(&self, known: &mut HashMap<*const Product, usize>) -> usize {
        self.products.iter().fold(self.plain.variable_bound(), |bound, (_, product)| {
            let own =
                known.get(&Arc::as_ptr(product)).copied().unwrap_or_else(|| match &**product {
                    Product::Pair(a, b) => a.variable_bound(known).max(b.variable_bound(known)),
                    Product::Power(base, _) => base.variable_bound(known),
                });
            known.insert(Arc::as_ptr(product), own);
            bound.max(own)
        })
    }

    fn is_term(&self) -> bool {
        self.products.is_empty() && self.plain.terms().len() <= 1
    }

    fn scaled(mut self, factor: Rational) -> Result<Self> {
        let mut expansion = Expansion::new();
        for (own, _) in &mut self.products {
            *own = expansion.multiply(own, &factor)?;
        }
        Ok(Self { plain: expansion.product(&self.plain, &QPolynomial::constant(factor))?, ..self })
    }

    /// Lowering and dropping recurse, so a form that gets too deep is multiplied out.
    fn deferred(depth: usize, product: Product) -> Result<Self> {
        let products = vec![(1.into(), Arc::new(product))];
        let form = Self { plain: QPolynomial::zero(), products, depth: depth + 1 };
        if form.depth < MAX_NESTING { Ok(form) } else { form.expand().map(Self::from) }
    }
}

/// Turns forms, which must outlive it, into expressions of one graph.
#[derive(Default)]
pub(crate) struct Lowering {
    pub(crate) builder: GraphBuilder,
    known: HashMap<*const Product, QPolynomial>,
}

impl Lowering {
    pub(crate) fn lower(&mut self, form: &Form) -> Result<QPolynomial> {
        let mut summands = vec![form.plain.clone()];
        for (factor, product) in &form.products {
            if !self.known.contains_key(&Arc::as_ptr(product)) {
                let expression = self.lower_product(product)?;
                self.known.insert(Arc::as_ptr(product), expression);
            }
            summands.push(self.known[&Arc::as_ptr(product)].scale(factor));
        }
        Ok(summands.into_iter().sum())
    }

    /// A program may build as much as it likes, so each operation has a budget of its own.
    fn lower_product(&mut self, product: &Product) -> Result<QPolynomial> {
        let (left, right) = match product {
            Product::Pair(a, b) => (self.lower(a)?, self.lower(b)?),
            Product::Power(base, _) => (self.lower(base)?, QPolynomial::zero()),
        };
        *self.builder.expansion() = Expansion::new();
        let expression = match product {
            Product::Pair(..) => self.builder.product(&left, &right)?,
            Product::Power(_, exponent) => self.builder.power(&left, *exponent)?,
        };
        self.builder.settle(expression)
    }
}
