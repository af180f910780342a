//! The numbers that a file holds, in the order in which it holds them.

use num_complex::Complex64;

use super::shape::Axes;
use super::{Fault, limits};

/// What a file holds.
#[derive(Debug)]
pub enum Content {
    /// Every entry of one or more matrices.
    Dense(Stack),
    /// Some entries of one matrix.
    Sparse(Entries),
}

impl Content {
    /// Every entry, with the zeros that a sparse file leaves out.
    pub fn into_dense(self) -> Result<Stack, Fault> {
        match self {
            Self::Dense(stack) => Ok(stack),
            Self::Sparse(entries) => entries.fill_in(),
        }
    }
}

/// A list of numbers that takes room for imaginary parts only once one of them is not zero.
#[derive(Debug, Default)]
pub struct Values {
    real: Vec<f64>,
    imaginary: Vec<f64>,
}

impl Values {
    pub fn with_capacity(capacity: usize) -> Self {
        Self {
            real: Vec::with_capacity(capacity),
            imaginary: Vec::new(),
        }
    }

    pub fn push(&mut self, value: Complex64) {
        self.real.push(0.0);
        self.set(self.real.len() - 1, value);
    }

    fn set(&mut self, index: usize, value: Complex64) {
        self.real[index] = value.re;
        if value.im != 0.0 || self.is_complex() {
            self.imaginary.resize(self.real.len(), 0.0);
            self.imaginary[index] = value.im;
        }
    }

    pub fn get(&self, index: usize) -> Complex64 {
        Complex64::new(
            self.real[index],
            self.imaginary.get(index).copied().unwrap_or(0.0),
        )
    }

    pub fn len(&self) -> usize {
        self.real.len()
    }

    pub fn is_complex(&self) -> bool {
        !self.imaginary.is_empty()
    }
}

/// Dense matrices of one size.
#[derive(Debug)]
pub struct Stack {
    /// Matrices, rows and columns.
    pub shape: [usize; 3],
    /// The step through `values` along each axis.
    pub strides: [usize; 3],
    /// The place of the first entry in `values`.
    pub offset: usize,
    pub values: Values,
    /// The relative precision with which the numbers were stored.
    pub epsilon: f64,
    pub origin: Origin,
}

/// Where the entries of a [`Stack`] stood in their file, and what was passed over to reach them.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The line of each row of each matrix. Empty unless the file is a table.
    pub lines: Vec<usize>,
    /// The number of index columns before the first entry of a row.
    pub index_columns: usize,
    /// The choices made in reading, which the user is told.
    pub remarks: Vec<String>,
}

impl Stack {
    /// All of the values, along these axes.
    pub fn new((shape, strides): Axes, values: Values, epsilon: f64) -> Self {
        Self {
            shape,
            strides,
            offset: 0,
            values,
            epsilon,
            origin: Origin::default(),
        }
    }

    pub fn entry(&self, matrix: usize, row: usize, column: usize) -> Complex64 {
        let [a, b, c] = self.strides;
        self.values
            .get(self.offset + matrix * a + row * b + column * c)
    }
}

/// The entries that a file lists of a matrix. Repeated positions add up.
#[derive(Debug)]
pub struct Entries {
    pub rows: usize,
    pub columns: usize,
    /// Row and column of each value, from 0.
    pub positions: Vec<(u32, u32)>,
    pub values: Values,
    /// The relative precision with which the numbers were stored.
    pub epsilon: f64,
}

impl Entries {
    /// Each entry as row, column and value.
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize, Complex64)> {
        let positions = self.positions.iter().enumerate();
        positions.map(|(k, &(row, column))| (row as usize, column as usize, self.values.get(k)))
    }

    fn fill_in(self) -> Result<Stack, Fault> {
        let Self {
            rows,
            columns,
            epsilon,
            ..
        } = self;
        if rows as u64 * columns as u64 > limits::DENSE_ENTRIES {
            return Err(Fault::new(format!(
                "this {rows}×{columns} sparse matrix is needed in dense form, for which the \
                 limit is {} entries",
                limits::DENSE_ENTRIES
            )));
        }
        let mut values = Values {
            real: vec![0.0; rows * columns],
            imaginary: Vec::new(),
        };
        for (row, column, value) in self.iter() {
            let index = row * columns + column;
            values.set(index, values.get(index) + value);
        }
        Ok(Stack::new(
            ([1, rows, columns], [0, columns, 1]),
            values,
            epsilon,
        ))
    }
}
