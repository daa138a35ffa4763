//! The cheapest repair, after Diekmann and Tratt, "Don't Panic! Better, Fewer, Syntax Errors for
//! LR Parsers".
//!
//! It departs from the paper in four ways. Work is bounded, and not time. Replacing a token costs
//! one, as it is one slip. A single edit may lie a few tokens before the error, which is often
//! found late. And repairs of equal cost parse on until all but one have failed or become the same.

use alloc::vec;
use alloc::vec::Vec;

use super::compare::{furthest, prove};
use super::line_slips::{half_lines, missing_quotes};
use super::penalty::{self, EditSite};
use super::repair::{Fault, Guess, KeywordSlip, Op, Repair};
use super::stacks::Outcome;
use super::two_slips::terminators_before_misspelling;
use super::window::{Position, Window};
use crate::collect::Collect;
use crate::format::{KindId, Lexeme};
use crate::input::Cursor;
use crate::line_ends::has_line_end;
use crate::map::Set;
use crate::sort::{pair, sort_by_key};

/// How many tokens before the error a single edit may lie.
const MOST_BACK: usize = 12;
/// The work that one search may take: this, and some more for each token of the grammar.
const FUEL_PER_ERROR: usize = 30_000;
const FUEL_PER_KIND: usize = 200;

/// An index of `Search::attempts`.
type AttemptId = usize;

/// The first moves of a repair.
#[derive(Clone, Copy)]
struct Attempt {
    /// Where the moves lead.
    position: Position,
    /// The attempt that it goes on from, and its own last move.
    from: Option<(AttemptId, Op)>,
    /// How many tokens before the error the moves start.
    back: usize,
    penalty: u32,
}

struct Search<'s, 'w, 'a> {
    window: &'s mut Window<'w, 'a>,
    fault: Fault,
    /// Where the error was found.
    origin: Cursor,
    /// The tokens that can be put in, the commonest first.
    kinds: Vec<KindId>,
    attempts: Vec<Attempt>,
    /// The hash of each stack that has been reached, with its place.
    seen: Set<(u64, Cursor)>,
}

/// The best repair, if one is found with the fuel that there is.
pub fn search(window: &mut Window<'_, '_>, fault: Fault) -> Option<Repair> {
    let recovery = &*window.recovery;
    let fuel_for_kinds = FUEL_PER_KIND * recovery.wording.vocabulary.tokens.len();
    let fuel_to_keep = recovery.fuel.checked_sub(fuel_for_kinds)?.saturating_sub(FUEL_PER_ERROR);
    let tokens = recovery.table.kinds().tokens();
    let mut kinds = tokens.filter(|&it| !recovery.wording.vocabulary.is_reserved(it)).collect_vec();
    sort_by_key(&mut kinds, |kind| (u32::MAX - recovery.counts[kind.index()]).into());
    let origin = window.now.cursor;
    let mut search =
        Search { window, fault, origin, kinds, attempts: Vec::new(), seen: Set::default() };
    // The attempts that have made equally many edits, and those after which the input parses.
    let mut level = search.roots();
    let mut proven = search.try_guesses();
    while !level.is_empty() {
        let mut next = Vec::new();
        for from in level {
            if search.window.recovery.fuel <= fuel_to_keep {
                next.clear();
                break;
            }
            search.edit(from, &mut next, &mut proven);
        }
        if !proven.is_empty() {
            let winner = search.furthest(proven)?;
            return Some(search.repair(winner));
        }
        level = next;
    }
    None
}

impl Search<'_, '_, '_> {
    fn add(&mut self, attempt: Attempt) -> AttemptId {
        self.attempts.push(attempt);
        self.attempts.len() - 1
    }

    /// Whether no attempt has got to `position` before. It counts as reached from now on.
    fn is_new(&mut self, position: Position) -> bool {
        self.seen.insert((self.window.stacks.top(position.stack).hash, position.cursor), ())
    }

    /// The attempts with no edit yet: at the error, and at each place just before it.
    fn roots(&mut self) -> Vec<AttemptId> {
        let invalid = self.window.recovery.table.kinds().invalid;
        let mut position = self.window.now;
        let mut root = self.add(Attempt { position, from: None, back: 0, penalty: 0 });
        // A run of stray characters is one slip, so all but its last are dropped for free.
        while let (token, cursor) = self.window.skip(position)
            && token.kind == invalid
            && token.start < token.end
            && self.window.read(Position { cursor, ..position }).0.kind == invalid
        {
            position.cursor = cursor;
            self.window.recovery.fuel = self.window.recovery.fuel.saturating_sub(1);
            root =
                self.add(Attempt { position, from: Some((root, Op::Delete)), back: 0, penalty: 0 });
        }
        self.is_new(position);
        let mut roots = vec![root];
        let most = if self.fault.token.kind == invalid { 0 } else { MOST_BACK };
        for back in 1..=self.window.editable(most) {
            let position = self.window.position(back);
            roots.push(self.add(Attempt { position, from: None, back, penalty: 0 }));
        }
        roots
    }

    /// The attempts for slips that take several edits, after which the input parses.
    fn try_guesses(&mut self) -> Vec<AttemptId> {
        let mut guesses = Vec::new();
        if let Some(text) = self.window.recovery.source {
            guesses.append(&mut missing_quotes(self.window, text));
            guesses.append(&mut half_lines(self.window, text));
        }
        guesses.append(&mut terminators_before_misspelling(self.window));
        guesses.iter().filter_map(|guess| self.try_guess(guess)).collect_vec()
    }

    /// The attempt that makes the moves of `guess`, if the input parses after them.
    fn try_guess(&mut self, guess: &Guess) -> Option<AttemptId> {
        let (back, penalty) = (guess.back, guess.penalty);
        let mut position = self.window.position(back);
        let mut last = self.add(Attempt { position, from: None, back, penalty });
        for &op in &guess.ops {
            position = self.window.after(position, op)?;
            last = self.add(Attempt { position, from: Some((last, op)), back, penalty });
        }
        if let Some(op) = guess.second_slip {
            position = self.window.after(position, op)?;
            self.attempts[last].position = position;
        }
        prove(self.window, position, self.origin, &mut |_| {}).then_some(last)
    }

    /// Each edit that the parser takes at `position`, where `token` comes, and where it leads.
    fn edits(&mut self, position: Position) -> (Lexeme, Vec<(Op, Position)>) {
        let (token, skipped) = self.window.skip(position);
        let mut edits = Vec::new();
        if token.kind != KindId::END {
            edits.push((Op::Delete, Position { cursor: skipped, ..position }));
        }
        let wording = self.window.recovery.wording;
        for &kind in &self.kinds {
            if wording.is_indent_or_dedent(kind) && !position.cursor.context.is_before_line() {
                continue;
            }
            let Outcome::Shifted(stack) = self.window.feed(position.stack, kind) else { continue };
            let mut after =
                |cursor| Position { stack, cursor: self.window.input.insert(cursor, kind) };
            edits.push((Op::Insert(kind), after(position.cursor)));
            if token.kind != KindId::END && token.kind != kind {
                edits.push((Op::Replace(kind), after(skipped)));
            }
        }
        (token, edits)
    }

    /// Whether `token`, which follows the attempt `from`, repeats the token before it.
    fn is_doubled(&self, from: AttemptId, token: Lexeme) -> bool {
        let (Attempt { position, back, from, .. }, window) = (self.attempts[from], &*self.window);
        let previous = window.taken.len().checked_sub(back + 1).map(|at| window.taken[at]);
        from.is_none()
            && previous.is_some_and(|previous| {
                previous.token.kind == token.kind
                    && previous.before.cursor.patches == position.cursor.patches
                    && window.input.text(previous.token, previous.before.cursor)
                        == window.input.text(token, position.cursor)
            })
    }

    /// Tries each edit after the attempt `from`. Those after which the input parses go to `proven`.
    /// The others go to `next`, with each place that they get to.
    fn edit(&mut self, from: AttemptId, next: &mut Vec<AttemptId>, proven: &mut Vec<AttemptId>) {
        let Attempt { position, back, penalty: so_far, from: earlier } = self.attempts[from];
        let (token, edits) = self.edits(position);
        let as_name = self.window.as_name(position, token);
        let text = self.window.input.text(token, position.cursor);
        let (end, source) =
            (self.window.input.offset(position.cursor), self.window.recovery.source);
        let site = EditSite {
            token,
            text,
            as_name,
            is_doubled: self.is_doubled(from, token),
            follows_line_end: text.starts_with(['\n', '\r'])
                || source.is_some_and(|source| has_line_end(source, end, token.start)),
            is_earlier: back > 0 && (earlier.is_none() || position.cursor.at < self.origin.at),
        };
        let rate = |op| penalty::of(self.window.recovery.wording, self.fault, &site, op);
        let mut edits = edits.iter().map(|&(op, to)| (rate(op), op, to)).collect_vec();
        sort_by_key(&mut edits, |&(penalty, ..)| penalty.into());
        for (own, op, position) in edits {
            let penalty = so_far + own;
            // Before the error, only a keyword that is made a name may be the first of several edits.
            let may_go_on = back == 0 || earlier.is_some() || Some(op) == as_name.map(Op::Replace);
            if may_go_on && !self.is_new(position) {
                continue;
            }
            let mut last = self.add(Attempt { position, from: Some((from, op)), back, penalty });
            let mut passed = Vec::new();
            if prove(self.window, position, self.origin, &mut |position| passed.push(position)) {
                proven.push(last);
            } else if may_go_on {
                next.push(last);
                for position in passed {
                    last = self.add(Attempt {
                        position,
                        from: Some((last, Op::Shift)),
                        back,
                        penalty,
                    });
                    if self.is_new(position) {
                        next.push(last);
                    }
                }
            }
        }
    }

    /// The attempt after which the input parses furthest. Of several, the least penalty wins.
    fn furthest(&mut self, mut proven: Vec<AttemptId>) -> Option<AttemptId> {
        sort_by_key(&mut proven, |&it| {
            pair(self.attempts[it].penalty, self.attempts[it].back as u32)
        });
        let positions = proven.iter().map(|&it| self.attempts[it].position).collect_vec();
        proven.get(furthest(self.window, &positions)).copied()
    }

    /// The repair that makes the moves of `winner`.
    fn repair(&mut self, winner: AttemptId) -> Repair {
        let Attempt { back, penalty, from, .. } = self.attempts[winner];
        let moves = core::iter::successors(from, |&(earlier, _)| self.attempts[earlier].from);
        let mut ops = moves.map(|(_, op)| op).collect_vec();
        ops.reverse();
        let is_spelling = ops.len() == 1 && penalty == penalty::MISSPELT;
        let is_small = matches!(ops[..], [Op::Insert(_) | Op::CloseQuote(..)]);
        let is_plain = is_spelling || (is_small && penalty <= penalty::NO_TERMINATOR);
        let keyword_slip = match ops[..] {
            _ if is_spelling => Some(KeywordSlip::Misspelt),
            [Op::Replace(kind), ..] => {
                let position = self.window.position(back);
                let (token, _) = self.window.read(position);
                let is_name = self.window.as_name(position, token) == Some(kind);
                is_name.then_some(KeywordSlip::MeantAsName)
            }
            _ => None,
        };
        Repair { back, ops, is_plain, keyword_slip }
    }
}
