//! The item `parameters`, which is written like the head of a Rust function.

use crate::diagnostic::Diagnostic;
use crate::syntax::lr::code;
use crate::syntax::lr::cursor::{Cursor, Result};
use crate::syntax::lr::lossless::{Node, NodeKind};
use crate::syntax::rust::{CodeKind, LexemeKind};

/// Every action is searched for each name of the item, so their number is bounded.
const MOST_PARTS: usize = 64;

/// Whether the item stands at `cursor`, and not a rule called `parameters`. A rule has no `(` there.
pub fn starts_here(mut cursor: Cursor<'_>) -> bool {
    if !cursor.eat("parameters") {
        return false;
    }
    if cursor.eat("<") {
        skip_part(&mut cursor);
        while cursor.eat(",") {
            skip_part(&mut cursor);
        }
        cursor.eat(">");
    }
    cursor.is("(")
}

/// Reads `parameters<'a, T: Bound>(name: Type) where T: Other`, up to the `;`.
pub fn read(cursor: &mut Cursor<'_>, children: &mut Vec<Node>) -> Result<()> {
    let start = *cursor;
    cursor.bump();
    if cursor.eat("<") {
        list(cursor, children, generic)?;
        cursor.expect(">")?;
    }
    let mut inside = cursor.enter("(")?;
    list(&mut inside, children, value)?;
    inside.expect_end("`,` or `)`")?;
    if cursor.eat("where") {
        list(cursor, children, |cursor| part(cursor, CodeKind::Predicate))?;
    }
    if children.len() > MOST_PARTS {
        let message = format!("`parameters` cannot have more than {MOST_PARTS} parts");
        return Err(Diagnostic::error(message).at(start.loc(), ""));
    }
    Ok(())
}

/// Reads any number of parts with commas between them.
fn list(
    cursor: &mut Cursor<'_>,
    nodes: &mut Vec<Node>,
    read: fn(&mut Cursor<'_>) -> Result<Node>,
) -> Result<()> {
    while !cursor.is_done() && !cursor.is_any(&[">", ";"]) {
        nodes.push(read(cursor)?);
        if !cursor.eat(",") {
            break;
        }
    }
    Ok(())
}

/// `'a: 'b` or `T: Bound`
fn generic(cursor: &mut Cursor<'_>) -> Result<Node> {
    if cursor.is("const") || !(cursor.is_name() || cursor.kind() == Some(LexemeKind::Lifetime)) {
        return Err(cursor.expected("a lifetime or the name of a type parameter"));
    }
    let start = *cursor;
    let node = part(cursor, CodeKind::Generic)?;
    let mut default = cursor.over_read(start);
    code::skip_type_before_equals(&mut default);
    if default.is("=") {
        return Err(Diagnostic::error("a type parameter has no default here").at(default.loc(), ""));
    }
    Ok(node)
}

/// `name: Type`
fn value(cursor: &mut Cursor<'_>) -> Result<Node> {
    let start = *cursor;
    let name = cursor.name_leaf(NodeKind::Name, "the name of a parameter")?;
    cursor.expect(":")?;
    let ty = part(cursor, CodeKind::Type)?;
    Ok(cursor.node(NodeKind::ValueParameter, start, vec![name, ty]))
}

fn part(cursor: &mut Cursor<'_>, kind: CodeKind) -> Result<Node> {
    let start = *cursor;
    skip_part(cursor);
    code::node(start, *cursor, kind)
}

/// Steps to the next `,` or `>` that lies in no angle brackets, or to where the item must end.
fn skip_part(cursor: &mut Cursor<'_>) {
    let mut angles = 0usize;
    while !(cursor.is_done() || cursor.is(";")) {
        if cursor.eat("->") {
            continue;
        }
        match cursor.kind() {
            Some(LexemeKind::Punct(b',' | b'>') | LexemeKind::Open(b'{', _)) if angles == 0 => {
                return;
            }
            Some(LexemeKind::Punct(b'<')) => angles += 1,
            Some(LexemeKind::Punct(b'>')) => angles -= 1,
            _ => {}
        }
        cursor.bump();
    }
}
