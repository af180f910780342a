//! Vector registers, and the choice among them. All `unsafe` code of the crate is in this module,
//! and none of it is compiled without the feature `simd`.
//!
//! A kernel is safe code, generic over [`Vector`]. The types that stand for an instruction set are
//! private, and only [`Dispatch`] hands one to a kernel, after finding that the processor has it.
//! So wherever such a type is in use, its instructions exist.
//!
//! Instructions are inlined only into a function that is compiled for them, which
//! [`Vector::enter`] provides. Between there and the instruction, every function must be
//! `#[inline(always)]`. Forgetting that costs speed, never soundness.

#![cfg_attr(feature = "simd", allow(unsafe_code))]

mod arithmetic;
mod grid;
mod level;
mod portable;
mod scratch;
#[cfg(all(feature = "simd", target_arch = "x86_64", target_feature = "sse2"))]
mod x86;

use core::ops::{Add, Div, Mul, Sub};

pub(crate) use arithmetic::{Factor, InnerProduct};
pub(crate) use grid::Grid;
pub use level::instruction_set;
pub(crate) use level::{Dispatch, Kernel};
#[cfg(test)]
pub(crate) use level::{Level, with_level};
pub(crate) use scratch::{ROOMY, scratch_capacity, with_scratch};

use crate::tuning::TINY_ROWS;
use crate::{Real, Scalar};

/// The most entries that any vector holds.
pub(crate) const MAX_LANES: usize = 16;

/// A vector of one real number. On a few entries it beats a wide one, whose masked stores are slow
/// to read back, and it needs no dispatch. Kernels must not use it for a complex type.
pub(crate) type OneLane<T> = portable::Portable<<T as Scalar>::Real, 1>;

/// Whether a kernel on columns of this many rows should run on [`OneLane`].
#[inline(always)]
pub(crate) fn is_tiny<T: Scalar>(rows: usize) -> bool {
    T::COMPONENTS == 1 && rows <= TINY_ROWS
}

/// A register of [`LANES`](Self::LANES) scalars.
///
/// Arithmetic acts on each real component alone, so it treats a complex entry as two numbers.
/// [`Factor`] and [`InnerProduct`] build complex arithmetic from that.
pub(crate) trait Vector<T: Scalar>:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// How many scalars it holds: a power of two.
    const LANES: usize;
    /// How many such vectors the processor's registers hold.
    const REGISTERS: usize;

    /// Whether it is an array in safe code, whose shuffles, masks and strided reads are slow.
    const PORTABLE: bool = false;

    /// Calls `body` from a function that is compiled for this instruction set.
    fn enter<O>(body: impl FnOnce() -> O) -> O;

    /// `x` in every component.
    fn splat(x: T::Real) -> Self;
    /// `even` and `odd` in turn: the real and the imaginary parts of complex entries.
    fn alternate(even: T::Real, odd: T::Real) -> Self;
    /// The first entries of `x`, and zeros in the lanes beyond its end.
    fn load(x: &[T]) -> Self;
    /// Writes as many lanes as `x` has room for.
    fn store(self, x: &mut [T]);

    /// Asks for the cache line that is `ahead` entries from the start of `x`, which may be beyond
    /// its end. It is a hint, and changes no result.
    #[inline(always)]
    fn prefetch(_x: &[T], _ahead: usize) {}

    /// `self * b + c`, fused where the processor can.
    fn mul_add(self, b: Self, c: Self) -> Self;
    /// `c - self * b`, fused where the processor can.
    fn neg_mul_add(self, b: Self, c: Self) -> Self;
    /// The correctly rounded square root.
    fn sqrt(self) -> Self;
    /// `then` where `self < bound`, and `otherwise` elsewhere.
    fn if_less(self, bound: Self, then: Self, otherwise: Self) -> Self;
    /// Exchanges each even component with the next.
    fn swap_parts(self) -> Self;
    /// (a₀, b₀, a₁, b₁, …), as two vectors.
    fn interleave(self, b: Self) -> (Self, Self);
    /// The sum of all components.
    fn sum(self) -> T::Real;

    /// The index of each lane, in all its components.
    #[inline(always)]
    fn ramp() -> Self {
        let mut lanes = [T::ZERO; MAX_LANES];
        for (i, lane) in lanes.iter_mut().enumerate() {
            *lane = T::from_parts(T::Real::from_usize(i), T::Real::from_usize(i));
        }
        Self::load(&lanes)
    }

    /// Zero in every component.
    #[inline(always)]
    fn zero() -> Self {
        Self::splat(T::Real::ZERO)
    }
}

/// Runs the body for consecutive ranges that cover `$start..$end` and each fill a vector, but for
/// the last. The body is compiled twice, so that only the ragged end pays for masks.
macro_rules! for_each_vector {
    ($vector:ty, $range:ident in $start:expr, $end:expr => $body:block) => {{
        let (mut start, end): (usize, usize) = ($start, $end);
        while start < end && end - start >= <$vector>::LANES {
            let $range = || start..start + <$vector>::LANES;
            $body
            start += <$vector>::LANES;
        }
        if start < end {
            let $range = || start..end;
            $body
        }
    }};
}
pub(crate) use for_each_vector;
