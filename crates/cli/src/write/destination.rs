//! Files that are written whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::failure::Failure;

/// Writes the content of a file.
pub type Render<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

/// A path that was found to be writable.
pub struct Destination {
    /// As the user gave it.
    pub path: PathBuf,
    /// The file to replace, with links followed; `None` for a device or a pipe, which is written in
    /// place.
    pub target: Option<PathBuf>,
}

/// A file that is complete but not yet in its place. Dropped, it leaves nothing behind.
pub struct Staged<'a> {
    destination: &'a Destination,
    file: Option<NamedTempFile>,
}

impl Destination {
    /// Tries all that writing will need, and leaves nothing behind, so that a killed run does not
    /// either.
    pub fn check(path: &Path) -> Result<Self, Failure> {
        let probe = || {
            let target = match fs::metadata(path) {
                Ok(found) if !found.is_file() && !found.is_dir() => return Ok(None),
                Ok(_) => OpenOptions::new()
                    .append(true)
                    .open(path)
                    .and_then(|_| fs::canonicalize(path))?,
                Err(error) if error.kind() == io::ErrorKind::NotFound => future_path(path)?,
                Err(error) => return Err(error),
            };
            temporary_beside(&target).map(|_| Some(target))
        };
        let target = probe().map_err(|error| Failure::of_access(path, "write", &error))?;
        Ok(Self {
            path: path.to_owned(),
            target,
        })
    }

    pub fn stage(&self, render: Render<'_>) -> Result<Staged<'_>, Failure> {
        let write = || {
            let Some(target) = &self.target else {
                return stream(File::create(&self.path)?, render).map(|()| None);
            };
            let file = temporary_beside(target)?;
            if let Ok(existing) = fs::metadata(target) {
                file.as_file().set_permissions(existing.permissions())?;
            }
            stream(file.as_file(), render)?;
            file.as_file().sync_all()?;
            Ok(Some(file))
        };
        let file = write().map_err(|error| Failure::of_access(&self.path, "write", &error))?;
        Ok(Staged {
            destination: self,
            file,
        })
    }
}

impl Staged<'_> {
    pub fn commit(self) -> Result<(), Failure> {
        let Destination { path, target } = self.destination;
        let Some((file, target)) = self.file.zip(target.as_ref()) else {
            return Ok(());
        };
        file.persist(target)
            .map(drop)
            .map_err(|failed| Failure::of_access(path, "write", &failed.error))
    }
}

/// Writes through a buffer. A reader that has closed its pipe has had all that it wants, which is
/// no error.
pub fn stream(sink: impl Write, render: Render<'_>) -> io::Result<()> {
    let mut sink = BufWriter::new(sink);
    match render(&mut sink).and_then(|()| sink.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// The full path of a file that does not exist yet, or of the one that a dangling link names.
fn future_path(path: &Path) -> io::Result<PathBuf> {
    if path.to_string_lossy().ends_with(std::path::is_separator) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    let path = std::path::absolute(path)?;
    let (folder, name) = path
        .parent()
        .zip(path.file_name())
        .ok_or(io::ErrorKind::NotFound)?;
    match fs::read_link(&path) {
        // A loop of links never gets here: it is an error other than `NotFound`.
        Ok(link) => future_path(&folder.join(link)),
        Err(_) => Ok(fs::canonicalize(folder)?.join(name)),
    }
}

/// A new file in the target's folder, since only a rename within one file system is atomic.
fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().ok_or(io::ErrorKind::NotFound)?;
    // Opened here to get the permissions of an ordinary new file, not the private ones of a
    // temporary file.
    tempfile::Builder::new()
        .prefix(".tangentia-")
        .make_in(folder, |path| File::create_new(path))
}
