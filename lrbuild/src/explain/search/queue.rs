//! A priority queue for small costs, with a bucket for each cost. A push compares nothing, which
//! matters in a build script that is compiled without optimisation.

/// The cheapest value comes out first, and among equals the one that went in last.
pub struct BucketQueue<T> {
    buckets: Vec<Vec<T>>,
    /// All buckets before this one are empty.
    lowest: usize,
}

impl<T> Default for BucketQueue<T> {
    fn default() -> Self {
        Self { buckets: Vec::new(), lowest: 0 }
    }
}

impl<T> BucketQueue<T> {
    /// Greater costs count as this one, which bounds the memory. It is far above the cost of the
    /// longest example.
    const HIGHEST_COST: usize = 32_000;

    pub fn push(&mut self, cost: usize, value: T) {
        let cost = if cost < Self::HIGHEST_COST { cost } else { Self::HIGHEST_COST };
        if cost >= self.buckets.len() {
            self.buckets.resize_with(cost + 1, Vec::new);
        }
        self.buckets[cost].push(value);
        if cost < self.lowest {
            self.lowest = cost;
        }
    }

    pub fn pop(&mut self) -> Option<(usize, T)> {
        loop {
            match self.buckets.get_mut(self.lowest)?.pop() {
                Some(value) => return Some((self.lowest, value)),
                None => self.lowest += 1,
            }
        }
    }
}
