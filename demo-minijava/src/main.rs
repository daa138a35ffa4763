//! Reads a MiniJava program, and prints it again, or its AST, or all its errors.

use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail};
use demo_minijava::parser::{ProgramParser, SyntaxKind};
use demo_minijava::{Builder, Outline, PrettyPrint};
use lrbuild_runtime::{Decoded, Location, Span};

const USAGE: &str = "\
usage: demo-minijava [--ast] [--max-depth N] FILE

Prints the program in FILE again; `-` is standard input.

  --ast          print its syntax tree instead
  --max-depth N  how deep the tree may nest (10000)";

/// The bytes of stack for each level of the tree. That is more than any visitor takes, even
/// unoptimised.
const STACK_PER_LEVEL: usize = 2048;

struct Call {
    file: PathBuf,
    wants_ast: bool,
    max_depth: usize,
}

fn main() -> ExitCode {
    let outcome = read_call().and_then(|call| match call {
        Some(call) => on_enough_stack(&call),
        None => print(&format!("{USAGE}\n")),
    });
    outcome.unwrap_or_else(|error| {
        complain(&format!("error: {error:#}"));
        ExitCode::from(2)
    })
}

/// Reads the arguments. The result is `None` if they ask for help.
fn read_call() -> anyhow::Result<Option<Call>> {
    let (mut file, mut wants_ast, mut max_depth) = (None, false, 10_000);
    let mut arguments = std::env::args_os().skip(1);
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("-h" | "--help") => return Ok(None),
            Some("--ast") => wants_ast = true,
            Some("--max-depth") => {
                let number = arguments.next().and_then(|number| number.to_str()?.parse().ok());
                max_depth = number.context("`--max-depth` takes a number")?;
            }
            Some(flag) if flag.starts_with("--") => bail!("there is no flag `{flag}`\n{USAGE}"),
            _ if file.is_some() => bail!("more than one file is given\n{USAGE}"),
            _ => file = Some(PathBuf::from(argument)),
        }
    }
    Ok(Some(Call {
        file: file.with_context(|| format!("no file is given\n{USAGE}"))?,
        wants_ast,
        max_depth,
    }))
}

fn on_enough_stack(call: &Call) -> anyhow::Result<ExitCode> {
    let stack = call
        .max_depth
        .saturating_add(1000)
        .saturating_mul(STACK_PER_LEVEL)
        .min(isize::MAX as usize);
    std::thread::scope(|scope| {
        let thread =
            std::thread::Builder::new().stack_size(stack).spawn_scoped(scope, || run(call));
        let thread = thread.context("there is no room for a stack that deep")?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn run(call: &Call) -> anyhow::Result<ExitCode> {
    let name = call.file.display().to_string();
    let decoded = match read(&call.file) {
        Ok(decoded) => decoded,
        Err(error) => {
            complain(&format!("error: cannot read `{name}`: {error}"));
            return Ok(ExitCode::FAILURE);
        }
    };
    let text = decoded.text.as_str();
    if let Some(guess) = guess_outside_comments(&decoded) {
        let place = Location::of(text, guess.start);
        complain(&format!(
            "error: this byte is not UTF-8; save the file as UTF-8\n --> {name}:{place}"
        ));
        return Ok(ExitCode::FAILURE);
    }
    match ProgramParser::with(&mut Builder { max_depth: call.max_depth })
        .recover(text)
        .into_result()
    {
        Ok(program) if call.wants_ast => print(&Outline::program(&program)),
        Ok(program) => print(&PrettyPrint::program(&program)),
        Err(errors) => {
            for error in &errors {
                let is_too_deep = error.kind() == lrbuild_runtime::ErrorKind::Limit;
                let help =
                    if is_too_deep { "\n  = help: raise the limit with `--max-depth`" } else { "" };
                complain(&format!("{}{help}\n", error.render(text, &name)));
            }
            Ok(ExitCode::FAILURE)
        }
    }
}

fn read(file: &Path) -> anyhow::Result<Decoded> {
    let mut bytes = Vec::new();
    if file == Path::new("-") {
        io::stdin().read_to_end(&mut bytes)?;
    } else {
        bytes = std::fs::read(file)?;
    }
    Ok(lrbuild_runtime::decode(&bytes)?)
}

/// The first byte outside comments that is not UTF-8. In a comment, it does not matter which code
/// page a byte is from.
fn guess_outside_comments(decoded: &Decoded) -> Option<Span> {
    if decoded.guessed.is_empty() {
        return None;
    }
    let parser = ProgramParser::new();
    parser.tokens(&decoded.text).filter(|token| token.kind != SyntaxKind::TRIVIA).find_map(
        |token| {
            let next = decoded.guessed.partition_point(|guess| guess.start < token.span.start);
            decoded.guessed.get(next).copied().filter(|guess| guess.start < token.span.end)
        },
    )
}

fn print(text: &str) -> anyhow::Result<ExitCode> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(error).context("cannot write"),
        _ => Ok(ExitCode::SUCCESS),
    }
}

/// Unlike `eprintln!`, this does not panic if standard error is closed.
fn complain(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}
