//! Multiplies out a sequence of terms.
//!
//! Where that would give too many productions, the sequence is cut, and its tail becomes a helper
//! rule that is never empty, so the size is linear in the number of optional symbols. The parser
//! then reduces nothing before the sequence's end. So a cut alternative has no more conflicts, but
//! a cut group or inline rule ends with a reduction, as a rule does.
//!
//! A tail with no token of its own must reduce with the precedence of the last token before it. So
//! there is one helper rule for each precedence that the tail can *inherit*.

use std::rc::Rc;

use super::draft::{Draft, Place, Result};
use super::terms::{TermId, Terms};
use super::variant::{Sequence, Single};
use crate::base::{Collect, Map, PushAll, Set};
use crate::grammar::{Precedence, Symbol};
use crate::lower::model::semantics::Value;
use crate::lower::model::types::Type;

/// A sequence with more variants than this is cut, into pieces with about `PIECE` each.
const WHOLE: usize = 256;
const PIECE: usize = 8;

/// The members from `start` up to the next cut.
struct Piece {
    start: usize,
    sequences: Vec<Sequence>,
    /// The precedences that the pieces before it can end with. The piece gets a rule for each.
    inherited: Vec<Option<Precedence>>,
}

/// The variants that stand for all the later pieces, by the precedence that they inherit.
type Tails = Map<Option<Precedence>, Vec<Single>>;

/// A sequence that is to be multiplied out.
pub struct Product<'a> {
    pub terms: &'a [TermId],
    /// The variants of each term.
    pub members: &'a [Rc<[Single]>],
    /// The indices of the members whose values are taken, in ascending order.
    pub used: &'a [usize],
    pub place: Place,
    /// The precedence from the alternative's `#[prec]`, if it has one.
    pub prec: Option<Option<Precedence>>,
}

impl Product<'_> {
    /// All variants of the sequence. The helper rules for its tails are added to `draft`.
    pub fn multiply_out(&self, terms: &Terms, draft: &mut Draft) -> Result<Vec<Sequence>> {
        let mut pieces = self.pieces(draft)?;
        if pieces.len() == 1 {
            return Ok(pieces.remove(0).sequences);
        }
        for piece in &mut pieces {
            self.drop_unused_values(piece);
        }
        // From the last piece backwards, each becomes a rule that ends with the rule of the next.
        let (mut tails, mut end) = (Tails::default(), self.terms.len());
        for piece in pieces[1..].iter().rev() {
            let mut longer_tails = Tails::default();
            for &inherited in &piece.inherited {
                let mut whole = self.with_tails(piece, inherited, &tails, end, draft)?;
                for sequence in whole.iter_mut().filter(|sequence| !sequence.symbols.is_empty()) {
                    sequence.precedence = Some(self.precedence_after(sequence, inherited));
                }
                longer_tails.insert(inherited, self.tail_rule(piece.start, whole, terms, draft)?);
            }
            (tails, end) = (longer_tails, piece.start);
        }
        self.with_tails(&pieces[0], None, &tails, end, draft)
    }

    /// Cuts the sequence, and multiplies out each piece by itself. There is at least one piece.
    fn pieces(&self, draft: &mut Draft) -> Result<Vec<Piece>> {
        let cuts = cuts(self.members);
        let mut pieces: Vec<Piece> = Vec::new();
        for (at, &start) in cuts.iter().enumerate() {
            let end = cuts.get(at + 1).copied().unwrap_or(self.members.len());
            let mut sequences = vec![Sequence::default()];
            for member in &self.members[start..end] {
                sequences = draft.multiply(sequences, member, self.place)?;
            }
            let mut inherited = vec![None];
            if let Some(before) = pieces.last() {
                draft.spend(before.sequences.len() * before.inherited.len(), self.place.loc)?;
                let ends = before.sequences.iter().flat_map(|sequence| {
                    before.inherited.iter().map(|&earlier| self.precedence_after(sequence, earlier))
                });
                let mut seen = Set::default();
                inherited = ends.filter(|&precedence| seen.insert(precedence)).collect_vec();
            }
            pieces.push(Piece { start, sequences, inherited });
        }
        Ok(pieces)
    }

    /// The precedence that holds at the end of `sequence`, if `inherited` held at its start.
    fn precedence_after(
        &self,
        sequence: &Sequence,
        inherited: Option<Precedence>,
    ) -> Option<Precedence> {
        self.prec.or(sequence.precedence).unwrap_or(inherited)
    }

    fn is_used(&self, member: usize) -> bool {
        self.used.binary_search(&member).is_ok()
    }

    /// A tail's value is a tuple of its members' values, which should not hold what nobody takes.
    fn drop_unused_values(&self, piece: &mut Piece) {
        for sequence in &mut piece.sequences {
            for (member, value) in (piece.start..).zip(&mut sequence.value) {
                if !self.is_used(member) {
                    *value = Value::UNIT;
                }
            }
        }
    }

    /// The variants of `piece`, each followed by the tail for the members from `end` on.
    fn with_tails(
        &self,
        piece: &Piece,
        inherited: Option<Precedence>,
        tails: &Tails,
        end: usize,
        draft: &mut Draft,
    ) -> Result<Vec<Sequence>> {
        let mut whole = Vec::new();
        for sequence in &piece.sequences {
            // The last piece has no tail.
            let Some(tail) = tails.get(&self.precedence_after(sequence, inherited)) else {
                whole.push(sequence.clone());
                continue;
            };
            for mut longer in draft.multiply(vec![sequence.clone()], tail, self.place)? {
                unpack_last(&mut longer, self.terms.len() - end);
                whole.push(longer);
            }
        }
        Ok(whole)
    }

    /// Moves the `sequences` that are not empty into a rule for the members from `start` on. The
    /// result is the empty sequences and that rule, each with a tuple as its value.
    fn tail_rule(
        &self,
        start: usize,
        sequences: Vec<Sequence>,
        terms: &Terms,
        draft: &mut Draft,
    ) -> Result<Vec<Single>> {
        draft.spend(sequences.len() * (self.terms.len() - start), self.place.loc)?;
        let tuples = sequences.into_iter().map(|sequence| sequence.map(Value::Tuple));
        let (mut variants, non_empty): (Vec<Single>, Vec<Single>) =
            tuples.partition(|variant| variant.symbols.is_empty());
        if !non_empty.is_empty() {
            let name = format!("({})", terms.sequence_name(self.terms[start..].iter().copied()));
            let field = |at: usize| {
                if self.is_used(at) { terms.all[self.terms[at]].ty.clone() } else { Type::UNIT }
            };
            let ty = Type::Tuple((start..self.terms.len()).map(field).collect_vec());
            let rule = draft.helper(name, ty, self.place.loc);
            for variant in non_empty {
                draft.add(rule, self.place, variant)?;
            }
            variants.push(Single::symbol(Symbol::Rule(rule)));
        }
        Ok(variants)
    }
}

/// The index of the first member of each piece.
fn cuts(members: &[Rc<[Single]>]) -> Vec<usize> {
    let mut cuts = vec![0];
    if members.iter().fold(1, |product: usize, member| product.saturating_mul(member.len())) > WHOLE
    {
        let mut product = 1;
        for (at, member) in members.iter().enumerate() {
            if product > 1 && member.len() > 1 && product * member.len() > PIECE {
                cuts.push(at);
                product = 1;
            }
            product *= member.len();
        }
    }
    cuts
}

/// Replaces the last value, a tuple, with its fields.
fn unpack_last(sequence: &mut Sequence, fields: usize) {
    match sequence.value.pop() {
        Some(Value::Symbol(at)) => {
            sequence.value.push_all((0..fields).map(|field| Value::Field(at, field)))
        }
        Some(Value::Tuple(values)) => sequence.value.extend(values),
        _ => {}
    }
}
