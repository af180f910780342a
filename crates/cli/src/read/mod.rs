//! From the bytes of a file to matrices.
//!
//! The format is told from the content, so standard input and misnamed files need no flag. Nothing
//! here touches the file system or the rest of the crate: the fuzz targets compile this folder
//! alone.

mod content;
mod entries;
mod fault;
mod gset;
pub mod limits;
mod market;
mod npy;
mod number;
mod shape;
mod table;
mod text;

pub use content::{Content, Entries, Origin, Stack};
pub use fault::{Fault, printable};
pub use shape::Expected;

const MAT_FILE: &str = "a MATLAB .mat file; convert it with numpy.save('x.npy', \
                        scipy.io.loadmat(FILE)[NAME]), or write CSV from MATLAB with writematrix";

/// Formats that are not read: their first bytes, and what they are with how to convert them.
const FOREIGN: [(&[u8], &str); 7] = [
    (
        b"PK\x03\x04",
        "a zip archive; save one array of an .npz file with numpy.save('x.npy', \
         numpy.load(FILE)[NAME]), a sparse one with scipy.io.mmwrite, and a workbook as CSV",
    ),
    (b"MATLAB ", MAT_FILE),
    (
        b"\x89HDF",
        "an HDF5 file; convert it with numpy.save('x.npy', h5py.File(FILE)[NAME])",
    ),
    (
        b"\x1f\x8b",
        "compressed with gzip; unpack it first, or pipe it in: gzip -dc FILE | tangentia COMMAND -",
    ),
    (b"\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
];

/// Reads a file that should hold what is `expected`. The `extension`, in lower case, only sharpens
/// the errors.
pub fn parse(bytes: &[u8], extension: &str, expected: Expected) -> Result<Content, Fault> {
    if bytes.is_empty() {
        return Err(Fault::new("the file is empty"));
    }
    if bytes.starts_with(npy::MAGIC) {
        return npy::parse(bytes, expected).map(Content::Dense);
    }
    if let Some((_, advice)) = FOREIGN
        .iter()
        .find(|(magic, _)| bytes.starts_with(magic) && !is_title(bytes))
    {
        return Err(Fault::new(format!("this is {advice}")));
    }
    let text = text::decode(bytes).ok_or_else(|| match extension {
        "npy" => Fault::new("this does not begin as an .npy file does; write it with numpy.save"),
        "mat" => Fault::new(format!("this is {MAT_FILE}")),
        _ => Fault::new(
            "this holds NUL bytes, so it is neither text nor an .npy file; save it as CSV, .npy \
             or Matrix Market",
        ),
    })?;

    if market::has_banner(&text) {
        market::parse(&text, expected)
    } else if expected == Expected::Square && gset::is_edge_list(&text) {
        gset::parse(&text).map(Content::Sparse)
    } else if extension == "mtx" {
        Err(Fault::new(format!(
            "a Matrix Market file begins with a line such as `{}`",
            market::EXAMPLE_BANNER
        )))
    } else {
        table::parse(&text, expected).map(Content::Dense)
    }
}

/// Tells a table whose title begins with the word MATLAB from a .mat file.
fn is_title(bytes: &[u8]) -> bool {
    bytes.starts_with(b"MATLAB ") && !bytes.windows(8).take(16).any(|word| word == b"MAT-file")
}
