//! Standard output and standard error.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::time::Duration;

use serde_json::Value;

use super::{Outcome, Stop};
use crate::diagnostic::{Colour, Diagnostics, render};
use crate::source::Sources;

/// Lets `write` write to standard output.
pub fn print_with(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut out = BufWriter::new(io::stdout().lock());
    write(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Stop::PipeClosed,
        _ => Stop::WrongCall(anyhow::Error::new(error).context("cannot write the output")),
    })
}

pub fn print(text: &str) -> Outcome {
    print_with(|out| out.write_all(text.as_bytes()))
}

pub fn print_json(value: &Value) -> Outcome {
    print(&format!("{value:#}\n"))
}

/// The unified diff of two texts of the file `name`.
pub fn difference(name: &str, old: &str, new: &str) -> String {
    /// After so long, the search settles for a difference that is not the shortest.
    const PATIENCE: Duration = Duration::from_secs(2);
    let diff = similar::TextDiff::configure().timeout(PATIENCE).diff_lines(old, new);
    diff.unified_diff().header(name, name).to_string()
}

/// A fault decides the exit status even if the output found no reader.
pub fn verdict(printed: Outcome, is_faulty: bool) -> Outcome {
    match printed {
        Ok(()) | Err(Stop::PipeClosed) if is_faulty => Err(Stop::Faulty),
        other => other,
    }
}

/// Prints a line to standard error. If that fails, there is nobody left to tell.
pub fn say(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

/// Standard error gets colours if it is a terminal, unless `NO_COLOR` is set.
pub fn colour() -> Colour {
    let is_wanted = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if is_wanted && io::stderr().is_terminal() { Colour::Ansi } else { Colour::Plain }
}

pub fn say_diagnostics(diagnostics: &Diagnostics, sources: &Sources) {
    for diagnostic in &diagnostics.list {
        say(&format!("{}\n", render(diagnostic, sources, colour())));
    }
}
