//! The engine, one token at a time, with each token checked before anything is reduced for it.

use alloc::vec::Vec;

use crate::engine::probe::{Probe, Verdict};
use crate::engine::{self, Failure, Once, Origin, Sink, Slot, Source, Stack, Stop};
use crate::error::{Brackets, ErrorSite, Expected, Report, Wording, syntax_error};
use crate::fork::{Ambiguity, Branches, Ground, LazyBranches, Progress, Replay};
use crate::format::{Cell, Classes, KindId, Language, Lexeme, ProductionId, State};
use crate::input::{Cursor, Input};
use crate::span::Span;

/// Why a stepper stopped.
pub enum Halt<E> {
    /// It waits for a further token.
    Paused,
    Accepted,
    /// This token cannot come next. The stepper stands as it did before it.
    Rejected(Lexeme),
    Failed(Span, Failure<E>),
    /// The last token has been taken, and `Stepper::mistakes` has got something.
    Mistake,
    /// A fork has gone past its limit at this token.
    OutOfSteps(Lexeme),
}

pub struct Stepper {
    pub stack: Stack,
    /// The last token that the engine has shifted.
    pub previous: Option<Lexeme>,
    pub brackets: Brackets,
    /// The first ambiguity. From there on the input is only checked, and the sink is told nothing.
    pub ambiguity: Option<Ambiguity>,
    /// The known mistakes that have been reduced.
    pub mistakes: Vec<Report>,
    probe: Probe,
    /// While a fork is open, its tokens are held here, and the engine waits before the first.
    branches: LazyBranches,
}

/// Gives the engine the tokens of a fork that is settled.
struct Replaying<'a>(&'a mut Replay);

impl Source for Replaying<'_> {
    const PAUSES: bool = true;

    fn next<K: Sink>(&mut self, at: usize, _: &[Slot], _: usize, sink: &mut K) -> Lexeme {
        let Some((token, position)) = self.0.tokens.pop_front() else { return Lexeme::unsure(at) };
        sink.announce(token, Origin::Read(position));
        token
    }

    fn has_forks(&self) -> bool {
        true
    }

    fn choose(&mut self, _: Lexeme, _: &[Slot]) -> Cell {
        self.0.choices.pop_front().unwrap_or(Cell::ERROR)
    }
}

/// Notes the known mistakes that the engine reduces, on its way through the tokens of `source`.
struct Noting<'a, L, S> {
    language: &'a L,
    source: S,
    mistakes: &'a mut Vec<Report>,
}

impl<L: Language, S: Source> Source for Noting<'_, L, S> {
    const PAUSES: bool = true;

    #[inline(always)]
    fn next<K: Sink>(&mut self, at: usize, slots: &[Slot], top: usize, sink: &mut K) -> Lexeme {
        self.source.next(at, slots, top, sink)
    }

    #[inline(always)]
    fn allows(&mut self, production: ProductionId, span: impl FnOnce() -> Span) -> bool {
        if let Some(message) = self.language.mistakes().and_then(|all| all.message(production)) {
            self.mistakes.push(Report::mistake(span(), message));
        }
        true
    }

    #[inline(always)]
    fn has_forks(&self) -> bool {
        self.source.has_forks()
    }

    #[inline(always)]
    fn choose(&mut self, token: Lexeme, slots: &[Slot]) -> Cell {
        self.source.choose(token, slots)
    }
}

impl<L: Language, S: Source> Noting<'_, L, S> {
    /// Runs the engine. After an ambiguity it only recognises.
    #[inline(always)]
    fn run<K: Sink>(
        mut self,
        stack: &mut Stack,
        is_ambiguous: bool,
        sink: &mut K,
    ) -> Halt<K::Error> {
        let (language, table) = (self.language, self.language.tables());
        let halt = if language.forks().is_some() && is_ambiguous {
            Halt::of_check(engine::run(table, stack, &mut self, &mut ()))
        } else {
            Halt::of(engine::run(table, stack, &mut self, sink))
        };
        let has_mistake = language.mistakes().is_some() && !self.mistakes.is_empty();
        if has_mistake && matches!(halt, Halt::Paused | Halt::Accepted) {
            Halt::Mistake
        } else {
            halt
        }
    }
}

fn ground<'a>(language: &'a impl Language, stack: &'a Stack) -> Option<Ground<'a>> {
    Some(Ground { table: language.tables(), forks: language.forks()?, slots: stack.slots() })
}

impl Stepper {
    /// A stepper for an input that starts at `offset`.
    pub fn new(language: &impl Language, entry: usize, offset: usize) -> Self {
        Self::on(Stack::new(language.tables().start(entry), offset))
    }

    /// A stepper that goes on from `stack`.
    pub fn on(stack: Stack) -> Self {
        Self {
            stack,
            previous: None,
            brackets: Brackets::default(),
            ambiguity: None,
            mistakes: Vec::new(),
            probe: Probe::default(),
            branches: LazyBranches::default(),
        }
    }

    /// The branches of the fork that is open.
    #[inline]
    pub fn open_fork(&mut self, language: &impl Language) -> Option<&mut Branches> {
        language.forks()?;
        self.branches.get_mut().filter(|branches| branches.is_open())
    }

    /// Lends `work` a function that tells whether some tokens can come next, one after the other.
    /// It answers with the state that takes the last of them.
    pub fn with_trial<T>(
        &self,
        language: &impl Language,
        work: impl FnOnce(&mut dyn FnMut(&[KindId]) -> Option<State>) -> T,
    ) -> T {
        if let Some(ground) = ground(language, &self.stack) {
            let open = self.branches.get().filter(|branches| branches.is_open());
            let mut branches = open.cloned().unwrap_or_default();
            return work(&mut |tokens| branches.try_tokens(ground, tokens));
        }
        let mut probe = Probe::default();
        work(&mut |tokens| probe.ask_all(language.tables(), self.stack.slots(), tokens))
    }

    pub fn expected(&self, language: &impl Language) -> Vec<Expected> {
        self.with_trial(language, |trial| {
            Expected::all(Wording::of(language), &mut |it| trial(&[it]))
        })
    }

    /// Whether `token` can come next. No fork is open.
    #[inline]
    pub fn takes(&mut self, language: &impl Language, token: KindId) -> bool {
        match (self.probe.ask(language.tables(), self.stack.slots(), token), language.forks()) {
            (Verdict::Forks, Some(_)) => self.with_trial(language, |it| it(&[token]).is_some()),
            (verdict, _) => verdict != Verdict::Rejects,
        }
    }

    /// Hands over one token, which leads to the place `after`.
    #[inline]
    pub fn give<K: Sink>(
        &mut self,
        language: &impl Language,
        token: Lexeme,
        origin: Origin,
        (before, after): (Cursor, &mut Cursor),
        sink: &mut K,
    ) -> Halt<K::Error> {
        if self.open_fork(language).is_none() {
            // A fork announces its tokens when it is settled. No grammar has forks and classes.
            let has_classes = language.classes().is_some();
            if has_classes {
                sink.announce(token, origin);
            }
            let kind = sink.classify(token);
            match self.probe.ask(language.tables(), self.stack.slots(), kind) {
                Verdict::Forks => {}
                Verdict::Rejects if !self.may_be_reclassified(language, token) => {
                    return Halt::Rejected(Lexeme { kind, ..token });
                }
                _ => {
                    if !has_classes {
                        sink.announce(token, origin);
                    }
                    return self.step(language, token, sink);
                }
            }
        }
        let Some(ground) = ground(language, &self.stack) else { return Halt::Rejected(token) };
        let branches = self.branches.get_or_make();
        if !branches.is_open() {
            branches.open(ground, before);
        }
        let at = if let Origin::Read(at) = origin { at } else { before.at };
        let progress = branches.give(ground, token, at, *after);
        self.follow(language, progress, after, sink)
    }

    /// Whether the reductions before `token` may make it a token that can come after all, as the
    /// end of a scope may make a name a type's name again.
    fn may_be_reclassified(&mut self, language: &impl Language, token: Lexeme) -> bool {
        let Some(classes @ &Classes { members, .. }) = language.classes() else { return false };
        classes.is_asked(token.kind) && members.iter().any(|&it| self.takes(language, KindId(it)))
    }

    #[inline]
    fn step<K: Sink>(
        &mut self,
        language: &impl Language,
        token: Lexeme,
        sink: &mut K,
    ) -> Halt<K::Error> {
        let source = Noting { language, source: Once(Some(token)), mistakes: &mut self.mistakes };
        let halt = source.run(&mut self.stack, self.ambiguity.is_some(), sink);
        if !matches!(halt, Halt::Rejected(_)) {
            self.brackets.pass(language.vocabulary(), token);
            self.previous = Some(token);
        }
        halt
    }

    /// Acts on what became of the open fork. `cursor` is set to where the stepper then stands.
    fn follow<K: Sink>(
        &mut self,
        language: &impl Language,
        progress: Progress,
        cursor: &mut Cursor,
        sink: &mut K,
    ) -> Halt<K::Error> {
        let Some(branches) = self.branches.get_mut() else { return Halt::Paused };
        match progress {
            Progress::Paused => {
                *cursor = branches.cursor().unwrap_or(*cursor);
                return Halt::Paused;
            }
            Progress::Rejected(token, before) => {
                *cursor = before;
                return Halt::Rejected(token);
            }
            Progress::OutOfSteps(token) => return Halt::OutOfSteps(token),
            Progress::Settled(after) => *cursor = after,
        }
        self.ambiguity = self.ambiguity.take().or(branches.ambiguities.pop());
        for &(token, _) in &branches.replay.tokens {
            self.brackets.pass(language.vocabulary(), token);
            self.previous = Some(token);
        }
        let source = Replaying(&mut branches.replay);
        let source = Noting { language, source, mistakes: &mut self.mistakes };
        source.run(&mut self.stack, self.ambiguity.is_some(), sink)
    }

    /// Reads `input` from `cursor` on, which it moves, and pauses on reaching the offset `until`.
    /// After `Halt::Rejected`, `cursor` is the place before that token.
    pub fn read<K: Sink>(
        &mut self,
        language: &impl Language,
        input: &mut impl Input,
        cursor: &mut Cursor,
        until: usize,
        sink: &mut K,
    ) -> Halt<K::Error> {
        input.keep_cursors(true);
        while cursor.at < until {
            let halt = if let Some(ground) = ground(language, &self.stack)
                && let Some(branches) = self.branches.get_mut().filter(|it| it.is_open())
            {
                match branches.read_on(ground, input, until) {
                    Progress::Paused => {
                        return self.follow(language, Progress::Paused, cursor, sink);
                    }
                    progress => self.follow(language, progress, cursor, sink),
                }
            } else {
                let before = *cursor;
                let token;
                (token, *cursor) = input.read(before, &mut |kind| self.takes(language, kind));
                if token.kind == KindId::UNSURE {
                    return Halt::Paused;
                }
                let origin = input.origin(before, *cursor);
                let halt = self.give(language, token, origin, (before, cursor), sink);
                if let Halt::Rejected(_) = halt {
                    *cursor = before;
                }
                halt
            };
            if !matches!(halt, Halt::Paused) {
                return halt;
            }
        }
        Halt::Paused
    }

    /// The report on `token`, which has been rejected, and the token before it. `source` is the
    /// text that the tokens lie in, if that is known.
    #[cold]
    pub fn syntax_error(
        &mut self,
        language: &impl Language,
        token: Lexeme,
        text: &str,
        source: Option<&str>,
    ) -> (Report, Option<Lexeme>) {
        let vocabulary = language.vocabulary();
        let held = match (ground(language, &self.stack), self.branches.get_mut()) {
            (Some(ground), Some(branches)) => branches.held_tokens(ground),
            _ => Vec::new(),
        };
        // The brackets among the held tokens count for this report only.
        let open = self.brackets.open;
        self.brackets.all.keeps_history = true;
        held.iter().for_each(|&token| self.brackets.pass(vocabulary, token));
        let previous = held.last().copied().or(self.previous);
        let site = ErrorSite { token, text, source, previous, bracket: self.brackets.innermost() };
        (self.brackets.open, self.brackets.all.keeps_history) = (open, false);
        (
            self.with_trial(language, |trial| syntax_error(Wording::of(language), site, trial).0),
            previous,
        )
    }
}

impl<E> Halt<E> {
    #[inline]
    pub fn of(stop: Stop<E>) -> Self {
        match stop {
            Stop::Accepted => Self::Accepted,
            Stop::Paused => Self::Paused,
            Stop::Rejected(token) => Self::Rejected(token),
            Stop::Failed(_, span, failure) => Self::Failed(span, failure),
        }
    }

    /// For a run that only recognises, and so cannot fail.
    fn of_check(stop: Stop<core::convert::Infallible>) -> Self {
        match stop {
            Stop::Accepted => Self::Accepted,
            Stop::Paused | Stop::Failed(..) => Self::Paused,
            Stop::Rejected(token) => Self::Rejected(token),
        }
    }
}
