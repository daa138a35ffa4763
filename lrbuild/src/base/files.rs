//! Writing files so that no reader ever sees half of one, and telling when they have changed.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::Path;

/// Replaces the file at `path` in one step, unless it already holds `bytes`.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming would replace a link or a device, where the user means what is behind it.
    let path = &path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return std::fs::write(path, bytes);
    }
    if std::fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    let temporary = path.with_file_name(format!(".lrbuild-{}.tmp", std::process::id()));
    let write = || {
        let mut file = std::fs::File::create(&temporary)?;
        // A file system that has no permissions may refuse this, and nothing is lost there.
        let _ = path.metadata().and_then(|old| file.set_permissions(old.permissions()));
        io::Write::write_all(&mut file, bytes)
    };
    let written = write().and_then(|()| std::fs::rename(&temporary, path));
    written.inspect_err(|_| _ = std::fs::remove_file(&temporary))
}

/// A hash of `contents`, and of all that gave `earlier`.
pub fn fingerprint(earlier: u64, contents: &(impl Hash + ?Sized)) -> u64 {
    let mut hasher = DefaultHasher::new();
    (earlier, contents).hash(&mut hasher);
    hasher.finish()
}
