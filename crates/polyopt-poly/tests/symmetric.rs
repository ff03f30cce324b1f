//! Completed squares against their plain expansion, on seeded random input.

use polyopt_modular::{Random, Seed};
use polyopt_poly::{Rational, SymmetricMatrix};

fn fraction(random: &mut Random) -> Rational {
    Rational::from_signeds(random.in_range(-3..=3), random.in_range(1..=4))
}

fn matrix(rows: &[&[i32]]) -> SymmetricMatrix {
    SymmetricMatrix::from_fn(rows.len(), |i, j| rows[i][j].into())
}

#[test]
fn the_squares_and_the_rest_expand_to_the_matrix() {
    let mut random = Seed::new(1).random();
    let mut skipped = 0;
    for _ in 0..400 {
        let size = random.below(7) as usize;
        let (count, rank) = (random.below(size as u64 + 1) as usize, random.below(8) as usize);
        let factors: Vec<Vec<Rational>> =
            (0..rank).map(|_| (0..size).map(|_| fraction(&mut random)).collect()).collect();
        // A Gram matrix, plus anything at all in the variables that stay.
        let matrix = SymmetricMatrix::from_fn(size, |i, j| {
            let noise = if j >= count { fraction(&mut random) } else { 0.into() };
            factors.iter().map(|factor| &factor[i] * &factor[j]).sum::<Rational>() + noise
        });
        let found = matrix.eliminate(count).unwrap();
        let expanded = SymmetricMatrix::from_fn(size, |i, j| {
            let rest = if j >= count { found.rest.get(j - count, i - count) } else { &0.into() };
            let terms = found.squares.iter().map(|s| &s.weight * &s.form[i] * &s.form[j]);
            terms.sum::<Rational>() + rest
        });
        assert_eq!(expanded, matrix);
        assert!(found.squares.is_sorted_by(|a, b| a.pivot < b.pivot));
        for square in &found.squares {
            assert!(square.weight > 0 && square.pivot < count && square.form.len() == size);
            assert!(square.form[..square.pivot].iter().all(|c| *c == 0));
            assert_eq!(square.form[square.pivot], 1);
        }
        skipped += count - found.squares.len();
    }
    assert!(skipped > 50);
}

#[test]
fn a_form_that_is_unbounded_below_is_refused() {
    let saddle = matrix(&[&[1], &[2, 3]]);
    assert_eq!(saddle.eliminate(2), None);
    assert_eq!(*saddle.eliminate(1).unwrap().rest.get(0, 0), -1);
    // (x + y)^2 + 2 y z: the pivot of y is zero, and its row is not.
    assert_eq!(matrix(&[&[1], &[1, 1], &[0, 1, 0]]).eliminate(2), None);
}

#[test]
fn elimination_goes_on_past_a_variable_that_dropped_out() {
    let found = matrix(&[&[2], &[2, 2], &[1, 1, 3], &[0, 0, 1, 5]]).eliminate(4).unwrap();
    let weights: Vec<_> = found.squares.iter().map(|s| (s.pivot, s.weight.to_string())).collect();
    assert_eq!(weights, [(0, "2".into()), (2, "5/2".into()), (3, "23/5".into())]);
}
