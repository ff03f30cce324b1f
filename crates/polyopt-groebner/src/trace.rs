//! The arithmetic of a computation with its monomials taken out.
//!
//! A trace is plain data: the input's integers, and for each matrix the positions of its entries.
//! Replaying it is a pure function of a prime. It hashes no monomial, searches for no divisor and
//! reduces no row to zero.

use std::ops::Range;
use std::sync::Arc;

use polyopt_modular::PrimeField;
use polyopt_modular::interrupt::spend;
use polyopt_poly::ZPolynomial;

use crate::f4::{Echelon, Reduction};

#[derive(Default)]
pub(crate) struct Trace {
    pub(crate) steps: Vec<Step>,
}

/// Each step appends coefficients to the store.
pub(crate) enum Step {
    Input(Arc<ZPolynomial>),
    /// Coefficients that fit in words, which are read several times as fast.
    SmallInput(Vec<i64>),
    /// The remainders of the targets, whole.
    Remainders(Reduction),
    /// The reduced echelon form of the remainders. Row `i` is zero outside `supports[i]`, which
    /// begins with its pivot.
    Echelon {
        reduction: Reduction,
        supports: Vec<Vec<u32>>,
    },
    /// The entries of a part of the store that are in `support`. The others are zero.
    Compact {
        span: Range<usize>,
        support: Vec<u32>,
    },
}

impl Trace {
    /// A store holds the number 1 before the first step.
    pub(crate) fn new_store() -> Vec<u32> {
        vec![1]
    }

    /// The store for another prime, or `None` if the matrices take another shape there: then
    /// that prime, or the one that the trace was learnt on, is unlucky.
    pub(crate) fn replay(&self, field: &PrimeField) -> Option<Vec<u32>> {
        self.replay_varied(field, None)
    }

    /// [`replay`](Self::replay), with another value at one position of the input.
    pub(crate) fn replay_varied(
        &self,
        field: &PrimeField,
        change: Option<(usize, u32)>,
    ) -> Option<Vec<u32>> {
        let mut store = Self::new_store();
        for step in &self.steps {
            if let Some((position, value)) = change.filter(|change| change.0 < store.len()) {
                store[position] = value;
            }
            match step {
                Step::Input(polynomial) => {
                    store.extend(
                        field.reduce_integers(polynomial.terms().iter().map(|term| &term.1)),
                    );
                }
                Step::SmallInput(words) => {
                    spend(2 * words.len() as u64);
                    store.extend(words.iter().map(|&word| {
                        let size = field.reduce(word.unsigned_abs());
                        std::hint::select_unpredictable(word < 0, field.neg(size), size)
                    }));
                }
                Step::Remainders(reduction) => store.extend(reduction.remainders(field, &store)),
                Step::Echelon { reduction, supports } => {
                    let echelon = Echelon::of(reduction, field, &store);
                    if echelon.rank() != supports.len() {
                        return None;
                    }
                    for (row, support) in echelon.rows().zip(supports) {
                        (row[support[0] as usize] == 1).then_some(())?;
                        append_matching(&mut store, row, support)?;
                    }
                }
                Step::Compact { span, support } => {
                    let row = store[span.clone()].to_vec();
                    append_matching(&mut store, &row, support)?;
                }
            }
        }
        Some(store)
    }
}

/// Appends the entries in `support`, if the row is zero elsewhere.
fn append_matching(store: &mut Vec<u32>, row: &[u32], support: &[u32]) -> Option<()> {
    let start = store.len();
    store.extend(support.iter().map(|&column| row[column as usize]));
    let count = |entries: &[u32]| entries.iter().filter(|&&entry| entry != 0).count();
    (count(&store[start..]) == count(row)).then_some(())
}
