//! A user's operator: checked, and divided by a power of two.

use tangentia_linalg::{self as linalg, LinearOperator, MatrixMut, MatrixRef, Real, Scalar};

use crate::Error;
use crate::scaling::{exponent_of, power_of_two, representable};
use crate::validate::{Precision, check_filled};

/// Asymmetry of up to this many ε is no more than the error of a product, and is ignored.
const NEGLIGIBLE_ASYMMETRY: f64 = 16.0;

/// An operator A that is finite and not empty. Its products are those of A/2^`exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Checked<O> {
    operator: O,
    pub exponent: i32,
    symmetry: Symmetry,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Symmetry {
    None,
    Hermitian,
    /// Hermitian to a coarser rounding than that of its type, so products are with (A + Aᴴ)/2.
    Rounded,
}

impl<O> Checked<O> {
    /// Any operator, as it is.
    pub fn general<T: Scalar>(operator: O) -> Result<Self, Error>
    where
        O: LinearOperator<T>,
    {
        check_filled(operator.shape())?;
        operator.check_finite().map_err(refusal)?;
        Ok(Self {
            operator,
            exponent: 0,
            symmetry: Symmetry::None,
        })
    }

    /// An operator that is Hermitian to rounding.
    pub fn hermitian<T: Scalar>(operator: O, precision: Precision) -> Result<Self, Error>
    where
        O: LinearOperator<T>,
    {
        check_filled(operator.shape())?;
        let symmetry = match operator
            .check_hermitian(T::Real::from_f64(NEGLIGIBLE_ASYMMETRY) * T::Real::EPSILON)
        {
            Err(linalg::Error::NotHermitian { .. }) => operator
                .check_hermitian(precision.asymmetry())
                .map(|()| Symmetry::Rounded),
            verdict => verdict.map(|()| Symmetry::Hermitian),
        };
        Ok(Self {
            operator,
            exponent: 0,
            symmetry: symmetry.map_err(refusal)?,
        })
    }

    /// The same operator, divided by the power of two next below `size`.
    pub fn in_units_of<R: Real>(self, size: R) -> Self {
        Self {
            exponent: representable::<R>(exponent_of(size)),
            ..self
        }
    }

    fn rescale<T: Scalar>(&self, y: &mut MatrixMut<'_, T>) {
        if self.exponent != 0 {
            y.scale(power_of_two(-self.exponent));
        }
    }

    /// Y ← AX for a Hermitian operator. `spare` has the shape of Y.
    pub fn apply_symmetric<T: Scalar>(
        &self,
        x: MatrixRef<'_, T>,
        mut y: MatrixMut<'_, T>,
        mut spare: MatrixMut<'_, T>,
    ) where
        O: LinearOperator<T>,
    {
        if self.symmetry == Symmetry::Rounded {
            self.operator.apply(x, y.view_mut());
            self.operator.apply_adjoint(x, spare.view_mut());
            spare.add_scaled(-T::Real::ONE, &y);
            y.add_scaled(T::Real::from_f64(0.5), &spare);
        } else {
            self.operator.apply_hermitian(x, y.view_mut());
        }
        self.rescale(&mut y);
    }
}

impl<T: Scalar, O: LinearOperator<T>> LinearOperator<T> for Checked<O> {
    fn shape(&self) -> (usize, usize) {
        self.operator.shape()
    }

    fn apply(&self, x: MatrixRef<'_, T>, mut y: MatrixMut<'_, T>) {
        self.operator.apply(x, y.view_mut());
        self.rescale(&mut y);
    }

    fn apply_adjoint(&self, x: MatrixRef<'_, T>, mut y: MatrixMut<'_, T>) {
        self.operator.apply_adjoint(x, y.view_mut());
        self.rescale(&mut y);
    }
}

/// What a failed check of an operator means to the user.
pub fn refusal(cause: linalg::Error) -> Error {
    match cause {
        linalg::Error::NotFinite => Error::NotFinite {
            matrix: None,
            entry: None,
        },
        linalg::Error::NotSquare { rows, columns, .. } => Error::NotSquare {
            matrix: None,
            rows,
            columns,
        },
        linalg::Error::NotHermitian { entry, .. } => Error::NotHermitian {
            matrix: None,
            entry,
        },
        other => other.into(),
    }
}
