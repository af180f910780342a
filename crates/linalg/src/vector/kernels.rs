//! The loops behind the operations on slices.

use crate::Scalar;
use crate::simd::{Factor, InnerProduct, Vector, for_each_vector};

#[inline(always)]
fn sum_of_products<T: Scalar, V: Vector<T>>(x: &[T], y: &[T]) -> InnerProduct<T, V> {
    assert!(x.len() == y.len(), "the vectors differ in length");
    let mut sum = InnerProduct::new();
    let blocked = x.len() - x.len() % (4 * V::LANES);
    if blocked > 0 {
        // Independent sums hide the latency of an addition.
        let mut sums = [sum; 4];
        for (x, y) in x
            .chunks_exact(4 * V::LANES)
            .zip(y.chunks_exact(4 * V::LANES))
        {
            for (i, sum) in sums.iter_mut().enumerate() {
                sum.add(V::load(&x[i * V::LANES..]), V::load(&y[i * V::LANES..]));
            }
        }
        sum = sums[0].merge(sums[1]).merge(sums[2].merge(sums[3]));
    }
    for_each_vector!(V, lanes in blocked, x.len() => {
        sum.add(V::load(&x[lanes()]), V::load(&y[lanes()]));
    });
    sum
}

#[inline(always)]
pub(crate) fn inner<T: Scalar, V: Vector<T>>(x: &[T], y: &[T]) -> T {
    sum_of_products::<T, V>(x, y).total()
}

#[inline(always)]
pub(crate) fn dot<T: Scalar, V: Vector<T>>(x: &[T], y: &[T]) -> T::Real {
    inner::<T, V>(x, y).re()
}

#[inline(always)]
pub(crate) fn add_scaled<T: Scalar, V: Vector<T>>(y: &mut [T], alpha: T::Real, x: &[T]) {
    assert!(x.len() == y.len(), "the vectors differ in length");
    let alpha = V::splat(alpha);
    for_each_vector!(V, lanes in 0, y.len() => {
        alpha.mul_add(V::load(&x[lanes()]), V::load(&y[lanes()])).store(&mut y[lanes()]);
    });
}

#[inline(always)]
pub(crate) fn add_multiple<T: Scalar, V: Vector<T>>(y: &mut [T], alpha: T, x: &[T]) {
    assert!(x.len() == y.len(), "the vectors differ in length");
    let alpha = Factor::<T, V>::new(alpha);
    for_each_vector!(V, lanes in 0, y.len() => {
        alpha.add_to(V::load(&y[lanes()]), V::load(&x[lanes()])).store(&mut y[lanes()]);
    });
}

#[inline(always)]
pub(crate) fn scale<T: Scalar, V: Vector<T>>(x: &mut [T], alpha: T::Real) {
    let alpha = V::splat(alpha);
    for_each_vector!(V, lanes in 0, x.len() => {
        (alpha * V::load(&x[lanes()])).store(&mut x[lanes()]);
    });
}
