//! The list of geometries. Which laws each must obey follows from its traits.

use std::marker::PhantomData;

use tangentia_geometry::laws::{Entries, Gram, Subject, subject};
use tangentia_geometry::retraction::*;
use tangentia_geometry::transport::*;
use tangentia_geometry::*;
use tangentia_linalg::Complex;

use super::embeddings::{Each, Formed, Parts};
use super::orthant::Orthant;
use super::torus::Torus;

type List = Vec<(String, fn([usize; 3]) -> Result<Subject, Error>)>;

/// Three sizes n, p and m, with p ≤ n. Each is 1 at the least.
pub fn sizes([a, b, c]: [usize; 3]) -> (usize, usize, usize) {
    const SIZES: [usize; 8] = [1, 2, 3, 4, 5, 6, 7, 9];
    (SIZES[a], 1 + b % SIZES[a], SIZES[c])
}

fn name(pattern: &str, scalar: &str) -> String {
    pattern.replace("<T", &format!("<{}", scalar.replace(' ', "")))
}

/// Adds a geometry for each of the scalar types. `T` stands for the type, in the name too.
macro_rules! add {
    ($list:ident, all, $($rest:tt)+) => {
        add!($list, real, $($rest)+);
        add!($list, complex, $($rest)+);
    };
    ($list:ident, real, $($rest:tt)+) => { add!($list, [f32, f64], $($rest)+) };
    ($list:ident, complex, $($rest:tt)+) => { add!($list, [Complex<f32>, Complex<f64>], $($rest)+) };
    ($list:ident, [$($scalar:ty),+], $name:expr, |$sizes:pat_param| $subject:expr) => {$({
        #[allow(dead_code)]
        type T = $scalar;
        $list.push((name($name, stringify!($scalar)), |indices| {
            let $sizes = sizes(indices);
            Ok($subject)
        }));
    })+};
}

/// Adds a manifold with each of its retractions and each transport that goes with that. `Intrinsic`
/// stands for transport by parallelisation through that wrapper.
macro_rules! combine {
    ($list:ident, $scalars:tt, |$sizes:pat_param| $manifold:ident $arguments:tt, $subject:ident,
     $($retraction:ident: $($transport:ident),+;)+) => {$($(
        add!($list, $scalars, combine!(@name $manifold $retraction $transport), |$sizes| {
            let geometry = $manifold::<T>::new $arguments?.with_retraction($retraction);
            $subject!(combine!(@choose geometry $transport))
        });
    )+)+};
    (@choose $geometry:ident Intrinsic) => { Intrinsic::new($geometry) };
    (@choose $geometry:ident $transport:ident) => { $geometry.with_transport($transport) };
    (@name $m:ident $r:ident Intrinsic) => {
        concat!("Intrinsic<", stringify!($m), "<T, ", stringify!($r), ">>")
    };
    (@name $m:ident $r:ident $v:ident) => {
        concat!(stringify!($m), "<T, ", stringify!($r), ", ", stringify!($v), ">")
    };
}

/// A subject on which a step of length t multiplies the condition number by up to e^(t√2) or so.
macro_rules! unbounded {
    ($($arguments:tt)+) => {
        subject!($($arguments)+).longest_step(5.0)
    };
}

/// A subject with the retraction 1 + s + s²/2, which folds over at s = −1.
macro_rules! folding {
    ($geometry:expr) => {
        unbounded!($geometry).radius(0.5)
    };
}

/// A subject whose members are matrices modulo rotation.
macro_rules! quotient {
    ($geometry:expr) => {
        subject!($geometry, Gram)
    };
}

pub fn all() -> List {
    let mut list = List::new();
    manifolds(&mut list);
    transport_wrappers(&mut list);
    products(&mut list);
    list
}

fn manifolds(list: &mut List) {
    add! { list, all, "Euclidean<T>", |(n, p, _)| subject!(Euclidean::<T>::new(n, p)?) }
    combine! { list, all, |(n, ..)| Sphere(n), subject,
        Normalization: Projection, Parallel, Differentiated, Intrinsic;
        Exponential: Projection, Parallel, Differentiated, Intrinsic;
    }
    combine! { list, all, |(n, _, m)| Oblique(n, m), subject,
        Normalization: Projection, Parallel, Differentiated, Intrinsic;
        Exponential: Projection, Parallel, Differentiated, Intrinsic;
    }
    combine! { list, all, |(n, p, _)| Elliptope(n, p), quotient,
        Normalization: Projection, Differentiated, Intrinsic;
    }
    combine! { list, all, |(n, p, _)| Stiefel(n, p), subject,
        Qf: Projection, Differentiated, Intrinsic;
        Polar: Projection, Intrinsic;
        Cayley: Projection, Intrinsic;
        Exponential: Projection, Parallel, Intrinsic;
    }
    combine! { list, all, |(n, p, _)| Grassmann(n, p), quotient,
        Qf: Projection, Parallel, Intrinsic;
        Polar: Projection, Parallel, Intrinsic;
        Exponential: Projection, Parallel, Intrinsic;
    }
    combine! { list, all, |(n, ..)| PositiveDefinite(n), unbounded,
        Exponential: Parallel, Parallelization;
    }
    combine! { list, all, |(n, ..)| PositiveDefinite(n), folding,
        Quadratic: Parallel, Parallelization;
    }
    add! { list, all, "LogEuclidean<T>", |(n, ..)| unbounded!(LogEuclidean::<T>::new(n)?) }
    combine! { list, real, |(n, ..)| Rotations(n), subject,
        Exponential: Parallelization, Parallel;
        Qf: Parallelization;
        Cayley: Parallelization;
    }
    combine! { list, complex, |(n, ..)| Unitary(n), subject,
        Exponential: Parallelization, Parallel;
        Qf: Parallelization;
        Cayley: Parallelization;
    }
    // The singular values of a random point are at least 1, and the manifold ends where one is 0.
    add! { list, all, "FixedRank<T>", |(n, p, m)| {
        subject!(FixedRank::<T>::new(n, m, p.min(m))?, Formed).radius(0.5)
    }}
    add! { list, real, "Hyperbolic<T>", |(n, ..)| unbounded!(Hyperbolic::<T>::new(n)?) }

    // Two that are written as a user would write them.
    add! { list, all, "Torus<T>", |(n, ..)| subject!(Torus::<T>(n, PhantomData)) }
    add! { list, [f64], "Orthant", |(size, ..)| unbounded!(Orthant { size, fault: "" }) }
}

fn transport_wrappers(list: &mut List) {
    add! { list, all, "Locked<Intrinsic<Stiefel<T, Qf>>>", |(n, p, _)| {
        subject!(Locked::new(Intrinsic::new(Stiefel::<T>::new(n, p)?)))
    }}
    add! { list, [f64], "Locked<Intrinsic<Grassmann<T, Polar>>>", |(n, p, _)| {
        let grassmann = Grassmann::<T>::new(n, p)?.with_retraction(Polar);
        quotient!(Locked::new(Intrinsic::new(grassmann)))
    }}
    add! { list, real, "Locked<Oblique<T, Normalization, Parallel>>", |(n, _, m)| {
        subject!(Locked::new(Oblique::<T>::new(n, m)?.with_transport(Parallel)))
    }}
    add! { list, [Complex<f64>], "Locked<PositiveDefinite<T, Quadratic, Parallel>>", |(n, ..)| {
        folding!(Locked::new(PositiveDefinite::<T>::new(n)?.with_retraction(Quadratic)))
    }}
    add! { list, [f64], "Intrinsic<PositiveDefinite<T, Exponential>>", |(n, ..)| {
        unbounded!(Intrinsic::new(PositiveDefinite::<T>::new(n)?))
    }}
    add! { list, all, "Scaled<Stiefel<T, Qf, Differentiated>>", |(n, p, _)| {
        subject!(Scaled::new(Stiefel::<T>::new(n, p)?.with_transport(Differentiated)))
    }}
    add! { list, all, "ByInverseRetraction<Stiefel<T, Qf, Projection>>", |(n, p, _)| {
        subject!(ByInverseRetraction::new(Stiefel::<T>::new(n, p)?))
    }}
    add! { list, real, "Scaled<ByInverseRetraction<Sphere<T>>>", |(n, ..)| {
        subject!(Scaled::new(ByInverseRetraction::new(Sphere::<T>::new(n)?)))
    }}
}

fn products(list: &mut List) {
    add! { list, all, "Power<Sphere<T>>", |(n, _, m)| {
        subject!(Power::new(Sphere::<T>::new(n)?, m)?, Each(Entries))
    }}
    add! { list, [f64], "(Grassmann<T>, Grassmann<T>)", |(n, p, m)| {
        let geometry = (Grassmann::<T>::new(n, p)?, Grassmann::<T>::new(m, m.min(p))?);
        subject!(geometry, Parts((Gram, Gram)))
    }}
    add! { list, real, "(Power<Rotations<T>>, Euclidean<T>)", |(n, _, m)| {
        let geometry = (Power::new(Rotations::<T>::new(3)?, n)?, Euclidean::<T>::new(3, m)?);
        subject!(geometry, Parts((Each(Entries), Entries)))
    }}
    add! { list, [f64], "(Sphere<Complex<f64>>, PositiveDefinite<T>, Hyperbolic<T>)", |(n, p, m)| {
        let sphere = Sphere::<Complex<T>>::new(n)?;
        let geometry = (sphere, PositiveDefinite::<T>::new(p)?, Hyperbolic::<T>::new(m)?);
        unbounded!(geometry, Parts((Entries, Entries, Entries)))
    }}
    add! { list, [f64], "Locked<Intrinsic<(Stiefel<T>, Sphere<T>, Oblique<T>, Euclidean<T>)>>",
        |(n, p, m)| {
        let (stiefel, sphere) = (Stiefel::<T>::new(n, p)?, Sphere::<T>::new(m)?);
        let product = (stiefel, sphere, Oblique::<T>::new(p, 2)?, Euclidean::<T>::new(p, 1)?);
        let embedding = Parts((Entries, Entries, Entries, Entries));
        subject!(Locked::new(Intrinsic::new(product)), embedding)
    }}
}
