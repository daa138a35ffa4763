//! The rules of a file as trees, in which terminals are not yet tokens.

use regex_syntax::hir::ClassUnicode;

use super::lexeme::Lexeme;
use crate::source::Loc;
use crate::syntax::tree::{Docs, Repeat, Text};

/// One definition. Several may have the same name.
pub struct Rule {
    pub name: Text,
    pub docs: Docs,
    pub alternatives: Vec<Alternative>,
}

pub struct Alternative {
    pub terms: Vec<Term>,
    /// The symbol after `%prec`.
    pub prec: Option<Lexeme>,
    /// Messages point here if there are no terms.
    pub loc: Loc,
}

#[derive(Clone)]
pub struct Term {
    pub kind: TermKind,
    pub loc: Loc,
}

#[derive(Clone)]
pub enum TermKind {
    /// A use of the rule with this name.
    Rule(String),
    /// A terminal that matches its own text: a quoted one, a sign, or a name with no rule.
    Terminal(Lexeme),
    /// Any one of these characters.
    Class(ClassUnicode),
    /// A token that the file describes in these words, and gives no pattern for.
    Described(String),
    /// A choice among sequences.
    Group(Vec<Vec<Term>>),
    Repeat(Box<Term>, Repeat),
    /// A bare `-` between two terms, which `exceptions` takes out or makes a terminal.
    Minus(Lexeme),
}

impl Term {
    /// Whether this is a group with nothing in it.
    pub fn is_empty(&self) -> bool {
        matches!(&self.kind, TermKind::Group(choices) if choices.len() == 1 && choices[0].is_empty())
    }

    /// Calls `visit` on this term and all that it holds, in the order of the source.
    pub fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Self)) {
        visit(self);
        match &self.kind {
            TermKind::Group(choices) => choices.iter().flatten().for_each(|term| term.walk(visit)),
            TermKind::Repeat(inner, _) => inner.walk(visit),
            _ => {}
        }
    }

    /// How much a copy of this term counts towards the limit on a file's words and signs.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |term| {
            size += match &term.kind {
                TermKind::Class(class) => 1 + class.ranges().len(),
                _ => 1,
            }
        });
        size
    }
}
