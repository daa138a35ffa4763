//! The language server, and rustc's diagnostics moved into a grammar.
//!
//! | Module | Job |
//! |---|---|
//! | `threads` | Threads for long work, and how that is cancelled |
//! | `text` | Offsets, and a client's lines and columns |
//! | `index` | The names of one file, whether it is sound or not |
//! | `project` | Open and saved files, and the grammars that they make up |
//! | `client` | What the client can do, and what it allows |
//! | `checks` | Diagnostics: the threads that find them, and which are current |
//! | `features` | The answer to each request |
//! | `rustc` | Runs `cargo check`, and maps places in a module back to its grammar |
//! | `analyzer` | Asks rust-analyzer about the Rust in a grammar |
//! | `server` | The protocol, and the loop that joins all of these |
//!
//! Each imports only those above it. One thread owns all state and answers requests. Long work goes
//! to other threads, which get files that never change and send events back.

mod analyzer;
mod checks;
mod client;
mod features;
#[cfg(any(test, lrbuild_fuzz))]
pub mod fuzzing;
mod index;
mod project;
pub mod rustc;
mod server;
mod text;
mod threads;

pub use checks::Finding;
pub use server::serve;
