//! A stack of a fixed capacity, for the loops that run once for each edge of an automaton.
//! Unoptimised, `Vec::push` is five times the work of this one.

pub struct Buffer<T> {
    items: Box<[T]>,
    len: usize,
}

impl<T: Copy> Buffer<T> {
    /// An empty buffer. `filler` is any value. A large buffer is quickest with one made of zeros.
    pub fn new(filler: T, capacity: usize) -> Self {
        Self { items: vec![filler; capacity].into(), len: 0 }
    }

    /// This panics if the buffer is full.
    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.items[self.len] = item;
        self.len += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.len == 0 {
            return None;
        }
        self.len -= 1;
        Some(self.items[self.len])
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The item at `index`, which must be below `len`.
    #[inline(always)]
    pub fn at(&self, index: usize) -> T {
        self.items[index]
    }

    /// Keeps the first `len` items. There must be so many.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = len;
    }

    pub fn as_slice(&self) -> &[T] {
        &self.items[..self.len]
    }

    /// The items, in a vector of just their size. The buffer is empty afterwards.
    pub fn take(&mut self) -> Vec<T> {
        let items = self.as_slice().to_vec();
        self.len = 0;
        items
    }
}
