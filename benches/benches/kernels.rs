//! Each vector kernel on the best backend of this processor and on the portable one.
//! An item is one multiplication modulo the prime.

use divan::{Bencher, black_box};
use polyopt_modular::{
    Backend, ModPoly, PanelMatrix, PrimeField, Primes, QuotientRing, Seed, SparseTriangle,
};

/// The largest prime of 29 bits, the size that the engine picks for itself.
const PRIME: u32 = (1 << 29) - 3;
const LENGTH: usize = 1024;
const ROWS: usize = 256;
const BACKENDS: [Choice; 2] = [Choice::Detected, Choice::Portable];

fn main() {
    println!("detected backend: {}", Backend::detect().name());
    divan::main();
}

#[derive(Clone, Copy, Debug)]
enum Choice {
    Detected,
    Portable,
}

impl Choice {
    fn field(self) -> PrimeField {
        let backend = match self {
            Self::Detected => Backend::detect(),
            Self::Portable => Backend::portable(),
        };
        PrimeField::new(PRIME).expect("a prime").with_backend(backend)
    }
}

fn residues(count: usize) -> Vec<u32> {
    let mut random = Seed::new(count as u64).random();
    (0..count).map(|_| random.below(PRIME.into()) as u32).collect()
}

#[divan::bench(args = BACKENDS)]
fn dot(bencher: Bencher, choice: Choice) {
    let (field, a, b) = (choice.field(), residues(LENGTH), residues(LENGTH));
    bencher.counter(LENGTH).bench_local(|| field.dot(black_box(&a), black_box(&b)));
}

#[divan::bench(args = BACKENDS)]
fn matrix_times_vector(bencher: Bencher, choice: Choice) {
    let (field, matrix, vector) = (choice.field(), residues(ROWS * LENGTH), residues(LENGTH));
    let mut product = vec![0; ROWS];
    let run = || field.matrix_times_vector(black_box(&mut product), &matrix, &vector);
    bencher.counter(ROWS * LENGTH).bench_local(run);
}

#[divan::bench(args = BACKENDS)]
fn panels_times_vector(bencher: Bencher, choice: Choice) {
    let (field, vector, mut product) = (choice.field(), residues(LENGTH), vec![0; ROWS]);
    let mut matrix = PanelMatrix::zeros(ROWS, LENGTH);
    (0..ROWS).for_each(|row| matrix.set_row(row, vector.iter().copied().enumerate()));
    let run = || matrix.multiply(&field, black_box(&mut product), &vector);
    bencher.counter(ROWS * LENGTH).bench_local(run);
}

#[divan::bench(args = BACKENDS)]
fn add_multiple(bencher: Bencher, choice: Choice) {
    let (field, source, mut target) = (choice.field(), residues(LENGTH), residues(LENGTH));
    let run = || field.add_multiple(black_box(&mut target), &source, black_box(source[0]));
    bencher.counter(LENGTH).bench_local(run);
}

#[divan::bench(args = BACKENDS)]
fn scale(bencher: Bencher, choice: Choice) {
    let (field, mut vector) = (choice.field(), residues(LENGTH));
    let factor = vector[0];
    bencher.counter(LENGTH).bench_local(|| field.scale(black_box(&mut vector), black_box(factor)));
}

#[divan::bench(args = BACKENDS)]
fn add_combination(bencher: Bencher, choice: Choice) {
    let (field, rows, factors) = (choice.field(), residues(ROWS * LENGTH), residues(ROWS));
    let mut target = residues(LENGTH);
    let run = || field.add_combination(black_box(&mut target), &factors, &rows, LENGTH);
    bencher.counter(ROWS * LENGTH).bench_local(run);
}

/// A triangle with a tenth of its entries filled, and the most right-hand sides.
#[divan::bench(args = BACKENDS)]
fn sparse_solve(bencher: Bencher, choice: Choice) {
    let (field, mut random) = (choice.field(), Seed::new(0).random());
    let below = |column| (column + 1..LENGTH as u32).filter(|_| random.below(10) == 0).collect();
    let columns: Vec<Vec<u32>> = (0..LENGTH as u32).map(below).collect();
    let triangle = SparseTriangle::from_columns(LENGTH, columns.iter().map(|rows| (0, &rows[..])));
    let width = SparseTriangle::MAX_WIDTH;
    let (coefficients, mut values) = (residues(LENGTH), residues(LENGTH * width));
    let run = || triangle.solve(&field, &coefficients, black_box(&mut values), width);
    bencher.counter(triangle.entry_count() * width).bench_local(run);
}

const DEGREES: [usize; 4] = [96, 128, 260, 688];

#[divan::bench(args = DEGREES)]
fn characteristic_polynomial_by_schoolbook(bencher: Bencher, degree: usize) {
    characteristic_polynomial(bencher, degree, Choice::Detected.field());
}

#[divan::bench(args = DEGREES)]
fn characteristic_polynomial_by_transforms(bencher: Bencher, degree: usize) {
    let field = Primes::for_transforms(degree, 100, Seed::new(0)).and_then(|mut own| own.next());
    characteristic_polynomial(bencher, degree, field.expect("the degree is high enough"));
}

fn characteristic_polynomial(bencher: Bencher, degree: usize, field: PrimeField) {
    let polynomial = |length| {
        ModPoly::from_coefficients(residues(length).iter().map(|c| c % field.prime()).collect())
    };
    let (modulus, element) = (polynomial(degree + 1), polynomial(degree));
    bencher.bench_local(|| QuotientRing::new(&modulus, field)?.characteristic_polynomial(&element));
}
