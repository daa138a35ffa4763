//! Repairs a bracket far before the error, at a place that the indentation has made suspect.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::blocks::{Slip, Suspect};
use super::compare::PROOF;
use super::mend::{Finding, apply, examine};
use super::repair::{Op, Repair};
use super::window::Window;
use crate::error::{Related, Report};
use crate::format::{KindId, Lexeme, TokenInfo};

/// How many suspects are tried for one error.
const MOST_TRIED: usize = 3;

/// An error whose cause may lie at one of some suspects.
pub struct Inquiry {
    finding: Finding,
    /// The likeliest comes first.
    pub suspects: Vec<Suspect>,
    /// A repair holds if the input then parses up to this `Cursor::at`.
    pub proof: usize,
}

impl Inquiry {
    /// `None` if no suspect lies between the last repair and the error at the next token.
    pub fn open(window: &mut Window<'_, '_>) -> Option<Self> {
        let repaired = window.recovery.patches.last().map(|patch| window.input.offset(patch.until));
        let mut suspects = Vec::new();
        for &suspect in window.blocks.suspects(window.blocks.nest).iter().take(MOST_TRIED) {
            for place in [Some(suspect.at), suspect.before_comma] {
                if let Some(at) = place
                    && repaired.is_none_or(|repaired| at > repaired)
                {
                    suspects.push(Suspect { at, ..suspect });
                }
            }
        }
        if suspects.is_empty() {
            return None;
        }
        let mut position = window.now;
        let mut is_at_end = false;
        for _ in 0..PROOF {
            let token;
            (token, position.cursor) = window.skip(position);
            is_at_end |= token.kind == KindId::END;
        }
        let proof = if is_at_end { usize::MAX } else { position.cursor.at };
        window.begin_search();
        let finding = examine(window);
        window.end_search();
        Some(Self { finding, suspects, proof })
    }

    /// Patches the input at `suspect`, which lies ahead of `window`, and gives the report to go with
    /// that. `None` if the parser does not take the edit.
    pub fn patch(&self, window: &mut Window<'_, '_>, suspect: Suspect) -> Option<Report> {
        let is_there = |window: &mut Window<'_, '_>| match suspect.slip {
            Slip::Surplus(closer) => window.read(window.now).0.start >= closer.start,
            Slip::Unclosed(_) | Slip::Unopened(_) => {
                window.input.offset(window.now.cursor) >= suspect.at
            }
        };
        while !is_there(window) {
            if window.is_done || !window.shift() {
                return None;
            }
        }
        let (vocabulary, kinds) =
            (window.recovery.wording.vocabulary, window.recovery.table.kinds());
        let info = |token: Lexeme| vocabulary.info(token.kind);
        let is_pair = |opener: &TokenInfo<'_>, closer: &TokenInfo<'_>| {
            opener.closer().zip(closer.literal()).is_some_and(|(c, text)| text.starts_with(c))
        };
        let mut insertion = |is_wanted: &dyn Fn(&TokenInfo<'_>) -> bool| {
            let mut wanted = kinds.tokens().filter(|&kind| is_wanted(vocabulary.info(kind)));
            wanted
                .find(|&kind| window.stacks.state_for(window.now.stack, kind).is_some())
                .map(Op::Insert)
        };
        let op = match suspect.slip {
            Slip::Unclosed(opener) => insertion(&|closer| is_pair(info(opener), closer))?,
            Slip::Unopened(closer) => insertion(&|opener| is_pair(opener, info(closer)))?,
            Slip::Surplus(_) => Op::Delete,
        };
        // The window stands at the edit already. `back` only tells that it lies before the error.
        let mut report = apply(window, &Repair { back: 1, ..Repair::of(vec![op]) }, &self.finding)?;
        if let Slip::Unopened(closer) = suspect.slip {
            let remark = format!("this {} closes nothing", info(closer).describe());
            report.related = Some(Related::new(closer.span(), remark));
        }
        Some(report)
    }
}
