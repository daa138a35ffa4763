//! Fixes as data: edits to a grammar's files, and what is known of their effect.

use crate::base::Collect;
use crate::source::Loc;

/// Replaces the text at `loc`. An empty `loc` inserts, and an empty `replacement` deletes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    pub loc: Loc,
    /// Its lines end in LF, as those of every `SourceFile` do.
    pub replacement: String,
}

impl TextEdit {
    pub fn replace(loc: Loc, replacement: impl Into<String>) -> Self {
        Self { loc, replacement: replacement.into() }
    }

    pub fn insert_before(loc: Loc, text: impl Into<String>) -> Self {
        Self::replace(Loc { end: loc.start, ..loc }, text)
    }

    pub fn insert_after(loc: Loc, text: impl Into<String>) -> Self {
        Self::replace(Loc { start: loc.end, ..loc }, text)
    }
}

/// What a fix does to the set of inputs that the grammar describes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Loss {
    /// Nothing is known: the fix was not tried, or the search for a lost input found none.
    Unknown,
    /// It is proved that the fix loses no input.
    Nothing,
    /// The parser refuses this input after the fix. Each token is spelled as in the grammar.
    Input(Vec<String>),
}

/// One way to mend what a diagnostic reports.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// One line that says what the fix does, fit for a menu in an editor.
    pub message: String,
    /// The edits are made together. Their places refer to the text before any of them, are in
    /// order and do not overlap. There are none if the fix has to be made by hand.
    pub edits: Vec<TextEdit>,
    pub loss: Loss,
    /// Whether some actions run in another order after the fix.
    pub reorders_actions: bool,
}

impl Fix {
    /// A fix of whose effect nothing is known. Insertions at one place keep their order.
    pub fn new(message: impl Into<String>, edits: impl IntoIterator<Item = TextEdit>) -> Self {
        let mut edits: Vec<TextEdit> = edits.into_iter().collect_vec();
        crate::base::sort_by_key(&mut edits, |edit| edit.loc);
        Self { message: message.into(), edits, loss: Loss::Unknown, reorders_actions: false }
    }

    pub fn with_loss(self, loss: Loss) -> Self {
        Self { loss, ..self }
    }
}
