//! Reports one error, and chooses how to go on.
//!
//! A plain slip comes first, such as a misspelt keyword or a missing `;`. Next come the grammar's
//! own `error` alternatives, unless they would hide or cause other errors. Then follows the cheapest
//! repair that a search finds, and last of all skipping.

use alloc::string::String;
use alloc::vec::Vec;

use super::compare::furthest;
use super::describe::describe;
use super::error_token::{Swallowed, Unwinding, swallow, unwind};
use super::repair::{Fault, Op, Repair};
use super::resync::resync;
use super::search::search;
use super::stacks::Outcome;
use super::window::{Position, Window};
use crate::error::{ErrorSite, Report, syntax_error};
use crate::format::KindId;
use crate::line_ends::has_line_end;

/// An `error` alternative loses if it would skip so many tokens that parse after a repair.
const MANY_GOOD_TOKENS: usize = 12;

/// The error must be looked at again, in a window that starts earlier. Nothing has been changed.
pub struct NeedsWiderWindow;

enum Remedy {
    Repair(Repair),
    ErrorToken(KindId, Swallowed),
}

/// What is known of an error before it is repaired.
pub struct Finding {
    pub report: Report,
    /// The words for the token that cannot come.
    found: String,
    fault: Fault,
}

/// Gets `window` past the error at its next token.
pub fn mend(window: &mut Window<'_, '_>, can_widen: bool) -> Result<(), NeedsWiderWindow> {
    window.begin_search();
    let finding = examine(window);
    let remedy = choose(window, finding.fault, can_widen);
    window.end_search();
    let mut report = match remedy? {
        Remedy::ErrorToken(error, swallowed) => {
            swallow(window, error, swallowed);
            finding.report
        }
        Remedy::Repair(repair) => {
            window.go_back(repair.back);
            apply(window, &repair, &finding).unwrap_or_else(|| {
                window.give_up();
                finding.report
            })
        }
    };
    if is_endless_comment(finding.fault) && report.help.is_some() {
        report.help = Some("close the comment, or delete it".into());
    }
    window.recovery.reports.push(report);
    Ok(())
}

/// Makes the moves of `repair` from where `window` stands, and gives the report with it. `None` if
/// the parser rejects one of them.
pub fn apply(window: &mut Window<'_, '_>, repair: &Repair, finding: &Finding) -> Option<Report> {
    let next =
        if repair.back == 0 { finding.report.span } else { window.read(window.now).0.span() };
    let (effects, mut report) = (window.carry_out(&repair.ops)?, finding.report.clone());
    describe(window, repair, &effects, next, &finding.found, &mut report);
    Some(report)
}

/// Looks at the error at the next token of `window`.
pub fn examine(window: &mut Window<'_, '_>) -> Finding {
    let (now, token) = (window.now, window.read(window.now).0);
    let previous = window.taken.last().map(|last| last.token).or(window.earlier);
    let (text, bracket) = (window.input.text(token, now.cursor), window.blocks.innermost());
    let site = ErrorSite { token, text, source: window.recovery.source, previous, bracket };
    let stacks = &mut window.stacks;
    let (mut report, found) = syntax_error(window.recovery.wording, site, &mut |tokens| {
        let (&last, first) = tokens.split_last()?;
        let stack =
            first.iter().try_fold(now.stack, |stack, &kind| match stacks.feed(stack, kind) {
                Outcome::Shifted(next) => Some(next),
                Outcome::Accepted | Outcome::Rejected => None,
            })?;
        stacks.state_for(stack, last)
    });
    // A token that a repair has touched cannot be the start of a comment.
    let previous = if window.taken.is_empty() || window.editable(1) == 1 { previous } else { None };
    let lexical = &mut window.recovery.lexical;
    let scanned = window.input.scanned(now.cursor, token);
    let meant = scanned.and_then(|scanned| lexical.add_to(&mut report, token, previous, &scanned));
    Finding { fault: Fault { token, meant, span: report.span }, report, found }
}

/// Whether the start of a comment that never ends has been read as tokens.
fn is_endless_comment(fault: Fault) -> bool {
    fault.span != fault.token.span() && !fault.token.span().is_empty()
}

fn choose(
    window: &mut Window<'_, '_>,
    fault: Fault,
    can_widen: bool,
) -> Result<Remedy, NeedsWiderWindow> {
    let found = if is_endless_comment(fault) {
        Some(drop_comment(window, fault))
    } else {
        search(window, fault)
    };
    let is_plain = found.as_ref().is_some_and(|repair| repair.is_plain);
    if !is_plain && let Some(error) = window.recovery.wording.vocabulary.error_token() {
        match unwind(window, error) {
            Unwinding::Found(swallowed)
                if !found.as_ref().is_some_and(|it| beats(window, it, swallowed)) =>
            {
                return Ok(Remedy::ErrorToken(error, swallowed));
            }
            Unwinding::BeforeWindow if can_widen => return Err(NeedsWiderWindow),
            Unwinding::Found(_) | Unwinding::BeforeWindow | Unwinding::NotFound => {}
        }
    }
    Ok(Remedy::Repair(found.unwrap_or_else(|| resync(window, window.now, Vec::new()))))
}

/// Whether `repair` is better than an `error` token. It is if the token would swallow much that is
/// right, and with that perhaps other errors; or if the parse gets further after the repair.
fn beats(window: &mut Window<'_, '_>, repair: &Repair, swallowed: Swallowed) -> bool {
    let start = Some(window.position(repair.back));
    let Some(repaired) = repair.ops.iter().fold(start, |at, &op| window.after(at?, op)) else {
        return false;
    };
    let (mut position, mut good_tokens) = (repaired, 0);
    while position.cursor.at < swallowed.after.cursor.at {
        let (token, cursor) = window.read(position);
        let Outcome::Shifted(stack) = window.feed(position.stack, token.kind) else { break };
        if position.cursor.at > window.now.cursor.at {
            let (end, source) = (window.input.offset(position.cursor), window.recovery.source);
            let info = window.recovery.wording.vocabulary.info(token.kind);
            let passes_line = source.is_some_and(|source| has_line_end(source, end, token.end));
            good_tokens += 1;
            if good_tokens == MANY_GOOD_TOKENS || passes_line || info.literal() == Some(";") {
                return true;
            }
        }
        position = Position { stack, cursor };
    }
    furthest(window, &[swallowed.after, repaired]) == 1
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
