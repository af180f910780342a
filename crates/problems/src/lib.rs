#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(feature = "rayon")]
extern crate std;

/// Writes the associated types of a `EuclideanCost` over the scalar `T` that cannot fail, and
/// whose gradient has the type of its point.
macro_rules! euclidean_types {
    ($point:ty, $state:ty) => {
        type Real = T::Real;
        type Point = $point;
        type Gradient = $point;
        type Error = core::convert::Infallible;
        type State = $state;
    };
}

mod alignment;
mod completion;
mod diagonalization;
mod erased;
mod error;
mod max_cut;
mod mean;
mod method;
mod operator;
mod options;
mod packing;
mod procrustes;
mod runner;
mod scaling;
mod sparse_pca;
mod spectral;
mod validate;
mod workers;

pub use alignment::{
    Alignment, AlignmentCost, generalized_procrustes, generalized_procrustes_with,
};
pub use completion::{Completion, CompletionCost, complete_matrix, complete_matrix_with};
pub use diagonalization::{
    DiagonalCost, Diagonalizer, OffDiagonalCost, joint_diagonalize, joint_diagonalize_oblique,
    joint_diagonalize_oblique_with, joint_diagonalize_with,
};
pub use error::Error;
pub use max_cut::{Cut, CutCost, max_cut, max_cut_with};
pub use mean::{
    FrechetCost, FrechetMean, KarcherCost, KarcherMean, MeanIteration, frechet_mean,
    frechet_mean_with, karcher_mean, karcher_mean_with, shrink,
};
pub use method::Method;
pub use options::Options;
pub use packing::{Packing, PackingCost, pack_sphere, pack_sphere_with};
pub use procrustes::{ProcrustesCost, ProcrustesFit, procrustes, procrustes_with};
pub use runner::Report;
pub use sparse_pca::{SparseComponents, SparsePcaCost, sparse_pca, sparse_pca_with};
pub use spectral::{
    Eigenpairs, End, SingularCost, TraceCost, TruncatedSvd, extreme_eigenvectors,
    extreme_eigenvectors_with, truncated_svd, truncated_svd_with,
};
