//! The alternatives that match a known mistake, and so report an error when they are reduced.

use super::ids::ProductionId;

#[derive(Clone, Copy)]
pub struct Mistakes<'a> {
    /// For each production, an index of `messages`. One that lies past the end means no mistake.
    pub of_production: &'a [u16],
    /// The texts of the grammar's `#[error = "…"]` attributes.
    pub messages: &'a [&'a str],
}

impl<'a> Mistakes<'a> {
    pub const fn new(of_production: &'a [u16], messages: &'a [&'a str]) -> Self {
        Self { of_production, messages }
    }

    #[inline(always)]
    pub(crate) fn message(&self, production: ProductionId) -> Option<&'a str> {
        self.messages.get(usize::from(self.of_production[production.0 as usize])).copied()
    }
}
