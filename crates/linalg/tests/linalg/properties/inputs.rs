//! Seeded matrices of awkward kinds and sizes.

use tangentia_linalg::{Matrix, Real, Scalar, THRESHOLDS};

/// Declares the kinds together with their list, so that none can be left out of the tests.
macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Kind {
            $($(#[$doc])* $kind,)*
        }

        pub const KINDS: &[Kind] = &[$($kind),*];
    };
}

kinds! {
    Random,
    /// Rows and columns scaled from 1 down to ε, in either order.
    Graded,
    /// Two clusters of values, each a few ε wide.
    Clustered,
    /// Values falling geometrically from 1 to ε.
    IllConditioned,
    RankDeficient,
    Repeated,
    /// Entries near 1e300, or 1e30 in single precision.
    Huge,
    /// Entries near 1e-300, or 1e-30 in single precision.
    Tiny,
    Zero,
    ZeroRows,
    Ones,
    Diagonal,
    /// I + 1e-21·noise.
    NearIdentity,
    /// A Jordan block, transposed.
    Defective,
    /// Mostly zeros, and otherwise ±1.
    Signs,
}

use Kind::*;

/// The sizes on both sides of each threshold, whether a routine tests it with < or ≤.
pub fn threshold_sizes() -> Vec<usize> {
    let mut sizes: Vec<usize> = THRESHOLDS.iter().flat_map(|&t| [t - 1, t + 1]).collect();
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

/// A shape, a kind of matrix and a source of random numbers. Square matrices take `rows`.
#[derive(Clone, Debug)]
pub struct Case {
    pub rows: usize,
    pub columns: usize,
    pub kind: Kind,
    pub seed: u64,
}

impl Case {
    /// Sizes up to 4 give small matrices; 5, 6 and 7 draw from the thirds of the threshold sizes.
    pub fn draw(sizes: [usize; 3], seed: u64) -> Self {
        let mut case = Self {
            rows: 0,
            columns: 0,
            kind: Random,
            seed,
        };
        let large = threshold_sizes();
        [case.rows, case.columns] = [sizes[0], sizes[1]].map(|size| match size {
            0..4 => size,
            4 => 4 + case.below(3),
            _ => large[((size - 5) * large.len() + case.below(large.len())) / 3],
        });
        case.kind = KINDS[case.below(KINDS.len())];
        case
    }

    /// Uniform in [−1, 1], by SplitMix64. Steele, Lea and Flood (2014).
    pub fn uniform(&mut self) -> f64 {
        self.seed = self.seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.seed ^ (self.seed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (z ^ (z >> 31)) as i64 as f64 / i64::MAX as f64
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.uniform().abs() * count as f64) as usize % count
    }

    fn scalar<T: Scalar>(&mut self) -> T {
        T::from_parts(
            T::Real::from_f64(self.uniform()),
            T::Real::from_f64(self.uniform()),
        )
    }

    pub fn random<T: Scalar>(&mut self, m: usize, n: usize) -> Matrix<T> {
        Matrix::from_fn(m, n, |_, _| self.scalar())
    }

    /// The factor by which a matrix of this kind is scaled.
    pub fn scale<R: Real>(&self) -> R {
        let huge = if R::EPSILON.to_f64() < 1e-10 {
            1e300
        } else {
            1e30
        };
        R::from_f64(match self.kind {
            Huge => huge,
            Tiny => 1.0 / huge,
            _ => 1.0,
        })
    }

    pub fn scaled<T: Scalar>(&self, mut a: Matrix<T>) -> Matrix<T> {
        a.scale(self.scale());
        a
    }

    /// A matrix of this kind and shape.
    pub fn rectangular<T: Scalar>(&mut self) -> Matrix<T> {
        let a = self.unscaled(self.rows, self.columns, false);
        self.scaled(a)
    }

    /// A square matrix of this kind. Where the kind sets values, they are its eigenvalues.
    pub fn square<T: Scalar>(&mut self) -> Matrix<T> {
        let a = self.unscaled(self.rows, self.rows, true);
        self.scaled(a)
    }

    /// A matrix of this kind but for its scale. The values that a kind sets are eigenvalues if
    /// `similar`, and singular values if not.
    pub fn unscaled<T: Scalar>(&mut self, m: usize, n: usize, similar: bool) -> Matrix<T> {
        let epsilon = T::Real::EPSILON.to_f64();
        let upward = self.below(2) == 0;
        let grade = |i: usize, count: usize| {
            let place = if upward { count - 1 - i } else { i };
            Real::powf(epsilon, place as f64 / count as f64)
        };
        let kind = self.kind;
        let mut a = Matrix::from_fn(m, n, |i, j| {
            let x: T = self.scalar();
            let on_diagonal = |value: f64| T::from_f64(if i == j { value } else { 0.0 });
            match kind {
                Random | Huge | Tiny => x,
                Graded => x * T::from_f64(grade(i, m) * grade(j, n)),
                Clustered => on_diagonal([1.0, -0.5][i % 2] + 8.0 * epsilon * x.re().to_f64()),
                IllConditioned => on_diagonal(grade(i, m)),
                RankDeficient => on_diagonal(if i % 3 == 1 { x.re().to_f64() } else { 0.0 }),
                Repeated => on_diagonal([2.0, 2.0, -1.0][i % 3]),
                Zero => T::ZERO,
                ZeroRows => x * T::from_f64((i % 2) as f64),
                Ones => T::ONE,
                Diagonal => x * on_diagonal(1.0),
                NearIdentity => on_diagonal(1.0) + x * T::from_f64(1e-21),
                Defective => on_diagonal(0.5) + T::from_f64(f64::from(i == j + 1)),
                Signs => T::from_f64((1.4 * x.re().to_f64()).trunc()),
            }
        });
        if matches!(kind, Clustered | IllConditioned | RankDeficient | Repeated) {
            for _ in 0..3 {
                let left = self.direction(m);
                let right = if similar {
                    left.clone()
                } else {
                    self.direction(n)
                };
                a -= &left * &(left.adjoint() * &a);
                a -= &(&a * &right) * right.adjoint();
            }
        }
        a
    }

    /// A vector v of norm √2, so that I − vvᴴ is unitary.
    fn direction<T: Scalar>(&mut self, n: usize) -> Matrix<T> {
        let mut v: Matrix<T> = self.random(n, 1);
        v.scale(T::Real::from_f64(2.0).sqrt() / v.norm());
        v
    }
}
