//! The vector for every processor: an array, which the compiler vectorises where it can.
//!
//! Its width is fixed and it never fuses, so it gives the same bits on every target.

use core::ops::{Add, Div, Mul, Sub};

use super::Vector;
use crate::{Real, Scalar};

#[derive(Clone, Copy)]
pub(crate) struct Portable<R, const N: usize>([R; N]);

/// The vector whose component `$i` is `$value`.
macro_rules! each {
    ($i:ident => $value:expr) => {{
        let mut components = [R::ZERO; N];
        let mut $i = 0;
        while $i < N {
            components[$i] = $value;
            $i += 1;
        }
        Portable(components)
    }};
}

macro_rules! operators {
    ($($name:ident $method:ident $operator:tt)*) => {$(
        impl<R: Real, const N: usize> $name for Portable<R, N> {
            type Output = Self;
            #[inline]
            fn $method(self, b: Self) -> Self {
                each!(i => self.0[i] $operator b.0[i])
            }
        }
    )*};
}

operators!(Add add + Sub sub - Mul mul * Div div /);

impl<T: Scalar<Real = R>, R: Real, const N: usize> Vector<T> for Portable<R, N> {
    const LANES: usize = N / T::COMPONENTS;
    /// Sixteen registers of 128 bits.
    const REGISTERS: usize = 8;
    const PORTABLE: bool = true;

    #[inline(never)]
    fn enter<O>(body: impl FnOnce() -> O) -> O {
        body()
    }

    #[inline]
    fn splat(x: R) -> Self {
        Self([x; N])
    }

    #[inline]
    fn alternate(even: R, odd: R) -> Self {
        each!(i => if i % 2 == 0 { even } else { odd })
    }

    #[inline]
    fn load(x: &[T]) -> Self {
        if x.len() >= N / T::COMPONENTS {
            each!(i => component(x, i))
        } else {
            each!(i => if i / T::COMPONENTS < x.len() { component(x, i) } else { R::ZERO })
        }
    }

    #[inline]
    fn store(self, x: &mut [T]) {
        let entry = |i| {
            T::from_parts(
                self.0[i * T::COMPONENTS],
                self.0[(i + 1) * T::COMPONENTS - 1],
            )
        };
        let lanes = 0..N / T::COMPONENTS;
        if x.len() >= lanes.end {
            for i in lanes {
                x[i] = entry(i);
            }
        } else {
            // A loop of fixed length unrolls; one over `x` would become a call of `memcpy`.
            for i in lanes {
                if let Some(x) = x.get_mut(i) {
                    *x = entry(i);
                }
            }
        }
    }

    #[inline]
    fn mul_add(self, b: Self, c: Self) -> Self {
        self * b + c
    }

    #[inline]
    fn neg_mul_add(self, b: Self, c: Self) -> Self {
        c - self * b
    }

    #[inline]
    fn sqrt(self) -> Self {
        each!(i => self.0[i].sqrt())
    }

    #[inline]
    fn if_less(self, bound: Self, then: Self, otherwise: Self) -> Self {
        each!(i => if self.0[i] < bound.0[i] { then.0[i] } else { otherwise.0[i] })
    }

    #[inline]
    fn swap_parts(self) -> Self {
        each!(i => self.0[i ^ 1])
    }

    #[inline]
    fn interleave(self, b: Self) -> (Self, Self) {
        let both = [self.0, b.0];
        (
            each!(i => both[i % 2][i / 2]),
            each!(i => both[i % 2][(N + i) / 2]),
        )
    }

    #[inline]
    fn sum(self) -> R {
        let (mut sums, mut half) = (self.0, N / 2);
        while half > 0 {
            for i in 0..half {
                sums[i] += sums[i + half];
            }
            half /= 2;
        }
        sums[0]
    }
}

#[inline]
fn component<T: Scalar>(x: &[T], i: usize) -> T::Real {
    let entry = x[i / T::COMPONENTS];
    if i.is_multiple_of(T::COMPONENTS) {
        entry.re()
    } else {
        entry.im()
    }
}
