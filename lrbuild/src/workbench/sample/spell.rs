//! Tokens → a random text that lexes back to them.
//!
//! The text grows from its end, so that each match is tried against all that really follows it.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::base::{IndexVec, Map, Random, Set};
use crate::grammar::TokenId;
use crate::lexer::{LexStateId, Lexer};
use crate::lower::lexicon::{Lexicon, ModeId, PatternId, Yield};

/// How many texts are tried for one token.
const ATTEMPTS: usize = 40;

/// Past this many bytes, a token's text repeats nothing that it need not.
const LONG_ENOUGH: usize = 24;

pub struct Speller<'a> {
    lexicon: &'a Lexicon,
    lexer: &'a Lexer,
    /// The patterns of each token, but for those that have a `scan`: only Rust code knows what they
    /// match.
    patterns: Map<TokenId, Vec<PatternId>>,
    /// The literals that are looked up after a pattern has matched, in lower case.
    keywords: Set<(PatternId, String)>,
    /// For each mode, the trivia that can part two tokens. The preferred come first.
    gaps: IndexVec<ModeId, Vec<(PatternId, String)>>,
}

/// A token of a sentence, and what decides its text.
struct PlannedToken {
    pattern: PatternId,
    /// The token before it, or `$`.
    previous: TokenId,
    token: TokenId,
    mode_after: ModeId,
    /// How many blocks are open, if it starts a line under `#![indentation]`.
    depth: usize,
}

impl<'a> Speller<'a> {
    pub fn new(lexicon: &'a Lexicon, lexer: &'a Lexer) -> Self {
        let mut speller = Self {
            lexicon,
            lexer,
            patterns: Map::default(),
            keywords: Set::default(),
            gaps: IndexVec::filled(Vec::new(), lexicon.modes.len()),
        };
        for (id, pattern) in lexicon.patterns.entries() {
            match pattern.yields {
                Yield::Token(token) if pattern.scan.is_none() => {
                    speller.patterns.entry(token).or_default().push(id);
                }
                Yield::Trivia(_) if pattern.is_plain() => {
                    for text in [" ", "\t", "\n"].into_iter().chain(lexer.samples[id].as_deref()) {
                        if speller.is_match(id, TokenId::END, text, &[]) {
                            speller.gaps[pattern.mode].push((id, text.to_owned()));
                        }
                    }
                }
                _ => {}
            }
            let keyword = lexer.hosts[id].zip(pattern.literal().map(str::to_ascii_lowercase));
            speller.keywords.extend(keyword);
        }
        for gaps in speller.gaps.iter_mut() {
            gaps.sort_by_key(|(_, text)| (text != " ", text.len()));
        }
        speller
    }

    pub fn can_spell(&self, token: TokenId) -> bool {
        self.patterns.contains_key(&token) || self.lexicon.is_layout(token)
    }

    /// Where a soft token could match too, only the parser can tell whether the result is right.
    /// Nor is it checked that `#![indentation]` would give each line end and block of `tokens`.
    pub fn spell(&self, tokens: &[TokenId], random: &mut Random) -> Option<String> {
        let (mut reversed, mut is_before_line_end) = (Vec::new(), false);
        for planned in self.plan_tokens(tokens, random)?.into_iter().rev() {
            let PlannedToken { pattern, previous, token, mode_after, depth } = planned;
            let gaps = self.gaps[mode_after].iter().filter(|(gap, text)| {
                !reversed.is_empty() && self.is_match(*gap, token, text, &reversed)
            });
            let mut gaps: Vec<&str> = gaps.map(|(_, text)| &**text).chain([""]).collect();
            // No blank is put on either side of a token that ends a line.
            let ends_line = self.ends_lines(pattern);
            if ends_line || is_before_line_end {
                gaps.rotate_right(1);
            }
            is_before_line_end = ends_line;
            let end = reversed.len();
            let text = (0..ATTEMPTS).find_map(|attempt| {
                let text = self.candidate(pattern, attempt, random)?;
                let fits = |gap: &&str| {
                    reversed.truncate(end);
                    reversed.extend(gap.bytes().rev());
                    self.is_match(pattern, previous, &text, &reversed)
                };
                gaps.iter().any(fits).then_some(text)
            })?;
            reversed.extend(text.bytes().rev());
            reversed.extend(self.indentation().repeat(depth).bytes());
        }
        reversed.reverse();
        String::from_utf8(reversed).ok()
    }

    /// One level of indentation.
    fn indentation(&self) -> &'static str {
        if self.gaps[ModeId::MAIN].iter().any(|gap| gap.1 == " ") { "    " } else { "\t" }
    }

    /// For each token that has a text, a pattern of the mode that the lexer is then in.
    fn plan_tokens(&self, tokens: &[TokenId], random: &mut Random) -> Option<Vec<PlannedToken>> {
        let (mut planned, mut pushed, mut blocks) = (Vec::new(), Vec::new(), 0usize);
        let mode = |pushed: &[ModeId]| pushed.last().copied().unwrap_or(ModeId::MAIN);
        for (&previous, &token) in [TokenId::END].iter().chain(tokens).zip(tokens) {
            match &self.lexicon.indentation {
                Some(rule) if token == rule.indent => blocks += 1,
                Some(rule) if token == rule.dedent => blocks = blocks.checked_sub(1)?,
                _ => {
                    let mut choices = self.patterns.get(&token)?.clone();
                    choices.retain(|&id| self.lexicon.patterns[id].mode == mode(&pushed));
                    let pattern = *choices.get(random.below(choices.len()))?;
                    if self.lexicon.patterns[pattern].pop {
                        pushed.pop();
                    }
                    pushed.extend(self.lexicon.patterns[pattern].push);
                    let depth = if self.lexicon.is_layout(previous) { blocks } else { 0 };
                    planned.push(PlannedToken {
                        pattern,
                        previous,
                        token,
                        mode_after: mode(&pushed),
                        depth,
                    });
                }
            }
        }
        Some(planned)
    }

    fn candidate(&self, pattern: PatternId, attempt: usize, random: &mut Random) -> Option<String> {
        if let Some(literal) = self.lexicon.patterns[pattern].literal() {
            return Some(literal.to_owned());
        }
        // A token that may be a line end is easiest to read as just that.
        if attempt == 0 && self.ends_lines(pattern) {
            return Some("\n".to_owned());
        }
        if attempt == ATTEMPTS - 1 {
            return self.lexer.samples[pattern].clone();
        }
        let mut text = String::new();
        write_match(&self.lexer.hirs[pattern], &mut text, random);
        Some(text).filter(|text| !self.keywords.contains(&(pattern, text.to_ascii_lowercase())))
    }

    /// Whether `id` reads a line end for `#![indentation]`, or for a token with `#[after]`.
    fn ends_lines(&self, id: PatternId) -> bool {
        let pattern = &self.lexicon.patterns[id];
        let start = &self.lexer.states[self.lexer.modes[pattern.mode].start];
        let accepts = &self.lexer.states[start.next[usize::from(b'\n')]].accepts;
        (pattern.is_line_end || pattern.is_conditional) && accepts.contains(&id)
    }

    /// Whether the lexer takes just `text` as `pattern`, between the token `previous` and the text
    /// `reversed`.
    fn is_match(&self, pattern: PatternId, previous: TokenId, text: &str, reversed: &[u8]) -> bool {
        let wanted = self.lexer.hosts[pattern].unwrap_or(pattern);
        let mut state = self.lexer.modes[self.lexicon.patterns[pattern].mode].start;
        let mut longest = None;
        for (at, &byte) in text.as_bytes().iter().chain(reversed.iter().rev()).enumerate() {
            state = self.lexer.states[state].next[usize::from(byte)];
            let mut accepts = self.lexer.states[state].accepts.iter();
            let winner = accepts.find(|&&id| {
                let rival = &self.lexicon.patterns[id];
                (id == wanted || !rival.soft) && self.lexicon.is_tried_after(rival, previous)
            });
            longest = winner.map(|&id| (id, at + 1)).or(longest);
            if state == LexStateId::DEAD || longest.is_some_and(|(_, end)| end > text.len()) {
                break;
            }
        }
        longest == Some((wanted, text.len()))
    }
}

/// Appends a random match of `hir`. The reader of regexes bounds how deep this recurses.
fn write_match(hir: &Hir, text: &mut String, random: &mut Random) {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.push_str(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(class) => text.extend(member(class, random)),
        HirKind::Capture(capture) => write_match(&capture.sub, text, random),
        HirKind::Concat(parts) => parts.iter().for_each(|part| write_match(part, text, random)),
        HirKind::Alternation(choices) => write_match(random.pick(choices), text, random),
        HirKind::Repetition(repetition) => {
            let room = repetition.max.map_or(3, |max| (max - repetition.min).min(3) as usize);
            let extra = if text.len() < LONG_ENOUGH { random.below(room + 1) } else { 0 };
            (0..repetition.min as usize + extra)
                .for_each(|_| write_match(&repetition.sub, text, random));
        }
    }
}

/// Printable ASCII if the class has any, so that samples can be read, and stay on one line.
fn member(class: &Class, random: &mut Random) -> Option<char> {
    let ranges: Vec<(char, char)> = match class {
        Class::Unicode(class) => class.iter().map(|range| (range.start(), range.end())).collect(),
        Class::Bytes(class) => class.iter().map(|r| (r.start().into(), r.end().into())).collect(),
    };
    let printable = ranges.iter().flat_map(|&(first, last)| first.max(' ')..=last.min('~'));
    let printable: Vec<char> = printable.collect();
    if !printable.is_empty() {
        return Some(*random.pick(&printable));
    }
    let &(first, last) = ranges.get(random.below(ranges.len()))?;
    (first..=last).nth(random.below((first..=last).count()))
}
