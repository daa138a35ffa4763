//! The files that the server knows, open or on disk, and the grammars that they make up.

mod file;
mod grammar;
mod package;
mod salvage;
mod search;
mod signature;
pub mod uri;
mod workspace;

pub use file::File;
pub use grammar::{Files, GrammarFiles};
pub use salvage::salvage;
pub use search::files_under;
pub use signature::{Signature, signature};
pub use workspace::Workspace;
