//! The matrices as they were given, and as vectors of their independent real numbers.

use alloc::vec;

use tangentia_linalg::{Matrix, MatrixRef, Real, Scalar};

use crate::scaling::{exponent_of, largest_part, shift};
use crate::validate::{Precision, check_count, common_size, is_exactly_hermitian, read_hermitian};
use crate::{Error, workers};

/// Matrices are read in runs of about this many entries.
const RUN_ENTRIES: usize = 65_536;

/// Reading an entry takes as long as about this many operations in a product.
pub const READING: usize = 50;

/// Square matrices of one size, whose entries are checked as they are read.
pub struct Input<'a, T: Scalar> {
    pub matrices: &'a [MatrixRef<'a, T>],
    /// n.
    pub size: usize,
    /// p.
    pub columns: usize,
    /// The matrices are read divided by 2 to this power.
    pub exponent: i32,
    precision: Precision,
}

impl<'a, T: Scalar> Input<'a, T> {
    pub fn new(
        matrices: &'a [MatrixRef<'a, T>],
        columns: usize,
        precision: Precision,
    ) -> Result<Self, Error> {
        let size = common_size(matrices.iter().copied().enumerate())?;
        check_count("the number of columns", columns, 1, size)?;
        Ok(Self {
            matrices,
            size,
            columns,
            exponent: 0,
            precision,
        })
    }

    /// The same, to be read with a largest entry near 1.
    pub fn normalized(self) -> Self {
        let runs = self
            .matrices
            .chunks(RUN_ENTRIES.div_ceil(self.size * self.size));
        let largest_in = |run: &[MatrixRef<'_, T>]| {
            run.iter()
                .map(|&a| largest(a))
                .fold(T::Real::ZERO, Real::max)
        };
        let flops = workers::flops(&[READING / 4, self.size, self.size, self.matrices.len()]);
        let largest = workers::map(flops, runs, largest_in).fold(T::Real::ZERO, Real::max);
        Self {
            exponent: exponent_of(largest),
            ..self
        }
    }

    /// The number of independent real numbers in a matrix.
    pub fn dimension(&self) -> usize {
        self.size + T::COMPONENTS * self.size * (self.size - 1) / 2
    }

    /// Overwrites the n² entries of `part` with the Hermitian part of a matrix.
    pub fn read(&self, index: usize, part: &mut [T]) -> Result<(), Error> {
        let (a, allowed) = (self.matrices[index], core::cell::OnceCell::new());
        let allowed = |_, _| *allowed.get_or_init(|| largest(a) * self.precision.asymmetry());
        read_hermitian(index, a, part, allowed)?;
        shift(part, -self.exponent);
        Ok(())
    }

    /// The matrix whose columns are the matrices, [packed](pack).
    pub fn packed(&self) -> Result<Matrix<T::Real>, Error> {
        let (n, d, count) = (self.size, self.dimension(), self.matrices.len());
        let mut packed = Matrix::zeros(d, count);
        let per_run = RUN_ENTRIES.div_ceil(n * n);
        let runs = packed.as_mut_slice().chunks_mut(d * per_run).enumerate();
        let read = |(run, columns): (usize, &mut [T::Real])| {
            let mut part = vec![T::ZERO; n * n];
            for (index, column) in (run * per_run..).zip(columns.chunks_exact_mut(d)) {
                let a = self.matrices[index];
                if let Some(entries) = a.as_slice().filter(|_| is_exactly_hermitian(a)) {
                    pack(n, entries, column);
                    shift(column, -self.exponent);
                } else {
                    self.read(index, &mut part)?;
                    pack(n, &part, column);
                }
            }
            Ok(())
        };
        workers::map(workers::flops(&[READING, n, n, count]), runs, read)
            .collect::<Result<(), Error>>()?;
        Ok(packed)
    }
}

fn largest<T: Scalar>(a: MatrixRef<'_, T>) -> T::Real {
    match a.as_slice().or(a.transpose().as_slice()) {
        Some(entries) => largest_part(entries),
        None => largest_part(a.to_matrix().as_slice()),
    }
}

/// Writes the lower triangle of a Hermitian n×n matrix, column by column: the real diagonal entry,
/// then the parts of those below it.
pub fn pack<T: Scalar>(n: usize, matrix: &[T], mut packed: &mut [T::Real]) {
    for (j, column) in matrix.chunks_exact(n).enumerate() {
        let (own, rest) = packed.split_at_mut(1 + T::COMPONENTS * (n - j - 1));
        own[0] = column[j].re();
        for (parts, entry) in own[1..]
            .chunks_exact_mut(T::COMPONENTS)
            .zip(&column[j + 1..])
        {
            parts.copy_from_slice(&[entry.re(), entry.im()][..T::COMPONENTS]);
        }
        packed = rest;
    }
}

/// The inverse of [`pack`].
pub fn unpack<T: Scalar>(n: usize, mut packed: &[T::Real], matrix: &mut [T]) {
    for j in 0..n {
        let (own, rest) = packed.split_at(1 + T::COMPONENTS * (n - j - 1));
        matrix[j + n * j] = T::from_real(own[0]);
        for (i, parts) in (j + 1..).zip(own[1..].chunks_exact(T::COMPONENTS)) {
            let entry = T::from_parts(parts[0], parts[T::COMPONENTS - 1]);
            (matrix[i + n * j], matrix[j + n * i]) = (entry, entry.conj());
        }
        packed = rest;
    }
}
