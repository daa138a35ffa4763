//! Reads the settings in `[package.metadata.lrbuild]`.
//!
//! The keys are matched by hand: serde's derive would add a tenth to every user's cold build.

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue, ValueDeserializer};

use super::cargo;
use super::error::Error;
use super::settings::Choices;
use crate::base::Collect;
use crate::diagnostic::{Colour, Diagnostic, render};
use crate::settings::Algorithm;
use crate::source::{FileId, Loc, Sources};

const KEYS: [&str; 9] = [
    "folders",
    "algorithm",
    "max-states",
    "max-lexer-states",
    "max-productions",
    "max-file-bytes",
    "max-fork-steps",
    "report",
    "warnings-as-errors",
];

/// A package's `Cargo.toml`. It is the only file of `sources`, so that errors can quote it.
pub struct Manifest {
    sources: Sources,
}

impl Manifest {
    pub fn read(package: &Path) -> Result<Self, Error> {
        let path = package.join("Cargo.toml");
        cargo::watch(&path);
        let mut sources = Sources::default();
        let bytes = std::fs::read(&path).map_err(|cause| Error::of_file("read", &path, &cause))?;
        sources.add("Cargo.toml", &bytes).map_err(|cause| Error::of_file("read", &path, &cause))?;
        Ok(Self { sources })
    }

    pub fn text(&self) -> &str {
        &self.sources.files[FileId::ROOT].text
    }

    pub fn choices(&self) -> Result<Choices, Error> {
        choices(self.text())
            .map_err(|error| Error::of_diagnostics(&[render(&error, &self.sources, Colour::Plain)]))
    }
}

fn error(message: &str, at: Range<usize>) -> Diagnostic {
    Diagnostic::error(message).at(Loc::new(FileId::ROOT, at.start, at.end), "")
}

pub fn choices(text: &str) -> Result<Choices, Diagnostic> {
    let manifest =
        DeTable::parse(text).map_err(|e| error(e.message(), e.span().unwrap_or_default()))?;
    let mut choices = Choices::default();
    let metadata =
        manifest.get_ref().get("package").and_then(|package| package.get_ref().get("metadata"));
    let Some(ours) = metadata.and_then(|metadata| metadata.get_ref().get("lrbuild")) else {
        return Ok(choices);
    };
    for (key, value) in
        ours.get_ref().as_table().ok_or_else(|| error("this is not a table", ours.span()))?
    {
        match &**key.get_ref() {
            "folders" => {
                let folders = typed::<Vec<String>>(value)?.unwrap_or_default();
                choices.folders = Some(folders.iter().map(PathBuf::from).collect_vec());
            }
            "algorithm" => {
                let algorithm =
                    typed::<String>(value)?.map(|name| Algorithm::named(&name)).transpose();
                choices.algorithm = algorithm.map_err(|why: String| error(&why, value.span()))?;
            }
            "max-states" => choices.max_states = typed(value)?,
            "max-lexer-states" => choices.max_lexer_states = typed(value)?,
            "max-productions" => choices.max_productions = typed(value)?,
            "max-file-bytes" => choices.max_file_bytes = typed(value)?,
            "max-fork-steps" => choices.max_fork_steps = typed(value)?,
            "report" => choices.report = typed(value)?,
            "warnings-as-errors" => choices.warnings_as_errors = typed(value)?,
            other => {
                let message =
                    format!("[package.metadata.lrbuild] has no key `{}`", other.escape_debug());
                return Err(error(&message, key.span())
                    .suggest(other, KEYS)
                    .note(format!("its keys are: {}", KEYS.join(", "))));
            }
        }
    }
    Ok(choices)
}

fn typed<T: DeserializeOwned>(value: &Spanned<DeValue<'_>>) -> Result<Option<T>, Diagnostic> {
    T::deserialize(ValueDeserializer::from(value.clone()))
        .map(Some)
        .map_err(|e| error(e.message(), value.span()))
}
