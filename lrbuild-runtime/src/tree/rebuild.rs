//! Builds a tree in one pass, and sets it back where a repair changes what it has read.
//!
//! Valid input is read once. At an error the planner takes over from the tree's last checkpoint, and
//! hands back once the errors have stopped. The tree then goes on from its last checkpoint before
//! the repair. So an input with one slip is read little more than once, too.

use alloc::vec::Vec;

use super::events::Snapshot;
use super::run::{Run, Tokens};
use super::writer::Writer;
use crate::engine::{Slot, Stack, Stop};
use crate::error::ParseError;
use crate::format::Language;
use crate::input::{Cursor, Patch, Stream};
use crate::recover::{Planner, Reach, next_checkpoint};

/// After so many turns the planner reads to the end, since each turn sets the tree back.
const MOST_TURNS: usize = 4;

type TreeRun<'a, 'input, L, T> = Run<'a, 'input, L, T, u32, Writer>;

/// All that is needed to build on from one place.
struct Checkpoint {
    slots: Vec<Slot>,
    cursor: Cursor,
    events: Snapshot,
    records: usize,
}

/// Builds the whole tree. The errors are sorted, and have no locations yet.
pub fn build_tree<L: Language, T: Tokens, E>(mut run: TreeRun<'_, '_, L, T>) -> Vec<ParseError<E>> {
    let (language, text, start) = (run.language, run.text, run.cursor);
    run.tokens.stream(language, text).0.as_input(|input| input.keep_cursors(true));
    let mut checkpoints = Vec::new();
    if is_accepted(&mut run, &[], &mut checkpoints) {
        return run.finish(Vec::new());
    }
    let mut planner = Planner::new(language, run.entry, start, Some(text));
    // A small grammar has a table of its own for trees, whose states mean nothing to the planner.
    if core::ptr::eq(language.tables(), language.full_tables()) {
        let pauses: Vec<_> = checkpoints.iter().map(|it| (&it.slots[..], it.cursor)).collect();
        planner.catch_up(&pauses, |pass| {
            let mut count = 0;
            run.events.builder.visit_tokens(|token| {
                count += 1;
                pass(token, if T::IS_LIST { count } else { token.end });
            });
        });
    }
    for turn in 1.. {
        let applied = planner.patches().to_vec();
        let reach = if turn < MOST_TURNS { Reach::NextErrors } else { Reach::End };
        let reached = planner.advance(language, &mut run.tokens.stream(language, text).0, reach);
        let changed_at = first_change(&applied, planner.patches());
        checkpoints.retain(|checkpoint| checkpoint.cursor.at < changed_at);
        run = set_back(run, checkpoints.last());
        if is_accepted(&mut run, planner.patches(), &mut checkpoints) || reached == Reach::End {
            break;
        }
    }
    run.finish(planner.into_plan().reports)
}

/// Runs on up to the end or to an error, and adds checkpoints on the way.
fn is_accepted(
    run: &mut TreeRun<'_, '_, impl Language, impl Tokens>,
    patches: &[Patch],
    checkpoints: &mut Vec<Checkpoint>,
) -> bool {
    loop {
        match run.run(patches, next_checkpoint(run.cursor, run.stack.top)) {
            Stop::Accepted => return true,
            Stop::Rejected(_) | Stop::Failed(..) => return false,
            Stop::Paused => checkpoints.push(Checkpoint {
                slots: run.stack.slots().to_vec(),
                cursor: run.cursor,
                events: run.events.snapshot(),
                records: run.events.builder.record_count(),
            }),
        }
        run.events.builder.look_ahead(run.offset(), run.text.len());
    }
}

/// The `Cursor::at` up to which the two lists of patches make the same input.
fn first_change(old: &[Patch], new: &[Patch]) -> usize {
    let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let place = |patches: &[Patch]| patches.get(same).map_or(usize::MAX, |patch| patch.from.at);
    place(old).min(place(new))
}

/// Takes `run` back to `checkpoint`, or else to the start. It keeps its tokens, as the patches hold
/// places that only their lexer knows.
fn set_back<'a, 'input, L: Language, T: Tokens>(
    mut run: TreeRun<'a, 'input, L, T>,
    checkpoint: Option<&Checkpoint>,
) -> TreeRun<'a, 'input, L, T> {
    let Some(Checkpoint { slots, cursor, events, records }) = checkpoint else {
        run.events.builder.roll_back(0, 0);
        return Run::new(run.language, run.entry, run.text, run.tokens, run.events.builder);
    };
    run.events.builder.roll_back(*records, events.height);
    run.events.restore(events.clone());
    (run.stack, run.cursor) = (Stack::of(slots), *cursor);
    run.scratch.forget_from(run.offset());
    run
}
