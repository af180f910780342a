//! The command line's readers, and what must hold of anything that they return.

#![allow(clippy::disallowed_methods)]

#[path = "../../../crates/cli/src/read/mod.rs"]
pub mod read;

use read::{Content, Expected};

/// Reads the bytes as each of the `shapes`.
pub fn check(bytes: &[u8], shapes: &[Expected]) {
    for &expected in shapes {
        match read::parse(bytes, "", expected) {
            Ok(content) => check_content(&content, expected, !bytes.starts_with(b"\x93NUMPY")),
            Err(fault) => assert!(
                !fault.to_string().contains(char::is_control),
                "not one line: {fault:?}"
            ),
        }
    }
}

fn check_content(content: &Content, expected: Expected, is_text: bool) {
    let ([count, rows, columns], epsilon) = match content {
        Content::Dense(stack) => {
            let [count, rows, columns] = stack.shape;
            // Every entry lies within the values. Sums of repeated entries may overflow, but a
            // table has none.
            let is_table = !stack.origin.lines.is_empty();
            for k in 0..count * rows * columns {
                let entry = stack.entry(k / (rows * columns), k / columns % rows, k % columns);
                assert!(!is_table || entry.is_finite());
            }
            assert!(!is_table || is_text && [count * rows, 1].contains(&stack.origin.lines.len()));
            (stack.shape, stack.epsilon)
        }
        Content::Sparse(entries) => {
            assert!(
                entries.iter().all(|(i, j, value)| i < entries.rows
                    && j < entries.columns
                    && value.is_finite())
            );
            ([1, entries.rows, entries.columns], entries.epsilon)
        }
    };
    assert!(count > 0 && rows > 0 && columns > 0);
    assert!((f64::EPSILON..=f32::EPSILON.into()).contains(&epsilon));
    assert!(match expected {
        Expected::Stack => rows == columns,
        Expected::Square => [count, rows] == [1, columns],
        Expected::Vector(length) => [count, rows, columns] == [1, length, 1],
        Expected::Matrix(height, width) =>
            [count, rows, columns] == [1, height, width.unwrap_or(columns)],
    });
}

/// One of each kind of shape.
pub const SHAPES: [Expected; 4] = [
    Expected::Stack,
    Expected::Square,
    Expected::Vector(3),
    Expected::Matrix(3, None),
];
