//! Spells a DFA over characters out in UTF-8. Equal states within a character are made only once,
//! so a minimal DFA stays minimal.

use super::alphabet::ClassId;
use super::dfa::Dfa;
use super::model::{LexState, LexStateId};
use crate::base::{Collect, Index, IndexVec, Map, sorted};

const DEAD: LexStateId = LexStateId::DEAD;

/// Where each run of code points with one target starts.
type Runs = Vec<(u32, LexStateId)>;

/// The states of `dfa`, followed by those within characters. It gives `None` if there would be more
/// than `most`.
pub fn spell_out(dfa: &Dfa<'_>, most: usize) -> Option<IndexVec<LexStateId, LexState>> {
    let alphabet = dfa.alphabet;
    let ascii: Vec<ClassId> = (0..128u8).map(|byte| alphabet.class(byte.into())).collect_vec();
    let beyond = &alphabet.runs[alphabet.run(128)..];
    let classes = sorted(beyond.iter().map(|run| run.1));

    let mut speller = Speller {
        first: dfa.next.len(),
        inner: Vec::new(),
        known: Map::default(),
        uniform: Map::default(),
    };
    // States that agree on all classes beyond ASCII share their edges for the 64 lead bytes.
    let mut leads: Map<Vec<LexStateId>, [LexStateId; 64]> = Map::default();
    let mut states: IndexVec<LexStateId, LexState> = IndexVec::default();
    for (row, accepts) in dfa.next.iter().zip(dfa.accepts.iter()) {
        let mut next = Box::new([DEAD; 256]);
        ascii.iter().enumerate().for_each(|(byte, &class)| next[byte] = row[class]);
        let targets: Vec<LexStateId> = classes.iter().map(|&class| row[class]).collect_vec();
        let is_uniform = targets.iter().all(|&target| target == targets[0]);
        let beyond_ascii = if is_uniform { Some(targets[0]) } else { None };
        next[0xC0..].copy_from_slice(leads.entry(targets).or_insert_with(|| {
            let mut runs: Runs =
                beyond.iter().map(|&(start, class)| (start, row[class])).collect_vec();
            runs.dedup_by_key(|run| run.1);
            by_low_bits(&mut |low| speller.lead(&runs, 0xC0 + low))
        }));
        states.push(LexState { next, accepts: accepts.clone(), beyond_ascii });
        if speller.first + speller.inner.len() > most {
            return None;
        }
    }
    for targets in speller.inner {
        let mut next = Box::new([DEAD; 256]);
        next[0x80..0xC0].copy_from_slice(&targets);
        states.push(LexState { next, accepts: Vec::new(), beyond_ascii: None });
    }
    Some(states)
}

/// The target for each value of the low six bits of a byte.
fn by_low_bits(target: &mut dyn FnMut(u32) -> LexStateId) -> [LexStateId; 64] {
    let mut targets = [DEAD; 64];
    for low in 0..64 {
        targets[low as usize] = target(low);
    }
    targets
}

struct Speller {
    /// The number of the first state within a character.
    first: usize,
    /// For each state within a character, its targets on the 64 continuation bytes.
    inner: Vec<[LexStateId; 64]>,
    /// The state for each row of `inner`.
    known: Map<[LexStateId; 64], LexStateId>,
    /// The states in which every further byte leads the same way, by the number of bytes still to
    /// come and the target.
    uniform: Map<(u32, LexStateId), LexStateId>,
}

impl Speller {
    /// The state after the first byte of a character.
    fn lead(&mut self, runs: &Runs, byte: u32) -> LexStateId {
        // `valid` leaves out overlong forms, surrogates, and what lies past the last code point.
        let (bits, more, valid) = match byte {
            0xC2..=0xDF => (byte & 0x1F, 1, 0x80..0x800),
            0xED => (0xD, 2, 0xD000..0xD800),
            0xE0..=0xEF => (byte & 0xF, 2, 0x800..0x1_0000),
            0xF0..=0xF4 => (byte & 0x7, 3, 0x1_0000..0x11_0000),
            _ => return DEAD,
        };
        self.state(runs, bits << (6 * more), more, &valid)
    }

    /// The state for the code points from `start` on that `more` further bytes choose among.
    fn state(
        &mut self,
        runs: &Runs,
        start: u32,
        more: u32,
        valid: &std::ops::Range<u32>,
    ) -> LexStateId {
        let end = start + (1 << (6 * more));
        if end <= valid.start || start >= valid.end {
            return DEAD;
        }
        let run = runs.partition_point(|run| run.0 <= start).max(1) - 1;
        let is_whole = valid.start <= start && end <= valid.end;
        // This is the target of all these code points, if they have the same.
        let only =
            (is_whole && runs.get(run + 1).is_none_or(|next| next.0 >= end)).then_some(runs[run].1);
        match only {
            Some(target) if more == 0 || target == DEAD => return target,
            Some(target) if self.uniform.contains_key(&(more, target)) => {
                return self.uniform[&(more, target)];
            }
            _ => {}
        }
        let targets = by_low_bits(&mut |low| {
            self.state(runs, start + (low << (6 * (more - 1))), more - 1, valid)
        });
        if targets == [DEAD; 64] {
            return DEAD;
        }
        let state = *self.known.entry(targets).or_insert_with(|| {
            self.inner.push(targets);
            LexStateId::new(self.first + self.inner.len() - 1)
        });
        if let Some(target) = only {
            self.uniform.insert((more, target), state);
        }
        state
    }
}
