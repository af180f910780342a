//! Our product of 100×100 matrices in each scalar type.

use tangentia_linalg::{Complex, Matrix, Real, Scalar};

use crate::dense::Dense;
use crate::job::{Contender, contend};

pub const SIZE: usize = 100;

/// A product, and the real and imaginary parts that it must have.
type Product = (Box<dyn Contender>, [Dense; 2]);

/// The real and imaginary parts of a matrix of small whole numbers, whose products are exact in
/// every type.
fn parts<T: Scalar>(seed: u64) -> [Dense; 2] {
    [0, 1].map(|part| {
        let random = Dense::random(SIZE, SIZE, seed + part as u64);
        let scale = if part < T::COMPONENTS { 8.0 } else { 0.0 };
        Dense::from_fn(SIZE, SIZE, |i, j| (scale * random.get(i, j)).round())
    })
}

fn product<T: Scalar>() -> Product {
    let (a, b) = (parts::<T>(1), parts::<T>(3));
    let sum = |x: Dense, sign: f64, y: Dense| {
        Dense::from_fn(SIZE, SIZE, |i, j| x.get(i, j) + sign * y.get(i, j))
    };
    let expected = [
        sum(a[0].times(&b[0]), -1.0, a[1].times(&b[1])),
        sum(a[0].times(&b[1]), 1.0, a[1].times(&b[0])),
    ];
    let [a, b] = [a, b].map(|[re, im]| {
        let part = |x: &Dense, i, j| T::Real::from_f64(x.get(i, j));
        Matrix::from_fn(SIZE, SIZE, |i, j| {
            T::from_parts(part(&re, i, j), part(&im, i, j))
        })
    });
    let export = |c: &Matrix<T>| {
        let part =
            |pick: fn(T) -> T::Real| Dense::from_fn(SIZE, SIZE, |i, j| pick(c[(i, j)]).to_f64());
        vec![part(T::re), part(T::im)]
    };
    let run = move |c: &mut Matrix<T>| c.set_product(&a, &b);
    (contend(Matrix::zeros(SIZE, SIZE), run, export), expected)
}

/// Each under the name that NumPy has for its type.
pub fn products() -> [(&'static str, Product); 4] {
    [
        ("float32", product::<f32>()),
        ("float64", product::<f64>()),
        ("complex64", product::<Complex<f32>>()),
        ("complex128", product::<Complex<f64>>()),
    ]
}
