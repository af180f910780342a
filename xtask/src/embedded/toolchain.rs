//! Finding a Cargo that can build for a target without an operating system.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::process::{cargo, output};

/// Where Debian's packages put their toolchain and the source of its standard library.
const SYSTEM_CARGO: &str = "/usr/bin/cargo";
const SYSTEM_RUSTC: &str = "/usr/bin/rustc";
const SYSTEM_SOURCE: &str = "/usr/lib/rustlib/src/rust/library";

/// `cargo build` for `target`: with its standard library if that is installed, and otherwise with
/// the system's toolchain, which compiles `core` and `alloc` from source.
pub fn build_for(target: &str) -> Result<Command, Box<dyn Error>> {
    let mut command = if library_folder(&["--target", target])?.is_dir() {
        let mut command = cargo();
        command.arg("build");
        command
    } else if [SYSTEM_CARGO, SYSTEM_RUSTC, SYSTEM_SOURCE]
        .map(Path::new)
        .iter()
        .all(|path| path.exists())
    {
        let linker = library_folder(&[])?.with_file_name("bin").join("rust-lld");
        let variable = format!(
            "CARGO_TARGET_{}_LINKER",
            target.to_uppercase().replace('-', "_")
        );
        let mut command = Command::new(SYSTEM_CARGO);
        // Cargo points the loader at its own toolchain's libraries, which are not this one's.
        command.env_remove("LD_LIBRARY_PATH").env_remove("CARGO");
        command
            .env("RUSTC", SYSTEM_RUSTC)
            .env("RUSTC_BOOTSTRAP", "1")
            .env(variable, linker);
        command.args(["build", "-Zbuild-std=core,alloc"]);
        command
    } else {
        return Err(format!(
            "nothing here builds for {target}: run `rustup target add {target}`, or install \
             Debian's rustc-web, cargo-web and rust-web-src"
        )
        .into());
    };
    command.args(["--target", target]);
    Ok(command)
}

/// Where the main toolchain keeps, or would keep, a standard library.
fn library_folder(target: &[&str]) -> Result<PathBuf, Box<dyn Error>> {
    let folder = output(
        Command::new("rustc")
            .args(["--print", "target-libdir"])
            .args(target),
    )?;
    Ok(folder.trim().into())
}
