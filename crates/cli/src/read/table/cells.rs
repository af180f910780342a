//! The separator of a table, and the cells of a line.

use std::borrow::Cow;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::read::number;
use crate::read::text::Line;

/// In order of preference where they read a table equally well. A space stands for any run of white
/// space.
const SEPARATORS: [char; 4] = [';', '\t', ',', ' '];

/// Splits lines at one separator.
pub struct Splitter {
    pub separator: char,
    /// Built for the first line that has a quote.
    quoted: Option<Reader>,
}

impl Splitter {
    pub fn new(separator: char) -> Self {
        Self {
            separator,
            quoted: None,
        }
    }

    /// The splitter that finds the most numbers, and the fewest other things, in the lines of
    /// `sample`.
    ///
    /// That tells a decimal comma from a separating one: `1,5;2,5` is two numbers at `;` and leaves
    /// `5;2` at `,`.
    pub fn detect(sample: &[Line<'_>]) -> Self {
        let score = |&separator: &char| {
            let mut splitter = Self::new(separator);
            let of_line = |line: &Line<'_>| {
                let cells = splitter.split(line.text);
                let numbers = cells
                    .iter()
                    .filter(|cell| number::parse(cell).is_some())
                    .count();
                let others = cells.iter().filter(|cell| !cell.is_empty()).count() - numbers;
                // A sign on its own is left of a complex number that was cut in three.
                let cuts_numbers =
                    cells.iter().any(|cell| cell == "+" || cell == "-") && separator == ' ';
                if cuts_numbers {
                    0
                } else {
                    (2 * numbers).saturating_sub(others)
                }
            };
            std::cmp::Reverse(sample.iter().map(of_line).sum::<usize>())
        };
        // A separator that does not occur splits like no separator at all, and the space stands for
        // that too.
        let occurs = |separator: &char| sample.iter().any(|line| line.text.contains(*separator));
        let candidates = SEPARATORS
            .into_iter()
            .filter(|separator| *separator == ' ' || occurs(separator));
        Self::new(candidates.min_by_key(score).unwrap_or(' '))
    }

    /// The cells of a line, trimmed and unquoted, without the empty ones at its end.
    pub fn split<'a>(&mut self, line: &'a str) -> Vec<Cow<'a, str>> {
        let mut cells: Vec<_> = match self.separator {
            ' ' if line.contains('"') => self.split_quoted(&line.replace('\t', " ")),
            _ if line.contains('"') => self.split_quoted(line),
            ' ' => line
                .split([' ', '\t'])
                .map(|cell| cell.trim().into())
                .collect(),
            separator => line
                .split(separator)
                .map(|cell| cell.trim().into())
                .collect(),
        };
        if self.separator == ' ' {
            cells.retain(|cell| !cell.is_empty());
        }
        cells.truncate(
            cells
                .iter()
                .rposition(|cell| !cell.is_empty())
                .map_or(0, |last| last + 1),
        );
        cells
    }

    fn split_quoted(&mut self, line: &str) -> Vec<Cow<'static, str>> {
        let build = || ReaderBuilder::new().delimiter(self.separator as u8).build();
        let reader = self.quoted.get_or_insert_with(build);
        reader.reset();
        let (mut input, mut buffer, mut filled) = (line.as_bytes(), vec![0; line.len() + 1], 0);
        let mut cells = Vec::new();
        loop {
            // Each call takes input or, once there is none, ends a cell or the line.
            let (result, taken, written) = reader.read_field(input, &mut buffer[filled..]);
            (input, filled) = (&input[taken..], filled + written);
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::Field { .. } => {
                    let cell = String::from_utf8_lossy(&buffer[..std::mem::take(&mut filled)]);
                    // To CSV, a quote after a space is part of the cell.
                    let cell = cell.trim();
                    let bare = cell
                        .strip_prefix('"')
                        .and_then(|rest| rest.strip_suffix('"'))
                        .unwrap_or(cell);
                    cells.push(bare.trim().to_owned().into());
                }
                ReadFieldResult::End | ReadFieldResult::OutputFull => return cells,
            }
        }
    }
}
