//! The methods that [`Matrix`] and [`MatrixMut`] share.

use super::view::assert_same_shape;
use super::{Matrix, MatrixMut, MatrixRef};
use crate::product::{self, Update};
use crate::{Scalar, compiled, vector};

/// Defines each method as the one of the same name on [`MatrixRef`].
macro_rules! through_view {
    ($($(#[$doc:meta])* fn $name:ident($($argument:ident),*) -> $result:ty;)*) => {$(
        $(#[$doc])*
        #[inline]
        #[track_caller]
        pub fn $name(&self $(, $argument: usize)*) -> $result {
            self.view().$name($($argument),*)
        }
    )*};
}

macro_rules! shared_methods {
    () => {
        through_view! {
            /// The number of rows.
            fn rows() -> usize;
            /// The number of columns.
            fn columns() -> usize;
            /// The numbers of rows and of columns.
            fn shape() -> (usize, usize);
            /// One entry.
            fn get(row, column) -> T;
            /// One column. Panics on a row-major view.
            fn column(column) -> &[T];
            /// The `rows`×`columns` block whose first entry is (`row`, `column`).
            fn block(row, column, rows, columns) -> MatrixRef<'_, T>;
            /// Aᵀ, without a copy.
            fn transpose() -> MatrixRef<'_, T>;
            /// The complex conjugate of each entry, without a copy.
            fn conjugate() -> MatrixRef<'_, T>;
            /// Aᴴ, the conjugate transpose, without a copy.
            fn adjoint() -> MatrixRef<'_, T>;
            /// Copies the entries into a new matrix.
            fn to_matrix() -> Matrix<T>;
            /// The Frobenius norm, free of needless overflow and underflow.
            fn norm() -> T::Real;
            /// The sum of the diagonal.
            fn trace() -> T;
            /// Whether no entry is NaN or infinite.
            fn is_finite() -> bool;
        }

        /// The real inner product Re tr(AᴴB).
        #[inline]
        #[track_caller]
        pub fn dot<'b>(&self, other: impl Into<MatrixRef<'b, T>>) -> T::Real {
            self.view().dot(other)
        }

        /// One column. Panics on a row-major view.
        #[inline]
        #[track_caller]
        pub fn column_mut(&mut self, column: usize) -> &mut [T] {
            self.view_mut().into_column(column)
        }

        /// The `rows`×`columns` block whose first entry is (`row`, `column`).
        #[inline]
        #[track_caller]
        pub fn block_mut(
            &mut self,
            row: usize,
            column: usize,
            rows: usize,
            columns: usize,
        ) -> MatrixMut<'_, T> {
            self.view_mut().into_block(row, column, rows, columns)
        }

        /// Sets every entry to `value`.
        #[inline]
        #[track_caller]
        pub fn fill(&mut self, value: T) {
            self.view_mut().for_each_slice(|x| x.fill(value));
        }

        /// Sets the diagonal to one and the rest to zero.
        #[inline]
        #[track_caller]
        pub fn set_identity(&mut self) {
            self.fill(T::ZERO);
            (0..self.rows().min(self.columns())).for_each(|i| self[(i, i)] = T::ONE);
        }

        /// Copies the entries of a matrix of the same shape.
        #[inline]
        #[track_caller]
        pub fn copy_from<'b>(&mut self, source: impl Into<MatrixRef<'b, T>>) {
            let (mut target, source) = (self.view_mut(), source.into());
            assert_same_shape(target.shape(), source.shape());
            match (target.as_mut_slice(), source.as_slice()) {
                (Some(y), Some(x)) => y.copy_from_slice(x),
                _ => compiled::copy(&mut target, &source),
            }
        }

        /// A ← αA.
        #[inline]
        #[track_caller]
        pub fn scale(&mut self, alpha: T::Real) {
            self.view_mut().for_each_slice(|x| vector::scale(x, alpha));
        }

        /// A ← A + αB.
        #[inline]
        #[track_caller]
        pub fn add_scaled<'b>(&mut self, alpha: T::Real, b: impl Into<MatrixRef<'b, T>>) {
            let (mut a, b) = (self.view_mut(), b.into());
            assert_same_shape(a.shape(), b.shape());
            match (a.as_mut_slice(), b.as_slice()) {
                (Some(y), Some(x)) => vector::add_scaled(y, alpha, x),
                _ => compiled::strided_add_scaled(a, alpha, b),
            }
        }

        /// A ← (A + Aᴴ)/2, which is exactly Hermitian.
        #[inline]
        #[track_caller]
        pub fn make_hermitian(&mut self) {
            compiled::average_with_adjoint(self.view_mut(), T::Real::ONE);
        }

        /// A ← (A − Aᴴ)/2, which is exactly skew-Hermitian.
        #[inline]
        #[track_caller]
        pub fn make_skew_hermitian(&mut self) {
            compiled::average_with_adjoint(self.view_mut(), -T::Real::ONE);
        }

        /// C ← AB, without allocating.
        #[inline]
        #[track_caller]
        pub fn set_product<'b, 'c>(
            &mut self,
            a: impl Into<MatrixRef<'b, T>>,
            b: impl Into<MatrixRef<'c, T>>,
        ) {
            product::multiply(self.view_mut(), a.into(), b.into(), Update::set());
        }

        /// C ← C + αAB, without allocating.
        #[inline]
        #[track_caller]
        pub fn add_product<'b, 'c>(
            &mut self,
            alpha: T::Real,
            a: impl Into<MatrixRef<'b, T>>,
            b: impl Into<MatrixRef<'c, T>>,
        ) {
            product::multiply(self.view_mut(), a.into(), b.into(), Update::add(alpha));
        }

        /// C ← AB for a Hermitian A, without allocating. Only the lower triangle of A is read,
        /// which halves the traffic to memory. That pays where B has few columns; for a wide B
        /// and an A stored in full, [`set_product`](Self::set_product) is faster.
        #[inline]
        #[track_caller]
        pub fn set_product_with_hermitian<'b, 'c>(
            &mut self,
            a: impl Into<MatrixRef<'b, T>>,
            b: impl Into<MatrixRef<'c, T>>,
        ) {
            let (a, b) = (a.into(), b.into());
            product::assert_shapes(self.shape(), a.shape(), b.shape());
            compiled::multiply_hermitian(self.view_mut(), a, b);
        }

        /// C ← AB where that is known to be Hermitian, without allocating. The lower triangle is
        /// computed and mirrored, so C is exactly Hermitian.
        #[inline]
        #[track_caller]
        pub fn set_hermitian_from_product<'b, 'c>(
            &mut self,
            a: impl Into<MatrixRef<'b, T>>,
            b: impl Into<MatrixRef<'c, T>>,
        ) {
            product::multiply_to_hermitian(self.view_mut(), a.into(), b.into());
        }

        /// C ← AᴴA, which is exactly Hermitian, without allocating.
        #[inline]
        #[track_caller]
        pub fn set_gram<'b>(&mut self, a: impl Into<MatrixRef<'b, T>>) {
            let a = a.into();
            self.set_hermitian_from_product(a.adjoint(), a);
        }
    };
}

impl<T: Scalar> Matrix<T> {
    shared_methods!();
}

impl<T: Scalar> MatrixMut<'_, T> {
    shared_methods!();
}
