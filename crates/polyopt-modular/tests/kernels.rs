//! Every kernel, on every backend, against one product at a time.

use polyopt_modular::{Backend, PrimeField, Random, Seed, SparseTriangle};

/// Calls `check` with random vectors, and with the largest residues, which overflow first.
fn for_each_case(check: impl Fn(&PrimeField, &mut dyn FnMut(usize) -> Vec<u32>, &mut Random)) {
    for prime in [2, 3, 251, 65_537, 536_870_909, 1_073_741_827, 2_147_483_647] {
        for backend in [Backend::portable(), Backend::detect()] {
            let field = PrimeField::new(prime).unwrap().with_backend(backend);
            let (mut entries, mut shapes) = (Seed::new(1).random(), Seed::new(2).random());
            for _ in 0..12 {
                let mut draw = |n| (0..n).map(|_| entries.below(prime.into()) as u32).collect();
                check(&field, &mut draw, &mut shapes);
                check(&field, &mut |n| vec![prime - 1; n], &mut shapes);
            }
        }
    }
}

fn plain_dot(field: &PrimeField, pairs: impl Iterator<Item = (u32, u32)>) -> u32 {
    let p = u64::from(field.prime());
    pairs.fold(0, |sum, (a, b)| (sum + u64::from(a) * u64::from(b)) % p) as u32
}

#[test]
fn only_small_primes_make_fields() {
    assert!([0, 1, 91, 2_147_483_659].into_iter().all(|n| PrimeField::new(n).is_none()));
}

#[test]
fn inverses_and_scaling() {
    for_each_case(|field, draw, _| {
        let (vector, factor) = (draw(21), draw(1)[0]);
        let mut scaled = vector.clone();
        field.scale(&mut scaled, factor);
        for (a, product) in vector.into_iter().zip(scaled) {
            assert_eq!(product, plain_dot(field, [(a, factor)].into_iter()));
            assert_eq!(field.inverse(a).map(|b| field.mul(a, b)), (a != 0).then_some(1));
        }
    });
}

#[test]
fn matrix_times_vector_and_dot() {
    for_each_case(|field, draw, shapes| {
        let (rows, columns) = (shapes.below(11) as usize, 1 + shapes.below(1200) as usize);
        let (matrix, vector) = (draw(rows * columns), draw(columns));
        let mut product = vec![0; rows];
        field.matrix_times_vector(&mut product, &matrix, &vector);
        for (row, entry) in matrix.chunks(columns).zip(product) {
            assert_eq!(entry, plain_dot(field, row.iter().copied().zip(vector.iter().copied())));
            assert_eq!(entry, field.dot(row, &vector));
        }
    });
}

#[test]
fn add_combination() {
    for_each_case(|field, draw, shapes| {
        let [count, length, stride] = [150, 90, 100].map(|bound| shapes.below(bound) as usize);
        let (before, factors, rows) = (draw(length), draw(count), draw(count * stride + length));
        let mut after = before.clone();
        field.add_combination(&mut after, &factors, &rows, stride);
        for i in 0..length {
            let products = (0..count).map(|k| (factors[k], rows[k * stride + i]));
            assert_eq!(after[i], plain_dot(field, products.chain([(before[i], 1)])));
        }
    });
}

#[test]
fn solutions_satisfy_the_triangular_system() {
    for_each_case(|field, draw, shapes| {
        let (size, width) = (130u32, 8 * (1 + shapes.below(4) as usize));
        let below = |column: u32| (column + 1..size).filter(|_| shapes.below(4) > 0).collect();
        let columns: Vec<Vec<u32>> = (0..100).map(below).collect();
        let placed = (0..).step_by(size as usize).zip(columns.iter().map(Vec::as_slice));
        let (coefficients, sides) = (draw(100 * size as usize), draw(size as usize * width));
        let mut solutions = sides.clone();
        SparseTriangle::from_columns(size as usize, placed.clone()).solve(
            field,
            &coefficients,
            &mut solutions,
            width,
        );
        let mut products = solutions.clone();
        for (column, (first, rows)) in placed.enumerate() {
            for (&row, &c) in rows.iter().zip(&coefficients[first as usize..]) {
                for side in 0..width {
                    let sum = &mut products[row as usize * width + side];
                    *sum = plain_dot(
                        field,
                        [(*sum, 1), (c, solutions[column * width + side])].into_iter(),
                    );
                }
            }
        }
        assert_eq!(products, sides);
    });
}

#[test]
fn a_matrix_in_panels_multiplies_like_its_rows() {
    let (field, mut random) =
        (PrimeField::new(536_870_909).unwrap(), polyopt_modular::Seed::new(1).random());
    for (height, width) in [(0, 3), (1, 1), (9, 70), (24, 5), (33, 130), (81, 17)] {
        let mut vector =
            || Vec::from_iter((0..width).map(|_| random.below(field.prime().into()) as u32));
        let (factor, rows) = (vector(), Vec::from_iter((0..height).map(|_| vector())));
        let mut matrix = polyopt_modular::PanelMatrix::zeros(height, width);
        (0..height).for_each(|i| matrix.set_row(i, rows[i].iter().copied().enumerate()));
        let mut product = vec![1; matrix.padded_rows()];
        matrix.multiply(&field, &mut product, &factor);
        assert_eq!(
            product[..height],
            Vec::from_iter(rows.iter().map(|row| field.dot(row, &factor)))
        );
    }
}
