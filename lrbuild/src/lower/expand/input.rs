//! What the earlier passes found out, which expansion only reads.

use crate::lower::names::Names;
use crate::lower::precedence::Levels;
use crate::lower::rust_types::WrittenTypes;
use crate::lower::tokens::Tokens;

#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub tokens: &'a Tokens,
    pub names: &'a Names<'a>,
    pub precedence: &'a Levels,
    pub types: &'a WrittenTypes<'a>,
}
