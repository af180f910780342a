//! Running other programs.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The root of the checkout.
pub fn root() -> PathBuf {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask).to_path_buf()
}

/// The Cargo that runs this task.
pub fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// Runs `command` to its end and returns what it printed. Its errors go to the terminal.
pub fn output(command: &mut Command) -> Result<String, Box<dyn Error>> {
    let program = command.get_program().display().to_string();
    let output = command
        .stdin(Stdio::null())
        .stderr(Stdio::inherit())
        .output();
    let output = output.map_err(|cause| format!("cannot run {program}: {cause}"))?;
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    if !output.status.success() {
        return Err(format!("{program} failed ({})\n{text}", output.status).into());
    }
    Ok(text)
}

/// Runs `command` on the terminal, and takes an exit status of 0 for a pass and of 1 for a failure.
pub fn verdict(command: &mut Command) -> crate::Outcome {
    let program = command.get_program().display().to_string();
    let status = command
        .status()
        .map_err(|cause| format!("cannot run {program}: {cause}"))?;
    match status.code() {
        Some(0) => Ok(true),
        Some(1) => Ok(false),
        _ => Err(format!("the task did not run to its end ({status})").into()),
    }
}
