//! Lets each stack of a graph read the next token for itself.
//!
//! A soft token is read only where the parser can take it, and one vertex may be the top of stacks
//! that differ in that. After `( a < b < c`, both a cast and a comparison have just shifted a name,
//! but only the comparison can take `>>`. Such a vertex is *unzipped*: it is copied for each way
//! down from the nearest place where stacks have merged, until each copy has one answer.

use alloc::vec::Vec;

use super::graph::{Graph, Ground, VertexId};
use super::level::{Advance, OutOfSteps, Takers};
use crate::collect::Collect;
use crate::format::Lexeme;
use crate::input::{Cursor, Input};

/// A token, and the place after it.
pub type Read = (Lexeme, Cursor);

/// The next token of the stacks of some vertices.
pub enum Reads {
    /// All of them read this.
    Same(Read),
    /// Each token with the vertices whose stacks read it.
    Different(Vec<(Read, Vec<VertexId>)>),
}

/// Reads the token after `cursor` for all `heads`. The error is a token at which the steps ran out.
#[inline]
pub fn read_for_all(
    graph: &mut Graph,
    advance: &mut Advance,
    ground: Ground<'_>,
    input: &mut dyn Input,
    cursor: Cursor,
    heads: &[VertexId],
) -> Result<Reads, Lexeme> {
    let mut has_asked = false;
    let read = input.read(cursor, &mut |_| {
        has_asked = true;
        true
    });
    if !has_asked {
        return Ok(Reads::Same(read));
    }
    let mark = graph.mark();
    let mut groups: Vec<(Read, Vec<VertexId>)> = Vec::new();
    let mut unread = heads.iter().rev().copied().collect_vec();
    while let Some(head) = unread.pop() {
        let mut must_unzip = Ok(false);
        let read = input.read(cursor, &mut |kind| {
            let takers = advance.takers(graph, ground, head, kind);
            match takers {
                Err(OutOfSteps) => must_unzip = Err(OutOfSteps),
                Ok(Takers::Unknown) if must_unzip.is_ok() => must_unzip = Ok(true),
                Ok(_) => {}
            }
            !matches!(takers, Ok(Takers::None))
        });
        if must_unzip.map_err(|OutOfSteps| read.0)? {
            let before = graph.vertex_count();
            graph.unzip(head, &mut unread);
            advance.steps =
                advance.steps.checked_sub(graph.vertex_count() - before).ok_or(read.0)?;
        } else if let Some((_, group)) = groups.iter_mut().find(|(other, _)| *other == read) {
            group.push(head);
        } else {
            groups.push((read, alloc::vec![head]));
        }
    }
    Ok(match groups[..] {
        [(read, _)] => {
            // The copies are not needed after all.
            graph.truncate(mark);
            Reads::Same(read)
        }
        _ => Reads::Different(groups),
    })
}
