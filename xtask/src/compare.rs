//! `cargo xtask compare`: builds every side, then hands over to `benches/compare`.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command as Program;

use clap::{ArgAction, ArgMatches, Command, arg, value_parser};

use crate::Outcome;
use crate::process::{cargo, output, root, verdict};

const PARTS: [&str; 4] = ["jobs", "kernels", "threads", "growth"];

/// A program of `benches/peers`.
struct Build {
    binary: &'static str,
    variant: &'static str,
    features: &'static str,
    /// The parts that run it.
    parts: &'static [&'static str],
}

#[rustfmt::skip]
const BUILDS: [Build; 8] = [
    Build { binary: "jobs", variant: "-tuned", features: "jobs,simd", parts: &["jobs", "threads", "growth"] },
    Build { binary: "jobs", variant: "-avx2", features: "jobs,simd", parts: &["jobs"] },
    Build { binary: "jobs", variant: "-portable", features: "jobs", parts: &["jobs", "growth"] },
    Build { binary: "jobs", variant: "-rayon", features: "jobs,simd,rayon", parts: &["threads"] },
    Build { binary: "cartan", variant: "", features: "cartan", parts: &["jobs"] },
    Build { binary: "kernels", variant: "-tuned", features: "kernel-peers,simd", parts: &["kernels"] },
    Build { binary: "kernels", variant: "-avx2", features: "simd", parts: &["kernels"] },
    Build { binary: "kernels", variant: "-portable", features: "", parts: &["kernels"] },
];

pub fn command() -> Command {
    Command::new("compare")
        .about("Times the library beside its peers, and fails if one of its answers is wrong")
        .args([
            arg!([PART]... "What to measure")
                .value_parser(PARTS)
                .default_values(PARTS),
            arg!(--stack <FILE> "Adds the mean of an (m, n, n) .npy array as a job")
                .action(ArgAction::Append),
            arg!(--job <TEXT> "Keeps the jobs whose names have this text"),
            arg!(--rounds <N> "How often the sides take turns")
                .value_parser(value_parser!(u32).range(1..))
                .default_value("3"),
        ])
}

pub fn run(arguments: &ArgMatches) -> Outcome {
    let values = |name| arguments.get_many::<String>(name).into_iter().flatten();
    let folder = root().join("target/compare");
    let python = environment(&folder)?;
    for build in &BUILDS {
        if values("PART").any(|part| build.parts.contains(&part.as_str())) {
            build.compile(&folder)?;
        }
    }

    let mut driver = Program::new(python);
    driver
        .arg(root().join("benches/compare/main.py"))
        .arg(&folder)
        .args(values("PART"));
    driver.args(values("stack").map(|file| format!("--stack={file}")));
    driver.args(values("job").map(|text| format!("--job={text}")));
    driver.args(
        arguments
            .get_one::<u32>("rounds")
            .map(|count| format!("--rounds={count}")),
    );
    // OpenBLAS is to choose its own best kernel, which these would override.
    driver
        .env_remove("OPENBLAS_CORETYPE")
        .env_remove("OPENBLAS_L2_SIZE");
    verdict(driver.env("OPENBLAS_NUM_THREADS", "1"))
}

/// Installs the pinned Python peers under `folder`, and returns their interpreter.
fn environment(folder: &Path) -> Result<PathBuf, Box<dyn Error>> {
    let python = folder.join("python/bin/python");
    if !python.exists() {
        output(
            Program::new("python3")
                .args(["-m", "venv"])
                .arg(folder.join("python")),
        )?;
    }
    let mut pip = Program::new(&python);
    pip.args([
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--requirement",
    ]);
    output(pip.arg(root().join("benches/compare/requirements.txt")))?;
    Ok(python)
}

impl Build {
    /// A plain release build, copied into `folder`.
    fn compile(&self, folder: &Path) -> Result<(), Box<dyn Error>> {
        // Other flags would make Cargo rebuild all that shares the target folder.
        let (target, flags) = match (self.binary, self.variant) {
            (_, "-avx2") => (folder.join("avx2"), "--cfg tangentia_avx2"),
            // It has no run-time choice of kernels, so only this lets it use the processor's.
            ("cartan", _) => (folder.join("native"), "-Ctarget-cpu=native"),
            _ => (folder.join("plain"), ""),
        };
        let mut cargo = cargo();
        cargo.current_dir(root().join("benches/peers"));
        cargo
            .env("CARGO_TARGET_DIR", &target)
            .env("RUSTFLAGS", flags);
        cargo.args([
            "build",
            "--release",
            "--no-default-features",
            "--bin",
            self.binary,
        ]);
        output(cargo.args(["--features", self.features]))?;
        let name = format!("{}{}", self.binary, self.variant);
        fs::copy(target.join("release").join(self.binary), folder.join(name))?;
        Ok(())
    }
}
