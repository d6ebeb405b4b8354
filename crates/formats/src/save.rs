//! Replacing a file so that a crash leaves either the old one or the new one.

use crate::FileError;
use std::{fs, io, io::Write, path::Path};

pub fn save_bytes(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    replace(path, bytes).map_err(|error| FileError::new(path, format!("cannot write it: {error}")))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Writing beside a link's target keeps the link.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.prefix(".proofwire-").tempfile_in(target.parent().unwrap_or(&target))?;
    if let Ok(old) = fs::metadata(&target) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(&target)?;
    Ok(())
}
