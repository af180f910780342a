//! The eigendecomposition of real symmetric matrices, one to a lane.
//!
//! These are the formulas of [`reduction`](super::reduction) and [`iteration`](super::iteration),
//! with a vector for each number and a selection for each branch. A *cell* is the consecutive
//! scalars that hold one entry of every matrix.

use super::iteration::{SWEEPS, squared_tolerance};
use crate::givens::rotate_lanes;
use crate::simd::Vector;
use crate::{Error, Real, Scalar};

/// The cells of the working space. In order: A, U, the eigenvalues, and three more columns.
pub(super) const fn cells(n: usize) -> usize {
    n * (2 * n + 4)
}

/// Finds U and the eigenvalues, in no order, from the lower triangle of A. The squares of its
/// entries must not overflow.
pub(super) fn decompose<T: Scalar, V: Vector<T>>(space: &mut [T], n: usize) -> Result<(), Error> {
    let column = n * V::LANES;
    let (a, space) = space.split_at_mut(n * column);
    let (u, space) = space.split_at_mut(n * column);
    let (d, space) = space.split_at_mut(column);
    let (e, space) = space.split_at_mut(column);
    let (taus, w) = space.split_at_mut(column);
    V::enter(
        #[inline(always)]
        || {
            tridiagonalize::<T, V>(a, d, e, taus, w);
            form::<T, V>(u, a, taus);
            diagonalize::<T, V>(d, e, u)
        },
    )
}

#[inline(always)]
fn get<T: Scalar, V: Vector<T>>(cells: &[T], i: usize) -> V {
    V::load(&cells[i * V::LANES..][..V::LANES])
}

#[inline(always)]
fn set<T: Scalar, V: Vector<T>>(cells: &mut [T], i: usize, value: V) {
    value.store(&mut cells[i * V::LANES..][..V::LANES]);
}

#[inline(always)]
fn constant<T: Scalar, V: Vector<T>>(value: f64) -> V {
    V::splat(T::Real::from_f64(value))
}

/// `magnitude`, negated where `sign` is negative.
#[inline(always)]
fn signed<T: Scalar, V: Vector<T>>(magnitude: V, sign: V) -> V {
    sign.if_less(V::zero(), V::zero() - magnitude, magnitude)
}

#[inline(always)]
fn dot<T: Scalar, V: Vector<T>>(x: &[T], y: &[T]) -> V {
    let mut sum = V::zero();
    for (x, y) in x.chunks_exact(V::LANES).zip(y.chunks_exact(V::LANES)) {
        sum = V::load(x).mul_add(V::load(y), sum);
    }
    sum
}

/// y ← y − αx.
#[inline(always)]
fn subtract<T: Scalar, V: Vector<T>>(y: &mut [T], alpha: V, x: &[T]) {
    for (y, x) in y.chunks_exact_mut(V::LANES).zip(x.chunks_exact(V::LANES)) {
        alpha.neg_mul_add(V::load(x), V::load(y)).store(y);
    }
}

/// Leaves the vector of reflector j below the diagonal in column j of A.
#[inline(always)]
fn tridiagonalize<T: Scalar, V: Vector<T>>(
    a: &mut [T],
    d: &mut [T],
    e: &mut [T],
    taus: &mut [T],
    w: &mut [T],
) {
    let (l, column) = (V::LANES, d.len());
    let (n, zero) = (column / l, V::zero());
    for j in 0..n - 1 {
        let (this, rest) = a[j * column..].split_at_mut(column);
        set::<T, V>(d, j, get(this, j));
        let top = (j + 1) * l;
        let (v, w) = (&mut this[top..], &mut w[top..column]);

        // A tail too small to square is dropped: the matrix has been scaled far above it.
        let (alpha, tail): (V, V) = (get(v, 0), dot(&v[l..], &v[l..]));
        let tiny = V::splat(T::Real::MIN_POSITIVE / T::Real::EPSILON);
        let beta = zero - signed(alpha.mul_add(alpha, tail).sqrt(), alpha);
        let tau = tail.if_less(tiny, zero, (beta - alpha) / beta);
        let factor = tail.if_less(tiny, zero, constant::<T, V>(1.0) / (alpha - beta));
        set(e, j, tail.if_less(tiny, alpha, beta));
        set(taus, j, tau);
        for x in v.chunks_exact_mut(l) {
            (factor * V::load(x)).store(x);
        }
        set::<T, V>(v, 0, constant(1.0));

        w.fill(T::ZERO);
        for k in 0..n - j - 1 {
            let (entries, v) = (&rest[k * column + top..][k * l..v.len()], &v[k * l..]);
            let (w, by) = (&mut w[k * l..], tau * get(v, 0));
            let mut sum = get::<T, V>(entries, 0) * get(v, 0);
            let below = entries
                .chunks_exact(l)
                .zip(v.chunks_exact(l))
                .zip(w.chunks_exact_mut(l));
            for ((entry, v), w) in below.skip(1) {
                sum = V::load(entry).mul_add(V::load(v), sum);
                V::load(entry).mul_add(by, V::load(w)).store(w);
            }
            set(w, 0, tau.mul_add(sum, get(w, 0)));
        }
        subtract::<T, V>(w, constant::<T, V>(0.5) * tau * dot(v, w), v);
        for k in 0..n - j - 1 {
            let entries = &mut rest[k * column + top..][k * l..v.len()];
            let (v, w) = (&v[k * l..], &w[k * l..]);
            let (by_v, by_w): (V, V) = (get(w, 0), get(v, 0));
            for ((entry, v), w) in entries
                .chunks_exact_mut(l)
                .zip(v.chunks_exact(l))
                .zip(w.chunks_exact(l))
            {
                by_w.neg_mul_add(V::load(w), by_v.neg_mul_add(V::load(v), V::load(entry)))
                    .store(entry);
            }
        }
    }
    set::<T, V>(d, n - 1, get(a, n * n - 1));
}

/// Multiplies the reflectors together, from the last.
#[inline(always)]
fn form<T: Scalar, V: Vector<T>>(u: &mut [T], a: &[T], taus: &[T]) {
    let column = taus.len();
    let n = column / V::LANES;
    u.fill(T::ZERO);
    for j in 0..n {
        set::<T, V>(u, j * (n + 1), constant(1.0));
    }
    for j in (0..n - 1).rev() {
        let top = (j + 1) * V::LANES;
        let (v, tau): (_, V) = (&a[j * column..][top..column], get(taus, j));
        for k in j + 1..n {
            let target = &mut u[k * column..][top..column];
            subtract::<T, V>(target, tau * dot(v, target), v);
        }
    }
}

/// In each lane, the last block that is not yet diagonal: it holds `d[k]` where `start < k < end`,
/// and `e[k]` where `start < k < end − 1`. The bounds are halfway between indices.
struct Block<V> {
    start: V,
    end: V,
    shift: V,
}

#[inline(always)]
fn diagonalize<T: Scalar, V: Vector<T>>(
    d: &mut [T],
    e: &mut [T],
    u: &mut [T],
) -> Result<(), Error> {
    let n = d.len() / V::LANES;
    // From here on, every lane is diagonal.
    let mut last = n - 1;
    for _ in 0..=SWEEPS * n {
        let block = deflate::<T, V>(d, e, last);
        while last > 0 && (get::<T, V>(e, last - 1) * get(e, last - 1)).sum() == T::Real::ZERO {
            last -= 1;
        }
        if last == 0 {
            return Ok(());
        }
        sweep::<T, V>(d, e, u, last, block);
    }
    Err(Error::NoConvergence)
}

/// Sets the negligible couplings to zero, and finds each lane's block and Wilkinson's shift for it.
#[inline(always)]
fn deflate<T: Scalar, V: Vector<T>>(d: &[T], e: &mut [T], last: usize) -> Block<V> {
    let (zero, one, half) = (V::zero(), constant::<T, V>(1.0), constant::<T, V>(0.5));
    let (tolerance, tiny) = (
        V::splat(squared_tolerance()),
        V::splat(T::Real::MIN_POSITIVE),
    );
    let (mut start, mut end, mut after_split) = (zero, zero, zero - half);
    let (mut upper, mut lower, mut square) = (zero, zero, one);
    let mut index = half;
    for k in 0..last {
        let (a, b, coupling): (V, V, V) = (get(d, k), get(d, k + 1), get(e, k));
        let (bound, size) = (
            signed(a * b, a * b).mul_add(tolerance, tiny),
            coupling * coupling,
        );
        set(e, k, bound.if_less(size, coupling, zero));
        start = bound.if_less(size, after_split, start);
        end = bound.if_less(size, index + one, end);
        after_split = bound.if_less(size, after_split, index);
        upper = bound.if_less(size, a, upper);
        lower = bound.if_less(size, b, lower);
        square = bound.if_less(size, size, square);
        index = index + one;
    }
    let gap = (upper - lower) * half;
    let shift = lower - square / (gap + signed(gap.mul_add(gap, square).sqrt(), gap));
    Block { start, end, shift }
}

/// One QR step on each lane's block. Elsewhere the shift and the sines are zero, which changes nothing.
#[inline(always)]
fn sweep<T: Scalar, V: Vector<T>>(
    d: &mut [T],
    e: &mut [T],
    u: &mut [T],
    last: usize,
    block: Block<V>,
) {
    let (zero, one, column) = (V::zero(), constant::<T, V>(1.0), d.len());
    let Block { start, end, shift } = block;
    let mut index = zero;
    let mut here = start.if_less(index, shift, zero);
    let (mut pivot, mut c, mut s) = (get::<T, V>(d, 0) - here, one, zero);
    let mut was_active = zero;
    for k in 0..=last {
        let (following, before) = (index + one, (c, s));
        let active = start.if_less(index, following.if_less(end, one, zero), zero);
        let there = start.if_less(following, following.if_less(end, shift, zero), zero);
        let (coupling, next) = if k < last {
            (active * get(e, k), get::<T, V>(d, k + 1) - there)
        } else {
            (zero, zero)
        };
        let (g, h) = (c * coupling, c * pivot);
        let r = pivot.mul_add(pivot, coupling * coupling).sqrt();
        if k > 0 {
            let updated = s * zero.if_less(active, r, pivot);
            set(e, k - 1, zero.if_less(was_active, updated, get(e, k - 1)));
        }
        (pivot, c, s) = (
            zero.if_less(active, coupling.neg_mul_add(g, pivot * next) / r, next),
            zero.if_less(active, pivot / r, one),
            zero.if_less(active, coupling / r, zero),
        );
        set(d, k, s.mul_add(c.mul_add(g, s * next), h) + here);
        if k > 0 {
            let (left, right) = u[(k - 1) * column..][..2 * column].split_at_mut(column);
            rotate_lanes(left, right, before.0, before.1);
        }
        (index, here, was_active) = (following, there, active);
    }
}
