//! Spells sentences out as text, and reads text as the runtime would.

use std::cell::OnceCell;

use super::parser::Parser;
use crate::automaton::StateId;
use crate::base::{Collect, IndexVec, Map, PushAll, sort_by_key};
use crate::grammar::TokenId;
use crate::lexer::dfa::Dfa;
use crate::lexer::model::LexStateId;
use crate::lexer::nfa::Nfa;
use crate::lexer::ranking::{Patterns, preference, rank};
use crate::lower::lexicon::{Lexicon, ModeId, PatternId, Yield};

pub struct Trial<'a> {
    pub parser: &'a Parser<'a>,
    pub nfa: &'a Nfa,
    /// A text for each pattern that has one.
    pub samples: &'a IndexVec<PatternId, Option<String>>,
    most_states: usize,
    dfa: OnceCell<Option<Dfa<'a>>>,
}

/// A sentence, with a text for each token.
#[derive(Clone)]
pub struct Example {
    /// The first state of the entry point.
    start: StateId,
    /// What each piece of the text is meant to be. Trivia that only parts two tokens has `None`.
    pub pieces: Vec<(Option<Yield>, String)>,
    /// The index of the piece that the example is about.
    pub at: usize,
}

impl Example {
    pub fn text(&self) -> String {
        self.pieces.iter().map(|piece| piece.1.as_str()).collect()
    }

    pub fn tokens(&self) -> Vec<TokenId> {
        let token =
            |piece: &(_, _)| if let Some(Yield::Token(id)) = piece.0 { Some(id) } else { None };
        self.pieces.iter().filter_map(token).collect_vec()
    }

    /// The example with `gap` between its pieces, but for the two sides of the one that it is about
    /// unless `all_around`.
    pub fn spaced(&self, gap: &str, all_around: bool) -> Self {
        let mut spaced = Self { start: self.start, pieces: Vec::new(), at: 0 };
        for (at, piece) in self.pieces.iter().enumerate() {
            if at > 0 && (all_around || (at != self.at && at != self.at + 1)) {
                spaced.pieces.push((None, gap.to_owned()));
            }
            if at == self.at {
                spaced.at = spaced.pieces.len();
            }
            spaced.pieces.push(piece.clone());
        }
        spaced
    }

    /// What the piece that starts at each offset is meant to be.
    fn meanings(&self) -> Map<usize, Yield> {
        let (mut meanings, mut offset) = (Map::default(), 0);
        for (meaning, text) in &self.pieces {
            meanings.extend(meaning.map(|meaning| (offset, meaning)));
            offset += text.len();
        }
        meanings
    }
}

impl<'a> Trial<'a> {
    pub fn new(
        parser: &'a Parser<'a>,
        nfa: &'a Nfa,
        samples: &'a IndexVec<PatternId, Option<String>>,
        most_states: usize,
    ) -> Self {
        Self { parser, nfa, samples, most_states, dfa: OnceCell::new() }
    }

    pub fn lexicon(&self) -> &'a Lexicon {
        &self.parser.lowered.lexicon
    }

    /// The DFA of all patterns, unless it is too large. Unlike the real one, it has the keywords,
    /// and so is right for any attributes.
    pub fn dfa(&self) -> Option<&Dfa<'a>> {
        let build = || Dfa::new(self.nfa, self.lexicon(), self.most_states, &|_| true).ok();
        self.dfa.get_or_init(build).as_ref()
    }

    /// What messages call the token or the skip of a pattern.
    pub fn name(&self, pattern: PatternId) -> String {
        match self.lexicon().patterns[pattern].yields {
            Yield::Token(token) => format!("`{}`", self.parser.lowered.grammar.tokens[token].name),
            Yield::Trivia(trivia) => match &self.lexicon().trivia[trivia].name {
                Some(name) => format!("`{name}`"),
                None => "the skip".to_owned(),
            },
        }
    }

    /// Sentences in which `token` has `text`, with nothing between their tokens. `rival` matches the
    /// same text, and there are more sentences where it could stand in that place.
    pub fn examples(&self, token: TokenId, text: &str, rival: Option<TokenId>) -> Vec<Example> {
        let mut texts: Map<TokenId, &str> = Map::default();
        for (pattern, sample) in self.lexicon().patterns.iter().zip(self.samples.iter()) {
            if let (Some(token), Some(sample)) = (pattern.token(), sample) {
                texts.entry(token).or_insert(sample);
            }
        }
        for tied in [token].into_iter().chain(rival) {
            texts.entry(tied).or_insert(text);
        }
        let sentences = self.parser.sentences(token, rival, |token| texts.contains_key(&token));
        let mut examples = Vec::new();
        for sentence in sentences {
            let piece = |token: &TokenId| (Some(Yield::Token(*token)), texts[token].to_owned());
            let mut pieces = sentence.tokens.iter().map(piece).collect_vec();
            pieces[sentence.at].1 = text.to_owned();
            examples.push(Example { start: sentence.start, pieces, at: sentence.at });
        }
        examples
    }

    /// Whether the example is read as it is meant, if each tie goes the way that it needs.
    pub fn is_valid(&self, example: &Example) -> bool {
        self.run(&self.lexicon().patterns, example, &example.meanings()) == Some(example.tokens())
    }

    /// The tokens of the example's text under the attributes of `patterns`, or `None` if the text
    /// is refused. It is also `None` if there is no `dfa`.
    pub fn read(&self, patterns: &Patterns, example: &Example) -> Option<Vec<TokenId>> {
        self.run(patterns, example, &Map::default())
    }

    /// As `read`. A tie at an offset in `meanings` goes to the pattern with that meaning.
    fn run(
        &self,
        patterns: &Patterns,
        example: &Example,
        meanings: &Map<usize, Yield>,
    ) -> Option<Vec<TokenId>> {
        let text = example.text();
        let (mut stack, mut modes, mut tokens) = (vec![example.start], Vec::new(), Vec::new());
        let mut at = 0;
        while at < text.len() {
            let mode = modes.last().copied().unwrap_or(ModeId::MAIN);
            let mut matches = self.matches(mode, &text[at..])?;
            sort_by_key(&mut matches, |&(length, id)| {
                let pattern = &patterns[id];
                let is_meant = meanings.get(&at) == Some(&pattern.yields);
                (std::cmp::Reverse(length), rank(pattern), !is_meant, preference(pattern))
            });
            let previous = tokens.last().copied().unwrap_or(TokenId::END);
            matches.retain(|&(_, id)| self.lexicon().is_tried_after(&patterns[id], previous));
            // A scanner is taken to agree with its pattern.
            let (length, id) = matches.into_iter().find(|&(_, id)| match patterns[id].token() {
                Some(token) if patterns[id].soft => self.parser.take(&stack, token).is_some(),
                _ => true,
            })?;
            let pattern = &patterns[id];
            if let Some(token) = pattern.token() {
                stack = self.parser.take(&stack, token)?;
                tokens.push(token);
            }
            if pattern.pop {
                modes.pop();
            }
            modes.extend(pattern.push);
            at += length;
        }
        self.parser.take(&stack, TokenId::END).map(|_| tokens)
    }

    /// The length and the pattern of every match at the start of `text`.
    fn matches(&self, mode: ModeId, text: &str) -> Option<Vec<(usize, PatternId)>> {
        let dfa = self.dfa()?;
        let (mut state, mut matches) = (dfa.starts[mode], Vec::new());
        for (at, c) in text.char_indices() {
            state = dfa.step(state, c);
            if state == LexStateId::DEAD {
                break;
            }
            matches.push_all(dfa.accepts[state].iter().map(|&id| (at + c.len_utf8(), id)));
        }
        Some(matches)
    }
}
