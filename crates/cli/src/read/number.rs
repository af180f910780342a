//! Numbers as programs and people write them.

use num_complex::Complex64;

use super::fault::quoted;

/// A finite number, with what its spelling tells about the file.
#[derive(Clone, Copy, Debug)]
pub struct Number {
    pub value: Complex64,
    /// Digits written, from the first that is not zero.
    pub digits: usize,
    /// The decimal mark, `.` or `,`, if there is one.
    pub mark: Option<char>,
}

/// Reads a real number, or a complex one such as `1.5+2j`, `2i` or `(1.5-2j)`.
pub fn parse(cell: &str) -> Option<Number> {
    if let Some(number) = real(cell) {
        return Some(number);
    }
    if cell.contains('\u{2212}') {
        return parse(&cell.replace('\u{2212}', "-"));
    }
    // Parentheses pass only around a complex number: around a real one they are an accountant's
    // minus sign.
    let bare = cell
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .unwrap_or(cell);
    let body = bare
        .strip_suffix("im")
        .or_else(|| bare.strip_suffix(['j', 'i', 'J', 'I']))?;
    if let Some(number) = real(body) {
        return Some(Number {
            value: Complex64::new(0.0, number.value.re),
            ..number
        });
    }

    let bytes = body.as_bytes();
    let joint = (1..bytes.len()).find(|&k| is_sign(bytes[k]) && !is_exponent(bytes[k - 1]))?;
    let (first, second) = (
        real(body[..joint].trim_end())?,
        body[joint + 1..].trim_start(),
    );
    // Older NumPy writes `1+-2j`.
    if bytes[joint] == b'-' && second.starts_with(['+', '-']) {
        return None;
    }
    let second = real(second)?;
    if first.mark.zip(second.mark).is_some_and(|(a, b)| a != b) {
        return None;
    }
    let imaginary = if bytes[joint] == b'-' {
        -second.value.re
    } else {
        second.value.re
    };
    Some(Number {
        value: Complex64::new(first.value.re, imaginary),
        digits: first.digits.max(second.digits),
        mark: first.mark.or(second.mark),
    })
}

fn is_sign(byte: u8) -> bool {
    matches!(byte, b'+' | b'-')
}

fn is_exponent(byte: u8) -> bool {
    matches!(byte, b'e' | b'E' | b'd' | b'D')
}

/// Reads a real number, with a decimal point or comma and an exponent written E or D.
pub fn real(cell: &str) -> Option<Number> {
    let bytes = cell.as_bytes();
    let (mut digits, mut mark, mut respell) = (0, None, false);
    for (k, &byte) in bytes.iter().enumerate() {
        match byte {
            b'0'..=b'9' => digits += usize::from(digits > 0 || byte != b'0'),
            b'.' => mark = Some('.'),
            // A comma that lacks a digit on either side is a separator gone astray.
            b',' if k > 0
                && bytes[k - 1].is_ascii_digit()
                && bytes.get(k + 1).is_some_and(u8::is_ascii_digit) =>
            {
                (mark, respell) = (Some(','), true);
            }
            _ if is_sign(byte) => {}
            _ if is_exponent(byte) => {
                respell |= matches!(byte, b'd' | b'D');
                break;
            }
            _ => return None,
        }
    }
    let value: f64 = match respell {
        true => cell
            .replace(',', ".")
            .replace(['d', 'D'], "e")
            .parse()
            .ok()?,
        false => cell.parse().ok()?,
    };
    value.is_finite().then_some(Number {
        value: value.into(),
        digits,
        mark,
    })
}

/// Whether the cell is one of the ways to write that there is no finite number.
pub fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 11] = [
        "", "nan", "na", "n/a", "<na>", "null", "none", "inf", "infinity", "?", ".",
    ];
    let bare = cell.trim_matches(['+', '-', '(', ')']);
    let is_complex_nan = bare.starts_with("nan") && bare.ends_with('j');
    is_complex_nan
        || cell.starts_with('#')
        || WORDS.iter().any(|word| bare.eq_ignore_ascii_case(word))
}

/// Why a cell that [`parse`] refuses is no number, and what to do.
pub fn complaint(cell: &str) -> String {
    let shown = quoted(cell);
    let without = |unwanted: &[char]| real(&cell.replace(unwanted, "")).is_some();
    if cell.is_empty() {
        "the cell is empty; fill in the missing value".to_owned()
    } else if is_missing(cell) {
        format!("{shown} is not a finite number; fill in the value, or leave this matrix out")
    } else if cell.parse::<f64>().is_ok() {
        format!("{shown} is too large for a 64-bit float; scale the data down")
    } else if (cell.starts_with('(') && without(&['(', ')']))
        || (cell.ends_with('-') && without(&['-']))
    {
        format!("{shown} is not a number; write a negative number with a minus sign before it")
    } else if without(&[',', ';', '\t', '.', ' ', '\'', '\u{a0}', '\u{202f}']) {
        format!(
            "{shown} is not one number; use one separator throughout, and none between thousands"
        )
    } else {
        format!("{shown} is not a number; write numbers as -1.5, 2e-3 or 1.5+2j")
    }
}

/// Infers from the digits written how precisely a text file stores its numbers.
#[derive(Debug, Default)]
pub struct Precision {
    digits: usize,
    has_fraction: bool,
    exceeds_single: bool,
}

impl Precision {
    pub fn include(&mut self, number: &Number) {
        self.digits = self.digits.max(number.digits);
        for part in [number.value.re, number.value.im] {
            self.has_fraction |= part != part as i64 as f64;
            self.exceeds_single |= part != f64::from(part as f32);
        }
    }

    /// One unit of the last digit of the longest number, kept between the ε of `f64` and that of
    /// `f32`.
    ///
    /// Whole numbers are exact. Numbers that all fit `f32` were stored in it, however many digits
    /// they show.
    pub fn epsilon(&self) -> f64 {
        let single = f64::from(f32::EPSILON);
        match (self.has_fraction, self.exceeds_single) {
            (false, _) => f64::EPSILON,
            (true, false) => single,
            (true, true) => 10f64
                .powi(1 - self.digits.min(20) as i32)
                .clamp(f64::EPSILON, single),
        }
    }
}
