//! Matrix Market files and Gset edge lists, which share their parser of sizes and entries.
//!
//! A leading `M` stands for the first two words of a Matrix Market banner.

#![no_main]

use tangentia_fuzz::check;
use tangentia_fuzz::read::Expected;

// A stack is left out: it would fill in a large sparse matrix, and spend the time on zeros.
const SHAPES: [Expected; 3] = [
    Expected::Square,
    Expected::Vector(3),
    Expected::Matrix(3, Some(3)),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match bytes {
    [b'M', rest @ ..] => check(&[b"%%MatrixMarket matrix ", rest].concat(), &SHAPES),
    _ => check(bytes, &[Expected::Square]),
});
