//! Sets of bytes, and their spelling as patterns and as loops.

use crate::base::Collect;
use crate::emit::code::Code;

/// With more ranges than this, a table is faster than testing eight bytes at once.
const MOST_RANGES: usize = 4;

#[derive(Clone)]
pub struct ByteSet {
    /// The first and last byte of each range. The ranges are sorted, and no two touch.
    pub ranges: Vec<(u8, u8)>,
}

impl ByteSet {
    pub fn new(is_in: impl Fn(u8) -> bool) -> Self {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in (0..=255).filter(|&byte| is_in(byte)) {
            match ranges.last_mut() {
                Some((_, last)) if *last == byte - 1 => *last = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        Self { ranges }
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    pub fn len(&self) -> usize {
        self.ranges.iter().map(|&(first, last)| usize::from(last - first) + 1).sum()
    }

    fn contains(&self, byte: u8) -> bool {
        self.ranges.iter().any(|&(first, last)| first <= byte && byte <= last)
    }

    /// The set as a pattern, such as `b'0'..=b'9' | b'_'`.
    pub fn pattern(&self) -> String {
        let range = |&(first, last): &(u8, u8)| {
            if first == last {
                literal(first)
            } else {
                format!("{}..={}", literal(first), literal(last))
            }
        };
        self.ranges.iter().map(range).collect::<Vec<_>>().join(" | ")
    }

    /// Writes a statement that moves `at` past the bytes of the set. The set must hold all bytes
    /// beyond ASCII, or none of them.
    pub fn write_skip(&self, out: &mut Code) {
        if self.is_empty() {
            return;
        }
        // The fast loops take only ranges of ASCII: those to skip, or else those to stop at.
        let (function, ascii) = if self.contains(0x80) {
            ("skip_out", Self::new(|byte| !self.contains(byte)).pairs())
        } else {
            ("skip_in", self.pairs())
        };
        if ascii.len() <= MOST_RANGES {
            out.filled_list(&format!("at = {function}(bytes, at, ["), &ascii, "]);");
        } else {
            out.filled_list(
                "at = skip_listed(bytes, at, const { &listed(&[",
                &self.pairs(),
                "]) });",
            );
        }
    }

    fn pairs(&self) -> Vec<String> {
        let pair = |&(first, last): &(u8, u8)| format!("({}, {})", literal(first), literal(last));
        self.ranges.iter().map(pair).collect_vec()
    }
}

fn literal(byte: u8) -> String {
    match byte {
        b'\t' => r"b'\t'".to_owned(),
        b'\n' => r"b'\n'".to_owned(),
        b'\r' => r"b'\r'".to_owned(),
        b'\'' | b'\\' => format!(r"b'\{}'", char::from(byte)),
        b' '..=b'~' => format!("b'{}'", char::from(byte)),
        _ => format!("{byte:#04x}"),
    }
}
