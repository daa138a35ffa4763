//! The Cargo package that a grammar lies in, and its settings.

use std::path::Path;
use std::sync::Arc;

use super::file::File;
use crate::build;
use crate::diagnostic::Diagnostic;
use crate::pipeline::Options;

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
