//! Tells of a repair: as edits of the text, in words, and as the likely cause of the error.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::reindent::{is_of_layout, reindent};
use super::repair::{Effect, KeywordSlip, Repair};
use super::window::Window;
use crate::collect::Collect;
use crate::error::{Edit, MISSING_QUOTE, QUOTES, Related, Report, is_just_line_end, quote};
use crate::format::{KindId, Lexeme};
use crate::input::Cursor;
use crate::line_ends::{blanks, has_line_end, line_start};
use crate::span::{Span, mark_len};

/// How many tokens in a row are named.
const MOST_NAMED: usize = 4;

/// Neighbouring edits: the tokens that go, and those that come, each as a message calls it.
#[derive(Default)]
struct Change {
    deleted: Vec<String>,
    inserted: Vec<String>,
}

/// Names `tokens`, or only the first and the last of many.
fn list(tokens: &[String]) -> String {
    match tokens {
        [first, .., last] if tokens.len() > MOST_NAMED => {
            format!("the {} tokens {first} … {last}", tokens.len())
        }
        _ if tokens.iter().all(|token| token.starts_with('`')) => tokens.join(" "),
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => tokens.join(""),
    }
}

impl Change {
    /// Adds the words for this change to `words`, unless nothing changes.
    fn add_words(&self, words: &mut Vec<String>) {
        let (deleted, inserted) = (list(&self.deleted), list(&self.inserted));
        words.push(match (self.deleted.is_empty(), self.inserted.is_empty()) {
            (true, true) => return,
            (true, false) => format!("insert {inserted}"),
            (false, true) => format!("delete {deleted}"),
            (false, false) => format!("replace {deleted} with {inserted}"),
        });
    }
}

fn deletion(span: Span) -> Edit {
    Edit { span, text: String::new(), token: None }
}

/// What a message calls `token`, which follows `cursor`.
fn token_words(window: &Window<'_, '_>, token: Lexeme, cursor: Cursor) -> String {
    let text = window.input.text(token, cursor);
    match window.recovery.wording.vocabulary.token(token.kind) {
        Some(_) if is_just_line_end(text) => "the line end".to_owned(),
        Some(info) if text.trim().is_empty() => info.describe(),
        None if text.is_empty() => "it".to_owned(),
        _ => quote(text),
    }
}

/// Adds to `report` the `effects` of `repair`, which starts before the token at `next`. `found` are
/// the words for the error's own token.
pub fn describe(
    window: &Window<'_, '_>,
    repair: &Repair,
    effects: &[Effect],
    next: Span,
    found: &str,
    report: &mut Report,
) {
    let mut typed = effects.iter().copied().filter(|&it| !is_of_layout(window, it)).collect_vec();
    move_to_next_token(window, &mut typed, next);
    let mut words = edits(window, &typed, report);
    if typed.len() < effects.len()
        && let Some((edit, how)) = reindent(window, effects)
    {
        if words.is_empty() {
            report.slip = Span::new(edit.span.end, edit.span.end);
        }
        let place = report.repair.partition_point(|it| it.span.start < edit.span.start);
        report.repair.insert(place, edit);
        words.push(how);
    }
    if words.is_empty() {
        return;
    }
    let words = words.join(", then ");
    report.help = Some(match repair.keyword_slip {
        Some(KeywordSlip::Misspelt) => {
            format!("did you mean {}? {words}", quote(&report.repair[0].text))
        }
        Some(KeywordSlip::MeantAsName) | None => words,
    });
    explain_slip(window, repair, &typed, found, report);
}

/// A token is put in right after the one before it. But a word that starts a statement belongs right
/// before the `next` token, which may lie many lines further on, past comments.
fn move_to_next_token(window: &Window<'_, '_>, effects: &mut [Effect], next: Span) {
    let (Some(source), Some(&Effect::Inserted(first, _))) =
        (window.recovery.source, effects.first())
    else {
        return;
    };
    let literal = window.recovery.wording.vocabulary.info(first.kind).literal();
    let is_word = literal.is_none_or(|text| text.starts_with(|c: char| c.is_ascii_alphabetic()));
    let before = &source[mark_len(source).min(first.end)..first.end];
    let starts_statement = before.is_empty() || before.ends_with([';', '{', '}']);
    if is_word
        && starts_statement
        && !next.is_empty()
        && has_line_end(source, first.end, next.start)
    {
        for effect in effects {
            let Effect::Inserted(token, _) = effect else { break };
            *token = Lexeme::empty(token.kind, next.start);
        }
    }
}

/// Adds the edits of `effects` to `report`, and returns them in words.
fn edits(window: &Window<'_, '_>, effects: &[Effect], report: &mut Report) -> Vec<String> {
    let (wording, source) = (window.recovery.wording, window.recovery.source);
    let (mut changes, mut change) = (Vec::new(), Change::default());
    for &effect in effects {
        match effect {
            Effect::Kept => core::mem::take(&mut change).add_words(&mut changes),
            // The end of the input in a comment is an error, and the comment is what goes.
            Effect::Deleted(token, _)
                if token.span().is_empty() && wording.vocabulary.token(token.kind).is_none() =>
            {
                if report.span.end == token.end && !report.span.is_empty() {
                    change.deleted.push("the comment".to_owned());
                    report.repair.push(deletion(report.span));
                }
            }
            Effect::Deleted(token, cursor) => {
                change.deleted.push(token_words(window, token, cursor));
                report.repair.push(deletion(token.span()));
            }
            Effect::Inserted(token, _) => {
                let info = wording.vocabulary.info(token.kind);
                let mut span = Span::new(token.end, token.end);
                if !change.deleted.is_empty() && change.inserted.is_empty() {
                    span = report.repair.pop().map_or(span, |deletion| deletion.span);
                }
                let mut text = info.sample.unwrap_or(info.name).to_owned();
                // The rest of a line that is broken in two stays in its block.
                if wording.indentation.is_some_and(|rule| rule.newline == token.kind)
                    && let Some(source) = source
                {
                    text += line_start(source, span.start).map_or("", |at| blanks(source, at));
                }
                report.repair.push(Edit { span, text, token: Some(info.name.to_owned()) });
                change.inserted.push(info.describe());
            }
            Effect::Quoted(token) => {
                let typed = source.map_or("", |source| &source[token.span().range()]);
                let mark = typed.chars().find(|c| QUOTES.contains(c)).unwrap_or('"');
                let name = wording.vocabulary.info(token.kind).name.to_owned();
                let text = format!("{typed}{mark}");
                report.repair.push(Edit { span: token.span(), text, token: Some(name) });
                change.inserted.push(quote(&String::from(mark)));
            }
        }
    }
    change.add_words(&mut changes);
    changes
}

/// Points `report` at the first edit, and lets its message say what that edit undoes.
fn explain_slip(
    window: &Window<'_, '_>,
    repair: &Repair,
    effects: &[Effect],
    found: &str,
    report: &mut Report,
) {
    let (vocabulary, source) = (window.recovery.wording.vocabulary, window.recovery.source);
    let info = |token: Lexeme| vocabulary.info(token.kind);
    let effects = effects.iter().copied().filter(|it| !matches!(it, Effect::Kept)).collect_vec();
    // The lexer's own account of text that is no token says the most.
    let is_lexical = report.found.is_none() && repair.back == 0;
    let is_earlier = repair.back > 0;
    match effects[..] {
        [Effect::Quoted(token), ..] => {
            if !is_lexical || !report.message.starts_with(MISSING_QUOTE) {
                report.set_message(MISSING_QUOTE.to_owned());
            }
            report.slip = Span::new(token.end, token.end);
            let start = Span::new(token.start, token.start + 1);
            report.related =
                report.related.take().filter(|it| token.span().range().contains(&it.span.start));
            report.related.get_or_insert(Related::new(start, "the string starts here"));
        }
        _ if is_lexical => {}
        [Effect::Inserted(token, bracket), ref others @ ..] => {
            let is_on_line =
                source.is_none_or(|it| !has_line_end(it, token.end, report.span.start));
            let ends_line =
                !is_on_line || source.is_some_and(|it| it[token.end..].starts_with(['\n', '\r']));
            let is_punctuation = info(token).is_terminator()
                || info(token).closer().is_some()
                || (info(token).is_operator() && ends_line && others.is_empty());
            let is_told = report.lists_few && report.message.contains(&info(token).describe());
            if is_earlier || (is_punctuation && !(is_on_line && is_told)) {
                let found = (is_on_line && !is_earlier).then_some(found);
                report.expect(&info(token).describe(), found);
            }
            if is_earlier && !is_on_line && !(is_punctuation && others.is_empty()) {
                report.set_message("this line is not finished".to_owned());
            }
            report.move_slip(token.span(), source);
            if let Some(bracket) = bracket.filter(|it| info(token).is_closer() && it.start < it.end)
            {
                let remark = format!("this {} is never closed", info(bracket).describe());
                report.related = Some(Related::new(bracket.span(), remark));
                if !is_on_line || report.found.as_deref() == Some("$") {
                    let (closer, opener) = (info(token).describe(), info(bracket).describe());
                    report.set_message(format!("expected {closer}: a {opener} is never closed"));
                }
            } else if is_punctuation || is_earlier {
                report.related = None;
            }
        }
        [Effect::Deleted(old, cursor), Effect::Inserted(new, _), ..]
            if repair.keyword_slip == Some(KeywordSlip::MeantAsName) =>
        {
            let (word, name) = (token_words(window, old, cursor), info(new).describe());
            report.set_message(format!("{word} is a keyword here, and cannot be {name}"));
            report.slip = old.span();
        }
        [Effect::Deleted(old, cursor), Effect::Inserted(new, _)] => {
            if is_earlier || repair.keyword_slip.is_some() || !report.lists_few {
                report.expect(&info(new).describe(), Some(&token_words(window, old, cursor)));
            }
            report.slip = old.span();
        }
        [Effect::Deleted(first, cursor), ref others @ ..] => {
            if is_earlier && !others.is_empty() {
                report.set_message("this line is not finished".to_owned());
            } else if first.kind != KindId::END && (is_earlier || !report.lists_few) {
                let words = token_words(window, first, cursor);
                let article = ["the ", "a ", "an "].iter().find_map(|it| words.strip_prefix(it));
                report.set_message(format!("unexpected {}", article.unwrap_or(&words)));
            }
            report.slip = first.span();
        }
        [] | [Effect::Kept, ..] => {}
    }
}
