//! Runs the command in a folder of its own, and reads the files that tests compare against.

use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        Self::empty().and(name, contents)
    }

    pub fn and(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// `arguments` are separated by spaces.
    pub fn run(&self, arguments: &str) -> Run {
        self.run_with(arguments, "")
    }

    pub fn run_with(&self, arguments: &str, stdin: impl Into<Vec<u8>>) -> Run {
        run(self.0.path(), &arguments.split(' ').collect::<Vec<_>>(), stdin)
    }
}

pub fn run(folder: &Path, arguments: &[&str], stdin: impl Into<Vec<u8>>) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lrbuild"));
    let output = command.current_dir(folder).args(arguments).write_stdin(stdin).output().unwrap();
    Run {
        status: output.status.code().expect("the command was killed"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Run {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout)
            .unwrap_or_else(|e| panic!("{e}: {}{}", self.stdout, self.stderr))
    }
}

/// A text file of the repository, with LF for each line end. `path` starts at this crate's folder.
pub fn fixture(path: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

/// The text of a grammar in the corpus's folder `yacc`.
pub fn corpus(name: &str) -> String {
    let folder = std::env::var_os("LRBUILD_CORPUS").expect("LRBUILD_CORPUS is not set");
    std::fs::read_to_string(Path::new(&folder).join("yacc").join(name)).unwrap()
}

/// Compares `text` with the snapshot `name` in `tests/SUBJECT/snapshots`.
pub fn assert_snapshot(subject: &str, name: &str, text: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(format!("../{subject}/snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// Runs the `console` blocks of a page, and counts their calls. `$ cat FILE` shows a file, which is
/// then there, or which a command has written. Any other command must print what follows it,
/// and succeed unless it ends with `# fails`.
pub fn replay(page: &str) -> usize {
    let mut folder = Folder::empty();
    let mut replayed = 0;
    // Lines of output can start with `$` too.
    let mark = |page: String, word| page.replace(&format!("\n$ {word} "), &format!("\0{word} "));
    let page = ["cat", "echo", "lrbuild"].into_iter().fold(page.to_owned(), mark);
    let blocks = page.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
    for exchange in blocks.flat_map(|block| block.split('\0').skip(1)) {
        let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
        if let Some(name) = command.strip_prefix("cat ") {
            match std::fs::read_to_string(folder.path(name)) {
                Ok(contents) => assert_eq!(contents.trim_end(), shown, "{command}"),
                Err(_) => folder = folder.and(name, format!("{shown}\n")),
            }
            continue;
        }
        let piped = command.strip_prefix("echo '").and_then(|rest| rest.split_once("' | "));
        let (input, call) = piped.unwrap_or(("", command));
        let (call, is_failure) =
            call.strip_suffix("  # fails").map_or((call, false), |it| (it, true));
        let run = folder.run_with(call.strip_prefix("lrbuild ").unwrap(), input);
        let expected = (i32::from(is_failure), shown);
        assert_eq!((run.status, run.stdout.trim_end()), expected, "{command}\n{}", run.stderr);
        replayed += 1;
    }
    replayed
}
