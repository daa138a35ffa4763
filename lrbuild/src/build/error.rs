//! Why a build failed.

use std::fmt;
use std::path::Path;

/// What a build script's `main` returns.
pub type Result<T> = std::result::Result<T, Error>;

/// A faulty grammar or configuration, or a file that cannot be read or written.
///
/// `Debug` prints the same as `Display`, since that is what a failing `main` shows.
///
/// ```
/// # let scratch = tempfile::tempdir()?;
/// # let dir = scratch.path();
/// std::fs::write(dir.join("g.lr"), r#"pub S { Typo }"#)?;
/// let error = lrbuild::Config::new().folder(dir).out_dir(dir).build().unwrap_err();
/// assert!(error.to_string().contains("g.lr:1:9"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Error(String);

impl Error {
    pub(super) fn new(message: String) -> Self {
        Self(message)
    }

    /// `action` is what could not be done to `path`, such as "read".
    pub(super) fn of_file(action: &str, path: &Path, cause: &dyn fmt::Display) -> Self {
        Self(format!("cannot {action} `{}`: {cause}", path.display()))
    }

    /// The failure that these rendered diagnostics explain.
    pub(super) fn of_diagnostics(rendered: &[String]) -> Self {
        Self(format!("lrbuild could not generate a parser\n\n{}", rendered.join("\n\n")))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
