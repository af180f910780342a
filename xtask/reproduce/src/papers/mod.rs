//! A module for each paper, named after its first author.

mod huang;
mod iannazzo;
mod qi;
mod sakai;
mod seibert;

use crate::Result;
use crate::output::Report;

type Experiment = fn(Effort) -> Result<Report>;

pub const PAPERS: [(&str, Experiment); 5] = [
    ("huang", huang::reproduce),
    ("qi", qi::reproduce),
    ("sakai", sakai::reproduce),
    ("iannazzo", iannazzo::reproduce),
    ("seibert", seibert::reproduce),
];

#[derive(Clone, Copy)]
pub enum Effort {
    Quick,
    Full,
}

impl Effort {
    fn choose<T>(self, quick: T, full: T) -> T {
        match self {
            Self::Quick => quick,
            Self::Full => full,
        }
    }
}
