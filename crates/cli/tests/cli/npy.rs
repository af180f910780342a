//! NumPy's `.npy` files.

use num_complex::Complex64;

use crate::support::{Folder, MEAN, Run, doubles, npy, run_on};

/// A and 4A, as in the table `PAIR`.
const STACK: [f64; 8] = [2.5, -0.5, -0.5, 1.25, 10.0, -2.0, -2.0, 5.0];

fn mean(file: Vec<u8>) -> Run {
    run_on(file, "mean in")
}

/// The values as elements of a type such as `>i2`. A complex element takes two values.
fn encode(element: &str, values: &[f64]) -> Vec<u8> {
    let bytes = |&value: &f64| {
        let mut bytes = match &element[1..] {
            "f8" | "c16" => value.to_le_bytes().to_vec(),
            "f4" | "c8" => (value as f32).to_le_bytes().to_vec(),
            whole => (value as i64).to_le_bytes()[..whole[1..].parse().unwrap()].to_vec(),
        };
        if element.starts_with('>') {
            bytes.reverse();
        }
        bytes
    };
    values.iter().flat_map(bytes).collect()
}

#[test]
fn versions_one_to_three_are_read() {
    for version in 1..=3 {
        mean(npy(version, "<f8", false, "(2, 2, 2)", &doubles(&STACK))).gives(MEAN);
    }
    mean(npy(1, "<f8", false, "(4L, 2L)", &doubles(&STACK))).gives(MEAN);
    mean(npy(4, "<f8", false, "(2, 2, 2)", &doubles(&STACK))).refused(&["version 4.0"]);
}

#[test]
fn floats_and_integers_are_read_in_either_byte_order() {
    let check = |element: &str, off: f64| {
        mean(npy(
            1,
            element,
            false,
            "(2, 2)",
            &encode(element, &[5.0, off, off, 3.0]),
        ))
        .gives([[5.0, off], [off, 3.0]]);
    };
    for order in ["<", ">"] {
        for kind in ["f4", "f8", "i2", "i4", "i8"] {
            check(&format!("{order}{kind}"), -2.0);
        }
        for kind in ["u2", "u4", "u8"] {
            check(&format!("{order}{kind}"), 2.0);
        }
    }
    check("|i1", -2.0);
    check("|u1", 2.0);
    mean(npy(1, "|b1", false, "(2, 2)", &[1, 0, 0, 1])).gives([[1.0, 0.0], [0.0, 1.0]]);
}

#[test]
fn complex_arrays_are_read_in_c_and_fortran_order() {
    let z = Complex64::new;
    for element in ["<c8", ">c8", "<c16", ">c16"] {
        let data = encode(element, &[3.0, 0.0, 1.5, 2.0, 1.5, -2.0, 4.0, 0.0]);
        for (fortran, upper) in [(false, z(1.5, 2.0)), (true, z(1.5, -2.0))] {
            let expected = [[z(3.0, 0.0), upper], [upper.conj(), z(4.0, 0.0)]];
            for shape in ["(2, 2)", "(1, 2, 2)", "(2, 2, 1)"] {
                mean(npy(1, element, fortran, shape, &data)).gives(expected);
            }
        }
    }
}

#[test]
fn a_stack_is_read_along_its_first_or_last_axis_in_either_order() {
    // A, 2A and 4A.
    let whole: Vec<f64> = [1.0, 2.0, 4.0]
        .iter()
        .flat_map(|scale| STACK[..4].iter().map(move |a| scale * a))
        .collect();
    let interleaved: Vec<f64> = (0..12).map(|k| whole[4 * (k % 3) + k / 3]).collect();
    mean(npy(1, "<f8", false, "(3, 2, 2)", &doubles(&whole))).gives(MEAN);
    mean(npy(1, "<f8", true, "(3, 2, 2)", &doubles(&interleaved))).gives(MEAN);
    mean(npy(1, "<f8", true, "(2, 2, 3)", &doubles(&whole))).gives(MEAN);
    mean(npy(1, "<f8", false, "(2, 2, 3)", &doubles(&interleaved))).gives(MEAN);
    mean(npy(1, "<f8", false, "(6, 2)", &doubles(&whole))).gives(MEAN);
}

#[test]
fn a_cube_stacked_along_its_last_axis_is_refused_with_the_remedy() {
    mean(npy(1, "<f8", true, "(2, 2, 2)", &doubles(&STACK))).refused(&["symmetric", "moveaxis"]);
}

#[test]
fn standard_input_and_weights_may_be_npy() {
    let weights = npy(1, "<i8", false, "(2,)", &encode("<i8", &[7.0, 7.0]));
    let folder = Folder::new().with("w.NPY", weights);
    folder
        .pipe(
            "mean - --weights w.NPY",
            &npy(1, "<f8", false, "(2, 2, 2)", &doubles(&STACK)),
        )
        .gives(MEAN);
}

#[test]
fn singularity_is_judged_by_the_precision_of_the_stored_type() {
    let near = 1.0 - f64::from(f32::EPSILON);
    let file = |element| {
        npy(
            1,
            element,
            false,
            "(2, 2)",
            &encode(element, &[1.0, near, near, 1.0]),
        )
    };
    mean(file("<f4")).refused(&["matrix 1", "--shrink"]);
    mean(file("<f8")).converged();
}

#[test]
fn a_nan_is_named_by_matrix_and_entry() {
    let mut stack = STACK;
    stack[6] = f64::NAN;
    mean(npy(1, "<f8", false, "(4, 2)", &doubles(&stack))).refused(&[
        "in: ",
        "matrix 2",
        "row 2, column 1",
        "NaN",
    ]);
}

#[test]
fn a_header_that_claims_too_much_is_refused() {
    let claim = |shape| mean(npy(1, "<f8", false, shape, &doubles(&STACK)));
    claim("(3, 2, 2)").refused(&["needs 96 bytes", "holds 64", "cut short"]);
    claim("(500, 1000, 1000)").refused(&["needs 4000000000 bytes", "holds 64"]);
    claim("(1, 2, 2)").refused(&["needs 32 bytes", "one array"]);
    // The last two wrap around to 8 and to 0 in 64 bits.
    for shape in [
        "(100000, 100000)",
        "(99999999999999999999999,)",
        "(2305843009213693953, 8)",
        "(4294967296, 4294967296)",
    ] {
        claim(shape).refused(&["limit of 536870912 numbers"]);
    }
    mean(b"\x93NUMPY\x02\x00\xff\xff\xff\xff{".to_vec()).refused(&["claims 4294967295 bytes"]);
    mean(b"\x93NUMPY\x01\x00\x76\x00{'descr'".to_vec()).refused(&["cut short"]);
}

#[test]
fn a_header_of_nested_brackets_is_refused_without_being_parsed() {
    let shape = format!("{}2{}", "(".repeat(200), ")".repeat(200));
    mean(npy(1, "<f8", false, &shape, &[])).refused(&["header is damaged"]);
}

#[test]
fn other_shapes_and_element_types_are_refused() {
    for shape in ["(8,)", "(1, 2, 4)", "(2, 4)", "(1, 2, 2, 2)"] {
        mean(npy(1, "<f8", false, shape, &doubles(&STACK)))
            .refused(&["found an array of shape", "(m, n, n)"]);
    }
    mean(npy(1, "<f8", false, "(0, 2, 2)", &[])).refused(&["shape (0, 2, 2)"]);
    for element in ["|O", "<f2", "<f16", "<U3", "<M8[s]"] {
        mean(npy(1, element, false, "(1, 1)", &[0; 8])).refused(&["astype(float)"]);
    }
}

#[test]
fn npz_mat_and_compressed_files_get_a_line_that_says_how_to_convert_them() {
    mean(b"PK\x03\x04\x2d\0\0\0".to_vec()).refused(&[".npz", "numpy.load"]);
    mean(b"MATLAB 5.0 MAT-file, Platform: GLNXA64\0\x01IM".to_vec()).refused(&[".mat", "loadmat"]);
    Folder::new()
        .with("old.MAT", b"\0\0\0\0\x02\0\0\0\x02\0\0\0")
        .run("mean old.MAT")
        .refused(&["loadmat"]);
    mean(b"\x1f\x8b\x08\0".to_vec()).refused(&["gzip -dc"]);
}
