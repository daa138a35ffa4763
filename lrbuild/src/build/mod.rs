//! What `build.rs` calls: finds the grammars, and keeps their modules in `OUT_DIR` up to date.
//!
//! `config` joins the builder's choices and the manifest's into `settings`. `run` then takes each
//! grammar that `discover` finds through the pipeline, unless its `stamp` is still fresh.

mod cargo;
mod config;
mod dependency;
mod discover;
mod error;
mod manifest;
mod outputs;
mod report;
mod run;
mod settings;
mod stamp;

pub use config::{Config, build};
pub use error::{Error, Result};
#[cfg(feature = "cli")]
pub use manifest::choices as manifest_choices;
