//! Dense linear algebra for no-std builds, in real and complex numbers.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
