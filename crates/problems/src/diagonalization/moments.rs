//! The diagonal cost from the second moments of the matrices, whatever their number.
//!
//! With cᵢ the packed Cᵢ, there is a vector z(x), quadratic in x, for which xᴴCᵢx = cᵢᵀz. So a
//! column's share of the cost is −zᵀGz, where G = Σ cᵢcᵢᵀ, and Gz is the packed M = Σ (xᴴCᵢx) Cᵢ.

use alloc::vec::Vec;

use tangentia_linalg::{Matrix, Real, Scalar};

use super::forms::{add_images, lift};
use super::packed::Input;
use crate::Error;
use crate::workers::{self, Workers};

/// G is kept in panels of this many rows, which threads share out, or whole if two would hold it.
const PANEL: usize = 64;

/// A run is taken to need this many evaluations, to weigh their saving against the set-up.
const EVALUATIONS: usize = 200;

/// Some rows of G, and their product with Z.
#[derive(Clone, Debug)]
struct Panel<R: Real> {
    first: usize,
    rows: Matrix<R>,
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
        let height = if d <= 2 * PANEL { d } else { PANEL };
        // Each panel gets its part of the upper triangle from a product, and the rest by symmetry.
        let form = |first: usize| {
            let height = height.min(d - first);
            let (own, beyond) = (packed.block(first, 0, height, count), d - first - height);
            let mut rows = Matrix::zeros(height, d);
            rows.block_mut(0, first, height, height)
                .set_hermitian_from_product(own, own.transpose());
            let later = packed.block(first + height, 0, beyond, count);
            rows.block_mut(0, first + height, height, beyond)
                .set_product(own, later.transpose());
            Panel {
                first,
                rows,
                product: Matrix::zeros(height, p),
            }
        };
        let flops = workers::flops(&[d, d, count]);
        let mut panels: Vec<_> = workers::map(flops, (0..d).step_by(height), form).collect();
        for index in 1..panels.len() {
            let (earlier, later) = panels.split_at_mut(index);
            let Panel { first, rows, .. } = &mut later[0];
            for source in earlier {
                let mirror = source
                    .rows
                    .block(0, *first, height, rows.rows())
                    .transpose();
                rows.block_mut(0, source.first, mirror.rows(), height)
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
        lift(&mut self.lifted, x, x, |[x, _], [mirror, _]| x * mirror);
        self.multiply(sums);
        self.lifted.dot(&*sums)
    }

    /// Adds `factor` Ṁₖxₖ to each column k of `result`, where Ṁₖ is the rate of Mₖ along `v`.
    pub fn add_changes(
        &mut self,
        x: &Matrix<T>,
        v: &Matrix<T>,
        factor: T::Real,
        result: &mut Matrix<T>,
    ) {
        lift(&mut self.lifted, x, v, |[x, v], [x_mirror, v_mirror]| {
            x * v_mirror + v * x_mirror
        });
        let mut change = core::mem::take(&mut self.change);
        self.multiply(&mut change);
        add_images(&change, factor, x, result);
        self.change = change;
    }

    /// Overwrites `product` with GZ.
    fn multiply(&mut self, product: &mut Matrix<T::Real>) {
        let (z, (d, p)) = (&self.lifted, product.shape());
        if let [only] = &self.panels[..] {
            return product.set_product(&only.rows, z);
        }
        self.workers
            .for_each(product_flops(d, p), self.panels.iter_mut(), |panel, ()| {
                panel.product.set_product(&panel.rows, z);
            });
        for panel in &self.panels {
            product
                .block_mut(panel.first, 0, panel.rows.rows(), p)
                .copy_from(&panel.product);
        }
    }
}

fn product_flops(d: usize, p: usize) -> usize {
    workers::flops(&[2, d, d, p.max(4)])
}
