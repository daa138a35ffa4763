//! LALRPOP's own lexer → our tokens and skips.
//!
//! Both take the longest match, and then prefer a literal to a regex. Before that, LALRPOP prefers
//! an earlier block of the `match`, which here is a higher `#[priority]`. Every pattern gets its
//! block's priority; those that decide nothing are taken out once the lexer has been built.

use super::names::Names;
use super::output::Caveat;
use super::regexes::without_empty;
use super::tokens::{Declaration, Spelling, Tokens, Used};
use super::tree::{Comments, Grammar, MatchEntry, MatchKind, Symbol, SymbolKind, Terminal};
use crate::base::{Map, Set};
use crate::diagnostic::Diagnostic;
use crate::notations::rust::raw_string;
use crate::notations::scanner::Result;
use crate::source::Loc;

struct Entry<'g> {
    pattern: &'g Terminal,
    /// What the rules call it. A skip has no name.
    terminal: Option<&'g Terminal>,
    priority: isize,
    comments: Comments,
    loc: Loc,
}

/// `hidden` has the patterns that others keep from ever matching, as the translation spells them.
pub fn tokens(
    grammar: &Grammar,
    used: &Used<'_>,
    hidden: &Set<String>,
    names: &mut Names,
    header: Loc,
) -> Result<Tokens> {
    let white_space = Terminal::Regex(r"\s+".to_owned());
    let mut entries = entries(grammar, used)?;
    if entries.iter().all(|entry| entry.terminal.is_some()) {
        // This skip wins every tie.
        let priority = entries.iter().map(|entry| entry.priority).fold(0, isize::max) + 1;
        let comments = Comments::default();
        entries.push(Entry {
            pattern: &white_space,
            terminal: None,
            priority,
            comments,
            loc: header,
        });
    }
    let mut lexer = Lexer { used, hidden, names, hints: hints(grammar), tokens: Tokens::default() };
    entries.into_iter().try_for_each(|entry| lexer.declare(entry))?;
    Ok(lexer.tokens)
}

/// The entries of the `match`, and then the terminals that only rules mention.
fn entries<'g>(grammar: &'g Grammar, used: &Used<'g>) -> Result<Vec<Entry<'g>>> {
    let blocks = &grammar.matches;
    let has_rest =
        |block: &Vec<MatchEntry>| block.iter().any(|it| matches!(it.kind, MatchKind::Rest));
    let rest = blocks.iter().rposition(has_rest);
    let usual = rest.unwrap_or(blocks.len().saturating_sub(1));
    let (mut entries, mut waiting) = (Vec::new(), Vec::new());
    for (at, entry) in
        blocks.iter().enumerate().flat_map(|(at, it)| it.iter().map(move |it| (at, it)))
    {
        let mut comments = entry.comments.clone();
        comments.before.splice(0..0, std::mem::take(&mut waiting));
        let (pattern, terminal) = match &entry.kind {
            MatchKind::Token(pattern, terminal) => (pattern, Some(terminal)),
            MatchKind::Skip(pattern) => (pattern, None),
            MatchKind::Rest => {
                waiting = [comments.before, comments.after].concat();
                continue;
            }
        };
        let priority = usual as isize - at as isize;
        entries.push(Entry { pattern, terminal, priority, comments, loc: entry.loc });
    }
    let listed: Set<&Terminal> = entries.iter().filter_map(|entry| entry.terminal).collect();
    for &(terminal, loc) in used.all.iter().filter(|(terminal, _)| !listed.contains(terminal)) {
        if rest.is_none() && !blocks.is_empty() {
            let message =
                format!("{} is not in the `match`, which has no `_`", terminal.spelling());
            return Err(Diagnostic::error(message).at(loc, ""));
        }
        let comments = Comments { before: std::mem::take(&mut waiting), after: Vec::new() };
        entries.push(Entry {
            pattern: terminal,
            terminal: Some(terminal),
            priority: 0,
            comments,
            loc,
        });
    }
    if let Some(last) = entries.last_mut() {
        last.comments.before.append(&mut waiting);
    }
    Ok(entries)
}

/// A word for each regex in a rule: the name of a rule that is little else, or its binding's.
fn hints(grammar: &Grammar) -> Map<&Terminal, (u8, &str)> {
    fn visit<'g>(
        symbol: &'g Symbol,
        hint: (u8, &'g str),
        hints: &mut Map<&'g Terminal, (u8, &'g str)>,
    ) {
        if let SymbolKind::Quoted(terminal) = &symbol.kind {
            let best = hints.entry(terminal).or_insert(hint);
            *best = if hint.0 < best.0 { hint } else { *best };
        }
        symbol.children().iter().for_each(|inner| visit(inner, hint, hints));
    }
    let mut hints = Map::default();
    for rule in &grammar.rules {
        for alternative in &rule.alternatives {
            let is_alone = alternative.symbols.iter().filter(|it| !it.is_marker()).count() == 1;
            for symbol in &alternative.symbols {
                let hint = match symbol
                    .binding()
                    .filter(|name| name.len() > 1 && !name.starts_with("text"))
                {
                    _ if is_alone && rule.alternatives.len() == 1 => (0, &*rule.name.text),
                    Some(name) => (1, name),
                    None => (2, &*rule.name.text),
                };
                visit(symbol, hint, &mut hints);
            }
        }
    }
    hints
}

struct Lexer<'a> {
    used: &'a Used<'a>,
    hidden: &'a Set<String>,
    names: &'a mut Names,
    hints: Map<&'a Terminal, (u8, &'a str)>,
    tokens: Tokens,
}

impl Lexer<'_> {
    fn declare(&mut self, entry: Entry<'_>) -> Result<()> {
        let Entry { pattern, terminal, priority, comments, loc } = entry;
        let mut caveats = Vec::new();
        let source = match pattern {
            Terminal::Regex(regex) => {
                let shorter = without_empty(regex);
                if shorter.is_some() && terminal.is_some() {
                    let what = "this regex also matched the empty text, and no longer does";
                    caveats.push(Caveat::new(
                        what,
                        loc,
                        "make the token optional where it may be missing",
                    ));
                }
                raw_string(shorter.as_ref().unwrap_or(regex))
            }
            _ => pattern.spelling(),
        };
        let is_literal = matches!(pattern, Terminal::Literal(_));
        let mut text =
            if priority == 0 { String::new() } else { format!("#[priority = {priority}] ") };
        if self.hidden.contains(&source) {
            let what =
                format!("{source} is left out, since other patterns take all that it matches");
            caveats.push(Caveat::new(&what, loc, "it never matched in LALRPOP either"));
            let name = terminal.map(|terminal| (terminal, self.name(terminal)));
            text = name.as_ref().map_or(String::new(), |(_, name)| format!("token {name};"));
            self.tokens
                .spellings
                .extend(name.map(|(it, name)| (it.clone(), Spelling::new(name, false))));
            self.tokens.declarations.push(Declaration { comments, caveats, text, loc });
            return Ok(());
        }
        match terminal {
            None => text += &format!("skip {source};"),
            Some(terminal) if self.tokens.spellings.contains_key(terminal) => {
                return Err(Diagnostic::error("this terminal has a pattern already").at(loc, ""));
            }
            Some(terminal) if terminal == pattern && is_literal => {
                text += &format!("token {source};");
                self.tokens.spellings.insert(terminal.clone(), Spelling::new(source, true));
                // A rule that no entry point reaches reserves no literal here.
                if priority == 0 && self.used.reached.contains(terminal) && !comments.has_text() {
                    return Ok(());
                }
            }
            Some(terminal) => {
                let name = self.name(terminal);
                if matches!(terminal, Terminal::Literal(title) if !title.trim().is_empty()) {
                    text += &format!("#[name = {}] ", terminal.spelling());
                }
                text += &format!("token {name} = {source};");
                self.tokens.spellings.insert(terminal.clone(), Spelling::new(name, is_literal));
            }
        }
        self.tokens.declarations.push(Declaration { comments, caveats, text, loc });
        Ok(())
    }

    fn name(&mut self, terminal: &Terminal) -> String {
        let is_used = self.used.reached.contains(terminal);
        match terminal {
            Terminal::Named(name) => self.names.keep(name, is_used),
            Terminal::Literal(text) => self.names.token(text, is_used),
            Terminal::Regex(_) => {
                self.names.token(self.hints.get(terminal).map_or("", |it| it.1), is_used)
            }
        }
    }
}
