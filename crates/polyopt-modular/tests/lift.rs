//! Lifting recovers known vectors, also through bad primes.

use std::sync::atomic::{AtomicUsize, Ordering};

use malachite::{Integer, Rational};
use polyopt_modular::interrupt::{Interrupt, Interrupted};
use polyopt_modular::{LiftError, PrimeField, Primes, Random, Seed, lift};

fn integer(random: &mut Random, words: usize) -> Integer {
    let start = Integer::from(random.nonzero(9));
    (0..words).fold(start, |sum, _| (sum << 64u32) + Integer::from(random.bits()))
}

fn image(vector: &[Rational], field: PrimeField) -> Option<Vec<u32>> {
    vector.iter().map(|entry| field.reduce_rational(entry)).collect()
}

#[test]
fn vectors_of_every_shape_come_back() {
    let mut random = Seed::new(1).random();
    for case in 0..120 {
        let longest = if case % 3 == 0 { 120 } else { 8 };
        let [length, top, bottom] = [longest, 40, 40].map(|bound| random.below(bound) as usize);
        let shared = integer(&mut random, bottom);
        let vector: Vec<Rational> = (0..length)
            .map(|i| match (case % 4, i) {
                (0, _) => {
                    Rational::from_integers(integer(&mut random, top / 8), integer(&mut random, 1))
                }
                (1, 1..) => Rational::from(random.below(3)),
                _ => Rational::from_integers(integer(&mut random, top), shared.clone()),
            })
            .collect();
        let lifted = lift(Primes::new(Seed::new(case)), |field| image(&vector, field)).unwrap();
        assert_eq!(lifted.to_rationals(), vector);
    }
}

/// The primes after which a vector has come back.
fn primes_taken(vector: &[Rational]) -> usize {
    let calls = AtomicUsize::new(0);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let lifted = pool.install(|| {
        lift(Primes::new(Seed::new(3)), |field| {
            calls.fetch_add(1, Ordering::Relaxed);
            image(vector, field)
        })
    });
    assert_eq!(lifted.unwrap().to_rationals(), vector);
    calls.into_inner()
}

#[test]
fn a_shared_denominator_saves_primes() {
    let mut random = Seed::new(2).random();
    let shared = integer(&mut random, 100);
    let entry = |_| Rational::from_integers(integer(&mut random, 100), shared.clone());
    // Entry by entry it takes 2 * 6400 / 29 = 441 primes.
    assert!(primes_taken(&Vec::from_iter((0..30).map(entry))) < 290);
}

/// The first entries have numerators of 6400 bits, and a denominator with so many words more.
fn with_short_end(random: &mut Random, end_words: usize, more_words: usize) -> Vec<Rational> {
    let shared = integer(random, end_words);
    let whole = &shared * integer(random, more_words);
    let entry = |i| match i {
        ..40 => Rational::from_integers(integer(random, 100), whole.clone()),
        _ => Rational::from_integers(integer(random, end_words), shared.clone()),
    };
    (0..70).map(entry).collect()
}

#[test]
fn a_short_end_saves_more_primes() {
    let mut random = Seed::new(8).random();
    for more_words in [0, 1, 5] {
        // The numerators alone take 6400 / 29 = 221 primes, and the lattice a quarter more.
        assert!(primes_taken(&with_short_end(&mut random, 70, more_words)) < 245);
    }
}

#[test]
fn an_end_with_little_of_the_denominator_costs_few_primes() {
    let mut random = Seed::new(9).random();
    for (end_words, more_words) in [(0, 100), (1, 3), (20, 60), (70, 30)] {
        assert!(primes_taken(&with_short_end(&mut random, end_words, more_words)) < 290);
    }
}

#[test]
fn bad_primes_are_outvoted() {
    let vector = [Rational::from_integers(integer(&mut Seed::new(4).random(), 9), 77.into())];
    let forced = [7, 1_000_003, 1_000_033].map(|p| PrimeField::new(p).unwrap());
    let lifted = lift(Primes::starting_with(forced, Seed::new(5)), |field| match field.prime() {
        1_000_003 => Some(vec![1, 2]),
        1_000_033 => Some(vec![5]),
        _ => image(&vector, field),
    });
    assert_eq!(lifted.unwrap().to_rationals(), vector);
}

#[test]
fn a_computation_that_always_fails_is_reported() {
    assert_eq!(lift(Primes::new(Seed::new(6)), |_| None), Err(LiftError::NoImages));
}

#[test]
fn an_interrupt_ends_a_lift_that_never_converges() {
    let interrupt = Interrupt::default();
    let watched = interrupt.clone();
    let pool =
        rayon::ThreadPoolBuilder::new().start_handler(move |_| watched.watch_on_this_thread());
    let calls = AtomicUsize::new(0);
    let noise = |field: PrimeField| {
        if calls.fetch_add(1, Ordering::Relaxed) == 50 {
            interrupt.raise();
        }
        Some(vec![field.reduce(Seed::new(field.prime().into()).random().bits())])
    };
    let run = || Interrupt::catch(|| lift(Primes::new(Seed::new(7)), noise));
    assert_eq!(pool.build().unwrap().install(run), Err(Interrupted::Raised));
}
