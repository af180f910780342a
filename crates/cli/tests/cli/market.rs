//! Matrix Market files, Gset edge lists and dense graphs.

use num_complex::Complex64;

use crate::support::{Folder, Run, doubles, npy, number, numbers, run_on};

const MATRIX: [[f64; 3]; 3] = [[4.0, 1.0, 0.0], [1.0, 4.0, -2.0], [0.0, -2.0, 4.0]];
const LOWER: &str = "3 3 5\n1 1 4\n2 1 1\n2 2 4\n3 2 -2\n3 3 4\n";

fn market(kind: &str, body: &str) -> String {
    format!("%%MatrixMarket matrix {kind}\n{body}")
}

fn subspace(content: impl AsRef<[u8]>) -> Run {
    run_on(content, "subspace in --count 1 --json")
}

#[track_caller]
fn assert_largest_eigenvalue(content: impl AsRef<[u8]>, expected: f64) {
    let found = numbers(&subspace(content).converged().report()["eigenvalues"])[0];
    assert!(
        (found - expected).abs() < 1e-10,
        "{found} is not {expected}"
    );
}

/// The mean of one matrix shows its entries, and its largest eigenvalue that the sparse form has
/// them too.
#[track_caller]
fn assert_holds_matrix(content: impl AsRef<[u8]>) {
    run_on(&content, "mean in").gives(MATRIX);
    assert_largest_eigenvalue(content, 4.0 + 5f64.sqrt());
}

#[track_caller]
fn assert_cut(content: impl AsRef<[u8]>, vertices: usize, cut: f64) {
    let report = run_on(content, "maxcut in --json").converged().report();
    assert_eq!(
        (numbers(&report["point"]).len(), number(&report, "cut")),
        (vertices, cut)
    );
}

#[test]
fn coordinate_and_array_files_are_read_general_or_symmetric() {
    for field in ["real", "integer", "double"] {
        let general = "3 3 7\n1 2 1\n2 3 -2\n1 1 4\n2 1 1\n2 2 4\n3 2 -2\n3 3 4\n";
        assert_holds_matrix(market(&format!("coordinate {field} general"), general));
        assert_holds_matrix(market(&format!("coordinate {field} symmetric"), LOWER));
        assert_holds_matrix(market(
            &format!("array {field} general"),
            "3 3\n4\n1\n0\n1\n4\n-2\n0\n-2\n4\n",
        ));
        assert_holds_matrix(market(
            &format!("array {field} symmetric"),
            "3 3\n4\n1\n0\n4\n-2\n4\n",
        ));
    }
}

#[test]
fn complex_files_are_read_by_columns_and_mirrored_with_the_conjugate() {
    let z = Complex64::new;
    for (kind, body) in [
        (
            "coordinate complex hermitian",
            "2 2 3\n1 1 6 0\n2 1 3 -4\n2 2 6 0\n",
        ),
        (
            "coordinate complex general",
            "2 2 4\n1 1 6 0\n2 1 3 -4\n1 2 3 4\n2 2 6 0\n",
        ),
        ("array complex hermitian", "2 2\n6 0\n3 -4\n6 0\n"),
        ("array complex general", "2 2\n6 0\n3 -4\n3 4\n6 0\n"),
    ] {
        run_on(market(kind, body), "mean in")
            .gives([[z(6.0, 0.0), z(3.0, 4.0)], [z(3.0, -4.0), z(6.0, 0.0)]]);
        assert_largest_eigenvalue(market(kind, body), 11.0);
    }
    subspace(market("coordinate complex symmetric", "2 2 1\n2 1 3 -4\n")).refused(&["Hermitian"]);
}

#[test]
fn skew_symmetric_files_are_mirrored_with_the_opposite_sign() {
    for (format, real, imaginary) in [
        ("coordinate", "2 2 1\n2 1 3\n", "2 2 1\n2 1 0 3\n"),
        ("array", "2 2\n3\n", "2 2\n0 3\n"),
    ] {
        subspace(market(&format!("{format} real skew-symmetric"), real)).refused(&["symmetric"]);
        assert_largest_eigenvalue(
            market(&format!("{format} complex skew-symmetric"), imaginary),
            3.0,
        );
    }
}

#[test]
fn a_pattern_has_unit_entries() {
    assert_cut(
        market("coordinate pattern symmetric", "3 3 3\n2 1\n3 1\n3 2\n"),
        3,
        2.0,
    );
    assert_cut(
        market("coordinate pattern general", "2 2 2\n2 1\n1 2\n"),
        2,
        1.0,
    );
}

#[test]
fn letter_case_comments_blank_lines_and_encodings_change_nothing() {
    let body = "% a comment\n%\n\n 3\t3  5\n1 1 4.0D0\n\n2 1 1e0\n% another\n2.0 2.0 4\n3 2 -.2E+1\n3 3 +4";
    for banner in [
        "%%matrixmarket MATRIX Coordinate REAL Symmetric",
        "\n% saved\n%MatrixMarket matrix coordinate real hermitian",
    ] {
        let text = format!("\u{feff}{banner}\n{body}");
        assert_holds_matrix(&text);
        assert_holds_matrix(text.replace('\n', "\r"));
        assert_holds_matrix(
            text.replace('\n', "\r\n")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect::<Vec<_>>(),
        );
    }
}

#[test]
fn repeated_entries_add_up() {
    assert_holds_matrix(market(
        "coordinate real symmetric",
        "3 3 7\n1 1 3\n2 1 1\n2 2 4\n3 2 -5\n3 3 4\n1 1 1\n3 2 3\n",
    ));
    assert_cut("2 2\n1 2 1\n1 2 3\n", 2, 4.0);
}

#[test]
fn a_symmetric_file_may_list_either_triangle_but_no_entry_in_both() {
    assert_holds_matrix(market(
        "coordinate real symmetric",
        &LOWER.replace("2 1 1", "1 2 1"),
    ));
    subspace(market("coordinate real symmetric", "2 2 2\n2 1 1\n1 2 1\n"))
        .refused(&["line 4", "both listed"]);
    subspace("2 2\n1 2 1\n2 1 1\n").refused(&["line 2", "both listed"]);
}

#[test]
fn a_graph_is_an_edge_list_a_matrix_market_file_or_a_dense_array() {
    // The best cut of this triangle sets vertex 3 apart.
    let dense = [0.0, -1.0, 2.0, -1.0, 0.0, 3.0, 2.0, 3.0, 0.0];
    assert_cut("3 3 \r\n1 2 -1\r\n1 3 2\r\n3 2 3\r\n", 3, 5.0);
    assert_cut(
        market(
            "coordinate integer symmetric",
            "3 3 3\n2 1 -1\n3 1 2\n3 2 3\n",
        ),
        3,
        5.0,
    );
    assert_cut("0 -1 2\n-1 0 3\n2 3 0\n", 3, 5.0);
    assert_cut(npy(1, "<f8", false, "(3, 3)", &doubles(&dense)), 3, 5.0);
}

#[test]
fn self_loops_are_never_cut_and_isolated_vertices_get_a_side() {
    assert_cut("5 3\n1 1 100\n1 2 3\n4 4 -7\n", 5, 3.0);
    assert_cut(
        market("coordinate real symmetric", "5 5 2\n1 1 100\n2 1 3\n"),
        5,
        3.0,
    );
    assert_cut("4 0\n", 4, 0.0);
    assert_cut("1 1\n1 1 2\n", 1, 0.0);
}

#[test]
fn a_table_of_two_columns_is_not_taken_for_an_edge_list() {
    assert_largest_eigenvalue("2 1\n1 2\n", 3.0);
    assert_largest_eigenvalue(" 0 1\n0 2 1\n1 1 2\n", 3.0);
}

#[test]
fn sizes_that_claim_more_than_the_file_holds_or_the_limit_allows_are_refused() {
    let sizes = |format, body| subspace(market(&format!("{format} real general"), body));
    sizes("coordinate", "9 9 500000000\n1 1 1\n").refused(&[
        "line 2",
        "500000000 entries",
        "holds 1",
        "cut short",
    ]);
    sizes("coordinate", "2 2 1\n1 1 1\n2 2 1\n").refused(&["line 2", "1 entry", "holds 2"]);
    sizes("coordinate", "9 9 99999999999999999999\n").refused(&["line 2, column 3", "limit"]);
    sizes("coordinate", "10000001 10000001 0\n")
        .refused(&["line 2, column 1", "limit of 10000000"]);
    sizes("coordinate", "0 0 0\n").refused(&["0 rows"]);
    sizes("array", "20000 20000\n1\n").refused(&["400000000 entries", "holds 1"]);
    sizes("array", "9000000 9000000\n1\n").refused(&["limit"]);
    subspace("9 500000000\n1 2 1\n").refused(&["line 1", "holds 1"]);
    subspace("4000000000 1\n1 2 1\n").refused(&["line 1, column 1", "limit"]);
    run_on(
        market("coordinate real general", "9000000 9000000 0\n"),
        "mean in",
    )
    .refused(&["dense form", "limit"]);
    run_on("9000000 0\n", "subspace in --count 1000").refused(&["--count", "limit"]);
    run_on("9000000 0\n", "maxcut in --rank 1000").refused(&["--rank", "limit"]);
}

#[test]
fn a_bad_entry_is_named_with_its_line_and_column() {
    let entry = |line| {
        subspace(market(
            "coordinate real general",
            &format!("2 2 1\n{line}\n"),
        ))
    };
    entry("0 1 1").refused(&["line 3, column 1", "from 1 to 2"]);
    entry("1 3 1").refused(&["line 3, column 2", "from 1 to 2"]);
    entry("1.5 1 1").refused(&["line 3, column 1"]);
    entry("1 1 nan").refused(&["line 3, column 3", "finite"]);
    entry("1 1 1,5").refused(&["line 3, column 3", "decimal point"]);
    entry("1 1").refused(&["line 3", "ROW COLUMN VALUE"]);
    entry("1 1 1 1").refused(&["line 3", "ROW COLUMN VALUE"]);
    entry("2 1 1").refused(&["symmetric", "(2, 1)"]);
}

#[test]
fn a_bad_or_missing_banner_is_refused() {
    subspace(market("coordinate quaternion general", LOWER))
        .refused(&["line 1, column 4", "`quaternion`"]);
    subspace(market("array pattern general", "1 1\n")).refused(&["line 1, column 4"]);
    subspace(market("coordinate real", LOWER)).refused(&["line 1, column 5", "found nothing"]);
    subspace(market("array real symmetric", "2 3\n")).refused(&["line 2", "symmetry"]);
    Folder::new()
        .with("a.MTX", LOWER)
        .run("maxcut a.MTX")
        .refused(&["%%MatrixMarket"]);
}
