//! What the paths on the command line stand for, and how messages name them.

use std::path::{Path, PathBuf};

use clap::ArgMatches;

use crate::read::printable;

/// The path that a flag names, if the command has that flag and it was given.
pub fn given<'a>(arguments: &'a ArgMatches, flag: &str) -> Option<&'a Path> {
    let path = arguments.try_get_one::<PathBuf>(flag).ok().flatten();
    path.map(PathBuf::as_path)
}

/// Whether the path is `-`, which stands for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// How messages and plots name a file.
pub fn name(path: &Path) -> String {
    if is_standard(path) {
        "standard input".to_owned()
    } else {
        printable(&path.to_string_lossy())
    }
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
