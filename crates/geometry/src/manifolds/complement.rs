//! An orthonormal basis of the complement of k columns, which follows them continuously.

use alloc::{vec, vec::Vec};

use tangentia_linalg::vector::{add_multiple, inner, norm, scale};
use tangentia_linalg::{Matrix, Real, Scalar, Triangular};

/// The phase σ of the reflection of a unit vector x along x + σe₁, given x₁ and the phase at the
/// last point, or zero at the first.
///
/// The usual choice, the phase of x₁, makes a frame jump whenever x₁ crosses zero. So the last
/// phase is kept while the pivot 1 + Re σ̄x₁ is at least ¼, which costs at most three bits. On joint
/// diagonalisation at 12×8, dense BFGS then needs about 60 evaluations in place of 71.
pub(crate) fn reflection_phase<T: Scalar>(first: T, last: T) -> T {
    // At the first point the choice changes at −¼, since many starts have an entry of exactly 0.
    let (last, least) = if last == T::ZERO {
        (T::ONE, -0.25)
    } else {
        (last, -0.75)
    };
    if (last.conj() * first).re() < T::Real::from_f64(least) {
        let size = first.abs();
        T::from_parts(first.re() / size, first.im() / size)
    } else {
        last
    }
}

/// The Householder reflections that make a matrix of k columns triangular, multiplied out as
/// Hₖ⋯H₁ = I − VTVᴴ. The rows of this product after the first k are the basis X⊥ᴴ.
#[derive(Clone, Debug)]
pub(crate) struct Complement<T> {
    vectors: Matrix<T>,
    kernel: Matrix<T>,
    phases: Vec<T>,
}

impl<T: Scalar> Complement<T> {
    /// For `count` columns, with no space yet.
    pub(crate) fn new(count: usize) -> Self {
        Self {
            vectors: Matrix::default(),
            kernel: Matrix::default(),
            phases: vec![T::ZERO; count],
        }
    }

    /// Makes space for columns of this length, and lends the matrix that is to hold them.
    pub(crate) fn columns_mut(&mut self, rows: usize) -> &mut Matrix<T> {
        let count = self.phases.len();
        self.kernel.resize(count, count);
        self.vectors.resize(rows, count);
        &mut self.vectors
    }

    /// Makes the next factorisation continue the basis at a nearby point.
    pub(crate) fn follow(&mut self, last: &Self) {
        self.phases.copy_from_slice(&last.phases);
    }

    /// Replaces the columns by their reflections, in O(nk²). `square` is k×k working space.
    pub(crate) fn factor(&mut self, square: &mut Matrix<T>) {
        let rows = self.vectors.rows();
        for (j, phase) in self.phases.iter_mut().enumerate() {
            let (column, rest) = self.vectors.as_mut_slice()[j * rows..].split_at_mut(rows);
            let (above, v) = column.split_at_mut(j);
            above.fill(T::ZERO);
            let length = norm(v);
            if length < T::Real::MIN_POSITIVE {
                v.fill(T::ZERO);
                self.kernel[(j, j)] = T::ONE;
                continue;
            }
            // For a unit x and v = x + σe₁, H = I − vvᴴ/(vᴴx) is unitary and maps x to −σe₁.
            scale(v, T::Real::ONE / length);
            *phase = reflection_phase(v[0], *phase);
            let pivot = T::ONE + phase.conj() * v[0];
            v[0] += *phase;
            self.kernel[(j, j)] = pivot;
            let weight = -T::ONE / pivot;
            for later in rest.chunks_exact_mut(rows).map(|later| &mut later[j..]) {
                add_multiple(later, weight * inner(v, later), v);
            }
        }
        // T⁻¹ has the pivots on its diagonal, and VᴴV below it.
        square.set_gram(&self.vectors);
        (0..self.phases.len()).for_each(|j| square[(j, j)] = self.kernel[(j, j)]);
        self.kernel.set_identity();
        Triangular::lower(&*square).solve_right(&mut self.kernel);
    }

    /// Writes the entries of X⊥ᴴZ to `reals`, and spoils `z`. The working matrices have k rows, and
    /// as many columns as Z.
    pub(crate) fn coordinates(
        &self,
        z: &mut Matrix<T>,
        [a, b]: [&mut Matrix<T>; 2],
        reals: &mut [T::Real],
    ) {
        let (count, rest) = self.split();
        a.set_product(self.vectors.adjoint(), &*z);
        b.set_product(&self.kernel, &*a);
        let mut lower = z.block_mut(count, 0, rest, b.columns());
        lower.add_product(
            -T::Real::ONE,
            self.vectors.block(count, 0, rest, count),
            &*b,
        );
        for (j, reals) in reals
            .chunks_exact_mut((rest * T::COMPONENTS).max(1))
            .enumerate()
        {
            crate::entries::write_reals(z.column(j)[count..].iter().copied(), reals);
        }
    }

    /// Z ← X⊥K, for the K whose entries are `reals`.
    pub(crate) fn combine(
        &self,
        reals: &[T::Real],
        [a, b]: [&mut Matrix<T>; 2],
        z: &mut Matrix<T>,
    ) {
        let (count, rest) = self.split();
        z.fill(T::ZERO);
        for (j, reals) in reals
            .chunks_exact((rest * T::COMPONENTS).max(1))
            .enumerate()
        {
            crate::entries::read_reals(reals, &mut z.column_mut(j)[count..]);
        }
        let lower = z.block(count, 0, rest, z.columns());
        a.set_product(self.vectors.block(count, 0, rest, count).adjoint(), lower);
        b.set_product(self.kernel.adjoint(), &*a);
        z.add_product(-T::Real::ONE, &self.vectors, &*b);
    }

    /// The numbers of columns and of basis vectors.
    fn split(&self) -> (usize, usize) {
        (self.phases.len(), self.vectors.rows() - self.phases.len())
    }
}
