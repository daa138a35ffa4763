//! Finds the inputs, and names the file that is stored beside each.

use std::path::{Path, PathBuf};

use anyhow::{Context, bail};

use crate::base::Set;
use crate::cli::files::{cannot_read, is_stdin};

const STORED: &str = "tree";

/// `a.json` has its tree in `a.json.tree`.
pub fn stored_beside(input: &Path) -> PathBuf {
    let mut path = input.as_os_str().to_owned();
    path.push(format!(".{STORED}"));
    path.into()
}

fn is_stored(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == STORED)
}

/// The files among `paths` and within the folders among them, each once, and sorted within a
/// folder. Stored trees and the files of the `grammar` are no inputs.
pub fn find(paths: &[PathBuf], grammar: &[PathBuf]) -> anyhow::Result<Vec<PathBuf>> {
    if paths.iter().any(|path| is_stdin(path)) {
        bail!("an input must be a file, since its tree is stored beside it");
    }
    // Each file and folder is visited once, so a link that leads in a circle does no harm.
    let mut seen: Set<PathBuf> = grammar.iter().filter_map(|it| it.canonicalize().ok()).collect();
    let mut pending: Vec<PathBuf> = paths.iter().rev().cloned().collect();
    let mut inputs = Vec::new();
    while let Some(path) = pending.pop() {
        let context = || cannot_read(&path);
        if !seen.insert(path.canonicalize().with_context(context)?) {
            continue;
        }
        if path.is_dir() {
            pending.extend(children(&path).with_context(context)?.into_iter().rev());
        } else if !is_stored(&path) {
            inputs.push(path);
        }
    }
    if inputs.is_empty() {
        bail!("there is no input file to test");
    }
    Ok(inputs)
}

/// The files and folders in `folder` that are not hidden.
fn children(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let mut children = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let path = entry.path();
        if !entry.file_name().as_encoded_bytes().starts_with(b".")
            && (path.is_file() || path.is_dir())
        {
            children.push(path);
        }
    }
    children.sort();
    Ok(children)
}
