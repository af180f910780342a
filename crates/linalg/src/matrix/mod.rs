//! Owned matrices and borrowed views.

mod display;
mod layout;
mod methods;
mod operators;
mod owned;
mod view;
mod view_mut;

pub(crate) use layout::Layout;
pub use owned::Matrix;
pub use view::MatrixRef;
pub use view_mut::MatrixMut;
