//! The number-theoretic transform, for primes below 2^29 with enough roots of unity.
//!
//! A polynomial with r 2^k coefficients is taken modulo 2^k factors `x^r - w` of `x^(r 2^k) - 1`.
//! With r from 4 to 7 little of a length is wasted, and the short products that remain cost no more
//! than the stages that they replace.
//!
//! Every stage reads two halves and interleaves its results (Pease's form), so that all stages are
//! the same loop. The result has r rows, one for each power of x, with the factors in bit-reversed
//! order. So the first halves of the rows are the transform of half the length.

use std::cell::Cell;
use std::mem::swap;

use super::lanes::{Lanes, Octet};
use super::{Aligned, dispatch};
use crate::PrimeField;
use crate::interrupt::{cost, spend};

/// Fixed factors, each octet with about `factor * 2^32 / p` for Shoup's multiplication.
#[derive(Clone, Debug)]
struct Roots(Aligned);

impl Roots {
    fn new(values: &[u32], field: &PrimeField) -> Self {
        let reciprocal = u64::MAX / u64::from(field.prime());
        let [high, low] = [(reciprocal >> 32) as u32, reciprocal as u32];
        let mut pairs = Aligned::zeros(2 * values.len());
        let slots = pairs.octets_mut().as_chunks_mut().0.iter_mut().zip(values.as_chunks().0);
        dispatch!(field, |lanes| for (pair, &octet) in slots {
            let whole = lanes.mul_low(octet, [high; 8]);
            *pair = [octet, lanes.add(whole, lanes.mul_high(octet, [low; 8]))];
        });
        Self(pairs)
    }

    #[inline(always)]
    fn pairs(&self) -> &[[Octet; 2]] {
        self.0.octets().as_chunks().0
    }
}

thread_local! {
    /// The second buffer of a transform, which would cost a tenth of it to allocate.
    static SPARE: Cell<Aligned> = Cell::default();
}

fn take_spare(length: usize) -> Aligned {
    let mut spare = SPARE.take();
    spare.resize(length);
    spare
}

/// The fewest rows of a transform. It has less than twice as many.
const LEAST_ROWS: usize = 4;

/// The transform b of a fixed polynomial, as the rows `w b_1, ..., w b_(r-1), b_0, ..., b_(r-1)`.
/// They are scaled to undo the factors that a product and the way back bring in.
#[derive(Clone, Debug)]
pub(crate) struct Factors(Aligned);

/// The transforms of one length and of half that.
#[derive(Clone, Debug)]
pub(crate) struct Transform {
    field: PrimeField,
    rows: usize,
    /// The roots of the first stages, each repeated to fill an octet, and then those of the last,
    /// which begin with those of all others. Then their inverses.
    forward: [Roots; 2],
    backward: [Roots; 2],
    /// The number w of each factor.
    twists: Roots,
}

impl Transform {
    /// The least length that holds so many coefficients, which must be at least 64, and the order
    /// of the root of unity that it takes.
    pub(crate) fn fitting(coefficients: usize) -> (usize, usize) {
        let order = 1 << (coefficients / LEAST_ROWS).ilog2();
        let length = coefficients.next_multiple_of(order);
        (length, 1 << (length / LEAST_ROWS).ilog2())
    }

    /// For a [fitting](Self::fitting) length. `None` unless the prime is below 2^29 and has the root.
    pub(crate) fn new(length: usize, field: &PrimeField) -> Option<Self> {
        let (prime, (_, order)) = (field.prime(), Self::fitting(length));
        if prime >= 1 << 29 || prime as usize % order != 1 {
            return None;
        }
        spend(3000 + length as u64);
        let non_square = (2..prime).find(|&g| field.pow(g, u64::from(prime / 2)) != 1)?;
        let root = field.pow(non_square, u64::from(prime) / order as u64);
        let [forward, backward] = [root, field.inverse(root)?].map(|r| roots(r, order, field));
        let twists = Vec::from_iter(forward.iter().flat_map(|&root| [root, field.neg(root)]));
        let stages = |roots: Vec<u32>| {
            let first = [1, 2, 4].map(|count| roots[..count].repeat(8 / count)).concat();
            [first, roots].map(|roots| Roots::new(&roots, field))
        };
        Some(Self {
            field: *field,
            rows: length / order,
            forward: stages(forward),
            backward: stages(backward),
            twists: Roots::new(&twists, field),
        })
    }

    /// The transform of a polynomial with at most `length` coefficients.
    pub(crate) fn values(&self, coefficients: &[u32], length: usize) -> Aligned {
        let (mut data, mut spare) = (Aligned::zeros(length), take_spare(length));
        data[..coefficients.len()].copy_from_slice(coefficients);
        spend(cost_of_transform(length));
        let prime = self.field.prime();
        dispatch!(self.field, |lanes| {
            for stage in 0..(length / self.rows).ilog2() {
                let roots = of_stage(&self.forward, stage);
                forward_stage(lanes, data.octets(), spare.octets_mut(), roots, prime);
                swap(&mut data, &mut spare);
            }
            for octet in data.octets_mut() {
                *octet = lanes.below(lanes.below(*octet, 2 * prime), prime);
            }
        });
        SPARE.set(spare);
        data
    }

    /// The transform of a polynomial, prepared for [`multiply`](Self::multiply).
    pub(crate) fn factors(&self, coefficients: &[u32], length: usize) -> Factors {
        let (field, width) = (&self.field, length / self.rows);
        let mut scaled = coefficients.to_vec();
        field.scale(&mut scaled, field.mul(field.radix, field.neg(field.prime() / width as u32)));
        let (values, prime) = (self.values(&scaled, length), field.prime());
        let mut rows = Aligned::zeros(2 * length - width);
        rows[length - width..].copy_from_slice(&values);
        let twisted =
            rows.octets_mut().chunks_mut(width / 8).zip(values.octets().chunks(width / 8).skip(1));
        dispatch!(field, |lanes| for (row, values) in twisted {
            for ((octet, &value), twist) in row.iter_mut().zip(values).zip(self.twists.pairs()) {
                *octet = lanes.below(times(lanes, value, twist, prime), prime);
            }
        });
        Factors(rows)
    }

    /// The transform of a product. It has the length of the factors, which may be half that of the values.
    pub(crate) fn multiply(&self, values: &Aligned, Factors(factors): &Factors) -> Aligned {
        let mut products = Aligned::zeros(factors.len() / (2 * self.rows - 1) * self.rows);
        spend(cost::of_kernel(products.len() * self.rows / 2));
        let (output, a, b, field) =
            (products.octets_mut(), values.octets(), factors.octets(), &self.field);
        dispatch!(field, |lanes| match self.rows {
            4 => multiply_blocks::<_, 4>(lanes, field, output, a, b),
            5 => multiply_blocks::<_, 5>(lanes, field, output, a, b),
            6 => multiply_blocks::<_, 6>(lanes, field, output, a, b),
            _ => multiply_blocks::<_, 7>(lanes, field, output, a, b),
        });
        products
    }

    /// The coefficients of a [product](Self::multiply), or of a sum of such.
    pub(crate) fn coefficients(&self, mut data: Aligned) -> Aligned {
        let (mut spare, prime) = (take_spare(data.len()), self.field.prime());
        spend(cost_of_transform(data.len()));
        dispatch!(self.field, |lanes| {
            for stage in (0..(data.len() / self.rows).ilog2()).rev() {
                let roots = of_stage(&self.backward, stage);
                backward_stage(lanes, data.octets(), spare.octets_mut(), roots, prime);
                swap(&mut data, &mut spare);
            }
            for octet in data.octets_mut() {
                *octet = lanes.below(*octet, prime);
            }
        });
        SPARE.set(spare);
        data
    }
}

#[inline(always)]
fn multiply_blocks<L: Lanes, const ROWS: usize>(
    lanes: L,
    field: &PrimeField,
    output: &mut [Octet],
    values: &[Octet],
    factors: &[Octet],
) {
    let (width, stride) = (output.len() / ROWS, values.len() / ROWS);
    for block in 0..width {
        let mut sums = [lanes.zero(); ROWS];
        for j in 0..ROWS {
            let value = lanes.load(&values[j * stride + block]);
            for (i, sum) in sums.iter_mut().enumerate() {
                let factor = lanes.load(&factors[(ROWS - 1 + i - j) * width + block]);
                *sum = lanes.multiply_add(*sum, value, factor);
            }
        }
        for (i, sum) in sums.into_iter().enumerate() {
            output[i * width + block] = lanes.reduce_short(sum, field);
        }
    }
}

fn cost_of_transform(length: usize) -> u64 {
    100 + length as u64 * u64::from(length.ilog2() + 3) / 10
}

/// The first half of the powers of a root of unity, in bit-reversed order.
fn roots(root: u32, order: usize, field: &PrimeField) -> Vec<u32> {
    let mut roots = vec![1];
    while 2 * roots.len() < order {
        let known = roots.len();
        roots.extend_from_within(..);
        field.scale(&mut roots[known..], field.pow(root, (order / 4 / known) as u64));
    }
    roots
}

#[inline(always)]
fn of_stage([first, last]: &[Roots; 2], stage: u32) -> &[[Octet; 2]] {
    match stage.checked_sub(3) {
        Some(doublings) => &last.pairs()[..1 << doublings],
        None => &first.pairs()[stage as usize..][..1],
    }
}

/// Its input and output are below 4p.
#[inline(always)]
fn forward_stage<L: Lanes>(
    lanes: L,
    input: &[Octet],
    output: &mut [Octet],
    roots: &[[Octet; 2]],
    prime: u32,
) {
    let (low, high) = input.split_at(input.len() / 2);
    for (i, ((&a, &b), pair)) in low.iter().zip(high).zip(output.as_chunks_mut().0).enumerate() {
        let a = lanes.below(a, 2 * prime);
        let b = times(lanes, b, &roots[i & (roots.len() - 1)], prime);
        *pair = lanes.interleave(lanes.add(a, b), lanes.sub(lanes.add(a, [2 * prime; 8]), b));
    }
}

/// Its input and output are below 2p.
#[inline(always)]
fn backward_stage<L: Lanes>(
    lanes: L,
    input: &[Octet],
    output: &mut [Octet],
    roots: &[[Octet; 2]],
    prime: u32,
) {
    let (low, high) = output.split_at_mut(input.len() / 2);
    for (i, ((low, high), &pair)) in low.iter_mut().zip(high).zip(input.as_chunks().0).enumerate() {
        let [a, b] = lanes.deinterleave(pair);
        let difference = lanes.sub(lanes.add(a, [2 * prime; 8]), b);
        *low = lanes.below(lanes.add(a, b), 2 * prime);
        *high = times(lanes, difference, &roots[i & (roots.len() - 1)], prime);
    }
}

/// The products, below 2p, of values below 2^31 and fixed factors.
#[inline(always)]
fn times<L: Lanes>(
    lanes: L,
    values: Octet,
    &[factors, quotients]: &[Octet; 2],
    prime: u32,
) -> Octet {
    let estimates = lanes.mul_high(values, quotients);
    lanes.sub(lanes.mul_low(values, factors), lanes.mul_low(estimates, [prime; 8]))
}
