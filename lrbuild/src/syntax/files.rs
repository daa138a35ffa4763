//! Where the files of a grammar come from.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// A source of files. An editor's gives the unsaved text of open files, and asks `Disk` for the rest.
pub trait FileProvider {
    /// The contents of a file. The provider may stop after `most` bytes, since more are refused.
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>>;

    /// A path that is the same for all paths to one file, so that no file is read twice.
    fn identity(&self, path: &Path) -> PathBuf;
}

pub struct Disk;

impl FileProvider for Disk {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let mut contents = Vec::new();
        std::fs::File::open(path)?.take(most).read_to_end(&mut contents)?;
        Ok(contents)
    }

    fn identity(&self, path: &Path) -> PathBuf {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    }
}
