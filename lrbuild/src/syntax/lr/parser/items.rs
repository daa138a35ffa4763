//! Reads the items of a file. A rule is an item too, and is left to `rules`.
//!
//! To add an item, give it a `NodeKind` and a word in `ITEM_KEYWORDS`, read it in `item` here, and
//! give it its meaning in `surface/items.rs`.

use super::state::{Parser, attribute, preamble};
use super::{parameters, rules};
use crate::base::Collect;
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::grammar::Associativity;
use crate::syntax::lr::cursor::{Cursor, Result};
use crate::syntax::lr::lossless::{ITEM_KEYWORDS, Node, NodeKind};
use crate::syntax::lr::{code, hints, recovery};
use crate::syntax::rust::{CodeKind, LexemeKind};

/// How many line ends are tried as the place of a missing `;`.
const MOST_LINES_TRIED: usize = 4;

/// Adds a node to `nodes` for each item up to the cursor's end.
pub fn all(parser: &mut Parser, cursor: Cursor<'_>, nodes: &mut Vec<Node>) {
    each(parser, cursor, nodes, item);
}

/// Adds a node to `nodes` for each item or entry that `read` finds, up to the cursor's end.
fn each(
    parser: &mut Parser,
    mut cursor: Cursor<'_>,
    nodes: &mut Vec<Node>,
    read: fn(&mut Parser, &mut Cursor<'_>) -> Result<Node>,
) {
    while !cursor.is_done() {
        nodes.push(parser.read_or_skip(
            &mut cursor,
            read,
            recovery::skip_item,
            NodeKind::Unreadable,
        ));
        while cursor.eat(";") {}
    }
}

fn item(parser: &mut Parser, cursor: &mut Cursor<'_>) -> Result<Node> {
    if cursor.kind() == Some(LexemeKind::InnerDoc) {
        return Ok(cursor.leaf(NodeKind::FileDoc));
    }
    if cursor.is("#") && cursor.next().is("!") {
        return attribute(cursor, NodeKind::FileAttribute);
    }
    let start = *cursor;
    let mut children = preamble(cursor)?;
    let kind = item_kind(*cursor);
    let read = match kind {
        NodeKind::Tokens => tokens,
        NodeKind::Fragments => fragments,
        NodeKind::Use => use_item,
        NodeKind::Import => import,
        NodeKind::TypeAlias => type_alias,
        NodeKind::Mode => mode,
        NodeKind::Extern => extern_block,
        NodeKind::Precedence => precedence,
        NodeKind::Parameters => parameters_item,
        _ => rules::rule,
    };
    read(parser, cursor, &mut children)?;
    Ok(cursor.node(kind, start, children))
}

/// Which item starts here. A word is a keyword only where no rule of that name could stand.
fn item_kind(cursor: Cursor<'_>) -> NodeKind {
    let after = cursor.next();
    let opens_rule = after.is("{") || after.is("<") || (after.is(":") && !after.is("::"));
    match cursor.spelling() {
        "precedence" if is_precedence_block(after) => NodeKind::Precedence,
        "parameters" if parameters::starts_here(cursor) => NodeKind::Parameters,
        "use" if after.is("{") && after.next().is(";") => NodeKind::Use,
        "pub" if after.is("use") && after.next().is_name() => NodeKind::Use,
        _ if opens_rule => NodeKind::Rule,
        word => {
            let keyword = ITEM_KEYWORDS.iter().find(|(keyword, _)| *keyword == word);
            keyword.map_or(NodeKind::Rule, |&(_, kind)| kind)
        }
    }
}

/// Tells `precedence { left "+"; }` from a rule of that name, whose alternatives end with commas.
fn is_precedence_block(mut body: Cursor<'_>) -> bool {
    let Ok(mut inside) = body.enter("{") else { return false };
    let has_member = inside.next().is_name() || inside.next().is_string();
    let starts_level = Associativity::ALL.iter().any(|a| inside.is(a.name())) && has_member;
    let is_empty = inside.is_done();
    inside.skip_until(|at| at.is(";") || at.is(","));
    // Commas between a level's members are a mistake, which no rule could end with a `;`.
    let mut semicolon = inside;
    semicolon.skip_until(|at| at.is(";"));
    is_empty || semicolon.is(";") || (starts_level && !inside.is(","))
}

/// Reads the `;` that ends an item. Where the item is plainly over without one, reading goes on.
fn semicolon(parser: &mut Parser, cursor: &mut Cursor<'_>) -> Result<()> {
    if cursor.eat(";") {
        return Ok(());
    }
    if !cursor.is_done() && !recovery::starts_item(*cursor) {
        return Err(cursor.expected("`;`"));
    }
    parser.report(missing_semicolon(*cursor));
    Ok(())
}

fn missing_semicolon(cursor: Cursor<'_>) -> Diagnostic {
    let last = cursor.last_loc();
    let fix = Fix::new("add the `;`", [TextEdit::insert_after(last, ";")]);
    cursor.expected("`;`").at(last, "the item ends here").fix(fix)
}

/// Reads Rust code up to a `;`. If the code is sound only up to the end of a line, the `;` is
/// missing there.
fn code_to_semicolon(parser: &mut Parser, cursor: &mut Cursor<'_>, kind: CodeKind) -> Result<Node> {
    let start = *cursor;
    code::skip_to_semicolon(cursor);
    let error = match code::node(start, *cursor, kind) {
        Ok(node) => return Ok(node),
        Err(error) => error,
    };
    let mut line = start;
    for _ in 0..MOST_LINES_TRIED {
        line.bump();
        line.skip_until(|at| at.starts_line() || at.is(";"));
        if line.index() >= cursor.index() {
            break;
        }
        if let Ok(node) = code::node(start, line, kind) {
            parser.report(missing_semicolon(line));
            *cursor = line;
            return Ok(node);
        }
    }
    Err(error)
}

/// `use a::b;`
fn use_item(_: &mut Parser, cursor: &mut Cursor<'_>, children: &mut Vec<Node>) -> Result<()> {
    let start = *cursor;
    code::skip_to_semicolon(cursor);
    let error = match cursor.expect(";").and_then(|()| code::node(start, *cursor, CodeKind::Use)) {
        Ok(code) => {
            children.push(code);
            return Ok(());
        }
        Err(error) => error,
    };
    let mut next_item = start.next();
    next_item.skip_until(|at| at.is(";") || at.starts_line() && recovery::starts_item(*at));
    Err(if next_item.is(";") { error } else { missing_semicolon(next_item) })
}

/// `import "other.lr";`
fn import(parser: &mut Parser, cursor: &mut Cursor<'_>, children: &mut Vec<Node>) -> Result<()> {
    cursor.bump();
    if !cursor.is_string() {
        return Err(cursor.expected("the name of a file, in quotes"));
    }
    children.push(cursor.leaf(NodeKind::String));
    semicolon(parser, cursor)
}

/// `type Error = T;`
fn type_alias(
    parser: &mut Parser,
    cursor: &mut Cursor<'_>,
    children: &mut Vec<Node>,
) -> Result<()> {
    cursor.bump();
    if !cursor.is_any(&["Error", "Context", "Location"]) {
        let error = cursor.expected("`Error`, `Context` or `Location`");
        return Err(error.help("declare other types in Rust, and bring them in with `use`"));
    }
    children.push(cursor.leaf(NodeKind::Name));
    if cursor.is("<") {
        let error = cursor.expected("`=`");
        return Err(error.help("lifetimes need no declaring: `type Context = Arena<'a>;`"));
    }
    cursor.expect("=")?;
    children.push(code_to_semicolon(parser, cursor, CodeKind::Type)?);
    if cursor.is_done() || cursor.is(";") { semicolon(parser, cursor) } else { Ok(()) }
}

/// `parameters(file: usize);`
fn parameters_item(
    parser: &mut Parser,
    cursor: &mut Cursor<'_>,
    children: &mut Vec<Node>,
) -> Result<()> {
    parameters::read(cursor, children)?;
    semicolon(parser, cursor)
}

/// `precedence { left "+" "-"; right "^"; }`
fn precedence(
    parser: &mut Parser,
    cursor: &mut Cursor<'_>,
    children: &mut Vec<Node>,
) -> Result<()> {
    cursor.bump();
    each(parser, cursor.enter("{")?, children, level);
    Ok(())
}

fn level(_: &mut Parser, cursor: &mut Cursor<'_>) -> Result<Node> {
    let start = *cursor;
    let mut children = preamble(cursor)?;
    let names = Associativity::ALL.iter().map(|it| it.name()).collect_vec();
    if !cursor.is_any(&names) {
        let error = cursor.expected("`left`, `right`, `nonassoc` or `level`");
        if cursor.is("%") {
            return Err(error.help("write a level with no `%`: `left \"+\" \"-\";`"));
        }
        return Err(error.suggest(cursor.spelling(), names));
    }
    cursor.bump();
    loop {
        if cursor.is(",") {
            let error = cursor.expected("a symbol");
            return Err(error.help("only spaces stand between the members of a level"));
        }
        children.push(rules::plain_symbol(cursor)?);
        if cursor.is_done() || cursor.eat(";") {
            return Ok(cursor.node(NodeKind::Level, start, children));
        }
    }
}

/// `mode Name { token …; skip …; }`
fn mode(parser: &mut Parser, cursor: &mut Cursor<'_>, children: &mut Vec<Node>) -> Result<()> {
    cursor.bump();
    children.push(cursor.name_leaf(NodeKind::Name, "the name of the mode")?);
    each(parser, cursor.enter("{")?, children, |parser, cursor| {
        let start = *cursor;
        let mut children = preamble(cursor)?;
        if !cursor.is_any(&["token", "skip"]) {
            let error = cursor.expected("`token` or `skip`");
            return Err(if cursor.is("fragment") {
                error.help("declare a fragment at the top level; every mode can use it")
            } else {
                error
            });
        }
        tokens(parser, cursor, &mut children)?;
        Ok(cursor.node(NodeKind::Tokens, start, children))
    });
    Ok(())
}

/// `token A = "a";`, `token A, B;`, `skip r"\s+";` or `skip COMMENT = r"#.*";`
fn tokens(parser: &mut Parser, cursor: &mut Cursor<'_>, children: &mut Vec<Node>) -> Result<()> {
    let is_skip = cursor.is("skip");
    cursor.bump();
    loop {
        children.push(token(cursor, is_skip)?);
        if !cursor.eat(",") || cursor.is(";") {
            return semicolon(parser, cursor);
        }
    }
}

/// `fragment DIGIT = r"[0-9]";`
fn fragments(parser: &mut Parser, cursor: &mut Cursor<'_>, children: &mut Vec<Node>) -> Result<()> {
    cursor.bump();
    loop {
        if !cursor.is_name() {
            return Err(cursor.expected("the name of the fragment"));
        }
        cursor.next().expect("=")?;
        children.push(token(cursor, false)?);
        if !cursor.eat(",") || cursor.is(";") {
            return semicolon(parser, cursor);
        }
    }
}

fn token(cursor: &mut Cursor<'_>, is_skip: bool) -> Result<Node> {
    let start = *cursor;
    let mut children = Vec::new();
    let is_named = cursor.is_name();
    if is_named {
        children.push(cursor.leaf(NodeKind::Name));
        if cursor.is(":") {
            let error = cursor.expected("`=`");
            return Err(error.help("a token's value is its text; a rule's action can convert that"));
        }
        if is_skip && !cursor.is("=") {
            return Err(cursor.expected("`=`"));
        }
    }
    if !is_named || cursor.eat("=") {
        children.push(match cursor.kind() {
            Some(LexemeKind::RawString) if !is_named && !is_skip => {
                return Err(cursor.expected("the name of the token"));
            }
            Some(LexemeKind::RawString) => cursor.leaf(NodeKind::Regex),
            _ => literal(cursor, "\"text\" or r\"regex\"")?,
        });
    }
    Ok(cursor.node(NodeKind::Token, start, children))
}

fn literal(cursor: &mut Cursor<'_>, what: &str) -> Result<Node> {
    if !cursor.is_string() {
        return Err(hints::for_literal(cursor.expected(what), *cursor));
    }
    Ok(cursor.leaf(NodeKind::String))
}

/// `extern Tok { "+" = Tok::Plus; NUMBER: i64 = Tok::Number(_); }`
fn extern_block(
    parser: &mut Parser,
    cursor: &mut Cursor<'_>,
    children: &mut Vec<Node>,
) -> Result<()> {
    cursor.bump();
    let start = *cursor;
    code::skip_type_before_block(cursor);
    children.push(code::node(start, *cursor, CodeKind::Type)?);
    each(parser, cursor.enter("{")?, children, extern_token);
    Ok(())
}

fn extern_token(parser: &mut Parser, cursor: &mut Cursor<'_>) -> Result<Node> {
    let start = *cursor;
    let mut children = preamble(cursor)?;
    if cursor.is_name() {
        children.push(cursor.leaf(NodeKind::Name));
    } else {
        children.push(literal(cursor, "a name or \"text\"")?);
    }
    if cursor.eat(":") {
        let payload = *cursor;
        code::skip_type_before_equals(cursor);
        children.push(code::node(payload, *cursor, CodeKind::Type)?);
    }
    if cursor.is("=>") {
        let error = Diagnostic::error("expected `=`, found `=>`").at(cursor.loc(), "");
        return Err(error.help("an entry is written `\"+\" = Tok::Plus;`"));
    }
    cursor.expect("=")?;
    children.push(code_to_semicolon(parser, cursor, CodeKind::Pattern)?);
    cursor.eat(";");
    Ok(cursor.node(NodeKind::ExternToken, start, children))
}
