//! A Cargo project in a temporary folder.

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub struct Project(TempDir);

pub fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("projects")
}

/// The standard output of a program that must succeed.
pub fn run(folder: &Path, program: &str, arguments: &[&str]) -> String {
    let output = Command::new(program)
        .args(arguments)
        .current_dir(folder)
        .env("CARGO_TARGET_DIR", target())
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

impl Project {
    /// `source` gives the fields that say where a crate comes from.
    pub fn new(name: &str, edition: &str, source: impl Fn(&str) -> String) -> Self {
        let project = Self(tempfile::Builder::new().prefix("lrbuild é ").tempdir().unwrap());
        let [runtime, generator] =
            ["lrbuild-runtime", "lrbuild"].map(|name| format!("{name} = {{ {} }}", source(name)));
        let package =
            format!("[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"{edition}\"");
        project.write(
            "Cargo.toml",
            &format!("{package}\n[dependencies]\n{runtime}\n[build-dependencies]\n{generator}\n"),
        );
        project.write("build.rs", crate::BUILD_RS);
        // The same versions as the checkout's, which are already downloaded.
        std::fs::copy(checkout().join("Cargo.lock"), project.path("Cargo.lock")).unwrap();
        project
    }

    pub fn by_path(name: &str, edition: &str) -> Self {
        Self::new(name, edition, |name| format!("path = {:?}", checkout().join(name)))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    /// Replaces `old` in the manifest, where it must stand.
    pub fn edit_manifest(&self, old: &str, new: &str) {
        let manifest = std::fs::read_to_string(self.path("Cargo.toml")).unwrap();
        assert!(manifest.contains(old), "{manifest}");
        self.write("Cargo.toml", &manifest.replace(old, new));
    }

    /// Whether it succeeded, its standard error, and its standard output.
    pub fn cargo(&self, arguments: &str) -> (bool, String, String) {
        let mut command = Command::new(env!("CARGO"));
        command
            .args(arguments.split(' '))
            .current_dir(self.path(""))
            .env("CARGO_TARGET_DIR", target())
            .env("CARGO_TERM_COLOR", "never");
        let output = command.output().unwrap();
        (
            output.status.success(),
            String::from_utf8(output.stderr).unwrap(),
            String::from_utf8(output.stdout).unwrap(),
        )
    }

    pub fn succeed(&self, arguments: &str) -> String {
        let (is_fine, stderr, stdout) = self.cargo(arguments);
        assert!(is_fine, "{stderr}{stdout}");
        stdout
    }

    pub fn fail(&self, arguments: &str) -> String {
        let (is_fine, stderr, _) = self.cargo(arguments);
        assert!(!is_fine, "{stderr}");
        stderr
    }
}
