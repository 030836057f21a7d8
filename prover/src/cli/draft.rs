//! A file that is written and not yet in its place.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use pdacert_check::cli::Failure;
use tempfile::{NamedTempFile, TempPath};

use super::output::{folder_of, unwritable, write_parts};

/// Dropping it leaves no trace. Where the system has files without names, neither does killing the program.
pub(super) struct Draft {
    file: File,
    name: Option<TempPath>,
    path: PathBuf,
    /// Where the path leads: a link stays a link.
    target: PathBuf,
}

impl Draft {
    pub fn new(path: &Path, parts: &[&[u8]]) -> Result<Self, Failure> {
        // The full error would name the temporary file.
        Self::write(path, parts).map_err(|error| unwritable(path, error.kind()))
    }

    fn write(path: &Path, parts: &[&[u8]]) -> io::Result<Self> {
        let older = fs::metadata(path).ok();
        let target = if older.is_some() { path.canonicalize()? } else { PathBuf::from(path) };
        let (file, name) = match nameless::create(folder_of(&target)) {
            Some(file) => (file, None),
            None => {
                let (file, name) = hidden_beside(&target, |name| File::create_new(name))?.into_parts();
                (file, Some(name))
            }
        };
        write_parts(&file, parts)?;
        if let Some(older) = older {
            file.set_permissions(older.permissions())?;
            // Waiting for the disk is slow, and pays only where a power cut could take the older file too.
            file.sync_data()?;
        }
        Ok(Self { file, name, path: path.into(), target })
    }

    pub fn commit(self) -> Result<(), Failure> {
        let Self { file, name, path, target } = self;
        // A link cannot replace a file, so the draft takes a hidden name first.
        let link = || hidden_beside(&target, |name| nameless::link(&file, name)).map(NamedTempFile::into_temp_path);
        let placed = name.map_or_else(link, Ok).and_then(|name| Ok(name.persist(&target)?));
        placed.map_err(|error| unwritable(&path, error.kind()))
    }
}

/// Makes a file in the folder, and removes it.
pub(super) fn probe(folder: &Path) -> io::Result<()> {
    match nameless::create(folder) {
        Some(_) => Ok(()),
        None => hidden_beside(&folder.join("probe"), |name| File::create_new(name)).map(drop),
    }
}

fn hidden_beside<T>(target: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".pdacert-").make_in(folder_of(target), make)
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, PathBuf, io};

    /// `None` where the file system has no such files, or `/proc` is missing, without which one cannot be named.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        handle(&file).exists().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub fn create(_folder: &Path) -> Option<File> {
        None
    }

    pub fn link(_file: &File, _name: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draft_shows_only_once_it_is_committed() {
        let folder = tempfile::tempdir().unwrap();
        let (path, files) = (folder.path().join("out"), || fs::read_dir(folder.path()).unwrap().count());
        fs::write(&path, "old").unwrap();
        let [dropped, kept] = [(); 2].map(|()| Draft::new(&path, &[b"ne", b"w"]).ok().unwrap());
        let has_nameless_files = nameless::create(folder.path()).is_some();
        assert_eq!(files(), if has_nameless_files { 1 } else { 3 });
        drop(dropped);
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        kept.commit().ok().unwrap();
        assert_eq!((files(), fs::read_to_string(&path).unwrap()), (1, "new".into()));
    }
}
