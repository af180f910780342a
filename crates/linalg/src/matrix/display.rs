//! Matrices as text.

use alloc::{format, string::String, vec::Vec};
use core::fmt::{self, Debug, Display, Formatter};

use super::{Matrix, MatrixMut, MatrixRef};
use crate::{Real, Scalar};

/// A real number, with an exponent where plain digits would be long or would hide it.
fn real_text<R: Real>(x: R, precision: Option<usize>) -> String {
    let plain = x == R::ZERO || (1e-4..1e9).contains(&x.abs().to_f64());
    match (plain, precision) {
        (true, Some(digits)) => format!("{x:.digits$}"),
        (true, None) => format!("{x}"),
        (false, Some(digits)) => format!("{x:.digits$e}"),
        (false, None) => format!("{x:e}"),
    }
}

fn entry_text<T: Scalar>(x: T, precision: Option<usize>) -> String {
    let re = real_text(x.re(), precision);
    if T::COMPONENTS == 1 {
        return re;
    }
    let sign = if x.im() < T::Real::ZERO { '-' } else { '+' };
    format!("{re}{sign}{}i", real_text(x.im().abs(), precision))
}

/// One bracketed line for each row, with aligned columns. A precision, as in `{:.3}`, applies to
/// each entry.
impl<T: Scalar> Display for MatrixRef<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.layout.is_empty() {
            return write!(f, "[{}×{}]", self.rows(), self.columns());
        }
        let cells: Vec<String> = self
            .entries()
            .map(|x| entry_text(x, f.precision()))
            .collect();
        let columns = cells.chunks(self.rows());
        let widths: Vec<usize> = columns
            .clone()
            .map(|c| c.iter().map(String::len).fold(0, usize::max))
            .collect();
        for i in 0..self.rows() {
            f.write_str(if i == 0 { "[" } else { "\n[" })?;
            for (j, (column, &width)) in columns.clone().zip(&widths).enumerate() {
                write!(f, "{}{:>width$}", if j == 0 { "" } else { "  " }, column[i])?;
            }
            f.write_str("]")?;
        }
        Ok(())
    }
}

impl<T: Scalar> Display for Matrix<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.view(), f)
    }
}

impl<T: Scalar> Display for MatrixMut<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.view(), f)
    }
}

impl<T: Debug> Debug for MatrixRef<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let rows = (0..self.layout.rows).map(|i| {
            let row = (0..self.layout.columns).map(|j| &self.data[self.layout.offset(i, j)]);
            row.collect::<Vec<_>>()
        });
        f.write_str(if self.conjugate { "conjugate of " } else { "" })?;
        f.debug_list().entries(rows).finish()
    }
}

impl<T: Debug> Debug for MatrixMut<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(
            &MatrixRef {
                data: self.data,
                layout: self.layout,
                conjugate: false,
            },
            f,
        )
    }
}
