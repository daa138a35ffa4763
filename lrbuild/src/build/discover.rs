//! Finds the grammars, and has Cargo watch the folders that they lie in.

use std::path::{Path, PathBuf};

use super::cargo::watch;
use super::error::{Error, Result};
use super::settings::Settings;
use crate::base::{PushAll, sort};

pub struct GrammarFile {
    pub path: PathBuf,
    /// The path from the folder that it was found in, which its module has in `OUT_DIR`.
    pub relative: PathBuf,
}

impl GrammarFile {
    /// The name that messages give the file: its path from the package's folder.
    pub fn name(&self, settings: &Settings) -> String {
        self.path
            .strip_prefix(&settings.package)
            .unwrap_or(&self.path)
            .to_string_lossy()
            .replace(char::is_control, "\u{FFFD}")
    }
}

/// All grammars, sorted by folder and then by path.
pub fn grammars(settings: &Settings) -> Result<Vec<GrammarFile>> {
    let mut found = Vec::new();
    settings.folders.iter().for_each(|folder| watch_folder(folder, settings));
    for folder in &settings.folders {
        let mut paths = Vec::new();
        search(folder, &mut Vec::new(), &mut paths)?;
        sort(&mut paths);
        found.push_all(paths.into_iter().map(|path| GrammarFile {
            relative: path.strip_prefix(folder).unwrap_or(&path).to_owned(),
            path,
        }));
    }
    Ok(found)
}

/// Watching a folder that holds Cargo's own, or is likely to, would make every build stale.
fn watch_folder(folder: &Path, settings: &Settings) {
    let holds = |outer: &Path, inner: &Path| {
        (outer.canonicalize().ok().zip(inner.canonicalize().ok()))
            .is_some_and(|(outer, inner)| inner.starts_with(outer))
    };
    if !holds(folder, &settings.scratch) && !holds(folder, &settings.package) {
        return watch(folder);
    }
    let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths
        .filter(|path| path.is_dir() && !is_hidden(path) && !is_cache(path))
        .filter(|path| !holds(path, &settings.scratch))
        .for_each(|path| watch(&path));
}

/// `above` holds the folders on the way here, so that a link to one of them is not followed.
fn search(folder: &Path, above: &mut Vec<PathBuf>, paths: &mut Vec<PathBuf>) -> Result<()> {
    let unreadable = |cause| Error::of_file("look for grammars in", folder, &cause);
    let real = folder.canonicalize().map_err(unreadable)?;
    if (!above.is_empty() && is_cache(folder)) || above.iter().any(|open| open.starts_with(&real)) {
        return Ok(());
    }
    above.push(real);
    for entry in std::fs::read_dir(folder).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let path = entry.path();
        if is_hidden(&path) {
            continue;
        }
        if path.is_dir() {
            search(&path, above, paths)?;
        } else if path.is_file() && path.extension().is_some_and(|extension| extension == "lr") {
            paths.push(path);
        }
    }
    above.pop();
    Ok(())
}

/// Editors and file systems leave hidden files, such as `.#calc.lr` and `._calc.lr`.
fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Whether the folder is marked as a cache, as Cargo's target folder is.
fn is_cache(folder: &Path) -> bool {
    folder.join("CACHEDIR.TAG").exists()
}
