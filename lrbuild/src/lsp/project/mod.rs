//! The files that the server knows, open or on disk, and the grammars that they make up.

mod file;
mod grammar;
mod package;
mod salvage;
pub mod uri;
mod workspace;

pub use file::File;
pub use grammar::{Files, GrammarFiles};
pub use package::files_under;
pub use salvage::{Signature, salvage, signature};
pub use workspace::Workspace;
