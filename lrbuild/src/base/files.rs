//! Writing files so that no reader ever sees half of one, and telling when they have changed.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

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
    // Other processes and other threads may be writing to the same folder.
    static WRITES: AtomicUsize = AtomicUsize::new(0);
    let (process, number) = (std::process::id(), WRITES.fetch_add(1, Ordering::Relaxed));
    let temporary = path.with_file_name(format!(".lrbuild-{process}-{number}.tmp"));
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

#[cfg(test)]
mod tests {
    use super::write_atomically;

    #[test]
    fn threads_that_write_to_one_folder_keep_their_files_apart() {
        let folder = tempfile::tempdir().unwrap();
        std::thread::scope(|scope| {
            for thread in 0..4 {
                let path = folder.path().join(thread.to_string());
                scope.spawn(move || {
                    for round in 0..200 {
                        write_atomically(&path, &[thread, round]).unwrap();
                        assert_eq!(std::fs::read(&path).unwrap(), [thread, round]);
                    }
                });
            }
        });
    }
}
