//! The record of one grammar's last build. Cargo runs the script after any change in a watched
//! folder, also to a Rust file, and this makes that run do no work.

use std::path::PathBuf;

use super::discover::GrammarFile;
use super::error::Result;
use super::outputs;
use super::settings::Settings;

use crate::base::files::fingerprint;

pub struct Stamp {
    /// A hash of the inputs, the settings and the generator. The stamp is fresh while it is the same.
    fingerprint: u64,
    /// Whether the grammar has a `pub` rule. A faulty one counts as if it had.
    pub has_entry: bool,
    /// The paths of the grammar and, after it, of its imports.
    pub inputs: Vec<PathBuf>,
    pub warnings: Vec<Warning>,
    /// The extension and the text of each file to write.
    pub outputs: Vec<(String, String)>,
}

/// A warning as it is printed.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Warning {
    pub text: String,
    /// An advisory warning never fails a build.
    pub is_advisory: bool,
}

/// Ends each field of the saved form. Texts that hold one are not saved.
const END: char = '\0';

fn path(grammar: &GrammarFile, settings: &Settings) -> PathBuf {
    outputs::private_folder(settings).join(format!("{:016x}.stamp", fingerprint(0, &grammar.path)))
}

impl Stamp {
    /// `contents` is the fingerprint of the inputs.
    pub fn new(inputs: Vec<PathBuf>, contents: u64, settings: &Settings) -> Self {
        // The generator is part of the running script, and can change while its version does not.
        let script = std::env::current_exe()
            .and_then(std::fs::metadata)
            .map(|script| (script.len(), script.modified().ok()));
        let choices = (
            settings.options,
            settings.report,
            settings.strictness,
            &settings.package,
            &settings.runtime,
        );
        let fingerprint = fingerprint(
            contents,
            &format!("{} {:?} {choices:?}", env!("CARGO_PKG_VERSION"), script.ok()),
        );
        Self { fingerprint, has_entry: false, inputs, warnings: Vec::new(), outputs: Vec::new() }
    }

    pub fn load_if_fresh(grammar: &GrammarFile, settings: &Settings) -> Option<Self> {
        let text = std::fs::read_to_string(path(grammar, settings)).ok()?;
        let (mut saved, mut has_entry, mut contents) = (None, false, 0);
        let (mut inputs, mut warnings, mut outputs) = (Vec::new(), Vec::new(), Vec::new());
        for field in text.split_terminator(END) {
            match field.split_once('=')? {
                ("fingerprint", value) => saved = value.parse().ok(),
                ("entry", value) => has_entry = value.parse().ok()?,
                ("input", path) => {
                    contents = fingerprint(contents, std::fs::read(path).ok()?.as_slice());
                    inputs.push(path.into());
                }
                (key @ ("warning" | "advisory"), text) => {
                    warnings
                        .push(Warning { text: text.to_owned(), is_advisory: key == "advisory" });
                }
                (extension, text) => outputs.push((extension.to_owned(), text.to_owned())),
            }
        }
        let stamp = Self { has_entry, warnings, outputs, ..Self::new(inputs, contents, settings) };
        (Some(stamp.fingerprint) == saved).then_some(stamp)
    }

    pub fn save(&self, grammar: &GrammarFile, settings: &Settings) -> Result<()> {
        let (mut text, mut is_sound) = (String::new(), true);
        let mut add = |key: &str, value: &str| {
            is_sound &= !value.contains(END);
            text += &format!("{key}={value}{END}");
        };
        add("fingerprint", &self.fingerprint.to_string());
        add("entry", &self.has_entry.to_string());
        for input in &self.inputs {
            add("input", &input.to_string_lossy());
        }
        for warning in &self.warnings {
            add(if warning.is_advisory { "advisory" } else { "warning" }, &warning.text);
        }
        for (extension, output) in &self.outputs {
            add(extension, output);
        }
        outputs::write(&path(grammar, settings), if is_sound { &text } else { "" })
    }
}
