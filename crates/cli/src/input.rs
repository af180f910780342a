//! From a path to the library's matrices.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use num_complex::Complex64;
use tangentia_linalg::{Matrix, Scalar, Sparse};

use crate::failure::Failure;
use crate::paths::{extension, is_standard};
use crate::read::{self, Content, Entries, Expected, Origin, Stack, limits};
use crate::source::Source;

/// A file that has been read.
pub struct Input<'a> {
    path: &'a Path,
    content: Content,
}

/// One square matrix, in the form in which its file has it.
pub enum Operator<T: Scalar> {
    Dense(Matrix<T>),
    Sparse(Sparse<T>),
}

impl<'a> Input<'a> {
    pub fn read(path: &'a Path, expected: Expected) -> Result<Self, Failure> {
        let bytes = bytes(path).map_err(|error| Failure::of_access(path, "read", &error))?;
        let content = read::parse(&bytes, &extension(path), expected);
        Ok(Self {
            path,
            content: content.map_err(|fault| Failure::of_file(path, fault))?,
        })
    }

    pub fn is_complex(&self) -> bool {
        match &self.content {
            Content::Dense(stack) => stack.values.is_complex(),
            Content::Sparse(entries) => entries.values.is_complex(),
        }
    }

    /// The choices made in reading.
    pub fn remarks(&self) -> &[String] {
        match &self.content {
            Content::Dense(stack) => &stack.origin.remarks,
            Content::Sparse(_) => &[],
        }
    }

    pub fn into_matrices<T: Scalar<Real = f64>>(
        self,
    ) -> Result<(Vec<Matrix<T>>, Source<'a>), Failure> {
        self.check_fits::<T>()?;
        let stack = self
            .content
            .into_dense()
            .map_err(|fault| Failure::of_file(self.path, fault))?;
        let [count, rows, columns] = stack.shape;
        let matrix = |k| Matrix::from_fn(rows, columns, |i, j| narrow(stack.entry(k, i, j)));
        let matrices = (0..count).map(matrix).collect();
        let Stack {
            epsilon, origin, ..
        } = stack;
        Ok((
            matrices,
            Source {
                path: self.path,
                epsilon,
                rows,
                origin,
            },
        ))
    }

    /// The first matrix, which is the only one unless a stack was expected.
    pub fn into_matrix<T: Scalar<Real = f64>>(self) -> Result<(Matrix<T>, Source<'a>), Failure> {
        self.into_matrices()
            .map(|(mut matrices, source)| (matrices.swap_remove(0), source))
    }

    pub fn into_operator<T: Scalar<Real = f64>>(
        self,
    ) -> Result<(Operator<T>, Source<'a>), Failure> {
        let Content::Sparse(entries) = &self.content else {
            return self
                .into_matrix()
                .map(|(matrix, source)| (Operator::Dense(matrix), source));
        };
        self.check_fits::<T>()?;
        let &Entries {
            rows,
            columns,
            epsilon,
            ..
        } = entries;
        let source = Source {
            path: self.path,
            epsilon,
            rows,
            origin: Origin::default(),
        };
        let triplets = entries.iter().map(|(i, j, value)| (i, j, narrow(value)));
        Ok((
            Operator::Sparse(sparse(source.path, (rows, columns), triplets)?),
            source,
        ))
    }

    pub fn into_sparse(self) -> Result<(Sparse<f64>, Source<'a>), Failure> {
        match self.into_operator::<f64>()? {
            (Operator::Sparse(matrix), source) => Ok((matrix, source)),
            (Operator::Dense(matrix), source) => {
                let (rows, columns) = matrix.shape();
                let places = (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j)));
                let triplets = places
                    .map(|(i, j)| (i, j, matrix[(i, j)]))
                    .filter(|&(.., value)| value != 0.0);
                Ok((sparse(source.path, (rows, columns), triplets)?, source))
            }
        }
    }

    fn check_fits<T: Scalar>(&self) -> Result<(), Failure> {
        match self.is_complex() && T::COMPONENTS == 1 {
            true => Err(Failure::of_file(
                self.path,
                "the file holds complex numbers, where real ones are needed; save the real parts alone",
            )),
            false => Ok(()),
        }
    }
}

fn narrow<T: Scalar<Real = f64>>(value: Complex64) -> T {
    T::from_parts(value.re, value.im)
}

fn bytes(path: &Path) -> io::Result<Vec<u8>> {
    let too_large = || {
        io::Error::other(format!(
            "it is beyond the limit of {} bytes",
            limits::FILE_BYTES
        ))
    };
    let (reader, length): (Box<dyn Read>, _) = if is_standard(path) {
        (Box::new(io::stdin().lock()), 0)
    } else {
        let file = File::open(path)?;
        let length = file.metadata()?.len();
        (Box::new(file), length)
    };
    if length > limits::FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(usize::try_from(length).map_err(|_| too_large())?)?;
    let length = reader
        .take(limits::FILE_BYTES + 1)
        .read_to_end(&mut bytes)?;
    if length as u64 > limits::FILE_BYTES {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

fn sparse<T: Scalar>(
    path: &Path,
    (rows, columns): (usize, usize),
    triplets: impl Iterator<Item = (usize, usize, T)>,
) -> Result<Sparse<T>, Failure> {
    Sparse::from_triplets(rows, columns, triplets).map_err(|error| Failure::of_file(path, error))
}
