//! Line searches on a function of one variable, without allocation.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]
