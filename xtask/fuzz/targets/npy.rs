//! `.npy` files. The input follows the magic string.

#![no_main]

use tangentia_fuzz::{SHAPES, check};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check(&[b"\x93NUMPY", bytes].concat(), &SHAPES));
