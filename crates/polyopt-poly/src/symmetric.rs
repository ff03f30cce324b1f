//! Completing the squares of a quadratic form, exactly.

use malachite::base::num::arithmetic::traits::{DivExact, DivExactAssign, Lcm, SubMulAssign};
use malachite::base::num::basic::traits::{One, Zero};
use malachite::base::num::logic::traits::SignificantBits;
use malachite::{Integer, Natural, Rational};
use polyopt_modular::interrupt::{cost, spend};

/// A symmetric matrix A of rationals, which stands for the quadratic form x'Ax.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SymmetricMatrix {
    /// Each row up to the diagonal.
    rows: Vec<Vec<Rational>>,
}

/// A quadratic form as a sum of squares and a form in fewer variables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Squares {
    /// By increasing pivot.
    pub squares: Vec<Square>,
    /// The Schur complement. Its variable 0 is the first that was not eliminated.
    pub rest: SymmetricMatrix,
}

/// The term `weight * (form . x)^2`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Square {
    /// Positive.
    pub weight: Rational,
    /// The variable whose square was completed.
    pub pivot: usize,
    /// A coefficient for every variable: 0 before the pivot, and 1 at it.
    pub form: Vec<Rational>,
}

impl SymmetricMatrix {
    /// The matrix with these entries. `entry(i, j)` is called for `j <= i`, row by row.
    pub fn from_fn(size: usize, mut entry: impl FnMut(usize, usize) -> Rational) -> Self {
        spend(cost::of_keeping(size * size / 2 * size_of::<Rational>()));
        Self { rows: (0..size).map(|i| (0..=i).map(|j| entry(i, j)).collect()).collect() }
    }

    /// An entry on either side of the diagonal.
    ///
    /// # Panics
    /// If it is outside the matrix.
    pub fn get(&self, i: usize, j: usize) -> &Rational {
        &self.rows[i.max(j)][i.min(j)]
    }

    /// Completes the squares of the first `count` variables, in order. A variable that has
    /// dropped out by its turn gets no square.
    ///
    /// `None` means that the form is unbounded below for some values of the other variables: a
    /// pivot is negative, or zero in a row that is not. The work is done over one common
    /// denominator, so it is fastest when the entries share theirs.
    ///
    /// # Panics
    /// If the matrix has fewer than `count` rows.
    pub fn eliminate(&self, count: usize) -> Option<Squares> {
        let size = self.rows.len();
        assert!(count <= size, "cannot eliminate {count} of {size} variables");
        let (mut rows, denominator) = self.clear_denominators();
        let pivots = bareiss(&mut rows, count)?;
        // Fractions cost a gcd each, so they are formed only once no pivot has failed.
        let mut scale = denominator.clone();
        let mut squares = Vec::with_capacity(pivots.len());
        for pivot in pivots {
            let minor = &rows[pivot][pivot];
            let coefficient = |row: &Vec<Integer>| {
                row.get(pivot).map_or(Rational::ZERO, |entry| fraction(entry, minor))
            };
            let form = rows.iter().map(coefficient).collect();
            squares.push(Square { weight: fraction(minor, &scale), pivot, form });
            scale = minor * &denominator;
        }
        let entry = |i: usize, j: usize| fraction(&rows[count + i][count + j], &scale);
        Some(Squares { squares, rest: Self::from_fn(size - count, entry) })
    }

    fn clear_denominators(&self) -> (Vec<Vec<Integer>>, Integer) {
        let entries = self.rows.iter().flatten();
        let common =
            entries.fold(Natural::ONE, |common, entry| common.lcm(entry.denominator_ref()));
        let numerator = |entry: &Rational| {
            let size = (&common).div_exact(entry.denominator_ref()) * entry.numerator_ref();
            Integer::from_sign_and_abs(*entry >= 0u32, size)
        };
        let rows = self.rows.iter().map(|row| row.iter().map(numerator).collect()).collect();
        (rows, common.into())
    }
}

fn fraction(numerator: &Integer, denominator: &Integer) -> Rational {
    spend(cost::of_gcd(numerator.significant_bits().min(denominator.significant_bits())));
    Rational::from_integers_ref(numerator, denominator)
}

/// Bareiss's elimination of the first `count` columns of a lower triangle, which gives the positive
/// pivots. Every entry stays a minor, so each division is exact. A pivot's column is left as it
/// was at its turn.
fn bareiss(rows: &mut [Vec<Integer>], count: usize) -> Option<Vec<usize>> {
    let (mut pivots, mut previous) = (Vec::new(), Integer::ONE);
    for k in 0..count {
        let column: Vec<Integer> = rows[k..].iter().map(|row| row[k].clone()).collect();
        if column.iter().all(|entry| *entry == 0u32) {
            continue;
        }
        let (pivot, below) = column.split_first().filter(|(pivot, _)| **pivot > 0u32)?;
        for (row, coupling) in rows[k + 1..].iter_mut().zip(below) {
            let bits = pivot.significant_bits();
            let nonzero = row[k + 1..].iter().filter(|entry| *coupling != 0u32 || **entry != 0u32);
            spend(
                15 * (row.len() - k) as u64
                    + nonzero.count() as u64 * 3 * cost::of_product(bits, bits),
            );
            for (entry, other) in row[k + 1..].iter_mut().zip(below) {
                *entry *= pivot;
                entry.sub_mul_assign(coupling, other);
                entry.div_exact_assign(&previous);
            }
        }
        pivots.push(k);
        previous = pivot.clone();
    }
    Some(pivots)
}
