//! Makes every Rust block of the README and of the manual a test.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));
