//! What is stored of a parse, and how a new parse compares with that.

use crate::base::text::quoted;
use crate::cli::parse::tree::{Line, indent};

/// The stored file of an input with a syntax error starts with this, and the error's place follows.
/// The message is left out, since a later release may word it better.
const REFUSAL: &str = "syntax error at ";

pub fn refusal(place: impl std::fmt::Display) -> String {
    format!("{REFUSAL}{place}\n")
}

/// A tree as it is stored. It has no offsets and no CR before LF, so that neither an edit of white
/// space nor a checkout on Windows changes it.
pub fn tree<'a>(lines: impl Iterator<Item = Line<'a>>) -> String {
    let mut stored = String::new();
    for Line { depth, name, text, .. } in lines {
        stored.extend([&indent(depth), name]);
        let text = text.map(|text| quoted(&text.replace("\r\n", "\n")));
        if let Some(text) = text.filter(|text| text != name) {
            stored.extend([" ", &text]);
        }
        stored.push('\n');
    }
    stored
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// The result is the stored one.
    Same,
    /// The input parses, and nothing is stored.
    New,
    /// The input has a syntax error, and nothing is stored.
    Refused,
    /// The input has a syntax error, but a tree is stored.
    Lost,
    /// The input parses, but an error is stored.
    Gained,
    /// The input has another tree, or its error has another place.
    Changed,
    /// The input or its stored file cannot be read, or the latter cannot be written.
    Unreadable,
}

impl Verdict {
    pub const ALL: [Self; 7] = [
        Self::Same,
        Self::New,
        Self::Changed,
        Self::Gained,
        Self::Lost,
        Self::Refused,
        Self::Unreadable,
    ];

    pub fn of(stored: Option<&str>, result: &str) -> Self {
        let is_refusal = |text: &str| text.starts_with(REFUSAL);
        match (stored.map(is_refusal), is_refusal(result)) {
            _ if stored.is_some_and(|stored| stored.trim_end() == result.trim_end()) => Self::Same,
            (None, false) => Self::New,
            (None, true) => Self::Refused,
            (Some(false), true) => Self::Lost,
            (Some(true), false) => Self::Gained,
            (Some(_), _) => Self::Changed,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Same => "same",
            Self::New => "new",
            Self::Refused => "refused",
            Self::Lost => "lost",
            Self::Gained => "gained",
            Self::Changed => "changed",
            Self::Unreadable => "unreadable",
        }
    }

    /// Whether `--bless` stores the new result. It never gives up the tree of a lost input, since
    /// that loss would be easy to miss among the changes that an edit was meant to make.
    pub fn can_be_blessed(self) -> bool {
        matches!(self, Self::New | Self::Refused | Self::Gained | Self::Changed)
    }
}
