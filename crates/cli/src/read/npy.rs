//! NumPy's `.npy` format, versions 1 to 3.

use npyz::{DType, Deserialize, NpyFile, NpyHeader, TypeChar};
use num_complex::{Complex32, Complex64};

use super::content::{Origin, Stack, Values};
use super::fault::quoted;
use super::shape::{Axes, Expected};
use super::{Fault, limits};

pub const MAGIC: &[u8] = b"\x93NUMPY";

pub fn parse(bytes: &[u8], expected: Expected) -> Result<Stack, Fault> {
    let (header, data) = split_header(bytes)?;
    let (convert, item_bytes, epsilon) = element(&header.dtype())?;
    let lengths: Vec<usize> = header
        .shape()
        .iter()
        .map(|&length| length as usize)
        .collect();
    let steps: Vec<usize> = header.strides().iter().map(|&step| step as usize).collect();

    let (claimed, held) = (header.len() * item_bytes, data.len() as u64);
    if claimed != held {
        let cause = if held < claimed {
            "it was cut short"
        } else {
            "save one array to a file"
        };
        return Err(Fault::new(format!(
            "the header's shape {} needs {claimed} bytes of data, but the file holds {held}; \
             {cause}",
            tuple(&lengths)
        )));
    }

    let mut origin = Origin::default();
    let axes = arrange(&lengths, &steps, expected, &mut origin.remarks)
        .ok_or_else(|| expected.mismatch(&format!("an array of shape {}", tuple(&lengths))))?;
    let values = convert(NpyFile::with_header(header, data))?;
    Ok(Stack {
        origin,
        ..Stack::new(axes, values, epsilon)
    })
}

fn arrange(
    lengths: &[usize],
    steps: &[usize],
    expected: Expected,
    remarks: &mut Vec<String>,
) -> Option<Axes> {
    if lengths.contains(&0) {
        return None;
    }
    match (lengths, steps) {
        // A lone axis is no stack of 1×1 matrices: it is far more likely a matrix that lost its
        // shape.
        (&[length], &[step]) if expected != Expected::Stack => {
            expected.arrange([length, 1], [step, 0])
        }
        (&[rows, columns], &[down, across]) => expected.arrange([rows, columns], [down, across]),
        (&[a, b, c], &[s, t, u]) if expected == Expected::Stack && b == c => {
            if a == b && a > 1 {
                remarks.push(format!(
                    "took shape ({a}, {a}, {a}) as (m, n, n); if it is (n, n, m), save \
                     numpy.moveaxis(array, 2, 0)"
                ));
            }
            Some(([a, b, c], [s, t, u]))
        }
        (&[a, b, c], &[s, t, u]) if expected == Expected::Stack && a == b => {
            remarks.push(format!("took shape ({a}, {b}, {c}) as (n, n, m)"));
            Some(([c, a, b], [u, s, t]))
        }
        (&[1, rows, columns], &[_, down, across]) if expected != Expected::Stack => {
            expected.arrange([rows, columns], [down, across])
        }
        _ => None,
    }
}

fn tuple(lengths: &[usize]) -> String {
    format!(
        "({})",
        lengths
            .iter()
            .map(usize::to_string)
            .collect::<Vec<_>>()
            .join(", ")
    )
}

/// The header, and the bytes after it.
fn split_header(bytes: &[u8]) -> Result<(NpyHeader, &[u8]), Fault> {
    let cut_short = || Fault::new("the file ends inside its .npy header; it was cut short");
    let (start, length) = match bytes[MAGIC.len()..] {
        [1, 0, a, b, ..] => (10, usize::from(u16::from_le_bytes([a, b]))),
        [2 | 3, 0, a, b, c, d, ..] => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        [major, minor, ..] if !matches!((major, minor), (1..=3, 0)) => {
            return Err(Fault::new(format!(
                "version {major}.{minor} of .npy is unknown; versions 1 to 3 are read"
            )));
        }
        _ => return Err(cut_short()),
    };
    if length > limits::NPY_HEADER_BYTES {
        let limit = limits::NPY_HEADER_BYTES;
        return Err(Fault::new(format!(
            "the .npy header claims {length} bytes, and the limit is {limit}"
        )));
    }
    let (header, data) = bytes
        .split_at_checked(start + length)
        .ok_or_else(cut_short)?;

    // Python 2 wrote long integers as `3L`.
    let mut header = header.to_vec();
    header[start..]
        .iter_mut()
        .filter(|byte| **byte == b'L')
        .for_each(|byte| *byte = b' ');
    screen(&String::from_utf8_lossy(&header[start..]))?;
    Ok((
        NpyHeader::from_reader(&header[..]).map_err(|_| damaged())?,
        data,
    ))
}

fn damaged() -> Fault {
    Fault::new("the .npy header is damaged; write the file again with numpy.save")
}

/// Refuses what `npyz` must not see: it parses any Python literal, in time exponential in the depth
/// of its brackets, and multiplies the shape without a check for overflow.
fn screen(header: &str) -> Result<(), Fault> {
    if header.contains('[') {
        return Err(Fault::new(
            "the array holds records or dates, not plain numbers; save it with astype(float)",
        ));
    }
    if header.matches(['{', '(']).count() != 2 || header.contains(['+', '-', '.', '\\']) {
        return Err(damaged());
    }
    let words = header.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let mut numbers = 1u64;
    for word in words.filter(|word| word.starts_with(|c: char| c.is_ascii_digit())) {
        if !word.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(damaged());
        }
        numbers = numbers.saturating_mul(word.parse().unwrap_or(u64::MAX).max(1));
    }
    if numbers > limits::NUMBERS {
        return Err(Fault::new(format!(
            "the header's shape is beyond the limit of {} numbers",
            limits::NUMBERS
        )));
    }
    Ok(())
}

type Converter = fn(NpyFile<&[u8]>) -> Result<Values, Fault>;

/// How to read an element, its size in bytes, and its ε.
fn element(dtype: &DType) -> Result<(Converter, u64, f64), Fault> {
    let unsupported = || {
        let name = quoted(dtype.descr().trim_matches('\''));
        Fault::new(format!(
            "elements of type {name} are not read; save the array with astype(float)"
        ))
    };
    let DType::Plain(plain) = dtype else {
        return Err(unsupported());
    };
    let kind = (plain.type_char(), plain.size_field());
    let convert: Converter = match kind {
        (TypeChar::Float, 8) => |file| collect(file, |x: f64| x.into()),
        (TypeChar::Float, 4) => |file| collect(file, |x: f32| f64::from(x).into()),
        (TypeChar::Complex, 16) => |file| collect(file, |z: Complex64| z),
        (TypeChar::Complex, 8) => |file| {
            collect(file, |z: Complex32| {
                Complex64::new(z.re.into(), z.im.into())
            })
        },
        (TypeChar::Int, 8) => |file| collect(file, |x: i64| (x as f64).into()),
        (TypeChar::Int, 4) => |file| collect(file, |x: i32| f64::from(x).into()),
        (TypeChar::Int, 2) => |file| collect(file, |x: i16| f64::from(x).into()),
        (TypeChar::Int, 1) => |file| collect(file, |x: i8| f64::from(x).into()),
        (TypeChar::Uint, 8) => |file| collect(file, |x: u64| (x as f64).into()),
        (TypeChar::Uint, 4) => |file| collect(file, |x: u32| f64::from(x).into()),
        (TypeChar::Uint, 2) => |file| collect(file, |x: u16| f64::from(x).into()),
        (TypeChar::Uint, 1) => |file| collect(file, |x: u8| f64::from(x).into()),
        (TypeChar::Bool, 1) => |file| collect(file, |x: bool| f64::from(x).into()),
        _ => return Err(unsupported()),
    };
    let is_single = matches!(kind, (TypeChar::Float, 4) | (TypeChar::Complex, 8));
    Ok((
        convert,
        kind.1,
        if is_single {
            f32::EPSILON.into()
        } else {
            f64::EPSILON
        },
    ))
}

fn collect<T: Deserialize>(
    file: NpyFile<&[u8]>,
    widen: impl Fn(T) -> Complex64,
) -> Result<Values, Fault> {
    let mut values = Values::with_capacity(file.len() as usize);
    for element in file.data().map_err(|_| damaged())? {
        values.push(widen(element.map_err(|error| {
            Fault::new(format!("the data is damaged: {error}"))
        })?));
    }
    Ok(values)
}
