//! What other parsers say of broken texts. Each gives the lines of its errors.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

/// Prints `FILE:LINE:` for the error of each file that is named.
const PYTHON: &str = "
import ast, sys
for path in sys.argv[1:]:
    try:
        ast.parse(open(path, 'rb').read())
    except SyntaxError as error:
        print(f'{path}:{error.lineno}:')
";

/// A language's own compiler.
#[derive(Clone, Copy)]
pub enum Compiler {
    Javac,
    Gofmt,
    Python,
    Luac,
}

impl Compiler {
    pub fn name(self) -> &'static str {
        match self {
            Self::Javac => "javac",
            Self::Gofmt => "gofmt -e",
            Self::Python => "ast.parse (stops at the first error)",
            Self::Luac => "luac -p (stops at the first error)",
        }
    }

    /// The lines of the errors in each of `texts`.
    pub fn error_lines(self, texts: &[&str], extension: &str) -> Result<Vec<Vec<usize>>> {
        let folder = tempfile::tempdir()?;
        let files: Vec<PathBuf> =
            (0..texts.len()).map(|it| format!("F{it}.{extension}").into()).collect();
        for (file, text) in files.iter().zip(texts) {
            std::fs::write(folder.path().join(file), text)?;
        }
        let mut lines: HashMap<PathBuf, Vec<usize>> = HashMap::new();
        // `luac` would join several files into one program.
        for batch in files.chunks(if matches!(self, Self::Luac) { 1 } else { files.len().max(1) }) {
            let output = self.command().args(batch).current_dir(&folder).output();
            let output = output.with_context(|| format!("cannot run {}", self.name()))?;
            let said = if matches!(self, Self::Gofmt | Self::Luac) {
                output.stderr
            } else {
                output.stdout
            };
            for (file, line) in String::from_utf8_lossy(&said).lines().filter_map(place) {
                lines.entry(file).or_default().push(line);
            }
        }
        Ok(files.iter().map(|file| lines.remove(file).unwrap_or_default()).collect())
    }

    fn command(self) -> Command {
        let judge = concat!(env!("CARGO_MANIFEST_DIR"), "/src/bin/recovery/Errors.java");
        let (program, arguments): (&str, &[&str]) = match self {
            Self::Javac => ("java", &["-Xss64m", judge]),
            Self::Gofmt => ("/usr/lib/go-1.19/bin/gofmt", &["-e", "-l"]),
            Self::Python => ("python3", &["-W", "ignore", "-c", PYTHON]),
            Self::Luac => ("luac5.4", &["-p"]),
        };
        let mut command = Command::new(program);
        command.args(arguments);
        command
    }
}

/// The file and the line of a message such as `luac5.4: F1.lua:7: …`.
fn place(message: &str) -> Option<(PathBuf, usize)> {
    let mut fields = message.trim_start_matches("luac5.4: ").split(':');
    Some((Path::new(fields.next()?).file_name()?.into(), fields.next()?.parse().ok()?))
}

/// The lines of the outermost error nodes and of the missing ones.
pub fn tree_sitter(parser: &mut tree_sitter::Parser, text: &str) -> Vec<usize> {
    let Some(tree) = parser.parse(text, None) else { return Vec::new() };
    let (mut lines, mut unvisited) = (Vec::new(), vec![tree.root_node()]);
    while let Some(node) = unvisited.pop() {
        let faulty: Vec<_> = node.children(&mut node.walk()).filter(|it| it.has_error()).collect();
        // A missing token that has no node of its own leaves only its parent marked.
        if node.is_error() || (node.has_error() && faulty.is_empty()) {
            lines.push(node.start_position().row + 1);
        } else {
            unvisited.extend(faulty.into_iter().rev());
        }
    }
    lines
}

#[test]
fn places_are_read_from_each_compiler_s_messages() {
    assert_eq!(place("luac5.4: F1.lua:7: '=' expected"), Some(("F1.lua".into(), 7)));
    assert_eq!(place("./F2.go:12:3: expected ';'"), Some(("F2.go".into(), 12)));
    assert_eq!(place("F3.go"), None);
}
