//! Reads a grammar's files: the first, and all that it imports.

use std::io::Read;
use std::path::{Component, Path, PathBuf};

use super::lr;
use super::tree::{Document, Notation, Text};
use crate::base::Set;
use crate::base::files::fingerprint;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::settings::{Limits, raise_hint};
use crate::source::{FileId, Sources};

/// How deep imports may nest.
const DEEPEST: usize = 64;

pub struct Loaded {
    pub sources: Sources,
    /// Incomplete if there were errors.
    pub document: Document,
    /// Every path that was read or looked for.
    pub paths: Vec<PathBuf>,
    /// Of their contents as they were read.
    pub fingerprint: u64,
}

/// The first file of a grammar.
pub struct Root<'a> {
    pub path: &'a Path,
    /// Its contents, if they are not to be read from `path`.
    pub bytes: Option<&'a [u8]>,
    pub notation: Notation,
    /// Messages name files relative to this folder, where they can.
    pub base: &'a Path,
}

pub fn load(root: &Root<'_>, limits: &Limits, diagnostics: &mut Diagnostics) -> Loaded {
    let document = Document { notation: root.notation, ..Document::default() };
    let mut loader = Loader {
        loaded: Loaded { sources: Sources::default(), document, paths: Vec::new(), fingerprint: 0 },
        diagnostics,
        base: root.base,
        room: limits.file_bytes,
        limit: limits.file_bytes,
        seen: Set::default(),
        open: Vec::new(),
        ranks: 0,
    };
    match loader.open(root.path, root.bytes) {
        Ok(Some(file)) => match root.notation {
            Notation::Lr => loader.read_lr(root.path, file),
            #[cfg(not(feature = "cli"))]
            _ => loader.read_lr(root.path, file),
            #[cfg(feature = "cli")]
            other => {
                loader.loaded.document =
                    crate::notations::read(other, &loader.loaded.sources, file, loader.diagnostics)
            }
        },
        Ok(None) => {}
        Err(error) => loader.diagnostics.push(error),
    }
    loader.loaded
}

pub(super) struct Loader<'a> {
    pub loaded: Loaded,
    pub diagnostics: &'a mut Diagnostics,
    base: &'a Path,
    /// The bytes that may still be read, of `limit`.
    room: usize,
    limit: usize,
    seen: Set<PathBuf>,
    /// The files being read, outermost first.
    open: Vec<PathBuf>,
    ranks: u32,
}

impl Loader<'_> {
    pub fn next_rank(&mut self) -> u32 {
        self.ranks += 1;
        self.ranks
    }

    /// Adds the items of the file that the current one names, unless they are there already.
    pub fn import(&mut self, name: &Text) {
        let folder = self.open.last().and_then(|path| path.parent()).unwrap_or(Path::new(""));
        let path = folder.join(&name.text);
        let opened = if self.open.len() >= DEEPEST {
            Err(Diagnostic::error(format!("imports nest more than {DEEPEST} deep")))
        } else if name.text.contains(char::is_control) {
            Err(Diagnostic::error("the name of an imported file cannot hold a control character"))
        } else {
            self.open(&path, None)
        };
        match opened {
            Ok(Some(file)) => self.read_lr(&path, file),
            Ok(None) => {}
            Err(error) => self.diagnostics.push(error.at(name.loc, "imported here")),
        }
    }

    fn read_lr(&mut self, path: &Path, file: FileId) {
        self.open.push(path.to_owned());
        lr::read(self, file);
        self.open.pop();
    }

    /// `None` if the file has been read before.
    fn open(&mut self, path: &Path, bytes: Option<&[u8]>) -> Result<Option<FileId>, Diagnostic> {
        if !self.seen.insert(path.canonicalize().unwrap_or_else(|_| path.to_owned())) {
            return Ok(None);
        }
        self.loaded.paths.push(path.to_owned());
        let name = display_name(path, self.base);
        let unreadable =
            |why: &dyn std::fmt::Display| Diagnostic::error(format!("cannot read `{name}`: {why}"));
        let mut contents = Vec::new();
        if bytes.is_none() {
            let most = (self.room as u64).saturating_add(1);
            let read =
                std::fs::File::open(path).and_then(|f| f.take(most).read_to_end(&mut contents));
            read.map_err(|error| unreadable(&error))?;
        }
        let bytes = bytes.unwrap_or(&contents);
        self.loaded.fingerprint = fingerprint(self.loaded.fingerprint, bytes);
        // Places are 32 bits wide, and decoding can double the size.
        let fits = self.room.checked_sub(bytes.len()).filter(|_| bytes.len() < 1 << 30);
        self.room = fits.ok_or_else(|| {
            let why = format!("the grammar is larger than {} bytes", self.limit.min(1 << 30));
            raise_hint(unreadable(&why), "max-file-bytes")
        })?;
        self.loaded.sources.add(&name, bytes).map(Some).map_err(|error| unreadable(&error))
    }
}

/// `path` from `base`, with `/` and no needless `..`, so that it reads the same everywhere.
fn display_name(path: &Path, base: &Path) -> String {
    let mut parts: Vec<String> = Vec::new();
    for component in path.strip_prefix(base).unwrap_or(path).components() {
        let can_climb = parts.last().is_some_and(|last| !last.is_empty() && last != "..");
        match component {
            Component::CurDir => {}
            Component::ParentDir if can_climb => drop(parts.pop()),
            Component::RootDir if parts.is_empty() => parts.push(String::new()),
            Component::RootDir => {}
            other => parts.push(other.as_os_str().to_string_lossy().into_owned()),
        }
    }
    parts.join("/")
}
