//! The library as its users meet it.

mod refusals;
