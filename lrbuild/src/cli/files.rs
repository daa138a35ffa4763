//! Reads the files that a call names, of which `-` is standard input.

use std::io::Read;
use std::path::Path;

use anyhow::Context;

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call the file at `path`.
pub fn name_of(path: &Path) -> &Path {
    if is_stdin(path) { Path::new("<stdin>") } else { path }
}

/// Reads a file, but stops one byte past `most`. So the caller can tell a file that is too large.
pub fn read(path: &Path, most: usize) -> anyhow::Result<Vec<u8>> {
    let (mut bytes, most) = (Vec::new(), (most as u64).saturating_add(1));
    let read = if is_stdin(path) {
        std::io::stdin().lock().take(most).read_to_end(&mut bytes)
    } else {
        std::fs::File::open(path).and_then(|file| file.take(most).read_to_end(&mut bytes))
    };
    read.with_context(|| cannot_read(path))?;
    Ok(bytes)
}

pub fn cannot_read(path: &Path) -> String {
    format!("cannot read `{}`", path.display())
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write `{}`", path.display())
}
