//! Residues that begin on a cache line.

use std::ops::{Deref, DerefMut};

use pulp::bytemuck::{cast_slice, cast_slice_mut};

use super::lanes::Octet;

/// The residues in a cache line.
const LINE: usize = 16;

/// A vector of residues in which no load of a kernel straddles two cache lines.
#[derive(Debug, Default)]
pub struct Aligned {
    padded: Vec<u32>,
    start: usize,
}

impl Aligned {
    /// So many zeros.
    pub fn zeros(length: usize) -> Self {
        let mut zeros = Self::default();
        zeros.resize(length);
        zeros
    }

    /// Cuts the vector to a length, or fills it up with zeros.
    pub fn resize(&mut self, length: usize) {
        if self.start + length > self.padded.capacity() {
            let mut padded = Vec::<u32>::with_capacity(length.max(2 * self.len()) + LINE);
            let start = padded.as_ptr().align_offset(LINE * size_of::<u32>()) % LINE;
            padded.resize(start, 0);
            padded.extend_from_slice(self);
            *self = Self { padded, start };
        }
        self.padded.resize(self.start + length, 0);
    }

    /// The entries, whose number must be a multiple of 8.
    #[inline(always)]
    pub(super) fn octets(&self) -> &[Octet] {
        cast_slice(self)
    }

    #[inline(always)]
    pub(super) fn octets_mut(&mut self) -> &mut [Octet] {
        cast_slice_mut(self)
    }
}

impl Clone for Aligned {
    fn clone(&self) -> Self {
        let mut copy = Self::zeros(self.len());
        copy.copy_from_slice(self);
        copy
    }
}

impl Deref for Aligned {
    type Target = [u32];

    #[inline]
    fn deref(&self) -> &[u32] {
        &self.padded[self.start..]
    }
}

impl DerefMut for Aligned {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u32] {
        &mut self.padded[self.start..]
    }
}
