//! Chooses, by the cause of a conflict, which changes are worth trying.

use super::change::Change;
use super::{inlining, precedence};
use crate::base::Collect;
use crate::diagnostic::Cause;
use crate::explain::causes::Case;
use crate::explain::subject::Subject;
use crate::settings::Algorithm;

/// The idea behind a change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    StrongerAlgorithm,
    /// Inlining puts a reduction off until the parser has seen more.
    Inlining,
    /// Inlining operator rules lets the precedence of their tokens count.
    OperatorInlining,
    /// New precedence picks one reading. The productions stay as they are.
    Precedence,
}

pub struct Candidate {
    pub remedy: Remedy,
    pub change: Change,
}

/// The most promising candidate comes first. Precedence is for ambiguity alone: anywhere else it
/// is sure to lose input.
pub fn candidates(subject: &Subject<'_>, case: &Case<'_>) -> Vec<Candidate> {
    let all = |remedy, changes: Vec<Change>| -> Vec<Candidate> {
        changes.into_iter().map(|change| Candidate { remedy, change }).collect_vec()
    };
    let group = &case.group;
    match case.evidence.cause {
        Cause::Merge => all(Remedy::StrongerAlgorithm, vec![Change::algorithm(Algorithm::Ielr)]),
        Cause::Ambiguous => {
            let inlined = precedence::with_operators_inlined(subject, group);
            let mut candidates = all(Remedy::OperatorInlining, Vec::from_iter(inlined));
            candidates.extend(all(Remedy::Precedence, precedence::changes(subject, group)));
            candidates
        }
        Cause::Lookahead | Cause::Unknown => {
            all(Remedy::Inlining, inlining::changes(subject, group))
        }
    }
}
