//! `lrbuild lsp` and `lrbuild cargo-check`.

mod client;
mod diagnostics;
mod editors;
mod features;
mod protocol;
mod rust;
