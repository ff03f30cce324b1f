//! A computation modulo one prime, which can record itself for others.

use std::ops::Range;
use std::sync::Arc;

use polyopt_modular::PrimeField;
use polyopt_modular::interrupt::{cost, spend};
use polyopt_poly::ZPolynomial;

use crate::monomials::{MonomialId, MonomialTable};
use crate::trace::{Step, Trace};

/// A polynomial on a tape. Its coefficients lie in the tape's store from `start` on, at the same
/// place for every prime.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub(crate) start: u32,
    /// In a basis element these descend, and the first has coefficient 1.
    pub(crate) monomials: Arc<[MonomialId]>,
}

impl Row {
    /// A monomial with the coefficient 1 that begins every store.
    pub(crate) fn monomial(monomial: MonomialId) -> Self {
        Self { start: 0, monomials: Arc::new([monomial]) }
    }

    pub(crate) fn lead(&self) -> MonomialId {
        self.monomials[0]
    }

    /// Where the coefficients are in the store.
    pub(crate) fn span(&self) -> Range<usize> {
        self.start as usize..self.start as usize + self.monomials.len()
    }

    /// Some consecutive terms.
    pub(crate) fn terms(&self, range: Range<usize>) -> Self {
        Self { start: self.start + range.start as u32, monomials: self.monomials[range].into() }
    }
}

/// The positions of the entries that are not zero.
pub(crate) fn support_of(entries: &[u32]) -> Vec<u32> {
    let support: Vec<u32> = (0..).zip(entries).filter(|(_, c)| **c != 0).map(|(j, _)| j).collect();
    spend(entries.len() as u64 + cost::of_keeping(2 * size_of_val(&support[..])));
    support
}

pub(crate) struct Tape {
    pub(crate) field: PrimeField,
    pub(crate) table: MonomialTable,
    /// The coefficients of every row so far. It only grows.
    pub(crate) store: Vec<u32>,
    /// The steps that filled the store, if they are wanted.
    pub(crate) trace: Option<Trace>,
}

impl Tape {
    pub(crate) fn new(field: PrimeField, variables: usize) -> Self {
        spend(5000);
        Self { field, table: MonomialTable::new(variables), store: Trace::new_store(), trace: None }
    }

    pub(crate) fn recording(self) -> Self {
        Self { trace: Some(Trace::default()), ..self }
    }

    /// Reduces a polynomial. Terms that vanish are kept, since other primes need their place.
    pub(crate) fn input(&mut self, polynomial: &Arc<ZPolynomial>) -> Row {
        let terms = polynomial.terms();
        spend(200 + (terms.len() * (60 + self.table.variables())) as u64);
        let monomials =
            terms.iter().map(|(monomial, _)| self.table.intern_sparse(monomial)).collect();
        self.record(|| {
            let words = terms.iter().map(|term| i64::try_from(&term.1).ok()).collect::<Option<_>>();
            words.map_or_else(|| Step::Input(polynomial.clone()), Step::SmallInput)
        });
        let residues = self.field.reduce_integers(terms.iter().map(|term| &term.1));
        self.push(monomials, residues)
    }

    pub(crate) fn push(
        &mut self,
        monomials: Arc<[MonomialId]>,
        coefficients: impl IntoIterator<Item = u32>,
    ) -> Row {
        spend(100 + cost::of_keeping(monomials.len() * size_of::<u32>()));
        let start = self.store.len() as u32;
        self.store.extend(coefficients);
        assert!(u32::try_from(self.store.len()).is_ok(), "more than 2^32 coefficients");
        Row { start, monomials }
    }

    /// A copy of a row without its zeros.
    pub(crate) fn compact(&mut self, row: &Row) -> Row {
        let entries = self.store[row.span()].to_vec();
        let support = support_of(&entries);
        let positions = || support.iter().map(|&position| position as usize);
        let copy = self
            .push(positions().map(|j| row.monomials[j]).collect(), positions().map(|j| entries[j]));
        self.record(|| Step::Compact { span: row.span(), support });
        copy
    }

    pub(crate) fn record(&mut self, step: impl FnOnce() -> Step) {
        if let Some(trace) = &mut self.trace {
            trace.steps.push(step());
        }
    }

    /// Runs a computation that is not recorded, and whose rows are then dropped.
    pub(crate) fn aside<T>(&mut self, computation: impl FnOnce(&mut Self) -> T) -> T {
        let (stored, trace) = (self.store.len(), self.trace.take());
        let result = computation(self);
        self.store.truncate(stored);
        self.trace = trace;
        result
    }

    /// Runs an attempt, and leaves no trace of it if it gives `None`.
    pub(crate) fn attempt<T, E>(
        &mut self,
        attempt: impl FnOnce(&mut Self) -> Result<Option<T>, E>,
    ) -> Result<Option<T>, E> {
        let (stored, steps) = (self.store.len(), self.trace.as_ref().map_or(0, |t| t.steps.len()));
        let result = attempt(self)?;
        if result.is_none() {
            self.store.truncate(stored);
            self.trace.iter_mut().for_each(|trace| trace.steps.truncate(steps));
        }
        Ok(result)
    }
}
