//! The matrices of a mean: checked, scaled, factored and cut into groups.

use alloc::vec::Vec;
use core::f64::consts::LN_2;

use tangentia_linalg::{self as linalg, Cholesky, Matrix, MatrixRef, Real, Scalar, vector};

use crate::scaling::{exponent_of, shift};
use crate::validate::{Precision, common_size, normalized_weights, read_hermitian};
use crate::{Error, workers};

/// A group of matrices has about this many entries, so that its products stay in the cache.
const GROUP_ENTRIES: usize = 16_384;

/// Each group has sums of its own. Large matrices share that expense among this many, as far as that
/// leaves enough groups to keep the threads evenly busy.
const FEW: usize = 4;
const ENOUGH_GROUPS: usize = 32;

/// Groups of small matrices are a multiple of this in number, which fills any vector's lanes.
const LANES: usize = 16;

/// Aᵢ = 4^`exponent` RᵢRᵢᴴ, where Rᵢ is lower triangular with entries of the order of 1.
#[derive(Clone, Copy, Debug)]
pub struct Member<R> {
    pub weight: R,
    pub exponent: i32,
    /// ln 4^`exponent`, less its weighted mean.
    pub offset: R,
    /// (ln det RᵢRᵢᴴ)/n.
    pub log_size: R,
}

/// Some of the matrices. One thread works on a group, through products with all its matrices.
#[derive(Clone, Debug)]
pub struct Group<T: Scalar> {
    pub members: Vec<Member<T::Real>>,
    /// The factors Rᵢ, side by side.
    pub factors: Matrix<T>,
}

/// Weighted sums over the matrices, each scaled to a determinant of 1.
#[derive(Clone, Debug)]
pub struct Sums<T: Scalar> {
    pub matrices: Matrix<T>,
    pub inverses: Matrix<T>,
    /// Of tr Hᵢ⁻¹, where Hᵢ is Aᵢ scaled to a unit diagonal. Rounding Aᵢ moves it by about ε times
    /// that.
    pub conditioning: T::Real,
}

#[derive(Clone, Debug)]
pub struct Data<T: Scalar> {
    /// n.
    pub size: usize,
    pub groups: Vec<Group<T>>,
    pub sums: Sums<T>,
    /// The mean of the data is 4^`exponent` e^`drift` times that of the RᵢRᵢᴴ.
    pub exponent: i32,
    pub drift: T::Real,
}

impl<T: Scalar> Data<T> {
    pub fn new(
        matrices: &[MatrixRef<'_, T>],
        weights: Option<&[T::Real]>,
        precision: Precision,
    ) -> Result<Self, Error> {
        let kept = normalized_weights(matrices.len(), weights)?;
        let n = common_size(kept.iter().map(|&(index, _)| (index, matrices[index])))?;
        let per_group = match GROUP_ENTRIES / (n * n) {
            fit if fit < LANES => fit.max((kept.len() / ENOUGH_GROUPS).clamp(1, FEW)),
            fit => (fit / LANES).min(2) * LANES,
        };
        let flops = workers::flops(&[8, n, n, n, kept.len()]);
        let read = |kept| Group::new(matrices, kept, precision);
        let (mut groups, mut sums) = (Vec::new(), Sums::zero(n));
        for outcome in workers::map(flops, kept.chunks(per_group), read) {
            let (group, part) = outcome?;
            groups.push(group);
            sums.add(&part);
        }

        // Exponents are averaged about the first, so that equal ones have exactly their value.
        let first = groups[0].members[0].exponent;
        let members = groups.iter().flat_map(|group| &group.members).zip(&kept);
        let excess: f64 = members
            .map(|(m, (_, weight))| weight * f64::from(m.exponent - first))
            .sum();
        for member in groups.iter_mut().flat_map(|group| &mut group.members) {
            let own = f64::from(member.exponent - first);
            member.offset = T::Real::from_f64(2.0 * LN_2 * (own - excess));
        }
        let whole = excess as i32;
        let drift = T::Real::from_f64(2.0 * LN_2 * (excess - f64::from(whole)));
        Ok(Self {
            size: n,
            groups,
            sums,
            exponent: first + whole,
            drift,
        })
    }

    /// Each member with its factor.
    pub fn members(&self) -> impl Iterator<Item = (&Member<T::Real>, MatrixRef<'_, T>)> + Clone {
        let n = self.size;
        self.groups.iter().flat_map(move |group| {
            let factors = (0..).map(move |i| group.factors.block(0, i * n, n, n));
            group.members.iter().zip(factors)
        })
    }

    /// About the work of `products` n×n products for each matrix.
    pub fn flops(&self, products: usize) -> usize {
        let (n, count) = (self.size, self.groups.len() * self.groups[0].members.len());
        workers::flops(&[2 * products, n, n, n, count, T::COMPONENTS, T::COMPONENTS])
    }
}

impl<T: Scalar> Sums<T> {
    fn zero(n: usize) -> Self {
        Self {
            matrices: workers::written_zeros(n, n),
            inverses: workers::written_zeros(n, n),
            conditioning: T::Real::ZERO,
        }
    }

    fn add(&mut self, other: &Self) {
        self.matrices.add_scaled(T::Real::ONE, &other.matrices);
        self.inverses.add_scaled(T::Real::ONE, &other.inverses);
        self.conditioning += other.conditioning;
    }
}

impl<T: Scalar> Group<T> {
    /// Reads the matrices that have these indices and weights.
    fn new(
        matrices: &[MatrixRef<'_, T>],
        kept: &[(usize, f64)],
        precision: Precision,
    ) -> Result<(Self, Sums<T>), Error> {
        let n = matrices[kept[0].0].rows();
        let (mut members, mut factors) = (Vec::new(), Vec::with_capacity(n * n * kept.len()));
        let (mut a, mut inverse) = (Matrix::zeros(n, n), Matrix::zeros(n, n));
        let (mut cholesky, mut sums) = (Cholesky::with_size(n), Sums::zero(n));
        for &(index, weight) in kept {
            let exponent = read_balanced(index, matrices[index], &mut a, precision)?;
            cholesky.compute(&a).map_err(|cause| match cause {
                linalg::Error::NotPositiveDefinite { pivot, size, .. } => {
                    Error::NotPositiveDefinite {
                        matrix: index,
                        pivot,
                        size,
                    }
                }
                _ => Error::Singular { matrix: index },
            })?;
            cholesky.write_inverse(&mut inverse);
            let conditioning = (0..n).map(|i| a[(i, i)].re() * inverse[(i, i)].re()).sum();
            check_rank(index, n, conditioning, precision)?;

            let weight = T::Real::from_f64(weight);
            let log_size = cholesky.log_determinant() / T::Real::from_usize(n);
            sums.matrices.add_scaled(weight * (-log_size).exp(), &a);
            sums.inverses.add_scaled(weight * log_size.exp(), &inverse);
            sums.conditioning += weight * conditioning;
            factors.extend_from_slice(cholesky.factor().as_slice());
            members.push(Member {
                weight,
                exponent,
                offset: T::Real::ZERO,
                log_size,
            });
        }
        let factors = Matrix::from_column_major(n, n * kept.len(), factors);
        Ok((Self { members, factors }, sums))
    }

    /// Overwrites `scaled` with the columns of `stack`, which has n for each member, times
    /// `factor(member, column)`.
    pub fn scale_columns(
        &self,
        stack: &Matrix<T>,
        scaled: &mut Matrix<T>,
        factor: impl Fn(&Member<T::Real>, usize) -> T::Real,
    ) {
        let n = stack.rows();
        scaled.clone_from(stack);
        for (i, member) in self.members.iter().enumerate() {
            for column in i * n..(i + 1) * n {
                vector::scale(scaled.column_mut(column), factor(member, column));
            }
        }
    }
}

/// Writes the Hermitian part of `matrix`, divided by the power of 4 that centres the range of its
/// diagonal on 1. Returns the exponent.
fn read_balanced<T: Scalar>(
    index: usize,
    matrix: MatrixRef<'_, T>,
    a: &mut Matrix<T>,
    precision: Precision,
) -> Result<i32, Error> {
    let root = |i: usize| matrix.get(i, i).re().abs().sqrt();
    // No entry of a positive definite matrix exceeds √(aᵢᵢaⱼⱼ). One that does is left to Cholesky.
    let size = |i, j| (root(i) * root(j)).max(matrix.get(i, j).re().abs());
    let asymmetry: T::Real = precision.asymmetry();
    read_hermitian(index, matrix, a.as_mut_slice(), |i, j| {
        asymmetry * size(i, j)
    })?;
    let exponents = (0..a.rows()).map(|i| exponent_of(a[(i, i)].re()));
    let (least, most) = exponents.fold((i32::MAX, i32::MIN), |(l, m), e| (l.min(e), m.max(e)));
    let exponent = (least + most).div_euclid(4);
    shift(a.as_mut_slice(), -2 * exponent);
    Ok(exponent)
}

/// Refuses a matrix whose least eigenvalue, on a unit diagonal, may be made of rounding errors.
///
/// `conditioning` is tr H⁻¹, whose reciprocal is that eigenvalue within a factor of n, and closely
/// where it is the only small one. Errors of size ε in the entries have a norm of about 2ε√n.
fn check_rank<R: Real>(
    matrix: usize,
    n: usize,
    conditioning: R,
    precision: Precision,
) -> Result<(), Error> {
    let roundings = R::from_usize(16 * n.max(4)).sqrt();
    if conditioning * roundings * precision.epsilon() < R::ONE {
        Ok(())
    } else {
        Err(Error::Singular { matrix })
    }
}
