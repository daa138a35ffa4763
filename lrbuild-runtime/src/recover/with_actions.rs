//! Recovery for a grammar with `#[classify]`, whose actions must run while the input is read.
//!
//! Each token is checked before anything is reduced for it, so at an error the actions have seen
//! only text that stays. Repairs are then tried from there on, and the actions go on with the patched
//! input.
//!
//! No action runs during those trials, so the context knows nothing of the declarations and scopes
//! after the error. If a name's class does not fit there, a trial therefore takes a class that does.
//! Otherwise the right repair would seem to fail at the first use of a type that is declared later,
//! and would lose to any repair that happens to get past it.

use super::blocks::SavedNest;
use super::checkpoint::new_stacks;
use super::mend::mend;
use super::plan::Plan;
use super::state::Recovery;
use super::window::Window;
use crate::drivers::{Halt, Stepper};
use crate::format::{Classes, KindId, Language, Lexeme};
use crate::input::{Cursor, Input, Patched, Scanned, forward_to_wrapped_input};
use crate::values::{Supply, TolerantActions, Values};

/// An input whose tokens have the kinds that `classify` gives them.
struct Classifying<'a> {
    input: &'a mut dyn Input,
    classify: &'a dyn Fn(KindId, &str) -> KindId,
    classes: Option<&'a Classes<'a>>,
    /// The `Cursor::at` from which on a name may take another class than `classify` gives it.
    guessed_from: usize,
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
        let (mut token, after) = self.classified(cursor, read);
        if let Some(classes) = self.classes
            && classes.is_asked(read.0.kind)
            && cursor.at >= self.guessed_from
        {
            let members = classes.members.iter().map(|&it| KindId(it));
            let mut kinds = [token.kind, read.0.kind].into_iter().chain(members);
            token.kind = kinds.find(|&it| takes(it)).unwrap_or(token.kind);
        }
        (token, after)
    }

    fn skip(&mut self, cursor: Cursor, takes: &mut dyn FnMut(KindId) -> bool) -> (Lexeme, Cursor) {
        let read = self.input.skip(cursor, takes);
        self.classified(cursor, read)
    }

    fn insert(&mut self, cursor: Cursor, kind: KindId) -> Cursor {
        self.input.insert(cursor, kind)
    }

    forward_to_wrapped_input!();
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
    let (mut last_error, mut has_given_up) = (None::<Cursor>, false);
    // How often the parser has been stopped again at the place of the last error.
    let mut repeats = 0_u32;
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
        recovery.refuel_between(from, cursor.at);
        // A repair that was planned with stale classes may fail halfway. The rest of it is dropped.
        recovery.patches.truncate(cursor.patches);
        let before = last_error.replace(cursor);
        repeats =
            if before.is_some_and(|it| it.place() == cursor.place()) { repeats + 1 } else { 0 };
        // If nothing of a repair has held, it gets one more try, with the classes as they are.
        let tries_again = repeats == 1 && before == Some(cursor);
        if tries_again {
            recovery.reports.pop();
        }
        let mut stacks = new_stacks(language, stepper.stack.slots());
        // The rejected token must stay rejected. So it keeps its class if another one could come.
        let (classes, first) = (language.classes(), stacks.first());
        let members = classes.map_or(&[][..], |classes| classes.members);
        let keeps_class = members.iter().any(|&it| stacks.state_for(first, KindId(it)).is_some());
        let input = &mut Classifying {
            input,
            classify: &|it, text| sink.classify_text(it, text),
            classes: if tries_again { None } else { classes },
            guessed_from: cursor.at + usize::from(keeps_class),
        };
        let nest = SavedNest::of_brackets(&stepper.brackets.list(stepper.brackets.open));
        let mut window = Window::new(&mut recovery, input, stacks, cursor, &nest);
        window.earlier = stepper.previous;
        if repeats > 0 && !tries_again {
            // This place has been reported, and its repair did not hold once the actions ran. The
            // parser comes back here if it rejects the token after those that are dropped, so each
            // try drops twice as many.
            for _ in 0..2_usize.saturating_pow(repeats - 1) {
                window.delete();
                if window.is_done {
                    break;
                }
            }
        } else if mend(&mut window, false).is_err() {
            window.give_up();
        }
        has_given_up = window.is_done;
    };
    input.rewind();
    (Plan { patches: recovery.patches, reports: recovery.reports }, halt)
}
