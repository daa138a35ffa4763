//! Keywords, which are looked up once the pattern for identifiers has matched. That keeps them out
//! of the DFA, and costs the same for five as for five hundred.
//!
//! A word's *key* is made of its length and its first eight bytes, with letter case left out. The
//! hash of the keys is perfect, by Belazzougui, Botelho and Dietzfelbinger's "Hash, displace, and
//! compress": one part of a key's hash picks a displacement, which is added to another part.
//!
//! ```text
//! key ── hash ─┬─ bucket ── nudges[bucket] ─┐
//!              └─ slot ──────────────────── + ── slots[…] ── all[…]
//! ```

use super::ids::KindId;
use crate::bytes::word;

/// The bit that tells ASCII cases apart, in each byte.
const CASE: u64 = u64::from_le_bytes([0x20; 8]);

#[derive(Clone, Copy)]
pub struct Keyword<'a> {
    key: u64,
    /// The first eight bytes, with the bits of `ignored` set.
    head: u64,
    /// The case bits of the letters among those bytes, if case is ignored.
    ignored: u64,
    pub text: &'a str,
    pub ignore_case: bool,
    /// An index of the lexer's patterns.
    pub pattern: u32,
    /// The token, or `KindId::UNSURE` if a match needs more done than to return it.
    pub kind: KindId,
}

impl<'a> Keyword<'a> {
    pub const fn new(text: &'a str, ignore_case: bool, pattern: u32, kind: u32) -> Self {
        let bytes = text.as_bytes();
        let (mut head, mut ignored, mut at) = (0, 0, 0);
        while at < bytes.len() && at < 8 {
            head |= (bytes[at] as u64) << (8 * at);
            if ignore_case && bytes[at].is_ascii_alphabetic() {
                ignored |= 0x20 << (8 * at);
            }
            at += 1;
        }
        let (key, kind) = (key(head, bytes.len()), KindId(kind));
        Self { key, head: head | ignored, ignored, text, ignore_case, pattern, kind }
    }

    pub const fn key(&self) -> u64 {
        self.key
    }
}

#[inline(always)]
const fn key(head: u64, len: usize) -> u64 {
    (head | CASE).wrapping_add((len as u64) << 56)
}

/// The keywords that one pattern matches.
#[derive(Clone, Copy)]
pub struct Keywords<'a> {
    pub multiplier: u64,
    /// The displacement of each bucket. Their number is a power of two.
    pub nudges: &'a [u16],
    /// Indices of `all`. Their number is a power of two. An unused slot points at any keyword.
    pub slots: &'a [u16],
    /// Keywords with the same key are neighbours, and their slot points at the first.
    pub all: &'a [Keyword<'a>],
}

impl<'a> Keywords<'a> {
    /// The bucket of a key, and its slot before it is displaced.
    #[inline(always)]
    pub const fn hash(key: u64, multiplier: u64) -> (usize, usize) {
        let hash = (key ^ key >> 32).wrapping_mul(multiplier);
        ((hash >> 48) as usize, (hash >> 32) as usize)
    }

    /// The keyword that `bytes[start..end]` is. That text must not be empty.
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize) -> Option<&'a Keyword<'a>> {
        let len = end - start;
        let head = word(bytes, start, 0) & u64::MAX >> (64 - 8 * len.min(8));
        let key = key(head, len);
        let (bucket, slot) = Self::hash(key, self.multiplier);
        let nudge = self.nudges[bucket & (self.nudges.len() - 1)];
        let first =
            usize::from(self.slots[slot.wrapping_add(usize::from(nudge)) & (self.slots.len() - 1)]);
        let keyword = self.all.get(first).filter(|keyword| keyword.key == key)?;
        if len <= 8 && keyword.text.len() == len && head | keyword.ignored == keyword.head {
            return Some(keyword);
        }
        find_among(&self.all[first..], &bytes[start..end])
    }

    /// For generated lexers: the kind of the keyword at `start..end`, or else `otherwise`.
    #[inline(always)]
    pub fn kind(&self, bytes: &[u8], start: usize, end: usize, otherwise: u32) -> u32 {
        self.find(bytes, start, end).map_or(otherwise, |keyword| keyword.kind.0)
    }
}

/// Compares `text` in full with each keyword that has the key of the first.
#[inline(never)]
fn find_among<'a>(keywords: &'a [Keyword<'a>], text: &[u8]) -> Option<&'a Keyword<'a>> {
    let mut same_key = keywords.iter().take_while(|keyword| keyword.key == keywords[0].key);
    same_key.find(|keyword| {
        let own = keyword.text.as_bytes();
        if keyword.ignore_case { own.eq_ignore_ascii_case(text) } else { own == text }
    })
}
