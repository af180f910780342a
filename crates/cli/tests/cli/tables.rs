//! Text tables as people save them.

use num_complex::Complex64;

use crate::support::{Folder, MEAN, PAIR, Run, WINE, run_on};

fn mean(content: impl AsRef<[u8]>) -> Run {
    run_on(content, "mean in")
}

/// The rows of [`PAIR`], each changed with knowledge of its index.
fn each_row(change: impl Fn(usize, &str) -> String) -> String {
    PAIR.lines()
        .enumerate()
        .map(|(k, row)| change(k, row) + "\n")
        .collect()
}

#[test]
fn cells_are_separated_by_commas_semicolons_tabs_or_spaces() {
    for separator in [",", ";", "\t", " ", "   ", ", ", " ; ", " \t "] {
        mean(PAIR.replace(',', separator)).gives(MEAN);
    }
    mean(each_row(|_, row| format!("  {} ", row.replace(',', "  ")))).gives(MEAN);
}

#[test]
fn decimal_commas_are_read_beside_every_other_separator_and_inside_quotes() {
    for separator in [";", "\t", " "] {
        mean(PAIR.replace(',', separator).replace('.', ",")).gives(MEAN);
    }
    mean("\"2,5\",\"-0,5\"\n\"-0,5\",\"1,25\"\n10,-2\n-2,5\n").gives(MEAN);
}

#[test]
fn cells_may_be_quoted() {
    for separator in [",", ";", "\t", " ", ", "] {
        mean(each_row(|_, row| {
            format!("\"{}\"", row.replace(',', &format!("\"{separator}\"")))
        }))
        .gives(MEAN);
    }
}

#[test]
fn a_byte_order_mark_utf16_and_legacy_code_pages_change_nothing() {
    mean(format!("\u{feff}{PAIR}")).gives(MEAN);
    for mark in ["\u{feff}", ""] {
        let text = format!("{mark}größe\tµ\r\n{}", PAIR.replace(',', "\t"));
        mean(
            text.encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>(),
        )
        .gives(MEAN);
        mean(
            text.encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect::<Vec<_>>(),
        )
        .gives(MEAN);
    }
    // Windows-1252, then Shift JIS.
    for header in [&b"gr\xf6\xdfe,\xb5V\n"[..], b"\x95\x5c,\x93\x64\x88\xb3\n"] {
        mean([header, PAIR.as_bytes()].concat()).gives(MEAN);
    }
}

#[test]
fn any_line_end_ends_a_line() {
    for end in ["\r\n", "\r", "\r\r\n"] {
        mean(PAIR.replace('\n', end)).gives(MEAN);
    }
    mean(PAIR.trim_end()).gives(MEAN);
    mean(format!("{PAIR}\x1a")).gives(MEAN);
    mean("2.5,-0.5\r\n-0.5,1.25\r10,-2\n-2,x\r\n").refused(&["line 4, column 2"]);
}

#[test]
fn blank_comment_and_title_lines_are_passed_over() {
    mean(each_row(|_, row| format!("\n{row}\n  "))).gives(MEAN);
    for line in [
        "# 1,2",
        "% 1,2",
        "// 1,2",
        "```",
        "Covariances",
        "Class 1",
        "Recorded in May 2024",
        "-----",
        ",",
    ] {
        mean(each_row(|k, row| {
            if k % 2 == 0 {
                format!("{line}\n{row}")
            } else {
                row.to_owned()
            }
        }))
        .gives(MEAN);
    }
    mean(format!(
        "sep=,\nMATLAB export,\n,\n{PAIR},\n,\n,\nSource: a laboratory\n"
    ))
    .gives(MEAN);
    mean(format!(
        "MATLAB export of two classes\n{}",
        PAIR.replace(',', " ")
    ))
    .gives(MEAN);
}

#[test]
fn trailing_separators_and_an_empty_first_column_are_passed_over() {
    mean(PAIR.replace('\n', ",\n")).gives(MEAN);
    mean(PAIR.replace(',', ";").replace('\n', ";;\n")).gives(MEAN);
    mean(each_row(|_, row| format!(",{row}"))).gives(MEAN);
}

#[test]
fn headers_and_indices_are_read_as_pandas_writes_them() {
    let indexed = each_row(|k, row| format!("{k},{row}"));
    let named = each_row(|k, row| format!("{},{row}", ["Fz", "Cz"][k % 2]));
    for header in [",0,1\n", ",Fz,Cz\n", "id,0,1\n", "id,Fz,Cz\n", ""] {
        mean(format!("{header}{indexed}")).gives(MEAN);
        mean(format!("{header}{named}")).gives(MEAN);
    }
    for header in ["0,1\n", "Fz,Cz\n"] {
        mean(format!("{header}{PAIR}")).gives(MEAN);
    }
    // One matrix appended after another, and the two levels of `groupby(…).cov()`.
    mean(each_row(|k, row| {
        format!("{}{},{row}", [",0,1\n", ""][k % 2], k % 2)
    }))
    .gives(MEAN);
    mean(format!(
        "class,,0,1\n{}",
        each_row(|k, row| format!("{},{},{row}", 7 + k / 2, k % 2))
    ))
    .gives(MEAN);
}

#[test]
fn headers_and_row_names_are_read_as_r_writes_them() {
    let named = each_row(|k, row| format!("\"{}\",{row}", k + 1));
    let write_csv = format!("\"\",\"V1\",\"V2\"\n{named}");
    let write_csv2 = write_csv.replace(',', ";").replace('.', ",");
    let write_table = format!("\"V1\" \"V2\"\n{}", named.replace(',', " "));
    let print = format!(
        "     [,1] [,2]\n{}",
        each_row(|k, row| format!("[{},] {}", k + 1, row.replace(',', " ")))
    );
    for text in [write_csv, write_csv2, write_table, print] {
        mean(text).gives(MEAN);
    }
}

#[test]
fn what_is_passed_over_is_reported() {
    let text = format!(",a,b\n{}", each_row(|k, row| format!("{k},{row}")));
    let remark = "in: passed over a title or header on line 1, and 1 index column";
    assert!(mean(&text).stderr.contains(remark));
    assert_eq!(
        run_on(&text, "mean in --json").report()["remarks"][0],
        remark
    );
    assert!(
        mean(format!("{PAIR},\n,\n"))
            .stderr
            .contains("passed over rows of empty cells from line 5 on")
    );
}

#[test]
fn data_that_happens_to_count_is_not_taken_for_a_header_or_an_index() {
    mean("1,2\n2,5\n").gives([[1.0, 2.0], [2.0, 5.0]]);
    let rows = [[1.0, 2.0, 3.0], [2.0, 9.0, 0.0], [3.0, 0.0, 20.0]];
    mean("1,2,3\n2,9,0\n3,0,20\n".repeat(2)).gives(rows);
    mean("1,5\n2,7\n").refused(&["symmetric"]);
    mean("1,5\n2,7\n3,1\n").refused(&["3 rows and 2 columns"]);
}

#[test]
fn an_index_is_found_where_the_shape_would_also_fit_without_one() {
    mean("0,5,-1\n1,-1,2.5\n2,5,-1\n3,-1,2.5\n4,5,-1\n5,-1,2.5\n").gives(MEAN);
}

#[test]
fn exponents_are_written_e_or_d_and_a_minus_sign_may_be_typographic() {
    mean("25e-1,-5.0E-01\n-.5D0,0.125d+01\n+1E1,-2.\n\u{2212}2,5\n").gives(MEAN);
}

#[test]
fn complex_cells_are_read_as_numpy_python_matlab_and_julia_write_them() {
    let z = Complex64::new;
    for text in [
        "3,1.5+2j\n1.5-2j,4\n",
        "3+0i,1.5+2i\n1.5-2i,4+0i\n",
        " (3.0e+00+0.0e+00j)  (1.5e+00+2.0e+00j)\n (1.5e+00+-2.0e+00j)  (4.0e+00-0.0e+00j)\n",
        "3.0 + 0.0im\t1.5 + 2.0im\n1.5 - 2.0im\t4.0 + 0.0im\n",
        "3;1,5+2j\n1,5-2j;4\n",
    ] {
        mean(text).gives([[z(3.0, 0.0), z(1.5, 2.0)], [z(1.5, -2.0), z(4.0, 0.0)]]);
    }
    mean("2,1e-0j\n-1j,2\n").gives([[z(2.0, 0.0), z(0.0, 1.0)], [z(0.0, -1.0), z(2.0, 0.0)]]);
}

#[test]
fn the_format_is_told_from_the_content_whatever_the_extension() {
    for name in ["pair.CSV", "pair.Txt", "pair.dat", "pair.mat"] {
        Folder::new()
            .with(name, PAIR)
            .run(&format!("mean {name}"))
            .gives(MEAN);
    }
}

#[test]
fn a_hyphen_reads_standard_input() {
    Folder::new().pipe("mean -", PAIR.as_bytes()).gives(MEAN);
    Folder::new()
        .pipe("mean -", b"1,x\n2,3\n")
        .refused(&["standard input: line 1, column 2"]);
    Folder::new()
        .run("mean - --weights -")
        .refused(&["standard input", "once"]);
}

#[test]
fn weights_are_a_row_or_a_column_in_any_form_of_table() {
    // A^¾ (4A)^¼ = √2 A.
    let expected = MEAN.map(|row| row.map(|entry| entry / 2f64.sqrt()));
    let run = |weights: &str| {
        Folder::new()
            .with("in", PAIR)
            .with("w", weights)
            .run("mean in --weights w")
    };
    for weights in [
        "3\n1\n",
        "3,1",
        "3 1",
        "0,75\n0,25\n",
        "w\n0,75\n0,25\n",
        "0,75;0,25",
        ",0\n0,3\n1,1\n",
        "a,3\nb,1\n",
    ] {
        run(weights).gives(expected);
    }
    run("0,3\n1,1\n").refused(&["w: line 1", "ambiguous", "decimal comma"]);
    run("101,3\n205,1\n").refused(&["w: line 1", "ambiguous"]);
    run("Survey\n\"\"\nweight\n7,5\n2,5\n").gives(expected);
    run("0\n3\n1\n").refused(&["w: found 3 rows and 1 column", "2 numbers"]);
    run("3\n1j\n").refused(&["w:", "complex"]);
}

#[test]
fn marks_that_might_separate_thousands_are_refused() {
    mean("1,234\t12\n12\t2,500\n").refused(&["line 1, column 1", "`1,234` is ambiguous"]);
    mean("1.234;12\n12;2.500\n").refused(&["line 1, column 1", "`1.234` is ambiguous"]);
    mean("1,2340\t1\n1\t2,500\n").gives([[1.234, 1.0], [1.0, 2.5]]);
    mean("0,5;0\n0;1.234\n").refused(&["line 2, column 2", "different decimal marks"]);
    mean("0.5,0\n0,\"1,234\"\n").refused(&["line 2, column 2", "different decimal marks"]);
    mean("0,5;0\n0;1.234,5\n").refused(&["line 2, column 2", "thousands"]);
    mean("0,5;0\n0;1\u{a0}234,5\n").refused(&["line 2, column 2", "thousands"]);
}

#[test]
fn a_cell_that_is_no_finite_number_is_named_with_its_line_and_column() {
    for (cell, cause) in [
        ("NaN", "not a finite number"),
        ("-inf", "not a finite number"),
        ("NA", "not a finite number"),
        ("#DIV/0!", "not a finite number"),
        ("", "empty"),
        ("1e999", "too large"),
        ("(0.5)", "minus sign"),
        ("0.5-", "minus sign"),
        ("about 3", "not a number"),
        ("\x1b[2J", "\\u{1b}[2J"),
    ] {
        mean(format!("# a comment\n\n4,1,1\n1,{cell},1\n1,1,4\n"))
            .refused(&["in: line 4, column 2", cause]);
        // Without its first row and column this would still be a matrix, so a broken corner must
        // not pass for a header.
        mean(format!("{cell},1,1\n1,4,1\n1,1,4\n")).refused(&["in: line 1, column 1", cause]);
    }
}

#[test]
fn a_column_of_text_after_the_numbers_is_named() {
    mean(PAIR.replace('\n', ",checked\n")).refused(&["line 1, column 3", "remove this column"]);
}

#[test]
fn a_ragged_row_is_named() {
    mean("2,0\n0,2,7\n2,0\n0,2\n").refused(&["in: line 2", "3 cells", "have 2"]);
    mean("2\n0,2\n2,0\n0,2\n").refused(&["in: line 1", "1 cell,"]);
}

#[test]
fn a_matrix_is_never_dropped_as_if_it_were_a_title_or_a_gap() {
    for (lost, cause) in [
        (",\n,\n", "missing data"),
        ("NA,NA\nNA,NA\n", "not a finite number"),
        ("#N/A,#N/A\n#N/A,#N/A\n", "not a finite number"),
        ("1;0\n0;1\n", "not one number"),
        ("1,0,0\n0,1,0\n0,0,1\n", "3 cells"),
    ] {
        mean(format!("{lost}{PAIR}{PAIR}")).refused(&["line 1", cause]);
        mean(format!("{PAIR}{lost}{PAIR}")).refused(&["line 5", cause]);
    }
}

#[test]
fn rows_that_do_not_make_square_matrices_are_refused() {
    let cut: String = WINE
        .lines()
        .take(20)
        .map(|line| format!("{line}\n"))
        .collect();
    mean(cut).refused(&["19 rows and 13 columns", "m·n rows"]);
    run_on(PAIR, "subspace in --count 1").refused(&["4 rows and 2 columns", "one square matrix"]);
    mean("").refused(&["empty"]);
    mean("a,b\n# nothing\n").refused(&["no row of numbers"]);
    mean(b"\x01\0\0\0\x02\0\0\x07").refused(&["neither text nor"]);
}

#[test]
fn text_with_the_digits_of_f32_is_judged_by_the_precision_of_f32() {
    mean("2.0000002,0.33333334\n0.33333331,1\n").converged();
    mean("1,0.99999994\n0.99999994,1\n").refused(&["matrix 1", "--shrink"]);
    mean("1,0.999999940000001\n0.999999940000001,1\n").converged();
}
