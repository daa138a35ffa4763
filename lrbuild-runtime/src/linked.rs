//! Stacks that share their lower parts, so that going back to an earlier one costs nothing.

use alloc::vec::Vec;

/// One stack, known by its top. It means something only to the [`LinkedStacks`] that made it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Link(usize);

impl Link {
    pub const EMPTY: Self = Self(0);
}

pub struct LinkedStacks<T> {
    /// Each item with the stack below it. A link is one more than an index of this.
    items: Vec<(T, Link)>,
    /// Whether all links stay valid. If not, a push ends all that are not part of its own stack,
    /// which keeps the memory to that of one stack.
    pub keeps_history: bool,
}

impl<T> Default for LinkedStacks<T> {
    #[inline]
    fn default() -> Self {
        Self { items: Vec::new(), keeps_history: false }
    }
}

impl<T: Copy + PartialEq> LinkedStacks<T> {
    /// The top item of `stack`, and the stack below it.
    #[inline(always)]
    pub fn pop(&self, stack: Link) -> Option<(T, Link)> {
        self.items.get(stack.0.wrapping_sub(1)).copied()
    }

    #[inline(always)]
    pub fn top(&self, stack: Link) -> Option<T> {
        self.pop(stack).map(|(item, _)| item)
    }

    pub fn push(&mut self, below: Link, item: T) -> Link {
        if !self.keeps_history {
            self.items.truncate(below.0);
        }
        // Two readings that make the same push one after the other then have equal links.
        if self.items.last() != Some(&(item, below)) {
            self.items.push((item, below));
        }
        Link(self.items.len())
    }

    /// The items of `stack` from the top down, each with the stack below it.
    pub fn downward(&self, stack: Link) -> impl Iterator<Item = (T, Link)> {
        core::iter::successors(self.pop(stack), |&(_, below)| self.pop(below))
    }
}
