//! Elementary functions of a real or complex number. On the negative real axis, the sign of the
//! imaginary part's zero chooses the branch.

use crate::{Real, Scalar};

pub fn exp<T: Scalar>(z: T) -> T {
    T::from_parts(z.im().cos(), z.im().sin()).scale(z.re().exp())
}

/// eᶻ − 1, accurate near 0, by cos y − 1 = −2 sin²(y/2).
pub fn exp_m1<T: Scalar>(z: T) -> T {
    let (x, y) = (z.re(), z.im());
    let versine = (y * T::Real::from_f64(0.5)).sin().abs_squared();
    T::from_parts(
        x.exp_m1() * y.cos() - (versine + versine),
        x.exp() * y.sin(),
    )
}

/// The real and imaginary parts of ln(x + iy).
pub fn ln<R: Real>(x: R, y: R) -> (R, R) {
    (x.hypot(y).ln(), y.atan2(x))
}

/// The real and imaginary parts of √(x + iy), free of cancellation. Kahan (1987).
pub fn sqrt<R: Real>(x: R, y: R) -> (R, R) {
    if y == R::ZERO {
        let root = x.abs().sqrt();
        return if x < R::ZERO {
            (R::ZERO, root.copysign(y))
        } else {
            (root, y)
        };
    }
    let half = R::from_f64(0.5);
    let larger = (x.abs() * half + (x * half).hypot(y * half)).sqrt();
    let smaller = y.abs() / larger * half;
    if x < R::ZERO {
        (smaller, larger.copysign(y))
    } else {
        (larger, smaller.copysign(y))
    }
}
