//! How the laws see points that are not single matrices.

use tangentia_geometry::laws::{Embedding, Entries};
use tangentia_geometry::{FixedRankGradient, LowRank, RandomSource};
use tangentia_linalg::{Real, Scalar};

/// The entries of a matrix that is kept in factors.
pub struct Formed;

impl<T: Scalar> Embedding<LowRank<T>, FixedRankGradient<T>> for Formed {
    fn image(&self, x: &LowRank<T>) -> Vec<f64> {
        Entries.image(&x.to_matrix())
    }

    fn image_rate(&self, _: &LowRank<T>, velocity: &LowRank<T>) -> Vec<f64> {
        self.image(velocity)
    }

    fn gradient(&self, x: &LowRank<T>, weights: &[f64], gradient: &mut FixedRankGradient<T>) {
        Entries.gradient(&x.to_matrix(), weights, gradient.dense_mut());
    }

    fn gradient_rate(
        &self,
        x: [&LowRank<T>; 2],
        weights: [&[f64]; 2],
        product: &mut FixedRankGradient<T>,
    ) {
        self.gradient(x[0], weights[1], product);
    }

    fn displace(&self, x: &mut LowRank<T>, fraction: f64, source: &mut dyn RandomSource) {
        let [left, right] = [x.left(), x.right()].map(|factor| {
            let mut factor = factor.clone();
            Entries.displace(&mut factor, fraction, source);
            factor
        });
        *x = LowRank::new(left, x.values().to_vec(), right).expect("the shapes are kept");
    }

    fn condition(&self, x: &LowRank<T>) -> f64 {
        let values = x.values();
        (values[0] / values[values.len() - 1]).to_f64()
    }
}

/// The images of the parts of a tuple, one after another.
pub struct Parts<T>(pub T);

macro_rules! parts {
    ($($E:ident $P:ident $G:ident $i:tt),+) => {
        impl<$($P, $G, $E: Embedding<$P, $G>),+> Embedding<($($P,)+), ($($G,)+)> for Parts<($($E,)+)> {
            fn image(&self, x: &($($P,)+)) -> Vec<f64> {
                [$(self.0.$i.image(&x.$i)),+].concat()
            }

            fn image_rate(&self, x: &($($P,)+), velocity: &($($P,)+)) -> Vec<f64> {
                [$(self.0.$i.image_rate(&x.$i, &velocity.$i)),+].concat()
            }

            fn gradient(&self, x: &($($P,)+), mut weights: &[f64], gradient: &mut ($($G,)+)) {
                $(let own = take(&mut weights, self.0.$i.image(&x.$i).len());
                self.0.$i.gradient(&x.$i, own, &mut gradient.$i);)+
            }

            fn gradient_rate(&self, x: [&($($P,)+); 2], mut rest: [&[f64]; 2], out: &mut ($($G,)+)) {
                $(let count = self.0.$i.image(&x[0].$i).len();
                let own = rest.each_mut().map(|weights| take(weights, count));
                self.0.$i.gradient_rate(x.map(|x| &x.$i), own, &mut out.$i);)+
            }

            fn displace(&self, x: &mut ($($P,)+), fraction: f64, source: &mut dyn RandomSource) {
                $(self.0.$i.displace(&mut x.$i, fraction, source);)+
            }
        }
    };
}

parts!(A Pa Ga 0, B Pb Gb 1);
parts!(A Pa Ga 0, B Pb Gb 1, C Pc Gc 2);
parts!(A Pa Ga 0, B Pb Gb 1, C Pc Gc 2, D Pd Gd 3);

fn take<'a>(rest: &mut &'a [f64], count: usize) -> &'a [f64] {
    rest.split_off(..count)
        .expect("one weight for each number of the image")
}

/// The images of the parts of a point of a power, one after another.
pub struct Each<E>(pub E);

impl<P, G, E: Embedding<P, G>> Embedding<Vec<P>, Vec<G>> for Each<E> {
    fn image(&self, x: &Vec<P>) -> Vec<f64> {
        x.iter().flat_map(|x| self.0.image(x)).collect()
    }

    fn image_rate(&self, x: &Vec<P>, velocity: &Vec<P>) -> Vec<f64> {
        let rates = x.iter().zip(velocity).map(|(x, v)| self.0.image_rate(x, v));
        rates.flatten().collect()
    }

    fn gradient(&self, x: &Vec<P>, weights: &[f64], gradient: &mut Vec<G>) {
        for (i, own) in weights.chunks(weights.len() / x.len()).enumerate() {
            self.0.gradient(&x[i], own, &mut gradient[i]);
        }
    }

    fn gradient_rate(&self, x: [&Vec<P>; 2], mut rest: [&[f64]; 2], product: &mut Vec<G>) {
        let count = rest[0].len() / product.len();
        for (i, part) in product.iter_mut().enumerate() {
            let own = rest.each_mut().map(|weights| take(weights, count));
            self.0.gradient_rate(x.map(|x| &x[i]), own, part);
        }
    }

    fn displace(&self, x: &mut Vec<P>, fraction: f64, source: &mut dyn RandomSource) {
        for part in x {
            self.0.displace(part, fraction, source);
        }
    }
}
