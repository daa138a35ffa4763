//! What the parser keeps as it goes, and how it turns an error into a node.

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::lr::cursor::{Cursor, Result};
use crate::syntax::lr::lossless::{Node, NodeKind};
use crate::syntax::rust::LexemeKind;

/// How far the structure of the text at hand can be trusted.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Trust {
    /// Brackets and quotes are sound, so an error is a mistake of its own.
    #[default]
    Sound,
    /// The section lacks a bracket or a quote, which is reported. An error here follows from that.
    Doubtful,
    /// There has been such an error, and the rest of the section is not read.
    Lost,
}

#[derive(Default)]
pub struct Parser {
    pub faults: Vec<Diagnostic>,
    pub trust: Trust,
}

impl Parser {
    /// Whether another error would still be shown. If not, the rest of the file is not read.
    pub fn has_room(&self) -> bool {
        self.faults.len() < Diagnostics::MOST_ERRORS
    }

    pub fn is_sound(&self) -> bool {
        self.trust == Trust::Sound
    }

    /// Records an error that the parser can read on from.
    pub fn report(&mut self, error: Diagnostic) {
        if self.is_sound() {
            self.faults.push(error);
        }
    }

    /// Gives the node that `read` makes. If that fails, it records the error, steps over the faulty
    /// text with `skip`, and gives a node of the kind `faulty` for that text.
    pub fn read_or_skip<'a>(
        &mut self,
        cursor: &mut Cursor<'a>,
        read: impl FnOnce(&mut Self, &mut Cursor<'a>) -> Result<Node>,
        skip: impl FnOnce(&mut Cursor<'a>),
        faulty: NodeKind,
    ) -> Node {
        let start = *cursor;
        if self.trust != Trust::Lost && self.has_room() {
            let error = match read(self, cursor) {
                Ok(node) => return node,
                Err(error) => error,
            };
            *cursor = start;
            if self.is_sound() {
                skip(cursor);
                // An invalid lexeme has been reported, and is what the error is about.
                let skipped = &cursor.file.lexemes[start.index()..cursor.index()];
                if skipped.iter().all(|lexeme| lexeme.kind != LexemeKind::Invalid) {
                    self.faults.push(error);
                }
                return cursor.node(faulty, start, Vec::new());
            }
            self.trust = Trust::Lost;
        }
        cursor.skip_to_end();
        cursor.node(NodeKind::Unreadable, start, Vec::new())
    }
}

/// Reads the doc comments and attributes before an item, an entry of a block or an alternative.
pub fn preamble(cursor: &mut Cursor<'_>) -> Result<Vec<Node>> {
    let mut nodes = Vec::new();
    loop {
        match cursor.kind() {
            Some(LexemeKind::OuterDoc) => nodes.push(cursor.leaf(NodeKind::Doc)),
            Some(LexemeKind::Punct(b'#')) if !cursor.next().is("!") => {
                nodes.push(attribute(cursor, NodeKind::Attribute)?);
            }
            _ => return Ok(nodes),
        }
    }
}

/// Reads `#[name …]` or `#![name …]`.
pub fn attribute(cursor: &mut Cursor<'_>, kind: NodeKind) -> Result<Node> {
    let start = *cursor;
    cursor.expect("#")?;
    cursor.eat("!");
    let mut inside = cursor
        .enter("[")
        .map_err(|error| error.help("`#[…]` is an attribute; a comment starts with `//`"))?;
    let name = inside.name_leaf(NodeKind::Name, "the name of an attribute")?;
    Ok(cursor.node(kind, start, vec![name]))
}
