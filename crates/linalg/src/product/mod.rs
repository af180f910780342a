//! Matrix products.
//!
//! A tile of the result stays in registers while its terms are summed: Goto and van de Geijn
//! (2008). Vectors run down the columns of A ([`outer`]), or, where its rows are the slices and
//! they are long, along the sums ([`inner`]).

pub(crate) mod hermitian;
mod inner;
mod outer;
mod symmetric_strips;
mod symmetric_vector;

use crate::simd::{Grid, Vector};
use crate::{MatrixMut, MatrixRef, Real, Scalar, compiled};

/// What a product does to its target C.
#[derive(Clone, Copy)]
pub struct Update<R> {
    alpha: R,
    /// Whether αAB is added to C. Otherwise C is overwritten and never read.
    accumulate: bool,
    /// Whether entries above the diagonal may be left with any value.
    lower: bool,
}

impl<R: Real> Update<R> {
    /// C ← AB.
    #[inline]
    pub(crate) fn set() -> Self {
        Self {
            alpha: R::ONE,
            accumulate: false,
            lower: false,
        }
    }

    /// C ← C + αAB.
    #[inline]
    pub(crate) fn add(alpha: R) -> Self {
        Self {
            alpha,
            accumulate: true,
            lower: false,
        }
    }

    /// Wants only the diagonal of C and what lies below. The columns of C must be slices.
    #[inline]
    pub(crate) fn lower(self) -> Self {
        Self {
            lower: true,
            ..self
        }
    }

    /// The update for the terms from `first` on, once the earlier ones are in C.
    #[inline(always)]
    fn for_terms_from(self, first: usize) -> Self {
        Self {
            accumulate: self.accumulate || first > 0,
            ..self
        }
    }
}

#[inline]
#[track_caller]
pub(crate) fn assert_shapes(c: (usize, usize), a: (usize, usize), b: (usize, usize)) {
    #[cold]
    #[track_caller]
    fn mismatch(c: (usize, usize), a: (usize, usize), b: (usize, usize)) -> ! {
        panic!("a matrix of shape {c:?} is not the product of the shapes {a:?} and {b:?}")
    }
    if a.1 != b.0 || c != (a.0, b.1) {
        mismatch(c, a, b);
    }
}

#[inline]
#[track_caller]
pub(crate) fn multiply<T: Scalar>(
    mut c: MatrixMut<'_, T>,
    a: MatrixRef<'_, T>,
    b: MatrixRef<'_, T>,
    update: Update<T::Real>,
) {
    assert_shapes(c.shape(), a.shape(), b.shape());
    compiled::multiply(&mut c, &a, &b, &update);
}

/// The product of matrices whose shapes match.
#[inline(always)]
pub(crate) fn route<T: Scalar>(
    c: &mut MatrixMut<'_, T>,
    a: &MatrixRef<'_, T>,
    b: &MatrixRef<'_, T>,
    update: &Update<T::Real>,
) {
    let (rows, depth) = a.shape();
    if c.layout.is_empty() || depth == 0 || !c.layout.has_contiguous_columns() {
        return unusual(c, a, b, update);
    }
    if const { T::COMPONENTS == 1 } && depth <= 4 && b.columns() <= 4 {
        match rows {
            2 => return tiny::<T, 2>(c, a, b, update),
            3 => return tiny::<T, 3>(c, a, b, update),
            4 => return tiny::<T, 4>(c, a, b, update),
            _ => {}
        }
    }
    compiled::multiply_in_tiles(c, a, b, update);
}

/// A product with no terms, or into a matrix whose rows are the slices.
#[inline(never)]
fn unusual<T: Scalar>(
    c: &mut MatrixMut<'_, T>,
    a: &MatrixRef<'_, T>,
    b: &MatrixRef<'_, T>,
    update: &Update<T::Real>,
) {
    if !c.layout.is_empty() && a.columns() > 0 {
        compiled::multiply(
            &mut c.view_mut().into_transpose(),
            &b.transpose(),
            &a.transpose(),
            update,
        );
    } else if !update.accumulate {
        c.fill(T::ZERO);
    }
}

/// A real product of `M` rows that would be over before a tile was set up.
#[inline(never)]
fn tiny<T: Scalar, const M: usize>(
    c: &mut MatrixMut<'_, T>,
    a: &MatrixRef<'_, T>,
    b: &MatrixRef<'_, T>,
    update: &Update<T::Real>,
) {
    let (a, b) = (Grid::new(*a), Grid::new(*b));
    assert!(a.rows() == M && a.columns() == b.rows());
    for j in 0..b.columns() {
        let mut sums = [T::ZERO; M];
        for k in 0..b.rows().min(4) {
            for (i, sum) in sums.iter_mut().enumerate() {
                *sum += a.get(i, k) * b.get(k, j);
            }
        }
        for (c, sum) in c.data[j * c.layout.column_stride..][..M]
            .iter_mut()
            .zip(sums)
        {
            *c = if update.accumulate {
                *c + sum.scale(update.alpha)
            } else {
                sum
            };
        }
    }
}

/// C ← AB, from the lower triangle of the product.
#[inline]
#[track_caller]
pub(crate) fn multiply_to_hermitian<T: Scalar>(
    mut c: MatrixMut<'_, T>,
    mut a: MatrixRef<'_, T>,
    mut b: MatrixRef<'_, T>,
) {
    assert!(c.rows() == c.columns(), "the matrix is not square");
    if !c.layout.has_contiguous_columns() {
        (c, a, b) = (c.into_transpose(), a.conjugate(), b.conjugate());
    }
    multiply(c.view_mut(), a, b, Update::set().lower());
    compiled::mirror(&mut c);
}

/// The product of matrices that are not empty, into one whose columns are slices.
#[inline(always)]
pub(crate) fn kernel<T: Scalar, V: Vector<T>>(
    c: &mut MatrixMut<'_, T>,
    a: &MatrixRef<'_, T>,
    b: &MatrixRef<'_, T>,
    &update: &Update<T::Real>,
) {
    let (depth, columns) = b.shape();
    let along_sums =
        a.layout.transpose().has_contiguous_columns() && b.layout.has_contiguous_columns();
    // An inner product ends with a sum across its vector; the alternative is to transpose A.
    if along_sums && depth >= 4 * columns.min(4 * a.rows()) {
        inner::multiply::<T, V>(c, a, b, update);
    } else {
        outer::multiply::<T, V>(c, a, b, update);
    }
}

/// The length of the pieces when `total` is cut as evenly as possible into ones of at most `most`.
#[inline(always)]
fn even_piece(total: usize, most: usize) -> usize {
    if total <= most {
        total
    } else {
        total.div_ceil(total.div_ceil(most))
    }
}

/// What conjugation, if the view asks for it, multiplies imaginary parts by.
#[inline(always)]
fn imaginary_sign<T: Scalar>(a: &MatrixRef<'_, T>) -> T::Real {
    if a.conjugate {
        -T::Real::ONE
    } else {
        T::Real::ONE
    }
}
