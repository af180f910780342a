//! Choosing the instruction set.

use super::Vector;
use super::portable::Portable;
#[cfg(all(feature = "simd", target_arch = "x86_64", target_feature = "sse2"))]
use super::x86;
use crate::{Complex, Scalar};

/// A computation that can run on any kind of vector.
pub(crate) trait Kernel<T: Scalar> {
    type Output;
    fn run<V: Vector<T>>(self) -> Self::Output;
}

/// A scalar type that knows its vectors.
pub(crate) trait Dispatch: Scalar {
    /// Runs `kernel` on the widest vectors that the processor has.
    fn dispatch<K: Kernel<Self>>(kernel: K) -> K::Output;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    #[cfg_attr(not(test), allow(dead_code))]
    Portable,
    Avx2,
    Avx512,
}

impl Level {
    /// Whether this build holds kernels for the level. Without `std`, it holds only those that its
    /// target is sure to run. `--cfg tangentia_avx2` leaves out AVX-512, to measure its worth.
    const fn is_compiled(self) -> bool {
        let x86 = cfg!(all(
            feature = "simd",
            target_arch = "x86_64",
            target_feature = "sse2"
        ));
        let detected = cfg!(feature = "std");
        match self {
            Self::Portable => true,
            Self::Avx2 => {
                x86 && (detected || cfg!(all(target_feature = "avx2", target_feature = "fma")))
            }
            Self::Avx512 => {
                let targeted = cfg!(all(target_feature = "avx512f", target_feature = "avx512vl"));
                x86 && !cfg!(tangentia_avx2) && (detected || targeted)
            }
        }
    }

    /// Whether the level is compiled and the processor has it.
    #[inline(always)]
    pub fn is_available(self) -> bool {
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        let present = || {
            use std::is_x86_feature_detected as has;
            match self {
                Self::Portable => true,
                Self::Avx2 => has!("avx2") && has!("fma"),
                Self::Avx512 => has!("avx512f") && has!("avx512vl"),
            }
        };
        #[cfg(not(all(feature = "std", target_arch = "x86_64")))]
        let present = || true;
        #[cfg(test)]
        if self > CAP.get() {
            return false;
        }
        self.is_compiled() && present()
    }
}

/// The vector instructions that the kernels use here: `"AVX-512"`, `"AVX2+FMA"` or `"portable"`.
pub fn instruction_set() -> &'static str {
    if Level::Avx512.is_available() {
        "AVX-512"
    } else if Level::Avx2.is_available() {
        "AVX2+FMA"
    } else {
        "portable"
    }
}

#[cfg(test)]
std::thread_local! {
    static CAP: core::cell::Cell<Level> = const { core::cell::Cell::new(Level::Avx512) };
}

/// Runs `body` with no kernel above `cap`.
#[cfg(test)]
pub(crate) fn with_level<O>(cap: Level, body: impl FnOnce() -> O) -> O {
    let before = CAP.replace(cap);
    let output = body();
    CAP.set(before);
    output
}

#[inline(always)]
fn run<T: Scalar, V: Vector<T>, K: Kernel<T>>(kernel: K) -> K::Output {
    V::enter(
        #[inline(always)]
        move || kernel.run::<V>(),
    )
}

macro_rules! dispatch {
    ($($scalar:ty => $avx512:ident, $avx2:ident, $portable:ty;)*) => {$(
        impl Dispatch for $scalar {
            #[inline(always)]
            fn dispatch<K: Kernel<Self>>(kernel: K) -> K::Output {
                #[cfg(all(feature = "simd", target_arch = "x86_64", target_feature = "sse2"))]
                {
                    if const { Level::Avx512.is_compiled() } && Level::Avx512.is_available() {
                        return run::<Self, x86::$avx512, K>(kernel);
                    }
                    if const { Level::Avx2.is_compiled() } && Level::Avx2.is_available() {
                        return run::<Self, x86::$avx2, K>(kernel);
                    }
                }
                run::<Self, $portable, K>(kernel)
            }
        }
    )*};
}

dispatch! {
    f32 => F32x16, F32x8, Portable<f32, 8>;
    f64 => F64x8, F64x4, Portable<f64, 4>;
    Complex<f32> => F32x16, F32x8, Portable<f32, 8>;
    Complex<f64> => F64x8, F64x4, Portable<f64, 4>;
}
