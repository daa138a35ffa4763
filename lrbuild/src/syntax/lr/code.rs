//! Rust code within a grammar: where a piece of it ends, and whether it is sound.
//!
//! The reader finds the possible ends from the lexemes alone, and `syn` says which one is right.

use super::cursor::{Cursor, Result};
use super::hints;
use super::lossless::{Node, NodeKind};
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::source::Loc;
use crate::syntax::rust::{self, CodeKind, LexemeKind};

/// How many lexemes may hang on each other in Rust code, since `syn` recurses over them.
const LONGEST_CHAIN: usize = 2000;

/// The most bytes in an action or a pattern. An action may be parsed once for each possible end.
const LONGEST_CODE: usize = 1 << 18;
/// The most bytes in a type or a path, and in a `use` item. The generated module repeats both.
const LONGEST_TYPE: usize = 1 << 12;
const LONGEST_USE: usize = 1 << 14;

/// How many commas an action may hold outside brackets, as in `|a, b| f::<A, B>(a, b)`. The same
/// number bounds the blocks that are tried as its end.
const MOST_COMMAS: usize = 32;

/// Why a run of lexemes is not the Rust that was wanted.
pub struct Unsound {
    pub error: Diagnostic,
    /// Whether the code only ends too soon, so that more of it might mend it.
    is_unfinished: bool,
}

impl From<Diagnostic> for Unsound {
    fn from(error: Diagnostic) -> Self {
        Self { error, is_unfinished: false }
    }
}

/// Checks that all from `start` up to `end` is code of this `kind`.
pub fn check(
    start: Cursor<'_>,
    end: Cursor<'_>,
    kind: CodeKind,
) -> std::result::Result<(), Box<Unsound>> {
    let (what, longest) = match kind {
        CodeKind::Expression => ("a Rust expression", LONGEST_CODE),
        CodeKind::Type => ("a Rust type", LONGEST_TYPE),
        CodeKind::Pattern => ("a Rust pattern", LONGEST_CODE),
        CodeKind::Path => ("a Rust path", LONGEST_TYPE),
        CodeKind::Use => ("a `use` item", LONGEST_USE),
        CodeKind::Generic => ("a generic parameter", LONGEST_TYPE),
        CodeKind::Predicate => ("a Rust bound", LONGEST_TYPE),
    };
    if end.index() == start.index() {
        return Err(Box::new(end.expected(what).into()));
    }
    let lexemes = end.over_read(start);
    check_depth(lexemes, 0).map_err(|error| Box::new(error.into()))?;
    let loc = end.since(start);
    if loc.range().len() > longest {
        let error = Diagnostic::error(format!("{what} cannot be longer than {longest} bytes"));
        return Err(Box::new(error.at(start.loc(), "").into()));
    }
    let Err(invalid) = rust::check(&start.file.text[loc.range()], kind) else { return Ok(()) };
    let offset = loc.start as usize;
    let at = invalid.at.map(|at| Loc::new(loc.file, offset + at.start, offset + at.end));
    let error =
        Diagnostic::error(format!("this is not {what}")).at(at.unwrap_or(loc), invalid.message);
    let error = hints::for_code(error, lexemes, kind);
    Err(Box::new(Unsound { error, is_unfinished: at.is_none() }))
}

/// Makes a node of the code from `start` up to `end`.
pub fn node(start: Cursor<'_>, end: Cursor<'_>, kind: CodeKind) -> Result<Node> {
    check(start, end, kind).map_err(|unsound| unsound.error)?;
    let node_kind = match kind {
        CodeKind::Expression => NodeKind::Action,
        CodeKind::Type | CodeKind::Path => NodeKind::Type,
        CodeKind::Pattern => NodeKind::Pattern,
        CodeKind::Use => NodeKind::UseCode,
        CodeKind::Generic => NodeKind::Generic,
        CodeKind::Predicate => NodeKind::Predicate,
    };
    Ok(end.node(node_kind, start, Vec::new()))
}

/// Bounds the depth of any syntax tree over these lexemes, which is at most their number since the
/// last `;`, `=>` or `,`, summed over the brackets around them. `outer` is that sum so far.
fn check_depth(mut cursor: Cursor<'_>, outer: usize) -> Result<()> {
    // `A<B, C<D, …` and `|a, b| |c, d| …` nest across commas.
    let (mut chain, mut across_commas) = (outer, outer);
    while let Some(kind) = cursor.kind() {
        chain += 1;
        if chain > LONGEST_CHAIN {
            return Err(Diagnostic::error(format!(
                "this code chains more than {LONGEST_CHAIN} tokens"
            ))
            .at(cursor.loc(), "")
            .help("move it into a function, or split it into statements"));
        }
        match kind {
            LexemeKind::Punct(b';') => (chain, across_commas) = (outer, outer),
            LexemeKind::Punct(b'=') if cursor.is("=>") => (chain, across_commas) = (outer, outer),
            LexemeKind::Punct(b',') => chain = across_commas,
            LexemeKind::Punct(b'<' | b'|') => across_commas = chain,
            LexemeKind::Open(_, close) => {
                check_depth(Cursor::new(cursor.file, cursor.index() + 1..close), chain)?;
            }
            // Nothing bounds the nesting of these, so `syn` must not see them.
            LexemeKind::Invalid | LexemeKind::Unclosed(_) | LexemeKind::Unopened => {
                return Err(cursor.expected("Rust code"));
            }
            _ => {}
        }
        cursor.bump();
    }
    Ok(())
}

/// Whether more has been passed since `start` than any piece of code can hold. A search for the end
/// of code stops there, so that a file of items with no end is not searched again for each.
fn is_too_far(start: Cursor<'_>, cursor: &Cursor<'_>) -> bool {
    cursor.index() - start.index() > LONGEST_CODE
}

/// Steps over code that a `;` follows.
pub fn skip_to_semicolon(cursor: &mut Cursor<'_>) {
    let start = *cursor;
    cursor.skip_until(|at| at.is(";") || is_too_far(start, at));
}

/// Steps over a type that a block follows. A type can hold braces of its own, as a constant in
/// `Arr<{ 1 + 1 }>` or as the arguments of a macro in `ty! { u8 }`.
pub fn skip_type_before_block(cursor: &mut Cursor<'_>) {
    let start = *cursor;
    while !(cursor.is_done() || cursor.is(";") || cursor.is("{") || is_too_far(start, cursor)) {
        let after = cursor.next();
        if cursor.is_any(&["<", ",", "="]) && after.is("{") && after.next().is_any(&[">", ","]) {
            *cursor = after;
        } else if cursor.is_name() && after.is("!") && after.next().is("{") {
            // In `&mut ! { … }` and `*const ! { … }`, the `!` is the never type.
            *cursor = if cursor.is_any(&["mut", "const"]) { after } else { after.next() };
        }
        cursor.bump();
    }
}

/// Steps over a type that `=` follows. The `=` in `Box<dyn Iterator<Item = u8>>` is the type's own.
pub fn skip_type_before_equals(cursor: &mut Cursor<'_>) {
    let mut angles = 0usize;
    while !(cursor.is_done() || cursor.is(";") || angles == 0 && cursor.is("=")) {
        if cursor.eat("->") {
            continue;
        }
        match cursor.kind() {
            Some(LexemeKind::Punct(b'<')) => angles += 1,
            Some(LexemeKind::Punct(b'>')) => angles = angles.saturating_sub(1),
            _ => {}
        }
        cursor.bump();
    }
}

/// Reads the expression after `=>`. As in a `match` arm, it ends at the first comma that is not its
/// own, or at the end of a block, an `if`, a `match` or a loop that it starts with.
pub fn action(cursor: &mut Cursor<'_>) -> Result<Node> {
    let start = *cursor;
    let may_end_at_block = starts_with_block(start);
    let mut end = start;
    let mut first_error = None;
    let (mut commas, mut blocks) = (0, 0);
    loop {
        let is_after_block =
            step_to_possible_end(&mut end, may_end_at_block && blocks < MOST_COMMAS);
        if is_after_block && is_kept_call(start, end, commas + blocks) {
            blocks += 1;
            continue;
        }
        let Err(unsound) = check(start, end, CodeKind::Expression) else { break };
        if is_after_block {
            blocks += 1;
            continue;
        }
        let error = first_error.take().unwrap_or(unsound.error);
        if !unsound.is_unfinished || !end.is(",") {
            return Err(with_missing_comma(error, start));
        }
        if commas == MOST_COMMAS {
            let help =
                format!("put parentheses around an action with more than {MOST_COMMAS} commas");
            return Err(error.help(help));
        }
        commas += 1;
        first_error = Some(error);
        end.bump();
    }
    check_no_call(start, end)?;
    *cursor = end;
    Ok(end.node(NodeKind::Action, start, Vec::new()))
}

/// Whether the expression at `cursor` is of a kind that needs no comma in a `match`.
pub fn starts_with_block(mut cursor: Cursor<'_>) -> bool {
    while cursor.is("#") {
        cursor = cursor.next().next();
    }
    cursor.kind() == Some(LexemeKind::Lifetime)
        || cursor.is("{")
        || matches!(
            cursor.spelling(),
            "if" | "match" | "loop" | "while" | "for" | "unsafe" | "const"
        )
}

/// Steps to the next comma or to the end, and gives `false`. With `stops_after_block`, it stops
/// sooner at a block that another alternative could follow, and gives `true`.
fn step_to_possible_end(cursor: &mut Cursor<'_>, stops_after_block: bool) -> bool {
    loop {
        match cursor.kind() {
            None | Some(LexemeKind::Punct(b',')) => return false,
            Some(LexemeKind::Open(b'{', _))
                if stops_after_block && starts_alternative(cursor.next()) =>
            {
                cursor.bump();
                return true;
            }
            Some(_) => cursor.bump(),
        }
    }
}

/// Whether an alternative starts here, even a faulty one, and not the rest of an expression.
pub fn starts_alternative(cursor: Cursor<'_>) -> bool {
    match cursor.kind() {
        Some(LexemeKind::Name) if cursor.is_any(&["as", "else"]) => {
            cursor.next().is(":") && !cursor.next().is("::")
        }
        Some(
            LexemeKind::Name
            | LexemeKind::String
            | LexemeKind::OuterDoc
            | LexemeKind::Open(b'(', _),
        ) => true,
        Some(
            LexemeKind::RawString
            | LexemeKind::Literal
            | LexemeKind::Invalid
            | LexemeKind::Punct(b'#' | b'@'),
        ) => true,
        _ => false,
    }
}

/// Whether the block from `start` up to `end` is called, although Rust would end a `match` arm with
/// it. Version 1 of the language reads `unsafe { f }(x)` as a call, and so it must stay. That holds
/// for all but a plain block, `if`, `match` or loop whose first possible end is the right one.
fn is_kept_call(start: Cursor<'_>, mut end: Cursor<'_>, ends_tried: usize) -> bool {
    if !end.is_glued() || !end.is("(") {
        return false;
    }
    end.skip_until(|at| at.is_any(&[",", "=>", "->"]));
    let is_plain = start.is_any(&["{", "if", "match", "loop", "while", "for"]) && ends_tried == 0;
    !is_plain && (end.is_done() || end.is(","))
}

/// Refuses `match k { … }(),` as Rust does in a `match` arm. It looks like a call, but the action
/// ends with its block, and the parentheses would silently be an alternative of their own.
fn check_no_call(start: Cursor<'_>, end: Cursor<'_>) -> Result<()> {
    if !end.is_glued() || !end.is("(") {
        return Ok(());
    }
    let mut after = end;
    let mut inside = after.enter("(")?;
    inside.skip_until(|at| at.is("|"));
    let is_choice = !inside.is_done();
    if is_choice || !(after.is_done() || after.is(",") || after.is(".")) {
        return Ok(());
    }
    let code = end.since(start);
    let call = [TextEdit::insert_before(code, "("), TextEdit::insert_after(code, ")")];
    Err(Diagnostic::error("an action that starts with a block ends with it, as a `match` arm does")
        .at(after.since(end), "this is not a call")
        .fix(Fix::new("to call the block's value, put parentheses around the block", call))
        .fix(Fix::new(
            "for another alternative, put a `,` before it",
            [TextEdit::insert_after(code, ", ")],
        )))
}

/// Adds help if the action at `start` has run into the arrow of the next alternative.
fn with_missing_comma(error: Diagnostic, start: Cursor<'_>) -> Diagnostic {
    let mut arrow = start;
    arrow.skip_until(|at| at.is(",") || at.is("=>"));
    if !arrow.is("=>") {
        return error;
    }
    let help = "is a `,` missing after the action?";
    let mut line = start.next();
    line.skip_until(|at| {
        at.index() >= arrow.index() || at.starts_line() && starts_alternative(*at)
    });
    if line.index() < arrow.index() && check(start, line, CodeKind::Expression).is_ok() {
        let comma = TextEdit::insert_after(line.last_loc(), ",");
        return error.fix_with_help(Fix::new("add a `,` after the action", [comma]), help);
    }
    error.help(help)
}
