//! The flag `--output`: a file that is written whole or not at all, or else standard output.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use clap::Args;
use serde_json::Value;

use super::files::{cannot_write, is_stdin};
use super::formats::Format;
use super::grammar_args::GrammarArgs;
use super::loaded::LoadedGrammar;
use super::{Outcome, json, output};
use crate::base::files::write_atomically;

#[derive(Args)]
pub struct Destination {
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl GrammarArgs {
    /// Reads the grammar as `read` does, but refuses a destination that is a file of the grammar.
    pub fn read_for(&self, destination: &Destination) -> Outcome<LoadedGrammar> {
        let loaded = self.read()?;
        for path in loaded.paths.iter().chain([&self.path]) {
            destination.must_not_replace(path, "the grammar itself")?;
        }
        Ok(loaded)
    }
}

impl Destination {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !is_stdin(path))
    }

    /// Fails if the output would replace the file `path`. The message calls that file `what`.
    pub fn must_not_replace(&self, path: &Path, what: &str) -> Outcome {
        let own = self.file().and_then(|file| file.canonicalize().ok());
        if own.is_some() && own == path.canonicalize().ok() {
            return Err(anyhow!("the output would replace {what}").into());
        }
        Ok(())
    }

    pub fn write(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
        let Some(path) = self.file() else {
            return output::print_with(write);
        };
        let mut bytes = Vec::new();
        let written = write(&mut bytes).and_then(|()| write_atomically(path, &bytes));
        Ok(written.with_context(|| cannot_write(path))?)
    }

    /// Writes the text that `facts` has under `key`, and reports the warnings. In the format JSON,
    /// all `facts` are printed, with the warnings among them.
    pub fn deliver(
        &self,
        mut facts: Value,
        key: &str,
        loaded: &mut LoadedGrammar,
        format: Format,
    ) -> Outcome {
        if self.file().is_some() || format == Format::Text {
            self.write(|out| out.write_all(facts[key].as_str().unwrap_or_default().as_bytes()))?;
        }
        if format == Format::Text {
            return loaded.report(format);
        }
        facts["diagnostics"] = json::diagnostics(&loaded.diagnostics, &loaded.sources);
        output::print_json(&facts)
    }

    pub fn write_json(&self, value: &Value) -> Outcome {
        self.write(|out| writeln!(out, "{value:#}"))
    }
}
