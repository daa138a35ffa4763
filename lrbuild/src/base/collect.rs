//! Ways to fill a vector or a pair that cost rustc little.
//!
//! The standard `collect`, `extend` and `array::map` are specialised in layers. Each brings about a
//! dozen functions of its own for each type of iterator or closure, which is to say for each call,
//! and every user's first build compiles those. The standard ones are still better for a long
//! vector whose length is known, as they allocate once.

pub trait Collect: Iterator + Sized {
    /// As `collect::<Vec<_>>()`.
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut items = const { Vec::new() };
        // A `for` would bring one more function, `into_iter`.
        loop {
            let Some(item) = self.next() else { return items };
            items.push(item);
        }
    }

    /// As `collect::<Result<Vec<_>, _>>()`.
    fn try_collect_vec<T, E>(self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut items = Vec::new();
        for item in self {
            match item {
                Ok(item) => items.push(item),
                Err(error) => return Err(error),
            }
        }
        Ok(items)
    }
}

impl<I: Iterator> Collect for I {}

pub trait PushAll<T> {
    /// As `extend`.
    fn push_all(&mut self, items: impl Iterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, mut items: impl Iterator<Item = T>) {
        loop {
            let Some(item) = items.next() else { return };
            self.push(item);
        }
    }
}

pub trait Pair<T> {
    /// As `map`.
    fn map_both<U>(self, convert: impl FnMut(T) -> U) -> [U; 2];
}

impl<T> Pair<T> for [T; 2] {
    fn map_both<U>(self, mut convert: impl FnMut(T) -> U) -> [U; 2] {
        let [first, second] = self;
        [convert(first), convert(second)]
    }
}
