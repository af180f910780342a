//! [Packed](super::packed::pack) Hermitian matrices, one for each column of a point.
//!
//! The columns of a triangle are short, so each loop serves several matrices at once.

use core::array::from_fn;

use tangentia_linalg::{Matrix, Scalar};

/// The matrices that a loop serves.
const WIDTH: usize = 4;

/// Makes each column of `lifted` the z with cᵀz = Re tr(CᴴP) for every packed C, so that entries off
/// the diagonal count twice. For that column of `x` and of `v`, the Hermitian P has the entries
/// Pᵢⱼ = `entry`([xᵢ, vᵢ], [x̄ⱼ, v̄ⱼ]).
#[inline]
pub fn lift<T: Scalar>(
    lifted: &mut Matrix<T::Real>,
    x: &Matrix<T>,
    v: &Matrix<T>,
    entry: impl Fn([T; 2], [T; 2]) -> T,
) {
    let wide = x.columns() - x.columns() % WIDTH;
    for first in (0..wide).step_by(WIDTH) {
        lift_some::<T, WIDTH>(
            columns_mut(lifted, first),
            [columns(x, first), columns(v, first)],
            &entry,
        );
    }
    for k in wide..x.columns() {
        lift_some::<T, 1>(
            columns_mut(lifted, k),
            [columns(x, k), columns(v, k)],
            &entry,
        );
    }
}

#[inline(always)]
fn lift_some<T: Scalar, const W: usize>(
    z: [&mut [T::Real]; W],
    [x, v]: [[&[T]; W]; 2],
    entry: impl Fn([T; 2], [T; 2]) -> T,
) {
    let (n, mut place) = (x[0].len(), 0);
    assert!(v[0].len() == n);
    for j in 0..n {
        let mirrors: [_; W] = from_fn(|k| [x[k][j].conj(), v[k][j].conj()]);
        for k in 0..W {
            z[k][place] = entry([x[k][j], v[k][j]], mirrors[k]).re();
        }
        place += 1;
        let doubled = mirrors.map(|pair| pair.map(|mirror| mirror + mirror));
        for i in j + 1..n {
            for k in 0..W {
                let twice = entry([x[k][i], v[k][i]], doubled[k]);
                z[k][place + T::COMPONENTS - 1] = twice.im();
                z[k][place] = twice.re();
            }
            place += T::COMPONENTS;
        }
    }
}

/// Adds `factor` Mₖvₖ to each column k of `result`, for the packed Mₖ in `sums`.
pub fn add_images<T: Scalar>(
    sums: &Matrix<T::Real>,
    factor: T::Real,
    v: &Matrix<T>,
    result: &mut Matrix<T>,
) {
    let wide = v.columns() - v.columns() % WIDTH;
    for first in (0..wide).step_by(WIDTH) {
        let y = columns_mut(result, first);
        add_some::<T, WIDTH>(columns(sums, first), factor, columns(v, first), y);
    }
    for k in wide..v.columns() {
        add_some::<T, 1>(
            columns(sums, k),
            factor,
            columns(v, k),
            columns_mut(result, k),
        );
    }
}

#[inline(always)]
fn add_some<T: Scalar, const W: usize>(
    m: [&[T::Real]; W],
    factor: T::Real,
    v: [&[T]; W],
    y: [&mut [T]; W],
) {
    let (n, mut place) = (v[0].len(), 0);
    assert!(y[0].len() == n);
    for j in 0..n {
        let weights: [T; W] = from_fn(|k| v[k][j].scale(factor));
        let mut rows: [T; W] = from_fn(|k| v[k][j].scale(m[k][place]));
        place += 1;
        for i in j + 1..n {
            for k in 0..W {
                let entry = T::from_parts(m[k][place], m[k][place + T::COMPONENTS - 1]);
                y[k][i] += entry * weights[k];
                rows[k] += entry.conj() * v[k][i];
            }
            place += T::COMPONENTS;
        }
        for k in 0..W {
            y[k][j] += rows[k].scale(factor);
        }
    }
}

/// `W` columns from `first`. The compiler sees that they have one length, so they share their checks.
#[inline(always)]
fn columns<T: Scalar, const W: usize>(a: &Matrix<T>, first: usize) -> [&[T]; W] {
    from_fn(|k| &a.as_slice()[(first + k) * a.rows()..][..a.rows()])
}

#[inline(always)]
fn columns_mut<T: Scalar, const W: usize>(a: &mut Matrix<T>, first: usize) -> [&mut [T]; W] {
    let rows = a.rows();
    let mut rest = &mut a.as_mut_slice()[first * rows..];
    from_fn(|_| {
        let column;
        (column, rest) = core::mem::take(&mut rest).split_at_mut(rows);
        column
    })
}
