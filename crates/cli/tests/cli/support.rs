//! Running the binary in a folder of its own, and reading what it wrote.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use num_complex::Complex64;
use serde_json::Value;
use tangentia_linalg::{Cholesky, HermitianEigen, Matrix, Triangular};
use tempfile::TempDir;

pub const WINE: &str = include_str!("../../samples/wine-covariances.csv");

/// A matrix A above 4A. Their Karcher mean is 2A, which is [`MEAN`].
pub const PAIR: &str = "2.5,-0.5\n-0.5,1.25\n10,-2\n-2,5\n";
pub const MEAN: [[f64; 2]; 2] = [[5.0, -1.0], [-1.0, 2.5]];

/// A scratch folder in which the binary runs.
pub struct Folder(TempDir);

/// How a run ended.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries
            .map(|entry| entry.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    /// The binary with the words of `line` as its arguments, and its output captured.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tangentia"));
        command
            .current_dir(self.0.path())
            .args(line.split_whitespace());
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, line: &str) -> Run {
        self.command(line).output().unwrap().into()
    }

    pub fn pipe(&self, line: &str, input: &[u8]) -> Run {
        let mut child = self.command(line).stdin(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input).unwrap();
        child.wait_with_output().unwrap().into()
    }
}

/// Runs a command on one file, which `line` calls `in`.
pub fn run_on(content: impl AsRef<[u8]>, line: &str) -> Run {
    Folder::new().with("in", content).run(line)
}

impl From<std::process::Output> for Run {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn converged(&self) -> &Self {
        assert_eq!(self.status, Some(0), "{self:?}");
        self
    }

    /// Asserts exit status 2, no result, and one line that holds every one of `phrases`.
    #[track_caller]
    pub fn refused(&self, phrases: &[&str]) {
        assert_eq!(
            (
                self.status,
                self.stdout.as_str(),
                self.stderr.lines().count()
            ),
            (Some(2), "", 1),
            "{self:?}"
        );
        for phrase in phrases {
            assert!(
                self.stderr.contains(phrase),
                "`{phrase}` is not in {:?}",
                self.stderr
            );
        }
    }

    #[track_caller]
    pub fn report(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error} in {self:?}"))
    }

    /// Asserts convergence to the matrix with these rows.
    #[track_caller]
    pub fn gives<T: Copy + Into<Complex64>, const M: usize, const N: usize>(
        &self,
        rows: [[T; N]; M],
    ) {
        let found: Matrix<Complex64> = from_csv(&self.converged().stdout);
        let expected = Matrix::from_fn(M, N, |i, j| rows[i][j].into());
        assert!(
            found.shape() == (M, N) && (&found - &expected).norm() <= 1e-10 * expected.norm(),
            "{self:?}"
        );
    }
}

pub fn from_csv<T: tangentia_linalg::Scalar + std::str::FromStr<Err: std::fmt::Debug>>(
    text: &str,
) -> Matrix<T> {
    let parse = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
    let rows: Vec<Vec<T>> = text
        .lines()
        .filter(|line| !line.is_empty())
        .map(parse)
        .collect();
    Matrix::from_fn(rows.len(), rows[0].len(), |i, j| rows[i][j])
}

pub fn to_csv(matrix: &Matrix<f64>) -> String {
    let row = |i| {
        (0..matrix.columns())
            .map(|j| format!("{:e}", matrix[(i, j)]))
            .collect::<Vec<_>>()
            .join(",")
    };
    (0..matrix.rows()).map(|i| row(i) + "\n").collect()
}

#[track_caller]
pub fn number(report: &Value, field: &str) -> f64 {
    report[field]
        .as_f64()
        .unwrap_or_else(|| panic!("no number `{field}` in {report}"))
}

pub fn numbers(list: &Value) -> Vec<f64> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|value| value.as_f64().unwrap())
        .collect()
}

/// The `point` of a report, which must be real.
pub fn point(report: &Value) -> Matrix<f64> {
    let rows: Vec<_> = report["point"]
        .as_array()
        .unwrap()
        .iter()
        .map(numbers)
        .collect();
    Matrix::from_fn(rows.len(), rows[0].len(), |i, j| rows[i][j])
}

/// An `.npy` file of the given version, laid out as NumPy's description of the format says.
pub fn npy(version: u8, element: &str, fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{element}', 'fortran_order': {order}, 'shape': {shape}, }}");
    let length_bytes = if version == 1 { 2 } else { 4 };
    let length = (8 + length_bytes + header.len() + 1).next_multiple_of(64) - 8 - length_bytes;
    let header = format!("{header:<0$}\n", length - 1);
    [
        b"\x93NUMPY",
        &[version, 0][..],
        &length.to_le_bytes()[..length_bytes],
        header.as_bytes(),
        data,
    ]
    .concat()
}

pub fn doubles(values: &[f64]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

/// The Gset edge list of a cycle with unit weights.
pub fn cycle(vertices: usize) -> String {
    let edges: String = (1..=vertices)
        .map(|k| format!("{k} {} 1\n", k % vertices + 1))
        .collect();
    format!("{vertices} {vertices}\n{edges}")
}

/// log(L⁻¹ A L⁻ᵀ) for X = L Lᵀ. Its norm is the affine-invariant distance from X to A.
pub fn whitened_log(x: &Matrix<f64>, a: &Matrix<f64>) -> Matrix<f64> {
    let (cholesky, mut whitened) = (Cholesky::new(x).unwrap(), a.clone());
    Triangular::lower(cholesky.factor()).solve_left(&mut whitened);
    Triangular::lower(cholesky.factor())
        .adjoint()
        .solve_right(&mut whitened);
    HermitianEigen::new(&whitened).unwrap().log().unwrap()
}
