//! Why a command gave no result.

use std::fmt::Display;
use std::io;
use std::path::Path;

use crate::paths::name;
use crate::read::printable;

/// The one line that is printed before exit status 2.
#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    pub fn new(cause: impl Display) -> Self {
        Self(printable(&cause.to_string()))
    }

    /// A failure that concerns one file.
    pub fn of_file(path: &Path, cause: impl Display) -> Self {
        Self::new(format_args!("{}: {cause}", name(path)))
    }

    /// A file could not be read or written, as `action` says.
    pub fn of_access(path: &Path, action: &str, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "no such file or folder; check the path".to_owned(),
            io::ErrorKind::IsADirectory => "it is a folder; name a file".to_owned(),
            _ => error.to_string(),
        };
        Self::of_file(path, format_args!("cannot {action}: {cause}"))
    }

    pub fn line(&self) -> &str {
        &self.0
    }
}
