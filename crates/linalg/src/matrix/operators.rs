//! Arithmetic operators. Each allocates its result, unless its left operand is owned and can hold it.

use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Matrix, MatrixMut, MatrixRef};
use crate::triangular::divide;
use crate::{Complex, Scalar};

/// An operand as a matrix that the result may overwrite.
trait IntoOwned<T> {
    fn into_owned(self) -> Matrix<T>;
}

impl<T: Scalar> IntoOwned<T> for Matrix<T> {
    fn into_owned(self) -> Matrix<T> {
        self
    }
}

impl<'a, T: Scalar, V: Into<MatrixRef<'a, T>> + Copy> IntoOwned<T> for V {
    fn into_owned(self) -> Matrix<T> {
        self.into().to_matrix()
    }
}

/// Calls a macro once for each kind of operand with entries of type `$entry`.
macro_rules! for_each_operand {
    ($callback:ident, $entry:ty $(, $argument:ty)*) => {
        $callback!(Matrix<$entry> $(, $argument)*);
        $callback!(&Matrix<$entry> $(, $argument)*);
        $callback!(MatrixRef<'_, $entry> $(, $argument)*);
        $callback!(&MatrixMut<'_, $entry> $(, $argument)*);
    };
}

macro_rules! binary {
    ($right:ty, $left:ty) => {
        impl<T: Scalar> Add<$right> for $left {
            type Output = Matrix<T>;
            #[track_caller]
            fn add(self, right: $right) -> Matrix<T> {
                let mut sum = self.into_owned();
                sum += right;
                sum
            }
        }

        impl<T: Scalar> Sub<$right> for $left {
            type Output = Matrix<T>;
            #[track_caller]
            fn sub(self, right: $right) -> Matrix<T> {
                let mut difference = self.into_owned();
                difference -= right;
                difference
            }
        }

        impl<T: Scalar> Mul<$right> for $left {
            type Output = Matrix<T>;
            #[track_caller]
            fn mul(self, right: $right) -> Matrix<T> {
                let mut product = Matrix::zeros(self.rows(), right.columns());
                product.set_product(self.view(), right.view());
                product
            }
        }
    };
}

macro_rules! with_left_operand {
    ($left:ty) => {
        for_each_operand!(binary, T, $left);

        impl<T: Scalar> Neg for $left {
            type Output = Matrix<T>;
            fn neg(self) -> Matrix<T> {
                let mut negative = self.into_owned();
                negative.scale(-T::Real::ONE);
                negative
            }
        }

        impl<T: Scalar> Mul<T> for $left {
            type Output = Matrix<T>;
            fn mul(self, factor: T) -> Matrix<T> {
                let mut multiple = self.into_owned();
                multiple *= factor;
                multiple
            }
        }

        impl<T: Scalar> Div<T> for $left {
            type Output = Matrix<T>;
            fn div(self, divisor: T) -> Matrix<T> {
                let mut quotient = self.into_owned();
                quotient /= divisor;
                quotient
            }
        }
    };
}

macro_rules! assign {
    ($right:ty, $left:ty) => {
        impl<T: Scalar> AddAssign<$right> for $left {
            #[track_caller]
            fn add_assign(&mut self, right: $right) {
                self.add_scaled(T::Real::ONE, right.view());
            }
        }

        impl<T: Scalar> SubAssign<$right> for $left {
            #[track_caller]
            fn sub_assign(&mut self, right: $right) {
                self.add_scaled(-T::Real::ONE, right.view());
            }
        }
    };
}

macro_rules! with_target {
    ($left:ty) => {
        for_each_operand!(assign, T, $left);

        impl<T: Scalar> MulAssign<T> for $left {
            fn mul_assign(&mut self, factor: T) {
                self.view_mut()
                    .for_each_slice(|x| x.iter_mut().for_each(|x| *x *= factor));
            }
        }

        impl<T: Scalar> DivAssign<T> for $left {
            fn div_assign(&mut self, divisor: T) {
                self.view_mut()
                    .for_each_slice(|x| x.iter_mut().for_each(|x| *x = divide(*x, divisor)));
            }
        }
    };
}

macro_rules! scalar_on_the_left {
    ($right:ty, $factor:ty, $entry:ty) => {
        impl Mul<$right> for $factor {
            type Output = Matrix<$entry>;
            #[inline]
            fn mul(self, right: $right) -> Matrix<$entry> {
                right * <$entry>::from(self)
            }
        }
    };
}

for_each_operand!(with_left_operand, T);
with_target!(Matrix<T>);
with_target!(MatrixMut<'_, T>);
for_each_operand!(scalar_on_the_left, f32, f32, f32);
for_each_operand!(scalar_on_the_left, f64, f64, f64);
for_each_operand!(scalar_on_the_left, Complex<f32>, f32, Complex<f32>);
for_each_operand!(scalar_on_the_left, Complex<f64>, f64, Complex<f64>);
for_each_operand!(scalar_on_the_left, Complex<f32>, Complex<f32>, Complex<f32>);
for_each_operand!(scalar_on_the_left, Complex<f64>, Complex<f64>, Complex<f64>);
