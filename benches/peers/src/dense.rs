//! A matrix of plain loops, which belongs to no side and checks them all.

/// Stored column by column.
#[derive(Clone, PartialEq)]
pub struct Dense {
    pub rows: usize,
    pub columns: usize,
    pub entries: Vec<f64>,
}

impl Dense {
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let entries = (0..rows * columns)
            .map(|k| entry(k % rows, k / rows))
            .collect();
        Self {
            rows,
            columns,
            entries,
        }
    }

    pub fn diagonal(size: usize, entry: impl Fn(usize) -> f64) -> Self {
        Self::from_fn(size, size, |i, j| if i == j { entry(i) } else { 0.0 })
    }

    /// Entries uniform in [−1, 1), from Knuth's 64-bit congruential generator.
    pub fn random(rows: usize, columns: usize, mut state: u64) -> Self {
        Self::from_fn(rows, columns, |_, _| {
            state = state
                .wrapping_mul(6364136223846793005)
                .wrapping_add(1442695040888963407);
            (state >> 11) as f64 / (1u64 << 52) as f64 - 1.0
        })
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.entries[row + column * self.rows]
    }

    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self.get(j, i))
    }

    /// The first `columns` rows, with zeros below the diagonal.
    pub fn upper_triangle(&self) -> Self {
        Self::from_fn(self.columns, self.columns, |i, j| {
            if i <= j { self.get(i, j) } else { 0.0 }
        })
    }

    pub fn times(&self, other: &Self) -> Self {
        let entry = |i, j| {
            (0..self.columns)
                .map(|k| self.get(i, k) * other.get(k, j))
                .sum()
        };
        Self::from_fn(self.rows, other.columns, entry)
    }

    /// Fails unless the relative distance from `expected` is at rounding level.
    pub fn agrees_with(&self, expected: &Self, what: &str) -> Result<(), String> {
        let pairs = self.entries.iter().zip(&expected.entries);
        let difference: f64 = pairs.map(|(x, y)| (x - y) * (x - y)).sum();
        let error = (difference / expected.entries.iter().map(|x| x * x).sum::<f64>()).sqrt();
        if error <= 1e-12 && (self.rows, self.columns) == (expected.rows, expected.columns) {
            Ok(())
        } else {
            Err(format!("{what} has a relative error of {error:e}"))
        }
    }
}
