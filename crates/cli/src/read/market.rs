//! The Matrix Market exchange format: Boisvert, Pozo and Remington (1996).

use num_complex::Complex64;

use super::content::{Content, Stack, Values};
use super::entries::{Declaration, Field, Symmetry, sizes};
use super::fault::quoted;
use super::number::Precision;
use super::shape::{Expected, size};
use super::text::{Line, content_lines, lines};
use super::{Fault, limits};

pub const EXAMPLE_BANNER: &str = "%%MatrixMarket matrix coordinate real symmetric";

/// The banner, which is looked for among all the comments at the top: missed, it would pass for one
/// of them.
fn banner(text: &str) -> Option<Line<'_>> {
    let end = content_lines(text)
        .next()
        .map_or(usize::MAX, |line| line.number);
    lines(text)
        .take_while(|line| line.number < end)
        .find(|line| {
            let word = line.text.split_whitespace().next().unwrap_or("");
            word.trim_start_matches('%')
                .eq_ignore_ascii_case("MatrixMarket")
        })
}

pub fn has_banner(text: &str) -> bool {
    banner(text).is_some()
}

pub fn parse(text: &str, expected: Expected) -> Result<Content, Fault> {
    let banner = banner(text)
        .ok_or_else(|| Fault::new(format!("the banner `{EXAMPLE_BANNER}` is missing")))?;
    choose(banner, 1, &[("matrix", ())])?;
    let is_coordinate = choose(banner, 2, &[("coordinate", true), ("array", false)])?;
    let fields = [
        ("real", Field::Real),
        ("double", Field::Real),
        ("integer", Field::Real),
        ("unsigned-integer", Field::Real),
        ("complex", Field::Complex),
        ("pattern", Field::Pattern),
    ];
    // An array has no positions for a pattern to list.
    let field = choose(
        banner,
        3,
        &fields[..fields.len() - usize::from(!is_coordinate)],
    )?;
    let symmetries = [
        ("general", Symmetry::General),
        ("symmetric", Symmetry::Symmetric),
        ("skew-symmetric", Symmetry::Skew),
        ("hermitian", Symmetry::Hermitian),
    ];
    let symmetry = choose(banner, 4, &symmetries)?;

    let mut lines = content_lines(text);
    let first = lines
        .next()
        .ok_or_else(|| Fault::new("the file ends before its line of sizes; it was cut short"))?;
    let (height, width) = (("rows", limits::ORDER), ("columns", limits::ORDER));
    let [rows, columns, count] = match is_coordinate {
        true => sizes(first, [height, width, ("entries", limits::NUMBERS)])?,
        false => sizes(first, [height, width]).map(|[rows, columns]| [rows, columns, 0])?,
    };
    if symmetry != Symmetry::General && rows != columns {
        let cause = format!(
            "a matrix of {} cannot have the banner's symmetry",
            size(rows, columns)
        );
        return Err(Fault::on_line(first.number, cause));
    }
    let declaration = Declaration {
        line: first.number,
        rows,
        columns,
        field,
        symmetry,
    };

    let mismatch = || expected.mismatch(&size(rows, columns));
    let by_columns = expected
        .arrange([rows, columns], [1, rows])
        .ok_or_else(mismatch)?;
    if !is_coordinate {
        let (values, epsilon) = read_array(&declaration, lines)?;
        return Ok(Content::Dense(Stack::new(by_columns, values, epsilon)));
    }
    let content = Content::Sparse(declaration.read_entries(count, lines)?);
    if expected == Expected::Square {
        return Ok(content);
    }
    let (shape, strides) = expected
        .arrange([rows, columns], [columns, 1])
        .ok_or_else(mismatch)?;
    Ok(Content::Dense(Stack {
        shape,
        strides,
        ..content.into_dense()?
    }))
}

/// The meaning of the banner's word at `position`, in any letter case.
fn choose<T: Copy>(banner: Line<'_>, position: usize, choices: &[(&str, T)]) -> Result<T, Fault> {
    let word = banner.text.split_whitespace().nth(position);
    let choice = choices
        .iter()
        .find(|(name, _)| word.is_some_and(|word| word.eq_ignore_ascii_case(name)));
    choice.map(|&(_, meaning)| meaning).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
        let found = word.map_or("nothing".to_owned(), quoted);
        Fault::in_cell(
            banner.number,
            position + 1,
            format!("found {found}, but expected {}", names.join(" or ")),
        )
    })
}

/// Every entry by columns, and the ε of their digits. Under a symmetry the file lists the lower
/// triangle alone, and under skew symmetry not even the diagonal.
fn read_array<'a>(
    declaration: &Declaration,
    lines: impl Iterator<Item = Line<'a>> + Clone,
) -> Result<(Values, f64), Fault> {
    let &Declaration {
        rows,
        columns,
        symmetry,
        ..
    } = declaration;
    if rows as u64 * columns as u64 > limits::NUMBERS {
        let cause = format!(
            "{} are beyond the limit of {} numbers",
            size(rows, columns),
            limits::NUMBERS
        );
        return Err(Fault::on_line(declaration.line, cause));
    }
    let first_listed = |column: usize| match symmetry {
        Symmetry::General => 0,
        Symmetry::Symmetric | Symmetry::Hermitian => column,
        Symmetry::Skew => column + 1,
    };
    declaration.check_count(
        (0..columns).map(|column| rows - first_listed(column)).sum(),
        lines.clone(),
    )?;

    let mut precision = Precision::default();
    let mut listed = lines.map(|line| declaration.split(line, false, &mut precision));
    let mut values = Values::with_capacity(rows * columns);
    for column in 0..columns {
        for row in 0..first_listed(column) {
            let mirror = if row < column {
                symmetry.mirror(values.get(row * rows + column))
            } else {
                None
            };
            values.push(mirror.unwrap_or(Complex64::ZERO));
        }
        for entry in listed.by_ref().take(rows - first_listed(column)) {
            values.push(entry?.1);
        }
    }
    Ok((values, precision.epsilon()))
}
