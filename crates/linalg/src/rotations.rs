//! The rotations of many sweeps, applied together.
//!
//! Rows are independent, so a strip of them takes every sweep while it is in the cache. Within a
//! sweep the column that two rotations share stays in registers. Van Zee, van de Geijn and
//! Quintana-Ortí (2014).

use alloc::vec::Vec;
use core::ops::Range;

use crate::aligned::line;
use crate::givens::{Givens, rotated};
use crate::simd::Vector;
use crate::tuning::PENDING_SWEEPS;
use crate::{MatrixMut, Real, Scalar, compiled};

/// The vectors in one column of a strip: enough to hide the latency of a rotation.
const HEIGHT: usize = 4;

/// The entries of working space for a strip of `columns` columns.
pub(crate) const fn strip_length<T>(columns: usize) -> usize {
    HEIGHT * line::<T>() * columns
}

/// The sweeps that have not yet been applied to `SIDES` matrices: the U and V of an SVD, or the U
/// of an eigendecomposition.
#[derive(Clone, Debug)]
pub struct Pending<R: Real, const SIDES: usize> {
    /// Each sweep rotates column k with the next, for k in its range.
    sweeps: Vec<Range<usize>>,
    rotations: [Vec<Givens<R>>; SIDES],
    sweep_count: usize,
    rotation_count: usize,
}

impl<R: Real, const SIDES: usize> Pending<R, SIDES> {
    /// With room for the sweeps of an n×n matrix.
    pub(crate) fn new(n: usize) -> Self {
        let rotations = [const { Vec::new() }; SIDES];
        let mut pending = Self {
            sweeps: Vec::new(),
            rotations,
            sweep_count: 0,
            rotation_count: 0,
        };
        pending.reset(n);
        pending
    }

    /// Forgets every sweep, and makes room for those of an n×n matrix.
    pub(crate) fn reset(&mut self, n: usize) {
        let (sweeps, zero) = (PENDING_SWEEPS.min(3 * n), R::ZERO);
        self.sweeps.resize(sweeps, 0..0);
        for side in &mut self.rotations {
            side.resize(sweeps * n, Givens { c: zero, s: zero });
        }
        (self.sweep_count, self.rotation_count) = (0, 0);
    }

    pub(crate) fn is_full(&self) -> bool {
        self.sweep_count == self.sweeps.len()
    }

    /// Room for each side's rotations of one more sweep.
    pub(crate) fn push(&mut self, columns: Range<usize>) -> [&mut [Givens<R>]; SIDES] {
        let place = self.rotation_count..self.rotation_count + columns.len();
        self.sweeps[self.sweep_count] = columns;
        (self.sweep_count, self.rotation_count) = (self.sweep_count + 1, place.end);
        self.rotations
            .each_mut()
            .map(|side| &mut side[place.clone()])
    }

    /// Applies the sweeps, and forgets them.
    pub(crate) fn flush<T: Scalar<Real = R>>(
        &mut self,
        sides: [MatrixMut<'_, T>; SIDES],
        strip: &mut [T],
    ) {
        if self.sweep_count > 0 {
            for (side, rotations) in sides.into_iter().zip(&self.rotations) {
                compiled::rotate_strips(side, &self.sweeps[..self.sweep_count], rotations, strip);
            }
        }
        (self.sweep_count, self.rotation_count) = (0, 0);
    }
}

/// Applies the sweeps, whose rotations follow each other in `rotations`, to the columns of `a`.
#[inline(always)]
pub(crate) fn apply<T: Scalar, V: Vector<T>>(
    mut a: MatrixMut<'_, T>,
    sweeps: &[Range<usize>],
    rotations: &[Givens<T::Real>],
    strip: &mut [T],
) {
    let (m, height) = (a.rows(), HEIGHT * V::LANES);
    let (first, last) = sweeps
        .iter()
        .fold((a.columns(), 0), |(first, last), sweep| {
            (first.min(sweep.start), last.max(sweep.end))
        });
    for top in (0..m).step_by(height) {
        for j in first..=last {
            let (from, to) = (&a.column(j)[top..], &mut strip[j * height..][..height]);
            store::<T, V>(load::<T, V>(from), to);
        }
        let mut rotations = rotations.iter();
        for sweep in sweeps {
            let (mut place, rest) =
                strip[sweep.start * height..(sweep.end + 1) * height].split_at_mut(height);
            let mut x = load::<T, V>(place);
            for (next, rotation) in rest.chunks_exact_mut(height).zip(&mut rotations) {
                let (c, s) = (V::splat(rotation.c), V::splat(rotation.s));
                let mut y = load::<T, V>(next);
                for i in 0..HEIGHT {
                    (y[i], x[i]) = rotated(x[i], y[i], c, s);
                }
                store::<T, V>(y, &mut place[..height]);
                place = next;
            }
            store::<T, V>(x, &mut place[..height]);
        }
        for j in first..=last {
            let (from, to) = (&strip[j * height..][..height], &mut a.column_mut(j)[top..]);
            store::<T, V>(load::<T, V>(from), to);
        }
    }
}

/// The first entries of `x`, and zeros beyond its end.
#[inline(always)]
fn load<T: Scalar, V: Vector<T>>(x: &[T]) -> [V; HEIGHT] {
    let mut vectors = [V::zero(); HEIGHT];
    for (i, vector) in vectors.iter_mut().enumerate() {
        if i * V::LANES < x.len() {
            *vector = V::load(&x[i * V::LANES..]);
        }
    }
    vectors
}

/// Writes as many entries as `x` has room for.
#[inline(always)]
fn store<T: Scalar, V: Vector<T>>(vectors: [V; HEIGHT], x: &mut [T]) {
    for (i, vector) in vectors.into_iter().enumerate() {
        if i * V::LANES < x.len() {
            vector.store(&mut x[i * V::LANES..]);
        }
    }
}
