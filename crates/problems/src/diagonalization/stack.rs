//! The matrices on top of each other, so that one product gives every CᵢX.

use alloc::{vec, vec::Vec};

use tangentia_linalg::{Matrix, MatrixMut, MatrixRef, Qr, Scalar};

use super::packed::{Input, READING, unpack};
use crate::Error;
use crate::workers::{self, Workers};

/// A group of matrices has about this many entries, so that its products stay in the cache.
const GROUP_ENTRIES: usize = 32_768;

/// The matrices in groups, each of which is a tall matrix that one thread works on.
#[derive(Clone, Debug)]
pub struct Stack<T: Scalar> {
    groups: Vec<Matrix<T>>,
    workers: Workers<Space<T>>,
    columns: usize,
}

/// Working space for one thread, in the shapes of a [`Part`]'s.
#[derive(Clone, Debug)]
pub struct Space<T: Scalar> {
    pub images: Matrix<T>,
    pub forms: Matrix<T>,
}

/// What a group of g matrices keeps at one point.
#[derive(Clone, Debug)]
pub struct Part<T: Scalar> {
    /// The n×gp matrix whose column i + gk is Cᵢxₖ.
    pub images: Matrix<T>,
    /// The entries of the XᴴCᵢX that the cost needs.
    pub forms: Matrix<T>,
    /// The group's share of the latest sum of n×p matrices.
    pub sum: Matrix<T>,
}

impl<T: Scalar> Stack<T> {
    /// Stacks the matrices, for a cost that keeps so many `forms` for each matrix and column.
    pub fn new(input: &Input<'_, T>, forms: usize) -> Result<Self, Error> {
        Self::build(input, input.matrices.len(), forms, |index, part| {
            input.read(index, part)
        })
    }

    /// Stacks no more matrices than one has independent numbers, with the same sums of squares.
    ///
    /// Those sums depend on the packed matrices, the rows of D, only through DᵀD. So the rows of R,
    /// where D = QR, serve as well.
    pub fn compressed(input: &Input<'_, T>, forms: usize) -> Result<Self, Error> {
        let r = Qr::new(input.packed()?.transpose())?
            .r()
            .transpose()
            .to_matrix();
        Self::build(input, r.columns(), forms, |index, part| {
            unpack(input.size, r.column(index), part);
            Ok(())
        })
    }

    fn build(
        input: &Input<'_, T>,
        count: usize,
        forms: usize,
        read: impl Fn(usize, &mut [T]) -> Result<(), Error> + Sync,
    ) -> Result<Self, Error> {
        let (n, columns) = (input.size, input.columns);
        let per_group = count.div_ceil(count.div_ceil(GROUP_ENTRIES.div_ceil(n * n)));
        let pile = |first: usize| {
            let g = per_group.min(count - first);
            let (mut group, mut part) = (Matrix::zeros(g * n, n), vec![T::ZERO; n * n]);
            for i in 0..g {
                read(first + i, &mut part)?;
                group
                    .block_mut(i * n, 0, n, n)
                    .copy_from(MatrixRef::from_column_major(n, n, &part));
            }
            Ok(group)
        };
        let flops = workers::flops(&[READING, n, n, count]);
        let groups = workers::map(flops, (0..count).step_by(per_group), pile);
        let groups = groups.collect::<Result<Vec<_>, Error>>()?;
        let width = per_group * columns;
        let space = || Space {
            images: Matrix::zeros(n, width),
            forms: Matrix::zeros(forms, width),
        };
        let workers = Workers::new(
            groups.len(),
            Self::flops(&groups, n * columns.max(4)),
            space,
        );
        Ok(Self {
            groups,
            workers,
            columns,
        })
    }

    /// The work of so many multiplications for each row of the stack.
    fn flops(groups: &[Matrix<T>], per_row: usize) -> usize {
        workers::flops(&[
            2,
            groups.len(),
            groups[0].rows(),
            per_row,
            T::COMPONENTS,
            T::COMPONENTS,
        ])
    }

    /// A part for each group, with so many `forms` for each matrix and column.
    pub fn parts(&self, forms: usize) -> Vec<Part<T>> {
        let part = |group: &Matrix<T>| {
            let (n, p) = (group.columns(), self.columns);
            let width = group.rows() / n * p;
            Part {
                images: Matrix::zeros(n, width),
                forms: Matrix::zeros(forms, width),
                sum: Matrix::zeros(n, p),
            }
        };
        self.groups.iter().map(part).collect()
    }

    /// Does `task` to each group and its part. It takes as long as a product of the stack with so
    /// many `rows` of a point.
    pub fn for_each(
        &mut self,
        rows: usize,
        parts: &mut [Part<T>],
        task: impl Fn(&Matrix<T>, &mut Part<T>, &mut Space<T>) + Sync,
    ) {
        let flops = Self::flops(&self.groups, rows * self.columns.max(4));
        self.workers.for_each(
            flops,
            self.groups.iter().zip(parts),
            |(group, part), space| {
                space
                    .images
                    .resize(part.images.rows(), part.images.columns());
                space.forms.resize(part.forms.rows(), part.forms.columns());
                task(group, part, space);
            },
        );
    }
}

/// Overwrites `images`, in the shape of a [`Part`]'s, with every CᵢX of a group.
pub fn write_images<T: Scalar>(group: &Matrix<T>, x: &Matrix<T>, images: &mut Matrix<T>) {
    MatrixMut::from_column_major(group.rows(), x.columns(), images.as_mut_slice())
        .set_product(group, x);
}

/// Overwrites `total` with `factor` times the sum of the parts' sums, taken in order.
pub fn add_up<T: Scalar>(parts: &[Part<T>], factor: T::Real, total: &mut Matrix<T>) {
    total.fill(T::ZERO);
    parts
        .iter()
        .for_each(|part| total.add_scaled(factor, &part.sum));
}
