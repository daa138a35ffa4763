//! The files of one grammar, as they were at one moment.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::File;
use super::package::Package;
use super::uri::identity;
use crate::diagnostic::Diagnostics;
use crate::syntax::files::FileProvider;
use crate::syntax::load::{Loaded, Root, load_from};

/// The file that each `FileId` stands for.
pub type Files = Arc<[Arc<File>]>;

#[derive(Clone)]
pub struct GrammarFiles {
    /// The first file, and then all that it imports.
    pub files: Files,
    pub package: Package,
}

impl GrammarFiles {
    pub fn root(&self) -> &Arc<File> {
        &self.files[0]
    }

    pub fn has(&self, path: &Path) -> bool {
        self.files.iter().any(|file| file.path == path)
    }

    /// Whether an analysis of `other` holds for this too.
    pub fn is_same(&self, other: &Self) -> bool {
        let all = |it: &Self| -> Vec<*const File> {
            it.files.iter().chain(&it.package.manifest).map(Arc::as_ptr).collect()
        };
        all(self) == all(other)
    }

    /// Reads the grammar. Gives also the files in the order of the result's sources.
    pub fn load(&self, diagnostics: &mut Diagnostics) -> (Loaded, Files) {
        self.load_with(None, diagnostics)
    }

    /// Reads the grammar with another text for one of its files, if `changed` has one.
    pub fn load_with(
        &self,
        changed: Option<(&Path, &str)>,
        diagnostics: &mut Diagnostics,
    ) -> (Loaded, Files) {
        let provider = Provider { files: &self.files, changed, read: RefCell::default() };
        let path = &self.root().path;
        let base = self.package.folder().or(path.parent()).unwrap_or(Path::new(""));
        let root = Root { path, bytes: None, base };
        let loaded = load_from(&provider, &root, &self.package.options.limits, diagnostics);
        // A file that was read is missing from the sources if it was too large or not text.
        let mut read = provider.read.into_inner().into_iter();
        let files = loaded.sources.files.iter().map(|source| {
            let is_changed = |file: &File| changed.is_some_and(|(path, _)| path == file.path);
            let is_source =
                |file: &Arc<File>| is_changed(file) || file.text.as_str() == source.text;
            read.find(is_source).unwrap_or_else(|| self.root().clone())
        });
        let mut files: Vec<Arc<File>> = files.collect();
        if files.is_empty() {
            files.push(self.root().clone());
        }
        (loaded, files.into())
    }
}

struct Provider<'a> {
    files: &'a [Arc<File>],
    changed: Option<(&'a Path, &'a str)>,
    read: RefCell<Vec<Arc<File>>>,
}

impl FileProvider for Provider<'_> {
    fn read(&self, path: &Path, _most: u64) -> io::Result<Vec<u8>> {
        let path = identity(path);
        let Some(file) = self.files.iter().find(|file| file.path == path) else {
            let error = path.metadata().err();
            return Err(error.unwrap_or_else(|| io::Error::other("it is not a readable file")));
        };
        self.read.borrow_mut().push(file.clone());
        Ok(match self.changed {
            Some((changed, text)) if changed == path => text.as_bytes().to_vec(),
            _ => file.bytes.clone(),
        })
    }

    fn identity(&self, path: &Path) -> PathBuf {
        identity(path)
    }
}
