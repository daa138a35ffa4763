//! Runs the originals and their ports side by side. `ports` builds it beside them.
//!
//! usage: driver compare|time|once ROUNDS SOLIDITY STARLARK PYTHON [CONTENDER]
//!
//! The three are folders of inputs. `once` runs only CONTENDER, such as `solang/parse_tokens`, in
//! the function `timed_batch`.

mod comparison;
#[allow(dead_code, reason = "the driver has no targets")]
#[path = "../../src/report.rs"]
mod report;
mod timing;

use std::path::{Path, PathBuf};

pub struct Input {
    pub path: PathBuf,
    pub text: String,
}

fn inputs(path: &Path, extension: &str, found: &mut Vec<Input>) {
    // What is installed beside Python's own library differs from one machine to the next.
    if path.is_symlink() || path.ends_with("site-packages") {
        return;
    }
    if let Ok(entries) = path.read_dir() {
        let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
        paths.sort();
        paths.iter().for_each(|path| inputs(path, extension, found));
    } else if path.extension().is_some_and(|it| it == extension) {
        let text = std::fs::read_to_string(path);
        found.extend(text.map(|text| Input { path: path.to_owned(), text }));
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [task, rounds, solidity, starlark, python, only @ ..] = &arguments[..] else {
        panic!("too few arguments");
    };
    let inputs =
        [(solidity, "sol"), (starlark, "star"), (python, "py")].map(|(folder, extension)| {
            let mut found = Vec::new();
            inputs(Path::new(folder), extension, &mut found);
            assert!(!found.is_empty(), "there is no .{extension} file in {folder}");
            found
        });
    let rounds = rounds.parse().expect("ROUNDS is a number");
    match task.as_str() {
        "compare" if comparison::run(&inputs) => {}
        "compare" => std::process::exit(1),
        _ => timing::run(&inputs, rounds, only.first().map(String::as_str)),
    }
}
