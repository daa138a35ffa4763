//! Tokens that can match, but that a longer match takes away where the rules expect them.
//!
//! A cheap test on the DFA picks the suspects, of which a usual grammar has none. Only then is a
//! sentence sought that shows the fault.

use std::cell::OnceCell;

use crate::base::text::quoted;
use crate::base::{Collect, IndexVec, Pair, Set, sorted};
use crate::diagnostic::{Diagnostic, Fix, TextEdit};
use crate::grammar::{Grammar, Sets, Symbol, TokenId, TokenSet};
use crate::lexer::alphabet::ClassId;
use crate::lexer::dfa::Dfa;
use crate::lexer::line_ends::one_line_end_at_a_time;
use crate::lexer::model::LexStateId;
use crate::lexer::ranking::{Patterns, candidates};
use crate::lexer::split_strings::SplitStrings;
use crate::lexer::trial::{Example, Trial};
use crate::lower::lexicon::{ModeId, PatternId};

const MOST_WARNINGS: usize = 10;
/// A grammar whose FOLLOW sets would have more bits is not checked for what follows a token.
const MOST_FOLLOW_BITS: usize = 1 << 22;

pub fn swallowed_tokens(dfa: &Dfa<'_>, trial: &Trial<'_>) -> Vec<Diagnostic> {
    let patterns = &trial.lexicon().patterns;
    let mut ends: IndexVec<PatternId, Vec<LexStateId>> =
        IndexVec::filled(Vec::new(), patterns.len());
    for (state, accepts) in dfa.accepts.entries() {
        candidates(patterns, accepts).iter().for_each(|&id| ends[id].push(state));
    }
    let mut check =
        Check { dfa, trial, patterns, blanks: IndexVec::default(), followers: OnceCell::new() };
    check.blanks = dfa.starts.ids().map(|mode| check.blanks_of(mode)).collect();
    let mut warnings = Vec::new();
    for (id, pattern) in patterns.entries() {
        if let (Some(token), Some(text)) = (pattern.token(), &trial.samples[id])
            && trial.parser.lowered.used_tokens.contains(token)
            && warnings.len() < MOST_WARNINGS
        {
            let suspect =
                Suspect { id, token, text, end: dfa.walk(dfa.starts[pattern.mode], text) };
            // A keyword is not in the DFA. It ends in the state where its host has matched it.
            let ends =
                if ends[id].is_empty() { std::slice::from_ref(&suspect.end) } else { &ends[id] };
            warnings.extend(check.by_skip(&suspect).or_else(|| check.by_token(&suspect, ends)));
        }
    }
    warnings
}

#[derive(Clone, Copy)]
enum Side {
    Before,
    After,
}

struct Suspect<'a> {
    id: PatternId,
    token: TokenId,
    /// A text that is lexed as the token when it stands alone, and the state that it leads to.
    text: &'a str,
    end: LexStateId,
}

struct Check<'a, 't> {
    dfa: &'a Dfa<'a>,
    trial: &'a Trial<'t>,
    patterns: &'a Patterns,
    /// For each mode, the white space that is trivia by itself, and the state that it leads to.
    blanks: IndexVec<ModeId, Vec<(char, LexStateId)>>,
    followers: OnceCell<Option<IndexVec<TokenId, TokenSet>>>,
}

impl Check<'_, '_> {
    /// The pattern that is sure to match in `state`, so that no shorter match is taken.
    fn sure_match(&self, state: LexStateId) -> Option<PatternId> {
        self.dfa.accepts[state].iter().copied().find(|&id| !self.patterns[id].can_refuse())
    }

    /// The skip that matches in `state`, if no token is tried before it.
    fn skip_at(&self, state: LexStateId) -> Option<PatternId> {
        let first = *self.dfa.accepts[state].first()?;
        let pattern = &self.patterns[first];
        if pattern.token().is_none() && !pattern.can_refuse() { Some(first) } else { None }
    }

    fn blanks_of(&self, mode: ModeId) -> Vec<(char, LexStateId)> {
        let states = " \t\n".chars().map(|c| (c, self.dfa.step(self.dfa.starts[mode], c)));
        states.filter(|&(_, state)| self.skip_at(state).is_some()).collect_vec()
    }

    /// The skip that makes the longest match, if the lexer in `state` matches some of `text`.
    fn skip_into(&self, mut state: LexStateId, text: &str) -> Option<PatternId> {
        let mut skip = None;
        for c in text.chars() {
            state = self.dfa.step(state, c);
            if state == LexStateId::DEAD {
                break;
            }
            if !self.dfa.accepts[state].is_empty() {
                skip = self.skip_at(state);
            }
        }
        skip
    }

    /// Finds a skip that takes the token along when white space stands beside it.
    ///
    /// A skip that needs that white space, as `# ` may begin a comment where `#` is a token, is
    /// taken to be on purpose.
    fn by_skip(&self, suspect: &Suspect<'_>) -> Option<Diagnostic> {
        let matches_token = |skip| self.dfa.accepts[suspect.end].contains(&skip);
        for &(blank, after_blank) in &self.blanks[self.patterns[suspect.id].mode] {
            if let Some(skip) = self.skip_into(after_blank, suspect.text)
                && (blank == ' ' || matches_token(skip))
            {
                return Some(self.skip_warning(suspect, skip, blank, Side::Before));
            }
            let longer = self.dfa.step(suspect.end, blank);
            if longer != LexStateId::DEAD
                && let Some(skip) = self.skip_at(longer).or_else(|| self.skip_into(longer, "\n"))
                && (matches_token(skip) || self.skip_into(suspect.end, "x\n") == Some(skip))
            {
                return Some(self.skip_warning(suspect, skip, blank, Side::After));
            }
        }
        // A skip such as `\n+` takes no blank along, but it does take a second line end.
        if suspect.text != "\n" || !self.patterns[suspect.id].is_conditional {
            return None;
        }
        let skip = self.skip_into(suspect.end, "\n")?;
        Some(self.skip_warning(suspect, skip, '\n', Side::After))
    }

    /// The warning for a `skip` that swallows the token if `blank` stands on that `side` of it.
    fn skip_warning(
        &self,
        suspect: &Suspect<'_>,
        skip: PatternId,
        blank: char,
        side: Side,
    ) -> Diagnostic {
        let name = self.trial.name(suspect.id);
        let (both, offset) = match side {
            Side::Before => (format!("{blank}{}", suspect.text), 0),
            Side::After => (format!("{}{blank}", suspect.text), 1),
        };
        let mut warning = Diagnostic::advisory(format!("a skip swallows the token {name}"))
            .at(
                self.patterns[skip].loc(),
                format!("this makes the longer match in {}", quoted(&both)),
            )
            .at(self.patterns[suspect.id].loc(), "so this is not seen there");
        let with_blank = |example: Example| {
            let mut example = example.spaced(&blank.to_string(), false);
            example.pieces.insert(example.at + offset, (None, blank.to_string()));
            example
        };
        let examples = self.trial.examples(suspect.token, suspect.text, None);
        let examples: Vec<Example> = examples.into_iter().map(with_blank).collect_vec();
        if let Some(example) = examples.iter().find(|it| self.is_refused(it)) {
            warning = warning.note(format!("the input {} is refused", quoted(&example.text())));
        } else if let Some(example) = examples.iter().find(|it| self.is_misread(it)) {
            let text = quoted(&example.text());
            warning = warning.note(format!("the input {text} is read without the token"));
        }
        if self.patterns[suspect.id].is_conditional && suspect.text.contains('\n') {
            return match one_line_end_at_a_time(&self.patterns[skip]) {
                Some(fix) => {
                    let help = format!("skip each line end by itself: {}", fix.message);
                    warning.fix_with_help(fix, help)
                }
                None => warning.help(r#"skip each line end by itself: `skip r"[ \t\r]+|\n";`"#),
            };
        }
        warning.help(if suspect.text.contains('\n') {
            r#"leave line ends out of the skip, as in `skip r"[ \t\r]+";`"#
        } else {
            "narrow the skip, or let the token match all that the skip would"
        })
    }

    fn is_refused(&self, example: &Example) -> bool {
        self.trial.dfa().is_some() && self.trial.read(self.patterns, example).is_none()
    }

    fn is_misread(&self, example: &Example) -> bool {
        self.trial.read(self.patterns, example).is_some_and(|tokens| tokens != example.tokens())
    }

    /// Finds that a longer match takes the token, whatever may follow it, trivia included. `ends`
    /// are the states in which the token has matched.
    fn by_token(&self, suspect: &Suspect<'_>, ends: &[LexStateId]) -> Option<Diagnostic> {
        let (dfa, pattern) = (self.dfa, &self.patterns[suspect.id]);
        if pattern.changes_mode() || pattern.scan.is_some() {
            return None;
        }
        let runs_on =
            |class| ends.iter().all(|&end| self.sure_match(dfa.next[end][class]).is_some());
        let skips_spaces = self.blanks[pattern.mode].iter().any(|blank| blank.0 == ' ');
        let mut ignored: Vec<ClassId> = Vec::new();
        if skips_spaces {
            // A token that takes spaces itself is ended by a line end on purpose. Of any other,
            // nobody expects that only a line end can follow it.
            if self.sure_match(dfa.step(suspect.end, ' '))? != suspect.id {
                ignored.extend(['\n', '\r'].map_both(|c| dfa.alphabet.class(c)));
            }
        } else if !dfa.next[suspect.end].ids().any(runs_on) {
            return None;
        }
        let followers = self.followers()?;
        let (mut unseen, mut first_classes) =
            (followers[suspect.token].iter().collect::<Set<_>>(), Vec::new());
        for (id, next) in self.patterns.entries().filter(|(_, next)| next.mode == pattern.mode) {
            if next.token().is_some_and(|token| !unseen.remove(&token)) {
                continue;
            }
            let mut classes = sorted(self.trial.nfa.first_classes(id));
            classes.retain(|class| next.token().is_some() || !ignored.contains(class));
            if !classes.iter().all(|&class| runs_on(class)) {
                return None;
            }
            first_classes.extend(classes);
        }
        // A follower with no pattern here, such as the end of the input, is in nobody's way.
        if !unseen.is_empty() {
            return None;
        }
        let longer = self.sure_match(dfa.next[suspect.end][*first_classes.first()?])?;
        self.token_warning(suspect, longer, skips_spaces)
    }

    /// The warning for a token that `longer` swallows, provided that an input shows it.
    fn token_warning(
        &self,
        suspect: &Suspect<'_>,
        longer: PatternId,
        skips_spaces: bool,
    ) -> Option<Diagnostic> {
        let examples = self.trial.examples(suspect.token, suspect.text, None).into_iter();
        let mut examples = examples.map(|it| it.spaced(if skips_spaces { " " } else { "" }, true));
        let example = examples.find(|example| self.is_refused(example))?;
        let name = self.trial.name(suspect.id);
        let mut warning = Diagnostic::advisory(format!("a longer match swallows the token {name}"))
            .at(self.patterns[longer].loc(), "this matches on into whatever may follow the token");
        if longer != suspect.id {
            warning = warning.at(self.patterns[suspect.id].loc(), "so this is not seen");
        }
        warning = warning.note(format!("the input {} is refused", quoted(&example.text())));
        let strings = SplitStrings::find(self.trial);
        if strings.has(longer) {
            return Some(strings.advise(warning, longer, self.trial));
        }
        let mut softened = self.patterns.clone();
        softened[longer].soft = self.patterns[longer].token().is_some();
        if self.trial.read(&softened, &example) == Some(example.tokens()) {
            let edit = softened[longer].insert_at.map(|at| TextEdit::insert_before(at, "#[soft] "));
            let message = format!("put `#[soft]` on {}", self.trial.name(longer));
            let help = format!("{message}, which makes the parser accept that input");
            warning = warning.fix_with_help(Fix::new(message, edit), help);
        }
        Some(warning.help(if skips_spaces {
            "narrow the pattern, or move it to a mode of its own"
        } else {
            r#"if spaces are to part the tokens, declare `skip r"\s+";`"#
        }))
    }

    fn followers(&self) -> Option<&IndexVec<TokenId, TokenSet>> {
        self.followers.get_or_init(|| followers(&self.trial.parser.lowered.grammar)).as_ref()
    }
}

/// The tokens that can follow each token, unless the grammar is too large.
fn followers(grammar: &Grammar) -> Option<IndexVec<TokenId, TokenSet>> {
    let symbols: usize = grammar.productions.iter().map(|it| 1 + it.symbols.len()).sum();
    if (symbols + grammar.tokens.len()).saturating_mul(grammar.tokens.len()) > MOST_FOLLOW_BITS {
        return None;
    }
    let sets = Sets::new(grammar);
    let follow = sets.follow(grammar);
    let mut followers = IndexVec::filled(grammar.no_tokens(), grammar.tokens.len());
    for production in grammar.productions.iter() {
        for (at, &symbol) in production.symbols.iter().enumerate() {
            if let Symbol::Token(token) = symbol
                && sets.add_first(&production.symbols[at + 1..], &mut followers[token])
            {
                followers[token].union(&follow[production.rule]);
            }
        }
    }
    Some(followers)
}
