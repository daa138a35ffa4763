//! Runs `cargo check`.

use std::io::{BufRead, BufReader, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use super::messages::{Translated, Translator};
use crate::lsp::checks::Finding;
use crate::lsp::threads::{self, CancelToken};

/// How much of Cargo's standard error is kept for the log.
const LONGEST_LOG: u64 = 1 << 20;

/// The call of `cargo check` or `cargo clippy` whose standard output a `Translator` reads.
pub fn command(subcommand: &str, format: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.arg(subcommand).arg(format!("--message-format={format}"));
    command.stdin(Stdio::null()).stdout(Stdio::piped());
    command
}

pub struct Checked {
    pub findings: Vec<Finding>,
    /// What Cargo said, if it failed before rustc could say why.
    pub failure: Option<String>,
}

/// Checks the package in `folder`. Cargo is stopped as soon as the work is cancelled.
pub fn check(
    folder: &Path,
    arguments: &[String],
    cancel: &CancelToken,
) -> std::io::Result<Checked> {
    let mut cargo = command("check", "json");
    let mut child = cargo.args(arguments).current_dir(folder).stderr(Stdio::piped()).spawn()?;
    let ((lines, received), (log, logged)) = (mpsc::channel(), mpsc::channel());
    if let (Some(stdout), Some(mut stderr)) = (child.stdout.take(), child.stderr.take()) {
        threads::spawn(move || {
            _ = BufReader::new(stdout)
                .split(b'\n')
                .map_while(Result::ok)
                .try_for_each(|it| lines.send(it));
        })?;
        threads::spawn(move || {
            let mut bytes = Vec::new();
            _ = stderr.by_ref().take(LONGEST_LOG).read_to_end(&mut bytes);
            _ = std::io::copy(&mut stderr, &mut std::io::sink());
            _ = log.send(String::from_utf8_lossy(&bytes).into_owned());
        })?;
    }
    let (mut translator, mut findings, mut has_rust_error) =
        (Translator::default(), Vec::new(), false);
    loop {
        match received.recv_timeout(Duration::from_millis(20)) {
            _ if cancel.is_cancelled() => break drop(child.kill()),
            Ok(line) => match translator.translate(&String::from_utf8_lossy(&line)) {
                Some(Translated::InGrammar(finding)) => findings.push(*finding),
                Some(Translated::InRust(text)) => has_rust_error |= text.starts_with("error"),
                None => {}
            },
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    let is_unexplained = !child.wait()?.success()
        && !has_rust_error
        && findings.is_empty()
        && !cancel.is_cancelled();
    let failure =
        is_unexplained.then(|| logged.recv_timeout(Duration::from_secs(1)).unwrap_or_default());
    Ok(Checked { findings, failure })
}
