//! Chooses one token where the stacks of a set would read different ones.
//!
//! Recovery works on one sequence of tokens, so it cannot let each branch lex for itself. It takes the
//! token whose stacks get furthest instead. The others would have died before any error shows.

use alloc::vec::Vec;

use super::branches::Branches;
use super::graph::{Graph, Ground, VertexId};
use super::level::Advance;
use super::lexing::{Read, Reads, read_for_all};
use crate::collect::Collect;
use crate::input::{Cursor, Input};

/// How many bytes ahead the stacks are followed, in turn. Nearly always the first is enough.
const DISTANCES: [usize; 3] = [32, 256, 2048];

/// The token after `cursor`, and the vertices whose stacks read it. `None` if all `heads` read the
/// same token. The tokens that are read ahead are added to `work`.
pub fn scout(
    graph: &mut Graph,
    advance: &mut Advance,
    ground: Ground<'_>,
    input: &mut dyn Input,
    (heads, cursor): (&[VertexId], Cursor),
    work: &mut usize,
) -> Option<(Read, Vec<VertexId>)> {
    let Ok(Reads::Different(mut groups)) =
        read_for_all(graph, advance, ground, input, cursor, heads)
    else {
        return None;
    };
    for distance in DISTANCES {
        let range = (cursor, cursor.at + distance);
        let reach = |(_, heads): &(Read, Vec<VertexId>)| {
            Branches::reach(graph, ground, input, heads, range, work).unwrap_or(usize::MAX)
        };
        let reaches = groups.iter().map(reach).collect_vec();
        let (furthest, mut reaches) = (*reaches.iter().max()?, reaches.into_iter());
        groups.retain(|_| reaches.next() == Some(furthest));
        if groups.len() == 1 || furthest < usize::MAX {
            break;
        }
    }
    groups.into_iter().next()
}
