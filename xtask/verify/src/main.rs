//! The program that `cargo xtask verify` runs.

use std::process::ExitCode;

fn main() -> ExitCode {
    let command = xtask_verify::command().bin_name("cargo xtask verify");
    match xtask_verify::run(&command.get_matches()) {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
