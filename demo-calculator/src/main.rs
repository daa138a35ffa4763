//! A calculator. Its grammar, `calc.lr`, computes as it parses.

mod scope;

use std::io::{self, BufRead, ErrorKind, IsTerminal, Write};
use std::process::ExitCode;

use anyhow::Context;
use bumpalo::Bump;
use lrbuild_runtime::ParseError;

use calc::InputParser;
use scope::{MathError, Scope};

lrbuild_runtime::include_parser!(calc);

const USAGE: &str = "\
usage: demo-calculator [EXPRESSION]

With no expression it reads lines, and waits for more where one is unfinished.

Operators: + - * / % ^, and `name = value`. Statements are separated by `;`.
Constants: pi e
Functions: abs ceil cos exp floor ln log max min round sin sqrt tan";

fn main() -> anyhow::Result<ExitCode> {
    let words: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let text = words.join(" ");
    let is_fine = match text.as_str() {
        "-h" | "--help" => writeln!(io::stdout(), "{USAGE}").map(|()| true),
        _ if words.is_empty() => prompt(),
        _ => show(InputParser::with(&mut Scope::new()).parse(&text), &text),
    };
    match is_fine {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(ExitCode::SUCCESS),
        other => Ok(if other.context("cannot read or write")? {
            ExitCode::SUCCESS
        } else {
            ExitCode::FAILURE
        }),
    }
}

/// Returns whether there was no error.
fn show(result: Result<Option<f64>, ParseError<MathError>>, text: &str) -> io::Result<bool> {
    match &result {
        Ok(None) => {}
        Ok(Some(value)) => writeln!(io::stdout(), "{value}")?,
        Err(error) => writeln!(io::stderr(), "{}", error.render(text, "input"))?,
    }
    Ok(result.is_ok())
}

fn prompt() -> io::Result<bool> {
    let mut scope = Scope::new();
    let (mut is_fine, mut is_at_end) = (true, false);
    while !is_at_end {
        // The parser borrows each line for as long as the statement goes on.
        let lines = Bump::new();
        let mut text = String::new();
        let mut parser = InputParser::with(&mut scope).push();
        let result = loop {
            let line = read_line(if text.is_empty() { "> " } else { ". " })?;
            is_at_end = line.is_empty();
            text.push_str(&line);
            match parser.feed_text(lines.alloc_str(&line)) {
                Err(error) => break Err(error),
                Ok(()) if is_at_end || parser.is_complete() => break parser.finish(),
                Ok(()) => {}
            }
        };
        is_fine &= show(result, &text)?;
    }
    Ok(is_fine || io::stdin().is_terminal())
}

/// The line is empty at the end of the input.
fn read_line(prompt: &str) -> io::Result<String> {
    if io::stdin().is_terminal() {
        write!(io::stdout(), "{prompt}")?;
        io::stdout().flush()?;
    }
    let mut line = Vec::new();
    io::stdin().lock().read_until(b'\n', &mut line)?;
    Ok(String::from_utf8_lossy(&line).into_owned())
}
