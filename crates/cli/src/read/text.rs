//! Text in any common encoding, and its lines under any line end.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text of a file, or `None` if it is binary.
///
/// Numbers and separators are ASCII in every legacy code page, so the guess of Windows-1252 for
/// what is not UTF-8 can only garble labels, which are not used.
pub fn decode(bytes: &[u8]) -> Option<Cow<'_, str>> {
    let (encoding, body) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (encoding, &bytes[mark..]),
        // DOS ends a text file with Ctrl-Z.
        None => (
            unmarked_encoding(bytes),
            bytes.strip_suffix(b"\x1a").unwrap_or(bytes),
        ),
    };
    let (text, _) = encoding.decode_without_bom_handling(body);
    (!text.contains('\0')).then_some(text)
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16 every other byte of a number is zero.
    let pairs = || bytes.chunks_exact(2).take(4096);
    let mostly =
        |shape: fn(&[u8]) -> bool| 2 * pairs().filter(|pair| shape(pair)).count() > pairs().count();
    if mostly(|pair| matches!(pair, [1..0x80, 0])) {
        UTF_16LE
    } else if mostly(|pair| matches!(pair, [0, 1..0x80])) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// A line that is not blank.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    /// Counted from 1, as an editor does.
    pub number: usize,
    pub text: &'a str,
}

impl Line<'_> {
    fn is_comment(&self) -> bool {
        let text = self.text.trim_start();
        // A spreadsheet writes a failed formula with the sign of a comment.
        let failed = |error: &&str| text.starts_with(error);
        ["#", "%", "//", "```"]
            .iter()
            .any(|sign| text.starts_with(sign))
            && !SPREADSHEET_ERRORS.iter().any(failed)
    }
}

const SPREADSHEET_ERRORS: [&str; 9] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!", "#NV", "#WERT!",
];

/// The lines that are not blank. A line ends with LF, CR LF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    text.split('\n')
        .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r'))
        .zip(1..)
        // Files joined end to end keep their byte-order marks.
        .map(|(text, number)| Line {
            number,
            text: text.trim_start_matches('\u{feff}'),
        })
        .filter(|line| !line.text.trim_start().is_empty())
}

/// The lines that are neither blank nor comments.
pub fn content_lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    lines(text).filter(|line| !line.is_comment())
}
