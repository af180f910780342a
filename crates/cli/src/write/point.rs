//! A matrix as CSV, `.npy` or JSON, with every digit kept.

use std::io::{self, Write};

use npyz::{AutoSerialize, WriteOptions, WriterBuilder};
use num_complex::Complex64;
use serde_json::Value;
use tangentia_linalg::{Matrix, Scalar};

/// The result of a command.
pub enum Point {
    Real(Matrix<f64>),
    Complex(Matrix<Complex64>),
    /// One sign to a vertex.
    Signs(Vec<i8>),
}

/// A type in which the commands compute.
pub trait Entry: Scalar<Real = f64> {
    fn point(matrix: Matrix<Self>) -> Point;
}

impl Entry for f64 {
    fn point(matrix: Matrix<Self>) -> Point {
        Point::Real(matrix)
    }
}

impl Entry for Complex64 {
    fn point(matrix: Matrix<Self>) -> Point {
        Point::Complex(matrix)
    }
}

/// The shortest decimal that reads back as the same number.
pub fn decimal(value: f64) -> String {
    if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// As Python and NumPy read it: `1.5+2j`.
fn complex_decimal(value: Complex64) -> String {
    let sign = if value.im < 0.0 { '-' } else { '+' };
    format!("{}{sign}{}j", decimal(value.re), decimal(value.im.abs()))
}

impl Point {
    fn shape(&self) -> (usize, usize) {
        match self {
            Self::Real(matrix) => matrix.shape(),
            Self::Complex(matrix) => matrix.shape(),
            Self::Signs(signs) => (signs.len(), 1),
        }
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let (rows, columns) = self.shape();
        let cell = |i, j| match self {
            Self::Real(matrix) => decimal(matrix[(i, j)]),
            Self::Complex(matrix) => complex_decimal(matrix[(i, j)]),
            Self::Signs(signs) => signs[i].to_string(),
        };
        // No cell holds a comma or a quote, so none needs quoting.
        (0..rows).try_for_each(|i| {
            writeln!(
                out,
                "{}",
                (0..columns)
                    .map(|j| cell(i, j))
                    .collect::<Vec<_>>()
                    .join(",")
            )
        })
    }

    pub fn write_npy(&self, out: &mut dyn Write) -> io::Result<()> {
        let (rows, columns) = self.shape();
        let shape = [rows as u64, columns as u64];
        let by_rows = (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j)));
        match self {
            Self::Real(matrix) => write_array(out, &shape, by_rows.map(|place| matrix[place])),
            Self::Complex(matrix) => write_array(out, &shape, by_rows.map(|place| matrix[place])),
            // Wide enough that `x @ x` in NumPy does not wrap around.
            Self::Signs(signs) => {
                write_array(out, &shape[..1], signs.iter().map(|&sign| i64::from(sign)))
            }
        }
    }

    /// A list of rows, in which a complex entry is `[real, imaginary]`; or the list of signs.
    pub fn to_json(&self) -> Value {
        let (rows, columns) = self.shape();
        let row = |i| match self {
            Self::Real(matrix) => (0..columns).map(|j| matrix[(i, j)]).collect(),
            Self::Complex(matrix) => (0..columns)
                .map(|j| [matrix[(i, j)].re, matrix[(i, j)].im])
                .collect(),
            Self::Signs(signs) => Value::from(signs[i]),
        };
        (0..rows).map(row).collect()
    }
}

fn write_array<T: AutoSerialize>(
    out: &mut dyn Write,
    shape: &[u64],
    items: impl Iterator<Item = T>,
) -> io::Result<()> {
    let mut writer = WriteOptions::new()
        .default_dtype()
        .shape(shape)
        .writer(out)
        .begin_nd()?;
    writer.extend(items)?;
    writer.finish()
}
