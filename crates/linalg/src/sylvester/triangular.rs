//! The Sylvester equation between two Schur factors. Bartels and Stewart (1972).

use crate::scaling::size;
use crate::schur::blocks;
use crate::triangular::divide;
use crate::{MatrixMut, MatrixRef, Scalar, vector};

/// Overwrites C with the X for which SX + XT = C, one diagonal block of T at a time.
pub fn solve<T: Scalar>(s: MatrixRef<'_, T>, t: MatrixRef<'_, T>, mut c: MatrixMut<'_, T>) {
    for (j, width) in blocks(t) {
        let (solved, rest) = c.view_mut().split_at_column(j);
        let mut columns = rest.into_block(0, 0, s.rows(), width);
        columns.add_product(-T::Real::ONE, &solved, t.block(0, j, j, width));
        solve_shifted(s, t.block(j, j, width, width), columns);
    }
}

/// Overwrites C with the X for which SX + XB = C, where B is 1×1 or 2×2, by back substitution.
pub fn solve_shifted<T: Scalar>(s: MatrixRef<'_, T>, b: MatrixRef<'_, T>, mut c: MatrixMut<'_, T>) {
    let mut end = s.rows();
    while end > 0 {
        let height = 1 + usize::from(end > 1 && s.get(end - 1, end - 2) != T::ZERO);
        let i = end - height;
        let (a, x) = (
            s.block(i, i, height, height),
            c.block_mut(i, 0, height, b.rows()),
        );
        match height * b.rows() {
            1 => solve_small::<T, 1>(a, b, x),
            2 => solve_small::<T, 2>(a, b, x),
            _ => solve_small::<T, 4>(a, b, x),
        }
        for j in 0..b.rows() {
            let (above, x) = c.column_mut(j).split_at_mut(i);
            for k in i..end {
                vector::add_multiple(above, -x[k - i], &s.column(k)[..i]);
            }
        }
        end = i;
    }
}

/// Solves AX + XB = C, with N unknowns, as (I ⊗ A + Bᵀ ⊗ I) vec X = vec C, by elimination with
/// partial pivoting. An equation 0·x = 0 gives x = 0.
fn solve_small<T: Scalar, const N: usize>(
    a: MatrixRef<'_, T>,
    b: MatrixRef<'_, T>,
    mut c: MatrixMut<'_, T>,
) {
    let height = a.rows();
    let place = |k: usize| if height == 1 { (0, k) } else { (k % 2, k / 2) };
    let (mut system, mut x) = ([[T::ZERO; N]; N], [T::ZERO; N]);
    for (k, row) in system.iter_mut().enumerate() {
        let (i, j) = place(k);
        x[k] = c[(i, j)];
        (0..height).for_each(|l| row[l + j * height] += a.get(i, l));
        (0..b.rows()).for_each(|l| row[i + l * height] += b.get(l, j));
    }
    for k in 0..N {
        let larger = |p: usize, i: usize| {
            if size(system[i][k]) > size(system[p][k]) {
                i
            } else {
                p
            }
        };
        let pivot = (k..N).fold(k, larger);
        system.swap(k, pivot);
        x.swap(k, pivot);
        let (row, known) = (system[k], x[k]);
        for i in k + 1..N {
            let multiplier = divide(system[i][k], row[k]);
            (k + 1..N).for_each(|j| system[i][j] -= multiplier * row[j]);
            x[i] -= multiplier * known;
        }
    }
    for k in (0..N).rev() {
        let rest = (k + 1..N).fold(x[k], |rest, j| rest - system[k][j] * x[j]);
        x[k] = if rest == T::ZERO {
            rest
        } else {
            divide(rest, system[k][k])
        };
        c[place(k)] = x[k];
    }
}
