//! Finds strings that the rules put together from several tokens, as in `"\"" TEXT "\""`.
//!
//! The lexer tries `TEXT` everywhere, and not only after a quote, so it clashes with most other
//! patterns. No attribute mends that well. The cure is one token for the whole string.

use super::regex::delimited;
use super::trial::Trial;
use crate::base::{IndexVec, Map};
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleId, Symbol, TokenId};
use crate::lower::lexicon::PatternId;

/// The patterns that match the inside of a string, each with the text of the string's quote.
pub struct SplitStrings<'a>(Map<PatternId, &'a str>);

impl<'a> SplitStrings<'a> {
    /// Finds the patterns that match a space, and whose tokens stand only between two quotes that
    /// leave the lexer's mode as it is.
    pub fn find(trial: &Trial<'a>) -> Self {
        let patterns = &trial.lexicon().patterns;
        let mut quotes: Map<TokenId, PatternId> = Map::default();
        for (id, pattern) in patterns.entries() {
            if let (Some(token), Some(text)) = (pattern.token(), &trial.samples[id])
                && text.trim_matches(['"', '\'', '`']).is_empty()
                && !pattern.changes_mode()
            {
                quotes.insert(token, id);
            }
        }
        let mut found = Map::default();
        if !quotes.is_empty()
            && let Some(dfa) = trial.dfa()
        {
            let places = places(&trial.parser.lowered.grammar, &quotes);
            for (id, pattern) in patterns.entries() {
                let matches =
                    |text| dfa.accepts[dfa.walk(dfa.starts[pattern.mode], text)].contains(&id);
                if let Some(token) = pattern.token()
                    && let Places { is_outside: false, quote: Some(quote) } = places[token]
                    && patterns[quote].mode == pattern.mode
                    && (matches(" ") || matches("x x"))
                    && let Some(text) = &trial.samples[quote]
                {
                    found.insert(id, text.as_str());
                }
            }
        }
        Self(found)
    }

    pub fn has(&self, pattern: PatternId) -> bool {
        self.0.contains_key(&pattern)
    }

    /// Adds the advice for `pattern`, which must be one of these.
    pub fn advise(
        &self,
        diagnostic: Diagnostic,
        pattern: PatternId,
        trial: &Trial<'_>,
    ) -> Diagnostic {
        let (name, quote) = (trial.name(pattern), self.0[&pattern]);
        let hash = if quote.contains('"') { "#" } else { "" };
        let example = match delimited(quote, quote, "") {
            Some(regex) => format!(": `token STRING = r{hash}\"{regex}\"{hash};`"),
            None => String::new(),
        };
        diagnostic
            .note(format!("the rules have {name} only between quotes, but the lexer tries it everywhere"))
            .help(format!("make the whole string one token, with its quotes{example}"))
            .help(format!("if a string has parts that rules must read, put {name} in a mode that the quote pushes"))
    }
}

/// Where a symbol can stand in a sentence.
#[derive(Clone, Copy, Default)]
struct Places {
    is_outside: bool,
    /// The pattern of some quote, between two of which it can stand.
    quote: Option<PatternId>,
}

impl Places {
    /// Adds the place between two of `quote`, or else that outside. Returns whether it is new.
    fn add(&mut self, quote: Option<PatternId>) -> bool {
        match quote {
            None => !std::mem::replace(&mut self.is_outside, true),
            Some(quote) => self.quote.replace(quote).is_none(),
        }
    }
}

/// The places of each token. A symbol is between quotes if they stand around it in one production.
fn places(grammar: &Grammar, quotes: &Map<TokenId, PatternId>) -> IndexVec<TokenId, Places> {
    let mut of_tokens = IndexVec::filled(Places::default(), grammar.tokens.len());
    let mut of_rules: IndexVec<RuleId, _> =
        IndexVec::filled(Places::default(), grammar.rules.len());
    let mut unvisited = Vec::new();
    for rule in grammar.entry_rules() {
        unvisited.push((rule, None));
    }
    while let Some((rule, around)) = unvisited.pop() {
        if !of_rules[rule].add(around) {
            continue;
        }
        for &production in &grammar.rules[rule].productions {
            let symbols = &grammar.productions[production].symbols;
            // The quote that is open in this production, as its symbol and its pattern.
            let mut open: Option<(Symbol, PatternId)> = None;
            for (at, &symbol) in symbols.iter().enumerate() {
                let closes = open.take_if(|(opener, _)| *opener == symbol).is_some();
                let place = open.map(|(_, quote)| quote).or(around);
                match symbol {
                    Symbol::Rule(inner) => unvisited.push((inner, place)),
                    Symbol::Token(token) => {
                        of_tokens[token].add(place);
                        if let (Some(&quote), None, false) = (quotes.get(&token), open, closes)
                            && symbols[at + 1..].contains(&symbol)
                        {
                            open = Some((symbol, quote));
                        }
                    }
                }
            }
        }
    }
    of_tokens
}
