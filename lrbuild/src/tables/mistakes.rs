//! The productions of alternatives that have `#[error = "…"]`.

use bumpalo::Bump as Arena;
use lrbuild_runtime::__private::Mistakes;

use crate::base::{Collect, Index};
use crate::grammar::ProductionId;
use crate::lower::Lowered;
use crate::syntax::tree::Document;

/// What `production` reports when it is reduced.
pub fn message<'d>(
    document: &'d Document,
    lowered: &Lowered,
    production: ProductionId,
) -> Option<&'d str> {
    let (rule, alternative) = lowered.productions[production].alternative?;
    // The helpers that a long alternative is split into are only parts of the mistake.
    lowered.rules[lowered.grammar.productions[production].rule].written?;
    let mut mistakes = document.rules[rule.index()].mistakes.iter();
    mistakes.find(|(index, _)| *index == alternative).map(|(_, message)| message.text.as_str())
}

pub fn find<'a>(document: &Document, lowered: &Lowered, arena: &'a Arena) -> Option<Mistakes<'a>> {
    let mut messages: Vec<&str> = Vec::new();
    let mut index_of = |message| match messages.iter().position(|&known| known == message) {
        Some(index) => index as u16,
        None => {
            messages.push(message);
            messages.len() as u16 - 1
        }
    };
    let productions = lowered.grammar.productions.ids();
    let indices: Vec<u16> = productions
        .map(|id| message(document, lowered, id).map_or(u16::MAX, &mut index_of))
        .collect_vec();
    let messages = arena.alloc_slice_fill_iter(messages.iter().map(|text| &*arena.alloc_str(text)));
    (!messages.is_empty()).then(|| Mistakes::new(arena.alloc_slice_copy(&indices), messages))
}
