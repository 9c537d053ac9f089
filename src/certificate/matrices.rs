//! Two matrices are free because words in them grow, at a prime or over the reals.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use crate::groups::named::Matrix;

type Rows = Vec<Vec<BigRational>>;

/// `moves` are x, y, x⁻¹ and y⁻¹. Gives the fact that was checked.
pub fn growth(moves: &[Matrix; 4]) -> Option<&'static str> {
    let follows = |holds: &dyn Fn(&Matrix, &Matrix) -> bool| {
        (0..4).all(|u| (0..4).all(|v| (u + 2) % 4 == v || holds(&moves[u], &moves[v])))
    };
    let primes = (2..1000u32).filter(|&p| (2..p).all(|q| !p.is_multiple_of(q))).map(BigInt::from);
    let mut shared = primes.filter(|p| moves.iter().all(|u| (&u.denominator % p).is_zero()));
    if shared.any(|p| {
        moves.iter().all(|u| has_no_minor(u, &p)) && follows(&|u, v| product_survives(u, v, &p))
    }) {
        return Some("a prime divides the denominator of every reduced word in them");
    }
    let mut slacks =
        [4, 16, 64].into_iter().map(|bottom| BigRational::new(1.into(), bottom.into()));
    slacks
        .any(|slack| follows(&|u, v| sends_into_cone(&u.rows(), &v.rows(), &slack)))
        .then_some("it plays ping-pong on four cones")
}

/// Modulo p the numerators have rank at most one.
fn has_no_minor(matrix: &Matrix, p: &BigInt) -> bool {
    let rows: Vec<&[BigInt]> = matrix.numerators.chunks(matrix.dimension).collect();
    let places = || (0..rows.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    places().all(|(i, j)| {
        places()
            .all(|(k, l)| ((&rows[i][k] * &rows[j][l] - &rows[i][l] * &rows[j][k]) % p).is_zero())
    })
}

fn product_survives(u: &Matrix, v: &Matrix, p: &BigInt) -> bool {
    let n = u.dimension;
    let entry = |at: usize| {
        (0..n)
            .map(|k| &u.numerators[at / n * n + k] * &v.numerators[k * n + at % n])
            .sum::<BigInt>()
    };
    (0..n * n).any(|at| !(entry(at) % p).is_zero())
}

/// The row of the last largest entry, and that entry's column divided by it.
fn axis(rows: &Rows) -> (usize, Vec<BigRational>) {
    let places = (0..rows.len()).flat_map(|i| (0..rows.len()).map(move |j| (i, j)));
    let (i, j) = places.max_by_key(|&(i, j)| rows[i][j].abs()).unwrap_or_default();
    (i, rows.iter().map(|row| &row[j] / &rows[i][j]).collect())
}

/// Whether u sends each vector within `slack` of v's axis to a multiple of one within `slack` of
/// its own, by a factor so large that the vector gets longer.
fn sends_into_cone(u: &Rows, v: &Rows, slack: &BigRational) -> bool {
    let ((top, own), (_, centre)) = (axis(u), axis(v));
    let mut factor = BigRational::zero();
    let mut doubt = BigRational::zero();
    for (entry, coordinate) in u[top].iter().zip(&centre) {
        factor += entry * coordinate;
        doubt += entry.abs() * slack;
    }
    let least = factor.abs() - doubt;
    let stays_close = |(row, share): (&Vec<BigRational>, &BigRational)| {
        let drift: BigRational =
            row.iter().zip(&u[top]).map(|(entry, lead)| (entry - share * lead).abs()).sum();
        &drift + &drift * slack <= &least * slack
    };
    &least - &least * slack > BigRational::one() && u.iter().zip(&own).all(stays_close)
}
