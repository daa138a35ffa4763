//! The two ways to collect a list.

/// A list of so many items takes over the memory of its stack, if it has that to itself.
const LONG: usize = 1024;

/// A list that is being read. With `EXACT` its items wait on a stack that all lists of their type
/// share. Otherwise it grows by `push`, as is usual.
pub struct List<T, const EXACT: bool> {
    grown: Vec<T>,
    /// Where its items start on the stack.
    first: usize,
}

impl<T, const EXACT: bool> List<T, EXACT> {
    #[inline(always)]
    pub fn new(stack: &[T]) -> Self {
        Self { grown: Vec::new(), first: stack.len() }
    }

    #[inline(always)]
    pub fn push(&mut self, item: T, stack: &mut Vec<T>) {
        if EXACT { stack.push(item) } else { self.grown.push(item) }
    }

    #[inline(always)]
    pub fn finish(self, stack: &mut Vec<T>) -> Vec<T> {
        if !EXACT {
            return self.grown;
        }
        if self.first == 0 && stack.len() >= LONG {
            stack.shrink_to_fit();
            return std::mem::take(stack);
        }
        stack.split_off(self.first)
    }
}
