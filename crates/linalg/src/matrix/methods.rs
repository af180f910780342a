//! The methods that [`Matrix`] and [`MatrixMut`] share.

use super::{Matrix, MatrixMut, MatrixRef};
use crate::{Scalar, product, vector};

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
            self.view_mut()
                .zip(source.into(), <[T]>::copy_from_slice, |y, x| *y = x);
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
            let slices = |y: &mut [T], x: &[T]| vector::add_scaled(y, alpha, x);
            self.view_mut()
                .zip(b.into(), slices, |y, x| *y += x.scale(alpha));
        }

        /// A ← (A + Aᴴ)/2, which is exactly Hermitian.
        #[inline]
        #[track_caller]
        pub fn make_hermitian(&mut self) {
            self.view_mut().average_with_adjoint(1.0);
        }

        /// A ← (A − Aᴴ)/2, which is exactly skew-Hermitian.
        #[inline]
        #[track_caller]
        pub fn make_skew_hermitian(&mut self) {
            self.view_mut().average_with_adjoint(-1.0);
        }

        /// C ← AB, without allocating.
        #[inline]
        #[track_caller]
        pub fn set_product<'b, 'c>(
            &mut self,
            a: impl Into<MatrixRef<'b, T>>,
            b: impl Into<MatrixRef<'c, T>>,
        ) {
            self.fill(T::ZERO);
            self.add_product(T::Real::ONE, a, b);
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
            product::add_product(self.view_mut(), alpha, a.into(), b.into());
        }

        /// C ← AB for a Hermitian A, stored in full, without allocating. Where B has few columns,
        /// this reads half of A, once.
        #[inline]
        #[track_caller]
        pub fn set_hermitian_product<'b, 'c>(
            &mut self,
            a: impl Into<MatrixRef<'b, T>>,
            b: impl Into<MatrixRef<'c, T>>,
        ) {
            self.set_product(a, b);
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
            self.set_product(a, b);
            self.make_hermitian();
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
