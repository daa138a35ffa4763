//! What other threads tell the one that owns the state.

use std::path::PathBuf;

use lsp_server::Message;

use super::transport::Incoming;
use crate::lsp::checks::Report;
use crate::lsp::rustc::Checked;
use crate::lsp::threads::CancelToken;

pub enum Event {
    Client(Incoming),
    /// The client's stream has ended.
    Closed,
    Report(Report),
    /// `cargo check` has run in this folder, or could not.
    Cargo(PathBuf, CancelToken, Result<Checked, String>),
    /// The rust-analyzer of this folder has said something, or has ended.
    Analyzer(PathBuf, CancelToken, Option<Message>),
}
