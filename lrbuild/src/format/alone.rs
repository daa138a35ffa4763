//! Reads one file without those that it imports.

use std::io;
use std::path::{Path, PathBuf};

use crate::diagnostic::Diagnostics;
use crate::settings::Limits;
use crate::syntax::files::FileProvider;
use crate::syntax::load::{Loaded, Root, load_from};

/// Reads the file `name`, which holds `bytes`. It takes each imported file to be empty, since each
/// file is formatted by itself.
pub fn load_alone(
    name: &Path,
    bytes: &[u8],
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Loaded {
    let root = Root { path: name, bytes: Some(bytes), base: Path::new("") };
    load_from(&NoImports, &root, limits, diagnostics)
}

struct NoImports;

impl FileProvider for NoImports {
    fn read(&self, _: &Path, _: u64) -> io::Result<Vec<u8>> {
        Ok(Vec::new())
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}
