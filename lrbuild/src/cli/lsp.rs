//! `lrbuild lsp`

use std::io::{BufReader, BufWriter, stdin, stdout};

use anyhow::Context;
use clap::Args;

use super::{Outcome, Stop};

/// Serves an editor by the Language Server Protocol, on standard input and output
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild lsp

An editor starts this command. It runs no build until the editor's settings allow it.")]
pub struct Lsp {
    /// Changes nothing; some clients pass it
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Lsp {
    pub fn run(self) -> Outcome {
        let served = crate::lsp::serve(BufReader::new(stdin()), BufWriter::new(stdout()));
        // The protocol asks for the status 1 if the client has not shut the server down.
        if served.context("cannot start a thread")? { Ok(()) } else { Err(Stop::Faulty) }
    }
}
