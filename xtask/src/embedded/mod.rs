//! `cargo xtask embedded`: the library on targets without an operating system.

mod toolchain;

use std::error::Error;
use std::io::read_to_string;
use std::path::Path;
use std::process::{Command as Program, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use clap::Command;

use crate::Outcome;
use crate::process::{cargo, output, root};

const BOARD: &str = "thumbv7em-none-eabihf";
const OTHER_TARGETS: [&str; 2] = ["wasm32-unknown-unknown", "aarch64-unknown-none"];

/// The firmware needs about a second. One that faults would spin for ever.
const PATIENCE: Duration = Duration::from_secs(120);

pub fn command() -> Command {
    Command::new("embedded").about(
        "Runs the firmware example under QEMU against the host, and builds for other bare targets",
    )
}

pub fn run() -> Outcome {
    let builds = root().join("target/firmware");
    let in_firmware = |mut command: Program, arguments: &[&str]| {
        command
            .current_dir(root().join("xtask/firmware"))
            .env("CARGO_TARGET_DIR", &builds);
        output(command.args(arguments).args(["--quiet", "--locked"]))
    };

    let host = in_firmware(cargo(), &["run", "--bin", "host", "--features", "std"])?;
    in_firmware(
        toolchain::build_for(BOARD)?,
        &["--release", "--bin", "board"],
    )?;
    let board = emulate(&builds.join(BOARD).join("release/board"))?;

    let mut lines = board.lines();
    let mut is_same = !host.is_empty();
    for expected in host.lines() {
        let found = lines.next().unwrap_or_default();
        if found == expected {
            let job = expected.split(';').next().unwrap_or(expected);
            println!("{job}; the same bits as the host");
        } else {
            println!("the board differs from the host\n   host: {expected}\n  board: {found}");
            is_same = false;
        }
    }
    lines.for_each(|line| println!("{line}"));

    for target in OTHER_TARGETS {
        in_firmware(toolchain::build_for(target)?, &["--lib"])?;
        println!("{target}: builds");
    }
    Ok(is_same)
}

/// Runs `image` on QEMU's Cortex-M4 board, and returns what it printed.
fn emulate(image: &Path) -> Result<String, Box<dyn Error>> {
    let mut emulator = Program::new("qemu-system-arm")
        .args([
            "-machine",
            "mps2-an386",
            "-display",
            "none",
            "-monitor",
            "none",
            "-serial",
            "none",
        ])
        .args(["-semihosting-config", "enable=on,target=native", "-kernel"])
        .arg(image)
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()
        .map_err(|cause| format!("cannot run qemu-system-arm ({cause}); install QEMU"))?;
    let pipe = emulator.stdout.take().ok_or("the emulator has no output")?;
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(read_to_string(pipe)));
    let Ok(text) = receiver.recv_timeout(PATIENCE) else {
        emulator.kill()?;
        emulator.wait()?;
        return Err("the firmware did not finish".into());
    };
    if !emulator.wait()?.success() {
        return Err(format!("the firmware failed\n{}", text?).into());
    }
    Ok(text?)
}
