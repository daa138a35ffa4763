//! How far a line is indented.

use core::cmp::Ordering;

/// The width of a line's indentation, measured twice as Python does: with tab stops every eight
/// columns, and with a tab as one column. Two lines can be compared only if both measures agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Width {
    pub columns: u32,
    characters: u32,
}

impl Width {
    pub const ZERO: Self = Self { columns: 0, characters: 0 };

    /// The width of so many spaces.
    #[inline]
    pub fn of_spaces(count: usize) -> Self {
        let count = u32::try_from(count).unwrap_or(u32::MAX);
        Self { columns: count, characters: count }
    }

    /// This width with the blanks at `bytes[at..]` added, and the offset after those.
    #[inline]
    pub fn extend(mut self, bytes: &[u8], mut at: usize) -> (Self, usize) {
        let spaces = crate::bytes::skip_in(bytes, at, [(b' ', b' ')]) - at;
        let mut count = u32::try_from(spaces).unwrap_or(u32::MAX);
        at += spaces;
        loop {
            self.columns = self.columns.saturating_add(count);
            self.characters = self.characters.saturating_add(count);
            match bytes.get(at) {
                Some(b' ') => count = 1,
                Some(b'\t') => (self.columns, count) = (self.columns | 7, 1),
                // A form feed starts a new page, and so the line starts again.
                Some(0x0C) => (self, count) = (Self::ZERO, 0),
                _ => return (self, at),
            }
            at += 1;
        }
    }

    /// `None` if the answer depends on the width of a tab.
    #[inline]
    pub fn compare(self, other: Self) -> Option<Ordering> {
        let order = self.columns.cmp(&other.columns);
        (order == self.characters.cmp(&other.characters)).then_some(order)
    }
}
