//! The open documents, the files on disk, and which grammars each of them is part of.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use gen_lsp_types::{self as lsp, TextDocumentContentChangeEvent as Change};

use super::file::File;
use super::grammar::GrammarFiles;
use super::package::{Package, package_folder};
use super::search::files_under;
use super::uri::{self, identity};
use crate::base::{Map, Set};
use crate::lsp::text::{self, Encoding};
use crate::syntax::files::{Disk, FileProvider};

/// No more of a file on disk is read. The reader refuses less, unless its limit is raised.
const MOST_BYTES: u64 = 64 << 20;

/// When a file was last changed, and its size.
type Stamp = (Option<SystemTime>, u64);

struct Document {
    /// The text as the client has it.
    original: String,
    file: Arc<File>,
}

#[derive(Default)]
pub struct Workspace {
    /// The folders that the client has open.
    pub folders: Vec<PathBuf>,
    open: BTreeMap<PathBuf, Document>,
    /// Each file that was read from the disk.
    saved: Map<PathBuf, (Stamp, Arc<File>)>,
    packages: Map<PathBuf, Package>,
    /// The `.lr` files under each folder that has been searched, deeply or not.
    searched: Map<(PathBuf, bool), Vec<PathBuf>>,
}

impl Workspace {
    pub fn open(&mut self, document: lsp::TextDocumentItem) {
        let lsp::TextDocumentItem { uri, version, text: original, .. } = document;
        let path = uri::key(&uri);
        let file = File::open(path.clone(), uri, version, &original);
        self.open.insert(path, Document { original, file });
    }

    /// Makes the changes in order. Those to a document that is not open are ignored.
    pub fn change(&mut self, params: lsp::DidChangeTextDocumentParams, encoding: Encoding) {
        let uri = params.text_document.text_document_identifier.uri;
        let path = self.key(&uri);
        let Some(Document { original, file }) = self.open.get_mut(&path) else { return };
        for change in params.content_changes {
            match change {
                Change::TextDocumentContentChangePartial(part) => {
                    text::apply(original, part.range, &part.text, encoding);
                }
                Change::TextDocumentContentChangeWholeDocument(whole) => *original = whole.text,
            }
        }
        *file = File::open(path, uri, params.text_document.version, original);
    }

    pub fn close(&mut self, uri: &lsp::Uri) {
        self.open.remove(&self.key(uri));
    }

    /// The identity of a document. An open one keeps it, whatever happens on disk meanwhile.
    pub fn key(&self, uri: &lsp::Uri) -> PathBuf {
        let open = self.open_files().find(|file| file.uri == *uri);
        open.map_or_else(|| uri::key(uri), |file| file.path.clone())
    }

    /// Has the folders searched again when they are next needed.
    pub fn forget_folders(&mut self) {
        self.searched.clear();
    }

    pub fn open_files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.open.values().map(|document| &document.file)
    }

    /// The present version of the file with this identity.
    pub fn file(&mut self, path: &Path) -> Option<Arc<File>> {
        if let Some(document) = self.open.get(path) {
            return Some(document.file.clone());
        }
        // To read a pipe or a device could take for ever, or take the client's own messages.
        let metadata = path.metadata().ok().filter(|it| it.is_file() && path.has_root())?;
        let stamp = (metadata.modified().ok(), metadata.len());
        if self.saved.get(path).is_none_or(|(known, _)| *known != stamp) {
            let file = File::saved(path.to_owned(), Disk.read(path, MOST_BYTES).ok()?);
            self.saved.insert(path.to_owned(), (stamp, file));
        }
        Some(self.saved[path].1.clone())
    }

    /// `root` and all that it imports.
    fn closure(&mut self, root: Arc<File>) -> Vec<Arc<File>> {
        let mut seen: Set<PathBuf> = [root.path.clone()].into_iter().collect();
        let mut unread = root.imports(&root.path);
        let mut files = vec![root];
        while let Some(path) = unread.pop() {
            let identity = identity(&path);
            if seen.insert(identity.clone())
                && let Some(file) = self.file(&identity)
            {
                unread.extend(file.imports(&path));
                files.push(file);
            }
        }
        files
    }

    /// The grammar whose first file is `root`.
    pub fn grammar(&mut self, root: Arc<File>) -> GrammarFiles {
        let manifest = package_folder(&root.path).map(|folder| folder.join("Cargo.toml"));
        let package = manifest.and_then(|path| self.file(&path)).map(|manifest| {
            let is_fresh =
                |known: &&Package| known.manifest.iter().any(|it| Arc::ptr_eq(it, &manifest));
            self.packages.get(&manifest.path).filter(is_fresh).cloned().unwrap_or_else(|| {
                let package = Package::read(manifest.clone());
                self.packages.insert(manifest.path.clone(), package.clone());
                package
            })
        });
        GrammarFiles { files: self.closure(root).into(), package: package.unwrap_or_default() }
    }

    /// The `.lr` files that are open, in the client's folders, or in the package of `path`. A file
    /// outside any package has the files of its own folder for neighbours.
    pub fn neighbours(&mut self, path: Option<&Path>) -> Vec<Arc<File>> {
        let mut folders: Vec<_> = self.folders.iter().map(|it| (it.clone(), true)).collect();
        if let Some(path) = path.filter(|path| path.has_root()) {
            let package = package_folder(path).map(|folder| (folder.to_owned(), true));
            folders.extend(package.or(path.parent().map(|folder| (folder.to_owned(), false))));
        }
        let mut paths: BTreeSet<PathBuf> = self.open.keys().cloned().collect();
        for folder in folders {
            let search = |(folder, is_deep): &(PathBuf, bool)| {
                files_under(folder, "lr", *is_deep).iter().map(|it| identity(it)).collect()
            };
            paths.extend(self.searched.entry(folder).or_insert_with_key(search).iter().cloned());
        }
        paths.iter().filter_map(|path| self.file(path)).collect()
    }

    /// The grammars that `file` is part of, of which there is at least one.
    ///
    /// As in a build, each file with an entry point starts a grammar. A file that none of those
    /// reaches is read with the files that import it, or else alone.
    pub fn grammars_of(&mut self, file: &Arc<File>) -> Vec<GrammarFiles> {
        let mut importers = Vec::new();
        for other in self.neighbours(Some(&file.path)) {
            if other.path != file.path && !other.imports(&other.path).is_empty() {
                let files = self.closure(other);
                if files.iter().any(|it| it.path == file.path) {
                    importers.push(files);
                }
            }
        }
        if importers.is_empty() {
            return vec![self.grammar(file.clone())];
        }
        let firsts = std::iter::once(file).chain(importers.iter().map(|files| &files[0]));
        let has_entry = |first: &&Arc<File>| first.index().has_entry();
        let mut roots: Vec<Arc<File>> = firsts.filter(has_entry).cloned().collect();
        // A file that imports an entry point has one too.
        let inherits = |files: &&Vec<Arc<File>>| {
            !files[0].index().has_entry() && files.iter().any(|it| it.index().has_entry())
        };
        roots.extend(importers.iter().filter(inherits).map(|files| files[0].clone()));
        if roots.is_empty() {
            roots.extend(importers.iter().max_by_key(|files| files.len()).map(|it| it[0].clone()));
        }
        roots.into_iter().map(|root| self.grammar(root)).collect()
    }
}
