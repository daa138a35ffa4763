//! Reads the examples of a page of the manual, and runs them.
//!
//! A code block whose first line is a comment with a path, such as `// src/main.rs`, is that file. It
//! replaces an earlier block of the page with the same path. A `console` block that starts with
//! `$ cargo` is a *step*: the command runs on the files so far, and must print the rest of the block.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::project::{Project, checkout};

#[derive(Clone, Copy, PartialEq)]
pub enum Command {
    /// The program prints exactly what is shown.
    Run,
    /// Some tests run, and all pass. No output is shown, since it has times in it.
    Test,
    /// The build script fails. What is shown stands in Cargo's output, which indents it.
    FailingBuild,
}

pub struct Step {
    page: String,
    files: BTreeMap<String, String>,
    pub command: Command,
    shown: String,
}

/// The steps of a Markdown page.
pub fn steps(page: &str) -> Vec<Step> {
    let text = std::fs::read_to_string(checkout().join(page)).unwrap();
    let (mut files, mut steps, mut has_unused_file) = (BTreeMap::new(), Vec::new(), false);
    for block in text.split("\n```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        let (first, rest) = body.split_once('\n').unwrap_or((body, ""));
        let is_path = |path: &&str| {
            path.starts_with("src/") || path.starts_with("tests/") || *path == "build.rs"
        };
        if let Some(path) = first.strip_prefix("// ").filter(is_path) {
            files.insert(path.to_owned(), format!("{body}\n"));
            has_unused_file = true;
        } else if language == "console" && first.starts_with("$ cargo") {
            let command = match first {
                "$ cargo run -q" => Command::Run,
                "$ cargo test -q" => Command::Test,
                "$ cargo build  # fails" => Command::FailingBuild,
                _ => panic!("{page} has a command that no test runs: {first}"),
            };
            steps.push(Step {
                page: page.into(),
                files: files.clone(),
                command,
                shown: rest.into(),
            });
            has_unused_file = false;
        } else {
            assert!(!language.starts_with("rust"), "{page} has Rust that is not compiled: {first}");
        }
    }
    assert!(!has_unused_file, "{page} ends with a file that no command uses");
    steps
}

/// Follows `page` in `project`, as a reader would. Returns how often the program was run.
pub fn follow(page: &str, project: &Project) -> usize {
    let steps = steps(page);
    steps.iter().for_each(|step| step.take_in(project));
    steps.iter().filter(|step| step.command == Command::Run).count()
}

impl Step {
    /// Writes the files into `project`, and runs the command there.
    pub fn take_in(&self, project: &Project) {
        for (path, text) in &self.files {
            // To write the same text again would make Cargo compile it again.
            if std::fs::read_to_string(project.path(path)).ok().as_ref() != Some(text) {
                project.write(path, text);
            }
        }
        match self.command {
            Command::Run => {
                assert_eq!(trimmed(&project.succeed("run -q")), self.shown, "{}", self.page);
            }
            Command::Test => {
                let printed = project.succeed("test -q");
                let mut results = printed.lines().filter(|line| line.starts_with("test result"));
                assert!(
                    results.any(|line| !line.contains(" 0 passed")),
                    "{}: {printed}",
                    self.page
                );
            }
            Command::FailingBuild => {
                let said = trimmed(&project.fail("build").replace("\n  ", "\n"));
                assert!(said.contains(&self.shown), "{}: the build says\n{said}", self.page);
            }
        }
    }

    /// Whether it only runs a `main.rs` with grammars, and so can share a program with others.
    pub fn is_plain(&self) -> bool {
        let is_plain = |(path, text): (&String, &String)| match path.as_str() {
            "build.rs" => text.ends_with(crate::BUILD_RS),
            _ => path == "src/main.rs" || path.ends_with(".lr"),
        };
        self.command == Command::Run && self.files.iter().all(is_plain)
    }

    /// Writes the files to `src/MODULE`, changed so that they work as that module of a program.
    fn write_as(&self, module: &str, project: &Project) {
        for (path, text) in &self.files {
            let text = text.replace("crate::", &format!("crate::{module}::"));
            if path == "src/main.rs" {
                // This macro stands in for the runtime's, and finds the grammar in the module's folder.
                let text = text.replace(
                    "lrbuild_runtime::include_parser!(",
                    &format!("include_parser_in!({module}, "),
                );
                project
                    .write(&format!("src/{module}/mod.rs"), &(text + "pub fn run() { main() }\n"));
            } else if let Some(name) = path.strip_prefix("src/") {
                project.write(&format!("src/{module}/{name}"), &text);
            }
        }
    }
}

/// Builds plain steps as the modules of one program, and runs each. That takes about as long as
/// three steps in projects of their own. No step may get a warning.
pub fn take_together(steps: &[Step], project: &Project) {
    let name = |index: usize| {
        format!("{}_{index}", steps[index].page.replace(|c: char| !c.is_ascii_alphabetic(), "_"))
    };
    let mut modules = String::new();
    let mut arms = String::new();
    for (index, step) in steps.iter().enumerate() {
        step.write_as(&name(index), project);
        writeln!(modules, "mod {};", name(index)).unwrap();
        writeln!(arms, "{:?} => {}::run(),", name(index), name(index)).unwrap();
    }
    project.write(
        "src/main.rs",
        &format!(
            "macro_rules! include_parser_in {{ ($module:ident, $name:ident) => {{
                lrbuild_runtime::include_parser!($name, concat!(stringify!($module), '/', stringify!($name)));
            }} }}
            {modules}
            fn main() {{ match &*std::env::args().nth(1).unwrap() {{ {arms} _ => unreachable!() }} }}"
        ),
    );
    let (is_fine, said, _) = project.cargo("build");
    assert!(is_fine && !said.contains("warning"), "{said}");

    let mut differences = String::new();
    for (index, step) in steps.iter().enumerate() {
        let printed = trimmed(&project.succeed(&format!("run -q -- {}", name(index))));
        if printed != step.shown {
            let Step { page, shown, .. } = step;
            writeln!(differences, "{page} shows\n{shown}\nbut the program prints\n{printed}\n")
                .unwrap();
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

fn trimmed(output: &str) -> String {
    output.lines().map(str::trim_end).collect::<Vec<_>>().join("\n")
}
