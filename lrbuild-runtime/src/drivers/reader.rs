//! The engine's source for a whole input. It answers the lexer's questions on soft tokens, settles
//! forks, and applies recovery's patches.

use alloc::vec::Vec;

use crate::engine::probe::{Probe, Verdict};
use crate::engine::{self, Origin, Sink, Slot, Source, Stack, Stop};
use crate::error::{ErrorKind, Report, ambiguous, out_of_steps};
use crate::fork::{Ground, LazyBranches, Progress};
use crate::format::{Cell, Chains, KindId, Kinds, Language, Lexeme, ParseTable, ProductionId};
use crate::input::{Cursor, Input, Patch, Patched, Stream};
use crate::map::Map;
use crate::span::Span;

/// The memory that a reader works in. It lies apart, so that the reader fits in registers.
#[derive(Default)]
pub struct Scratch {
    probe: Probe,
    /// This is made at the first fork, so that a grammar with none pays for two words.
    branches: LazyBranches,
    /// Whether an ambiguity or a known mistake stops the parse. If not, it is only noted.
    is_strict: bool,
    mistakes: Vec<Report>,
    /// The token at which a fork went past its limit.
    out_of_steps: Option<Lexeme>,
}

impl Scratch {
    /// Adds the known mistakes, and the errors that forks have met. `text` is what was lexed, if that is known.
    #[inline]
    pub fn add_reports(&self, language: &impl Language, text: Option<&str>, to: &mut Vec<Report>) {
        self.add_mistakes(to);
        if language.forks().is_some()
            && let Some(branches) = self.branches.get()
        {
            to.extend(branches.ambiguities.iter().map(|ambiguity| ambiguous(ambiguity, text)));
            if to.iter().all(|report| report.kind != ErrorKind::Limit) {
                to.extend(self.out_of_steps.map(out_of_steps));
            }
        }
    }

    /// Adds each known mistake once. After going back, the reductions just past that place are made
    /// and noted once more.
    fn add_mistakes(&self, to: &mut Vec<Report>) {
        let mut first_with_span = Map::default();
        for (index, mistake) in self.mistakes.iter().enumerate() {
            let span = (mistake.span.start, mistake.span.end);
            let first = first_with_span.get(&span).copied().unwrap_or(index);
            first_with_span.insert(span, first);
            if self.mistakes[first..index]
                .iter()
                .all(|it| it.span != mistake.span || it.message != mistake.message)
            {
                to.push(mistake.clone());
            }
        }
    }

    /// Forgets what has been met after the offset `at`, from where the text is read again.
    pub fn forget_from(&mut self, at: usize) {
        self.out_of_steps = None;
        self.mistakes.retain(|mistake| mistake.span.end <= at);
        if let Some(branches) = self.branches.get_mut() {
            branches.ambiguities.retain(|ambiguity| ambiguity.span.end <= at);
        }
    }

    /// Notes a known mistake, unless the last of the `applied` patches has had a hand in it.
    #[cold]
    fn note_mistake(&mut self, span: Span, message: &str, applied: &[Patch]) {
        let touched =
            applied.last().and_then(|patch| patch.invented.map(Lexeme::span).or(patch.skipped));
        if touched.is_none_or(|it| it.end <= span.start || it.start > span.end) {
            self.mistakes.push(Report::mistake(span, message));
        }
    }

    /// The token that the engine is to get next, if it is catching up with a fork.
    #[inline(always)]
    fn next_replayed(&mut self) -> Option<KindId> {
        self.branches.get_mut()?.replay.tokens.pop_front().map(|(token, _)| token.kind)
    }

    fn is_replaying(&self) -> bool {
        self.branches.get().is_some_and(|branches| !branches.replay.tokens.is_empty())
    }

    /// Whether `token` can come next on the stack `slots`.
    #[inline]
    fn takes(
        &mut self,
        language: &impl Language,
        table: &ParseTable<'_>,
        slots: &[Slot],
        token: KindId,
    ) -> bool {
        match (self.probe.ask(table, slots, token), language.forks()) {
            (Verdict::Forks, Some(forks)) => {
                let ground = Ground { table, forks, slots };
                self.branches.get_or_make().try_tokens(ground, &[token]).is_some()
            }
            (verdict, _) => verdict != Verdict::Rejects,
        }
    }

    /// Settles the fork that `token` has met. `cursor` is the place after that token.
    #[inline(never)]
    fn settle(
        &mut self,
        ground: Ground<'_>,
        input: &mut dyn Input,
        token: Lexeme,
        cursor: Cursor,
    ) -> Cell {
        let branches = self.branches.get_or_make();
        let kept = input.keep_cursors(true);
        branches.open(ground, cursor);
        let progress = match branches.give(ground, token, 0, cursor) {
            Progress::Paused => branches.read_on(ground, input, usize::MAX),
            progress => progress,
        };
        input.keep_cursors(kept);
        branches.close();
        match progress {
            Progress::Settled(_) if branches.ambiguities.is_empty() || !self.is_strict => {
                // The engine has the first token already.
                branches.replay.tokens.pop_front();
                return branches.replay.choices.pop_front().unwrap_or(Cell::ERROR);
            }
            Progress::OutOfSteps(token) => self.out_of_steps = Some(token),
            Progress::Settled(_) | Progress::Paused | Progress::Rejected(..) => {}
        }
        Cell::ERROR
    }
}

/// The patches that a reader applies, and where it is to pause.
pub struct Repairs<'a> {
    patches: &'a [Patch],
    /// How many of them have been applied.
    pub applied: usize,
    pause_at: usize,
}

impl<'a> Repairs<'a> {
    pub fn new(patches: &'a [Patch], applied: usize) -> Self {
        Self { patches, applied, pause_at: usize::MAX }
    }

    /// The first `Cursor::at` where there is something to do.
    fn next_stop(&self) -> usize {
        let patch = self.patches.get(self.applied);
        patch.map_or(usize::MAX, |patch| patch.from.at).min(self.pause_at)
    }

    /// Applies the patches at `cursor`, up to the first that puts in a token. `visit` is told of all
    /// that they pass over.
    #[cold]
    fn apply(
        &mut self,
        input: &mut dyn Input,
        mut cursor: Cursor,
        kinds: Kinds,
        takes: &mut dyn FnMut(KindId) -> bool,
        visit: &mut dyn FnMut(Lexeme),
    ) -> (Option<Lexeme>, Cursor) {
        cursor.patches = self.applied;
        while let Some(patch) = Patch::due(self.patches, cursor) {
            let replaced = patch.invented.map_or(Span::default(), Lexeme::span);
            input.pass_over(cursor, patch.until, takes, &mut |mut lexeme| {
                // What a token stands in for is one node, and no node has trivia at its edges.
                let is_edge = lexeme.start == replaced.start || lexeme.end == replaced.end;
                if is_edge && !replaced.is_empty() && kinds.is_trivia(lexeme.kind) {
                    lexeme.kind = kinds.invalid;
                }
                visit(lexeme);
            });
            (cursor, self.applied) = (patch.until, patch.until.patches);
            if patch.invented.is_some() {
                return (patch.invented, cursor);
            }
        }
        (None, cursor)
    }
}

/// Without `PATCHED` it applies no patch, never pauses and announces no token, which is faster.
pub struct Reader<'a, 'p, L, S, const PATCHED: bool> {
    language: &'a L,
    table: &'a ParseTable<'a>,
    stream: S,
    scratch: &'a mut Scratch,
    repairs: Option<&'a mut Repairs<'p>>,
    next_stop: usize,
}

impl<'a, L: Language, S: Stream> Reader<'a, '_, L, S, false> {
    /// Runs the engine with `table` over all of `stream`, which starts at `offset`.
    #[inline(always)]
    pub fn run<K: Sink>(
        language: &'a L,
        table: &'a ParseTable<'a>,
        stream: S,
        stack: &mut Stack,
        sink: &mut K,
    ) -> Stop<K::Error> {
        let scratch = &mut Scratch { is_strict: true, ..Scratch::default() };
        let mut reader: Reader<'_, '_, L, S, false> =
            Reader { language, table, stream, scratch, repairs: None, next_stop: usize::MAX };
        engine::run(table, stack, &mut reader, sink)
    }
}

impl<'a, 'p, L: Language, S: Stream> Reader<'a, 'p, L, S, true> {
    #[inline(always)]
    pub fn patched(
        language: &'a L,
        table: &'a ParseTable<'a>,
        stream: S,
        scratch: &'a mut Scratch,
        repairs: &'a mut Repairs<'p>,
    ) -> Self {
        Self { language, table, stream, scratch, repairs: Some(repairs), next_stop: 0 }
    }

    /// Runs the engine from `cursor`, which it moves on. It pauses soon after reaching `pause_at`.
    #[inline(always)]
    pub fn run_until<K: Sink>(
        mut self,
        stack: &mut Stack,
        cursor: &mut Cursor,
        pause_at: usize,
        sink: &mut K,
    ) -> Stop<K::Error> {
        if let Some(repairs) = &mut self.repairs {
            (repairs.applied, repairs.pause_at) = (cursor.patches, pause_at);
        }
        self.stream.seek(*cursor);
        let stop = engine::run(self.table, stack, &mut self, sink);
        let patches = self.repairs.map_or(0, |repairs| repairs.applied);
        *cursor = Cursor { patches, ..self.stream.cursor(stack.slots()[stack.top].end) };
        stop
    }
}

impl<L: Language, S: Stream, const PATCHED: bool> Source for Reader<'_, '_, L, S, PATCHED> {
    const PAUSES: bool = PATCHED;

    #[inline(always)]
    fn next<K: Sink>(&mut self, mut at: usize, slots: &[Slot], top: usize, sink: &mut K) -> Lexeme {
        let Self { language, table, .. } = *self;
        let scratch = &mut *self.scratch;
        let is_at_stop = PATCHED && self.stream.position(at) >= self.next_stop;
        if is_at_stop
            && let Some(repairs) = &self.repairs
            && self.stream.position(at) >= repairs.pause_at
            && !scratch.is_replaying()
        {
            return Lexeme::unsure(at);
        }
        let replayed = if language.forks().is_some() { scratch.next_replayed() } else { None };
        let takes = move |scratch: &mut Scratch, token| match replayed {
            // The branch that won has answered this already.
            Some(kind) => token == kind,
            None => scratch.takes(language, table, &slots[..=top], token),
        };
        if is_at_stop && let Some(repairs) = &mut self.repairs {
            let cursor = self.stream.cursor(at);
            // This copy goes to memory, so that the one for all other tokens need not.
            let scratch = &mut *scratch;
            let mut takes = move |token| takes(scratch, token);
            let (invented, cursor) = self.stream.as_input(|input| {
                repairs.apply(input, cursor, table.kinds(), &mut takes, &mut |lexeme| {
                    sink.trivia(lexeme)
                })
            });
            self.stream.seek(cursor);
            (at, self.next_stop) = (cursor.at, repairs.next_stop());
            if let Some(token) = invented {
                sink.announce(token, Origin::Invented);
                return token;
            }
        }
        let position = self.stream.position(at);
        let token = self.stream.next(at, move |token| takes(scratch, token), sink);
        if PATCHED {
            sink.announce(token, Origin::Read(position));
        }
        token
    }

    #[inline(always)]
    fn allows(&mut self, production: ProductionId, span: impl FnOnce() -> Span) -> bool {
        let Some(message) = self.language.mistakes().and_then(|all| all.message(production)) else {
            return true;
        };
        let applied = self.repairs.as_ref().map_or(&[][..], |it| &it.patches[..it.applied]);
        self.scratch.note_mistake(span(), message, applied);
        !self.scratch.is_strict
    }

    #[inline(always)]
    fn chains(&self) -> Option<&Chains<'_>> {
        self.language.chains()
    }

    #[inline(always)]
    fn has_forks(&self) -> bool {
        self.language.forks().is_some()
    }

    #[inline(always)]
    fn choose(&mut self, token: Lexeme, slots: &[Slot]) -> Cell {
        let Some(forks) = self.language.forks() else { return Cell::ERROR };
        let scratch = &mut *self.scratch;
        if let Some(choice) =
            scratch.branches.get_mut().and_then(|it| it.replay.choices.pop_front())
        {
            return choice;
        }
        let (patches, applied) =
            self.repairs.as_ref().map_or((&[][..], 0), |it| (it.patches, it.applied));
        let cursor = Cursor { patches: applied, ..self.stream.cursor(token.end) };
        let (ground, invalid) =
            (Ground { table: self.table, forks, slots }, self.table.kinds().invalid);
        let choice = self.stream.as_input(|input| {
            if applied == patches.len() {
                scratch.settle(ground, input, token, cursor)
            } else {
                scratch.settle(ground, &mut Patched { input, patches, invalid }, token, cursor)
            }
        });
        self.stream.seek(cursor);
        choice
    }
}
