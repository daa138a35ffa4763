//! Recovery for a grammar with `#[classify]`, whose actions must run while the input is read.
//!
//! Each token is checked before anything is reduced for it, so at an error the actions have seen
//! only text that stays. Repairs are then tried from there on, with names classified as the context
//! stands, and the actions go on with the patched input.

use super::blocks::SavedNest;
use super::mend::mend;
use super::plan::{Plan, new_stacks};
use super::window::{Recovery, Window};
use crate::drivers::{Halt, Stepper};
use crate::format::{KindId, Language, Lexeme};
use crate::input::{Cursor, Input, Patched, Scanned};
use crate::values::{Supply, TolerantActions, Values};

/// An input whose tokens have the kinds that `classify` gives them.
struct Classifying<'a> {
    input: &'a mut dyn Input,
    classify: &'a dyn Fn(KindId, &str) -> KindId,
}

impl Classifying<'_> {
    fn classified(&self, before: Cursor, (token, after): (Lexeme, Cursor)) -> (Lexeme, Cursor) {
        let kind = (self.classify)(token.kind, self.input.text(token, before));
        (Lexeme { kind, ..token }, after)
    }
}

impl Input for Classifying<'_> {
    fn read(&mut self, cursor: Cursor, takes: &mut dyn FnMut(KindId) -> bool) -> (Lexeme, Cursor) {
        let read = self.input.read(cursor, takes);
        self.classified(cursor, read)
    }

    fn skip(&mut self, cursor: Cursor, takes: &mut dyn FnMut(KindId) -> bool) -> (Lexeme, Cursor) {
        let read = self.input.skip(cursor, takes);
        self.classified(cursor, read)
    }

    fn insert(&mut self, cursor: Cursor, kind: KindId) -> Cursor {
        self.input.insert(cursor, kind)
    }

    fn offset(&self, cursor: Cursor) -> usize {
        self.input.offset(cursor)
    }

    fn text(&self, token: Lexeme, cursor: Cursor) -> &str {
        self.input.text(token, cursor)
    }

    fn pass_over(
        &mut self,
        from: Cursor,
        until: Cursor,
        takes: &mut dyn FnMut(KindId) -> bool,
        visit: &mut dyn FnMut(Lexeme),
    ) {
        self.input.pass_over(from, until, takes, visit);
    }

    fn scanned(&mut self, cursor: Cursor, token: Lexeme) -> Option<Scanned<'_>> {
        self.input.scanned(cursor, token)
    }
}

/// Runs the actions on all of `input`, repairing it on the way. Also gives how the parse ended.
pub fn plan_with_actions<'input, V: Values<'input>, S: Supply<'input, V::Token>>(
    entry: usize,
    input: &mut dyn Input,
    mut cursor: Cursor,
    source: Option<&str>,
    sink: &mut TolerantActions<'input, V, S>,
) -> (Plan, Halt<core::convert::Infallible>) {
    let language = V::LANGUAGE;
    let (mut recovery, invalid) =
        (Recovery::new(language, source), language.tables().kinds().invalid);
    let mut stepper = Stepper::new(language, entry, input.offset(cursor));
    let (mut last_error, mut has_given_up) = (None, false);
    let halt = loop {
        let from = cursor.at;
        let patched = &mut Patched { input, patches: &recovery.patches, invalid };
        let halt = stepper.read(language, patched, &mut cursor, usize::MAX, sink);
        if let Halt::Mistake = halt {
            recovery.reports.append(&mut stepper.mistakes);
            continue;
        }
        if has_given_up || !matches!(halt, Halt::Rejected(_)) {
            break halt;
        }
        recovery.refuel(cursor.at, (cursor.at - from) / 4);
        // A repair that was planned with stale classes may fail halfway. The rest of it is dropped.
        recovery.patches.truncate(cursor.patches);
        let input = &mut Classifying { input, classify: &|it, text| sink.classify_text(it, text) };
        let stacks = new_stacks(language, stepper.stack.slots());
        let nest = SavedNest::of_brackets(&stepper.brackets.list(stepper.brackets.open));
        let mut window = Window::new(&mut recovery, input, stacks, cursor, &nest);
        window.earlier = stepper.previous;
        if last_error.replace(cursor.place()) == Some(cursor.place()) {
            // This place has been reported, and its repair did not hold once the actions ran.
            window.delete();
        } else if mend(&mut window, false).is_err() {
            window.give_up();
        }
        has_given_up = window.is_done;
    };
    input.rewind();
    (Plan { patches: recovery.patches, reports: recovery.reports }, halt)
}
