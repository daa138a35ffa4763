//! Gives a `TreeBuilder` the events of a text, valid or repaired.

use alloc::vec::Vec;

use super::builder::TreeBuilder;
use super::events::Events;
use crate::drivers::{Reader, Repairs, Scratch};
use crate::engine::{Stack, Stop};
use crate::error::{ParseError, Report};
use crate::format::{Kind, Language};
use crate::input::{Classified, Cursor, Patch, Text};
use crate::lexer::Lexer;
use crate::recover::{Plan, plan, run_classified, sorted};
use crate::span::mark_len;
use crate::values::{TolerantActions, Values};

/// The engine on its way through a text, with a tree's events as its sink.
pub struct TextRun<'a, 'input, L, K, B> {
    language: &'a L,
    text: &'input str,
    pub lexer: Lexer,
    pub classified: Classified,
    pub scratch: Scratch,
    pub stack: Stack,
    pub cursor: Cursor,
    pub events: Events<'a, 'input, L, K, B>,
}

impl<'a, 'input, L: Language, K: Kind, B: TreeBuilder<'input, K>> TextRun<'a, 'input, L, K, B> {
    #[inline]
    pub fn new(language: &'a L, entry: usize, text: &'input str, builder: &'a mut B) -> Self {
        Self {
            language,
            text,
            lexer: Lexer::default(),
            classified: Classified::default(),
            scratch: Scratch::default(),
            stack: Stack::new(language.full_tables().start(entry), mark_len(text)),
            cursor: Cursor::start(mark_len(text)),
            events: Events::new(language, text, builder),
        }
    }

    /// Plans the repairs of the whole text.
    pub fn plan(&mut self, entry: usize) -> Plan {
        let stream = &mut Text::<_, true>::new(self.language, self.text, &mut self.lexer);
        plan(self.language, entry, stream, Cursor::start(mark_len(self.text)))
    }

    /// Runs on with `patches` applied, and pauses soon after the offset `pause_at`.
    #[inline(never)]
    pub fn run(&mut self, patches: &[Patch], pause_at: usize) -> Stop<core::convert::Infallible> {
        let Self { language, text, .. } = *self;
        let stream = Text::<_, true>::new(language, text, &mut self.lexer);
        let stream = stream.classified_as(&self.classified);
        let repairs = &mut Repairs::new(patches, self.cursor.patches);
        Reader::patched(language, language.full_tables(), stream, &mut self.scratch, repairs)
            .run_until(&mut self.stack, &mut self.cursor, pause_at, &mut self.events)
    }

    /// Ends the tree, and gives the errors of `reports` and those of forks.
    pub fn finish<E>(self, mut reports: Vec<Report>) -> Vec<ParseError<E>> {
        self.scratch.add_reports(self.language, Some(self.text), &mut reports);
        self.events.finish(self.cursor.at);
        let mut errors = sorted(reports.into_iter().map(ParseError::new).collect());
        ParseError::locate_all(&mut errors, self.text);
        errors
    }
}

/// Gives `builder` the events of `text`, repaired if need be, and returns its syntax errors.
pub fn drive<'input, K: Kind, E>(
    language: &impl Language,
    entry: usize,
    text: &'input str,
    builder: &mut impl TreeBuilder<'input, K>,
) -> Vec<ParseError<E>> {
    // Another's builder cannot take events back, so all repairs are known before the first.
    let mut run = TextRun::new(language, entry, text, builder);
    let Plan { patches, reports } = run.plan(entry);
    run.run(&patches, usize::MAX);
    run.finish(reports)
}

/// As `drive`, for a grammar with `#[classify]`. Its actions run, and their errors are given too.
pub fn drive_with<'input, V: Values<'input>, K: Kind>(
    entry: usize,
    text: &'input str,
    values: V,
    builder: &mut impl TreeBuilder<'input, K>,
) -> Vec<ParseError<V::Error>> {
    let mut run = TextRun::new(V::LANGUAGE, entry, text, builder);
    let sink = &mut TolerantActions::new(values, text);
    let input = &mut Text::<_, true>::new(V::LANGUAGE, text, &mut run.lexer);
    let (patches, mut errors, _) = run_classified(entry, input, run.cursor, sink);
    run.classified = core::mem::take(&mut sink.classified);
    run.run(&patches, usize::MAX);
    run.events.finish(run.cursor.at);
    ParseError::locate_all(&mut errors, text);
    errors
}
