//! Substitution with a small triangle. Golub and Van Loan (2013), section 3.1.

use super::{Operation, Triangular, divide};
use crate::simd::{Factor, Grid, Vector, for_each_vector};
use crate::tuning::SUBSTITUTION_COLUMNS;
use crate::{MatrixMut, Scalar, scaling};

/// B ← BT⁻¹ or BT, where B is not empty and its columns are slices.
///
/// Column j of XT = B reads xⱼ tⱼⱼ + Σₖ xₖ tₖⱼ = bⱼ, over the k before j if T is upper, and after
/// j if it is lower. A solve needs those columns done, and a product needs them untouched.
#[inline(always)]
pub(crate) fn substitute<T: Scalar, V: Vector<T>>(
    b: &mut MatrixMut<'_, T>,
    &t: &Triangular<'_, T>,
    operation: Operation,
) {
    let (rows, n) = b.shape();
    let (stride, b) = (b.layout.column_stride, &mut *b.data);
    let stored = Grid::new(t.matrix);
    let entry = |i, j| {
        if t.matrix.conjugate {
            stored.get(i, j).conj()
        } else {
            stored.get(i, j)
        }
    };
    let index = |rank: usize| if t.lower { n - 1 - rank } else { rank };
    let solve = operation == Operation::Solve;
    let mut terms = [(0, T::ZERO); SUBSTITUTION_COLUMNS];
    for step in 0..n {
        let rank = if solve { step } else { n - 1 - step };
        let j = index(rank);
        let terms = &mut terms[..rank];
        for (earlier, term) in terms.iter_mut().enumerate() {
            let weight = entry(index(earlier), j);
            *term = (
                index(earlier) * stride,
                if solve { -weight } else { weight },
            );
        }
        let diagonal = if t.unit { T::ONE } else { entry(j, j) };
        // x/d = x·(s/d)/s, for a real s of the size of d, never squares the modulus of d.
        let (before, turn, size) = if !solve {
            (diagonal, T::ONE, T::Real::ONE)
        } else if diagonal.im() == T::Real::ZERO {
            (T::ONE, T::ONE, diagonal.re())
        } else {
            let size = scaling::size(diagonal);
            (T::ONE, divide(T::from_real(size), diagonal), size)
        };
        for_each_vector!(V, lanes in 0, rows => {
            let mut x = V::load(&b[j * stride..][lanes()]);
            if !solve {
                x = Factor::new(before).times(x);
            }
            for &(offset, weight) in &*terms {
                x = Factor::new(weight).add_to(x, V::load(&b[offset..][lanes()]));
            }
            if const { T::COMPONENTS == 2 } {
                x = Factor::new(turn).times(x);
            }
            if solve {
                x = x / V::splat(size);
            }
            x.store(&mut b[j * stride..][lanes()]);
        });
    }
}
