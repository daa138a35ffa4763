//! The tokens of the translation: what rules call each terminal, and the items that declare them.

use super::instances::Instances;
use super::output::{Caveat, Output};
use super::tree::{Comments, Terminal};
use crate::base::{Map, Set};
use crate::source::Loc;

/// A symbol in `.lr`.
#[derive(Clone)]
pub struct Spelling {
    pub text: String,
    /// Whether an alternative with no arrow passes it over. It is `None` for a parameter where that
    /// depends on the argument.
    pub is_literal: Option<bool>,
}

impl Spelling {
    pub fn new(text: impl Into<String>, is_literal: bool) -> Self {
        Self { text: text.into(), is_literal: Some(is_literal) }
    }
}

pub struct Declaration {
    pub comments: Comments,
    pub caveats: Vec<Caveat>,
    pub text: String,
    pub loc: Loc,
}

#[derive(Default)]
pub struct Tokens {
    pub spellings: Map<Terminal, Spelling>,
    pub declarations: Vec<Declaration>,
}

impl Tokens {
    pub fn write_declarations(&mut self, out: &mut Output) {
        for Declaration { comments, caveats, text, loc } in self.declarations.drain(..) {
            out.above(&comments);
            out.mark(caveats);
            out.push(&text, loc);
            out.end_line(&comments);
        }
    }
}

/// The terminals that stand in alternatives.
pub struct Used<'a> {
    /// Each once, with its first place, in the order of the file.
    pub all: Vec<(&'a Terminal, Loc)>,
    /// Those that an entry point reaches.
    pub reached: Set<&'a Terminal>,
}

impl<'a> Used<'a> {
    pub fn of(instances: &'a Instances) -> Self {
        let (mut ids, mut reached) = (Vec::new(), Set::default());
        for (id, instance) in instances.all.iter().enumerate() {
            let members = instance.alternatives.iter().flatten();
            for (member, terminal) in members.filter_map(|&it| Some((it, instances.terminal(it)?)))
            {
                ids.push((instances.all[member].loc, member));
                reached.extend(instances.is_reached[id].then_some(terminal));
            }
        }
        ids.sort_unstable();
        ids.dedup();
        let all = ids.into_iter().filter_map(|(loc, id)| Some((instances.terminal(id)?, loc)));
        Self { all: all.collect(), reached }
    }
}
