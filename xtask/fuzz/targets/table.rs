//! Text tables, with their encodings and numbers.

#![no_main]

use tangentia_fuzz::{SHAPES, check};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| check(bytes, &SHAPES));
