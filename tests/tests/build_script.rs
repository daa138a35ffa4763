//! How a build script behaves over several runs, without Cargo around it.

use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

const PLAIN: &str = r#"pub S { "a" }"#;
/// LR(1), but not LALR(1).
const NEEDS_LR1: &str =
    r#"pub S { "a" A "d", "b" B "d", "a" B "e", "b" A "e" } A { "c" } B { "c" }"#;

struct Package(TempDir);

struct Run {
    is_fine: bool,
    stdout: String,
    stderr: String,
}

impl Package {
    fn with(files: &[(&str, &str)]) -> Self {
        let package = Self(tempfile::Builder::new().prefix("a pâckage ").tempdir().unwrap());
        package.configure("");
        files.iter().for_each(|(name, text)| package.write(name, text));
        package
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    fn configure(&self, settings: &str) {
        self.write(
            "Cargo.toml",
            &format!("[package]\nname = \"p\"\n[package.metadata.lrbuild]\n{settings}"),
        );
    }

    fn run(&self, variant: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_build-script"));
        let output = command
            .arg(variant)
            .env("CARGO_MANIFEST_DIR", self.path(""))
            .env("OUT_DIR", self.path("out"))
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            is_fine: output.status.success(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    fn build(&self) -> Run {
        self.run("plain")
    }

    fn output(&self, name: &str) -> Option<String> {
        std::fs::read_to_string(self.path("out").join(name)).ok()
    }
}

#[test]
fn each_grammar_with_an_entry_point_gives_a_module() {
    let package = Package::with(&[
        (
            "src/deep/er/one.lr",
            r#"import "../../../shared/words.lr"; import "../part.lr"; pub S { WORD P }"#,
        ),
        ("src/deep/part.lr", r#"P { "p" }"#),
        ("shared/words.lr", r#"token WORD = r"[A-Z]+";"#),
        ("src/forgotten.lr", r#"S { "a" }"#),
        ("src/.#hidden.lr", "rubbish"),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("..", package.path("src/deep/loop")).unwrap();
    let run = package.build();
    assert!(run.is_fine, "{}", run.stderr);
    assert!(package.output("deep/er/one.rs").is_some() && package.output("deep/part.rs").is_none());
    let warnings: Vec<&str> =
        run.stdout.lines().filter(|line| !line.starts_with("cargo::rerun-if-changed=")).collect();
    assert_eq!(
        warnings,
        ["cargo::warning=`src/forgotten.lr` has no `pub` rule, so it gives no parser"]
    );
    for watched in ["Cargo.toml", "src", "words.lr"] {
        assert!(run.stdout.lines().any(|line| line.ends_with(watched)), "{}", run.stdout);
    }
}

#[test]
fn two_folders_give_the_same_bytes() {
    let files =
        [("src/g.lr", "import \"../x.lr\";\npub S: u8 { T }"), ("x.lr", r#"T: u8 { "a" => 1 }"#)];
    let [one, other] = [(); 2].map(|()| {
        let package = Package::with(&files);
        assert!(package.build().is_fine);
        package.output("g.rs").unwrap()
    });
    assert!(one == other && one.contains("= 1; // x.lr:1") && !one.contains("pâckage"));
}

#[test]
fn a_faulty_grammar_fails_every_time_and_leaves_no_module() {
    let package = Package::with(&[("src/g.lr", PLAIN), ("src/other.lr", PLAIN)]);
    assert!(package.build().is_fine);
    package.write("src/g.lr", "pub S { T }");
    for _ in 0..2 {
        let run = package.build();
        assert!(
            !run.is_fine
                && run.stderr.contains("error: there is no rule or token `T`\n --> src/g.lr:1:9\n"),
            "{}",
            run.stderr
        );
        assert!(package.output("g.rs").is_none() && package.output("other.rs").is_some());
    }
    package.write("src/g.lr", PLAIN);
    assert!(package.build().is_fine && package.output("g.rs").is_some());
    std::fs::remove_file(package.path("src/g.lr")).unwrap();
    assert!(package.build().is_fine && package.output("g.rs").is_none());
}

#[test]
fn nothing_is_done_again_unless_an_input_or_a_setting_changes() {
    let package = Package::with(&[
        ("src/g.lr", &format!("import \"x.lr\"; {NEEDS_LR1} Dead {{ X }}")),
        ("src/x.lr", "token X;"),
    ]);
    let first = package.build();
    let times = || {
        let files = std::fs::read_dir(package.path("out/.lrbuild"))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        files
            .chain([package.path("out/g.rs")])
            .map(|path| path.metadata().unwrap().modified().unwrap())
            .collect::<Vec<_>>()
    };
    let (module, before) = (package.output("g.rs"), times());
    assert!(first.stdout.contains("cargo::warning=the rule `Dead` is never used"));
    assert_eq!((package.build().stdout, times()), (first.stdout, before));

    package.write("src/x.lr", "token X, Y;");
    assert!(package.build().is_fine && package.output("g.rs") != module);
    let module = package.output("g.rs");
    package.configure("algorithm = \"lalr\"");
    assert!(!package.build().is_fine);
    package.configure("");
    assert!(package.build().is_fine && package.output("g.rs") == module);
}

#[test]
fn the_grammar_beats_the_builder_which_beats_the_manifest() {
    let package = Package::with(&[("src/g.lr", NEEDS_LR1)]);
    package.configure("algorithm = \"lr1\"");
    assert!(package.build().is_fine && !package.run("lalr").is_fine);
    package.write("src/g.lr", &format!("#![algorithm = \"ielr\"] {NEEDS_LR1}"));
    assert!(package.run("lalr").is_fine);
}

#[test]
fn the_manifest_sets_folders_limits_reports_and_strictness() {
    let package = Package::with(&[
        ("grammars/g.lr", r#"pub E { E "+" E, "1" }"#),
        ("more/h.lr", r#"token T; pub S { "a" }"#),
    ]);
    let says = |settings: &str, words: &str| {
        package.configure(settings);
        let run = package.build();
        assert!(!run.is_fine && run.stderr.contains(words), "{}", run.stderr);
    };
    says("", "cannot look for grammars in");
    says("folders = [\"grammars\", \"more\"]\nreport = true", "grammars/g.lr:1:");
    assert!(
        package.output("g.report.txt").unwrap().contains("conflict on \"+\"")
            && package.output("h.rs").is_some()
    );
    says("folders = [\"more\"]\nwarnings-as-errors = true", "the token `T` is never used");
    assert!(package.output("h.rs").is_none() && package.output("g.report.txt").is_none());
    says("folders = [\"more\"]\nmax-states = 2", "the limit of 2 states");
    says("algoritm = \"lalr\"", "Cargo.toml:4:1");
    says("max_states = 1", "did you mean `max-states`?");
    says("report = 1", "expected a boolean");
    says("algorithm = \"glr\"", "unknown algorithm `glr`");
}

#[test]
fn the_package_s_own_folder_is_searched_and_watched_without_cargo_s() {
    let package = Package::with(&[
        ("g.lr", PLAIN),
        ("more/h.lr", PLAIN),
        ("out/CACHEDIR.TAG", ""),
        ("editor/CACHEDIR.TAG", ""),
        ("out/package/bad.lr", "?"),
    ]);
    package.configure("folders = [\".\"]");
    let run = package.build();
    let watched: Vec<&str> =
        run.stdout.lines().map(|line| line.rsplit('/').next().unwrap()).collect();
    assert!(run.is_fine && package.output("more/h.rs").is_some(), "{}", run.stderr);
    assert_eq!(watched, ["Cargo.toml", "more", "g.lr", "h.lr"]);
}

#[test]
fn two_configurations_share_one_folder() {
    let package = Package::with(&[("a/one.lr", PLAIN), ("b/two.lr", PLAIN)]);
    for _ in 0..2 {
        assert!(
            package.run("twice").is_fine
                && package.output("one.rs").is_some()
                && package.output("two.rs").is_some()
        );
    }
    package.write("b/one.lr", PLAIN);
    assert!(package.run("twice").stderr.contains("has written the file of `b/one.lr`"));
    package.configure("folders = [\"a\", \"a/\"]");
    assert!(package.build().is_fine);
    package.configure("folders = [\"a\", \"b\"]");
    assert!(
        package
            .build()
            .stderr
            .contains("`a/one.lr` and `b/one.lr` would be written to the same file")
    );
}

#[test]
fn two_configurations_leave_a_folder_of_the_user_s_untouched() {
    let package = Package::with(&[("a/one.lr", PLAIN), ("b/two.lr", PLAIN)]);
    let [first, second] = [(); 2].map(|()| {
        assert!(package.run("twice-in-source").is_fine);
        ["a/made", "a/made/two.rs"]
            .map(|name| package.path(name).metadata().unwrap().modified().unwrap())
    });
    assert_eq!(first, second);
}

const UNUSED_TOKEN: &str = r#"token T; pub S { "a" }"#;

#[test]
fn a_copy_that_cargo_has_made_only_warns() {
    for mark in ["Cargo.toml.orig", ".cargo-checksum.json", ".cargo-ok"] {
        let package = Package::with(&[("src/g.lr", UNUSED_TOKEN), ("src/idle.lr", "")]);
        package.configure("warnings-as-errors = true");
        assert!(!package.build().is_fine && package.output("g.rs").is_none());
        package.write(mark, "");
        let run = package.build();
        assert!(run.is_fine && package.output("g.rs").is_some(), "{mark}: {}", run.stderr);
        for words in ["`T` is never used", "has no `pub` rule", "`warnings-as-errors` is ignored"] {
            assert!(run.stdout.contains(words), "{mark}: {}", run.stdout);
        }
        package.write("src/g.lr", "pub S { T }");
        assert!(!package.build().is_fine, "{mark}");
    }
}

#[test]
fn a_warning_that_the_first_release_did_not_give_never_fails_a_build() {
    let swallowed = r#"token N = r"[0-9]+"; skip r"\s+"; pub S { (N "\n")* }"#;
    let package = Package::with(&[("src/g.lr", swallowed)]);
    package.configure("warnings-as-errors = true");
    // The second run of each pair takes the warnings from the stamp.
    for _ in 0..2 {
        let run = package.build();
        assert!(run.is_fine && package.output("g.rs").is_some(), "{}", run.stderr);
        assert!(run.stdout.contains("cargo::warning=a skip swallows"), "{}", run.stdout);
    }
    package.write("src/g.lr", &format!("{swallowed} token T;"));
    for _ in 0..2 {
        let run = package.build();
        assert!(!run.is_fine && package.output("g.rs").is_none());
        assert!(run.stderr.contains("`T` is never used"), "{}", run.stderr);
        assert!(run.stdout.contains("swallows") && !run.stderr.contains("swallows"));
    }
}
