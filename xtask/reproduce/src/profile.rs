//! The performance profiles of Dolan and Moré, as Sakai and Iiduka (2023) state them in section 5.

use crate::measure::{Measure, Sample};
use crate::output::{Axes, Curve, Panel};

/// A curve is drawn through so many values of τ after 1.
const RESOLUTION: usize = 80;

/// For each method and problem, the effort over the least of any method on that problem.
pub struct Profile(Vec<Vec<f64>>);

impl Profile {
    pub fn new<'a>(samples: impl IntoIterator<Item = &'a Sample>, measure: Measure) -> Self {
        let efforts = samples.into_iter().map(|sample| sample.efforts(measure));
        Self::of_efforts(&efforts.collect::<Vec<_>>())
    }

    /// A failure is an effort of +∞. Where all fail the ratio is NaN, which no τ reaches.
    fn of_efforts(efforts: &[Vec<f64>]) -> Self {
        let least = |problem: usize| {
            let rivals = efforts.iter().map(|method| method[problem]);
            rivals.fold(f64::INFINITY, f64::min)
        };
        let ratios = |method: &Vec<f64>| (0..method.len()).map(|p| method[p] / least(p)).collect();
        Self(efforts.iter().map(ratios).collect())
    }

    /// P(τ): the share of the problems that `method` solves within τ times the least effort.
    pub fn share(&self, method: usize, tau: f64) -> f64 {
        let ratios = &self.0[method];
        ratios.iter().filter(|&&ratio| ratio <= tau).count() as f64 / ratios.len() as f64
    }

    /// The curves of all methods, for τ from 1 to `limit`.
    pub fn panel(&self, title: String, limit: f64) -> Panel {
        let taus = (0..=RESOLUTION).map(|i| 1.0 + (limit - 1.0) * i as f64 / RESOLUTION as f64);
        let curve = |method| -> Curve {
            let point = |tau| (tau, self.share(method, tau));
            taus.clone().map(point).collect()
        };
        Panel {
            title,
            axes: Axes::Profile { limit },
            curves: (0..self.0.len()).map(curve).collect(),
        }
    }
}

#[test]
fn a_tie_counts_for_both_methods_and_a_failure_for_neither() {
    let never = f64::INFINITY;
    let profile = Profile::of_efforts(&[vec![1.0, 6.0, 5.0, never], vec![2.0, 2.0, 5.0, never]]);
    let shares = |method| [1.0, 2.0, 3.0, 1e9].map(|tau| profile.share(method, tau));
    assert_eq!(shares(0), [0.5, 0.5, 0.75, 0.75]);
    assert_eq!(shares(1), [0.5, 0.75, 0.75, 0.75]);
}
