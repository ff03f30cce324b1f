//! Counted work is the same on any number of threads, whatever races there are.

use malachite::{Integer, Rational};
use polyopt_modular::interrupt::{Cached, Meter, join, parallel_map, spend, unmetered};
use polyopt_modular::{PrimeField, Primes, Seed, lift};
use rayon::prelude::*;

fn total(threads: usize, job: impl FnOnce() + Send) -> u64 {
    let meter = Meter::under_this_thread();
    let interrupt = meter.interrupt().clone();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .start_handler(move |_| interrupt.watch_on_this_thread());
    meter.grant(u64::MAX);
    pool.build().unwrap().install(job);
    meter.spent()
}

/// Spends 66 units in many tasks, which give other threads time to steal.
fn scattered_work() {
    let task = |_: &()| {
        std::thread::yield_now();
        spend(1);
    };
    parallel_map(&[(); 64], task);
    join(|| task(&()), || task(&()));
}

#[test]
fn unmetered_work_stays_off_the_count_when_tasks_are_stolen() {
    for threads in [1, 2, 4, 8] {
        let task = |i| if i % 2 == 0 { scattered_work() } else { unmetered(scattered_work) };
        assert_eq!(total(threads, || (0..100).into_par_iter().for_each(task)), 50 * 66);
    }
}

#[test]
fn a_cached_value_is_paid_for_once_whoever_computes_it_first() {
    for threads in [1, 2, 4, 8] {
        let cells: [Cached<()>; 10] = Default::default();
        let ask = |i: usize| *cells[i % 10].get_or(scattered_work);
        let task = |i| if i < 50 { unmetered(|| ask(i)) } else { ask(i) };
        assert_eq!(total(threads, || (0..100).into_par_iter().for_each(task)), 10 * 66);
    }
}

#[test]
fn a_lift_pays_only_for_the_primes_up_to_the_deciding_one() {
    let long = |shift: u32| (Integer::from(1) << shift) + Integer::from(1);
    let vector = [3000, 2900].map(|shift| Rational::from_integers(long(shift), long(2500)));
    let image = |field: PrimeField| {
        // Uneven work makes the images arrive out of order.
        (0..field.prime() % 50).for_each(|_| std::thread::yield_now());
        spend(field.prime().into());
        vector.iter().map(|entry| field.reduce_rational(entry)).collect()
    };
    let job = || assert_eq!(lift(Primes::new(Seed::new(1)), image).unwrap().to_rationals(), vector);
    let alone = total(1, job);
    assert!(alone > 100 << 28);
    assert_eq!([2, 4, 8].map(|threads| total(threads, job)), [alone; 3]);
}
