//! Matrices that are known by their products.

mod closure;
pub(crate) mod dense;
mod probe;
mod sparse;
pub(crate) mod sparse_product;

use alloc::boxed::Box;

pub use closure::FnOperator;
pub use dense::HermitianOperator;
pub use sparse::Sparse;

use crate::{Error, MatrixMut, MatrixRef, Scalar};

/// A matrix A that can multiply a block of columns: dense, [`Sparse`], or a closure.
///
/// The products do not allocate. The provided methods work from a few products with fixed
/// vectors, and do allocate; operators that store their entries read those instead.
pub trait LinearOperator<T: Scalar> {
    /// The numbers of rows and of columns.
    fn shape(&self) -> (usize, usize);

    /// Y ← AX.
    ///
    /// # Panics
    /// If the shapes do not match.
    fn apply(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>);

    /// Y ← AᴴX.
    ///
    /// # Panics
    /// If the shapes do not match.
    fn apply_adjoint(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>);

    /// Y ← AX for an A that the caller knows to be Hermitian. A dense matrix then reads only half
    /// of its entries.
    ///
    /// # Panics
    /// If the shapes do not match.
    fn apply_hermitian(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
        self.apply(x, y);
    }

    /// The Frobenius norm, or an estimate of its order of magnitude if the entries are not stored.
    fn norm(&self) -> T::Real {
        probe::norm(self)
    }

    /// Fails with [`Error::NotFinite`] if A holds a NaN or an infinity, or if its norm overflows.
    fn check_finite(&self) -> Result<(), Error> {
        if self.norm().is_finite() {
            Ok(())
        } else {
            Err(Error::NotFinite)
        }
    }

    /// Checks that A is square, finite and Hermitian: no entry of A − Aᴴ may exceed `tolerance`
    /// times the largest entry of A. If the entries are not stored, XᴴAX is checked for a fixed
    /// X, with an allowance for rounding.
    ///
    /// # Errors
    /// [`Error::NotSquare`], [`Error::NotFinite`] or [`Error::NotHermitian`].
    fn check_hermitian(&self, tolerance: T::Real) -> Result<(), Error> {
        probe::check_hermitian(self, tolerance)
    }
}

macro_rules! through_pointer {
    ($pointer:ty) => {
        impl<T: Scalar, O: LinearOperator<T> + ?Sized> LinearOperator<T> for $pointer {
            fn shape(&self) -> (usize, usize) {
                O::shape(self)
            }
            fn apply(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
                O::apply(self, x, y);
            }
            fn apply_adjoint(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
                O::apply_adjoint(self, x, y);
            }
            fn apply_hermitian(&self, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>) {
                O::apply_hermitian(self, x, y);
            }
            fn norm(&self) -> T::Real {
                O::norm(self)
            }
            fn check_finite(&self) -> Result<(), Error> {
                O::check_finite(self)
            }
            fn check_hermitian(&self, tolerance: T::Real) -> Result<(), Error> {
                O::check_hermitian(self, tolerance)
            }
        }
    };
}

through_pointer!(&O);
through_pointer!(Box<O>);

#[track_caller]
fn assert_product(a: (usize, usize), x: (usize, usize), y: (usize, usize)) {
    assert!(
        a.1 == x.0 && y == (a.0, x.1),
        "a {y:?} matrix is not the product of a {a:?} operator and a {x:?} matrix"
    );
}

fn check_square((rows, columns): (usize, usize)) -> Result<(), Error> {
    if rows == columns {
        Ok(())
    } else {
        Err(Error::NotSquare { rows, columns })
    }
}

/// The verdict on the entries `(row, column, aᵢⱼ, aⱼᵢ)` of a finite matrix. `largest` finds its
/// largest modulus, which an exactly Hermitian matrix does not need.
fn check_mirrored<T: Scalar>(
    pairs: impl Iterator<Item = (usize, usize, T, T)>,
    tolerance: T::Real,
    largest: impl FnOnce() -> T::Real,
) -> Result<(), Error> {
    let mut worst = (T::Real::ZERO, None);
    pairs.for_each(|(row, column, entry, mirror)| {
        if entry != mirror.conj() {
            let defect = (entry - mirror.conj()).abs();
            if defect > worst.0 {
                worst = (defect, Some((row, column)));
            }
        }
    });
    match worst {
        (_, None) => Ok(()),
        (defect, _) if defect <= tolerance * largest() => Ok(()),
        (_, entry) => Err(Error::NotHermitian { entry }),
    }
}
