//! Scaling by powers of two, which changes no digit.

use tangentia_linalg::{Real, Scalar, vector};

const BIAS: i32 = 1023;
const FRACTION_BITS: u32 = 52;

/// ⌊log₂ `size`⌋ for a positive finite number, and 0 for any other.
pub fn exponent_of<R: Real>(size: R) -> i32 {
    let size = size.to_f64();
    if !(size > 0.0 && size.is_finite()) {
        0
    } else if size < f64::MIN_POSITIVE {
        exponent_of(size * power_of_two::<f64>(64)) - 64
    } else {
        (size.to_bits() >> FRACTION_BITS) as i32 - BIAS
    }
}

/// The exponent nearest to `exponent` whose power of two, and its reciprocal, are normal in `R`.
pub fn representable<R: Real>(exponent: i32) -> i32 {
    let limit = (R::MAX.to_f64().to_bits() >> FRACTION_BITS) as i32 - BIAS - 1;
    exponent.clamp(-limit, limit)
}

/// 2 to an exponent that is [`representable`].
pub fn power_of_two<R: Real>(exponent: i32) -> R {
    R::from_f64(f64::from_bits(((exponent + BIAS) as u64) << FRACTION_BITS))
}

/// Multiplies by 2 to any power.
pub fn shift<T: Scalar>(entries: &mut [T], mut exponent: i32) {
    while exponent != 0 {
        let part = representable::<T::Real>(exponent);
        vector::scale(entries, power_of_two(part));
        exponent -= part;
    }
}

/// `value` times 2 to any power.
pub fn times_power_of_two<T: Scalar>(value: T, exponent: i32) -> T {
    let mut entry = [value];
    shift(&mut entry, exponent);
    entry[0]
}

/// The largest real or imaginary part, in magnitude. NaNs are passed over.
pub fn largest_part<T: Scalar>(entries: &[T]) -> T::Real {
    // Independent maxima, in a form that the compiler vectorises.
    let raise = |most: T::Real, part: T::Real| if part > most { part } else { most };
    let visit = |most: T::Real, x: &T| raise(raise(most, x.re().abs()), x.im().abs());
    let (blocks, rest) = entries.as_chunks::<8>();
    let mut lanes = [rest.iter().fold(T::Real::ZERO, visit); 8];
    for block in blocks {
        lanes = core::array::from_fn(|lane| visit(lanes[lane], &block[lane]));
    }
    lanes.into_iter().fold(T::Real::ZERO, raise)
}
