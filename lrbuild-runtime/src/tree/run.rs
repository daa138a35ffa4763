//! The engine on its way through an input, with a tree's events as its sink.

use alloc::vec::Vec;
use core::convert::Infallible;

use super::builder::TreeBuilder;
use super::events::Events;
use super::gaps::WithGaps;
use crate::drivers::{Reader, Repairs, Scratch};
use crate::engine::{Stack, Stop};
use crate::error::{ParseError, Report};
use crate::format::{Kind, KindId, Language, Lexeme};
use crate::input::{Classified, Cursor, Listed, ListedToken, Patch, Sourced, Stream, Text};
use crate::lexer::Lexer;
use crate::recover::sorted;
use crate::span::mark_len;

/// Where the tokens of a tree come from.
pub trait Tokens {
    /// Whether they lie in a list. Then a cursor counts tokens, and the stream has no trivia.
    const IS_LIST: bool;

    fn stream<'s>(
        &'s mut self,
        language: &'s impl Language,
        text: &'s str,
    ) -> (impl Stream + Sourced<'s>, NamedTrivia<'s>);
}

/// The trivia that another lexer has given a kind.
type NamedTrivia<'a> = &'a [Lexeme];

/// The tokens that the grammar's lexer finds.
#[derive(Default)]
pub struct OwnLexer {
    pub lexer: Lexer,
    pub classified: Classified,
}

impl Tokens for OwnLexer {
    const IS_LIST: bool = false;

    #[inline(always)]
    fn stream<'s>(
        &'s mut self,
        language: &'s impl Language,
        text: &'s str,
    ) -> (impl Stream + Sourced<'s>, NamedTrivia<'s>) {
        (Text::<_, true>::new(language, text, &mut self.lexer).classified_as(&self.classified), &[])
    }
}

/// The tokens of another lexer, which `fit_tokens` has fitted to the text.
pub struct OtherLexer<'a> {
    pub tokens: &'a [ListedToken<'a>],
    pub trivia: NamedTrivia<'a>,
}

impl Tokens for OtherLexer<'_> {
    const IS_LIST: bool = true;

    #[inline(always)]
    fn stream<'s>(
        &'s mut self,
        _: &'s impl Language,
        text: &'s str,
    ) -> (impl Stream + Sourced<'s>, NamedTrivia<'s>) {
        (Listed::new(self.tokens).in_text(text), self.trivia)
    }
}

pub struct Run<'a, 'input, L, T, K, B> {
    pub language: &'a L,
    pub entry: usize,
    pub text: &'input str,
    pub tokens: T,
    pub scratch: Scratch,
    pub stack: Stack,
    pub cursor: Cursor,
    pub events: Events<'a, 'input, L, K, B>,
}

impl<'a, 'input, L: Language, T: Tokens, K: Kind, B: TreeBuilder<'input, K>>
    Run<'a, 'input, L, T, K, B>
{
    #[inline]
    pub fn new(
        language: &'a L,
        entry: usize,
        text: &'input str,
        tokens: T,
        builder: &'a mut B,
    ) -> Self {
        Self {
            language,
            entry,
            text,
            tokens,
            scratch: Scratch::default(),
            stack: Stack::new(language.full_tables().start(entry), mark_len(text)),
            cursor: Cursor::start(if T::IS_LIST { 0 } else { mark_len(text) }),
            events: Events::new(language, text, builder),
        }
    }

    /// The end of the last token that was shifted.
    pub fn offset(&self) -> usize {
        self.stack.slots()[self.stack.top].end
    }

    /// Runs on with `patches` applied, and pauses soon after the `Cursor::at` `pause_at`.
    #[inline(never)]
    pub fn run(&mut self, patches: &[Patch], pause_at: usize) -> Stop<Infallible> {
        let (language, text, offset) = (self.language, self.text, self.offset());
        let (stream, named) = self.tokens.stream(language, text);
        let repairs = &mut Repairs::new(patches, self.cursor.patches);
        let reader =
            Reader::patched(language, language.full_tables(), stream, &mut self.scratch, repairs);
        if T::IS_LIST {
            let unnamed = KindId(language.shapes().trivia);
            let sink = &mut WithGaps::new(&mut self.events, text, offset, named, unnamed);
            let stop = reader.run_until(&mut self.stack, &mut self.cursor, pause_at, sink);
            if !matches!(stop, Stop::Paused) {
                sink.fill(text.len());
            }
            stop
        } else {
            reader.run_until(&mut self.stack, &mut self.cursor, pause_at, &mut self.events)
        }
    }

    /// Ends the tree, and gives no errors.
    pub fn finish_tree(self) {
        self.events.finish(if T::IS_LIST { self.text.len() } else { self.cursor.at });
    }

    /// Ends the tree, and gives the errors of `reports` and those of forks. They are sorted, and
    /// have no locations yet.
    pub fn finish<E>(self, mut reports: Vec<Report>) -> Vec<ParseError<E>> {
        self.scratch.add_reports(self.language, Some(self.text), &mut reports);
        self.finish_tree();
        sorted(reports.into_iter().map(ParseError::new).collect())
    }
}
