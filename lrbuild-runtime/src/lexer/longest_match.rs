//! The lexer as a table: the longest match that counts, in the present mode.

use alloc::vec::Vec;

use super::dead_ends::{DeadEnds, Point, Refusals};
use super::fault;
use super::gate::Gate;
use crate::format::{KindId, Kinds, Lexeme, LexerTable, ModeId, Pattern, Scan};
use crate::linked::{Link, LinkedStacks};

/// A mode that has been pushed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct OpenMode {
    mode: ModeId,
    /// The lexeme that pushed it. If it has replaced a mode, the lexeme that pushed that one.
    pub opener: Lexeme,
}

#[derive(Default)]
pub struct Matcher {
    pub all_modes: LinkedStacks<OpenMode>,
    /// The modes that are open now.
    pub modes: Link,
    /// Where the text starts in the whole input, which a push parser gets in pieces.
    pub offset: usize,
    pub dead_ends: DeadEnds,
    /// The accepting points that the last scan passed.
    matches: Vec<Point>,
}

/// What became of the matches of one scan.
enum Choice<'a> {
    /// The pattern matched up to the point, and its lexeme ends at the offset.
    Taken(&'a Pattern, Point, usize),
    /// A scanner says that the text up to this offset is no token.
    Invalid(usize),
    None,
}

impl Matcher {
    #[inline(always)]
    pub fn mode(&self) -> ModeId {
        self.mode_of(self.modes)
    }

    #[inline(always)]
    pub fn mode_of(&self, modes: Link) -> ModeId {
        self.all_modes.top(modes).map_or(ModeId::MAIN, |open| open.mode)
    }

    /// If `modes` are those inside a comment, the skip that opened it and the modes outside.
    pub fn open_comment(&self, modes: Link, kinds: Kinds) -> Option<(Lexeme, Link)> {
        let outward = self.all_modes.downward(modes).map(|(open, below)| (open.opener, below));
        outward.take_while(|(opener, _)| kinds.is_trivia(opener.kind)).last()
    }

    /// The kind and the end of the lexeme at `start`. Unlike a `Lexeme` they fit in registers.
    #[cold]
    #[inline(never)]
    pub fn next(
        &mut self,
        table: &LexerTable<'_>,
        kinds: Kinds,
        text: &str,
        start: usize,
        gate: &mut Gate<'_>,
    ) -> (KindId, usize) {
        if start >= text.len() {
            // Input that ends in a comment has an empty invalid token before its end.
            let Some((_, outside)) = self.open_comment(self.modes, kinds) else {
                return (KindId::END, start);
            };
            self.modes = outside;
            return (kinds.invalid, start);
        }
        let (first, bytes) =
            (Point { state: table.start(self.mode()), at: start }, text.as_bytes());
        let mut scan = self.dead_ends.scan(table, bytes, first, &mut self.matches, gate);
        match self.choose(table, text, start, gate, &mut scan.refusals) {
            Choice::Invalid(end) => (kinds.invalid, end),
            Choice::None => {
                let is_refused = scan.refusals.any();
                self.dead_ends.record(table, bytes, first, scan);
                let one_char = start + text[start..].chars().next().map_or(1, char::len_utf8);
                let end = if is_refused { None } else { fault::extent(table, text, first) };
                (kinds.invalid, end.unwrap_or(one_char))
            }
            Choice::Taken(pattern, matched, end) => {
                if matched.at <= end {
                    self.dead_ends.record(table, bytes, matched, scan);
                }
                self.change_mode(pattern, start, end);
                (pattern.kind, end)
            }
        }
    }

    /// Takes the longest match that neither the gate nor a scanner refuses.
    fn choose<'a>(
        &self,
        table: &LexerTable<'a>,
        text: &str,
        start: usize,
        gate: &mut Gate<'_>,
        refusals: &mut Refusals,
    ) -> Choice<'a> {
        for &matched in self.matches.iter().rev() {
            for pattern in table.accepts(matched.state) {
                let keyword = table.keyword(pattern, text.as_bytes(), start, matched.at);
                for pattern in keyword.into_iter().chain([pattern]) {
                    if refusals.has(pattern) || !gate.admits(pattern) {
                        refusals.add(pattern);
                        continue;
                    }
                    let (rest, len) = (&text[start..], matched.at - start);
                    let scanner = pattern.scanner.map(|index| table.scanners[index as usize]);
                    match scanner.map_or(Scan::Length(len), |scan| scan(rest, len)) {
                        Scan::Refuse => refusals.by_scanner = true,
                        Scan::Length(len) if len > 0 && rest.is_char_boundary(len) => {
                            return Choice::Taken(pattern, matched, start + len);
                        }
                        Scan::Length(_) => return Choice::Invalid(matched.at),
                        Scan::Unterminated => return Choice::Invalid(text.len()),
                    }
                }
            }
        }
        Choice::None
    }

    fn change_mode(&mut self, pattern: &Pattern, start: usize, end: usize) {
        let (start, end) = (self.offset + start, self.offset + end);
        let mut opener = Lexeme { kind: pattern.kind, start, end };
        if pattern.pop
            && let Some((innermost, below)) = self.all_modes.pop(self.modes)
        {
            (self.modes, opener) = (below, innermost.opener);
        }
        if let Some(mode) = pattern.push {
            self.modes = self.all_modes.push(self.modes, OpenMode { mode: ModeId(mode), opener });
        }
    }
}
