//! Independent pieces of work, on one thread or on rayon's pool.
//!
//! The pieces are cut by the sizes of the data alone, each writes a result of its own, and callers
//! add those in order. So the bits depend neither on the number of threads nor on the feature.

use alloc::vec::Vec;

use tangentia_linalg::{Matrix, Scalar};

/// Below this many floating-point operations, waking the pool costs more than it saves.
#[cfg(feature = "rayon")]
const LEAST_PARALLEL_FLOPS: usize = 6_000_000;

/// Working space for each thread that takes part.
#[derive(Clone, Debug)]
pub struct Workers<W>(Vec<W>);

impl<W: Send> Workers<W> {
    /// Space for jobs that come in so many `pieces`, and take at most so many `flops`.
    pub fn new(pieces: usize, flops: usize, space: impl FnMut() -> W) -> Self {
        Self(
            core::iter::repeat_with(space)
                .take(threads(pieces, flops))
                .collect(),
        )
    }

    /// The space of the calling thread.
    pub fn local(&mut self) -> &mut W {
        &mut self.0[0]
    }

    /// Does `task` to each of the `pieces`, which take about so many `flops` together. Its result
    /// must not depend on what the working space held before.
    pub fn for_each<P>(
        &mut self,
        flops: usize,
        pieces: impl Iterator<Item = P> + Send,
        task: impl Fn(P, &mut W) + Sync,
    ) {
        #[cfg(feature = "rayon")]
        if threads(self.0.len(), flops) > 1 {
            let queue = std::sync::Mutex::new(pieces);
            let next = || queue.lock().ok()?.next();
            return share(&mut self.0, &|space| {
                core::iter::from_fn(next).for_each(|piece| task(piece, space));
            });
        }
        let _ = flops;
        pieces.for_each(|piece| task(piece, self.local()));
    }
}

/// The results of `task` on each of the `pieces`, for work that is done once.
pub fn map<P: Send, R: Send>(
    flops: usize,
    pieces: impl ExactSizeIterator<Item = P> + Send,
    task: impl Fn(P) -> R + Sync,
) -> impl Iterator<Item = R> {
    let mut results: Vec<_> = (0..pieces.len()).map(|_| None).collect();
    let mut workers = Workers::new(pieces.len(), flops, || ());
    workers.for_each(flops, pieces.zip(&mut results), |(piece, result), ()| {
        *result = Some(task(piece));
    });
    results.into_iter().flatten()
}

/// An empty matrix with room for this shape. The thread that resizes it is the first to touch its
/// memory, so the page faults too are shared out.
pub fn reserved<T: Scalar>(rows: usize, columns: usize) -> Matrix<T> {
    Matrix::from_column_major(0, 0, Vec::with_capacity(rows * columns))
}

/// Zeros for a thread to add to. `Matrix::zeros` may leave its pages untouched, and a page that is
/// read before it is written faults twice, the second time with an interrupt to every other thread.
pub fn written_zeros<T: Scalar>(rows: usize, columns: usize) -> Matrix<T> {
    Matrix::from_fn(rows, columns, |_, _| T::ZERO)
}

/// A product of sizes, as an estimate of work.
pub fn flops(factors: &[usize]) -> usize {
    factors
        .iter()
        .fold(1, |product, &factor| product.saturating_mul(factor))
}

#[cfg(not(feature = "rayon"))]
fn threads(_pieces: usize, _flops: usize) -> usize {
    1
}

#[cfg(feature = "rayon")]
fn threads(pieces: usize, flops: usize) -> usize {
    // Asking for the number of threads starts the global pool, which small jobs never need.
    if pieces < 2 || flops < LEAST_PARALLEL_FLOPS {
        1
    } else {
        rayon::current_num_threads().min(pieces)
    }
}

/// Runs `work` once on each of the `spaces`, in parallel.
#[cfg(feature = "rayon")]
fn share<W: Send>(spaces: &mut [W], work: &(dyn Fn(&mut W) + Sync)) {
    if let [space] = spaces {
        work(space);
    } else {
        let (left, right) = spaces.split_at_mut(spaces.len() / 2);
        rayon::join(|| share(left, work), || share(right, work));
    }
}
