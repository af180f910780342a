//! Text tables, as spreadsheets, NumPy, pandas, R and people write them.
//!
//! Whatever is passed over as a title, a header or an index has to leave the shape that the command
//! expects, and is reported. So a row of data that was taken for something else ends in an error,
//! not in another result.

mod cells;
mod grid;
mod layout;
mod marks;

use self::cells::Splitter;
use self::grid::Grid;
use self::layout::Layout;
use super::content::{Origin, Stack};
use super::fault::{counted, quoted};
use super::shape::{Expected, size};
use super::text::{Line, content_lines};
use super::{Fault, number};

/// The separator and the layout are judged on so many lines, or on fewer if they hold so many
/// bytes.
const SAMPLE_LINES: usize = 100;
const SAMPLE_BYTES: usize = 1 << 18;

pub fn parse(text: &str, expected: Expected) -> Result<Stack, Fault> {
    let mut bytes = 0;
    let has_room = |line: &Line<'_>| {
        let before = bytes;
        bytes += line.text.len().min(SAMPLE_BYTES / 8);
        before < SAMPLE_BYTES
    };
    let sample: Vec<_> = content_lines(text)
        .take(SAMPLE_LINES)
        .take_while(has_room)
        .collect();
    let mut splitter = Splitter::detect(&sample);
    if splitter.separator == ',' && expected.is_column() && has_decimal_commas(&sample)? {
        splitter = Splitter::new(' ');
    }
    let layout = Layout::detect(&sample, &mut splitter);
    let grid = Grid::read(content_lines(text), &mut splitter, layout)?;
    arrange(grid, expected)
}

/// Whether a table that should be one column has a comma only inside its numbers, as in `0,25`.
fn has_decimal_commas(sample: &[Line<'_>]) -> Result<bool, Fault> {
    let is_number = |line: &&Line<'_>| number::parse(line.text.trim()).is_some();
    let rows: Vec<_> = sample.iter().filter(is_number).collect();
    if rows.len() < 2
        || sample
            .iter()
            .any(|line| line.text.contains(',') && !is_number(&line))
    {
        return Ok(false);
    }
    let whole_part = |line: &&Line<'_>| line.text.trim().split_once(',')?.0.parse::<u64>().ok();
    let Some(wholes) = rows.iter().map(whole_part).collect::<Option<Vec<_>>>() else {
        return Ok(true);
    };
    // What stands before the commas could be an index if it counts, or if nothing repeats and no
    // name heads the column.
    let are_distinct = (1..wholes.len()).all(|k| !wholes[..k].contains(&wholes[k]));
    if is_index(wholes.iter().map(|&whole| whole as f64), usize::MAX)
        || (are_distinct && rows.len() == sample.len())
    {
        let cause = format!(
            "{} is ambiguous: a number with a decimal comma, or an index and a number; \
             write decimal points, or leave the index out",
            quoted(rows[0].text.trim())
        );
        return Err(Fault::on_line(rows[0].number, cause));
    }
    Ok(true)
}

/// Whether the numbers count up from 0 or from 1, straight on or afresh after each `period`.
fn is_index(numbers: impl Iterator<Item = f64> + Clone, period: usize) -> bool {
    let counts = |base, period| {
        numbers
            .clone()
            .enumerate()
            .all(|(k, x)| x == (base + k % period) as f64)
    };
    [0, 1]
        .into_iter()
        .any(|base| counts(base, usize::MAX) || counts(base, period))
}

/// Reads the grid whole if that gives the expected shape, and otherwise without a first row or
/// column that counts.
fn arrange(grid: Grid, expected: Expected) -> Result<Stack, Fault> {
    let (rows, columns) = (grid.lines.len(), grid.columns);
    // A single column could lose a leading 0 or 1 that is data without any sign of it.
    let may_have_header = !grid.has_header
        && columns > 1
        && is_index((0..columns).map(|j| grid.at(0, j).re), columns);
    let may_have_index = columns > 1 && is_index((0..rows).map(|i| grid.at(i, 0).re), columns - 1);
    // Every number of rows is a stack of 1×1 matrices, so that shape confirms nothing.
    let is_confirmed =
        |left: usize| expected != Expected::Stack || columns - left > 1 || grid.has_header;
    let fit = |top: usize, left: usize| {
        let axes = expected.arrange([rows - top, columns - left], [columns, 1])?;
        (left + grid.labels == 0 || is_confirmed(left)).then_some((top, left, axes))
    };

    let without_index = may_have_index.then(|| fit(0, 1)).flatten();
    // Six rows of three can be two matrices, or three beside an index. An index does not mirror the
    // first row.
    let mirrors = || (0..columns.min(rows)).all(|k| grid.at(k, 0) == grid.at(0, k));
    let whole =
        fit(0, 0).filter(|_| expected != Expected::Stack || without_index.is_none() || mirrors());
    let chosen = whole
        .or(without_index)
        .or_else(|| may_have_header.then(|| fit(1, 0)).flatten());

    let Some((top, left, (shape, strides))) = chosen else {
        let aside = passed_over(&grid.skipped, grid.labels)
            .map_or(String::new(), |what| format!(" (besides {what})"));
        return Err(expected.mismatch(&(size(rows, columns) + &aside)));
    };
    let Grid {
        values,
        mut lines,
        labels,
        mut skipped,
        precision,
        empty_tail,
        ..
    } = grid;
    skipped.extend(lines.drain(..top));
    skipped.sort_unstable();
    let remarks = passed_over(&skipped, labels + left)
        .into_iter()
        .chain(empty_tail.map(|line| format!("rows of empty cells from line {line} on")))
        .map(|what| format!("passed over {what}"))
        .collect();
    let origin = Origin {
        lines,
        index_columns: labels + left,
        remarks,
    };
    Ok(Stack {
        shape,
        strides,
        offset: top * columns + left,
        values,
        epsilon: precision.epsilon(),
        origin,
    })
}

/// Names the lines and columns that are not data, if there are any.
fn passed_over(lines: &[usize], columns: usize) -> Option<String> {
    let text = match lines {
        [] => None,
        [line] => Some(format!("a title or header on line {line}")),
        [first, second] => Some(format!("titles or headers on lines {first} and {second}")),
        [first, .., last] => Some(format!(
            "{} titles or headers from line {first} to line {last}",
            lines.len()
        )),
    };
    let index = (columns > 0).then(|| counted(columns, "index column"));
    text.into_iter()
        .chain(index)
        .reduce(|text, index| format!("{text}, and {index}"))
}
