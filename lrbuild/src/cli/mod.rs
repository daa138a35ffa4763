//! The `lrbuild` command. This is not a public API.
//!
//! Each subcommand has a module of its name. It gets its grammar from `grammar_args`, runs stages
//! on it through `loaded`, and prints through `output` or to a `destination`.

mod cargo_check;
mod check;
mod classify;
mod destination;
mod files;
mod fmt;
mod formats;
mod generate;
mod grammar_args;
mod import;
mod json;
mod loaded;
mod lsp;
mod outcome;
mod output;
mod parse;
mod progress;
mod report;
mod sample;
mod selection;
mod sets;
mod states;
mod table;
mod test;
mod transform;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::pipeline::on_large_stack;
use outcome::{Outcome, Stop};

/// Checks, tries, converts and explains LR grammars.
///
/// A grammar is a .lr, .lalrpop, .y, .yy, .cup or .bnf file, or `-` for standard input.
#[derive(Parser)]
#[command(
    name = "lrbuild",
    version,
    after_help = "\
Examples:
  lrbuild check src/calc.lr
  echo '1 + 2' | lrbuild parse src/calc.lr -
  lrbuild import parser.y -o src/parser.lr

Exit status: 0 fine, 1 faulty grammar or input, 2 wrong call."
)]
struct Call {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Generate(generate::Generate),
    Parse(parse::Parse),
    Test(test::Test),
    Import(import::Import),
    Fmt(fmt::Fmt),
    Lsp(lsp::Lsp),
    CargoCheck(cargo_check::CargoCheck),
    Classify(classify::Classify),
    Sets(sets::Sets),
    States(states::States),
    Table(table::Table),
    Transform(transform::Transform),
    Sample(sample::Sample),
    Report(report::Report),
}

/// Runs the command that the process was called with.
pub fn main() -> ExitCode {
    let call = Call::parse();
    let run = || match call.command {
        Command::Check(command) => command.run(),
        Command::Generate(command) => command.run(),
        Command::Parse(command) => command.run(),
        Command::Test(command) => command.run(),
        Command::Import(command) => command.run(),
        Command::Fmt(command) => command.run(),
        Command::Lsp(command) => command.run(),
        Command::CargoCheck(command) => command.run(),
        Command::Classify(command) => command.run(),
        Command::Sets(command) => command.run(),
        Command::States(command) => command.run(),
        Command::Table(command) => command.run(),
        Command::Transform(command) => command.run(),
        Command::Sample(command) => command.run(),
        Command::Report(command) => command.run(),
    };
    match on_large_stack(run).unwrap_or_else(|error| Err(Stop::WrongCall(error.into()))) {
        Ok(()) | Err(Stop::PipeClosed) => ExitCode::SUCCESS,
        Err(Stop::Faulty) => ExitCode::from(1),
        Err(Stop::WrongCall(error)) => {
            output::say(&format!("error: {error:#}"));
            ExitCode::from(2)
        }
    }
}
