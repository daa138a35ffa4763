//! Parses source files, and prints their syntax errors.

use std::ffi::OsStr;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use languages::{Language, SyntaxError};

const USAGE: &str = "\
Usage: languages [--tree] FILE...

Builds the AST of each file, and prints its syntax errors. The extension tells the language.
The exit status is 1 if there was a syntax error, and 2 if a file could not be read.

  --tree  Also print the lossless tree";

/// Takes a file's name and bytes, and whether to print its tree. Gives the rendered errors.
type Reader = fn(&str, &[u8], bool) -> io::Result<Vec<String>>;

/// The extensions of each language's files.
const READERS: &[(&[&str], Reader)] = &[
    (&["c", "i"], read::<languages::c::C>),
    (&["go"], read::<languages::go::Go>),
    (&["java"], read::<languages::java::Java>),
    // Nmap's scripts are Lua.
    (&["lua", "nse"], read::<languages::lua::Lua>),
    (&["py", "pyi", "pyw"], read::<languages::python::Python>),
];

/// How a run went, from best to worst. The numbers are the exit statuses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Valid = 0,
    Invalid = 1,
    Failed = 2,
}

fn main() -> ExitCode {
    let (mut files, mut prints_tree) = (Vec::new(), false);
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("--tree") => prints_tree = true,
            Some("--") => files.extend(arguments.by_ref().map(PathBuf::from)),
            Some("-h" | "--help") => {
                println!("{USAGE}");
                return ExitCode::SUCCESS;
            }
            Some(flag) if flag.starts_with('-') => return misuse(&format!("unknown flag {flag}")),
            _ => files.push(PathBuf::from(argument)),
        }
    }
    if files.is_empty() {
        return misuse("no file was given");
    }
    let outcomes = files.iter().map(|file| report(file, prints_tree));
    let worst = languages::with_large_stack(|| outcomes.fold(Outcome::Valid, Outcome::max));
    ExitCode::from(worst as u8)
}

fn misuse(message: &str) -> ExitCode {
    complain(&format!("error: {message}\n\n{USAGE}"));
    ExitCode::from(Outcome::Failed as u8)
}

/// Writes to standard error. If that is closed, the exit status is all that can still be told.
fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn report(file: &Path, prints_tree: bool) -> Outcome {
    let name = file.display().to_string();
    match reader_of(file).and_then(|read| read(&name, &std::fs::read(file)?, prints_tree)) {
        Ok(errors) if errors.is_empty() => Outcome::Valid,
        Ok(errors) => {
            errors.iter().for_each(|error| complain(&format!("{error}\n")));
            Outcome::Invalid
        }
        Err(error) => {
            complain(&format!("error: {name}: {error}"));
            Outcome::Failed
        }
    }
}

fn reader_of(file: &Path) -> io::Result<Reader> {
    let extension = file.extension().and_then(OsStr::to_str).unwrap_or("").to_ascii_lowercase();
    let found = READERS.iter().find(|(extensions, _)| extensions.contains(&extension.as_str()));
    found.map(|&(_, reader)| reader).ok_or_else(|| {
        let known: Vec<&str> = READERS.iter().map(|(extensions, _)| extensions[0]).collect();
        io::Error::other(format!("the name ends in none of .{}", known.join(", .")))
    })
}

fn read<L: Language>(name: &str, bytes: &[u8], prints_tree: bool) -> io::Result<Vec<String>> {
    let text = match L::decode(bytes) {
        Ok(text) => text,
        Err(error) => return Ok(vec![error.render(&String::from_utf8_lossy(bytes), name)]),
    };
    let first = L::check(&text).err();
    if first.is_none() && !prints_tree {
        return Ok(Vec::new());
    }
    // `check` stops at the first error. Recovery finds the others, and a repair for each.
    let (tree, errors) = L::tree(&text);
    if prints_tree {
        let mut out = BufWriter::new(io::stdout().lock());
        match writeln!(out, "{tree:?}").and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => return Err(error),
            _ => {}
        }
    }
    let mut errors: Vec<SyntaxError> = errors.into_iter().map(SyntaxError::from).collect();
    if errors.is_empty() {
        errors.extend(first);
    }
    Ok(errors.iter().map(|error| error.render(&text, name)).collect())
}
