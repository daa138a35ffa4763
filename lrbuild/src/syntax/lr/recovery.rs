//! Where reading goes on after a fault.
//!
//! While brackets and quotes are sound, a fault costs one alternative or one item. A bracket or a
//! quote with no partner makes all structure around it doubtful. The file is then cut where items
//! seem to start, by their first words and their indentation, and only the section with the fault
//! is given up. A sound file is never cut, so layout never changes what a grammar means.

use std::ops::Range;

use super::code;
use super::cursor::Cursor;
use super::lossless::{ITEM_KEYWORDS, ScannedFile};
use crate::syntax::rust::{self, Fault, FaultKind, LexemeKind};

/// How many lexemes are searched for the `{` of what may be a rule's header.
const LONGEST_HEADER: usize = 100;

/// Where a section starts: the index of its first lexeme, and the indentation of that line.
#[derive(Clone, Copy)]
struct Start {
    index: usize,
    indentation: usize,
}

/// The sections, as ranges of lexemes, that hold an unpaired bracket or one of `lexical`'s strings
/// and comments that never end. They are in order, and none cuts through a pair of brackets.
pub fn doubtful_sections(file: &ScannedFile, lexical: &[Fault]) -> Vec<Range<usize>> {
    let mut unclosed = lexical.iter().filter(|fault| is_unclosed_text(fault)).peekable();
    let mut cursor = Cursor::new(file, 0..file.lexemes.len());
    let mut sections = Vec::new();
    // The indentation of the line that the cursor is on.
    let mut line = 0;
    // The sound sections since the last doubtful one that start a line.
    let mut sound: Vec<Start> = Vec::new();
    while !cursor.is_done() {
        line = cursor.indentation().unwrap_or(line);
        let mut start = Start { index: cursor.index(), indentation: line };
        if cursor.starts_line() {
            sound.push(start);
        }
        let mut is_doubtful = false;
        loop {
            skip_preamble(&mut cursor);
            line = cursor.indentation().unwrap_or(line);
            if cursor.kind() == Some(LexemeKind::Unopened) && !is_doubtful {
                // What seemed to be items may be the inside of a block that lacks its `{`.
                start = sound.iter().rfind(|it| it.indentation <= line).map_or(start, |it| *it);
            }
            let ends_item = cursor.is(";") || cursor.is("{");
            is_doubtful |= cursor.kind().is_some_and(LexemeKind::is_unpaired);
            cursor.bump();
            let read_to = cursor.last_loc().end as usize;
            while unclosed.next_if(|fault| fault.range.start < read_to).is_some() {
                is_doubtful = true;
            }
            let is_outdented = cursor.indentation().is_some_and(|next| next <= start.indentation);
            // No alternative and no Rust expression has a `pub` outside brackets.
            let may_start = is_outdented || cursor.is("pub") || (ends_item && !is_doubtful);
            if cursor.is_done() || (may_start && starts_item(cursor)) {
                break;
            }
        }
        if is_doubtful {
            sections.push(start.index..cursor.index());
            sound.clear();
        }
    }
    sections
}

fn is_unclosed_text(fault: &Fault) -> bool {
    matches!(fault.kind, FaultKind::UnclosedString | FaultKind::UnclosedComment)
}

/// The first fault among the brackets of a section.
pub fn bracket_fault(file: &ScannedFile, section: &Range<usize>) -> Option<Fault> {
    let fault = rust::pair(&file.text, &mut file.lexemes[section.clone()].to_vec())?;
    if fault.kind != FaultKind::UnclosedBracket {
        return Some(fault);
    }
    let range = robbed_brace(file, section).unwrap_or(fault.range);
    Some(Fault { range, ..fault })
}

/// If an inner `{` is never closed, it takes the `}` of an outer one, and that one seems to be at
/// fault. This finds the first `{` whose `}` is indented less than the line of the `{`.
fn robbed_brace(file: &ScannedFile, section: &Range<usize>) -> Option<Range<usize>> {
    let indentation_at = |index| Cursor::new(file, index..section.end).indentation();
    let mut line = 0;
    let mut found = None;
    let mut search_end = section.end;
    for index in section.clone().filter(|&index| !file.lexemes[index].kind.is_trivia()) {
        line = indentation_at(index).unwrap_or(line);
        if let LexemeKind::Open(b'{', close) = file.lexemes[index].kind
            && close < search_end
            && indentation_at(close).is_some_and(|closer| closer < line)
        {
            // Each brace around the culprit has been robbed too, so the search goes on inside.
            (found, search_end) = (Some(file.lexemes[index].range.clone()), close);
        }
    }
    found
}

/// Steps over doc comments and attributes.
pub fn skip_preamble(cursor: &mut Cursor<'_>) {
    loop {
        if cursor.kind() == Some(LexemeKind::OuterDoc) {
            cursor.bump();
        } else if cursor.is("#") && matches!(cursor.next().kind(), Some(LexemeKind::Open(b'[', _)))
        {
            *cursor = cursor.next().next();
        } else {
            return;
        }
    }
}

/// Whether the text here looks like an item, and not like an alternative or Rust code.
pub fn starts_item(mut cursor: Cursor<'_>) -> bool {
    skip_preamble(&mut cursor);
    if cursor.kind() == Some(LexemeKind::InnerDoc) || cursor.is("#!") {
        return true;
    }
    if cursor.is("pub") && cursor.next().is_name() {
        cursor.bump();
    } else if cursor.is("pub") && cursor.next().is("(") {
        cursor = cursor.next().next();
    }
    if !cursor.is_name() {
        return false;
    }
    let mut after = cursor.next();
    if ITEM_KEYWORDS.iter().any(|(keyword, _)| cursor.is(keyword))
        && matches!(
            after.kind(),
            Some(
                LexemeKind::Name | LexemeKind::String | LexemeKind::RawString | LexemeKind::Invalid
            )
        )
    {
        return true;
    }
    // `x:X` and `List<X>` start alternatives too, so a rule must show its `{` on the same line.
    if after.is("<") || (after.is(":") && !after.is("::")) {
        for _ in 0..LONGEST_HEADER {
            if after.is_any(&["{", "=>", ";"]) || after.is_string() || after.starts_line() {
                break;
            }
            after.bump();
        }
    }
    after.is("{")
}

/// Steps over an item or an entry of a block that could not be read.
pub fn skip_item(cursor: &mut Cursor<'_>) {
    skip_preamble(cursor);
    loop {
        let (is_semicolon, is_block) = (cursor.is(";"), cursor.is("{"));
        skip_preamble(cursor);
        cursor.bump();
        if cursor.is_done() || is_semicolon {
            return;
        }
        let is_new_line = cursor.starts_line();
        if (is_block && is_new_line && cursor.is_name())
            || ((is_block || is_new_line) && starts_item(*cursor))
        {
            return;
        }
    }
}

/// Steps over an alternative that could not be read, up to its comma. The commas in `Sep<A, B>`,
/// `f::<A, B>` and `|a, b|` are passed, so that what follows them is not taken for symbols.
pub fn skip_alternative(cursor: &mut Cursor<'_>) {
    const BEFORE_CLOSURES: [&str; 4] = ["move", "async", "return", "match"];
    let mut open_angles = 0usize;
    let mut is_between_bars = false;
    let mut may_end_at_block = false;
    while !cursor.is_done() {
        if cursor.eat("=>?") || cursor.eat("=>") {
            (open_angles, is_between_bars) = (0, cursor.eat("|"));
            may_end_at_block = code::starts_with_block(*cursor);
            continue;
        }
        if cursor.eat("->") {
            continue;
        }
        let after = cursor.next();
        match cursor.kind() {
            Some(LexemeKind::Name) if after.is("|") && cursor.is_any(&BEFORE_CLOSURES) => {
                is_between_bars = true;
                cursor.bump();
            }
            Some(LexemeKind::Punct(b',')) if after.starts_line() || after.is_done() => return,
            Some(LexemeKind::Punct(b',')) if open_angles == 0 && !is_between_bars => return,
            Some(LexemeKind::Punct(b'<')) if cursor.is_glued() => open_angles += 1,
            Some(LexemeKind::Punct(b'>')) => open_angles = open_angles.saturating_sub(1),
            Some(LexemeKind::Punct(b'|')) => is_between_bars = false,
            Some(LexemeKind::Open(b'{', _))
                if may_end_at_block && after.starts_line() && code::starts_alternative(after) =>
            {
                cursor.bump();
                return;
            }
            _ => {}
        }
        cursor.bump();
    }
}
