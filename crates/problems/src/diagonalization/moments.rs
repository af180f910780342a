//! The diagonal cost from the second moments of the matrices, whatever their number.
//!
//! With cᵢ the packed Cᵢ, there is a vector z(x), quadratic in x, for which xᴴCᵢx = cᵢᵀz. So a
//! column's share of the cost is −zᵀGz, where G = Σ cᵢcᵢᵀ, and Gz is the packed M = Σ (xᴴCᵢx) Cᵢ.

use alloc::vec::Vec;

use tangentia_linalg::{Matrix, Real, Scalar};

use super::packed::Input;
use crate::Error;
use crate::workers::{self, Workers};

/// G is kept in panels of about this many columns, which threads share out.
const PANEL: usize = 128;

/// A run is taken to need this many evaluations, to weigh their saving against the set-up.
const EVALUATIONS: usize = 200;

/// Some columns of G, and their product with the matching rows of Z.
#[derive(Clone, Debug)]
struct Panel<R: Real> {
    first: usize,
    columns: Matrix<R>,
    product: Matrix<R>,
}

#[derive(Clone, Debug)]
pub struct Moments<T: Scalar> {
    panels: Vec<Panel<T::Real>>,
    workers: Workers<()>,
    /// Z: the vector z for each column of the point.
    lifted: Matrix<T::Real>,
    /// The rate of change of GZ.
    change: Matrix<T::Real>,
}

impl<T: Scalar> Moments<T> {
    /// Whether G is no larger than the data, and repays the N d² operations of forming it.
    pub fn pay_for(input: &Input<'_, T>) -> bool {
        // A product with a few columns is bound by memory, and takes as long as one with four.
        let (d, columns) = (input.dimension(), input.columns.max(4));
        input.matrices.len() >= d && d <= 2 * EVALUATIONS * columns
    }

    pub fn new(input: &Input<'_, T>) -> Result<Self, Error> {
        let (packed, p) = (input.packed()?, input.columns);
        let (d, count) = packed.shape();
        let width = d.div_ceil(d.div_ceil(PANEL));
        // Each panel gets its part of the lower triangle from a product, and the rest by symmetry.
        let form = |first: usize| {
            let width = width.min(d - first);
            let (own, below) = (packed.block(first, 0, width, count), d - first - width);
            let mut columns = Matrix::zeros(d, width);
            columns
                .block_mut(first, 0, width, width)
                .set_hermitian_from_product(own, own.transpose());
            let lower = packed.block(first + width, 0, below, count);
            columns
                .block_mut(first + width, 0, below, width)
                .set_product(lower, own.transpose());
            Panel {
                first,
                columns,
                product: Matrix::zeros(d, p),
            }
        };
        let flops = workers::flops(&[d, d, count]);
        let mut panels: Vec<_> = workers::map(flops, (0..d).step_by(width), form).collect();
        for index in 1..panels.len() {
            let (earlier, later) = panels.split_at_mut(index);
            let Panel { first, columns, .. } = &mut later[0];
            for source in earlier {
                let mirror = source
                    .columns
                    .block(*first, 0, columns.columns(), width)
                    .transpose();
                columns
                    .block_mut(source.first, 0, width, mirror.columns())
                    .copy_from(mirror);
            }
        }
        let workers = Workers::new(panels.len(), product_flops(d, p), || ());
        Ok(Self {
            panels,
            workers,
            lifted: Matrix::zeros(d, p),
            change: Matrix::zeros(d, p),
        })
    }

    /// Room for GZ.
    pub fn state(&self) -> Matrix<T::Real> {
        self.change.clone()
    }

    /// Writes GZ, and returns Σ ‖diag XᴴCᵢX‖².
    pub fn prepare(&mut self, x: &Matrix<T>, sums: &mut Matrix<T::Real>) -> T::Real {
        for k in 0..x.columns() {
            let x = x.column(k);
            lift(x.len(), self.lifted.column_mut(k), |j| {
                let mirror = x[j].conj();
                x[j..].iter().map(move |&x| x * mirror)
            });
        }
        self.multiply(sums);
        self.lifted.dot(&*sums)
    }

    /// Adds `factor` Mₖvₖ to each column k of `result`, for the packed Mₖ in `sums`.
    pub fn add_images(
        sums: &Matrix<T::Real>,
        factor: T::Real,
        v: &Matrix<T>,
        result: &mut Matrix<T>,
    ) {
        for k in 0..v.columns() {
            add_packed_product(sums.column(k), factor, v.column(k), result.column_mut(k));
        }
    }

    /// Adds `factor` Ṁₖxₖ to each column k of `result`, where Ṁₖ is the rate of Mₖ along `v`.
    pub fn add_changes(
        &mut self,
        x: &Matrix<T>,
        v: &Matrix<T>,
        factor: T::Real,
        result: &mut Matrix<T>,
    ) {
        for k in 0..x.columns() {
            let (x, v) = (x.column(k), v.column(k));
            lift(x.len(), self.lifted.column_mut(k), |j| {
                let (x_mirror, v_mirror) = (x[j].conj(), v[j].conj());
                x[j..]
                    .iter()
                    .zip(&v[j..])
                    .map(move |(&x, &v)| x * v_mirror + v * x_mirror)
            });
        }
        let mut change = core::mem::take(&mut self.change);
        self.multiply(&mut change);
        Self::add_images(&change, factor, x, result);
        self.change = change;
    }

    /// Overwrites `product` with GZ.
    fn multiply(&mut self, product: &mut Matrix<T::Real>) {
        let (z, (d, p)) = (&self.lifted, product.shape());
        if let [only] = &self.panels[..] {
            return product.set_product(&only.columns, z);
        }
        self.workers
            .for_each(product_flops(d, p), self.panels.iter_mut(), |panel, ()| {
                let rows = z.block(panel.first, 0, panel.columns.columns(), p);
                panel.product.set_product(&panel.columns, rows);
            });
        product.fill(T::Real::ZERO);
        self.panels
            .iter()
            .for_each(|panel| product.add_scaled(T::Real::ONE, &panel.product));
    }
}

fn product_flops(d: usize, p: usize) -> usize {
    workers::flops(&[2, d, d, p.max(4)])
}

/// Writes the z with cᵀz = Re tr(CᴴP) for every packed C. `column(j)` gives the entries of the
/// Hermitian P from (j, j) down; those off the diagonal count twice.
#[inline]
fn lift<T: Scalar, I: Iterator<Item = T>>(
    n: usize,
    mut z: &mut [T::Real],
    column: impl Fn(usize) -> I,
) {
    for j in 0..n {
        let (own, rest) = z.split_at_mut(1 + T::COMPONENTS * (n - j - 1));
        let mut entries = column(j);
        own[0] = entries.next().unwrap_or_default().re();
        for (parts, entry) in own[1..].chunks_exact_mut(T::COMPONENTS).zip(entries) {
            let twice = entry + entry;
            parts.copy_from_slice(&[twice.re(), twice.im()][..T::COMPONENTS]);
        }
        z = rest;
    }
}

/// y ← y + `factor` Mv, for a packed Hermitian M.
#[inline]
fn add_packed_product<T: Scalar>(mut m: &[T::Real], factor: T::Real, v: &[T], y: &mut [T]) {
    let n = v.len();
    for j in 0..n {
        let (own, rest) = m.split_at(1 + T::COMPONENTS * (n - j - 1));
        let (mut row, weight) = (v[j].scale(own[0]), v[j].scale(factor));
        let below = own[1..]
            .chunks_exact(T::COMPONENTS)
            .zip(&v[j + 1..])
            .zip(&mut y[j + 1..]);
        for ((parts, &v), y) in below {
            let entry = T::from_parts(parts[0], parts[T::COMPONENTS - 1]);
            *y += entry * weight;
            row += entry.conj() * v;
        }
        y[j] += row.scale(factor);
        m = rest;
    }
}
