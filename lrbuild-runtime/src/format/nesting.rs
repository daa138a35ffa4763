//! How deep the values of hooks nest, so that a limit can keep an AST from overflowing the stack
//! when it is dropped.

use core::hint::select_unpredictable;

use super::parse_table::Production;

/// The levels of hooks around each symbol, for the productions whose symbols differ in that.
///
/// Most productions put the same number of hooks around all their symbols, one or none, and
/// [`Production::hooks`] is that number. Inline rules make productions where it differs. With
/// `#[inline] Item { NAME -> Item }`, the list `Item*` has the production `Item* → Item* NAME`,
/// which puts a hook around `NAME` and none around the list. Then `hooks` is `UNEVEN` plus an index
/// of `levels`. There stands the depth of the production's own hooks, followed by a number for each
/// symbol: here `1, 0, 1`.
#[derive(Clone, Copy)]
pub struct Nesting<'a> {
    pub levels: &'a [u32],
}

impl<'a> Nesting<'a> {
    pub const UNEVEN: u32 = 1 << 31;
    /// For a grammar with no such production.
    pub const EVEN: Self = Self::new(&[]);

    pub const fn new(levels: &'a [u32]) -> Self {
        Self { levels }
    }

    /// The depth of the value of `production`, given the `stack` that ends in its symbols, and a way
    /// to get the depth of each.
    #[inline(always)]
    pub(crate) fn depth<T>(
        self,
        production: Production,
        stack: &[T],
        depth: impl Fn(&T) -> u32,
    ) -> u32 {
        let (len, hooks) = (production.len, production.hooks);
        let depths = || stack[stack.len() - len as usize..].iter().map(&depth);
        // The first test is on a constant, so most grammars do not pay for the second.
        if self.levels.is_empty() || hooks < Self::UNEVEN {
            // Most productions are short, and the end of a loop over them is hard to predict.
            let deepest = if let (1..=4, [.., a, b, c, d]) = (len, stack) {
                let own = |symbol, place| select_unpredictable(len >= place, depth(symbol), 0);
                own(a, 4).max(own(b, 3)).max(own(c, 2).max(depth(d)))
            } else {
                depths().fold(0, u32::max)
            };
            return deepest.saturating_add(hooks);
        }
        let levels = &self.levels[(hooks - Self::UNEVEN) as usize..];
        let wrapped = depths().zip(&levels[1..]).map(|(depth, &hooks)| depth.saturating_add(hooks));
        wrapped.fold(levels[0], u32::max)
    }
}
