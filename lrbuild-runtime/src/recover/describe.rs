//! A repair as edits of the text, and in words.

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::repair::{Effect, Repair};
use super::window::Window;
use crate::error::{Edit, Related, Report, quote};
use crate::span::Span;

/// How many tokens in a row are named.
const MOST_NAMED: usize = 4;

/// Neighbouring edits: the tokens that go, and those that come, each as a message calls it.
#[derive(Default)]
struct Change {
    deleted: Vec<String>,
    inserted: Vec<String>,
}

fn list(tokens: &[String]) -> String {
    match tokens {
        [first, .., last] if tokens.len() > MOST_NAMED => {
            format!("the {} tokens {first} … {last}", tokens.len())
        }
        _ => tokens.join(" "),
    }
}

impl Change {
    fn words(&self) -> Option<String> {
        let (deleted, inserted) = (list(&self.deleted), list(&self.inserted));
        Some(match (self.deleted.is_empty(), self.inserted.is_empty()) {
            (true, true) => return None,
            (true, false) => format!("insert {inserted}"),
            (false, true) => format!("delete {deleted}"),
            (false, false) => format!("replace {deleted} with {inserted}"),
        })
    }
}

fn deletion(span: Span) -> Edit {
    Edit { span, text: String::new(), token: None }
}

/// Adds to `report` the `effects` of `repair`.
pub fn describe(window: &Window<'_, '_>, repair: &Repair, effects: &[Effect], report: &mut Report) {
    let vocabulary = window.recovery.vocabulary;
    let (mut changes, mut change) = (Vec::new(), Change::default());
    for &effect in effects {
        match effect {
            Effect::Kept => changes.extend(core::mem::take(&mut change).words()),
            // The end of the input in a comment is an error, and the comment is what goes.
            Effect::Deleted(token, _)
                if token.span().is_empty() && vocabulary.token(token.kind).is_none() =>
            {
                if report.span.end == token.end && !report.span.is_empty() {
                    change.deleted.push("the comment".to_owned());
                    report.repair.push(deletion(report.span));
                }
            }
            Effect::Deleted(token, cursor) => {
                let text = window.input.text(token, cursor);
                change.deleted.push(match vocabulary.token(token.kind) {
                    Some(info) if text.trim().is_empty() => info.describe(),
                    None if text.is_empty() => "it".to_owned(),
                    _ => quote(text),
                });
                report.repair.push(deletion(token.span()));
            }
            Effect::Inserted(token) => {
                let info = &vocabulary.tokens[token.kind.index()];
                let mut span = Span::new(token.end, token.end);
                if !change.deleted.is_empty() && change.inserted.is_empty() {
                    span = report.repair.pop().map_or(span, |deletion| deletion.span);
                }
                let text = info.sample.unwrap_or(info.name).to_owned();
                report.repair.push(Edit { span, text, token: Some(info.name.to_owned()) });
                change.inserted.push(info.describe());
            }
        }
    }
    changes.extend(change.words());
    let Some(edit) = report.repair.first() else { return };
    if repair.back > 0 && edit.span.start < report.span.start {
        let remark =
            if repair.is_spelling { "this may be misspelt" } else { "the slip may be here" };
        report.related = Some(Related::new(edit.span, remark));
    }
    let words = changes.join(", then ");
    report.help = Some(match repair.is_spelling {
        true => format!("did you mean {}? {words}", quote(&edit.text)),
        false => words,
    });
}
