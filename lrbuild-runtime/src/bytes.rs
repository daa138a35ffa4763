//! Loops over runs of like bytes, for generated lexers.
//!
//! A loop over single bytes ends with a mispredicted branch. These test eight bytes at once, so
//! the end of most runs is computed and not guessed.

const ONES: u64 = u64::from_le_bytes([1; 8]);
const HIGH: u64 = ONES * 0x80;
const SPACES: u64 = ONES * b' ' as u64;

/// The high bit of each byte of `word` that lies in one of the ASCII `ranges`.
#[inline(always)]
fn members<const N: usize>(word: u64, ranges: [(u8, u8); N]) -> u64 {
    let low = word & !HIGH;
    let (mut found, mut at) = (0, 0);
    while at < N {
        // No sum carries into the next byte.
        let from_first = low + ONES * (0x80 - ranges[at].0 as u64);
        let past_last = low + ONES * (0x7F - ranges[at].1 as u64);
        found |= from_first ^ past_last;
        at += 1;
    }
    found & !word & HIGH
}

/// The eight bytes from `at` on. Those past the end are `filler`.
#[inline(always)]
pub(crate) fn word(bytes: &[u8], at: usize, filler: u8) -> u64 {
    // This test is one comparison, and the compiler sees that it covers the slicing.
    if at < bytes.len().saturating_sub(7)
        && let Some(word) = bytes[at..].first_chunk()
    {
        return u64::from_le_bytes(*word);
    }
    last_word(bytes, at, filler)
}

#[cold]
fn last_word(bytes: &[u8], at: usize, filler: u8) -> u64 {
    let (rest, fill) = (bytes.get(at..).unwrap_or_default(), ONES * u64::from(filler));
    match bytes.last_chunk() {
        Some(last) if !rest.is_empty() => {
            u64::from_le_bytes(*last) >> (64 - 8 * rest.len()) | fill << (8 * rest.len())
        }
        _ => rest.iter().rev().fold(fill, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// As `members`, in fewer steps, but only the first byte that it marks is sure to be a member.
#[inline(always)]
fn first_member<const N: usize>(word: u64, ranges: [(u8, u8); N]) -> u64 {
    let (mut found, mut at) = (0, 0);
    while at < N {
        // Only a member borrows from the next byte.
        let (first, last) = (ranges[at].0 as u64, ranges[at].1 as u64);
        found |= if first == 0 || first == last {
            (word ^ (ONES * first)).wrapping_sub(ONES * (last - first + 1))
        } else {
            members(word, [ranges[at]])
        };
        at += 1;
    }
    found & !word & HIGH
}

// The loops below share no closure, as the compiler would not inline that into a large lexer, and
// the ranges would then be constants no more.

/// How many bytes of `word` come before the first that is not zero.
#[inline(always)]
fn zero_bytes(word: u64) -> usize {
    word.trailing_zeros() as usize / 8
}

/// Passes over the bytes in `ranges`, which are ASCII and in order.
#[inline(always)]
pub fn skip_in<const N: usize>(bytes: &[u8], mut at: usize, ranges: [(u8, u8); N]) -> usize {
    // After its first byte, white space is mostly spaces, and those are quicker to test for.
    if N > 1 && ranges[N - 1].1 == b' ' {
        // Most runs are one byte long. What follows can start at once if a branch says so.
        if !matches!(bytes.get(at), Some(..=b' ')) {
            return at;
        }
        let mut others = word(bytes, at, 0x80) ^ SPACES;
        while others == 0 {
            at += 8;
            others = word(bytes, at, 0x80) ^ SPACES;
        }
        at += zero_bytes(others);
        if !matches!(bytes.get(at), Some(..b' ')) {
            return at;
        }
    }
    loop {
        let stops = members(word(bytes, at, 0x80), ranges) ^ HIGH;
        if stops != 0 {
            return at + zero_bytes(stops);
        }
        at += 8;
    }
}

/// Passes over all but the bytes in `ranges`, which are ASCII.
#[inline(always)]
pub fn skip_out<const N: usize>(bytes: &[u8], mut at: usize, ranges: [(u8, u8); N]) -> usize {
    let Some(&(filler, _)) = ranges.first() else { return bytes.len() };
    loop {
        let stops = first_member(word(bytes, at, filler), ranges);
        if stops != 0 {
            return at + zero_bytes(stops);
        }
        at += 8;
    }
}

/// The table for `skip_listed` that holds `ranges`.
pub const fn listed(mut ranges: &[(u8, u8)]) -> [bool; 256] {
    let mut listed = [false; 256];
    while let [(first, last), rest @ ..] = ranges {
        let mut byte = *first as usize;
        while byte <= *last as usize {
            listed[byte] = true;
            byte += 1;
        }
        ranges = rest;
    }
    listed
}

/// Passes over the bytes that are `true` in `listed`.
#[inline(always)]
pub fn skip_listed(bytes: &[u8], mut at: usize, listed: &[bool; 256]) -> usize {
    while at < bytes.len() && listed[bytes[at] as usize] {
        at += 1;
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_ends_where_a_plain_loop_ends_it() {
        let ranges = [(0, 3), (b'a', b'z'), (0x7F, 0x7F)];
        let is_in = |byte: &u8| ranges.iter().any(|&(first, last)| (first..=last).contains(byte));
        for (filler, odd, place) in
            (0..256 * 40).map(|n| ([b'q', 0xC3][n % 2], (n / 40) as u8, n / 2 % 20))
        {
            let mut bytes = [filler; 20];
            bytes[place] = odd;
            let rest = || bytes[1..].iter();
            assert_eq!(skip_in(&bytes, 1, ranges), 1 + rest().take_while(|b| is_in(b)).count());
            assert_eq!(skip_out(&bytes, 1, ranges), 1 + rest().take_while(|b| !is_in(b)).count());
        }
    }

    #[test]
    fn white_space_and_strings_end_where_a_plain_loop_ends_them() {
        let blanks = [(b'\t', b'\n'), (b'\r', b'\r'), (b' ', b' ')];
        let stops = [(0, 0x1F), (b'"', b'"'), (b'\\', b'\\')];
        let is_blank = |byte: &&u8| b"\t\n\r ".contains(byte);
        let is_plain = |byte: &&u8| !matches!(byte, ..b' ' | b'"' | b'\\');
        for (odd, place) in (0..=255).flat_map(|odd| (0..20).map(move |place| (odd, place))) {
            for filler in [b' ', b'\n', b'#', 0xA2] {
                let mut bytes = [filler; 20];
                bytes[place] = odd;
                assert_eq!(skip_in(&bytes, 0, blanks), bytes.iter().take_while(is_blank).count());
                assert_eq!(skip_out(&bytes, 0, stops), bytes.iter().take_while(is_plain).count());
            }
        }
    }
}
