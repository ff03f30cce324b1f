//! The number-theoretic transform, for primes below 2^29 with enough roots of unity.
//!
//! Every stage reads two halves and interleaves its results (Pease's form), so that all stages are
//! the same loop and the compiler turns it into vector code. Values come out in bit-reversed order,
//! in which the first half of a transform is the transform of half the size.

use std::mem::swap;

use polyopt_modular::PrimeField;
use polyopt_modular::interrupt::spend;

/// A stage with fewer distinct roots repeats them to this length, to keep its inner loop long.
const SHORTEST_RUN: usize = 128;

/// Fixed factors, each with about `factor * 2^32 / p` for Shoup's multiplication.
pub(super) struct Factors {
    values: Vec<u32>,
    quotients: Vec<u32>,
}

impl Factors {
    pub(super) fn new(values: Vec<u32>, field: &PrimeField) -> Self {
        let reciprocal = u64::MAX / u64::from(field.prime());
        let quotients =
            values.iter().map(|&v| ((u64::from(v) * reciprocal) >> 32) as u32).collect();
        Self { values, quotients }
    }

    #[inline(always)]
    fn pairs(&self) -> impl Iterator<Item = (&u32, &u32)> {
        self.values.iter().zip(&self.quotients)
    }
}

/// Transforms of lengths that are powers of 2, up to a limit.
pub(super) struct Transform {
    prime: u32,
    /// The roots of each stage, and their inverses.
    forward: Vec<Factors>,
    backward: Vec<Factors>,
}

impl Transform {
    /// `None` unless the prime is below 2^29 and 1 modulo the length.
    pub(super) fn new(length: usize, field: &PrimeField) -> Option<Self> {
        let prime = field.prime();
        if prime >= 1 << 29 || prime as usize % length != 1 {
            return None;
        }
        let non_square = (2..prime).find(|&g| field.pow(g, u64::from(prime / 2)) != 1)?;
        let root = field.pow(non_square, u64::from(prime) / length as u64);
        let [forward, backward] =
            [root, field.inverse(root)?].map(|root| stages(root, length, field));
        Some(Self { prime, forward, backward })
    }

    /// The values of a polynomial with at most `length` coefficients.
    pub(super) fn values(&self, coefficients: &[u32], length: usize) -> Vec<u32> {
        let mut data = coefficients.to_vec();
        data.resize(length, 0);
        pulp::Arch::new().dispatch(Pass { transform: self, data, job: Job::Forward })
    }

    /// The products of the factors with as many of the values.
    pub(super) fn multiply(&self, values: &[u32], factors: &Factors) -> Vec<u32> {
        let data = values[..factors.values.len()].to_vec();
        pulp::Arch::new().dispatch(Pass { transform: self, data, job: Job::Multiply(factors) })
    }

    /// The coefficients of the polynomial with these values, times their number.
    pub(super) fn coefficients(&self, data: Vec<u32>) -> Vec<u32> {
        pulp::Arch::new().dispatch(Pass { transform: self, data, job: Job::Backward })
    }
}

fn stages(root: u32, length: usize, field: &PrimeField) -> Vec<Factors> {
    let mut roots = vec![1];
    let mut stages = Vec::new();
    loop {
        let run = roots.repeat(SHORTEST_RUN.div_ceil(roots.len()));
        stages.push(Factors::new(run, field));
        if 2 * roots.len() == length {
            return stages;
        }
        let mut more = roots.clone();
        field.scale(&mut more, field.pow(root, (length / 4 / roots.len()) as u64));
        roots.extend(more);
    }
}

enum Job<'a> {
    Forward,
    Backward,
    Multiply(&'a Factors),
}

/// A job, compiled once for each set of vector instructions.
struct Pass<'a> {
    transform: &'a Transform,
    data: Vec<u32>,
    job: Job<'a>,
}

impl pulp::WithSimd for Pass<'_> {
    type Output = Vec<u32>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Vec<u32> {
        let stages = if matches!(self.job, Job::Multiply(_)) { 1 } else { self.data.len().ilog2() };
        spend(self.data.len() as u64 * u64::from(stages + 2) / 3);
        let Self { transform, mut data, job } = self;
        let prime = transform.prime;
        if let Job::Multiply(factors) = job {
            for (value, factor) in data.iter_mut().zip(factors.pairs()) {
                *value = times(*value, factor, prime);
            }
            return data;
        }
        let (mut spare, count) = (vec![0; data.len()], data.len().ilog2() as usize);
        for stage in 0..count {
            if matches!(job, Job::Forward) {
                forward_stage(&data, &mut spare, &transform.forward[stage], prime);
            } else {
                backward_stage(&data, &mut spare, &transform.backward[count - 1 - stage], prime);
            }
            swap(&mut data, &mut spare);
        }
        data
    }
}

#[inline(always)]
fn forward_stage(input: &[u32], output: &mut [u32], roots: &Factors, prime: u32) {
    let (run, (low, high)) = (roots.values.len(), input.split_at(input.len() / 2));
    let output = output.as_chunks_mut::<2>().0;
    for ((low, high), output) in low.chunks(run).zip(high.chunks(run)).zip(output.chunks_mut(run)) {
        for (((&a, &b), pair), root) in low.iter().zip(high).zip(output).zip(roots.pairs()) {
            let b = times(b, root, prime);
            *pair = [below(a.wrapping_add(b), prime), below(difference(a, b, prime), prime)];
        }
    }
}

#[inline(always)]
fn backward_stage(input: &[u32], output: &mut [u32], roots: &Factors, prime: u32) {
    let (run, (low, high)) = (roots.values.len(), output.split_at_mut(input.len() / 2));
    let input = input.as_chunks::<2>().0;
    for ((low, high), input) in low.chunks_mut(run).zip(high.chunks_mut(run)).zip(input.chunks(run))
    {
        for (((low, high), pair), root) in low.iter_mut().zip(high).zip(input).zip(roots.pairs()) {
            *low = below(pair[0].wrapping_add(pair[1]), prime);
            *high = times(difference(pair[0], pair[1], prime), root, prime);
        }
    }
}

/// `a - b`, below twice the prime.
#[inline(always)]
fn difference(a: u32, b: u32, prime: u32) -> u32 {
    a.wrapping_add(prime).wrapping_sub(b)
}

/// The residue of a value below twice the prime.
#[inline(always)]
fn below(value: u32, prime: u32) -> u32 {
    value.min(value.wrapping_sub(prime))
}

/// The reduced product of a value below 2^31 and a fixed factor.
#[inline(always)]
fn times(value: u32, (&factor, &quotient): (&u32, &u32), prime: u32) -> u32 {
    let estimate = (u64::from(value).wrapping_mul(u64::from(quotient)) >> 32) as u32;
    below(value.wrapping_mul(factor).wrapping_sub(estimate.wrapping_mul(prime)), prime)
}
