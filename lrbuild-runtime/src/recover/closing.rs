//! Finds a short sequence of tokens that closes all that is open, and so ends the input.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::stacks::{Outcome, StackId};
use super::window::Window;
use crate::collect::Collect;
use crate::format::{Completion, KindId};
use crate::map::Set;

/// How many rules may be finished, on average, for each token that is put in. Most need none.
const DESCENTS_PER_TOKEN: usize = 4;

/// About the first `most` tokens of a short way to the end of the input, each with the stack after
/// it. There are fewer where precedence forbids that way.
pub fn close(
    window: &mut Window<'_, '_>,
    mut stack: StackId,
    most: usize,
) -> Vec<(KindId, StackId)> {
    let mut closing = Vec::new();
    // What the stack would be if each production were reduced as soon as it is complete.
    let mut reduced = Some(stack);
    let mut descents = 0;
    while let Some(from) = reduced
        && closing.len() < most
        && descents / DESCENTS_PER_TOKEN < most
    {
        let tokens;
        (tokens, reduced) = descend(window, from);
        descents += 1;
        for token in tokens {
            let Outcome::Shifted(next) = window.feed(stack, token) else { return closing };
            stack = next;
            closing.push((token, stack));
        }
    }
    closing
}

/// The fewest tokens that make `stack` lower, and that lower stack. It is `None` if they end the
/// parse. This is Dijkstra's search, over the stacks that finishing one production leads to.
fn descend(window: &mut Window<'_, '_>, stack: StackId) -> (Vec<KindId>, Option<StackId>) {
    let (table, completions) = (window.recovery.table, window.recovery.wording.completions);
    let stacks = &mut window.stacks;
    let depth = stacks.top(stack).depth;
    let mut seen = Set::default();
    let mut ways = BinaryHeap::from([Reverse((0, Vec::new(), Some(stack)))]);
    while let Some(Reverse((_, tokens, stack))) = ways.pop() {
        let Some(top) = stack.map(|it| stacks.top(it)).filter(|top| top.depth >= depth) else {
            return (tokens, stack);
        };
        if !seen.insert((top.depth, top.cell), ()) {
            continue;
        }
        let fused = top.cell.reduces().then(|| {
            let production = table.production(top.cell.production());
            [Completion::new([0, production.len, production.rule.0, 0, 0])]
        });
        let ways_on = match &fused {
            Some(only) => only,
            None => completions.of(top.cell.state()),
        };
        for completion in ways_on {
            let tokens =
                tokens.iter().copied().chain(completions.missing(completion)).collect_vec();
            let next = (completion.rule != Completion::ACCEPT).then(|| {
                let below = (1..completion.slots).fold(top.below, |it, _| stacks.top(it).below);
                stacks.push(below, table.goto(stacks.top(below).cell, completion.rule))
            });
            ways.push(Reverse((tokens.len(), tokens, next)));
        }
    }
    (Vec::new(), None)
}
