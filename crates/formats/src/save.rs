//! Replacing a file so that a crash leaves either the old one or the new one.

use crate::FileError;
use std::{
    fs::{self, File, Metadata},
    io::{self, ErrorKind, Write},
    path::{Path, PathBuf},
};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Writes a temporary file beside the target, syncs it and renames it. Permissions and symbolic links stay.
pub fn save_bytes(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(path, bytes).map_err(|error| {
        let cause = match error.kind() {
            ErrorKind::NotFound => "its folder does not exist".to_owned(),
            _ => crate::error::cause(&error),
        };
        FileError::new(path, format!("cannot write it: {cause}"))
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    match &old {
        // A device or a pipe has no contents to keep, and must not be renamed over.
        Some(old) if !old.is_file() => {
            return File::options().write(true).open(path)?.write_all(bytes);
        }
        // Renaming would pass over the file's own permissions.
        Some(old) if old.permissions().readonly() => {
            return Err(io::Error::other("the file is read-only"));
        }
        Some(_) => {
            File::options().write(true).open(path)?;
        }
        None => {}
    }
    let target = follow_links(path)?;
    let folder = target.parent().unwrap_or(&target);
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    if old.is_none() {
        // What any new file gets, less the umask.
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let mut file = builder.prefix(".proofwire-").suffix(".tmp").tempfile_in(folder)?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(old) = &old {
        inherit(file.as_file(), old)?;
    }
    file.as_file().sync_all()?;
    file.persist(&target)?;
    // The rename is only safe from a power cut once the folder is synced, which not every system allows.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(())
}

/// The end of a chain of links, which need not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path = path.with_file_name("").join(next);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, but anyone may keep a group of their own.
        fchown(file, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(file, None, Some(old.gid())))
            .ok();
    }
    // File systems without permissions refuse even to set those that a file has.
    if file.metadata()?.permissions() == old.permissions() {
        Ok(())
    } else {
        file.set_permissions(old.permissions())
    }
}
