//! Modes that the lexer cannot enter, and tokens that a rule expects in the wrong mode.

use super::attributes::needless_attribute;
use crate::base::{IndexVec, Pair, Set};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Symbol, TokenId};
use crate::lower::model::lexicon::{Lexicon, ModeId, Pattern};
use crate::lower::model::lowered::Lowered;
use crate::lower::names::should_be_used;
use crate::syntax::tree::Document;

pub fn check(document: &Document, lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let lexicon = &lowered.lexicon;
    if lexicon.modes.len() > 1 {
        unentered_modes(document, lexicon, diagnostics);
        tokens_of_other_modes(lowered, diagnostics);
    }
    needless_pops(lexicon, diagnostics);
}

fn unentered_modes(document: &Document, lexicon: &Lexicon, diagnostics: &mut Diagnostics) {
    let mut pushes = IndexVec::filled(Vec::new(), lexicon.modes.len());
    for pattern in lexicon.patterns.iter() {
        pushes[pattern.mode].extend(pattern.push);
    }
    let pushed: Set<ModeId> = pushes.iter().flatten().copied().collect();
    let (mut entered, mut unvisited) = (Set::default(), vec![ModeId::MAIN]);
    while let Some(mode) = unvisited.pop() {
        if entered.insert(mode) {
            unvisited.extend(&pushes[mode]);
        }
    }
    for (mode, name) in lexicon.modes.entries() {
        if !entered.contains(&mode)
            && let Some(declared) = document.modes.iter().find(|mode| mode.text == *name)
            && should_be_used(name, declared.loc)
        {
            let message = format!("the mode `{name}` is never entered");
            diagnostics.push(if pushed.contains(&mode) {
                let why = format!("`#[push({name})]` stands only in modes that are never entered");
                Diagnostic::advisory(message).at(declared.loc, why)
            } else {
                let why = format!("no token has `#[push({name})]`");
                Diagnostic::warning(message).at(declared.loc, why)
            });
        }
    }
}

/// Unless something pushes `main`, that mode is always the outermost, and cannot be left.
fn needless_pops(lexicon: &Lexicon, diagnostics: &mut Diagnostics) {
    if lexicon.patterns.iter().any(|pattern| pattern.push == Some(ModeId::MAIN)) {
        return;
    }
    let mut reported = Set::default();
    for pattern in lexicon.patterns.iter().filter(|it| it.pop && it.mode == ModeId::MAIN) {
        if let Some(attribute) = pattern.attributes.iter().find(|it| it.text == "pop")
            && !attribute.loc.is_imported()
            && reported.insert(attribute.loc)
        {
            let why = "the token is in `main`, which nothing pushes, so there is no mode to leave";
            diagnostics.push(needless_attribute(attribute, why));
        }
    }
}

/// Finds a token that stands right after one which enters a mode that lacks it.
fn tokens_of_other_modes(lowered: &Lowered, diagnostics: &mut Diagnostics) {
    let Lowered { grammar, lexicon, .. } = lowered;
    let mut patterns: IndexVec<TokenId, Vec<&Pattern>> =
        IndexVec::filled(Vec::new(), grammar.tokens.len());
    // In these modes a skip may change the mode again before the next token.
    let mut unsteady = Set::default();
    for pattern in lexicon.patterns.iter() {
        match pattern.token() {
            Some(token) => patterns[token].push(pattern),
            None if pattern.changes_mode() => _ = unsteady.insert(pattern.mode),
            None => {}
        }
    }
    let mut seen = Set::default();
    for (id, production) in grammar.productions.entries() {
        for pair in production.symbols.windows(2) {
            if let [Symbol::Token(opener), Symbol::Token(next)] = *pair
                && seen.insert((opener, next))
                && let Some(mode) = patterns[opener].first().and_then(|pattern| pattern.push)
                && patterns[opener].iter().all(|pattern| pattern.push == Some(mode))
                && !unsteady.contains(&mode)
                && !patterns[next].is_empty()
                && patterns[next].iter().all(|pattern| pattern.mode != mode)
            {
                let [opener, next] = [opener, next].map_both(|token| &grammar.tokens[token].name);
                let mode = &lexicon.modes[mode];
                let why = format!("`{opener}` enters the mode `{mode}`, which has no `{next}`");
                let warning = Diagnostic::advisory(format!("`{next}` can never follow `{opener}`"))
                    .at(lowered.productions[id].loc, why);
                diagnostics.push(warning.help(format!("declare `{next}` in `mode {mode}` too")));
            }
        }
    }
}
