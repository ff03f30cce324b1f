//! Kernels with so few products in a sum that one step of Montgomery's reduction ends it.

use super::dispatch;
use super::lanes::Lanes;
use crate::PrimeField;

impl PrimeField {
    /// Whether a sum of three products is below 2^32 p, and 2^32 has an inverse.
    pub(crate) fn has_short_sums(&self) -> bool {
        (3..1 << 30).contains(&self.prime())
    }

    /// [`add_multiple`](Self::add_multiple) on slices of one length, in a field with short sums.
    pub(super) fn add_short_multiple(&self, target: &mut [u32], source: &[u32], factor: u32) {
        let ((octets, rest), (others, others_rest)) = (target.as_chunks_mut(), source.as_chunks());
        let scaled = self.mul(factor, self.radix);
        dispatch!(self, |lanes| for (octet, other) in octets.iter_mut().zip(others) {
            let product = lanes.multiply_add(lanes.zero(), lanes.load(other), lanes.splat(scaled));
            *octet =
                lanes.below(lanes.add(*octet, lanes.reduce_short(product, self)), self.prime());
        });
        for (entry, &other) in rest.iter_mut().zip(others_rest) {
            *entry = self.add(*entry, self.mul(other, factor));
        }
    }

    /// Sets `target[i]` to `(a target[i] + b source[i] + c source[i + 1]) / 2^32`, in a field with
    /// short sums. The target has whole octets, and the source at least one entry more.
    pub(crate) fn mix(&self, target: &mut [u32], source: &[u32], [a, b, c]: [u32; 3]) {
        let sources = source.as_chunks().0.iter().zip(source[1..].as_chunks().0);
        let octets = target.as_chunks_mut().0.iter_mut().zip(sources);
        dispatch!(self, |lanes| for (octet, (here, next)) in octets {
            let mut sums = lanes.multiply_add(lanes.zero(), lanes.load(octet), lanes.splat(a));
            sums = lanes.multiply_add(sums, lanes.load(here), lanes.splat(b));
            sums = lanes.multiply_add(sums, lanes.load(next), lanes.splat(c));
            *octet = lanes.reduce_short(sums, self);
        })
    }
}
