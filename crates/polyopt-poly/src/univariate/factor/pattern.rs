//! Factoring modulo an odd prime: by degree first, then by Cantor and Zassenhaus's splitting.

use polyopt_modular::interrupt::spend;
use polyopt_modular::{ModPoly, PrimeField, QuotientRing, Random};

use crate::UnivariatePolynomial;

/// Up to this degree each Frobenius image is a power; past it, a matrix built once pays off.
const POWERING_DEGREE: usize = 4;

/// The irreducible factors of a square-free polynomial modulo a prime, grouped by degree.
pub(super) struct Pattern {
    pub(super) field: PrimeField,
    /// Each degree that occurs, with the product of the factors of that degree.
    groups: Vec<(usize, ModPoly)>,
}

impl Pattern {
    /// The factors up to `highest_degree`, and all of them if that is half the degree. `None` if
    /// the prime lowers the degree or makes roots meet.
    pub(super) fn new(
        polynomial: &UnivariatePolynomial,
        field: PrimeField,
        highest_degree: usize,
    ) -> Option<Self> {
        let mut rest = polynomial.reduce(field).monic(&field);
        if rest.degree() < polynomial.degree()
            || rest.gcd(&rest.derivative(&field), &field).degree() > 0
        {
            return None;
        }
        let ring = QuotientRing::new(&rest, field)?;
        let matrix = (highest_degree > POWERING_DEGREE).then(|| frobenius_matrix(&ring));
        let (mut groups, mut power, mut degree) = (Vec::new(), ModPoly::x(), 0);
        while degree < highest_degree && 2 * (degree + 1) <= rest.degree() {
            degree += 1;
            power = match &matrix {
                Some(matrix) => apply(&ring, matrix, &power),
                None => ring.pow(&power, field.prime().into()),
            };
            let group = rest.gcd(&power.sub(&ModPoly::x(), &field), &field);
            if group.degree() > 0 {
                rest = rest.div_rem(&group, &field).0;
                groups.push((degree, group));
            }
        }
        if (1..2 * (degree + 1)).contains(&rest.degree()) {
            groups.push((rest.degree(), rest));
        }
        Some(Self { field, groups })
    }

    fn degrees(&self) -> impl Iterator<Item = usize> + '_ {
        self.groups
            .iter()
            .flat_map(|(degree, group)| std::iter::repeat_n(*degree, group.degree() / degree))
    }

    pub(super) fn factor_count(&self) -> usize {
        self.degrees().count()
    }

    pub(super) fn total_degree(&self) -> usize {
        self.degrees().sum()
    }

    /// For each degree, whether some product of the factors has it.
    pub(super) fn subset_degrees(&self) -> Vec<bool> {
        let mut reached = vec![false; self.total_degree() + 1];
        reached[0] = true;
        for degree in self.degrees() {
            (degree..reached.len()).rev().for_each(|sum| reached[sum] |= reached[sum - degree]);
        }
        reached
    }

    /// The monic irreducible factors.
    pub(super) fn factors(&self, random: &mut Random) -> Vec<ModPoly> {
        let (mut pending, mut factors) = (self.groups.clone(), Vec::new());
        while let Some((degree, group)) = pending.pop() {
            if group.degree() == degree {
                factors.push(group);
                continue;
            }
            let part = random_divisor(&group, degree, self.field, random);
            let parts = [group.div_rem(&part, &self.field).0, part];
            pending.extend(parts.into_iter().filter(|p| p.degree() > 0).map(|p| (degree, p)));
        }
        factors
    }
}

/// Row `i` holds the coefficients of `x^(i p)`.
fn frobenius_matrix(ring: &QuotientRing) -> Vec<u32> {
    let step = ring.pow(&ModPoly::x(), ring.field().prime().into());
    // A product by this matrix costs half of one that must be reduced.
    let times_step = rows_from(ring, step, |row| ring.mul(row, &ModPoly::x()));
    rows_from(ring, ModPoly::one(), |row| apply(ring, &times_step, row))
}

/// The square matrix in which each row gives the next.
fn rows_from(ring: &QuotientRing, first: ModPoly, next: impl Fn(&ModPoly) -> ModPoly) -> Vec<u32> {
    let degree = ring.modulus().degree();
    let mut matrix = vec![0; degree * degree];
    let elements = std::iter::successors(Some(first), |element| Some(next(element)));
    for (row, element) in matrix.chunks_mut(degree).zip(elements) {
        row[..element.coefficients().len()].copy_from_slice(element.coefficients());
    }
    matrix
}

fn apply(ring: &QuotientRing, matrix: &[u32], element: &ModPoly) -> ModPoly {
    let degree = ring.modulus().degree();
    spend((degree * degree / 8) as u64);
    let mut image = vec![0; degree];
    ring.field().add_combination(&mut image, element.coefficients(), matrix, degree);
    ModPoly::from_coefficients(image)
}

/// The product of the factors, all of one degree, at which a random element's trace is a square.
fn random_divisor(
    group: &ModPoly,
    degree: usize,
    field: PrimeField,
    random: &mut Random,
) -> ModPoly {
    let ring = QuotientRing::new(group, field).expect("a group has a factor");
    let prime = u64::from(field.prime());
    let element = ModPoly::from_coefficients(
        (0..group.degree()).map(|_| random.below(prime) as u32).collect(),
    );
    let trace =
        (1..degree).fold(element.clone(), |sum, _| ring.pow(&sum, prime).add(&element, &field));
    group.gcd(&ring.pow(&trace, prime / 2).sub(&ModPoly::one(), &field), &field)
}
