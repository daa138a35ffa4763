//! The off-side rule of `#![indentation]`: which blocks are open, and which of `INDENT` and
//! `DEDENT` a line brings. The rule is that of the Python Language Reference, section 2.1.
//!
//! The state follows the tokens that the *parser* gets, and not those of the text. So when recovery
//! puts in a missing `)`, the next line end counts again.
//!
//! Recovery may also drop an `INDENT`, or put in a `DEDENT`. The lines that follow are then still
//! indented, though the parser has no block open for them. Such a level is *silent*: lines may line
//! up with it, and it ends with no token. That keeps one wrong indent to one error.

use core::cmp::Ordering;

use super::width::Width;
use crate::format::{Indentation, KindId, Kinds, Lexeme};
use crate::linked::{Link, LinkedStacks};

/// An open block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Level {
    /// `None` for a block that recovery has opened. Its next line gives it a width.
    width: Option<Width>,
    is_silent: bool,
}

/// How far the present line has been read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Line {
    /// The line before has ended, and the next one with a token is yet to be found.
    #[default]
    Unmeasured,
    /// A push parser's text has ended after a comment. The width holds if a token follows on the line.
    Tokenless,
    /// Its width is known, and it has closed at least one block.
    Dedenting,
    /// An `INDENT` is due just before its first token.
    Indenting,
    /// It lines up with no block, so an invalid token is due just before its first token.
    Misaligned,
    /// Only its own tokens are left, and none of them has been read.
    Aligned,
    /// Recovery has dropped all of its tokens so far.
    Emptied,
    /// A token of it has been read, so its end is a token.
    Begun,
}

/// What the rule needs to know of the text so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct LayoutState {
    /// How many empty tokens have been read since the last token with text. They tell apart the
    /// places at one offset.
    pub empty_tokens: u32,
    pub line: Line,
    /// The width of the present line. While that is `Unmeasured`, the blanks that ended the last
    /// piece of a push parser's text.
    pub width: Width,
    /// How many brackets are open.
    pub brackets: u32,
    levels: Link,
}

impl LayoutState {
    pub const START: Self = Self {
        empty_tokens: 0,
        line: Line::Unmeasured,
        width: Width::ZERO,
        brackets: 0,
        levels: Link::EMPTY,
    };

    #[inline(always)]
    pub fn count(&mut self, token: Lexeme) {
        self.empty_tokens = if token.start == token.end { self.empty_tokens + 1 } else { 0 };
    }
}

#[derive(Default)]
pub struct Layout {
    pub all_levels: LinkedStacks<Level>,
    pub state: LayoutState,
}

impl Layout {
    /// The innermost level and those below it. The left margin is a level that never ends.
    #[inline]
    fn innermost(&self, levels: Link) -> (Level, Link) {
        let margin = Level { width: Some(Width::ZERO), is_silent: false };
        self.all_levels.pop(levels).unwrap_or((margin, Link::EMPTY))
    }

    /// The width of the innermost of `levels` that has one.
    fn width_of(&self, levels: Link) -> Width {
        self.all_levels.downward(levels).find_map(|(level, _)| level.width).unwrap_or_default()
    }

    fn push(&mut self, below: Link, width: Option<Width>, is_silent: bool) {
        self.state.levels = self.all_levels.push(below, Level { width, is_silent });
    }

    /// Compares the line that has been measured with the open blocks. Returns whether a `DEDENT`
    /// is due now. If not, `state.line` tells what is due before the line's first token.
    #[inline]
    pub fn is_dedent_due(&mut self, takes_indent: &mut dyn FnMut() -> bool) -> bool {
        let (level, _) = self.innermost(self.state.levels);
        if level.width == Some(self.state.width) && !level.is_silent {
            self.state.line = Line::Aligned;
            return false;
        }
        self.compare_levels(takes_indent)
    }

    fn compare_levels(&mut self, takes_indent: &mut dyn FnMut() -> bool) -> bool {
        let (width, mut has_left_silent) = (self.state.width, false);
        self.state.line = loop {
            let (level, below) = self.innermost(self.state.levels);
            let is_within_outer = width.columns > self.width_of(below).columns;
            let Some(own) = level.width else {
                if !is_within_outer {
                    return true;
                }
                self.push(below, Some(width), false);
                break Line::Aligned;
            };
            if level.is_silent && width.columns <= own.columns {
                (self.state.levels, has_left_silent) = (below, true);
                continue;
            }
            match width.compare(own) {
                Some(Ordering::Equal) => break Line::Aligned,
                // The slip that made the silent level has been reported.
                Some(Ordering::Greater) if has_left_silent && !takes_indent() => {
                    self.push(self.state.levels, Some(width), true);
                    break Line::Aligned;
                }
                Some(Ordering::Greater) => break Line::Indenting,
                Some(Ordering::Less) if !is_within_outer => return true,
                Some(Ordering::Less) | None => break Line::Misaligned,
            }
        };
        false
    }

    /// Whether the present line cannot be compared with its block, because of tabs.
    pub fn depends_on_tabs(&self, state: LayoutState) -> bool {
        state.width.compare(self.width_of(state.levels)).is_none()
    }

    /// How many blocks the parser has open.
    pub fn blocks(&self, state: LayoutState) -> usize {
        self.all_levels.downward(state.levels).filter(|(level, _)| !level.is_silent).count()
    }

    /// The parser gets a token that was read.
    #[inline(always)]
    pub fn take_read(&mut self, rule: &Indentation<'_>, token: Lexeme) {
        // Of the tokens that the rule knows, only a line end has text.
        if token.start != token.end && token.kind != rule.newline {
            self.state.empty_tokens = 0;
            self.take_in_line(rule, token.kind);
        } else {
            self.state.count(token);
            self.take(rule, token.kind);
        }
    }

    #[inline(always)]
    fn take_in_line(&mut self, rule: &Indentation<'_>, kind: KindId) {
        let change = rule.brackets.get(kind.index()).copied().unwrap_or(0);
        let brackets = i64::from(self.state.brackets) + i64::from(change);
        self.state.brackets = u32::try_from(brackets).unwrap_or(self.state.brackets);
        self.state.line = Line::Begun;
    }

    #[inline(always)]
    fn take(&mut self, rule: &Indentation<'_>, kind: KindId) {
        let state = &mut self.state;
        if kind == rule.newline {
            (state.line, state.width) = (Line::Unmeasured, Width::ZERO);
        } else if kind == rule.indent {
            state.line = Line::Aligned;
            self.push(self.state.levels, Some(self.state.width), false);
        } else if kind == rule.dedent {
            state.line = Line::Dedenting;
            self.state.levels = self.innermost(self.state.levels).1;
        } else if kind != KindId::END {
            self.take_in_line(rule, kind);
        }
    }

    /// Recovery drops a token that was read. The line then belongs to the block that is open.
    pub fn skip(&mut self, rule: &Indentation<'_>, kinds: Kinds, kind: KindId) {
        let LayoutState { line, width, levels, .. } = self.state;
        if kind == rule.indent {
            self.push(levels, Some(width), true);
        } else if kind == kinds.invalid && line == Line::Misaligned {
            // Either the line or the block's first line is wrong, so both widths now pass.
            let (level, below) = self.innermost(levels);
            match level.width {
                Some(own) if width.columns < own.columns && levels != Link::EMPTY => {
                    self.push(below, Some(width), level.is_silent);
                    self.push(self.state.levels, Some(own), true);
                }
                Some(own) if width.columns > own.columns => self.push(levels, Some(width), true),
                _ => {}
            }
        } else if kind != rule.dedent {
            self.state.line = if line == Line::Begun { Line::Begun } else { Line::Emptied };
            return;
        }
        self.state.line = Line::Aligned;
    }

    /// Recovery puts in a token. `is_at_line_start` tells whether a line end lies just before it.
    pub fn insert(&mut self, rule: &Indentation<'_>, kind: KindId, is_at_line_start: bool) {
        if kind == rule.indent {
            self.push(self.state.levels, None, false);
        } else if kind == rule.dedent {
            let open = self.all_levels.downward(self.state.levels).find(|(it, _)| !it.is_silent);
            match open {
                Some((Level { width: None, .. }, below)) => self.state.levels = below,
                Some((Level { width, .. }, below)) => self.push(below, width, true),
                None => {}
            }
        } else {
            self.take(rule, kind);
            if kind == rule.newline && !is_at_line_start {
                self.state.line = Line::Emptied;
            }
        }
    }
}
