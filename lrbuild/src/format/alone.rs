//! Reads one file without those that it imports.

use std::io;
use std::path::{Path, PathBuf};

use crate::syntax::files::FileProvider;

/// Gives every imported file as empty, since each file is formatted by itself.
pub struct NoImports;

impl FileProvider for NoImports {
    fn read(&self, _: &Path, _: u64) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}
