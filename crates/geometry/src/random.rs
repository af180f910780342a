//! Random numbers, always from a source that the caller hands in.

use alloc::vec::Vec;

use tangentia_linalg::{Matrix, Real, Scalar};

use crate::Vector;

/// A stream of uniformly random bits.
///
/// [`Seeded`] is one. So is any closure that returns a `u64`, such as `|| rng.next_u64()` over a
/// generator of the `rand` crate.
pub trait RandomSource {
    /// The next 64 bits.
    fn next_u64(&mut self) -> u64;

    /// A number drawn uniformly from the open interval (0, 1).
    fn uniform(&mut self) -> f64 {
        ((self.next_u64() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// A standard normal number, √(−2 ln u) cos 2πv. Box and Muller (1958).
    fn gaussian(&mut self) -> f64 {
        let radius = Real::sqrt(-2.0 * Real::ln(self.uniform()));
        radius * Real::cos(core::f64::consts::TAU * self.uniform())
    }
}

impl<F: FnMut() -> u64> RandomSource for F {
    fn next_u64(&mut self) -> u64 {
        self()
    }
}

/// A small generator that gives the same stream on every target. It is not for cryptography.
///
/// SplitMix64: Steele, Lea and Flood (2014), with Stafford's thirteenth mixing function.
#[derive(Clone, Debug)]
pub struct Seeded {
    state: u64,
}

impl Seeded {
    /// The stream that belongs to `seed`.
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }
}

impl RandomSource for Seeded {
    fn next_u64(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut z = self.state;
        z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }
}

/// A matrix whose entries have independent standard normal real parts, and imaginary parts too if
/// `T` is complex.
pub fn gaussian_matrix<T: Scalar>(
    rows: usize,
    columns: usize,
    source: &mut dyn RandomSource,
) -> Matrix<T> {
    Matrix::from_fn(rows, columns, |_, _| {
        let re = source.gaussian();
        let im = if T::COMPONENTS == 2 {
            source.gaussian()
        } else {
            0.0
        };
        T::from_parts(Scalar::from_f64(re), Scalar::from_f64(im))
    })
}

/// Gives each of a vector's numbers a standard normal value.
#[inline(never)]
pub(crate) fn fill_gaussian<V: Vector>(vector: &mut V, source: &mut dyn RandomSource) {
    let draws = (0..vector.real_count()).map(|_| V::Real::from_f64(source.gaussian()));
    vector.read_reals(&draws.collect::<Vec<_>>());
}
