//! Help, and what is refused before any work.

use crate::support::{Folder, PAIR, WINE, cycle, doubles, npy, run_on};

#[test]
fn the_help_of_each_command_has_an_example_that_runs() {
    let folder = Folder::new()
        .with(
            "covariances.npy",
            npy(1, "<f8", false, "(2, 1, 1)", &doubles(&[2.0, 8.0])),
        )
        .with("covariances.csv", WINE)
        .with("laplacian.mtx", cycle(9))
        .with("graph.mtx", cycle(9));
    let overview = folder.run("--help").stdout;
    for command in ["mean", "jointdiag", "subspace", "maxcut"] {
        let help = folder.run(&format!("{command} --help")).stdout;
        let example = help
            .split_once("Example:\n")
            .unwrap()
            .1
            .lines()
            .next()
            .unwrap()
            .trim();
        assert!(overview.contains(example));
        folder
            .run(example.strip_prefix("tangentia ").unwrap())
            .converged();
    }
}

#[test]
fn a_bad_flag_is_status_2_and_is_named() {
    for (line, named) in [
        ("", "Usage"),
        ("median in", "median"),
        ("mean", "FILE"),
        ("jointdiag in", "--columns"),
        ("jointdiag in --columns 0", "--columns"),
        ("subspace in --count -1", "--count"),
        ("maxcut in --rank 0", "--rank"),
        ("mean in --solver newton", "trust-region"),
        ("mean in --tolerance nan", "--tolerance"),
        ("mean in --tolerance -1e-3", "--tolerance"),
        ("mean in --shrink 1.5", "from 0 to 1"),
        ("mean in --threads 0", "--threads"),
        ("mean in --max-iterations 1.5", "--max-iterations"),
    ] {
        let run = run_on(PAIR, line);
        assert!(
            run.status == Some(2) && run.stdout.is_empty() && run.stderr.contains(named),
            "{line}: {run:?}"
        );
    }
}

#[test]
fn a_missing_file_is_named_in_one_line() {
    let folder = Folder::new().with("in", PAIR);
    for line in [
        "mean gone.csv",
        "mean in --weights gone.csv",
        "mean in --start gone.csv",
    ] {
        folder
            .run(line)
            .refused(&["gone.csv: cannot read", "no such file"]);
    }
    folder.run("mean .").refused(&[".: cannot read"]);
}

#[cfg(unix)]
#[test]
fn a_file_beyond_the_limit_is_refused_unread() {
    let folder = Folder::new();
    // A hole takes no room on the disk.
    std::fs::File::create(folder.path("in"))
        .unwrap()
        .set_len((1 << 32) + 1)
        .unwrap();
    folder
        .run("mean in")
        .refused(&["limit of 4294967296 bytes"]);
}

#[test]
fn a_job_that_does_not_suit_its_file_is_refused() {
    run_on(PAIR, "jointdiag in --columns 3").refused(&["--columns is 3", "at most 2"]);
    run_on(cycle(4), "subspace in --count 5").refused(&["--count is 5", "at most 4"]);
    run_on("0,1j\n-1j,0\n", "maxcut in").refused(&["complex", "real parts"]);
    run_on(cycle(20_000), "subspace in --count 5 --solver bfgs").refused(&["--solver lbfgs"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_file_that_calls_for_more_memory_than_there_is_is_refused() {
    use crate::support::Run;

    let sparse = "%%MatrixMarket matrix coordinate real symmetric\n2000 2000 1\n1 1 1\n";
    let folder = Folder::new()
        .with("graph", "3000000 1\n1 2 1\n")
        .with("sparse", sparse)
        .with("small", cycle(4));
    // The process is given half a gigabyte, whatever the machine has.
    let run = |line: &str| {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("ulimit -v 500000 && exec \"$0\" {line}")]);
        shell.arg(env!("CARGO_BIN_EXE_tangentia"));
        Run::from(shell.current_dir(folder.path("")).output().unwrap())
    };
    for (line, remedy) in [
        ("maxcut graph", "--rank"),
        ("maxcut graph --rank 2 --solver trust-region", "--rank"),
        ("subspace graph --count 1", "--count"),
        ("jointdiag sparse --columns 2000", "--columns"),
        ("mean sparse --shrink 0.5", "smaller matrices"),
    ] {
        run(line).refused(&["GB of memory", remedy]);
    }
    run("maxcut small").converged();
}
