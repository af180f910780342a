//! Hermitian and skew-Hermitian matrices as tangent vectors.

use core::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use tangentia_linalg::{Matrix, MatrixRef, Scalar};

/// The two spaces of square matrices with Aᴴ = ±A.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Symmetry {
    Hermitian,
    Skew,
}

impl Symmetry {
    /// The real numbers in a diagonal entry.
    fn on_diagonal<T: Scalar>(self) -> usize {
        match self {
            Self::Hermitian => 1,
            Self::Skew => T::COMPONENTS - 1,
        }
    }

    /// The real dimension of the space.
    pub fn dimension<T: Scalar>(self, size: usize) -> usize {
        size * self.on_diagonal::<T>() + size * (size - 1) / 2 * T::COMPONENTS
    }

    /// Writes the coefficients in a basis that is orthonormal in the Frobenius inner product: the
    /// diagonal, then √2 times the entries below it.
    pub fn coordinates<T: Scalar>(self, a: &Matrix<T>, coordinates: &mut [T::Real]) {
        let n = a.rows();
        let (diagonal, rest) = coordinates.split_at_mut(n * self.on_diagonal::<T>());
        for (i, coordinate) in diagonal.iter_mut().enumerate() {
            *coordinate = match self {
                Self::Hermitian => a[(i, i)].re(),
                Self::Skew => a[(i, i)].im(),
            };
        }
        for ((i, j), parts) in below_diagonal(n).zip(rest.chunks_exact_mut(T::COMPONENTS)) {
            let entry = a[(i, j)].scale(T::Real::from_f64(SQRT_2));
            parts.copy_from_slice(&[entry.re(), entry.im()][..T::COMPONENTS]);
        }
    }

    /// Inverts [`coordinates`](Self::coordinates).
    pub fn combine<T: Scalar>(self, coordinates: &[T::Real], a: &mut Matrix<T>) {
        let n = a.rows();
        let (diagonal, rest) = coordinates.split_at(n * self.on_diagonal::<T>());
        for i in 0..n {
            let coordinate = diagonal.get(i).copied().unwrap_or(T::Real::ZERO);
            a[(i, i)] = match self {
                Self::Hermitian => T::from_real(coordinate),
                Self::Skew => T::from_parts(T::Real::ZERO, coordinate),
            };
        }
        for ((i, j), parts) in below_diagonal(n).zip(rest.chunks_exact(T::COMPONENTS)) {
            let entry = T::from_parts(parts[0], parts[T::COMPONENTS - 1])
                .scale(T::Real::from_f64(FRAC_1_SQRT_2));
            a[(i, j)] = entry;
            a[(j, i)] = match self {
                Self::Hermitian => entry.conj(),
                Self::Skew => -entry.conj(),
            };
        }
    }

    /// Projects `a` orthogonally onto the space.
    pub fn project<T: Scalar>(self, a: &mut Matrix<T>) {
        match self {
            Self::Hermitian => a.make_hermitian(),
            Self::Skew => a.make_skew_hermitian(),
        }
    }

    /// A ← BABᴴ, with its symmetry exact.
    pub fn congruence<T: Scalar>(
        self,
        b: MatrixRef<'_, T>,
        a: &mut Matrix<T>,
        work: &mut Matrix<T>,
    ) {
        work.set_product(b, &*a);
        a.set_product(&*work, b.adjoint());
        self.project(a);
    }
}

fn below_diagonal(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(move |j| (j + 1..size).map(move |i| (i, j)))
}

/// Multiplies each entry by the real number `weight(row, column)`.
pub(super) fn weigh<T: Scalar>(a: &mut Matrix<T>, weight: impl Fn(usize, usize) -> T::Real) {
    for j in 0..a.columns() {
        for (i, entry) in a.column_mut(j).iter_mut().enumerate() {
            *entry = entry.scale(weight(i, j));
        }
    }
}

/// A ← A + cI.
pub(super) fn shift<T: Scalar>(a: &mut Matrix<T>, c: f64) {
    (0..a.rows()).for_each(|i| a[(i, i)] += T::from_f64(c));
}

/// Implements `DotMetric` and `Frames` for a manifold whose tangent vectors are stored as matrices
/// of one [`Symmetry`], under the Frobenius inner product.
macro_rules! frames_by_symmetry {
    ([$($generics:tt)*] $geometry:ty, $symmetry:expr) => {
        impl<$($generics)*> $crate::DotMetric for $geometry {}

        impl<$($generics)*> $crate::Frames for $geometry {
            fn coordinates(&self, _: &Self::Site, vector: &Self::Tangent, out: &mut [Self::Real]) {
                $symmetry.coordinates(vector, out);
            }

            fn combine(&self, _: &Self::Site, coordinates: &[Self::Real], out: &mut Self::Tangent) {
                $symmetry.combine(coordinates, out);
            }
        }
    };
}

pub(super) use frames_by_symmetry;
