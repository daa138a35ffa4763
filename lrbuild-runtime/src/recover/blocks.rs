//! Pairs brackets as a person does, by the indentation of their lines.
//!
//! A missing `}` is often found only far behind its place, since each later `}` closes the block
//! before its own. The indentation shows the slip at once, so it is watched while the input is read:
//!
//! ```text
//! fn f() {
//!     if a {
//!         b();
//!     c();        the line is back at the depth of the `if`: its `}` may belong before this line
//! }               this is not where the `if` began, so that suspicion stands
//! ```
//!
//! Code is laid out in many ways, and so such a *suspect* proves nothing. It is dropped when a
//! bracket around it is closed at the right depth. It is used only at a syntax error, and only if
//! the input then parses past that error.

use alloc::vec::Vec;

use crate::collect::Collect;
use crate::format::{Lexeme, Vocabulary};
use crate::line_ends::{is_line_end, new_indent};
use crate::linked::{Link, LinkedStacks};

/// What may be wrong at a suspect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slip {
    /// The closer of this bracket is missing.
    Unclosed(Lexeme),
    /// The opener of this bracket is missing.
    Unopened(Lexeme),
    /// This closer is one too many.
    Surplus(Lexeme),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Suspect {
    pub slip: Slip,
    /// The end of the token after which the edit belongs.
    pub at: usize,
    /// If that token is a comma, the end of the one before. A closer may belong there instead.
    pub before_comma: Option<usize>,
}

/// An open bracket. All depths are columns of indentation.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Block {
    opener: Lexeme,
    /// The depth of the line where the construct with the opener began.
    outer: u32,
    /// The depths of the first and of the latest line that began right inside the bracket.
    lines: Option<(u32, u32)>,
    /// Where the lines became deeper with no bracket: the depth before, and the end of the line.
    rise: Option<(u32, usize)>,
    /// The suspects that stood when it was opened.
    suspects: Link,
}

/// How things stand after some token. It means something only to the `Blocks` that made it.
#[derive(Clone, Copy, Default)]
pub struct Nest {
    open: Link,
    suspects: Link,
    /// The depth of the present line, and that of the line where the present construct began.
    line: u32,
    outer: u32,
    /// The end of the last token, and if that is a comma, the end of the one before.
    last_end: usize,
    before_comma: Option<usize>,
}

/// A `Nest` that stands by itself.
#[derive(Clone, Default)]
pub struct SavedNest {
    nest: Nest,
    /// Each block with the number of suspects before it. Both lists have the oldest first.
    blocks: Vec<(Block, usize)>,
    suspects: Vec<Suspect>,
}

impl SavedNest {
    /// These brackets are open, the innermost first, and nothing is known of their lines.
    pub fn of_brackets(brackets: &[Lexeme]) -> Self {
        let block =
            |&opener| Block { opener, outer: 0, lines: None, rise: None, suspects: Link::EMPTY };
        Self {
            blocks: brackets.iter().rev().map(|it| (block(it), 0)).collect_vec(),
            ..Self::default()
        }
    }
}

/// What a token does to brackets.
#[derive(Clone, Copy, Default)]
struct Role {
    closes: bool,
    is_comma: bool,
    /// The character that closes what it opens.
    opens: Option<char>,
}

/// Watches the brackets and the lines of the tokens that the parser takes.
pub struct Blocks<'a> {
    text: Option<&'a str>,
    roles: Vec<Role>,
    all: LinkedStacks<Block>,
    all_suspects: LinkedStacks<Suspect>,
    pub nest: Nest,
}

/// The most suspects that stand at one time.
const MOST_SUSPECTS: usize = 64;

impl<'a> Blocks<'a> {
    /// Without the `text` it only pairs brackets. With `keeps_history`, every `Nest` stays valid.
    pub fn new(
        vocabulary: &Vocabulary<'_>,
        text: Option<&'a str>,
        saved: &SavedNest,
        keeps_history: bool,
    ) -> Self {
        let roles = vocabulary.tokens.iter().map(|it| Role {
            closes: it.is_closer(),
            is_comma: it.literal() == Some(","),
            opens: it.closer(),
        });
        let (mut all, mut all_suspects) = (LinkedStacks::default(), LinkedStacks::default());
        (all.keeps_history, all_suspects.keeps_history) = (keeps_history, keeps_history);
        let mut links = alloc::vec![Link::EMPTY];
        for &suspect in &saved.suspects {
            links.push(all_suspects.push(links[links.len() - 1], suspect));
        }
        let mut nest = Nest { open: Link::EMPTY, suspects: links[links.len() - 1], ..saved.nest };
        for &(block, suspects) in &saved.blocks {
            nest.open = all.push(nest.open, Block { suspects: links[suspects], ..block });
        }
        Self { text, roles: roles.collect_vec(), all, all_suspects, nest }
    }

    pub fn save(&self, nest: Nest) -> SavedNest {
        let count = |suspects| self.all_suspects.downward(suspects).count();
        let blocks = self.all.downward(nest.open).map(|(block, _)| (block, count(block.suspects)));
        let (mut blocks, mut suspects) = (blocks.collect_vec(), self.suspects(nest));
        blocks.reverse();
        suspects.reverse();
        SavedNest { nest, blocks, suspects }
    }

    pub fn innermost(&self) -> Option<Lexeme> {
        self.all.top(self.nest.open).map(|block| block.opener)
    }

    /// The suspects that stand in `nest`, the latest first.
    pub fn suspects(&self, nest: Nest) -> Vec<Suspect> {
        self.all_suspects.downward(nest.suspects).map(|(suspect, _)| suspect).collect_vec()
    }

    /// The parser has taken `token`.
    #[inline(always)]
    pub fn pass(&mut self, token: Lexeme) {
        let role = self.roles[token.kind.index()];
        let is_bracket = role.closes || role.opens.is_some();
        let (Some(text), true) = (self.text, token.start < token.end) else {
            if is_bracket {
                self.pass_notable(token, role, None);
            }
            return;
        };
        // A line end that is a token of its own belongs to the gap before the next line.
        if text.as_bytes().get(token.start).is_some_and(|&byte| is_line_end(byte)) {
            return;
        }
        let indent = new_indent(text, self.nest.last_end, token.start);
        if indent.is_some() || is_bracket {
            self.pass_notable(token, role, indent);
        }
        self.nest.before_comma = role.is_comma.then_some(self.nest.last_end);
        self.nest.last_end = token.end;
    }

    /// Passes a bracket, or a token that starts a line with this `indent`.
    fn pass_notable(&mut self, token: Lexeme, role: Role, indent: Option<u32>) {
        if let Some(depth) = indent {
            (self.nest.line, self.nest.outer) = (depth, depth);
            if !role.closes {
                self.start_line(depth);
            }
        }
        if role.closes {
            self.close(token, indent.is_some());
        }
        if role.opens.is_some() {
            let Nest { outer, suspects, .. } = self.nest;
            let block = Block { opener: token, outer, lines: None, rise: None, suspects };
            self.nest.open = self.all.push(self.nest.open, block);
        }
    }

    /// A line of this `depth` begins with a token that is no closer.
    fn start_line(&mut self, depth: u32) {
        let Some((mut block, below)) = self.all.pop(self.nest.open) else { return };
        let (first, latest) = block.lines.unwrap_or((depth, depth));
        // The line has left the body, and is back at the heading's depth or the body was not indented.
        let has_left = depth < first && (depth <= block.outer || first <= block.outer);
        // What was begun on the opener's own line is seldom continued without indentation.
        let is_flush = block.lines.is_none() && depth <= block.outer;
        if has_left || (is_flush && self.nest.last_end > block.opener.end) {
            self.suspect(&block, Slip::Unclosed(block.opener), self.nest.last_end);
        }
        if block.lines == Some((first, depth)) {
            return;
        }
        block.rise = match block.rise {
            Some((from, _)) if depth <= from => None,
            None if depth > latest => Some((latest, self.nest.last_end)),
            rise => rise,
        };
        block.lines = Some((first, depth));
        self.nest.open = self.all.push(below, block);
    }

    fn close(&mut self, closer: Lexeme, starts_line: bool) {
        let Some((block, below)) = self.all.pop(self.nest.open) else { return };
        let Nest { line, last_end, .. } = self.nest;
        self.nest.open = below;
        // What follows belongs to the construct that the bracket is part of.
        self.nest.outer = self.nest.outer.min(block.outer);
        // A bracket that recovery has put in stands on no line.
        if closer.start == closer.end {
            return;
        }
        let Some((first, _)) = block.lines else {
            if starts_line && line < block.outer {
                self.suspect(&block, Slip::Unclosed(block.opener), last_end);
            }
            return;
        };
        // After a heading of several lines, the opener's line is deeper than the block itself.
        let around =
            self.all.top(below).and_then(|outer| outer.lines).map_or(0, |(first, _)| first);
        let has_long_heading = first <= block.outer && (around..first).contains(&line);
        // Other brackets are often closed at the end of their last line.
        let is_brace = self.roles[block.opener.kind.index()].opens == Some('}');
        if line == block.outer || has_long_heading {
            // It is closed at the right depth, so the brackets inside it pair well.
            self.nest.suspects = block.suspects;
        } else if line < block.outer && starts_line {
            // The closer is too far left, and so belongs to an outer block.
            self.suspect(&block, Slip::Unclosed(block.opener), last_end);
        } else if line >= first && is_brace {
            // The closer is as deep as the body: it lacks its opener, or is one too many.
            match block.rise.filter(|&(from, _)| from == line && starts_line) {
                Some((_, at)) => self.suspect(&block, Slip::Unopened(closer), at),
                None => self.suspect(&block, Slip::Surplus(closer), last_end),
            }
        } else if !starts_line {
            // It is closed within a line, whose depth tells nothing against it.
            self.nest.suspects = block.suspects;
        }
    }

    /// Adds a suspect in `block`, unless that only echoes one which the block holds already.
    fn suspect(&mut self, block: &Block, slip: Slip, at: usize) {
        let is_unclosed = |slip| matches!(slip, Slip::Unclosed(_));
        let (mut link, mut count, mut is_inside) = (self.nest.suspects, 0, true);
        while let Some((other, below)) = self.all_suspects.pop(link) {
            is_inside &= link != block.suspects;
            if is_inside && is_unclosed(other.slip) == is_unclosed(slip) {
                return;
            }
            (link, count) = (below, count + 1);
        }
        if count < MOST_SUSPECTS {
            let before_comma = if is_unclosed(slip) { self.nest.before_comma } else { None };
            let suspect = Suspect { slip, at, before_comma };
            self.nest.suspects = self.all_suspects.push(self.nest.suspects, suspect);
        }
    }
}
