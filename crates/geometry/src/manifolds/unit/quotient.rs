//! A matrix of unit rows modulo rotation: the maps of its transpose, made horizontal.

use core::cell::{Ref, RefCell};

use tangentia_linalg::vector::dot;
use tangentia_linalg::{Matrix, Real, Scalar, Svd};

use super::iteration::solve_projected;
use super::site::UnitSite;
use crate::manifolds::complement::Complement;
use crate::manifolds::embedded::{Kind, Route, TangentSpace};
use crate::manifolds::hermitian::Symmetry;
use crate::manifolds::lazy::Lazy;

use crate::{Error, RandomSource, Site};

/// The largest frame, in numbers, that every site has space for. A larger one would dwarf the site,
/// and only dense methods use it.
const LARGEST_RESERVED_FRAME: usize = 1 << 16;

/// A point of the elliptope.
#[derive(Clone, Debug)]
pub struct ElliptopeSite<T: Scalar> {
    point: Matrix<T>,
    /// Yᵀ.
    rows: UnitSite<T>,
    /// The transpose of the step that led here.
    step: Matrix<T>,
    /// Y = UΣVᴴ, and whether that succeeded. YᴴY would square the condition number.
    decomposition: Lazy<(Svd<T>, bool)>,
    /// The complement of the rotations YΩ, in the frame of `rows`.
    frame: Lazy<Complement<T::Real>>,
    frame_scratch: RefCell<FrameScratch<T::Real>>,
    scratch: RefCell<Scratch<T>>,
    /// Working space for the inverse transport.
    iteration: RefCell<[Matrix<T>; 2]>,
}

#[derive(Clone, Debug)]
struct Scratch<T: Scalar> {
    wide: [Matrix<T>; 3],
    squares: [Matrix<T>; 2],
    svd: Svd<T>,
}

/// Columns for the coordinates of the rows and of a rotation, and a square for the latter.
#[derive(Clone, Debug, Default)]
struct FrameScratch<R> {
    rows: Matrix<R>,
    rotations: [Matrix<R>; 2],
    square: Matrix<R>,
}

impl<R: Real> FrameScratch<R> {
    fn reserve(&mut self, rows: usize, rotations: usize) {
        self.rows.resize(rows, 1);
        self.rotations
            .iter_mut()
            .for_each(|column| column.resize(rotations, 1));
        self.square.resize(rotations, rotations);
    }
}

impl<T: Scalar> Site for ElliptopeSite<T> {
    type Point = Matrix<T>;

    fn point(&self) -> &Matrix<T> {
        &self.point
    }
}

fn transposed<T: Scalar>(a: &Matrix<T>) -> Matrix<T> {
    a.transpose().to_matrix()
}

/// Given C = UᴴξV, writes ΣW, where YΩ = UΣWVᴴ is the rotation nearest to ξ:
/// wᵢⱼ = (σᵢcᵢⱼ − σⱼc̄ⱼᵢ)/(σᵢ² + σⱼ²). A plane in which Y has less than √ε/16 of its size is left out,
/// since rounding errors would decide how a rotation of that plane moves Y.
fn rotation_part<T: Scalar>(values: &[T::Real], c: &Matrix<T>, part: &mut Matrix<T>) {
    let floor = T::Real::EPSILON * values[0].abs_squared() / T::Real::from_f64(256.0);
    for (j, &right) in values.iter().enumerate() {
        for (i, &left) in values.iter().enumerate() {
            let sum = left * left + right * right;
            let weight = if sum > floor {
                left / sum
            } else {
                T::Real::ZERO
            };
            part[(i, j)] = (c[(i, j)].scale(left) - c[(j, i)].conj().scale(right)).scale(weight);
        }
    }
}

impl<T: Scalar> ElliptopeSite<T> {
    pub(super) fn new(point: Matrix<T>) -> Self {
        let (n, r) = point.shape();
        let (total, rotations) = Self::dimensions((n, r));
        let (mut frame, mut frame_scratch) = (Complement::new(rotations), FrameScratch::default());
        if total.saturating_mul(rotations) <= LARGEST_RESERVED_FRAME {
            frame.columns_mut(total);
            frame_scratch.reserve(total, rotations);
        }
        Self {
            rows: UnitSite::new(transposed(&point)),
            point,
            step: Matrix::zeros(r, n),
            decomposition: Lazy::new((Svd::with_shape(n, r), false)),
            frame: Lazy::new(frame),
            iteration: RefCell::new(core::array::from_fn(|_| Matrix::zeros(n, r))),
            frame_scratch: RefCell::new(frame_scratch),
            scratch: RefCell::new(Scratch {
                wide: core::array::from_fn(|_| Matrix::zeros(r, n)),
                squares: core::array::from_fn(|_| Matrix::zeros(r, r)),
                svd: Svd::with_shape(r, r),
            }),
        }
    }

    /// The dimensions of the matrices with unit rows, and of the rotations.
    fn dimensions((n, r): (usize, usize)) -> (usize, usize) {
        (
            UnitSite::<T>::dimension((r, n)),
            Symmetry::Skew.dimension::<T>(r),
        )
    }

    pub(super) fn dimension(shape: (usize, usize)) -> usize {
        let (total, rotations) = Self::dimensions(shape);
        total - rotations
    }

    pub(super) fn defect(point: &Matrix<T>) -> T::Real {
        UnitSite::defect(&transposed(point))
    }

    pub(super) fn nearest(point: &Matrix<T>) -> Result<Matrix<T>, Error> {
        Ok(transposed(&UnitSite::nearest(&transposed(point))?))
    }

    pub(super) fn random(n: usize, r: usize, source: &mut dyn RandomSource) -> Matrix<T> {
        transposed(&UnitSite::random(r, n, source))
    }

    /// Applies `map` to the transpose of ξ, with two more such matrices as working space. Then takes
    /// away the rotation YΩ that is nearest to the result.
    fn by_rows(&self, vector: &mut Matrix<T>, map: impl FnOnce(&mut [Matrix<T>; 3])) {
        let Scratch {
            wide,
            squares: [c, work],
            ..
        } = &mut *self.scratch.borrow_mut();
        wide[0].copy_from(vector.transpose());
        map(wide);
        let z = &mut wide[0];
        let decomposition = self.decomposition.get(|(svd, computed)| {
            *computed = svd.compute(&self.point).is_ok();
        });
        // Without it the vector keeps its rotation, and is still tangent to the unit rows.
        if let (svd, true) = &*decomposition {
            work.set_product(svd.u().adjoint(), z.transpose());
            c.set_product(&*work, svd.v());
            rotation_part(svd.values(), c, work);
            c.set_product(&*work, svd.v().adjoint());
            z.add_product(-T::Real::ONE, c.transpose(), svd.u().transpose());
            // The computed rotations are tangent to the rows only to ε times Y's condition number.
            self.rows.project(z);
        }
        vector.copy_from(z.transpose());
    }

    pub(super) fn hessian(
        &self,
        gradient: &Matrix<T>,
        vector: &Matrix<T>,
        product: &mut Matrix<T>,
    ) {
        self.by_rows(product, |[product, gradient_rows, vector_rows]| {
            gradient_rows.copy_from(gradient.transpose());
            vector_rows.copy_from(vector.transpose());
            self.rows.hessian(gradient_rows, vector_rows, product);
        });
    }

    /// The frame, with its working space made ready.
    fn frame(&self, space: &mut FrameScratch<T::Real>) -> Ref<'_, Complement<T::Real>> {
        self.frame.get(|frame| {
            let (total, rotations) = Self::dimensions(self.point.shape());
            space.reserve(total, rotations);
            let Scratch {
                wide: [moved, ..],
                squares: [omega, _],
                ..
            } = &mut *self.scratch.borrow_mut();
            let (columns, unit) = (frame.columns_mut(total), space.rotations[0].as_mut_slice());
            for k in 0..rotations {
                unit.fill(T::Real::ZERO);
                unit[k] = T::Real::ONE;
                Symmetry::Skew.combine(unit, omega);
                moved.set_product(&*omega, self.rows.point());
                self.rows.coordinates(moved, columns.column_mut(k));
            }
            frame.factor(&mut space.square);
        })
    }

    pub(super) fn coordinates(&self, vector: &Matrix<T>, coordinates: &mut [T::Real]) {
        let space = &mut *self.frame_scratch.borrow_mut();
        let frame = self.frame(space);
        let [wide, ..] = &mut self.scratch.borrow_mut().wide;
        wide.copy_from(vector.transpose());
        self.rows.coordinates(wide, space.rows.as_mut_slice());
        frame.coordinates(&mut space.rows, space.rotations.each_mut(), coordinates);
    }

    pub(super) fn combine(&self, coordinates: &[T::Real], vector: &mut Matrix<T>) {
        let space = &mut *self.frame_scratch.borrow_mut();
        let frame = self.frame(space);
        frame.combine(coordinates, space.rotations.each_mut(), &mut space.rows);
        // The frame and the projection agree only to ε times Y's condition number. Projecting makes
        // the vector tangent, and changes its length by the square of that.
        self.by_rows(vector, |[wide, ..]| {
            self.rows.combine(space.rows.as_slice(), wide)
        });
    }

    pub(super) fn retract(
        &mut self,
        kind: Kind,
        from: &Self,
        step: &Matrix<T>,
    ) -> Result<(), Error> {
        self.decomposition.reset();
        self.frame.reset().follow(&from.frame.peek());
        self.step.copy_from(step.transpose());
        self.rows.retract(kind, &from.rows, &self.step)?;
        self.point.copy_from(self.rows.point().transpose());
        Ok(())
    }

    /// Transports along the step that led here.
    pub(super) fn transport(&self, route: Route<'_, Self>, vector: &mut Matrix<T>) {
        let Route {
            retraction,
            transport,
            from,
            ..
        } = route;
        let route = Route {
            retraction,
            transport,
            from: &from.rows,
            step: &self.step,
        };
        self.by_rows(vector, |[vector, ..]| self.rows.transport(route, vector));
    }

    /// Inverts the transport along the step that led here.
    pub(super) fn inverse_transport(
        &self,
        route: Route<'_, Self>,
        vector: &mut Matrix<T>,
    ) -> Result<(), Error> {
        let (x, n, r) = (route.from, self.point.rows(), self.point.columns());
        // Both transports are a projection of Sξ. S is I, or for the derivative divides row i by
        // ‖xᵢ + ηᵢ‖, which is 1/⟨xᵢ, yᵢ⟩.
        let add_scaled = |sum: &mut Matrix<T>, alpha: T::Real, z: &Matrix<T>| {
            if route.transport == Kind::Projection {
                return sum.add_scaled(alpha, z);
            }
            for i in 0..n {
                let weight = alpha * dot(x.rows.point().column(i), self.rows.point().column(i));
                (0..r).for_each(|j| sum[(i, j)] += z[(i, j)].scale(weight));
            }
        };
        let iteration = &mut *self.iteration.borrow_mut();
        solve_projected([x, self], add_scaled, iteration, vector)
    }
}

impl<T: Scalar> TangentSpace<T> for ElliptopeSite<T> {
    fn project(&self, vector: &mut Matrix<T>) {
        self.by_rows(vector, |[vector, ..]| self.rows.project(vector));
    }

    /// ξ ← P(ξUVᴴ), where XᴴY = UΣVᴴ: of all rotations, UVᴴ brings X nearest to Y.
    fn transport_from(&self, from: &Self, vector: &mut Matrix<T>) {
        {
            let Scratch {
                wide: [wide, ..],
                squares: [m, _],
                svd,
            } = &mut *self.scratch.borrow_mut();
            m.set_product(from.point.adjoint(), &self.point);
            // Where Y has lost rank, that rotation is not unique, even if X is Y.
            if from.point != self.point && svd.compute(&*m).is_ok() {
                m.set_product(svd.u(), svd.v().adjoint());
                wide.copy_from(vector.transpose());
                vector.set_product(wide.transpose(), &*m);
            }
        }
        self.project(vector);
    }
}
