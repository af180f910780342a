//! The routines that are compiled here, once for each scalar type.
//!
//! Generic code is compiled again in every crate that uses it. So the generic interface is a thin
//! layer over this table, which it reaches through a hidden associated type of [`Scalar`]. The
//! linker drops the entries that a program never calls.

use alloc::vec::Vec;
use core::ops::Range;

use crate::product::Update;
use crate::simd::{Dispatch, Kernel, OneLane, Vector};
use crate::triangular::Operation;
use crate::tuning::{SHORT_VECTOR, TINY_ROWS};
use crate::{
    Cholesky, Complex, Error, Exponential, HermitianEigen, HermitianEigenBatch, Hessenberg,
    Logarithm, Lu, Matrix, MatrixMut, MatrixRef, Qr, Scalar, Schur, Sparse, SquareRoot, Svd,
    Sylvester, Triangular,
};
use crate::{
    cholesky, givens, hermitian, householder, matrix, operator, product, qr, rotations, svd,
    triangular, vector,
};

type RealOf<T> = <T as Scalar>::Real;

/// The implementer of [`Routines`].
pub struct Table;

/// An entry `fn name(arguments) -> result = path;` defines the function `name`, which calls a copy
/// of `path::<T>`, or, if it is vectorized, of `path::<T, V>` for the best [`Vector`] `V`. After
/// `path, one_lane_if condition`, real operands that meet the condition get [`OneLane`].
macro_rules! table {
    (vectorized $vectorized:tt plain $plain:tt) => {
        table!(@declare $vectorized $plain);
        table!(@implement f32, $vectorized $plain);
        table!(@implement f64, $vectorized $plain);
        table!(@implement Complex<f32>, $vectorized $plain);
        table!(@implement Complex<f64>, $vectorized $plain);
    };
    (@declare $({$(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?
        = $path:path $(, one_lane_if $short:expr)?;)*})*) => {
        /// The entries of the table for one scalar type.
        pub trait Routines<T: Scalar> {
            $($(fn $name($($argument: $type),*) $(-> $result)?;)*)*
        }
        $($(
            #[inline]
            pub(crate) fn $name<T: Scalar>($($argument: $type),*) $(-> $result)? {
                T::Routines::$name($($argument),*)
            }
        )*)*
    };
    (
        @implement $scalar:ty,
        {$(fn $kernel:ident($($operand:ident: $kind:ty),*) $(-> $output:ty)?
            = $($body:ident)::+ $(, one_lane_if $short:expr)?;)*}
        {$(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? = $($path:ident)::+;)*}
    ) => {
        const _: () = {
            type T = $scalar;
            impl Routines<T> for Table {
                $(#[inline(never)]
                fn $kernel($($operand: $kind),*) $(-> $output)? {
                    struct Call<A>(A);
                    impl Kernel<T> for Call<($($kind,)*)> {
                        type Output = table!(@or_unit $($output)?);
                        #[inline(always)]
                        fn run<V: Vector<T>>(self) -> Self::Output {
                            let ($($operand,)*) = self.0;
                            $($body)::+::<T, V>($($operand),*)
                        }
                    }
                    let dispatch = T::dispatch;
                    $(let is_short = T::COMPONENTS == 1 && $short;
                    let dispatch = |call| match is_short {
                        true => Kernel::<T>::run::<OneLane<T>>(call),
                        false => dispatch(call),
                    };)?
                    dispatch(Call(($($operand,)*)))
                })*
                $(#[inline(never)]
                fn $name($($argument: $type),*) $(-> $result)? {
                    $($path)::+($($argument),*)
                })*
            }
        };
    };
    (@or_unit) => { () };
    (@or_unit $type:ty) => { $type };
}

// Short kernels take their views by reference: copying a view that was just built stalls the
// processor for as long as such a kernel runs.
table! {
    vectorized {
        fn dot(x: &[T], y: &[T]) -> RealOf<T> = vector::kernels::dot, one_lane_if x.len() <= SHORT_VECTOR;
        fn inner(x: &[T], y: &[T]) -> T = vector::kernels::inner, one_lane_if x.len() <= SHORT_VECTOR;
        fn add_scaled(y: &mut [T], alpha: RealOf<T>, x: &[T]) = vector::kernels::add_scaled,
            one_lane_if x.len() <= SHORT_VECTOR;
        fn add_multiple(y: &mut [T], alpha: T, x: &[T]) = vector::kernels::add_multiple,
            one_lane_if x.len() <= SHORT_VECTOR;
        fn scale(x: &mut [T], alpha: RealOf<T>) = vector::kernels::scale,
            one_lane_if x.len() <= SHORT_VECTOR;
        fn rotate(x: &mut [T], y: &mut [T], c: RealOf<T>, s: RealOf<T>) = givens::rotate;
        fn copy(target: &mut MatrixMut<'_, T>, source: &MatrixRef<'_, T>) = matrix::copy::copy;
        fn is_exactly_hermitian(a: MatrixRef<'_, T>) -> bool = matrix::copy::is_exactly_hermitian;
        fn mirror(a: &mut MatrixMut<'_, T>) = matrix::copy::mirror;
        fn multiply_in_tiles(c: &mut MatrixMut<'_, T>, a: &MatrixRef<'_, T>, b: &MatrixRef<'_, T>,
            update: &Update<RealOf<T>>) = product::kernel;
        fn multiply_hermitian_thin(c: MatrixMut<'_, T>, a: MatrixRef<'_, T>, b: MatrixRef<'_, T>)
            = product::hermitian::thin;
        fn substitute(b: &mut MatrixMut<'_, T>, t: &Triangular<'_, T>, operation: Operation)
            = triangular::kernel::substitute;
        fn cholesky_panel(a: &mut MatrixMut<'_, T>, first: usize) -> Result<(), Error> = cholesky::panel;
        fn make_reflector(x: &mut [T]) -> (T, RealOf<T>) = householder::kernels::make;
        fn reflect_left(tau: T, tail: &[T], a: &mut MatrixMut<'_, T>) = householder::kernels::apply_left;
        fn reflect_right(tau: T, tail: &[T], a: MatrixMut<'_, T>, work: &mut [T])
            = householder::kernels::apply_right;
        fn tridiagonalize(a: hermitian::reduction::Reduction<'_, T>) = hermitian::reduction::run,
            one_lane_if a.size() <= TINY_ROWS;
        fn diagonalize(d: &mut [RealOf<T>], e: &mut [RealOf<T>], u: MatrixMut<'_, T>,
            pending: &mut rotations::Pending<RealOf<T>, 1>, strip: &mut [T])
            -> Result<(), Error> = hermitian::iteration::diagonalize;
        fn hermitian_eigen_batch(batch: &mut HermitianEigenBatch<T>, stack: MatrixMut<'_, T>,
            values: &mut [RealOf<T>]) -> Result<(), Error> = hermitian::batch::decompose;
        fn bidiagonalize(a: svd::bidiagonal::Reduction<'_, T>) = svd::bidiagonal::run;
        fn rotate_strips(a: MatrixMut<'_, T>, sweeps: &[Range<usize>],
            rotations: &[givens::Givens<RealOf<T>>], strip: &mut [T]) = rotations::apply;
    }
    plain {
        fn strided_dot(a: MatrixRef<'_, T>, b: MatrixRef<'_, T>) -> RealOf<T> = matrix::strided::dot;
        fn rescaled_norm(a: MatrixRef<'_, T>, squares: RealOf<T>) -> RealOf<T> = matrix::strided::rescaled_norm;
        fn strided_add_scaled(a: MatrixMut<'_, T>, alpha: RealOf<T>, b: MatrixRef<'_, T>)
            = matrix::strided::add_scaled;
        fn average_with_adjoint(a: MatrixMut<'_, T>, sign: RealOf<T>) = matrix::strided::average_with_adjoint;
        fn multiply(c: &mut MatrixMut<'_, T>, a: &MatrixRef<'_, T>, b: &MatrixRef<'_, T>,
            update: &Update<RealOf<T>>) = product::route;
        fn multiply_hermitian(c: MatrixMut<'_, T>, a: MatrixRef<'_, T>, b: MatrixRef<'_, T>)
            = product::hermitian::multiply;
        fn apply_triangular(t: Triangular<'_, T>, b: MatrixMut<'_, T>, operation: Operation)
            = triangular::blocked::on_the_right;
        fn apply_reflectors(q: householder::Reflectors<'_, T>, b: MatrixMut<'_, T>,
            mode: householder::Mode) = householder::sequence::apply;
        fn cholesky(factor: &mut Cholesky<T>, a: MatrixRef<'_, T>) -> Result<(), Error> = cholesky::compute;
        fn qr(factors: &mut Qr<T>, a: MatrixRef<'_, T>) -> Result<(), Error> = qr::compute;
        fn hermitian_eigen(eigen: &mut HermitianEigen<T>, a: MatrixRef<'_, T>, with_vectors: bool)
            -> Result<(), Error> = hermitian::driver::decompose;
        fn svd(svd: &mut Svd<T>, a: MatrixRef<'_, T>, vectors: svd::Vectors) -> Result<(), Error>
            = Svd::decompose;
        fn lu(lu: &mut Lu<T>, a: MatrixRef<'_, T>) -> Result<(), Error> = Lu::decompose;
        fn hessenberg(form: &mut Hessenberg<T>, a: MatrixRef<'_, T>, with_q: bool)
            -> Result<RealOf<T>, Error> = Hessenberg::reduce;
        fn schur(form: &mut Schur<T>, a: MatrixRef<'_, T>, with_factors: bool) -> Result<(), Error>
            = Schur::decompose;
        fn exp(f: &mut Exponential<T>, a: MatrixRef<'_, T>) -> Result<(), Error> = Exponential::evaluate;
        fn log(f: &mut Logarithm<T>, a: MatrixRef<'_, T>) -> Result<(), Error> = Logarithm::evaluate;
        fn sqrt(f: &mut SquareRoot<T>, a: MatrixRef<'_, T>) -> Result<(), Error> = SquareRoot::evaluate;
        fn factor_sylvester(equation: &mut Sylvester<T>, a: MatrixRef<'_, T>,
            b: Option<MatrixRef<'_, T>>, hermitian: bool) -> Result<(), Error> = Sylvester::factor;
        fn solve_sylvester(equation: &Sylvester<T>, c: MatrixMut<'_, T>, work: &mut [Matrix<T>; 2])
            -> Result<(), Error> = Sylvester::substitute;
        fn compress(rows: usize, columns: usize, triplets: Vec<(usize, usize, T)>)
            -> Result<Sparse<T>, Error> = Sparse::compress;
        fn multiply_sparse(a: &Sparse<T>, adjoint: bool, x: MatrixRef<'_, T>, y: MatrixMut<'_, T>)
            = operator::sparse_product::multiply;
        fn check_hermitian(a: MatrixRef<'_, T>, tolerance: RealOf<T>) -> Result<(), Error>
            = operator::dense::check_hermitian;
    }
}
