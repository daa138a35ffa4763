//! Standard output, standard error, and what is printed the same way by all commands.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use clap::ValueEnum;
use serde_json::{Value, json};

use super::{Outcome, Stop};
use crate::diagnostic::{
    Cause, Colour, Diagnostic, Diagnostics, Fix, Loss, Severity, TextEdit, render,
};
use crate::source::{Loc, Sources};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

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

pub fn say_diagnostics(diagnostics: &Diagnostics, sources: &Sources) {
    let is_wanted = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let colour = if is_wanted && io::stderr().is_terminal() { Colour::Ansi } else { Colour::Plain };
    for diagnostic in &diagnostics.list {
        say(&format!("{}\n", render(diagnostic, sources, colour)));
    }
}

pub fn diagnostics_json(diagnostics: &Diagnostics, sources: &Sources) -> Value {
    diagnostics.list.iter().map(|diagnostic| diagnostic_json(diagnostic, sources)).collect()
}

fn diagnostic_json(diagnostic: &Diagnostic, sources: &Sources) -> Value {
    let loc = diagnostic.labels.first().map(|label| label.loc);
    let location = loc.map(|loc| sources.location(loc));
    let fixes: Value = diagnostic.fixes.iter().map(|fix| fix_json(fix, sources)).collect();
    let mut value = json!({
        "severity": if diagnostic.severity == Severity::Error { "error" } else { "warning" },
        "message": diagnostic.message,
        "file": loc.map(|loc| &sources.files[loc.file].name),
        "line": location.map(|location| location.line),
        "column": location.map(|location| location.column),
        "rendered": render(diagnostic, sources, Colour::Plain),
        "advisory": diagnostic.is_advisory,
        "fixes": fixes,
    });
    if let Some(conflict) = &diagnostic.conflict {
        let cause = match conflict.cause {
            Cause::Ambiguous => "ambiguous",
            Cause::Lookahead => "lookahead",
            Cause::Merge => "merge",
            Cause::Unknown => "unknown",
        };
        value["conflict"] = json!({ "cause": cause, "sentences": conflict.sentences });
    }
    value
}

fn fix_json(fix: &Fix, sources: &Sources) -> Value {
    let (keeps_language, lost_input) = match &fix.loss {
        Loss::Unknown => (None, None),
        Loss::Nothing => (Some(true), None),
        Loss::Input(tokens) => (Some(false), Some(tokens)),
    };
    let edits: Value = fix.edits.iter().map(|edit| edit_json(edit, sources)).collect();
    json!({
        "message": fix.message,
        "edits": edits,
        "keeps_language": keeps_language,
        "lost_input": lost_input,
        "reorders_actions": fix.reorders_actions,
    })
}

/// Places are lines and columns, as those mean the same with any encoding and line ends.
fn edit_json(edit: &TextEdit, sources: &Sources) -> Value {
    let start = sources.location(edit.loc);
    let end = sources.location(Loc { start: edit.loc.end, ..edit.loc });
    json!({
        "file": sources.files[edit.loc.file].name,
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
        "replacement": edit.replacement,
    })
}

/// Until it is dropped, shows on a terminal that long work goes on.
pub struct Progress(Option<(mpsc::Sender<()>, JoinHandle<()>)>);

impl Progress {
    pub fn start(what: &'static str) -> Self {
        if !io::stderr().is_terminal() {
            return Self(None);
        }
        let (stop, stopped) = mpsc::channel();
        let tick = move || {
            let start = Instant::now();
            let mut width = 0;
            while stopped.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
                let line = format!("{what}: {} s", start.elapsed().as_secs());
                width = line.len();
                let _ = write!(io::stderr(), "\r{line}");
            }
            if width > 0 {
                let _ = write!(io::stderr(), "\r{:width$}\r", "");
            }
        };
        Self(std::thread::Builder::new().spawn(tick).ok().map(|thread| (stop, thread)))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}
