//! What the earlier stages hand over.

use crate::lexer::Lexer;
use crate::lower::Lowered;
use crate::source::Sources;
use crate::syntax::tree::Document;
use crate::tables::Tables;

/// The name of the runtime's crate, unless the user's manifest renames it.
pub const RUNTIME: &str = "lrbuild_runtime";

pub struct Input<'a> {
    pub document: &'a Document,
    pub sources: &'a Sources,
    pub lowered: &'a Lowered,
    pub lexer: &'a Lexer,
    pub tables: &'a Tables<'a>,
    /// The identifier by which the user's crate knows the runtime.
    pub runtime: &'a str,
}
