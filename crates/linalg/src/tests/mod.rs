//! Tests of the kernels, which run on each instruction set that the processor has. They are inside
//! the crate because only there can the instruction set be chosen.

mod decompositions;
mod interface;
mod products;
mod triangles;

use std::{format, string::String};

use crate::simd::{Level, with_level};
use crate::{Matrix, MatrixMut, MatrixRef, Real, Scalar};

/// Defines a test that runs the generic function of the same name for each scalar type.
macro_rules! for_every_scalar {
    ($($name:ident),* $(,)?) => {
        mod every_scalar {
            use crate::Complex;
            $(#[test]
            fn $name() {
                super::$name::<f32>();
                super::$name::<f64>();
                super::$name::<Complex<f32>>();
                super::$name::<Complex<f64>>();
            })*
        }
    };
}
use for_every_scalar;

/// Runs `check` on the portable kernels, and then on each instruction set that is available.
fn on_every_level(mut check: impl FnMut(Level)) {
    for level in [Level::Portable, Level::Avx2, Level::Avx512] {
        if level.is_available() {
            with_level(level, || check(level));
        }
    }
}

/// SplitMix64: Steele, Lea and Flood (2014).
struct Random(u64);

impl Random {
    /// Uniform in [−1, 1).
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (z >> 11) as f64 / (1u64 << 52) as f64 - 1.0
    }

    fn matrix<T: Scalar>(&mut self, rows: usize, columns: usize) -> Matrix<T> {
        Matrix::from_fn(rows, columns, |_, _| {
            T::from_parts(real::<T>(self.next()), real::<T>(self.next()))
        })
    }

    /// Entries so small and whole that sums of their products are exact in any order.
    fn integers<T: Scalar>(&mut self, rows: usize, columns: usize) -> Matrix<T> {
        let mut part = || real::<T>(f64::from((self.next() * 5.0) as i32));
        Matrix::from_fn(rows, columns, |_, _| T::from_parts(part(), part()))
    }

    fn hermitian<T: Scalar>(&mut self, n: usize) -> Matrix<T> {
        let mut a = self.matrix(n, n);
        a.make_hermitian();
        a
    }

    /// Has a condition number of a few units.
    fn definite<T: Scalar>(&mut self, n: usize) -> Matrix<T> {
        let b = self.matrix(n, n);
        let mut a = Matrix::identity(n, n) * T::from_f64(n as f64) + b.adjoint() * &b;
        a.make_hermitian();
        a
    }
}

fn real<T: Scalar>(x: f64) -> T::Real {
    T::Real::from_f64(x)
}

fn nan<T: Scalar>() -> T {
    T::from_real(T::Real::NAN)
}

fn entrywise<T: Scalar>(a: MatrixRef<'_, T>) -> Matrix<T> {
    Matrix::from_fn(a.rows(), a.columns(), |i, j| a.get(i, j))
}

/// The product by its definition.
fn plain_product<T: Scalar>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    let entry = |i, j| (0..b.rows()).fold(T::ZERO, |sum, k| sum + a[(i, k)] * b[(k, j)]);
    Matrix::from_fn(a.rows(), b.columns(), entry)
}

/// Holds ‖a − b‖ below `units` times ε‖b‖.
#[track_caller]
fn assert_close<T: Scalar>(a: &Matrix<T>, b: &Matrix<T>, units: usize, case: &str) {
    let error = (a - b).norm().to_f64();
    let bound = units as f64 * T::Real::EPSILON.to_f64() * b.norm().to_f64();
    assert!(error <= bound, "{case}: {error:e} is above {bound:e}");
}

fn describe<T>(level: Level, details: impl core::fmt::Debug) -> String {
    format!("{} on {level:?}, {details:?}", core::any::type_name::<T>())
}

/// How a matrix lies in memory. Only the first three can be written.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Storage {
    Packed,
    Block,
    RowMajor,
    Adjoint,
    Conjugate,
    Scattered,
}

impl Storage {
    const WRITABLE: [Self; 3] = [Self::Packed, Self::Block, Self::RowMajor];
    const ALL: [Self; 6] = [
        Self::Packed,
        Self::Block,
        Self::RowMajor,
        Self::Adjoint,
        Self::Conjugate,
        Self::Scattered,
    ];
}

/// A matrix in an allocation that ends with its last entry, with NaN in every gap. A kernel that
/// reads a gap spoils its result, and a memory checker sees one that runs past the end.
struct Stored<T> {
    data: std::vec::Vec<T>,
    shape: (usize, usize),
    strides: (usize, usize),
    conjugate: bool,
}

impl<T: Scalar> Stored<T> {
    fn new(a: &Matrix<T>, storage: Storage) -> Self {
        let (m, n) = a.shape();
        let strides = match storage {
            Storage::Packed | Storage::Conjugate => (1, m),
            Storage::Block => (1, m + 3),
            Storage::RowMajor => (n + 1, 1),
            Storage::Adjoint => (n, 1),
            Storage::Scattered => (2, 2 * m + 1),
        };
        let conjugate = matches!(storage, Storage::Adjoint | Storage::Conjugate);
        let length = if m * n == 0 {
            0
        } else {
            (m - 1) * strides.0 + (n - 1) * strides.1 + 1
        };
        let mut data = std::vec![nan(); length];
        for (i, j) in (0..m).flat_map(|i| (0..n).map(move |j| (i, j))) {
            data[i * strides.0 + j * strides.1] = if conjugate {
                a[(i, j)].conj()
            } else {
                a[(i, j)]
            };
        }
        Self {
            data,
            shape: (m, n),
            strides,
            conjugate,
        }
    }

    fn view(&self) -> MatrixRef<'_, T> {
        let ((m, n), (down, across)) = (self.shape, self.strides);
        let view = MatrixRef::from_strided(m, n, down, across, &self.data);
        if self.conjugate {
            view.conjugate()
        } else {
            view
        }
    }

    fn view_mut(&mut self) -> MatrixMut<'_, T> {
        let ((m, n), (down, across)) = (self.shape, self.strides);
        MatrixMut::from_strided(m, n, down, across, &mut self.data)
    }

    /// The entries, after checking that all are finite and that no gap was written to.
    #[track_caller]
    fn result(&self) -> Matrix<T> {
        let finite = self.data.iter().filter(|x| x.is_finite()).count();
        assert_eq!(
            finite,
            self.shape.0 * self.shape.1,
            "{:?} by {:?}",
            self.shape,
            self.strides
        );
        entrywise(self.view())
    }
}
