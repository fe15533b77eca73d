//! Replaces the content of a file, while preserving its links, owner and mode.
//!
//! The safest way is to write a new file and rename it over the old one, because a crash then
//! cannot leave half a file. When that would break a hard link or change the owner, the file is
//! written in place.

use std::fs::{File, Metadata};
use std::io::{self, Seek, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// Replaces the file atomically if that preserves its links and owner, and otherwise writes in
/// place.
pub fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Write to the target of a symbolic link, so that the link itself is not replaced.
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // A rename only needs permission to write to the folder. Opening the file checks that we may
    // also write to the file itself.
    let file = File::options().write(true).open(&path)?;
    let Some(mut replacement) = replacement(&path, &metadata) else {
        return write_in_place(file, &metadata, bytes);
    };
    drop(file);
    replacement.write_all(bytes)?;
    replacement
        .as_file()
        .set_permissions(metadata.permissions())?;
    replacement.as_file().sync_all()?;
    replacement.persist(&path)?;
    Ok(())
}

/// Creates an empty file in the same folder, with the same owner and group. Returns `None` if that
/// is not possible, or if the file has other hard links, which would keep the old content.
fn replacement(path: &Path, metadata: &Metadata) -> Option<NamedTempFile> {
    let replacement = NamedTempFile::new_in(path.parent()?).ok()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if metadata.nlink() > 1 {
            return None;
        }
        fchown(&replacement, Some(metadata.uid()), Some(metadata.gid())).ok()?;
    }
    #[cfg(not(unix))]
    let _ = metadata;
    Some(replacement)
}

/// The bytes beyond the old end of the file are written first, so that a full disk leaves the file
/// unchanged.
fn write_in_place(mut file: File, metadata: &Metadata, bytes: &[u8]) -> io::Result<()> {
    let old_length = usize::try_from(metadata.len()).unwrap_or(usize::MAX);
    let (head, tail) = bytes.split_at(old_length.min(bytes.len()));
    file.seek(io::SeekFrom::End(0))?;
    if let Err(error) = file.write_all(tail).and_then(|()| file.sync_all()) {
        file.set_len(metadata.len())?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}
