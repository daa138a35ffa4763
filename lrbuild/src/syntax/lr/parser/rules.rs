//! Rules, their alternatives and their symbols.

use super::state::{Parser, preamble};
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::syntax::lr::cursor::{Cursor, Result};
use crate::syntax::lr::lossless::{ITEM_KEYWORDS, MARKERS, Node, NodeKind};
use crate::syntax::lr::{code, hints, recovery};
use crate::syntax::rust::{CodeKind, LexemeKind};

/// How deep groups, arguments and repetitions may nest.
const DEEPEST: usize = 64;

/// Each name in a rule is looked up among its parameters, so their number is bounded.
const MOST_PARAMETERS: usize = 64;

/// `pub Name<A, B>: Type { alternative, alternative }`
pub fn rule(parser: &mut Parser, cursor: &mut Cursor<'_>, children: &mut Vec<Node>) -> Result<()> {
    let start = *cursor;
    let mut body = header(parser, cursor, children).map_err(|error| with_help(error, start))?;
    if hints::is_lalrpop_block(start, body) {
        return Err(with_help(start.expected("an item"), start));
    }
    while !body.is_done() {
        let skip = recovery::skip_alternative;
        let read = |_: &mut Parser, body: &mut Cursor<'_>| alternative(body);
        let node = parser.read_or_skip(&mut body, read, skip, NodeKind::BadAlternative);
        // One comma too many is an error with no text, so it gets no node.
        if !node.lexemes.is_empty() {
            children.push(node);
        }
        body.eat(",");
    }
    Ok(())
}

/// Says what the item at `start` may have been meant as, since it is no rule.
fn with_help(mut error: Diagnostic, start: Cursor<'_>) -> Diagnostic {
    if let Some(help) = hints::for_item(start) {
        error.footers.clear();
        return error.help(help);
    }
    if !start.is_name() || start.is("pub") || start.next().is_any(&["{", "<", ":"]) {
        return error;
    }
    error.suggest(start.spelling(), ITEM_KEYWORDS.iter().map(|(word, _)| *word).chain(["pub"]))
}

/// Reads all of a rule but its alternatives, and gives a cursor over those.
fn header<'a>(
    parser: &mut Parser,
    cursor: &mut Cursor<'a>,
    children: &mut Vec<Node>,
) -> Result<Cursor<'a>> {
    if cursor.is("pub") && cursor.next().is("(") {
        cursor.bump();
        children.push(restriction(cursor)?);
    } else if cursor.next().is_name() {
        cursor.eat("pub");
    }
    children.push(cursor.name_leaf(NodeKind::Name, "an item")?);
    if cursor.eat("<") {
        let parameters = angle_list(cursor, |cursor| {
            if cursor.kind() == Some(LexemeKind::Lifetime) {
                let error = cursor.expected("the name of a parameter");
                return Err(error.help("lifetimes need no declaring; the text's is `'input`"));
            }
            cursor.name_leaf(NodeKind::Parameter, "the name of a parameter")
        })?;
        if let Some(extra) = parameters.get(MOST_PARAMETERS) {
            let message = format!("a rule cannot have more than {MOST_PARAMETERS} parameters");
            return Err(Diagnostic::error(message).at(cursor.file.loc(extra), ""));
        }
        children.extend(parameters);
    }
    let has_type = !cursor.is("::") && cursor.eat(":");
    let type_start = *cursor;
    if has_type {
        code::skip_type_before_block(cursor);
    }
    let type_end = *cursor;
    let body = cursor.enter("{").map_err(|error| error.help(hints::RULE_FORM))?;
    if has_type {
        children.push(rule_type(parser, type_start, type_end)?);
    }
    Ok(body)
}

/// `(crate)`, `(super)`, `(self)` or `(in path)`
fn restriction(cursor: &mut Cursor<'_>) -> Result<Node> {
    let start = *cursor;
    let mut inside = cursor.enter("(")?;
    if inside.eat("in") {
        let path = inside;
        inside.skip_to_end();
        code::check(path, inside, CodeKind::Path).map_err(|unsound| unsound.error)?;
    } else if !["crate", "super", "self"].iter().any(|word| inside.eat(word)) {
        return Err(inside.expected("`crate`, `super`, `self` or `in`"));
    }
    inside.expect_end("`)`")?;
    Ok(cursor.node(NodeKind::Restriction, start, Vec::new()))
}

/// The type from `start` up to `end`. A fault in it costs only the type, unless the text is so
/// unlike a type that the block after it may not be the rule's.
fn rule_type(parser: &mut Parser, start: Cursor<'_>, end: Cursor<'_>) -> Result<Node> {
    let error = match code::node(start, end, CodeKind::Type) {
        Ok(node) => return Ok(node),
        Err(error) => error,
    };
    let mut rest = end.over_read(start);
    if rest.is_done() {
        return Err(error);
    }
    code::skip_type_before_equals(&mut rest);
    if rest.is("=") && rest.next().is_done() {
        let fix = Fix::new("remove the `=`", [TextEdit::replace(rest.loc(), "")]);
        return Err(rest.expected("`{`").fix_with_help(fix, hints::RULE_FORM));
    }
    let mut unlike = end.over_read(start);
    unlike.skip_until(|at| {
        matches!(at.kind(), Some(LexemeKind::String | LexemeKind::Literal | LexemeKind::Invalid))
            || at.starts_line()
            || at.is_any(&["|", "=>"])
    });
    // In yacc, `sum: sum PLUS term { … }` has two names side by side.
    let is_yacc = start.is_name() && start.next().is_name();
    if !unlike.is_done() || is_yacc || !parser.is_sound() {
        return Err(error.help(hints::RULE_FORM));
    }
    parser.report(error);
    Ok(end.node(NodeKind::BadType, start, Vec::new()))
}

/// Reads the rest of `<a, b>`.
fn angle_list<'a>(
    cursor: &mut Cursor<'a>,
    mut read: impl FnMut(&mut Cursor<'a>) -> Result<Node>,
) -> Result<Vec<Node>> {
    let mut list = vec![read(cursor)?];
    while cursor.eat(",") && !cursor.is(">") {
        list.push(read(cursor)?);
    }
    if cursor.eat(">") {
        return Ok(list);
    }
    let error = cursor.expected("`,` or `>`");
    Err(if cursor.is(":") { hints::for_symbol(error, *cursor) } else { error })
}

fn alternative(cursor: &mut Cursor<'_>) -> Result<Node> {
    let start = *cursor;
    let mut children = preamble(cursor)?;
    if ends_symbols(cursor) {
        return Err(cursor.expected("a symbol").help(hints::EMPTY_FORM));
    }
    while !ends_symbols(cursor) {
        children.push(part(cursor)?);
    }
    if cursor.eat("=>?") || cursor.eat("=>") {
        children.push(code::action(cursor)?);
    } else if cursor.eat("->") {
        let help = |error: Diagnostic| error.help("code follows `=>`; a label follows `->`");
        children.push(cursor.name_leaf(NodeKind::Label, "a label").map_err(help)?);
        if !cursor.is(",") {
            cursor.expect_end("`,`").map_err(help)?;
        }
    }
    Ok(cursor.node(NodeKind::Alternative, start, children))
}

fn ends_symbols(cursor: &Cursor<'_>) -> bool {
    match cursor.kind() {
        None | Some(LexemeKind::Punct(b',')) => true,
        Some(LexemeKind::Punct(_)) => cursor.is("=>") || cursor.is("->"),
        Some(_) => false,
    }
}

/// `X`, `name:X` or `mut name:X`
fn part(cursor: &mut Cursor<'_>) -> Result<Node> {
    let start = *cursor;
    let mut children = Vec::new();
    if cursor.is("mut") && is_binding(cursor.next()) {
        cursor.bump();
    }
    if is_binding(*cursor) {
        let name = cursor.leaf(NodeKind::Name);
        cursor.expect(":")?;
        children.push(cursor.node(NodeKind::Binding, start, vec![name]));
    }
    children.push(symbol(cursor, 0)?);
    Ok(cursor.node(NodeKind::Part, start, children))
}

fn is_binding(cursor: Cursor<'_>) -> bool {
    cursor.is_name() && cursor.next().is(":")
}

/// Reads a symbol that stands within `depth` others.
fn symbol(cursor: &mut Cursor<'_>, depth: usize) -> Result<Node> {
    let start = *cursor;
    let mut depth = deeper(depth, cursor)?;
    let mut node = if cursor.is("(") {
        group(cursor, depth)?
    } else if cursor.is("@") && cursor.next().is_any(&MARKERS) {
        *cursor = cursor.next().next();
        cursor.node(NodeKind::Marker, start, Vec::new())
    } else {
        plain_symbol(cursor)?
    };
    if node.kind == NodeKind::Symbol && cursor.eat("<") {
        node.children.extend(angle_list(cursor, |cursor| symbol(cursor, depth))?);
        node = cursor.node(NodeKind::Symbol, start, node.children);
    }
    while let Some(LexemeKind::Punct(b'?' | b'*' | b'+')) = cursor.kind() {
        cursor.bump();
        depth = deeper(depth, cursor)?;
        node = cursor.node(NodeKind::Repeat, start, vec![node]);
    }
    Ok(node)
}

fn deeper(depth: usize, cursor: &Cursor<'_>) -> Result<usize> {
    if depth == DEEPEST {
        let error = Diagnostic::error(format!("symbols nest more than {DEEPEST} deep"));
        return Err(error.at(cursor.loc(), ""));
    }
    Ok(depth + 1)
}

/// `(A B | C)`
fn group(cursor: &mut Cursor<'_>, depth: usize) -> Result<Node> {
    let start = *cursor;
    let mut inside = cursor.enter("(")?;
    let mut choices = Vec::new();
    loop {
        let (choice_start, mut symbols) = (inside, Vec::new());
        while !inside.is_done() && !inside.is("|") {
            if is_binding(inside) {
                return Err(Diagnostic::error("a name cannot be bound inside a group")
                    .at(inside.loc(), "")
                    .help("bind the group: in `xs:(\",\" X)*`, `xs` holds the value of each `X`"));
            }
            symbols.push(symbol(&mut inside, depth)?);
        }
        choices.push(inside.node(NodeKind::Choice, choice_start, symbols));
        if !inside.eat("|") {
            return Ok(cursor.node(NodeKind::Group, start, choices));
        }
    }
}

/// Reads a name or a literal.
pub fn plain_symbol(cursor: &mut Cursor<'_>) -> Result<Node> {
    let start = *cursor;
    match cursor.kind() {
        Some(LexemeKind::Name) => {
            let name = cursor.leaf(NodeKind::Name);
            Ok(cursor.node(NodeKind::Symbol, start, vec![name]))
        }
        Some(LexemeKind::String) => Ok(cursor.leaf(NodeKind::String)),
        _ => Err(hints::for_symbol(cursor.expected("a symbol"), *cursor)),
    }
}
