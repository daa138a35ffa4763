//! Reports one error, and chooses how to go on.
//!
//! In order of preference: a plain slip, such as a misspelt keyword or a missing `;`; the grammar's
//! own `error` alternatives; the cheapest repair that a search finds; and skipping.

use alloc::vec::Vec;

use super::describe::describe;
use super::error_token::{Swallowed, Unwinding, swallow, unwind};
use super::repair::{Fault, Op, Repair};
use super::resync::resync;
use super::search::search;
use super::window::Window;
use crate::error::{ErrorSite, Expected, Report, syntax_error};
use crate::format::KindId;

/// The error must be looked at again, in a window that starts earlier. Nothing has been changed.
pub struct NeedsWiderWindow;

enum Remedy {
    Repair(Repair),
    ErrorToken(KindId, Swallowed),
}

/// Gets `window` past the error at its next token.
pub fn mend(window: &mut Window<'_, '_>, can_widen: bool) -> Result<(), NeedsWiderWindow> {
    window.begin_search();
    let (mut report, fault) = report(window);
    let remedy = choose(window, fault, can_widen);
    window.end_search();
    match remedy? {
        Remedy::ErrorToken(error, swallowed) => swallow(window, error, swallowed),
        Remedy::Repair(repair) => {
            window.go_back(repair.back);
            match window.carry_out(&repair.ops) {
                Some(effects) => describe(window, &repair, &effects, &mut report),
                None => window.give_up(),
            }
        }
    }
    window.recovery.reports.push(report);
    Ok(())
}

fn report(window: &mut Window<'_, '_>) -> (Report, Fault) {
    let (now, vocabulary) = (window.now, window.recovery.vocabulary);
    let (token, _) = window.read(now);
    let state_for = &mut |kind| window.stacks.state_for(now.stack, kind);
    let expected = &Expected::all(window.recovery.table.kinds(), vocabulary, state_for);
    let (text, bracket) = (window.input.text(token, now.cursor), window.brackets.innermost());
    let mut report = syntax_error(vocabulary, ErrorSite { token, text, expected, bracket });
    let previous = match window.entries.last() {
        Some(last) => (last.before.cursor.patches == now.cursor.patches).then_some(last.token),
        None => window.earlier,
    };
    let lexical = &mut window.recovery.lexical;
    let scanned = window.input.scanned(now.cursor, token);
    let meant = scanned.and_then(|scanned| lexical.add_to(&mut report, token, previous, &scanned));
    let fault = Fault { token, meant, span: report.span };
    (report, fault)
}

fn choose(
    window: &mut Window<'_, '_>,
    fault: Fault,
    can_widen: bool,
) -> Result<Remedy, NeedsWiderWindow> {
    let is_endless_comment = fault.span != fault.token.span() && !fault.token.span().is_empty();
    let find = |window: &mut Window<'_, '_>, most_edits| match is_endless_comment {
        true => Some(drop_comment(window, fault)),
        false => search(window, fault, most_edits),
    };
    let mut repair = None;
    if let Some(error) = window.recovery.vocabulary.error_token() {
        // Only a single edit can beat an `error` alternative, so a longer search waits for that.
        repair = find(window, 1);
        if !repair.as_ref().is_some_and(|repair| repair.is_plain) {
            match unwind(window, error) {
                Unwinding::Found(swallowed) => return Ok(Remedy::ErrorToken(error, swallowed)),
                Unwinding::BeforeWindow if can_widen => return Err(NeedsWiderWindow),
                Unwinding::BeforeWindow | Unwinding::NotFound => {}
            }
        }
    }
    let repair = repair.or_else(|| find(window, usize::MAX));
    Ok(Remedy::Repair(repair.unwrap_or_else(|| resync(window, window.now, Vec::new()))))
}

/// Drops all from the start of a comment that never ends.
fn drop_comment(window: &mut Window<'_, '_>, fault: Fault) -> Repair {
    let back = if fault.span.start < fault.token.start { window.editable(1) } else { 0 };
    let (mut position, mut ops) = (window.position(back), Vec::new());
    while let (token, after) = window.skip(position)
        && token.kind != KindId::END
    {
        ops.push(Op::Delete);
        position.cursor = after;
    }
    Repair { back, ..resync(window, position, ops) }
}
