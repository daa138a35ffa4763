//! Lists such as `X*`, while they are being read.
//!
//! Their items wait on the stack of the items' type. So adding one moves nothing, and a finished
//! list is allocated once, at its exact size, unless it is very long.

use alloc::vec::Vec;

const NEAR: usize = 16;

/// Where each unfinished list starts on its stack, the innermost last.
#[derive(Default)]
pub struct Lists {
    count: usize,
    /// A short input needs no allocation.
    near: [usize; NEAR],
    far: Vec<usize>,
}

impl Lists {
    /// Starts a list with the item on top of `stack`.
    #[inline]
    pub fn open<T>(&mut self, stack: &[T]) {
        let start = stack.len().wrapping_sub(1);
        match self.near.get_mut(self.count) {
            Some(near) => *near = start,
            None => self.far.push(start),
        }
        self.count += 1;
    }

    /// Takes the innermost list off `stack`, where it leaves room for one value as a `pop` does.
    #[inline]
    pub fn close<T>(&mut self, stack: &mut Vec<T>) -> Vec<T> {
        self.count -= 1;
        let start = self.near.get(self.count).copied().or_else(|| self.far.pop()).unwrap_or(0);
        let len = stack.len() - start;
        if len * size_of::<T>() >= 4096 && len >= stack.capacity() / 3 {
            return take_over(stack, start);
        }
        stack.split_off(start)
    }
}

/// A list that fills much of its stack gets that memory, so that it is never there twice.
#[cold]
fn take_over<T>(stack: &mut Vec<T>, start: usize) -> Vec<T> {
    let mut below = Vec::with_capacity(start + 1);
    below.extend(stack.drain(..start));
    core::mem::replace(stack, below)
}
