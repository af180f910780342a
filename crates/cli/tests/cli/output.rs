//! Results, reports, traces and plots.

use num_complex::Complex64;
use tangentia_linalg::Matrix;

use crate::support::{Folder, PAIR, WINE, cycle, from_csv, number, point, run_on};

/// The shape and the entries of an `.npy` file in C order.
fn load<T: npyz::Deserialize>(folder: &Folder, name: &str) -> (Vec<u64>, Vec<T>) {
    let file = npyz::NpyFile::new(std::fs::File::open(folder.path(name)).unwrap()).unwrap();
    assert_eq!(file.order(), npyz::Order::C);
    (file.shape().to_vec(), file.into_vec().unwrap())
}

#[test]
fn npy_csv_json_and_standard_output_hold_the_same_bits() {
    let folder = Folder::new().with("in", WINE);
    let run = |flags| folder.run(&format!("jointdiag in --columns 2 {flags}"));
    let printed: Matrix<f64> = from_csv(&run("").converged().stdout);
    assert_eq!(point(&run("--json").report()), printed);
    assert_eq!(from_csv::<f64>(&run("--output -").stdout), printed);
    for flags in ["--output x.CSV", "--output x.NPY"] {
        assert_eq!(run(flags).converged().stdout, "");
    }
    assert_eq!(from_csv::<f64>(&folder.text("x.CSV")), printed);
    let (shape, entries) = load::<f64>(&folder, "x.NPY");
    assert_eq!(
        (shape, Matrix::from_fn(13, 2, |i, j| entries[2 * i + j])),
        (vec![13, 2], printed)
    );
}

#[test]
fn complex_results_and_signs_keep_their_types() {
    let folder = Folder::new()
        .with("in", "3,1.5+2j\n1.5-2j,4\n")
        .with("graph", cycle(4));
    folder.run("mean in --output x.npy").converged();
    let (shape, entries) = load::<Complex64>(&folder, "x.npy");
    assert!(shape == [2, 2] && (entries[1] - Complex64::new(1.5, 2.0)).norm() < 1e-14);
    assert_eq!(
        folder.run("mean in --json").report()["point"][0][1],
        serde_json::json!([entries[1].re, entries[1].im])
    );

    folder.run("maxcut graph --output x.npy").converged();
    let (shape, signs) = load::<i64>(&folder, "x.npy");
    assert!(shape == [4] && (signs == [1, -1, 1, -1] || signs == [-1, 1, -1, 1]));
}

#[test]
fn the_report_goes_to_standard_output_as_json_or_else_to_standard_error() {
    let run = run_on(WINE, "mean in --json --output x.csv");
    let report = run.converged().report();
    assert_eq!(
        (&report["status"], &report["converged"]),
        (&"converged".into(), &true.into())
    );
    for field in [
        "cost",
        "gradient_norm",
        "iterations",
        "cost_evaluations",
        "gradient_evaluations",
        "seconds",
    ] {
        assert!(number(&report, field) > 0.0, "{field}");
    }
    assert!(report.get("point").is_none() && run.stderr.is_empty());
    assert!(
        run_on(WINE, "mean in")
            .stderr
            .starts_with("mean of 3 matrices of 13×13: converged")
    );
}

#[test]
fn a_cut_that_overflows_is_null_in_json_and_infinite_in_the_summary() {
    let graph = "3 2\n1 2 1e308\n2 3 1e308\n";
    assert!(run_on(graph, "maxcut in --json").report()["cut"].is_null());
    assert!(
        run_on(graph, "maxcut in")
            .stderr
            .contains("cut            inf")
    );
}

#[test]
fn the_trace_has_a_row_for_the_start_and_for_each_iteration() {
    let folder = Folder::new().with("wine", WINE).with("cycle", cycle(31));
    for job in [
        "mean wine",
        "jointdiag wine --columns 2",
        "subspace cycle --count 1",
        "maxcut cycle",
    ] {
        let report = folder
            .run(&format!("{job} --json --trace trace.csv"))
            .converged()
            .report();
        let text = folder.text("trace.csv");
        let trace: Matrix<f64> = from_csv(
            text.strip_prefix("iteration,cost,gradient_norm,seconds\n")
                .unwrap(),
        );
        let last = trace.rows() - 1;
        assert!((0..=last).all(|k| trace[(k, 0)] == k as f64), "{job}");
        let reported = ["iterations", "cost", "gradient_norm"].map(|field| number(&report, field));
        assert_eq!([0, 1, 2].map(|j| trace[(last, j)]), reported, "{job}");
    }
}

#[test]
fn the_plot_has_a_mark_for_each_iterate_even_of_a_run_that_starts_at_its_solution() {
    for file in [WINE, PAIR, "1"] {
        let folder = Folder::new().with("in", file);
        let report = folder
            .run("mean in --json --plot plot.svg")
            .converged()
            .report();
        let svg = folder.text("plot.svg");
        assert!(
            svg.starts_with("<svg") && svg.trim_end().ends_with("</svg>") && !svg.contains("NaN")
        );
        assert_eq!(
            svg.matches("<circle").count() as f64,
            number(&report, "iterations") + 1.0
        );
    }
}

#[cfg(unix)]
#[test]
fn a_file_name_stays_text_in_a_plot_in_json_and_in_an_error() {
    let name = "<script>&\"\\\x1b\n.csv";
    let folder = Folder::new().with(name, PAIR);
    let run = |line| crate::support::Run::from(folder.command(line).arg(name).output().unwrap());
    assert_eq!(
        run("mean --json --plot plot.svg").converged().report()["file"],
        name
    );
    assert!(
        folder
            .text("plot.svg")
            .contains(r"&lt;script&gt;&amp;&quot;\\u{1b}\n.csv")
    );
    run("maxcut").refused(&[r"\u{1b}\n.csv"]);
}

#[test]
fn a_failed_run_leaves_existing_files_as_they_were_and_makes_no_others() {
    let folder = Folder::new().with("in", "1,2\n2,1\n").with("x.csv", "kept");
    folder
        .run("mean in --output x.csv --trace trace.csv --plot plot.svg")
        .refused(&["positive definite"]);
    assert_eq!(
        (folder.text("x.csv").as_str(), folder.names()),
        ("kept", vec!["in".into(), "x.csv".into()])
    );
}

#[cfg(target_os = "linux")]
#[test]
fn no_file_is_replaced_unless_all_could_be_written() {
    let folder = Folder::new().with("in", PAIR).with("x.csv", "kept");
    folder
        .run("mean in --output x.csv --plot /dev/full")
        .refused(&["/dev/full: cannot write"]);
    assert_eq!(
        (folder.text("x.csv").as_str(), folder.names().len()),
        ("kept", 2)
    );
}

#[test]
fn an_output_that_cannot_be_written_is_found_before_the_input_is_read() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("folder.csv")).unwrap();
    for flag in ["--output", "--trace", "--plot"] {
        let run = |path| folder.run(&format!("mean missing {flag} {path}"));
        run("nowhere/x.csv").refused(&["nowhere/x.csv: cannot write", "no such file or folder"]);
        run("folder.csv").refused(&["folder.csv: cannot write"]);
        run("new.csv/").refused(&["new.csv/: cannot write"]);
        run("x.txt").refused(&["x.txt", flag, "ends in ."]);
        run(&format!("{}.csv", "x".repeat(300))).refused(&["cannot write"]);
    }
}

#[test]
fn an_output_may_not_replace_the_input_or_another_output_nor_a_trace_the_start() {
    let folder = Folder::new().with("in.csv", PAIR);
    folder
        .run("mean in.csv --output ./in.csv")
        .refused(&["--output would replace the input"]);
    folder
        .run("mean in.csv --output x.csv --trace x.csv")
        .refused(&["--trace would replace --output"]);
    folder
        .with("start.csv", "1,0\n0,1\n")
        .run("mean in.csv --start start.csv --trace start.csv")
        .refused(&["--trace would replace --start"]);
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_permissions_and_the_links_to_it() {
    use std::fs::{Permissions, metadata, set_permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new().with("in", "4").with("old.csv", "old");
    set_permissions(folder.path("old.csv"), Permissions::from_mode(0o640)).unwrap();
    for target in ["old.csv", "new.csv"] {
        symlink(target, folder.path(&format!("to-{target}"))).unwrap();
        folder
            .run(&format!("mean in --output to-{target}"))
            .converged();
        assert_eq!(folder.text(target), "4\n");
    }
    let mode = |name| metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    assert_eq!((mode("old.csv"), mode("new.csv")), (0o640, mode("in")));
}
