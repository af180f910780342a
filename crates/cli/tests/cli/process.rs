//! Pipes, signals and terminals.

use std::fs::File;
use std::io::Read;
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::support::{Folder, Run, WINE, cycle, from_csv};

/// Steepest descent on a long cycle, whose eigenvalues lie so close that it would run for hours.
const ENDLESS: &str =
    "subspace in --count 1 --solver steepest-descent --tolerance 0 --max-iterations 4000000000";
const VERTICES: usize = 20_000;

/// A run that is killed if its test fails, since it would not end by itself.
struct Endless(Child);

impl Drop for Endless {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

fn send(child: &Child, signal: Signal) {
    kill(Pid::from_raw(child.id() as i32), signal).unwrap();
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new().with("in", WINE);
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    let run = Run::from(
        folder
            .command("mean in --json --trace trace.csv")
            .stdout(closed())
            .output()
            .unwrap(),
    );
    assert!(run.converged().stderr.is_empty() && folder.path("trace.csv").exists());
    for (line, status) in [("mean in", 0), ("mean --help", 0), ("mean gone", 2)] {
        assert_eq!(
            folder
                .command(line)
                .stdout(closed())
                .stderr(closed())
                .status()
                .unwrap()
                .code(),
            Some(status)
        );
    }
}

#[test]
fn a_long_run_shows_progress_on_a_terminal_only_and_ctrl_c_keeps_its_best_point() {
    let folder = Folder::new().with("in", cycle(VERTICES));
    let [stdout, stderr] =
        ["stdout", "stderr"].map(|name| File::create(folder.path(name)).unwrap());
    let mut command = folder.command(&format!("{ENDLESS} --json --output unseen.csv"));
    command.env("TERM", "xterm").stdout(stdout).stderr(stderr);
    let mut unseen = Endless(command.spawn().unwrap());

    // Progress on the terminal shows that this run is solving, and by the third sign of it so is
    // the earlier one.
    let terminal = openpty(
        &Winsize {
            ws_row: 24,
            ws_col: 100,
            ws_xpixel: 0,
            ws_ypixel: 0,
        },
        None,
    )
    .unwrap();
    let mut command = folder.command(&format!("{ENDLESS} --output shown.csv"));
    command.env("TERM", "xterm").stderr(terminal.slave);
    let mut shown = Endless(command.spawn().unwrap());
    drop(command);
    let (mut screen, mut text) = (File::from(terminal.master), Vec::new());
    while String::from_utf8_lossy(&text)
        .matches("gradient norm")
        .count()
        < 3
    {
        let mut buffer = [0; 256];
        let length = screen.read(&mut buffer).unwrap();
        assert!(length > 0, "the run ended without progress");
        text.extend(&buffer[..length]);
    }

    send(&shown.0, Signal::SIGINT);
    // Linux reports the terminal's closing as an error.
    let _ = screen.read_to_end(&mut text);
    assert_eq!(shown.0.wait().unwrap().code(), Some(1));
    assert!(String::from_utf8_lossy(&text).contains("stopped short: interrupted"));

    send(&unseen.0, Signal::SIGINT);
    let run = Run {
        status: unseen.0.wait().unwrap().code(),
        stdout: folder.text("stdout"),
        stderr: folder.text("stderr"),
    };
    assert_eq!(
        (run.status, run.stderr.as_str(), &run.report()["status"]),
        (Some(1), "", &"stopped".into())
    );
    for file in ["unseen.csv", "shown.csv"] {
        let vector = from_csv::<f64>(&folder.text(file));
        // Its Rayleigh quotient is near the cycle's largest eigenvalue, 2; a random vector's is
        // near 0.
        let quotient: f64 = (0..VERTICES)
            .map(|k| 2.0 * vector[(k, 0)] * vector[((k + 1) % VERTICES, 0)])
            .sum();
        assert!(
            (vector.norm() - 1.0).abs() < 1e-12 && quotient > 1.0,
            "{quotient}"
        );
    }
}

#[test]
fn a_killed_run_leaves_the_folder_as_it_was() {
    let folder = Folder::new()
        .with("in", cycle(VERTICES))
        .with("x.csv", "kept");
    let mut child = folder
        .command(&format!("{ENDLESS} --output x.csv --plot plot.svg"))
        .spawn()
        .unwrap();
    sleep(Duration::from_millis(500));
    send(&child, Signal::SIGKILL);
    assert_eq!(
        child.wait().unwrap().code(),
        None,
        "the run ended by itself"
    );
    assert_eq!(
        (folder.text("x.csv").as_str(), folder.names().len()),
        ("kept", 2)
    );
}
