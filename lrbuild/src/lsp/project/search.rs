//! Finds files in a folder, with a bound on the work.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};

/// How many entries of folders one search looks at. The nearest come first.
const MOST_ENTRIES: usize = 20_000;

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
