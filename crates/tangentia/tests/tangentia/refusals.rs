//! A method whose proof needs a law does not compile on a geometry without it, and the compiler
//! says what to do.
//!
//! Each program is type-checked by `rustc` against the library that Cargo has just built, so no
//! dependency is compiled again.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::{env, fs};

/// Type-checks a run of `solver` on `geometry`, an expression in `stiefel`. The error is what the
/// compiler printed.
fn compile_against(library: &Path, solver: &str, geometry: &str) -> Result<(), String> {
    let program = format!(
        "use tangentia::geometry::Scaled;
        use tangentia::prelude::*;

        pub fn run(stiefel: Stiefel<f64>, start: Matrix<f64>) {{
            let cost = from_fn(|_: &Matrix<f64>, _: &mut Matrix<f64>| 0.0);
            let _ = {solver}.minimize(&{geometry}, cost, start);
        }}"
    );
    let name: String = format!("{solver}{geometry}")
        .matches(char::is_alphabetic)
        .collect();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args([
            "-",
            "--edition=2024",
            "--crate-type=lib",
            "--emit=metadata",
            "--crate-name",
            &name,
        ])
        .args(["--out-dir", env!("CARGO_TARGET_TMPDIR")])
        .arg(format!("--extern=tangentia={}", library.display()))
        .arg(format!(
            "-Ldependency={}",
            library.parent().unwrap().display()
        ))
        .stdin(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("rustc is on the path");
    rustc
        .stdin
        .take()
        .unwrap()
        .write_all(program.as_bytes())
        .unwrap();
    let output = rustc.wait_with_output().unwrap();
    match output.status.success() {
        true => Ok(()),
        false => Err(String::from_utf8_lossy(&output.stderr).into_owned()),
    }
}

/// The newest build of the library beside this test that this compiler can use.
fn find_library() -> PathBuf {
    let files = fs::read_dir(env::current_exe().unwrap().parent().unwrap()).unwrap();
    let mut builds: Vec<_> = files.map(|entry| entry.unwrap().path()).collect();
    builds.retain(|path| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libtangentia-") && name.ends_with(".rlib")
    });
    builds.sort_by_key(|path| path.metadata().unwrap().modified().unwrap());
    let works = |path: &PathBuf| compile_against(path, "SteepestDescent::new()", "stiefel").is_ok();
    builds
        .into_iter()
        .rfind(works)
        .expect("a build of the library accepts a sound program")
}

/// `solver` refuses `wrong` in words that include `texts`, and accepts `right`.
#[track_caller]
fn assert_refuses(solver: &str, wrong: &str, texts: [&str; 2], right: &str) {
    static LIBRARY: OnceLock<PathBuf> = OnceLock::new();
    let library = LIBRARY.get_or_init(find_library);
    let message = compile_against(library, solver, wrong).expect_err("it must not compile");
    for text in texts {
        assert!(message.contains(text), "no `{text}` in:\n{message}");
    }
    assert_eq!(compile_against(library, solver, right), Ok(()));
}

#[test]
fn huangs_bfgs_refuses_a_transport_that_is_not_isometric_and_names_the_remedy() {
    let texts = [
        "is not isometric",
        "wrap the geometry in `Intrinsic::new(..)`",
    ];
    assert_refuses("Bfgs::huang()", "stiefel", texts, "Intrinsic::new(stiefel)");
}

#[test]
fn huangs_wolfe_search_refuses_a_transport_that_does_not_lock_and_names_the_remedy() {
    let texts = [
        "does not lock with its retraction",
        "wrap the geometry in `Locked::new(..)`",
    ];
    let (wrong, right) = (
        "Intrinsic::new(stiefel)",
        "Locked::new(Intrinsic::new(stiefel))",
    );
    assert_refuses("Bfgs::huang_wolfe(0.9)", wrong, texts, right);
}

#[test]
fn lbfgs_refuses_a_transport_that_is_not_linear_and_names_the_remedy() {
    let texts = ["is not linear", "use the geometry without its wrapper"];
    assert_refuses("Lbfgs::new()", "Scaled::new(stiefel)", texts, "stiefel");
}

#[test]
fn a_retraction_that_the_manifold_lacks_is_refused_where_it_is_chosen() {
    let texts = ["Polar`", "is not a retraction of this manifold"];
    for (manifold, offered) in [("Rotations", "Cayley"), ("PositiveDefinite", "Quadratic")] {
        let with =
            |choice| format!("{manifold}::new(3).unwrap().with_retraction(retraction::{choice})");
        assert_refuses("Lbfgs::new()", &with("Polar"), texts, &with(offered));
    }
}
