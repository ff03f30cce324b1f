//! What common operations [`spend`](super::spend). Like every charge, these are estimates, which
//! were checked against the times of whole runs.

/// Memory costs more than it takes to fill, so that an allowance bounds it too.
const UNITS_PER_BYTE: u64 = 3;

/// Smaller buffers are reused by the allocator, and never add up to much.
const LARGE_BUFFER_BYTES: usize = 1 << 20;

/// Holding on to memory.
pub const fn of_keeping(bytes: usize) -> u64 {
    UNITS_PER_BYTE.saturating_mul(bytes as u64)
}

/// A buffer that may soon be freed.
pub const fn of_buffer(bytes: usize) -> u64 {
    if bytes < LARGE_BUFFER_BYTES { 0 } else { of_keeping(bytes) }
}

/// So many products of residues in a vector kernel.
pub const fn of_kernel(products: usize) -> u64 {
    20 + products as u64 / 7
}

/// A product or a quotient of integers with so many bits.
pub fn of_product(a: u64, b: u64) -> u64 {
    let (short, long) = (a.min(b).div_ceil(64), a.max(b).div_ceil(64));
    // Schoolbook, then Toom's methods, then transforms.
    let per_word = if short <= 36 { short } else { (6 * short.isqrt()).min(400) };
    if a + b <= 64 { 10 } else { long.saturating_mul(per_word + 1).saturating_add(40) }
}

/// A greatest common divisor of integers with so many bits.
pub fn of_gcd(bits: u64) -> u64 {
    (3 * bits).saturating_add(of_product(bits, bits).saturating_mul(8))
}
