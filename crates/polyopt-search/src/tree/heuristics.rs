//! When to look for points, and from where.

use polyopt_modular::Seed;
use rayon::prelude::*;

use super::Tree;
use crate::guess::{Functions, Guess};
use crate::lifted::Lifted;
use crate::program::Program;
use crate::work::Work;

/// The attempts that run side by side.
const ATTEMPTS_PER_BATCH: u64 = 2;
/// A dense problem's guesses are cheap beside making one exact, so the best of more is taken.
const DENSE_ATTEMPTS: u64 = 8;
/// Guessing ahead of a dear step ends after this many failures.
const MOST_FAILURES_AHEAD: u64 = 100;
/// The share of all work that guessing may take just after a success, and after many failures.
const EAGER_SHARE: f64 = 0.5;
const LEAST_SHARE: f64 = 0.04;
/// The failures after which the share is halved.
const PATIENCE: f64 = 12.0;

pub(super) struct Heuristics {
    seed: Seed,
    /// The constraints with the objective's residuals, if it is a sum of squares.
    residuals: Option<Functions>,
    /// Recent solutions of relaxations.
    starts: Vec<Vec<f64>>,
    attempts: u64,
    failures: u64,
    work: Work,
}

impl Heuristics {
    pub(super) fn new(program: &Program, lifted: &Lifted, seed: Seed) -> Self {
        let residuals =
            lifted.squares.as_ref().map(|squares| Functions::of_residuals(program, squares));
        Self {
            seed: seed.with_label("starts"),
            residuals,
            starts: Vec::new(),
            attempts: 0,
            failures: 0,
            work: Work::default(),
        }
    }

    pub(super) fn remember(&mut self, start: Option<Vec<f64>>) {
        self.starts.extend(start);
        if self.starts.len() > 16 {
            self.starts.remove(0);
        }
    }
}

impl Tree {
    pub(super) fn guess_from_plain_starts(&mut self) {
        self.heuristics.starts.clear();
        self.guess_batch(if self.is_dense { DENSE_ATTEMPTS } else { ATTEMPTS_PER_BATCH });
    }

    /// Guesses until that has taken so much work in all.
    pub(super) fn guess_until(&mut self, work: u64) {
        while self.heuristics.work.0 < work && self.heuristics.failures < MOST_FAILURES_AHEAD {
            self.guess_batch(DENSE_ATTEMPTS);
        }
    }

    /// Says whether the best value fell.
    pub(super) fn guess_from_relaxation(&mut self) -> bool {
        self.guess_batch(ATTEMPTS_PER_BATCH)
    }

    pub(super) fn run_heuristics(&mut self) {
        loop {
            // While boxes have no bound, only a better point can help.
            let is_blind = self.standing.best.is_none()
                || self.queue.peek().is_some_and(|node| node.bound <= self.lifted.floor());
            let patience = if is_blind { 30.0 * PATIENCE } else { PATIENCE };
            let share =
                (EAGER_SHARE / (1.0 + self.heuristics.failures as f64 / patience)).max(LEAST_SHARE);
            if self.queue.len() + self.stuck.len() == 0
                || self.heuristics.work.0 as f64 >= share * self.work.0 as f64
            {
                return;
            }
            self.guess_batch(ATTEMPTS_PER_BATCH);
        }
    }

    fn guess_batch(&mut self, count: u64) -> bool {
        let first = self.heuristics.attempts;
        // Every other attempt starts from a relaxation, if there is a fresh one.
        let attempts: Vec<_> = (first..first + count)
            .map(|attempt| {
                (attempt, (attempt % 2 == 0).then(|| self.heuristics.starts.pop()).flatten())
            })
            .collect();
        let results: Vec<_> =
            attempts.into_par_iter().map(|(attempt, start)| self.attempt(attempt, start)).collect();
        let before = self.work;
        self.work.0 += results.iter().map(|(_, work)| work.0).sum::<u64>();
        let has_fallen = self.consider(results.into_iter().flat_map(|(guess, _)| guess).collect());
        let heuristics = &mut self.heuristics;
        heuristics.work.0 += self.work.0 - before.0;
        heuristics.attempts += count;
        heuristics.failures = if has_fallen { 0 } else { heuristics.failures + count };
        has_fallen
    }

    fn attempt(&self, attempt: u64, relaxed: Option<Vec<f64>>) -> (Option<Guess>, Work) {
        let (finder, mut work) = (self.shared().finder(), Work(10_000));
        let has_integers = self.program.integers().next().is_some();
        let rounded = relaxed
            .as_ref()
            .filter(|_| has_integers)
            .and_then(|point| finder.round(finder.root, point, &mut work));
        let mut random = self.heuristics.seed.with_number(attempt).random();
        let number = if attempt < 2 { attempt } else { 2 + random.below(1 << 20) };
        let start = relaxed.unwrap_or_else(|| finder.start(number, &mut random));
        let may_vanish =
            self.heuristics.residuals.as_ref().filter(|_| self.root.bound <= self.lifted.floor());
        let guess = rounded
            .or_else(|| finder.without_residuals(may_vanish?, &start, &mut work))
            .or_else(|| {
                if has_integers {
                    finder.dive(&start, &mut work)
                } else {
                    finder.polish(&start, &mut work)
                }
            });
        (guess, work)
    }
}
