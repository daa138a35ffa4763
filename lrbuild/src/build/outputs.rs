//! Writes a build's files. Those of grammars that have failed or are gone are removed, so that no
//! stale module is compiled.

use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::error::{Error, Result};
use super::settings::Settings;
use crate::base::Collect;
use crate::base::files::{fingerprint, write_atomically};

/// One script may build several configurations into one folder, and none of them can see the
/// others. These are the files that each has written, by its `identity`.
static WRITTEN: Mutex<Vec<(u64, Vec<PathBuf>)>> = Mutex::new(Vec::new());

/// Replaces a file in one step, and makes its folder if need be.
pub fn write(path: &Path, text: &str) -> Result<()> {
    let folder = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    folder
        .and_then(|()| write_atomically(path, text.as_bytes()))
        .map_err(|cause| Error::of_file("write", path, &cause))
}

/// The folder of the stamps, and of the lists of files that were written.
pub fn private_folder(settings: &Settings) -> PathBuf {
    settings.scratch.join(".lrbuild")
}

/// Tells the configurations of one script apart.
fn identity(settings: &Settings) -> u64 {
    fingerprint(0, &(&settings.folders, &settings.out_dir))
}

/// Whether another configuration of this run has written `path`.
pub fn is_written_by_another(settings: &Settings, path: &Path) -> bool {
    let written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let others = written.iter().filter(|(writer, _)| *writer != identity(settings));
    others.flat_map(|(_, paths)| paths).any(|other| other == path)
}

/// Of the files that earlier runs wrote, keeps `paths` and those that this run has written. A later
/// configuration of this run gets its own back from their stamps.
pub fn keep_only(settings: &Settings, paths: Vec<PathBuf>) -> Result<()> {
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let own = identity(settings);
    written.retain(|(writer, _)| *writer != own);
    written.push((own, paths));
    let current = written
        .iter()
        .flat_map(|(_, paths)| paths)
        .filter_map(|path| path.strip_prefix(&settings.out_dir).ok());
    let current: Vec<String> =
        current.map(|path| path.to_string_lossy().into_owned()).collect_vec();

    // Cargo may watch a folder of the user's, where removing and writing again would never settle.
    let owner = if settings.out_dir == settings.scratch { 0 } else { own };
    let list = private_folder(settings).join(format!("{owner:016x}.outputs"));
    for old in std::fs::read_to_string(&list).unwrap_or_default().split_terminator('\0') {
        let is_inside =
            Path::new(old).components().all(|part| matches!(part, Component::Normal(_)));
        if is_inside && !current.iter().any(|path| path == old) {
            let removed = std::fs::remove_file(settings.out_dir.join(old));
            removed
                .or_else(|e| if e.kind() == ErrorKind::NotFound { Ok(()) } else { Err(e) })
                .map_err(|cause| Error::of_file("remove", Path::new(old), &cause))?;
        }
    }
    write(&list, &current.iter().map(|path| format!("{path}\0")).collect::<String>())
}
