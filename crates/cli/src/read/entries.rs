//! The list of entries under a line of sizes, which Matrix Market files and Gset edge lists share.

use num_complex::Complex64;

use super::content::{Entries, Values};
use super::fault::{counted, quoted};
use super::number::{self, Precision};
use super::text::Line;
use super::{Fault, limits};

/// What the line of an entry holds after its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// Nothing: the entry is 1.
    Pattern,
    Real,
    Complex,
}

/// How the entry across the diagonal follows from the one listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

impl Symmetry {
    /// The entry at (j, i), given that at (i, j), unless the file lists both.
    pub fn mirror(self, value: Complex64) -> Option<Complex64> {
        match self {
            Self::General => None,
            Self::Symmetric => Some(value),
            Self::Skew => Some(-value),
            Self::Hermitian => Some(value.conj()),
        }
    }
}

/// What the top of a file declares.
#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    /// The number of the line of sizes.
    pub line: usize,
    pub rows: usize,
    pub columns: usize,
    pub field: Field,
    pub symmetry: Symmetry,
}

/// The words of a line, which must be `count`, at most 4. `form` names them for the error.
fn words<'a>(line: Line<'a>, count: usize, form: &str) -> Result<[&'a str; 4], Fault> {
    let mut rest = line.text.split_whitespace();
    let words = std::array::from_fn(|_| rest.next().unwrap_or(""));
    if words.iter().filter(|word| !word.is_empty()).count() != count || rest.next().is_some() {
        return Err(Fault::on_line(
            line.number,
            format!("found {}, but expected `{form}`", quoted(line.text.trim())),
        ));
    }
    Ok(words)
}

/// The sizes on a line, each given by its name and its limit.
pub fn sizes<const N: usize>(line: Line<'_>, names: [(&str, u64); N]) -> Result<[usize; N], Fault> {
    let words = words(
        line,
        N,
        &names.map(|(name, _)| name.to_uppercase()).join(" "),
    )?;
    let mut sizes = [0; N];
    for (k, (name, limit)) in names.into_iter().enumerate() {
        let shown = quoted(words[k]);
        let cause = match words[k].parse::<u128>() {
            Ok(size) if size <= limit.into() => {
                sizes[k] = size as usize;
                continue;
            }
            Ok(_) => format!("{shown} {name} are beyond the limit of {limit}"),
            Err(_) => format!("{shown} is not a number of {name}"),
        };
        return Err(Fault::in_cell(line.number, k + 1, cause));
    }
    Ok(sizes)
}

impl Declaration {
    /// Compares the number of entries claimed with the lines that follow, so that room is made only
    /// for what is there.
    pub fn check_count<'a>(
        &self,
        claimed: usize,
        lines: impl Iterator<Item = Line<'a>>,
    ) -> Result<(), Fault> {
        let held = lines.count();
        if held == claimed {
            return Ok(());
        }
        let remedy = if held < claimed {
            "it was cut short, or the sizes are wrong"
        } else {
            "correct the sizes"
        };
        let claimed = counted(claimed, "entry");
        Err(Fault::on_line(
            self.line,
            format!("this line calls for {claimed}, but the file holds {held}; {remedy}"),
        ))
    }

    /// Reads a line: the words of its position, if it is `positioned`, and its value.
    pub fn split<'a>(
        &self,
        line: Line<'a>,
        positioned: bool,
        precision: &mut Precision,
    ) -> Result<([&'a str; 2], Complex64), Fault> {
        let (form, parts) = match self.field {
            Field::Pattern => ("ROW COLUMN", 0),
            Field::Real => ("ROW COLUMN VALUE", 1),
            Field::Complex => ("ROW COLUMN REAL IMAGINARY", 2),
        };
        let (form, first) = if positioned {
            (form, 2)
        } else {
            (form.trim_start_matches("ROW COLUMN "), 0)
        };
        let words = words(line, first + parts, form)?;

        let mut value = [1.0, 0.0];
        for (k, part) in (first..first + parts).zip(&mut value) {
            let number = number::real(words[k])
                .filter(|number| number.mark != Some(','))
                .ok_or_else(|| {
                    let cause = match number::parse(words[k]) {
                        Some(_) => format!(
                            "{} is not a real number with a decimal point",
                            quoted(words[k])
                        ),
                        None => number::complaint(words[k]),
                    };
                    Fault::in_cell(line.number, k + 1, cause)
                })?;
            precision.include(&number);
            *part = number.value.re;
        }
        Ok(([words[0], words[1]], Complex64::new(value[0], value[1])))
    }

    /// Reads `count` lines of row, column and value, and adds the entries that the symmetry
    /// implies.
    pub fn read_entries<'a>(
        &self,
        count: usize,
        lines: impl Iterator<Item = Line<'a>> + Clone,
    ) -> Result<Entries, Fault> {
        self.check_count(count, lines.clone())?;
        let (mut positions, mut values) = (Vec::with_capacity(count), Values::with_capacity(count));
        let mut precision = Precision::default();
        for line in lines.clone() {
            let ([row, column], value) = self.split(line, true, &mut precision)?;
            positions.push((
                index(row, self.rows, line, 1)?,
                index(column, self.columns, line, 2)?,
            ));
            values.push(value);
        }

        if self.symmetry != Symmetry::General
            && let Some(k) = listed_both_ways(&positions)
        {
            let (row, column) = (positions[k].0 + 1, positions[k].1 + 1);
            let line = lines.clone().nth(k).map_or(self.line, |line| line.number);
            return Err(Fault::on_line(
                line,
                format!(
                    "({row}, {column}) and ({column}, {row}) are both listed, though each \
                     implies the other, so the value might count once or twice; list one of \
                     them, or use a `general` Matrix Market file"
                ),
            ));
        }
        for k in 0..count {
            let (row, column) = positions[k];
            if let Some(value) = self
                .symmetry
                .mirror(values.get(k))
                .filter(|_| row != column)
            {
                positions.push((column, row));
                values.push(value);
            }
        }
        Ok(Entries {
            rows: self.rows,
            columns: self.columns,
            positions,
            values,
            epsilon: precision.epsilon(),
        })
    }
}

const _: () = assert!(limits::ORDER <= u32::MAX as u64);

/// An index from 0, read from one that counts from 1 to `size`.
fn index(word: &str, size: usize, line: Line<'_>, column: usize) -> Result<u32, Fault> {
    // `numpy.savetxt` and MATLAB's `save -ascii` write whole numbers as floats.
    match word.parse::<f64>() {
        Ok(index) if (1.0..=size as f64).contains(&index) && f64::from(index as u32) == index => {
            Ok(index as u32 - 1)
        }
        _ => Err(Fault::in_cell(
            line.number,
            column,
            format!("{} is not an index from 1 to {size}", quoted(word)),
        )),
    }
}

/// The first entry above the diagonal whose mirror image is listed too.
fn listed_both_ways(positions: &[(u32, u32)]) -> Option<usize> {
    if positions.iter().all(|(row, column)| row >= column) {
        return None;
    }
    let mut below: Vec<_> = positions
        .iter()
        .copied()
        .filter(|(row, column)| row > column)
        .collect();
    below.sort_unstable();
    positions
        .iter()
        .position(|&(row, column)| below.binary_search(&(column, row)).is_ok())
}
