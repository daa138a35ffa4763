//! `lrbuild cargo-check`

use std::ffi::OsString;
use std::io::{BufRead, BufReader};

use anyhow::Context;
use clap::Args;

use super::{Outcome, output};
use crate::diagnostic::{Colour, render};
use crate::lsp::Finding;
use crate::lsp::rustc::{self, Translated, Translator};

/// Runs `cargo check`, and shows rustc's errors and warnings in actions at their places in the
/// grammar
#[derive(Args)]
#[command(after_help = "\
Examples:
  lrbuild cargo-check
  lrbuild cargo-check --clippy --workspace --all-targets")]
pub struct CargoCheck {
    /// Run `cargo clippy` instead
    #[arg(long)]
    clippy: bool,
    /// Arguments for Cargo
    #[arg(value_name = "ARGUMENT", trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<OsString>,
}

impl CargoCheck {
    pub fn run(self) -> Outcome {
        let colour = output::colour();
        let format = if colour == Colour::Ansi { "json-diagnostic-rendered-ansi" } else { "json" };
        let mut cargo = rustc::command(if self.clippy { "clippy" } else { "check" }, format);
        // Cargo's bar of progress would be drawn through the diagnostics.
        cargo.args(&self.arguments).env("CARGO_TERM_PROGRESS_WHEN", "never");
        let mut child = cargo.spawn().context("cannot run `cargo`")?;
        let mut translator = Translator::default();
        for line in child.stdout.take().into_iter().flat_map(|it| BufReader::new(it).split(b'\n')) {
            let line = line.context("cannot read Cargo's output")?;
            match translator.translate(&String::from_utf8_lossy(&line)) {
                Some(Translated::InGrammar(finding)) => output::say(&rendered(&finding, colour)),
                Some(Translated::InRust(text)) => {
                    output::say(text.strip_suffix('\n').unwrap_or(&text))
                }
                None => {}
            }
        }
        output::verdict(Ok(()), !child.wait().context("cannot wait for `cargo`")?.success())
    }
}

/// The finding as rustc would print it, with the number of an error in its title.
fn rendered(finding: &Finding, colour: Colour) -> String {
    let text = render(&finding.diagnostic, &finding.sources(), colour) + "\n";
    match &finding.code {
        Some(code) if code.starts_with('E') => text.replacen("error", &format!("error[{code}]"), 1),
        _ => text,
    }
}
