//! Greatest common divisors.
//!
//! The gcd modulo a prime that divides no leading coefficient bounds the true degree from above. So
//! a candidate of that degree which divides both inputs is the gcd, however it was found. The
//! primes affect the time and never the result.

use malachite::base::num::arithmetic::traits::Gcd;
use malachite::base::polynomial::{BitPack, BitUnpack};
use malachite::integer_polynomial::IntegerPolynomial;
use polyopt_modular::interrupt::{cost, spend};
use polyopt_modular::{ModPoly, PrimeField, Primes, Seed, lift};

use super::UnivariatePolynomial;

/// Inputs of up to this many bits in all are tried by one integer gcd, which spares them
/// a hand-off to other threads. The bound is an estimate of where the two cost the same.
const PACKED_GCD_BITS: u64 = 20_000;

/// Room for the factor that the cofactors' values share by chance.
const SPARE_BITS: u64 = 24;

impl UnivariatePolynomial {
    /// The greatest common divisor over the rationals, as a primitive polynomial with a positive
    /// leading coefficient. It is zero only if both polynomials are.
    pub fn gcd(&self, other: &Self) -> Self {
        let (short, long) =
            if self.degree() <= other.degree() { (self, other) } else { (other, self) };
        if short.is_zero() || long.is_zero() {
            return (short + long).primitive_part();
        }
        if short.degree() == 0 {
            return Self::one();
        }
        let mut seed = long.seed(short.seed(Seed::default()));
        loop {
            spend(3000);
            if let Some(gcd) = try_gcd(short, long, seed) {
                return gcd;
            }
            seed = seed.with_label("again");
        }
    }

    /// The primitive product of the distinct irreducible factors. Zero stays zero.
    pub fn square_free_part(&self) -> Self {
        let repeated = self.gcd(&self.derivative());
        if repeated.degree() == 0 {
            return self.primitive_part();
        }
        self.checked_div(&repeated).expect("a primitive gcd divides exactly").primitive_part()
    }

    /// Whether this polynomial is not zero and has no repeated root.
    pub fn is_square_free(&self) -> bool {
        !self.is_zero() && self.gcd(&self.derivative()).degree() == 0
    }
}

/// The gcd, unless the seed's primes are unlucky.
fn try_gcd(
    short: &UnivariatePolynomial,
    long: &UnivariatePolynomial,
    seed: Seed,
) -> Option<UnivariatePolynomial> {
    let mut primes = Primes::new(seed);
    let degree = modular_gcd(short, long, primes.next()?)?.degree();
    if degree == 0 {
        return Some(UnivariatePolynomial::one());
    }
    let verified = |candidate: &UnivariatePolynomial| {
        let gcd = Some(candidate.primitive_part()).filter(|gcd| gcd.degree() == degree)?;
        short.checked_div(&gcd)?;
        long.checked_div(&gcd).map(|_| gcd)
    };
    if degree == short.degree() {
        return verified(short);
    }
    packed_gcd(short, long).and_then(|candidate| verified(&candidate)).or_else(|| {
        let image = |field| Some(modular_gcd(short, long, field)?.coefficients().to_vec());
        verified(&UnivariatePolynomial::from_coefficients(lift(primes, image).ok()?.numerators))
    })
}

fn modular_gcd(
    short: &UnivariatePolynomial,
    long: &UnivariatePolynomial,
    field: PrimeField,
) -> Option<ModPoly> {
    let image = short.reduce(field);
    (image.degree() == short.degree()).then(|| image.gcd(&long.reduce(field), &field))
}

/// A guess for small inputs: the digits of the gcd of their values at a large power of 2.
fn packed_gcd(
    short: &UnivariatePolynomial,
    long: &UnivariatePolynomial,
) -> Option<UnivariatePolynomial> {
    let bits = short.height_bits().max(long.height_bits()) + SPARE_BITS;
    (bits * long.degree() as u64 <= PACKED_GCD_BITS).then(|| {
        spend(cost::of_gcd(long.packed_bits(bits)));
        let [a, b] = [short, long].map(|p| (&p.0).bit_pack(bits));
        let gcd = malachite::Integer::from(a.unsigned_abs_ref().gcd(b.unsigned_abs_ref()));
        UnivariatePolynomial(IntegerPolynomial::bit_unpack(gcd, bits))
    })
}
