//! The Cargo package that a grammar lies in, and its settings.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::File;
use crate::build;
use crate::diagnostic::Diagnostic;
use crate::pipeline::Options;

/// How many entries of folders one search looks at. The nearest come first.
const MOST_ENTRIES: usize = 20_000;

/// What `[package.metadata.lrbuild]` says. A grammar outside any package has the defaults.
#[derive(Clone, Default)]
pub struct Package {
    pub manifest: Option<Arc<File>>,
    pub options: Options,
    pub warnings_as_errors: bool,
    /// What is wrong with the manifest. Its labels are places in that file.
    pub fault: Option<Diagnostic>,
}

impl Package {
    pub fn read(manifest: Arc<File>) -> Self {
        let read = build::manifest_choices(manifest.text.as_str());
        let (choices, fault) = match read {
            Ok(choices) => (choices, None),
            Err(fault) => (Default::default(), Some(fault)),
        };
        let warnings_as_errors = choices.warnings_as_errors.unwrap_or(false);
        Self { manifest: Some(manifest), options: choices.options(), warnings_as_errors, fault }
    }

    pub fn folder(&self) -> Option<&Path> {
        self.manifest.as_ref()?.path.parent()
    }
}

/// The nearest folder above `file` that has a manifest.
pub fn package_folder(file: &Path) -> Option<&Path> {
    let mut folders = file.ancestors().skip(1).filter(|folder| folder.has_root());
    folders.find(|folder| folder.join("Cargo.toml").is_file())
}

/// The files with this extension in `folder`. If `is_deep`, also those below it, but not in hidden
/// folders, in those of build tools, or behind links to folders.
pub fn files_under(folder: &Path, extension: &str, is_deep: bool) -> Vec<PathBuf> {
    let (mut found, mut entries) = (Vec::new(), 0);
    let mut folders = VecDeque::from([folder.to_owned()]);
    while let Some(folder) = folders.pop_front() {
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            entries += 1;
            let (name, path) = (entry.file_name(), entry.path());
            if entries > MOST_ENTRIES {
                folders.clear();
                break;
            } else if name.as_encoded_bytes().starts_with(b".") || name == "node_modules" {
                continue;
            } else if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                found.extend(path.extension().is_some_and(|it| it == extension).then_some(path));
            } else if is_deep && !path.join("CACHEDIR.TAG").exists() {
                folders.push_back(path);
            }
        }
    }
    found.sort();
    found
}
