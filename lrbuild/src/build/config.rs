//! The builder, and how its settings combine with the manifest's.

use std::path::PathBuf;

use super::error::{Error, Result};
use super::manifest::Manifest;
use super::settings::{Choices, Settings, Strictness};
use super::{cargo, dependency, run};
use crate::base::{Collect, Set};
use crate::pipeline::on_large_stack;
use crate::settings::Algorithm;

/// Turns each `src/**/NAME.lr` that has a `pub` rule into `OUT_DIR/**/NAME.rs`.
///
/// It reads `[package.metadata.lrbuild]`, and tells Cargo when to run the script again. [`Config`]
/// does the same with settings made in code.
///
/// ```no_run
/// // build.rs
/// fn main() -> lrbuild::Result<()> {
///     lrbuild::build()
/// }
/// ```
///
/// # Errors
/// If a grammar or the configuration is faulty, or a file cannot be read or written. Returned from
/// `main`, the error prints as rustc's diagnostics do.
pub fn build() -> Result<()> {
    Config::new().build()
}

/// The settings of a build, for where [`build`](crate::build()) does not fit.
///
/// Each can also stand in `[package.metadata.lrbuild]`, with `-` for `_`. A grammar's own attribute
/// beats what is set here, which beats the manifest.
///
/// ```no_run
/// // build.rs
/// fn main() -> lrbuild::Result<()> {
///     lrbuild::Config::new().folder("grammars").warnings_as_errors(true).build()
/// }
/// ```
#[derive(Clone, Debug, Default)]
pub struct Config {
    choices: Choices,
    out_dir: Option<PathBuf>,
}

impl Config {
    /// A configuration in which nothing is set yet.
    ///
    /// ```
    /// let mut config = lrbuild::Config::new();
    /// config.folder("grammars").report(true);
    /// ```
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// Looks for grammars in this folder, relative to the package, and not in `src`. Call it again
    /// for more folders; in the manifest they are the list `folders`.
    ///
    /// In this example and the others, `dir` is an empty folder.
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"pub S { "a" }"#)?;
    /// lrbuild::Config::new().folder(dir).out_dir(dir).build()?;
    /// assert!(dir.join("g.rs").exists());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn folder(&mut self, folder: impl Into<PathBuf>) -> &mut Self {
        self.choices.folders.get_or_insert_default().push(folder.into());
        self
    }

    /// Writes the modules to this folder, and not to `OUT_DIR`. The manifest has no such key.
    ///
    /// A crate that is published must not write outside `OUT_DIR`.
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"pub S { "a" }"#)?;
    /// lrbuild::Config::new().folder(dir).out_dir(dir.join("out")).build()?;
    /// assert!(dir.join("out/g.rs").exists());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn out_dir(&mut self, folder: impl Into<PathBuf>) -> &mut Self {
        self.out_dir = Some(folder.into());
        self
    }

    /// The algorithm for grammars that name none. The default is [`Algorithm::Ielr`].
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"pub S { "a", "a" "b" }"#)?;
    /// let mut config = lrbuild::Config::new();
    /// config.folder(dir).out_dir(dir);
    /// assert!(config.algorithm(lrbuild::Algorithm::Lr0).build().is_err());
    /// config.algorithm(lrbuild::Algorithm::Slr).build()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn algorithm(&mut self, algorithm: Algorithm) -> &mut Self {
        self.choices.algorithm = Some(algorithm);
        self
    }

    /// The most states that an automaton may have. The default is 200,000.
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"pub S { "a" "b" "c" }"#)?;
    /// let mut config = lrbuild::Config::new();
    /// config.folder(dir).out_dir(dir);
    /// assert!(config.max_states(2).build().is_err());
    /// config.max_states(500_000).build()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_states(&mut self, most: usize) -> &mut Self {
        self.choices.max_states = Some(most);
        self
    }

    /// The most states that a lexer may have, up to 65,535. The default is 20,000.
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"pub S { "abc" }"#)?;
    /// let mut config = lrbuild::Config::new();
    /// config.folder(dir).out_dir(dir);
    /// assert!(config.max_lexer_states(2).build().is_err());
    /// config.max_lexer_states(60_000).build()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_lexer_states(&mut self, most: usize) -> &mut Self {
        self.choices.max_lexer_states = Some(most);
        self
    }

    /// The most productions that a grammar may expand to. The default is 100,000.
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"pub S { "a", "b", "c" }"#)?;
    /// let mut config = lrbuild::Config::new();
    /// config.folder(dir).out_dir(dir);
    /// assert!(config.max_productions(2).build().is_err());
    /// config.max_productions(200_000).build()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_productions(&mut self, most: usize) -> &mut Self {
        self.choices.max_productions = Some(most);
        self
    }

    /// The most bytes that a grammar may have, with its imports. The default is 8 MiB.
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"pub S { "a" }"#)?;
    /// let mut config = lrbuild::Config::new();
    /// config.folder(dir).out_dir(dir);
    /// assert!(config.max_file_bytes(2).build().is_err());
    /// config.max_file_bytes(16 << 20).build()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_file_bytes(&mut self, most: usize) -> &mut Self {
        self.choices.max_file_bytes = Some(most);
        self
    }

    /// The most steps that a generated parser may take to settle one `#[fork]`, beyond an allowance
    /// for each token. Past that it gives an error of the kind `Limit`. The default is 4,000,000.
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"#[fork] pub S { "b" S "b", "b" }"#)?;
    /// lrbuild::Config::new().folder(dir).out_dir(dir).max_fork_steps(50_000_000).build()?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn max_fork_steps(&mut self, most: usize) -> &mut Self {
        self.choices.max_fork_steps = Some(most);
        self
    }

    /// Also writes `NAME.report.txt`, with the automaton's states, even if there are conflicts.
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"pub S { "a" }"#)?;
    /// lrbuild::Config::new().folder(dir).out_dir(dir).report(true).build()?;
    /// assert!(dir.join("g.report.txt").exists());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn report(&mut self, report: bool) -> &mut Self {
        self.choices.report = Some(report);
        self
    }

    /// Makes warnings fail the build.
    ///
    /// Updating lrbuild never fails a build that passed, so kinds of warning that version 0.1.0 did
    /// not give stay warnings. So do all warnings in a crate that is packaged, or that Cargo has
    /// fetched as a dependency.
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"pub S { "a" } Unused { "b" }"#)?;
    /// let mut config = lrbuild::Config::new();
    /// config.folder(dir).out_dir(dir);
    /// config.build()?;
    /// assert!(config.warnings_as_errors(true).build().is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn warnings_as_errors(&mut self, are_errors: bool) -> &mut Self {
        self.choices.warnings_as_errors = Some(are_errors);
        self
    }

    /// Generates the modules.
    ///
    /// ```
    /// # let scratch = tempfile::tempdir()?;
    /// # let dir = scratch.path();
    /// std::fs::write(dir.join("g.lr"), r#"pub S { "a" }"#)?;
    /// lrbuild::Config::new().folder(dir).out_dir(dir).build()?;
    /// assert!(std::fs::read_to_string(dir.join("g.rs"))?.contains("pub struct SParser"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`build`](crate::build()).
    pub fn build(&self) -> Result<()> {
        on_large_stack(|| run::run(&self.settings()?))
            .map_err(|cause| Error::new(format!("cannot start a thread: {cause}")))?
    }

    fn settings(&self) -> Result<Settings> {
        let from_cargo = |name| {
            let value = std::env::var_os(name).map(PathBuf::from);
            value.ok_or_else(|| {
                Error::new(format!(
                    "`{name}` is not set; lrbuild is meant to be called from build.rs"
                ))
            })
        };
        let package = from_cargo("CARGO_MANIFEST_DIR")?;
        let out_dir = self
            .out_dir
            .as_ref()
            .map_or_else(|| from_cargo("OUT_DIR"), |folder| Ok(package.join(folder)))?;
        let manifest = Manifest::read(&package)?;
        let choices = self.choices.clone().or(manifest.choices()?);
        let options = choices.options();
        let folders = choices.folders.unwrap_or_else(|| vec!["src".into()]);
        let mut folders: Vec<PathBuf> =
            folders.iter().map(|folder| package.join(folder)).collect_vec();
        let mut seen = Set::default();
        folders.retain(|folder| seen.insert(folder.clone()));
        let strictness = match choices.warnings_as_errors {
            None | Some(false) => Strictness::Lenient,
            Some(true) if cargo::is_copy(&package, manifest.text()) => Strictness::Waived,
            Some(true) => Strictness::Strict,
        };
        Ok(Settings {
            runtime: dependency::runtime_name(&package, manifest.text()),
            folders,
            package,
            scratch: from_cargo("OUT_DIR").unwrap_or_else(|_| out_dir.clone()),
            out_dir,
            options,
            report: choices.report.unwrap_or(false),
            strictness,
        })
    }
}
