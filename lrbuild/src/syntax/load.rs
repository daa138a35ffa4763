//! Reads a grammar's files: the first, and all that it imports.

use std::path::{Component, Path, PathBuf};

use super::encoding::check_encoding;
use super::files::{Disk, FileProvider};
use super::lr::lossless::ScannedFile;
use super::lr::{self, Builder, FileState};
use super::rust::LexemeKind;
use super::tree::{Docs, Document, Text};
use crate::base::files::fingerprint;
use crate::base::{Set, sort_by_key};
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::settings::{Limits, raise_hint};
use crate::source::{FileId, Loc, Sources};

/// How deep imports may nest.
const DEEPEST: usize = 64;

/// No file may be this large, since places are 32 bits wide and decoding can double the size.
pub const TOO_LARGE: usize = 1 << 30;

pub struct Loaded {
    pub sources: Sources,
    /// After an error this is incomplete, and its `damage` says how.
    pub document: Document,
    /// Every path that was read or looked for.
    pub paths: Vec<PathBuf>,
    /// A hash of the files' contents as they were read.
    pub fingerprint: u64,
}

/// The first file of a grammar.
pub struct Root<'a> {
    pub path: &'a Path,
    /// Its contents, if they are not to be read from `path`.
    pub bytes: Option<&'a [u8]>,
    /// Messages name files relative to this folder, where they can.
    pub base: &'a Path,
}

/// Reads a `.lr` grammar from the disk.
pub fn load(root: &Root<'_>, limits: &Limits, diagnostics: &mut Diagnostics) -> Loaded {
    load_from(&Disk, root, limits, diagnostics)
}

/// Reads a `.lr` grammar whose files come from `provider`.
pub fn load_from(
    provider: &dyn FileProvider,
    root: &Root<'_>,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
) -> Loaded {
    let files = Files::new(provider, root.base, limits);
    let mut loader = Loader { files, builder: Builder::default(), diagnostics };
    match loader.files.open(root.path, root.bytes) {
        Ok(Some(file)) => loader.builder.document.docs = loader.add_file(root.path, file, 1),
        Ok(None) => {}
        Err(error) => loader.lose_file(error),
    }
    if !loader.builder.document.damage.is_any() {
        loader.builder.idle_attributes().into_iter().for_each(|it| loader.diagnostics.push(it));
    }
    loader.files.with_document(loader.builder.document)
}

/// Reads a grammar of one file in another notation, which `read` knows.
#[cfg(feature = "cli")]
pub fn load_with(
    root: &Root<'_>,
    limits: &Limits,
    diagnostics: &mut Diagnostics,
    read: impl FnOnce(&Sources, FileId, &mut Diagnostics) -> Document,
) -> Loaded {
    let mut files = Files::new(&Disk, root.base, limits);
    let document = match diagnostics.keep(files.open(root.path, root.bytes)).flatten() {
        Some(file) => read(&files.sources, file, diagnostics),
        None => Document::default(),
    };
    files.with_document(document)
}

/// Adds `.lr` files to one document, each import in its place.
struct Loader<'a> {
    files: Files<'a>,
    builder: Builder,
    diagnostics: &'a mut Diagnostics,
}

impl Loader<'_> {
    /// Adds the items of a file that is `depth` files deep, and gives its own docs.
    fn add_file(&mut self, path: &Path, file: FileId, depth: usize) -> Docs {
        let (tree, mut faults) = lr::parse(file, &self.files.sources.files[file].text);
        add_encoding_faults(&self.files.sources, &tree.file, &mut faults);
        let mut state = FileState::new(&tree.file, faults);
        for item in &tree.root.children {
            if let Some(name) = self.builder.add_item(&mut state, item) {
                self.import(path, &name, depth + 1);
            }
        }
        let (docs, mut faults) = self.builder.end_file(state);
        sort_by_key(&mut faults, |fault| fault.labels.first().map(|label| label.loc.start));
        for fault in faults {
            self.builder.document.damage.has_faults |= fault.severity == Severity::Error;
            self.diagnostics.push(fault);
        }
        docs
    }

    /// Adds the items of the file that `importer` names, unless they are there already.
    fn import(&mut self, importer: &Path, name: &Text, depth: usize) {
        let path = importer.parent().unwrap_or(Path::new("")).join(&name.text);
        let opened = if depth > DEEPEST {
            Err(Diagnostic::error(format!("imports nest more than {DEEPEST} deep")))
        } else if name.text.contains(char::is_control) {
            Err(Diagnostic::error("the name of an imported file cannot hold a control character"))
        } else if self.diagnostics.is_full() {
            return;
        } else {
            self.files.open(&path, None)
        };
        match opened {
            Ok(Some(file)) => _ = self.add_file(&path, file, depth),
            Ok(None) => {}
            Err(error) => self.lose_file(error.at(name.loc, "imported here")),
        }
    }

    fn lose_file(&mut self, error: Diagnostic) {
        let damage = &mut self.builder.document.damage;
        (damage.has_faults, damage.has_lost_file) = (true, true);
        self.diagnostics.push(error);
    }
}

/// Reports each lexeme but a comment that holds a byte of an unknown code page. That takes the
/// place of any other fault at the lexeme, which was about a guessed character.
fn add_encoding_faults(sources: &Sources, file: &ScannedFile, faults: &mut Vec<Diagnostic>) {
    if sources.first_guess(Loc::new(file.id, 0, file.text.len())).is_none() {
        return;
    }
    for lexeme in &file.lexemes {
        let loc = file.loc_of(&lexeme.range);
        if !lexeme.kind.is_trivia()
            && !matches!(lexeme.kind, LexemeKind::OuterDoc | LexemeKind::InnerDoc)
            && faults.len() <= Diagnostics::MOST_ERRORS
            && let Err(error) = check_encoding(sources, loc)
        {
            faults.retain(|fault| fault.labels.first().is_none_or(|it| it.loc.start != loc.start));
            faults.push(error);
        }
    }
}

/// The files that have been opened, within the limit on their size.
struct Files<'a> {
    provider: &'a dyn FileProvider,
    base: &'a Path,
    sources: Sources,
    paths: Vec<PathBuf>,
    fingerprint: u64,
    /// The most bytes in all files together, and how many of those are left.
    limit: usize,
    room: usize,
    seen: Set<PathBuf>,
}

impl<'a> Files<'a> {
    fn new(provider: &'a dyn FileProvider, base: &'a Path, limits: &Limits) -> Self {
        Self {
            provider,
            base,
            sources: Sources::default(),
            paths: Vec::new(),
            fingerprint: 0,
            limit: limits.file_bytes,
            room: limits.file_bytes,
            seen: Set::default(),
        }
    }

    /// Adds a file to the sources. It gives `None` if the file has been opened before.
    fn open(&mut self, path: &Path, bytes: Option<&[u8]>) -> Result<Option<FileId>, Diagnostic> {
        if !self.seen.insert(self.provider.identity(path)) {
            return Ok(None);
        }
        self.paths.push(path.to_owned());
        let name = display_name(path, self.base);
        let unreadable =
            |why: &dyn std::fmt::Display| Diagnostic::error(format!("cannot read `{name}`: {why}"));
        let contents;
        let bytes = match bytes {
            Some(bytes) => bytes,
            None => {
                let most = (self.room as u64).saturating_add(1);
                contents = self.provider.read(path, most).map_err(|error| unreadable(&error))?;
                &contents
            }
        };
        self.fingerprint = fingerprint(self.fingerprint, bytes);
        if bytes.len() > self.room || bytes.len() >= TOO_LARGE {
            let why = format!("the grammar is larger than {} bytes", self.limit.min(TOO_LARGE));
            return Err(raise_hint(unreadable(&why), "max-file-bytes"));
        }
        self.room -= bytes.len();
        self.sources.add(&name, bytes).map(Some).map_err(|error| unreadable(&error))
    }

    fn with_document(self, document: Document) -> Loaded {
        Loaded { sources: self.sources, document, paths: self.paths, fingerprint: self.fingerprint }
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
