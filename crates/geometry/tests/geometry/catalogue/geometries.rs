//! The list of geometries. Which laws each must obey follows from its traits.

use tangentia_geometry::laws::{Entries, Subject, subject};
use tangentia_geometry::retraction::*;
use tangentia_geometry::transport::*;
use tangentia_geometry::*;
use tangentia_linalg::Complex;

use super::embeddings::{Each, Parts};
use super::orthant::Orthant;

type List = Vec<(String, fn([usize; 3]) -> Result<Subject, Error>)>;

/// Three sizes n, p and m, with p ≤ n. Each is 1 at the least.
pub fn sizes([a, b, c]: [usize; 3]) -> (usize, usize, usize) {
    const SIZES: [usize; 8] = [1, 2, 3, 4, 5, 6, 7, 9];
    (SIZES[a], 1 + b % SIZES[a], SIZES[c])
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
        let name = $name.replace("<T", concat!("<", stringify!($scalar)));
        $list.push((name, |indices| {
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

pub fn all() -> List {
    let mut list = List::new();
    manifolds(&mut list);
    wrappers(&mut list);
    list
}

fn manifolds(list: &mut List) {
    combine! { list, all, |(n, ..)| PositiveDefinite(n), unbounded,
        Exponential: Parallel, Parallelization;
        Quadratic: Parallel, Parallelization;
    }
    add!(list, all, "LogEuclidean<T>", |(n, ..)| unbounded!(
        LogEuclidean::<T>::new(n)?
    ));
    add!(list, real, "Hyperbolic<T>", |(n, ..)| unbounded!(
        Hyperbolic::<T>::new(n)?
    ));
    add!(list, [f64], "Orthant", |(size, ..)| unbounded!(Orthant {
        size,
        fault: ""
    }));
}

fn wrappers(list: &mut List) {
    add!(list, [f64], "Power<Hyperbolic<T>>", |(n, p, _)| {
        unbounded!(Power::new(Hyperbolic::<T>::new(n)?, p)?, Each(Entries))
    });
    add!(list, [f64], "(Hyperbolic<T>, Orthant)", |(n, _, size)| {
        let geometry = (Hyperbolic::<T>::new(n)?, Orthant { size, fault: "" });
        unbounded!(geometry, Parts((Entries, Entries)))
    });
}
