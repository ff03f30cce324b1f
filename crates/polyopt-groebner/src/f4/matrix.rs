//! Symbolic preprocessing: from multiples of polynomials to the shape of a matrix.
//!
//! ```text
//!              pivot columns   free columns
//!   reducers [  1  *  *  *   |  *  *  *  ]   one for each pivot column
//!            [     1  *  *   |  *  *  *  ]
//!            [        ...    |    ...    ]
//!   targets  [  *  *  *  *   |  *  *  *  ]   reduced to their remainders in the free columns
//! ```
//!
//! Monomials descend within the pivot columns and within the free columns.

use polyopt_modular::SparseTriangle;
use polyopt_modular::interrupt::{checkpoint, cost, spend};

use super::reduction::{PlacedRow, Reduction};
use crate::GroebnerError;
use crate::monomials::{MonomialId, MonomialTable};
use crate::order::BlockOrder;
use crate::tape::Row;

const UNSEEN: u32 = u32::MAX;

pub(super) struct MatrixBuilder<'a> {
    table: &'a mut MonomialTable,
    /// For each monomial of the table, its column in order of discovery.
    column_of: Vec<u32>,
    /// Each column's monomial and the tail of its reducer.
    columns: Vec<(MonomialId, Option<PlacedRow>)>,
    targets: Vec<PlacedRow>,
}

impl<'a> MatrixBuilder<'a> {
    pub(super) fn new(table: &'a mut MonomialTable) -> Self {
        spend(2000 + table.len() as u64 / 2);
        Self {
            column_of: vec![UNSEEN; table.len()],
            table,
            columns: Vec::new(),
            targets: Vec::new(),
        }
    }

    /// Adds the multiple of a basis element that leads with `lcm`: as the reducer of that column
    /// if it has none, so that reducing the later ones forms the S-polynomials.
    pub(super) fn add_half_pair(
        &mut self,
        lcm: MonomialId,
        element: &Row,
    ) -> Result<(), GroebnerError> {
        if self.table.degree(lcm) > u64::from(u32::MAX) {
            return Err(GroebnerError::DegreeOverflow);
        }
        let column = self.column(lcm) as usize;
        if self.columns[column].1.is_none() {
            return self.add_reducer(column, element);
        }
        let multiplier = self.table.quotient(lcm, element.lead());
        self.add_target(element, multiplier)
    }

    pub(super) fn add_target(
        &mut self,
        row: &Row,
        multiplier: MonomialId,
    ) -> Result<(), GroebnerError> {
        let target = self.place(row.start, &row.monomials, multiplier)?;
        self.targets.push(target);
        Ok(())
    }

    fn add_reducer(&mut self, column: usize, element: &Row) -> Result<(), GroebnerError> {
        let multiplier = self.table.quotient(self.columns[column].0, element.lead());
        let tail = self.place(element.start + 1, &element.monomials[1..], multiplier)?;
        self.columns[column].1 = Some(tail);
        Ok(())
    }

    fn place(
        &mut self,
        start: u32,
        monomials: &[MonomialId],
        multiplier: MonomialId,
    ) -> Result<PlacedRow, GroebnerError> {
        spend(80 + (monomials.len() * (14 + self.table.variables() / 3)) as u64);
        let mut columns = Vec::with_capacity(monomials.len());
        for &monomial in monomials {
            let product = self.table.product(monomial, multiplier)?;
            columns.push(self.column(product));
        }
        Ok(PlacedRow { start, columns })
    }

    #[inline]
    fn column(&mut self, monomial: MonomialId) -> u32 {
        if monomial.index() >= self.column_of.len() {
            self.column_of.resize(self.table.len(), UNSEEN);
        }
        let column = &mut self.column_of[monomial.index()];
        if *column == UNSEEN {
            *column = self.columns.len() as u32;
            self.columns.push((monomial, None));
        }
        *column
    }

    /// Gives a reducer to every monomial that the basis can reduce, and sorts the columns.
    pub(super) fn finish(
        mut self,
        basis: &[&Row],
        order: &BlockOrder,
    ) -> Result<Matrix, GroebnerError> {
        let mut divisors: Vec<_> =
            basis.iter().map(|&row| (self.table.mask(row.lead()), row)).collect();
        // The shortest reducer brings in the fewest new columns.
        divisors.sort_by_key(|(_, row)| row.monomials.len());
        let mut column = 0;
        while let Some(&(monomial, ref reducer)) = self.columns.get(column) {
            // The search for a divisor, and the column's share of the sort and of its keys.
            spend(150 + divisors.len() as u64 / 2 + cost::of_keeping(4 * self.table.variables()));
            let mask = self.table.mask(monomial);
            let candidates = divisors.iter().filter(|(lead, _)| lead.may_divide(mask));
            if reducer.is_none()
                && let Some(row) =
                    candidates.map(|d| d.1).find(|row| self.table.divides(row.lead(), monomial))
            {
                self.add_reducer(column, row)?;
            }
            column += 1;
        }
        Ok(self.into_sorted(order))
    }

    fn into_sorted(mut self, order: &BlockOrder) -> Matrix {
        let mut sorted: Vec<usize> = (0..self.columns.len()).collect();
        order.sort_descending(&mut sorted, self.table, |column| self.columns[column].0);
        let (pivots, free): (Vec<usize>, Vec<usize>) =
            sorted.iter().partition(|&&column| self.columns[column].1.is_some());
        let mut position = vec![0; sorted.len()];
        (0..).zip(pivots.iter().chain(&free)).for_each(|(new, &old)| position[old] = new);
        let mut reducers: Vec<_> =
            pivots.iter().filter_map(|&c| self.columns[c].1.take()).collect();
        for row in reducers.iter_mut().chain(&mut self.targets) {
            checkpoint();
            row.columns.iter_mut().for_each(|column| *column = position[*column as usize]);
        }
        let free = free.into_iter().map(|column| self.columns[column].0).collect();
        Matrix { reducers, targets: self.targets, free }
    }
}

pub(super) struct Matrix {
    /// The tail of the reducer of each pivot column.
    reducers: Vec<PlacedRow>,
    targets: Vec<PlacedRow>,
    free: Vec<MonomialId>,
}

impl Matrix {
    pub(super) fn free_monomials(&self) -> &[MonomialId] {
        &self.free
    }

    /// The numbers of reducers, of targets and of free columns.
    pub(super) fn size(&self) -> [usize; 3] {
        [self.reducers.len(), self.targets.len(), self.free.len()]
    }

    /// The reduction of all targets.
    pub(super) fn reduction(&self) -> Reduction {
        self.reduction_with(self.targets.clone(), |_| true)
    }

    /// The reduction of some targets, by only the reducers that they reach.
    pub(super) fn reduction_of(&self, targets: &[usize]) -> Reduction {
        let targets: Vec<_> = targets.iter().map(|&i| self.targets[i].clone()).collect();
        let mut reached = vec![false; self.reducers.len() + self.free.len()];
        targets.iter().flat_map(|row| &row.columns).for_each(|&c| reached[c as usize] = true);
        for (pivot, reducer) in self.reducers.iter().enumerate() {
            if reached[pivot] {
                reducer.columns.iter().for_each(|&c| reached[c as usize] = true);
            }
        }
        self.reduction_with(targets, |pivot| reached[pivot])
    }

    fn reduction_with(
        &self,
        targets: Vec<PlacedRow>,
        needed: impl Fn(usize) -> bool + Clone,
    ) -> Reduction {
        let reducers = self.reducers.iter().enumerate().map(move |(pivot, row)| {
            (row.start, if needed(pivot) { &row.columns[..] } else { &[] })
        });
        let (pivots, free) = (self.reducers.len(), self.free.len());
        Reduction {
            reducers: SparseTriangle::from_columns(pivots + free, reducers),
            targets,
            pivots,
            free,
            is_tagged: false,
        }
    }
}
