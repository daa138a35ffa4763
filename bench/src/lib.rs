//! What the benchmark programs share.

pub mod command;
pub mod project;
pub mod report;

use std::path::{Path, PathBuf};

/// The folder that holds lrbuild's own workspace.
pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("bench/ lies in the checkout")
}

/// The folder of outside grammars and programs, if `LRBUILD_CORPUS` names one.
pub fn corpus() -> Option<PathBuf> {
    std::env::var_os("LRBUILD_CORPUS").and_then(|folder| std::path::absolute(folder).ok())
}

/// The files in and below `folder` that end in `.extension`, in order. Links are not followed.
pub fn files(folder: &Path, extension: &str) -> std::io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        let (path, kind) = (entry.path(), entry.file_type()?);
        if kind.is_dir() {
            found.extend(files(&path, extension)?);
        } else if kind.is_file() && path.extension().is_some_and(|ending| ending == extension) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}

/// The sources of the JDK, from Debian's package openjdk-17-source.
pub fn unpacked_jdk() -> anyhow::Result<tempfile::TempDir> {
    let (folder, mut jar) = (tempfile::tempdir()?, std::process::Command::new("jar"));
    let status =
        jar.args(["xf", "/usr/lib/jvm/openjdk-17/lib/src.zip"]).current_dir(&folder).status();
    let advice = "install openjdk-17-source, or name a folder of Java files";
    anyhow::ensure!(status.is_ok_and(|it| it.success()), advice);
    Ok(folder)
}
