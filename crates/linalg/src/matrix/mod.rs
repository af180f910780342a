//! Owned matrices and borrowed views.

#[cfg(feature = "approx")]
mod approximate;
pub(crate) mod copy;
mod display;
mod layout;
mod methods;
mod operators;
mod owned;
pub(crate) mod strided;
mod view;
mod view_mut;

pub(crate) use layout::Layout;
pub use owned::Matrix;
pub use view::MatrixRef;
pub use view_mut::MatrixMut;
