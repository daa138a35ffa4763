//! One version of one file.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use gen_lsp_types::Uri;

use super::uri;
use crate::lsp::index::{Index, index};
use crate::lsp::text::Text;
use crate::settings::Limits;

/// A file never changes. An edit makes a new one, so threads can share it, and two are the same
/// version if they are the same `Arc`.
pub struct File {
    /// The file's identity; see `uri::key`.
    pub path: PathBuf,
    /// The client's own spelling, if the file is open.
    pub uri: Uri,
    /// Only an open file has a version.
    pub version: Option<i32>,
    /// What the reader is given.
    pub bytes: Vec<u8>,
    pub text: Text,
    index: OnceLock<Index>,
}

impl File {
    pub fn open(path: PathBuf, uri: Uri, version: i32, original: &str) -> Arc<Self> {
        let (bytes, text) = (original.as_bytes().to_vec(), Text::new(original));
        Arc::new(Self { path, uri, version: Some(version), bytes, text, index: OnceLock::new() })
    }

    pub fn saved(path: PathBuf, bytes: Vec<u8>) -> Arc<Self> {
        // The reader reports a file that cannot be decoded. An editor hides a byte-order mark.
        let decoded = lrbuild_runtime::decode(&bytes).map(|it| it.text).unwrap_or_default();
        let text = Text::new(decoded.strip_prefix('\u{FEFF}').unwrap_or(&decoded));
        let uri = uri::from_path(&path);
        Arc::new(Self { path, uri, version: None, bytes, text, index: OnceLock::new() })
    }

    /// The index, which is empty for a file beyond the default limit on a grammar's size.
    pub fn index(&self) -> &Index {
        let is_too_large = self.text.as_str().len() > Limits::default().file_bytes;
        self.index
            .get_or_init(|| if is_too_large { Index::default() } else { index(self.text.as_str()) })
    }

    /// The paths that the file imports, if it was reached by `path`.
    pub fn imports(&self, path: &Path) -> Vec<PathBuf> {
        // Most files need no index for this.
        let names = || self.index().imports.iter().map(|(name, _)| name);
        match path.parent() {
            Some(folder) if self.may_import() => names().map(|name| folder.join(name)).collect(),
            _ => Vec::new(),
        }
    }

    fn may_import(&self) -> bool {
        let text = self.text.as_str();
        text.match_indices("import")
            .any(|(at, word)| text[at + word.len()..].trim_start().starts_with(['"', '/']))
    }

    pub fn slice(&self, bytes: &Range<usize>) -> &str {
        &self.text.as_str()[bytes.clone()]
    }

    /// The file's name without its folder.
    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}
