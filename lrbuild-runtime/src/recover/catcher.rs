//! Runs the actions of a grammar with `@error` token by token, and hands each syntax error to them.

use alloc::vec::Vec;

use super::catching_slot::{covered, nearest_catching, textbook_reductions};
use super::recovered::Recovered;
use crate::drivers::Stepper;
use crate::engine::probe::{Probe, Verdict};
use crate::engine::{self, Failure, Origin, Sink, Slot, Source, Stop};
use crate::error::{Caught, ErrorKind, LexicalReporter, ParseError, Report};
use crate::format::{KindId, Language, Lexeme, ProductionId};
use crate::input::{Cursor, Input};
use crate::span::{Locator, Span};
use crate::values::{Supply, TolerantActions, Values};

/// How many slots of the stack all searches together may look at: so many at first, and so many more
/// for each token that is read.
const FIRST_FUEL: usize = 10_000_000;
const FUEL_PER_TOKEN: usize = 100;

/// Gives the engine one token, and stops it once that is shifted.
struct UpToShift<'a, L> {
    language: &'a L,
    token: Option<Lexeme>,
    /// How many more reductions it allows. After the shift there are none.
    reductions: usize,
    mistakes: &'a mut Vec<Report>,
}

impl<L: Language> Source for UpToShift<'_, L> {
    const PAUSES: bool = true;

    fn next<K: Sink>(&mut self, at: usize, _: &[Slot], _: usize, _: &mut K) -> Lexeme {
        if self.token.is_none() {
            self.reductions = 0;
        }
        self.token.take().unwrap_or(Lexeme::unsure(at))
    }

    fn allows(&mut self, production: ProductionId, span: impl FnOnce() -> Span) -> bool {
        let Some(left) = self.reductions.checked_sub(1) else { return false };
        self.reductions = left;
        if let Some(message) = self.language.mistakes().and_then(|all| all.message(production)) {
            self.mistakes.push(Report::mistake(span(), message));
        }
        true
    }
}

/// The parse is over, with a value or without.
enum Ended {
    Accepted,
    Failed,
}

pub struct Catcher<'a, 'input, V: Values<'input>, S> {
    input: &'a mut dyn Input,
    /// The place before the next token.
    cursor: Cursor,
    source: Option<&'input str>,
    locators: [Locator; 2],
    /// The stepper only holds the stack, and puts errors into words.
    /// Its own steps would reduce too early.
    stepper: Stepper,
    probe: Probe,
    fuel: usize,
    sink: TolerantActions<'input, V, S>,
    /// Makes a copy of a token that was read at an index or offset. An error of a lexer has none.
    copy: fn(&S, Lexeme, usize) -> Option<V::Token>,
    /// The first error of another lexer, with the index of its token.
    pub lexer_error: Option<(usize, V::Error)>,
    errors: Vec<ParseError<V::Error, V::Token>>,
}

impl<'a, 'input, V: Values<'input>, S: Supply<'input, V::Token>> Catcher<'a, 'input, V, S> {
    pub fn new(
        entry: usize,
        input: &'a mut dyn Input,
        cursor: Cursor,
        source: Option<&'input str>,
        sink: TolerantActions<'input, V, S>,
        copy: fn(&S, Lexeme, usize) -> Option<V::Token>,
    ) -> Self {
        input.keep_cursors(true);
        Self {
            stepper: Stepper::new(V::LANGUAGE, entry, input.offset(cursor)),
            input,
            cursor,
            source,
            locators: Default::default(),
            probe: Probe::default(),
            fuel: FIRST_FUEL,
            sink,
            copy,
            lexer_error: None,
            errors: Vec::new(),
        }
    }

    /// Reads all of the input. `result` takes the entry point's value from its stack.
    pub fn run<T>(mut self, result: fn(&mut V) -> T) -> Recovered<T, V::Error, V::Token> {
        let ended = loop {
            if let Err(ended) = self.take_next_token() {
                break ended;
            }
        };
        let value = matches!(ended, Ended::Accepted).then(|| result(&mut self.sink.values));
        Recovered { value, errors: self.errors }
    }

    fn take_next_token(&mut self) -> Result<(), Ended> {
        let (table, slots, probe) =
            (V::LANGUAGE.tables(), self.stepper.stack.slots(), &mut self.probe);
        let mut takes = |kind| probe.ask(table, slots, kind) != Verdict::Rejects;
        let (mut token, mut after) = self.input.read(self.cursor, &mut takes);
        if !takes(token.kind) {
            (token, after) = self.recover(token, after)?;
        }
        self.sink.announce(token, Origin::Read(self.cursor.at));
        self.shift(token)?;
        self.stepper.brackets.pass(V::LANGUAGE.vocabulary(), token);
        (self.stepper.previous, self.cursor) = (Some(token), after);
        self.fuel = self.fuel.saturating_add(FUEL_PER_TOKEN);
        Ok(())
    }

    /// Makes the reductions that `token` calls for, and shifts it. It is known to fit.
    fn shift(&mut self, token: Lexeme) -> Result<(), Ended> {
        self.advance(token, usize::MAX)
    }

    /// Runs the engine until it has shifted or rejected `token`, or would make more `reductions`.
    fn advance(&mut self, token: Lexeme, reductions: usize) -> Result<(), Ended> {
        let (language, mistakes) = (V::LANGUAGE, &mut Vec::new());
        let source = &mut UpToShift { language, token: Some(token), reductions, mistakes };
        let stop = engine::run(language.tables(), &mut self.stepper.stack, source, &mut self.sink);
        mistakes.drain(..).for_each(|mistake| self.report(ParseError::new(mistake)));
        let first_failure = self.sink.failures.drain(..).next();
        let (span, failure) = match (first_failure, stop) {
            (Some((span, cause)), _) => (span, Failure::Action(cause)),
            (_, Stop::Failed(_, span, Failure::TooDeep(most))) => (span, Failure::TooDeep(most)),
            (_, Stop::Accepted) => return Err(Ended::Accepted),
            _ => return Ok(()),
        };
        self.report(ParseError::failure(span, failure, V::source_of));
        Err(Ended::Failed)
    }

    fn report(&mut self, error: ParseError<V::Error, V::Token>) {
        let error = self.located(error);
        self.errors.push(error);
    }

    fn located(
        &mut self,
        mut error: ParseError<V::Error, V::Token>,
    ) -> ParseError<V::Error, V::Token> {
        if let Some(text) = self.source {
            error.locate_with(&mut self.locators, text);
        }
        error
    }

    /// The report on `token`, which follows the cursor and cannot come.
    fn syntax_error(&mut self, token: Lexeme) -> Report {
        let (language, text) = (V::LANGUAGE, self.input.text(token, self.cursor));
        let (mut report, previous) = self.stepper.syntax_error(language, token, text, self.source);
        if let Some(scanned) = self.input.scanned(self.cursor, token) {
            LexicalReporter::new(language).add_to(&mut report, token, previous, &scanned);
        }
        report
    }

    /// A copy of `token`, which follows the cursor. The end of the input has none, and an error of
    /// another lexer ends the parse.
    fn copy_of(&mut self, token: Lexeme) -> Result<Option<V::Token>, Ended> {
        if token.kind == KindId::END {
            return Ok(None);
        }
        if let Some(copy) = (self.copy)(&self.sink.supply, token, self.cursor.at) {
            return Ok(Some(copy));
        }
        let cause = self.lexer_error.take_if(|(at, _)| *at == self.cursor.at).map(|it| it.1);
        let error = ParseError::new(self.syntax_error(token));
        self.report(error.caused_by(cause, V::source_of));
        Err(Ended::Failed)
    }

    /// Shifts `error` for the rejected `token`, and gives the token that then comes next. Each token
    /// goes with the place after it.
    fn recover(&mut self, mut token: Lexeme, mut after: Cursor) -> Result<(Lexeme, Cursor), Ended> {
        let (listed, handed) = (self.copy_of(token)?, self.copy_of(token)?);
        let table = V::LANGUAGE.tables();
        if let Some(lookaheads) = V::LANGUAGE.lookaheads() {
            let slots = self.stepper.stack.slots();
            self.advance(token, textbook_reductions(table, lookaheads, slots, token.kind).0)?;
        }
        let report = self.syntax_error(token);
        self.spend(self.stepper.stack.top, token)?;
        self.report(ParseError::<_>::new(report.clone()).with_token(listed));
        let error = self.located(ParseError::<_>::new(report).with_token(handed));
        let error_kind = V::LANGUAGE.vocabulary().error_token().ok_or(Ended::Failed)?;
        self.reduce_before(error_kind, token)?;

        let (mut dropped_tokens, mut hopeless) = (Vec::new(), Vec::new());
        let top = loop {
            // The stack stays as it is, so a kind that did not fit once never will.
            if !hopeless.contains(&token.kind) {
                let slots = self.stepper.stack.slots();
                let (found, work) =
                    nearest_catching(table, slots, error_kind, token.kind, self.fuel);
                self.spend(work, token)?;
                match found {
                    Some(top) => break top,
                    None => hopeless.push(token.kind),
                }
            }
            let dropped = self.copy_of(token)?.ok_or(Ended::Failed)?;
            dropped_tokens.push((dropped, token.span()));
            // A dropped token still opens or closes its bracket, block or mode, as it would for any other
            // lexer. Only the empty token of a misaligned line would come again if it were not skipped.
            if token.kind == table.kinds().invalid && token.span().is_empty() {
                after = self.input.skip(self.cursor, &mut |_| false).1;
            }
            self.cursor = after;
            (token, after) = self.input.read(self.cursor, &mut |kind| !hopeless.contains(&kind));
        };

        let slots = self.stepper.stack.slots();
        let ends = dropped_tokens.first().zip(dropped_tokens.last());
        let dropped =
            ends.map(|((_, first), (_, last))| Span { start: first.start, end: last.end });
        let span = covered(&slots[top..], dropped, token);
        self.pop_to(top);
        self.sink.values.keep_caught(Caught { error, dropped_tokens });
        let error_token = Lexeme::spanning(error_kind, span);
        self.sink.announce(error_token, Origin::Invented);
        self.shift(error_token)?;
        Ok((token, after))
    }

    /// Makes the reductions that `error` would call for in the place of `token`, if it can come there.
    fn reduce_before(&mut self, error_kind: KindId, token: Lexeme) -> Result<(), Ended> {
        let (table, slots) = (V::LANGUAGE.tables(), self.stepper.stack.slots());
        let (reductions, is_shifted) = match V::LANGUAGE.lookaheads() {
            Some(lookaheads) => textbook_reductions(table, lookaheads, slots, error_kind),
            None if self.probe.ask(table, slots, error_kind) == Verdict::Rejects => (0, false),
            None => (usize::MAX, true),
        };
        if reductions > 0 {
            let last_end = self.stepper.stack.slots()[self.stepper.stack.top].end;
            let at = if token.kind == KindId::END { last_end } else { token.start };
            self.advance(Lexeme::empty(error_kind, at), reductions)?;
            // The engine cannot be kept from shifting the token, which was only a stand-in.
            self.pop_to(self.stepper.stack.top - usize::from(is_shifted));
        }
        Ok(())
    }

    /// Takes `fuel` from what is left. If that is too little, the parse ends at `token`.
    fn spend(&mut self, fuel: usize, token: Lexeme) -> Result<(), Ended> {
        let Some(left) = self.fuel.checked_sub(fuel) else {
            let message = "the input has too many errors in too deep a nesting".into();
            self.report(ParseError::new(Report::new(ErrorKind::Limit, token.span(), message)));
            return Err(Ended::Failed);
        };
        self.fuel = left;
        Ok(())
    }

    /// Drops the symbols above the slot `top`, with their values and the brackets that they open.
    fn pop_to(&mut self, top: usize) {
        let Stepper { stack, brackets, .. } = &mut self.stepper;
        (top..stack.top).for_each(|_| self.sink.drop_symbol());
        stack.top = top;
        let end = stack.slots()[top].end;
        while brackets.innermost().is_some_and(|bracket| bracket.start >= end) {
            brackets.close();
        }
    }
}
