//! The lexer's table: a DFA over bytes, and what to do when each pattern matches.

use super::ids::{DfaState, KindId, ModeId};
use super::keywords::Keywords;

/// The answer of a `#[scan]` function, which has the signature
/// `fn(rest: &str, matched: usize) -> Scan`. It is given the input from the start of the match,
/// and the length of the match. It may answer with an `Option<usize>` too.
///
/// It can be asked again about the same place, and must then answer the same.
///
/// With `#[scan(crate::fenced)] token CODE = r"~+";`, this function reads up to as many `~` again:
///
/// ```
/// # use lrbuild_runtime::Scan;
/// fn fenced(rest: &str, matched: usize) -> Scan {
///     let (fence, body) = rest.split_at(matched);
///     body.find(fence).map_or(Scan::Unterminated, |at| Scan::Length(at + 2 * matched))
/// }
///
/// assert_eq!(fenced("~~a~b~~ c", 2), Scan::Length(7));
/// assert_eq!(fenced("~~a~", 2), Scan::Unterminated);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scan {
    /// The token is this many bytes long in all.
    Length(usize),
    /// This is not the token. The next best match is taken.
    Refuse,
    /// This is the token, but the input ends before it does: a syntax error.
    Unterminated,
}

impl From<Option<usize>> for Scan {
    fn from(length: Option<usize>) -> Self {
        length.map_or(Self::Refuse, Self::Length)
    }
}

pub type Scanner = fn(&str, usize) -> Scan;

/// One DFA for all modes.
///
/// Bytes that every state treats alike form a *class*, and a state's row has a column for each
/// class. For the patterns `[0-9]+` and `"+"`:
///
/// ```text
/// class         0: other   1: digit   2: "+"     accepts
/// state 0           0          0         0       nothing: the dead state
/// state 1           0          2         3       nothing: the start of `main`
/// state 2           0          2         0       pattern 0
/// state 3           0          0         0       pattern 1
/// ```
#[derive(Clone, Copy)]
pub struct LexerTable<'a> {
    /// The class of each byte.
    pub classes: &'a [u8; 256],
    pub class_count: usize,
    /// The rows, one after another. Each number is a [`DfaState`].
    pub next: &'a [u16],
    pub states: &'a [LexerState],
    /// The first [`DfaState`] of each mode.
    pub starts: &'a [u16],
    /// The lists of patterns that states accept, each with the preferred pattern first.
    pub accepted: &'a [u32],
    pub patterns: &'a [Pattern],
    pub keywords: &'a [Keywords<'a>],
    pub scanners: &'a [Scanner],
    /// Whether any pattern is soft.
    pub has_soft: bool,
    /// Whether a scan can go on without bound past the match that is taken in the end.
    pub backs_up_far: bool,
}

#[derive(Clone, Copy)]
pub struct LexerState {
    /// Where its list starts and ends in [`LexerTable::accepted`].
    pub accepts: (u32, u32),
    /// The pattern that the fewest further bytes would match, or the number of patterns if there
    /// is none. An error in this state is said to be in that pattern's token.
    pub goal: u32,
}

impl LexerState {
    pub const fn new([from, to, goal]: [u32; 3]) -> Self {
        Self { accepts: (from, to), goal }
    }

    /// The inverse of `new`.
    pub const fn numbers(&self) -> [u32; 3] {
        [self.accepts.0, self.accepts.1, self.goal]
    }
}

/// What a match of one regex or literal means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pattern {
    pub kind: KindId,
    pub is_literal: bool,
    /// Whether the match counts only where the parser can take the token.
    pub soft: bool,
    /// Whether the present mode is left. That happens before `push`.
    pub pop: bool,
    /// The [`ModeId`] that is entered.
    pub push: Option<u32>,
    /// An index of [`LexerTable::keywords`]: the literals that this pattern matches too.
    pub keywords: Option<u32>,
    /// An index of [`LexerTable::scanners`].
    pub scanner: Option<u32>,
}

impl Pattern {
    pub const fn regex(kind: u32) -> Self {
        Self {
            kind: KindId(kind),
            is_literal: false,
            soft: false,
            pop: false,
            push: None,
            keywords: None,
            scanner: None,
        }
    }

    pub const fn literal(kind: u32) -> Self {
        Self { is_literal: true, ..Self::regex(kind) }
    }
}

impl<'a> LexerTable<'a> {
    #[inline(always)]
    pub(crate) fn has_modes(&self) -> bool {
        self.starts.len() > 1
    }

    #[inline]
    pub(crate) fn start(&self, mode: ModeId) -> DfaState {
        DfaState(self.starts[mode.0 as usize])
    }

    #[inline]
    pub(crate) fn step(&self, state: DfaState, byte: u8) -> DfaState {
        let class = usize::from(self.classes[usize::from(byte)]);
        DfaState(self.next[usize::from(state.0) * self.class_count + class])
    }

    /// The state after all of `bytes`.
    pub(crate) fn run(&self, state: DfaState, bytes: &[u8]) -> DfaState {
        bytes.iter().fold(state, |state, &byte| self.step(state, byte))
    }

    /// The patterns that match in `state`, the preferred one first.
    #[inline]
    pub(crate) fn accepts(&self, state: DfaState) -> impl DoubleEndedIterator<Item = &'a Pattern> {
        let ((from, to), patterns) = (self.states[usize::from(state.0)].accepts, self.patterns);
        self.accepted[from as usize..to as usize].iter().map(|&id| &patterns[id as usize])
    }

    pub(crate) fn is_accepting(&self, state: DfaState) -> bool {
        self.accepts(state).next().is_some()
    }

    /// See [`LexerState::goal`].
    pub(crate) fn goal(&self, state: DfaState) -> Option<&'a Pattern> {
        self.patterns.get(self.states[usize::from(state.0)].goal as usize)
    }

    /// The pattern of the keyword that `bytes[start..end]` is, after `pattern` has matched there.
    #[inline]
    pub(crate) fn keyword(
        &self,
        pattern: &Pattern,
        bytes: &[u8],
        start: usize,
        end: usize,
    ) -> Option<&'a Pattern> {
        let keyword = self.keywords[pattern.keywords? as usize].find(bytes, start, end)?;
        Some(&self.patterns[keyword.pattern as usize])
    }
}
