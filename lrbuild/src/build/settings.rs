//! The settings of a build: those that a user has chosen, and those that hold in the end.

use std::path::PathBuf;

use crate::pipeline::Options;
use crate::settings::{Algorithm, Limits};

/// What the builder or the manifest has set. `None` leaves a setting to the other, or to its default.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    pub folders: Option<Vec<PathBuf>>,
    pub algorithm: Option<Algorithm>,
    pub max_states: Option<usize>,
    pub max_lexer_states: Option<usize>,
    pub max_productions: Option<usize>,
    pub max_file_bytes: Option<usize>,
    pub max_fork_steps: Option<usize>,
    pub report: Option<bool>,
    pub warnings_as_errors: Option<bool>,
}

impl Choices {
    /// Takes from `fallback` each setting that is not made here.
    pub fn or(self, fallback: Self) -> Self {
        Self {
            folders: self.folders.or(fallback.folders),
            algorithm: self.algorithm.or(fallback.algorithm),
            max_states: self.max_states.or(fallback.max_states),
            max_lexer_states: self.max_lexer_states.or(fallback.max_lexer_states),
            max_productions: self.max_productions.or(fallback.max_productions),
            max_file_bytes: self.max_file_bytes.or(fallback.max_file_bytes),
            max_fork_steps: self.max_fork_steps.or(fallback.max_fork_steps),
            report: self.report.or(fallback.report),
            warnings_as_errors: self.warnings_as_errors.or(fallback.warnings_as_errors),
        }
    }

    /// The settings that the pipeline takes, with their defaults filled in.
    pub fn options(&self) -> Options {
        let default = Limits::default();
        let limits = Limits {
            file_bytes: self.max_file_bytes.unwrap_or(default.file_bytes),
            productions: self.max_productions.unwrap_or(default.productions),
            lexer_states: self.max_lexer_states.unwrap_or(default.lexer_states),
            states: self.max_states.unwrap_or(default.states),
            fork_steps: self.max_fork_steps.unwrap_or(default.fork_steps),
        };
        Options { algorithm: self.algorithm.unwrap_or_default(), limits, ..Options::default() }
    }
}

/// All that a build depends on, beside its grammars.
pub struct Settings {
    /// The folder of the manifest.
    pub package: PathBuf,
    /// The folders that are searched for grammars. None is listed twice.
    pub folders: Vec<PathBuf>,
    pub out_dir: PathBuf,
    /// Where the records of earlier runs are kept: Cargo's `OUT_DIR`, if there is one.
    pub scratch: PathBuf,
    pub options: Options,
    /// The identifier by which the package's Rust code names the runtime.
    pub runtime: String,
    pub report: bool,
    pub strictness: Strictness,
}

/// What `warnings-as-errors` comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    /// The setting is off.
    Lenient,
    /// The setting is on, but the package is a copy that Cargo has packaged or fetched. Whoever builds
    /// it cannot mend its grammars, so warnings stay warnings.
    Waived,
    /// Warnings fail the build.
    Strict,
}

impl Strictness {
    /// Whether a warning fails the build. An advisory one never does: it is newer than the first
    /// release, and a build that passed then must go on passing.
    pub fn refuses(self, is_advisory: bool) -> bool {
        self == Self::Strict && !is_advisory
    }
}
