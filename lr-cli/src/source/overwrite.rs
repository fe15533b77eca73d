//! Gives a file new content, and keeps its links, its owner and its mode.

use std::fs::{File, Metadata};
use std::io::{self, Seek, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// Replaces the file in one step where a new file can be its equal, and else writes into it.
pub fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A symbolic link must stay one.
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    // Renaming asks only for the right to write the folder, so this asks for the file's own.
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

/// An empty file beside this one with the same owner and group, if it can have one and has no
/// other name that would keep the old content.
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

/// What goes past the old end is written first, so that a full disk leaves the file as it was.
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
