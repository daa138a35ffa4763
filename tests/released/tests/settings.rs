//! Each setting of version 0.1.0 has its effect, as a method of `Config` and as a manifest's key.

use std::process::Command;

use tempfile::TempDir;

const GRAMMAR: &str = r#"token UNUSED; pub S { "a" "b", "a", "c" }"#;

struct Build {
    package: TempDir,
    /// What the script said, if it failed.
    error: Option<String>,
}

impl Build {
    fn new(call: &str, keys: &str) -> Self {
        let package = tempfile::tempdir().unwrap();
        let manifest = format!("[package]\nname = \"p\"\n[package.metadata.lrbuild]\n{keys}");
        std::fs::write(package.path().join("Cargo.toml"), manifest).unwrap();
        for name in ["src", "one", "other"] {
            let folder = package.path().join(name);
            std::fs::create_dir(&folder).unwrap();
            std::fs::write(folder.join(format!("{name}.lr")), GRAMMAR).unwrap();
        }
        let output = Command::new(env!("CARGO_BIN_EXE_released-build-script"))
            .arg(call)
            .env("CARGO_MANIFEST_DIR", package.path())
            .env("OUT_DIR", package.path().join("out"))
            .output()
            .unwrap();
        let error = (!output.status.success()).then(|| String::from_utf8(output.stderr).unwrap());
        Self { package, error }
    }

    /// The same setting, made in both ways.
    fn both(call: &str, key: &str) -> [Self; 2] {
        [Self::new(call, ""), Self::new("", key)]
    }

    fn wrote(&self, name: &str) -> bool {
        self.package.path().join(name).exists()
    }

    fn failed_with(&self, words: &str) -> bool {
        self.error.as_ref().is_some_and(|error| error.contains(words))
    }
}

#[test]
fn by_default_src_is_built_and_warnings_pass() {
    let build = Build::new("", "");
    assert_eq!(build.error, None);
    assert!(build.wrote("out/src.rs") && !build.wrote("out/one.rs"));
    assert!(!build.wrote("out/src.report.txt"));
}

#[test]
fn folders_can_be_chosen() {
    for build in Build::both("folders", r#"folders = ["one", "other"]"#) {
        assert!(build.wrote("out/one.rs") && build.wrote("out/other.rs"), "{:?}", build.error);
        assert!(!build.wrote("out/src.rs"));
    }
    let build = Build::new("out-dir", "");
    assert!(build.wrote("elsewhere/src.rs") && !build.wrote("out/src.rs"));
}

#[test]
fn each_algorithm_can_be_chosen() {
    for name in ["lr0", "slr", "lalr", "ielr", "lr1"] {
        let key = format!("report = true\nalgorithm = \"{name}\"");
        for build in [Build::new(name, "report = true"), Build::new("", &key)] {
            let report = std::fs::read_to_string(build.package.path().join("out/src.report.txt"));
            assert!(report.unwrap().starts_with(&format!("{name}: ")), "{name}");
            // Only a lookahead tells whether `"a"` is the whole input.
            assert_eq!(build.error.is_some(), name == "lr0", "{name}");
        }
    }
}

#[test]
fn each_limit_can_be_set() {
    for key in ["max-states", "max-lexer-states", "max-productions", "max-file-bytes"] {
        for build in Build::both(key, &format!("{key} = 2")) {
            assert!(build.failed_with(key), "{key}: {:?}", build.error);
        }
    }
}

#[test]
fn a_report_can_be_written() {
    for build in Build::both("report", "report = true") {
        assert!(build.wrote("out/src.report.txt") && build.wrote("out/src.rs"));
    }
}

#[test]
fn warnings_can_be_errors() {
    for build in Build::both("warnings-as-errors", "warnings-as-errors = true") {
        assert!(build.failed_with("UNUSED") && !build.wrote("out/src.rs"), "{:?}", build.error);
    }
}
